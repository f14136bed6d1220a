from testbed.reference.figures import Figure, read

KEYS = [f"{prefix}{what}_reduction" for prefix in ("", "two_group_") for what in ("peak", "death", "case")]
PUBLISHED = {0.9: (5.0, 1.4, 1.3), 0.8: (9.7, 2.6, 2.4), 0.7: (14.1, 3.8, 3.5)}
COMPUTED = {
    0.9: (5.01, 1.37, 1.27, 5.17, 1.47, 1.37),
    0.8: (9.71, 2.62, 2.45, 10.35, 3.06, 2.89),
    0.7: (14.12, 3.76, 3.53, 15.61, 4.87, 4.63),
}

FIGURES = [
    Figure(f"m = {ratio}", f"{key}, %", read("stirm", {"contact_ratio": ratio}, key, 100), published, computed, 0.01)
    for ratio, row in COMPUTED.items()
    for key, published, computed in zip(KEYS, (*PUBLISHED[ratio], None, None, None), row, strict=True)
]

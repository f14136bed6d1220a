from testbed.reference.figures import Figure, read

STATES = ("br-sp", "br-am", "br-ce", "br-rj", "br-pe")

# name, where to read it, scale, tolerance, then one value a state
PUBLISHED = [
    ("π1 × 10⁷", "pi1", 1e7, 0.06, 4.28, 36.8, 31.7, 8.53, 25.9),
    ("π2 × 10⁵", "pi2", 1e5, 0.01, 5.99, 5.54, 5.85, 5.13, 5.33),
    ("π3", "pi3", 1, 0.006, 0.39, 0.35, 0.33, 0.33, 0.36),
    ("no containment: peak I, %", "baseline.peak_infected", 100, 0.005, 4.9476, 4.2089, 3.6280, 3.8251, 4.0570),
    ("no containment: its week", "baseline.peak_week", 1, 1, 70, 58, 63, 68, 62),
    ("no containment: R + D, %", "baseline.cases", 100, 0.03, 52.928, 49.659, 47.119, 47.870, 49.163),
    ("no containment: D, %", "baseline.deaths", 100, 0.001, 0.2703, 0.2814, 0.3410, 0.2711, 0.3581),
    ("no containment: trough, %", "baseline.consumption_trough", 100, 0.03, -13.55, -13.67, -18.11, -15.80, -17.66),
    ("no containment: trough's week", "baseline.trough_week", 1, 1, 68, 57, 62, 67, 61),
    ("optimal: μ0, %", "policy.first_rate", 100, 0.1, 14.05, 16.10, 16.12, 15.77, 15.96),
    ("optimal: peak μ, %", "peak_rate", 100, 0.15, 38.76, 43.68, 48.35, 39.54, 53.40),
    ("optimal: peak μ's week", "peak_rate_week", 1, 1, 70, 60, 68, 72, 65),
    ("optimal: peak I, %", "policy.peak_infected", 100, 0.005, 3.5038, 2.5988, 2.0909, 2.3797, 2.4485),
    ("optimal: peak I's week", "policy.peak_week", 1, 1, 82, 72, 83, 87, 78),
    ("optimal: R + D, %", "policy.cases", 100, 0.03, 49.742, 45.419, 43.106, 44.294, 45.118),
    ("optimal: D, %", "policy.deaths", 100, 0.001, 0.2040, 0.1852, 0.1958, 0.1821, 0.2110),
    ("optimal: trough, %", "policy.consumption_trough", 100, 0.03, -19.28, -19.72, -21.10, -18.98, -22.58),
    ("optimal: trough's week", "policy.trough_week", 1, 1, 73, 62, 70, 75, 67),
]
WELFARE = {
    "baseline": (8501.9069, 7278.9624, 7449.4231, 8436.6960, 7472.6903),
    "policy": (8503.1252, 7280.8462, 7452.0542, 8438.4679, 7475.3273),
}
PEAK_FATALITY = (0.007, 0.008, 0.011, 0.008, 0.011)
CONGESTION = [(0.63, 0.6373), (1.10, 1.0971), (2.35, 2.3711), (1.33, 1.3296), (1.90, 1.8837)]

# The defaults of the public solver bbardoczy/sir-macro: A 39.8 and θ 36.
PEER = {
    "region": "us-basic",
    "weekly_hours": 1 / 6,
    "weekly_income": 39.8 / 6,
    "transmission": [0.0046, 7.3983, 0.2055],
    "fatality": 0.01,
}


def _state(column, region):
    inputs = {"region": region, "totals_week": 149}
    for name, path, scale, tolerance, *values in PUBLISHED:
        yield Figure(region, name, read("ramsey", inputs, path, scale), values[column], None, tolerance)
    for run, values in WELFARE.items():
        yield Figure(region, f"U0, {run}", read("ramsey", inputs, f"{run}.welfare"), None, values[column], 0.001)
    solved = read("sir-macro", {"region": region, "peak_fatality": PEAK_FATALITY[column]}, "congestion")
    yield Figure(region, "κ from the peak fatality", solved, *CONGESTION[column], 1e-4)


def _other(region, name, path, scale, published, computed, tolerance):
    inputs = PEER if region == "public solver" else {"region": region}
    return Figure(region, name, read("ramsey", inputs, path, scale), published, computed, tolerance)


FIGURES = [
    *(figure for column, region in enumerate(STATES) for figure in _state(column, region)),
    _other("br-rj-own-shares", "κ", "congestion", 1, None, 0.7017, 1e-4),
    _other("br-rj-own-shares", "no containment: peak I, %", "baseline.peak_infected", 100, None, 5.264, 0.001),
    _other("br-rj-own-shares", "no containment: trough, %", "baseline.consumption_trough", 100, None, -13.93, 0.01),
    _other("br-rj-own-shares", "optimal: peak μ, %", "peak_rate", 100, None, 49.78, 0.01),
    _other("us-basic", "π1 × 10⁸", "pi1", 1e8, 7.840842, None, 1e-4),
    _other("us-basic", "π2 × 10⁴", "pi2", 1e4, 1.244217, None, 1e-5),
    _other("us-basic", "π3", "pi3", 1, 0.390186, None, 2e-6),
    _other("us-basic", "no containment: peak I, %", "baseline.peak_infected", 100, 5.2329, None, 1e-4),
    _other("us-basic", "no containment: its week", "baseline.peak_week", 1, 33, None, 0),
    _other("us-basic", "U0, baseline", "baseline.welfare", 1, 8282.5712, None, 1e-4),
    _other("us-basic", "optimal: peak μ, %", "peak_rate", 100, None, 71.96, 0.01),
    _other("us-basic", "optimal: peak μ's week", "peak_rate_week", 1, None, 37, 0),
    _other("us-basic", "U0, policy", "policy.welfare", 1, None, 8284.7446, 1e-4),
    _other("public solver", "U0, policy", "policy.welfare", 1, 1766.033686, 1766.033706, 1e-6),
]

from testbed.reference.figures import Figure, read

KEYS = ("start", "duration", "intensity", "objective", "burden_change", "output_change")
OPTIMA = [
    ({}, (7, 16, 0.68, -0.048903, -0.142585, -0.093682)),
    ({"relative_to": "policy"}, (7, 20, 0.70, -0.078286, -0.199729, -0.121444)),
    ({"burden": "deaths"}, (7, 17, 0.70, -0.059518, -0.162772, -0.103254)),
    ({"burden": "peak"}, (5, 20, 0.68, -0.677362, -0.794439, -0.117077)),
    ({"burden": "peak", "relative_to": "policy"}, (5, 29, 0.70, -4.811286, -4.987280, -0.175994)),
    ({"health_weight": 2}, (7, 39, 0.76, -0.228834, -0.246073, -0.263312)),
    ({"health_weight": 0.5}, (None, 0, 0, 0, 0, 0)),
    ({"transmission_rate": 1.0}, (17, 39, 0.90, -0.295293, -0.632948, -0.337655)),
]
PUBLISHED = {"start": 5, "duration": 31, "intensity": 0.62}
PAPERS_WINDOW = {"starts": {"min": 5, "max": 5}, "durations": {"min": 31, "max": 31}}

FIGURES = [
    *(
        Figure(
            ", ".join(f"{name} {value}" for name, value in inputs.items()) or "defaults",
            key,
            read("pulse-search", inputs, key),
            None if inputs else PUBLISHED.get(key),
            value,
            1e-6,
        )
        for inputs, row in OPTIMA
        for key, value in zip(KEYS, row, strict=True)
    ),
    Figure("no pulse", "infected", read("seirs-solow", {}, "baseline.infected"), None, 0.992994, 1e-6),
    Figure("no pulse", "peak", read("seirs-solow", {}, "baseline.peak"), None, 0.477778, 1e-6),
    Figure("no pulse", "deaths", read("seirs-solow", {}, "baseline.deaths"), None, 0.00079980, 1e-8),
    Figure("the paper's pulse", "output_change", read("seirs-solow", {}, "output_change"), -0.1598, -0.1618, 5e-5),
    Figure("the paper's pulse", "burden_change", read("seirs-solow", {}, "burden_change"), None, -0.1615, 5e-5),
    Figure("the paper's days", "intensity", read("pulse-search", PAPERS_WINDOW, "intensity"), 0.62, 0.60, 0),
]

import numpy as np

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
# The paper's table 4. Counts of persons hold within 0.2%; Ceará's lives are misprinted there as 3,260.
PERSONS = [
    ("fewer infected at the peak", "peak_infected_avoided", 662_989, 66_733, 140_370, 249_542, 153_723),
    ("infections avoided", "infections_avoided", 1_462_987, 175_757, 366_426, 617_392, 386_553),
    ("lives saved", "lives_saved", 30_408, 3_984, 13_260, 15_367, 14_058),
]
POINTS = [
    ("change in peak fatality, points", "peak_fatality_change", 0.01, -0.20, -0.31, -0.53, -0.31, -0.51),
    ("change in consumption's trough, points", "consumption_trough_change", 0.03, -5.73, -6.06, -2.99, -3.18, -4.92),
    ("change in hours' trough, points", "hours_trough_change", 0.03, -5.73, -6.06, -2.99, -3.18, -4.92),
]
# São Paulo. As published: least μ, lives saved. With vaccine_ends_containment: μ0, peak μ, its week, lives, welfare.
VACCINE = [
    ("defaults", {}, (-0.007, 30_353), (0.1264, 0.9309, 79, 58_266, 2.4662)),
    ("fatality 0.02", {"fatality": 0.02}, (-0.43, -42_320), (0.4167, 2, None, 200_242, 11.3324)),
    ("vaccine_rate 0.0385", {"vaccine_rate": 0.0385}, (-0.5, -69_354), (0.0582, 0.9238, 77, 57_471, 0.7138)),
]
AS_PUBLISHED = [("least μ", "lowest_rate", 0.005), ("lives saved", "lives_saved", 10)]
WITH_OPTION = [
    ("μ0", "policy.first_rate", 2e-4),
    ("peak μ", "peak_rate", 2e-4),
    ("peak μ's week", "peak_rate_week", 0),
    ("lives saved", "lives_saved", 10),
    ("welfare gain", "welfare_gain", 1e-4),
]
# With fatality 0.02 the epidemic outlasts the horizon, and one week of horizon moves these by 285 lives and 0.0005.
# The independent figures differ from ours by 295 and 0.0012; the dense solver in `plain` gives our welfare gain.
UNFINISHED = {"lives_saved": 400, "welfare_gain": 0.002}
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
    for name, path, *values in PERSONS:
        tolerance = round(0.002 * values[column])
        yield Figure(region, name, read("ramsey", inputs, path), values[column], None, tolerance)
    for name, path, tolerance, *values in POINTS:
        yield Figure(region, name, read("ramsey", inputs, path, 100), values[column], None, tolerance)
    for run, values in WELFARE.items():
        yield Figure(region, f"U0, {run}", read("ramsey", inputs, f"{run}.welfare"), None, values[column], 0.001)
    solved = read("sir-macro", {"region": region, "peak_fatality": PEAK_FATALITY[column]}, "congestion")
    yield Figure(region, "κ from the peak fatality", solved, *CONGESTION[column], 1e-4)


def _vaccine(case, inputs, published, ending):
    for (name, path, tolerance), value in zip(AS_PUBLISHED, published, strict=True):
        yield Figure(f"br-sp, {case}", name, read("ramsey", inputs, path), None, value, tolerance)
    inputs = inputs | {"vaccine_ends_containment": True}
    for (name, path, tolerance), value in zip(WITH_OPTION, ending, strict=True):
        if value is not None:
            ours = read("ramsey", inputs, path)
            tolerance = max(tolerance, UNFINISHED.get(path, 0) if "fatality" in inputs else 0)
            yield Figure(f"br-sp, {case}", f"vaccine ends containment: {name}", ours, None, value, tolerance)


def _other(region, name, path, scale, published, computed, tolerance):
    inputs = PEER if region == "public solver" else {"region": region}
    return Figure(region, name, read("ramsey", inputs, path, scale), published, computed, tolerance)


FIGURES = [
    *(figure for column, region in enumerate(STATES) for figure in _state(column, region)),
    *(figure for row in VACCINE for figure in _vaccine(*row)),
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


def random_request(seed):
    """A plausible request of `ramsey`."""
    rng = np.random.default_rng(seed)
    choices = {
        "attack_rate": rng.uniform(0.3, 0.9),
        "fatality": np.exp(rng.uniform(np.log(0.001), np.log(0.03))),
        "congestion": rng.uniform(0, 3),
        "vaccine_rate": rng.uniform(0, 0.05),
        "treatment_rate": rng.uniform(0, 0.05),
        "infection_days": rng.uniform(10, 25),
        "initial_infected": round(10 ** rng.uniform(1, 4.7)),
        "horizon_weeks": int(rng.integers(150, 300)),
    }
    rarer = {
        "vaccine_ends_containment": True,
        "min_rate": 0,
        "max_rate": rng.uniform(0.2, 1.5),
        "start_week": int(rng.integers(1, 40)),
        "hold_weeks": int(rng.integers(2, 14)),
        "totals_week": int(rng.integers(40, 150)),
        "initial_recovered": round(rng.uniform(0, 8e5)),
        "value_of_life": 10 ** rng.uniform(5.7, 7),
    }
    request = {name: value for name, value in choices.items() if rng.random() < 0.6}
    request |= {name: value for name, value in rarer.items() if rng.random() < 0.2}
    return {"region": str(rng.choice([*STATES, "us-basic"]))} | request

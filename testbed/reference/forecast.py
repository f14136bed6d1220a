from itertools import accumulate

from testbed.reference.figures import Figure, compute

# The influenza outbreak of 2009 in a school, as EpiEstim ships it.
ONSETS = "1 1 0 2 5 3 3 3 6 2 5 9 13 12 13 11 12 6 6 6 3 1 0 2 0 0 0 0 2 0 2 0"
SCHOOL = {
    "first_date": "2009-04-27",
    "cases": list(accumulate(map(int, ONSETS.split()))),
    "serial_interval": [0, 0.233, 0.359, 0.198, 0.103, 0.053, 0.027, 0.014, 0.007, 0.003, 0.002, 0.001],
}
EPIESTIM = {"mean": (1.7356089, 1.6636221, 0.9369319), "sd": (0.4090869, 0.2329537, 0.1144645)}


def _read(column: str, day: int) -> float:
    return compute("forecast", **SCHOOL)["tables"]["reproduction"][column][day - 8]


FIGURES = [
    Figure(f"the window to day {day}", f"R, {name}", lambda name=name, day=day: _read(name, day), None, value, 1e-6)
    for name, values in EPIESTIM.items()
    for day, value in zip((8, 14, 20), values, strict=True)
]

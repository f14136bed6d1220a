from models.seir.processes import FOUR_SCENARIOS
from testbed.reference.figures import Figure, read

INPUTS = {"scenarios": FOUR_SCENARIOS}
COLUMNS = [
    ("peak I, %", "peak_infected", 100),
    ("its day", "peak_day", 1),
    ("peak E, %", "peak_exposed", 100),
    ("S on day 240, %", "final_susceptible", 100),
]
# published, computed
TABLE = {
    "isolation": [(4.57, 4.573), (None, 112), (2.43, 2.433), (41.58, 41.591)],
    "no measures": [(15.4, 15.401), (None, 66), (8.86, 8.864), (10.59, 10.590)],
    "crowding": [(22.9, 22.990), (None, 50), (14.1, 14.281), (3.36, 3.363)],
    "90 days of isolation": [(10.71, 10.714), (None, 127), (6.00, 6.005), (13.83, 13.822)],
}

FIGURES = [
    Figure(case, name, read("seir", INPUTS, f"{case}.{key}", scale), *values, 0.001)
    for case, row in TABLE.items()
    for (name, key, scale), values in zip(COLUMNS, row, strict=True)
]

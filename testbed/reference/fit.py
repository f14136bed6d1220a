from testbed.reference.figures import Figure, compute, read

PUBLISHED = {"transmission_rate": 0.1999, "death_rate": 0.0106, "population": 105_369, "initial_infected": 1354}


def _standard_error(name):
    def ours():
        table = compute("sirm-fit")["tables"]["parameters"]
        return table["standard_error"][table["parameter"].index(name)]

    return ours


FIGURES = [
    *(
        Figure("Brazil", name, read("sirm-fit", {}, name), PUBLISHED.get(name), computed, tolerance)
        for name, computed, tolerance in [
            ("transmission_rate", 0.20096, 1e-5),
            ("death_rate", 0.010641, 1e-6),
            ("population", 103_900, 10),
            ("initial_infected", 1333.6, 0.1),
            ("sum_of_squares", 9_378_881, 1),
        ]
    ),
    Figure("Brazil", "standard error of β", _standard_error("transmission_rate"), None, 0.0038, 1e-4),
    Figure("Brazil", "standard error of N", _standard_error("population"), None, 7900, 50),
    Figure("the published values", "sum_of_squares", read("sirm-fit", PUBLISHED, "sum_of_squares"), None, 9_403_915, 1),
]

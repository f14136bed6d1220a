"""Write docs/validation.md: the published figures beside this code's. Run by `make generate`."""

from pathlib import Path

from testbed.reference import fit, forecast, macro, outbreak, pulse, seir, stirm
from testbed.reference.figures import Figure

PAGE = Path(__file__).parents[1] / "docs/validation.md"
EVIDENCE = Path(__file__).with_name("evidence.md")  # from benchmarks, which are too slow to run here

INTRODUCTION = """\
# Validation

`make generate` writes this page by running the models, and the tests assert every row before the last section. *Published* figures are the
authors'. *Independent* figures come from a separate solver of the equations in [models.md](models.md). epiecon must be
within the tolerance of the independent figure, or of the published one where there is none. Nothing is tuned to close a
difference.
"""

SECTIONS = {
    "SEIR (Duarte and Kock)": (
        seir.FIGURES,
        """\
The paper is Duarte and Kock, *Simulação computacional do Covid-19 por meio do modelo SEIR: efeito do isolamento social*.
The figures agree to the paper's rounding, or within 0.02 points. The exception is the crowding scenario, whose published
peaks are 0.09 and 0.18 points lower than the equations give. The paper steps one day and epiecon a tenth of one;
`steps_per_day` 1 does not close that gap.""",
    ),
    "STIRM (Jesus and others)": (
        stirm.FIGURES,
        """\
The published reductions are those of the `pooled` run on day 120. The two-group model that the paper defines gives
slightly larger ones, so results report both.""",
    ),
    "The SIRM fit (Jesus and others)": (
        fit.FIGURES,
        """\
The published parameters lie within a standard error of the least-squares minimum, and give a slightly larger sum of
squares on the same JHU CSSE series.""",
    ),
    "The pulse search (de Sousa Freitas)": (
        pulse.FIGURES,
        """\
**The published optimum, 62% for 31 days from day 5, is not the optimum of the paper's equations.** Its cost reproduces
closely, but it cuts infections by no more than it cuts output, so it only breaks even. The readings of the burden and
of its denominator below do not give it either. As printed, the system exposes everyone within days and the best pulse is
none, against the paper's own results; `exposure` `flow` runs that form. The paper's two regressions miss its own
optimum, so a sweep fits them afresh and they are not compared here.""",
    ),
    "SIR-macro (Borelli and Góes; Eichenbaum, Rebelo and Trabandt)": (
        macro.FIGURES,
        """\
Each state is calibrated from its raw statistics, with the published κ; totals are read in week 149, the last that the
paper plots. Small differences remain because the statistics and κ are printed rounded. **Rio de Janeiro's published π
and results follow from Ceará's shares of transmission**, not its own: `br-rj` reproduces the paper with a warning, and
`br-rj-own-shares` corrects it. "Public solver" is the default calibration of bbardoczy/sir-macro; its "published" figure
is where that solver stops, just short of the optimum.

The effects in persons and in points are those of the paper's table 4, which misprints Ceará's 13,260 lives as 3,260.
The rows with "vaccine ends containment" set `vaccine_ends_containment`, which the paper lacks. With that option and
`fatality` 0.02, epiecon saves 0.15% more lives than the independent solver and gains 0.01% less welfare, so those two
rows have wider tolerances. The cause is not established. The epidemic outlasts the horizon there, and one more week of
horizon moves the lives by as much.""",
    ),
    "The reproduction number (Cori and others)": (
        forecast.FIGURES,
        """\
The independent figures are those of the R package EpiEstim, on its influenza outbreak of 2009 in a school. The scores of
the forecast itself are in [forecast.md](forecast.md#how-good-it-is).""",
    ),
    "Outbreak and plan": (
        outbreak.FIGURES,
        """\
The place is São Paulo and the disease `covid-2020`, unless the case says otherwise. Three numbers are the cuts at school, at
work and in the community in every period, and the vaccine comes in week 26. For Amazonas with a vaccine in week 40 and 80
`weeks`, the independent solver stops at a local optimum with a loss of 0.129203; a test requires `plan` to do better.""",
    ),
}


def _number(value: float | None) -> str:
    return "" if value is None else f"{value:.10g}"


def _row(figure: Figure) -> str:
    """Ours is rounded to the tolerance, so that the page is the same on every processor."""
    value = figure.ours()
    decimals = next(digits for digits in range(-4, 12) if 10**-digits <= (figure.tolerance or 0.01))
    ours = "none" if value is None else _number(round(value, decimals) + 0)
    cells = figure.case, figure.name, _number(figure.published), _number(figure.computed), ours, f"{figure.tolerance:g}"
    return f"| {' | '.join(cells)} |\n"


def render() -> str:
    head = "| Case | Figure | Published | Independent | epiecon | Tolerance |\n|---|---|---|---|---|---|\n"
    sections = "".join(
        f"\n## {title}\n\n{text}\n\n{head}{''.join(map(_row, figures))}" for title, (figures, text) in SECTIONS.items()
    )
    return f"{INTRODUCTION}{sections}\n{EVIDENCE.read_text(encoding='utf-8')}"


if __name__ == "__main__":
    PAGE.write_text(render(), encoding="utf-8")

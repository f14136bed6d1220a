"""`robust-pulse-search`: split the draws into chunks, and choose from what they find."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from language.messages import Message, Notice, in_turn, say
from models.framework.process import Outcome, Part, Progress
from models.framework.results import Findings, Floats, ModelError, Scenario, columns, table_of
from models.pulse import ranking
from models.pulse.equations import DAYS_A_YEAR
from models.pulse.fitted import Setting, settle
from models.pulse.grid import Grid
from models.pulse.inputs import BURDENS
from models.pulse.report import compare
from models.pulse.search import advise_nothing, choose_best, describe_choice, judge, name_pulse, warn_of_choice
from models.robust.chunk import FOLDS, decode
from models.robust.inputs import RobustInputs
from models.robust.processes import ROBUST_CHUNK
from models.robust.summaries import RobustSummary
from models.robust.trials import Trials, try_policies

BASELINE, ROBUST, NOMINAL = range(3)


def split(inputs: RobustInputs) -> list[Part]:
    search = inputs.model_dump(mode="json")
    return [Part(ROBUST_CHUNK, {"search": search, "chunk": chunk}) for chunk in range(len(inputs.chunks))]


def combine(given: RobustInputs, outcomes: Iterable[Outcome], progress: Progress) -> Findings[RobustSummary]:
    merit, violation, best = _fold(given, outcomes, progress)
    setting, grid = settle(given, progress), Grid.of(given)
    robust = ranking.choose(grid, given.horizon_days, (merit[:-1], merit[-1]), (violation[:-1], violation[-1]))
    nominal = choose_best(setting.inputs, judge(setting.inputs, lambda *_: progress(1, "Finding the nominal pulse")))
    trials = try_policies(setting, [[], robust.pulses, nominal.pulses], progress)
    ours, theirs = (_record(trials, policy, best) for policy in (ROBUST, NOMINAL))
    theirs |= describe_choice(nominal, None)
    summary = RobustSummary(
        answer=_answer(setting, robust, ours, theirs),
        **describe_choice(robust, setting.first_date),
        **ours,
        **{name: theirs[name.removeprefix("nominal_")] for name in RobustSummary.model_fields if "nominal_" in name},
        annual_output_change=ours["output_change"] * given.horizon_days / DAYS_A_YEAR,
        candidates=given.candidates,
        samples=given.samples,
    )
    objective = trials.scores.objective
    tables = {
        "best": ranking.tabulate(grid, robust.runners, {given.criterion: merit}),
        "draws": table_of(trials.values)
        | columns(best_objective=best, objective=objective[:, ROBUST], nominal_objective=objective[:, NOMINAL]),
    }
    scenarios, unfinished = _scenarios(setting, robust, nominal, trials)
    warnings = setting.warnings + warn_of_choice(grid, robust) + unfinished
    return Findings(summary=summary, scenarios=scenarios, tables=tables | setting.tables, warnings=warnings)


def _fold(inputs: RobustInputs, outcomes: Iterable[Outcome], progress: Progress) -> tuple[Floats, Floats, Floats]:
    """In the chunks' order, holding one at a time."""
    (merit, violation), best = np.zeros((2, inputs.candidates + 1)), []
    for outcome in outcomes:
        progress(1, "Gathering the draws")
        if outcome.result is None:
            raise ModelError(f"Some draws were not searched, so there is no answer: {outcome.message}")
        found = outcome.result["summary"]
        merit = FOLDS[inputs.criterion](merit, decode(found["merit"]))
        violation = np.maximum(violation, decode(found["violation"])) if found["violation"] else violation
        best += found["best"]
    return merit / inputs.samples if inputs.criterion == "mean" else merit, violation, np.array(best)


def _record(trials: Trials, policy: int, best: Floats) -> dict[str, Any]:
    objective = trials.scores.objective[:, policy]
    return {name: values[:, policy].mean() for name, values in trials.scores._asdict().items()} | {
        "share_beating_nothing": (objective.round(ranking.DECIMALS) < 0).mean(),
        "worst_regret": max((objective - best).max(), 0),
    }


def _answer(
    setting: Setting[RobustInputs], choice: ranking.Choice, ours: dict[str, Any], theirs: dict[str, Any]
) -> Message:
    if not choice.pulses:
        return advise_nothing(choice).message
    inputs, pulse = setting.inputs, name_pulse(choice.pulses[0], setting.first_date)
    merit = "objective" if inputs.criterion == "mean" else "worst_regret"
    oftener = theirs["share_beating_nothing"] > ours["share_beating_nothing"] and theirs[merit] > ours[merit]
    return in_turn(
        say("Isolate {intensity:share} of people for {duration} from {start}.", **pulse)
        if choice.feasible
        else say(
            "No pulse meets the constraints. The nearest is to isolate {intensity:share} of people for {duration} "
            "from {start}.",
            **pulse,
        ),
        say(
            "Weighing {burden} against output, that beats doing nothing in {ours:percent} of {draws} draws; the "
            "nominal advice does in {theirs:percent}.",
            burden=BURDENS[inputs.burden],
            ours=ours["share_beating_nothing"],
            draws=inputs.samples,
            theirs=theirs["share_beating_nothing"],
        ),
        say("The nominal advice still scores worse by the criterion {name}.", name=inputs.criterion)
        if oftener
        else None,
    )


def _scenarios(
    setting: Setting[RobustInputs], robust: ranking.Choice, nominal: ranking.Choice, trials: Trials
) -> tuple[list[Scenario], list[Notice]]:
    """The curves at the given inputs, each with its band over the draws."""
    ours, theirs = (compare(setting.inputs, choice.pulses, setting.first_date) for choice in (robust, nominal))
    scenarios = [*ours.scenarios, theirs.scenarios[1].model_copy(update={"name": "nominal"})]
    for scenario, band in zip(scenarios, trials.bands, strict=True):
        scenario.series |= columns(**band)
    return scenarios, ours.warnings

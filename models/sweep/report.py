"""What the report of a sweep holds."""

from collections.abc import Mapping
from functools import partial

from language.messages import say
from models.contract.process import Process
from models.display.charts import Json
from models.display.report import Exhibit, Presentation
from models.display.tables import pick, rows_of, table_of
from models.display.terms import Term, term_at
from models.sweep.figures import column_of, describe_run, response_term, setting, stored_responses
from models.sweep.findings import Effect, rank
from models.sweep.labels import STATUSES, TABLES

MAX_ROWS = 40


def presentation_over(targets: Mapping[str, Process]) -> Presentation:
    return Presentation(
        exhibits=partial(_exhibits, targets),
        sources=lambda inputs: targets[inputs["process"]].presentation.sources(_of_runs(targets, inputs)),
    )


def _of_runs(targets: Mapping[str, Process], inputs: Json) -> Json:
    """The inputs that the runs share, over the defaults."""
    return {**dict(targets[inputs["process"]].inputs.model_construct()), **inputs["inputs"]}


def _exhibits(targets: Mapping[str, Process], result: Json) -> list[Exhibit]:
    target = targets[result["provenance"]["inputs"]["process"]]
    return [_effects(target, result), _runs(target, result)]


def _effects(target: Process, result: Json) -> Exhibit:
    """Of the first figure that any input moves, as in the answer."""
    ranked = rank([Effect(**row) for row in rows_of(result["tables"].get("effects", {}))], target.responses)
    figure = response_term(target, ranked[0].response if ranked else next(iter(target.responses)))
    rows = [_effect(target, result["provenance"]["inputs"]["vary"], figure, each._asdict()) for each in ranked]
    return Exhibit(say("{figure}: what moves it", figure=figure.heading), table_of(rows))


def _effect(target: Process, vary: Json, figure: Term, row: Json) -> Json:
    return {"input": term_at(target.inputs, row["input"]).heading} | {
        end: say(
            "{value} (at {setting})",
            value=figure.write(row[end]),
            setting=setting(target, vary, row["input"], row[f"input_at_{end}"]),
        )
        for end in ("low", "high")
    }


def _runs(target: Process, result: Json) -> Exhibit:
    runs = rows_of(result["tables"]["runs"])
    terms = {name: response_term(target, name) for name in stored_responses(target, runs)}
    rows = [
        {"varied": describe_run(target, result, run)}
        | {name: run.get(column_of(name, run)) for name in terms}
        | {"status": STATUSES.get(run["status"])}
        for run in runs[:MAX_ROWS]
    ]
    note = say("The first {shown} of {runs} runs. The workbook has them all.", shown=MAX_ROWS, runs=len(runs))
    shown = pick(table_of(rows), "varied", *terms, "status")
    return Exhibit(TABLES["runs"], shown, note if len(runs) > MAX_ROWS else "", terms)

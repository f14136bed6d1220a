"""What a process's report holds beside its answer and charts.

Like the charts, it is made from stored results, and must accept what earlier releases stored.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from language.messages import Text, say
from models.framework.charts import Json, Pen
from models.framework.glossary import TABLES
from models.framework.results import Table, table_of
from models.framework.terms import Term


@dataclass
class Exhibit:
    """A small table for a reader. The glossary gives each column's label and unit, unless `terms` does."""

    title: Text
    table: Table
    note: Text = ""
    terms: Mapping[str, Term] = field(default_factory=dict)
    marked: int | None = None  # the row that was chosen


class Presentation(NamedTuple):
    figures: tuple[str, ...] = ()
    """The fields of the summary that a decider needs."""
    exhibits: Callable[[Json], list[Exhibit]] = lambda _: []
    """The first comes before the charts."""
    sources: Callable[[Json], list[Text]] = lambda _: []
    """The papers, presets and data behind a run with these inputs."""
    people: Literal["persons", "fraction"] = "persons"
    """The unit of columns such as `infected`."""
    rough: bool = False
    """Its counts of persons are known only roughly, and its answer rounds them."""


def pick(table: Table, *names: str, rows: int | None = None) -> Table:
    """Those of the columns that it has."""
    return {name: table[name][:rows] for name in names if any(each is not None for each in table.get(name, ()))}


def compare_scenarios(result: Json, pens: Mapping[str, Pen], names: Sequence[str], note: Text = "") -> Exhibit:
    """In persons and dates where the result has them, in place of shares and days."""
    summaries = {each["name"]: each["summary"] for each in result["scenarios"]}
    table = table_of([summaries[name] | {"scenario": pen.name} for name, pen in pens.items() if name in summaries])
    plainer = {name: (f"{name}_persons", name.replace("_day", "_date"), name) for name in names}
    chosen = [next(iter(pick(table, *options)), name) for name, options in plainer.items()]
    return Exhibit(TABLES["comparison"], pick(table, "scenario", *chosen), note)


def credit_counts(inputs: Json | None) -> list[Text]:
    """For inputs that read counts: the series that is built in, if they name no other."""
    if inputs is None or any(inputs.get(name) for name in ("dataset", "cases", "deaths")):
        return []
    return [
        say(
            "Brazil's counts of 21 March to 20 April 2020: the COVID-19 Data Repository of the Center for Systems "
            "Science and Engineering at Johns Hopkins University, under CC BY 4.0."
        )
    ]

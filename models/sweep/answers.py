"""What a sweep found: the input that moves the answer most, the others that move it, and those that do not."""

from language import phrases
from language.messages import Message, Text, say, say_counted
from models.contract.results import Answer, tell
from models.display.charts import Axis
from models.display.headlines import clipped, fullest
from models.display.tables import Scalar
from models.display.terms import Term, term_at
from models.sweep.findings import Effect, Findings, responses_of

# The warnings that reverse or undermine a run's advice, each as a noun phrase for the headline, gravest first.
CAVEATS = {
    "constraints_unmet": say("constraints that cannot be met"),
    "constraints_break_later": say("limits that break after the horizon"),
    "postponed": say("harm that is postponed rather than prevented"),
    "gain_fades": say("a gain that fades after the horizon"),
    "costs_lives": say("a policy that costs lives"),
    "subsidy": say("a policy that rests on a subsidy"),
    "ends_unaided": say("an epidemic that ends unaided"),
    "nothing_helps": say("no measure that beats doing nothing"),
    "icu_overload": say("intensive care over capacity"),
    "never_lifted": say("distancing that can never be lifted"),
    "epidemic_unfinished": say("an epidemic that is not over at the horizon"),
    "groups_differ": say("two-group reductions far from the pooled ones"),
    "earlier_waves": say("a fit distorted by earlier waves"),
    "wave_split": say("a fit that cuts a wave in two"),
    "not_one_wave": say("a fit that does not describe the counts"),
    "fit_at_limit": say("a fitted rate at its limit"),
    "no_incubation": say("an epidemic stopped by incubation_rate 0"),
    "nobody_infected": say("nobody infected at the start"),
    "default_exposed": say("a default initial_exposed well above initial_infected"),
    "reports_stopped": say("reports that have stopped"),
    "reports_sparse": say("reports too far apart to show a trend"),
    "runs_failed": say("no result"),
}


def answer(found: Findings) -> Answer:
    """The table `effects` has all that the further sentences say."""
    wordings = [_headline(found, caveats, briefly) for caveats, briefly in _details(found)]
    if found.uses_example:
        wordings = [say("Bundled example: {headline}", headline=each) for each in wordings]
    others = _names([each.input for each in found.ranked[1:]])
    aside, still, untested = _names(found.aside), _names(found.still), _names(found.untested)
    return tell(
        fullest(*wordings),
        say("It also moves with {inputs}.", inputs=others) if others else None,
        say("Changing {names:or} moves only other figures.", names=aside) if aside else None,
        _no_difference(still, [say("any main figure")], []) if still and found.ranked else None,
        _too_few(untested, []) if untested and (found.ranked or still) else None,
    )


def _details(found: Findings) -> list[tuple[list[Message], bool]]:
    """The caveats to list and whether to be brief in the rest, from the fullest headline to the shortest."""
    warned = {kind.warning.code: kind.runs for kind in found.warned} | {"runs_failed": found.failed}
    if warned.get("epidemic_unfinished", set()) <= warned.get("postponed", set()):
        warned.pop("epidemic_unfinished", None)
    nouns = CAVEATS | dict(found.inputs.target.caveats)
    grave = {kind.warning.code for kind in found.warned if kind.warning.level == "danger"} & set(warned)
    codes = sorted((code for code in nouns if warned.get(code)), key=lambda code: code not in grave)
    caveats = [(nouns[code], warned[code]) for code in codes]
    unnamed = [warned[code] for code in grave - set(nouns)]
    if unnamed:
        caveats.append((say("other grave warnings") if caveats else say("grave warnings"), set().union(*unnamed)))
    listed = [_in_runs(noun, runs, found) for noun, runs in caveats]
    troubled = set[int]().union(*(runs for _, runs in caveats))
    counted = [_in_runs(say("reasons to doubt the result"), troubled, found)] if caveats else []
    rest = set[int]().union(*(runs for _, runs in caveats[1:]))
    foremost = [listed[0], _in_runs(say("other problems"), rest, found)] if rest else listed
    return [(listed, False), (listed, True), (foremost, True), (counted, True)]


def _in_runs(caveat: Message, runs: set[int], found: Findings) -> Message:
    return say("{caveat} in {some} of {runs}", caveat=caveat, some=len(runs), runs=phrases.runs(found.runs))


def _headline(found: Findings, caveats: list[Message], briefly: bool) -> Message:
    if found.ranked:
        return _moves(found, caveats, briefly)
    names = _names(found.still or found.untested)
    if briefly and len(names) > 1:
        names = [say_counted("{n} input", "{n} inputs", len(names))]
    if not found.still:
        return _too_few(names, caveats)
    figures = [say("any main figure")] if briefly else [_noun(axis) for axis in responses_of(found.inputs).values()]
    return _no_difference(names, figures, caveats)


def _moves(found: Findings, caveats: list[Message], briefly: bool) -> Message:
    effect = found.ranked[0]
    axis = responses_of(found.inputs)[effect.response]
    values = {
        "name": _name(effect.input),
        "figure": _noun(axis, not axis.is_percent),
        "range": _range(effect, term_at(found.inputs.target.inputs, effect.input), axis, briefly),
        "caveats": caveats,
    }
    alone = len(found.ranked) == 1 and not found.aside and not found.still
    if alone and caveats:
        return say("Changing {name} moves {figure} over {range}, but the sweep found {caveats}.", **values)
    if alone:
        return say("Changing {name} moves {figure} over {range}.", **values)
    if caveats:
        return say("Changing {name} moves {figure} most, over {range}, but the sweep found {caveats}.", **values)
    return say("Changing {name} moves {figure} most, over {range}.", **values)


def _no_difference(names: list[Text], figures: list[Message], caveats: list[Message]) -> Message:
    values = {"names": names, "figures": figures, "caveats": caveats}
    if caveats:
        return say(
            "Over the values tried, changing {names:or} makes no difference to {figures:or}, but the sweep found "
            "{caveats}.",
            **values,
        )
    return say("Over the values tried, changing {names:or} makes no difference to {figures:or}.", **values)


def _too_few(names: list[Text], caveats: list[Message]) -> Message:
    values = {"names": names, "caveats": caveats}
    if caveats:
        return say(
            "Too few values gave a result to show the effect of {names}, and the sweep found {caveats}.", **values
        )
    return say("Too few values gave a result to show the effect of {names}.", **values)


def _names(inputs: list[str]) -> list[Text]:
    return [_name(each) for each in inputs]


def _name(path: str) -> str:
    """A plain word needs backticks to be known for a name."""
    return f"`{clipped(path)}`" if path.isalnum() else clipped(path)


def _range(effect: Effect, varied: Term, axis: Axis, briefly: bool) -> Message:
    if effect.runs_without_value and not effect.spread:
        return say("a range from no value at all to {value}", value=_value(effect.high, axis))
    values = {
        "low": _value(effect.low, axis),
        "high": _value(effect.high, axis),
        "at_low": _setting(effect.input_at_low, varied),
        "at_high": _setting(effect.input_at_high, varied),
    }
    settings = f"{effect.input_at_low} {effect.input_at_high} {effect.held}"
    if briefly or {"[", "{"} & set(settings):  # a list or a group of inputs cannot be read aloud
        return say("a range from {low} to {high}", **values)
    if effect.held:
        return say(
            "a range from {low} (at {at_low}) to {high} (at {at_high}) with {held}", held=clipped(effect.held), **values
        )
    return say("a range from {low} (at {at_low}) to {high} (at {at_high})", **values)


def _noun(axis: Axis, with_unit: bool = False) -> Message:
    return say("the {figure}", figure=axis.title if with_unit else str(axis.title).partition(" (")[0])


def _value(value: float | None, axis: Axis) -> Message:
    if value is None:
        return say("no value")
    if axis.is_percent:
        return say("{value:percent}", value=value)
    return say("{value:count}", value=value) if abs(value) >= 1000 else say("{value:number}", value=value)


def _setting(value: Scalar, varied: Term) -> Text:
    if value is None:
        return say("no value")
    return varied.write_exactly(value) if value in varied.choices else clipped(varied.write_exactly(value))

"""Compare a release's JSON Schemas with today's. Each function yields a place and what is wrong there."""

import math

from jsonschema import Draft202012Validator

from tests.compatibility.values import changed

ANY_TYPE = ["null", "boolean", "number", "string", "array", "object"]
SIZES = ("Length", "Items", "Properties")
# Whether one of these admits more than another cannot be told in general, so any new one counts as narrower.
OPAQUE = ("pattern", "format", "multipleOf", "uniqueItems", "prefixItems", "propertyNames", "allOf", "not")


def narrowed(old, new, place=""):
    """Where an input that `old` took is refused by `new`, or has another default."""
    if old is False or (old in (True, {}) and new in (True, {})):
        return
    if isinstance(old, dict) and "default" in old:
        default = new.get("default") if isinstance(new, dict) else None
        yield from changed(old["default"], default, f"{place}/default")
    yield from _each_branch(old, new, place, _narrowed_branch)


def missing(old, new, place=""):
    """Where a field that `old` gave is not given by `new`."""
    if isinstance(old, dict) and old:
        yield from _each_branch(old, new, place, _missing_in_branch)


def _branches(schema):
    """The alternatives, each of one type."""
    if isinstance(schema, bool):
        return _branches({}) if schema else []
    shared = {key: value for key, value in schema.items() if key not in ("anyOf", "oneOf")}
    if options := schema.get("anyOf") or schema.get("oneOf"):
        return [branch for option in options for branch in _branches(shared | option)]
    kinds = schema.get("type", ANY_TYPE)
    return [shared | {"type": kind} for kind in ([kinds] if isinstance(kinds, str) else kinds)]


def _values(branch):
    return [branch["const"]] if "const" in branch else branch.get("enum")


def _each_branch(old, new, place, compare):
    for branch in _branches(old):
        if (values := _values(branch)) is not None:
            refused = [value for value in values if not Draft202012Validator(new).is_valid(value)]
            yield from ((place, f"{value!r} is gone") for value in refused)
            continue
        kinds = {branch["type"], "number"} if branch["type"] == "integer" else {branch["type"]}
        tries = [list(compare(branch, each, place)) for each in _branches(new) if each["type"] in kinds]
        yield from min(tries, key=len, default=[(place, f"the type {branch['type']} is gone")])


def _members(old, new, place, compare):
    for name, field in old.get("properties", {}).items():
        if name in new.get("properties", {}):
            yield from compare(field, new["properties"][name], f"{place}/{name}")
        else:
            yield f"{place}/{name}", "is gone"
    if key := {"array": "items", "object": "additionalProperties"}.get(old["type"]):
        yield from compare(old.get(key, True), new.get(key, True), f"{place}/{key}")


def _missing_in_branch(old, new, place):
    yield from _members(old, new, place, missing)
    for name in old.get("required", []):
        if name in new.get("properties", {}) and name not in new.get("required", []):
            yield f"{place}/{name}", "may now be left out"


def _narrowed_branch(old, new, place):
    yield from _members(old, new, place, narrowed)
    yield from ((f"{place}/{name}", "is now required") for name in _added(old, new, "required"))
    yield from ((place, f"{key} is now {new[key]!r}") for key in OPAQUE if key in new and new[key] != old.get(key))
    if _values(new) is not None:
        yield place, f"must now be one of {_values(new)}"
    before = _limits(old)
    yield from ((place, f"its {name} is tighter") for name, limit in _limits(new).items() if limit > before[name])


def _added(old, new, key):
    return [name for name in new.get(key, []) if name not in old.get(key, [])]


def _limits(branch):
    """Each in a form where greater is tighter."""
    lower = (branch.get("minimum", -math.inf), False), (branch.get("exclusiveMinimum", -math.inf), True)
    upper = (-branch.get("maximum", math.inf), False), (-branch.get("exclusiveMaximum", math.inf), True)
    return (
        {"minimum": max(lower), "maximum": max(upper)}
        | {f"min{size}": branch.get(f"min{size}", 0) for size in SIZES}
        | {f"max{size}": -branch.get(f"max{size}", math.inf) for size in SIZES}
    )

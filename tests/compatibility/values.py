"""Compare a release's values with today's. Added keys are no difference."""

# Solvers stop at a tolerance, and processors round differently on the way there.
RELATIVE, ABSOLUTE = 1e-4, 1e-8


def changed(old, new, place="", exact=True):
    """Yields a place and what is wrong there. An empty object in `old` asks only that its key is there."""
    if isinstance(old, dict) and (isinstance(new, dict) or not old):
        for name, value in old.items():
            if name in new:
                yield from changed(value, new[name], f"{place}/{name}", exact)
            else:
                yield f"{place}/{name}", "is gone"
    elif not exact and (before := _numbers(old)) and len(after := _numbers(new)) == len(before):
        allowed = ABSOLUTE + RELATIVE * max(map(abs, before))  # a column's figures share its scale
        if any(abs(one - other) > allowed for one, other in zip(before, after, strict=True)):
            yield place, f"was {old!r}, is {new!r}"
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from changed(*pair, f"{place}/{index}", exact)
    elif old != new or isinstance(old, bool) != isinstance(new, bool):
        yield place, f"was {old!r:.200}, is {new!r:.200}"


def _numbers(value):
    values = value if isinstance(value, list) else [value]
    return values if all(type(each) in (int, float) for each in values) else []

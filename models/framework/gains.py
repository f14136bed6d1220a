"""Judge and word a gain: the share of a burden that a measure removes, negative where it adds to it."""

from language.messages import Message, say

NEGLIGIBLE = 5e-4
NOTICEABLE = 0.02


def is_postponed(at_horizon: float, lasting: float) -> bool:
    """Most of the gain is gone once the epidemic is over."""
    return bool(at_horizon > NOTICEABLE and lasting < at_horizon / 2)


def in_peak(gain: float) -> Message:
    if abs(gain) < NEGLIGIBLE:
        return say("the same peak")
    if gain > 0:
        return say("a peak {size:percent} lower", size=gain)
    return say("a peak {size:percent} higher", size=-gain)


def in_infections(gain: float) -> Message:
    if abs(gain) < NEGLIGIBLE:
        return say("as many infections")
    if gain > 0:
        return say("{size:percent} fewer infections", size=gain)
    return say("{size:percent} more infections", size=-gain)

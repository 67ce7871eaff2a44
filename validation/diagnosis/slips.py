"""Slips of the finger in a number as it was typed."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

_NUMBER = re.compile(r"(?P<sign>[-+]?) *(?P<digits>\d*\.?\d*)(?P<power>[eE][-+]?\d+)?")
# Some slip lands near any value. It tells something only if further digits agree too: if it
# misses by no more than this share of the place that it changes.
TELLING_MISS = 0.06


class Slip(NamedTuple):
    """What was probably meant, and what happened."""

    meant: float
    story: str
    #: What a step is worth at the place that it changes.
    grain: float


def slips_of(text: str) -> Iterator[Slip]:
    """The likeliest first."""
    found = _NUMBER.match(re.sub("[_']", "", text).replace("−", "-").replace(",", "."))
    if not found or not any(map(str.isdigit, found["digits"])):
        return
    digits = found["digits"][:30]

    def value(changed: str) -> float:
        return float(f"{found['sign']}{changed}{found['power'] or ''}")

    typed = value(digits)
    places = [index for index, character in enumerate(digits) if character.isdigit()]
    for first, second in pairwise(places):
        swapped = list(digits)
        swapped[first], swapped[second] = digits[second], digits[first]
        meant = value("".join(swapped))
        yield Slip(meant, "two digits swapped", abs(meant - typed))
    yield Slip(-typed, "the other sign", abs(typed))
    for power in (-3, -2, -1, 1, 2, 3):
        meant = float(f"{typed * 10.0**power:.14g}")
        yield Slip(meant, "the decimal point moved", abs(meant) / 2)
    for place in places:
        options = [value(digits[:place] + digit + digits[place + 1 :]) for digit in "0123456789"]
        for meant in (option for option in options if option != typed):
            yield Slip(meant, "one digit changed", abs(options[1] - options[0]))


def likely_slip(text: str, right: float, doubt: float) -> Slip | None:
    """The slip that gives the right value, where that is more than chance.

    `doubt` is how far rounding may have moved either number.
    """
    telling = [
        slip
        for slip in slips_of(text)
        if max(abs(slip.meant - right), doubt) <= TELLING_MISS * slip.grain
        if slip.grain
    ]
    return min(telling, key=lambda slip: abs(slip.meant - right), default=None)

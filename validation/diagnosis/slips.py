"""Slips of the finger in a number as it was typed."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

_NUMBER = re.compile(r"(?P<sign>[-+]?) *(?P<digits>\d*\.?\d*)(?P<power>[eE][-+]?\d+)?")
# A slip explains a value if it lands this much nearer to it than the typed number is.
NEARLY = 0.02


class Slip(NamedTuple):
    """What was probably meant, and what happened."""

    meant: float
    story: str


def slips_of(text: str) -> Iterator[Slip]:
    """The likeliest first."""
    found = _NUMBER.match(re.sub("[_']", "", text).replace("−", "-").replace(",", "."))
    if not found or not any(map(str.isdigit, found["digits"])):
        return
    digits = found["digits"][:30]

    def value(changed: str) -> float:
        return float(f"{found['sign']}{changed}{found['power'] or ''}")

    places = [index for index, character in enumerate(digits) if character.isdigit()]
    for first, second in pairwise(places):
        swapped = list(digits)
        swapped[first], swapped[second] = digits[second], digits[first]
        yield Slip(value("".join(swapped)), "two digits swapped")
    yield Slip(-value(digits), "the other sign")
    for power in (-3, -2, -1, 1, 2, 3):
        yield Slip(float(f"{value(digits) * 10.0**power:.14g}"), "the decimal point moved")
    for place in places:
        for digit in "0123456789":
            yield Slip(value(digits[:place] + digit + digits[place + 1 :]), "one digit changed")


def likely_slip(text: str, typed: float, right: float, within: float | None = None) -> Slip | None:
    """The slip that brings the typed value to the right one, or all but."""
    within = NEARLY * abs(typed - right) if within is None else within
    near = [slip for slip in slips_of(text) if abs(slip.meant - right) <= within]
    return min(near, key=lambda slip: abs(slip.meant - right), default=None)

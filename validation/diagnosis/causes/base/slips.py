"""Slips of the finger in a number as it was typed."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

# Some slip lands near any value. It tells something only if further digits agree too: if it
# misses by no more than this share of the place that it changes.
TELLING_MISS = 0.06
MOST_DIGITS = 25


class Slip(NamedTuple):
    """What was probably meant, digit for digit, and what happened."""

    exact: Decimal
    story: str
    #: What a step is worth at the place that it changes.
    grain: float

    @property
    def meant(self) -> float:
        """The same as a float."""
        return float(self.exact)


def slips_of(text: str) -> Iterator[Slip]:
    """For a plain number such as "-0.0934" or "2.11e-5", the likeliest first; for "", none."""
    mantissa, _, power = text.lower().partition("e")
    places = [index for index, character in enumerate(mantissa) if character.isdigit()]
    if not 0 < len(places) <= MOST_DIGITS:
        return

    def value(changed: str) -> Decimal:
        return Decimal(f"{changed}e{power or 0}")

    typed = value(mantissa)
    for first, second in pairwise(places):
        swapped = list(mantissa)
        swapped[first], swapped[second] = mantissa[second], mantissa[first]
        meant = value("".join(swapped))
        yield Slip(meant, "two digits swapped", float(abs(meant - typed)))
    yield Slip(-typed, "the other sign", float(abs(typed)))
    for shift in (-3, -2, -1, 1, 2, 3):
        meant = typed.scaleb(shift)
        yield Slip(meant, "the decimal point moved", float(abs(meant)) / 2)
    for place in places:
        options = [value(mantissa[:place] + d + mantissa[place + 1 :]) for d in "0123456789"]
        for meant in (option for option in options if option != typed):
            yield Slip(meant, "one digit changed", float(abs(options[1] - options[0])))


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

"""Is this number like that one? There are three degrees of it, from the widest to the closest.

near      It is this field of this planet, perhaps rounded, mistyped late or of another decade.
sound     It lies where good values from other sources lie.
agrees    It has the same digits, as far as both have any.
"""

import math
from typing import NamedTuple

from kepler import AU_KM

from .fields import ANGLES, gap

# Agreement is counted in digits: 1 at the edge of what is near, and at most this.
MOST_DIGITS = 5.0
# Programs are full of small integers, so one that is near is weak evidence.
MOST_DIGITS_OF_AN_INTEGER, SMALL_INTEGER = 1.5, 1000
# The originals agree in their first digits, so it takes this many to tell them apart.
TELLING_DIGITS = 5
# Tables mix sources whose angles differ by less than this.
SAME_ANGLE_DEG = 1.0

#: How far sound values lie from the published ones: in degrees, or else as a share.
SCATTER = {"a": 2e-3, "e": 0.1, "i": 0.02, "node": 0.1, "mean_longitude": 0.3}
#: With Pluto, which no ellipse follows any better.
GIANTS = ("jupiter", "saturn", "uranus", "neptune", "pluto")
_GIANTS_SCATTER = 5


class Number(NamedTuple):
    """A value in km, degrees, days and centuries, and how far rounding may have moved it."""

    value: float
    rounding: float


def tolerance(field: str, known: float) -> float:
    """How far a number may be from a known value and still be near it, in the field's unit."""
    if field == "e":
        return 0.0035 + 0.05 * known
    if field == "i":
        return 0.06 + 0.01 * known
    if field in ANGLES:
        return 1.5 if field == "node" else 2.5
    return abs(known) * (0.015 if field in ("a", "q", "period") else 0.005)


def is_near(field: str, value: float, known: float) -> bool:
    """Whether the value could be meant as the known one."""
    return abs(gap(field, value, known)) < tolerance(field, known)


def digits_of_agreement(typed: float, miss: float) -> float:
    """Score how closely a near number agrees. `miss` is its gap as a share of the tolerance.

    Mars's node is 49.5595, with a tolerance of 1.5. So 49.6 scores 2.6 digits, and 49.56 4.5.
    """
    is_small_integer = typed % 1 == 0 and abs(typed) < SMALL_INTEGER
    most = MOST_DIGITS_OF_AN_INTEGER if is_small_integer else MOST_DIGITS
    return min(1 - math.log10(miss), most) if miss else most


def scatter(body: str, field: str, usual: float) -> float:
    """How far from the usual value a sound one may lie, even if it is osculating."""
    size = SCATTER.get(field, 0.0) * (1.0 if field in ANGLES else usual)
    return size * _GIANTS_SCATTER if body in GIANTS else size


def agrees(field: str, number: Number, right: Number) -> bool:
    """Whether the two are the same, at the coarser of their precisions."""
    floor = 1e-12 * max(abs(right.value), AU_KM if field == "a" else 0.0)
    return abs(gap(field, number.value, right.value)) <= max(number.rounding, right.rounding, floor)


def is_telling(number: Number) -> bool:
    """Whether it has enough digits to show which original it is from."""
    return number.rounding < abs(number.value) * 10.0 ** (1 - TELLING_DIGITS)

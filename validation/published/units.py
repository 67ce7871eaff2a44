"""The units in which tables have their numbers."""

import math
from functools import cache
from typing import NamedTuple

from kepler import AU_KM
from kepler.columns import TABLE_2B
from kepler.constants import DAYS_PER_CENTURY, DAYS_PER_YEAR, SECONDS_PER_DAY

from .fields import RATE


class Unit(NamedTuple):
    """A unit and its size in km, degrees or days. For a count of days, the JD of its zero."""

    name: str
    kind: str
    factor: float

    def times(self, number: float) -> "Unit":
        """Make a multiple of this unit, such as 0.01au."""
        name = self.name if number == 1 else f"{number:.10g}{self.name}"
        return Unit(name, self.kind, number * self.factor)


KM, AU, METRE = Unit("km", "length", 1.0), Unit("au", "length", AU_KM), Unit("m", "length", 1e-3)
MILLION_KM = Unit("million km", "length", 1e6)
MILE, EARTH_RADIUS = Unit("miles", "length", 1.609344), Unit("Earth radii", "length", 6378.137)
LIGHT_SECOND = Unit("light seconds", "length", 299_792.458)
DEGREE, RADIAN = Unit("deg", "angle", 1.0), Unit("rad", "angle", math.degrees(1))
ARCSECOND = Unit("arcsec", "angle", 1 / 3600)
DAY, YEAR = Unit("day", "time", 1.0), Unit("year", "time", DAYS_PER_YEAR)
CENTURY = Unit("century", "time", DAYS_PER_CENTURY)
MILLENNIUM = Unit("millennium", "time", 10 * DAYS_PER_CENTURY)
HOUR, SECOND = Unit("hour", "time", 1 / 24), Unit("second", "time", 1 / SECONDS_PER_DAY)

LENGTHS = (AU, KM, METRE, MILLION_KM)
TIMES = (DAY, YEAR, CENTURY, MILLENNIUM, HOUR, SECOND)
EVERY_UNIT = (*LENGTHS, DEGREE, RADIAN, ARCSECOND, *TIMES)


def worth(unit: Unit | None, per: Unit | None) -> float:
    """What 1 in this unit, per that unit of time, is in km, degrees, days and centuries."""
    return (unit.factor if unit else 1.0) * (DAYS_PER_CENTURY / per.factor if per else 1.0)


@cache
def usual_units(field: str) -> list[tuple[Unit | None, Unit | None]]:
    """The (unit, unit of time) pairs in which tables have the field; None where it needs none."""
    base, is_rate = field.removesuffix(RATE), field.endswith(RATE) or field == "mean_motion"
    units: tuple[Unit | None, ...] = (DEGREE, RADIAN, ARCSECOND)
    if base in ("a", "q"):
        units = LENGTHS
    elif base == "period":
        units = (DAY, YEAR, SECOND, HOUR)
    elif base in ("e", *TABLE_2B):
        units = (None,)
    times = (CENTURY, YEAR, DAY, SECOND, MILLENNIUM) if is_rate else (None,)
    return [(unit, per) for unit in units for per in times]

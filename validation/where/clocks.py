"""Whether the value is right for another moment: the date in another zone or time scale."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from kepler.constants import SECONDS_PER_DAY, Array

from ..core.clocks import civil_to_tdb, tdb_to_civil
from ..core.dates import Moment
from ..core.frames import ARCSEC_PER_RAD
from ..loading.settling import DECISIVE
from .judging import cost, is_near, limit_for, rivals_of, telling_error
from .readings import Reading, errors, gaps, reading_of
from .sky import Sky

# Whole hours, and the zones of Newfoundland, Iran, Afghanistan, India, Nepal and central Australia.
_OFFSETS = (*range(1, 15), 2.5, 3.5, 4.5, 5.5, 5.75, 9.5, 10.5)
ZONE_HOURS = np.array([sign * hours for hours in _OFFSETS for sign in (1, -1)])
# Some zone closes nearly any small gap along the body's path to within half an hour. So a clock
# counts only if it leaves less than the body moves in this many seconds. That leaves room for
# UTC taken as TDB besides.
CLOSED_WITHIN_SECONDS = 75.0
# Good libraries are off by this much, so a smaller gap needs no clock to explain it.
SMALLEST_GAP, SMALLEST_GAP_IN_ONE_NUMBER = 1 / ARCSEC_PER_RAD, 10 / ARCSEC_PER_RAD


@dataclass(frozen=True)
class OtherMoment:
    """A moment that the date is easily mistaken for, and a reading that fits then."""

    #: The body on that moment.
    sky: Sky
    #: How much later than the date that is.
    seconds: float
    #: The same as a zone's offset. It is 0 where only UTC and TDB are mixed up.
    hours: float
    #: The reading and those that fit about as well, with their errors on that moment.
    reading: Reading
    rivals: list[Reading]


class _Moments(NamedTuple):
    """Moments to try, each with its zone's offset in hours, or 0 for another time scale."""

    jd_tdb: Array
    hours: Array


class _Closing(NamedTuple):
    """A reading whose gap a moment closes. It has its error on that moment."""

    reading: Reading
    jd_tdb: float
    hours: float


def other_moment(readings: Sequence[Reading], sky: Sky, date: Moment) -> OtherMoment | None:
    """Try UTC for TDB and each time zone. None unless one fits clearly better than the date."""
    gap = min(map(telling_error, readings))
    is_near_already = any(is_near(reading) and not reading.oddities for reading in readings)

    def is_telling(closing: _Closing) -> bool:
        if telling_error(closing.reading) * DECISIVE > gap:
            return False
        if not closing.reading.is_one_number:
            return gap > SMALLEST_GAP
        # For one number that is near already, one of so many zones is too often nearer by chance.
        return gap > SMALLEST_GAP_IN_ONE_NUMBER and not (closing.hours and is_near_already)

    closings = [
        closing
        for moments in (_other_time_scale(date), _other_zones(date))
        for closing in filter(is_telling, _closings(readings, sky, moments))
    ]
    if not closings:
        return None
    best, jd, hours = min(closings, key=lambda closing: cost(closing.reading))
    then = sky.on(np.array([jd]))
    others = [
        reading_of(reading.value, reading.view, then)
        for reading in readings
        if reading.value == best.value and then.has(reading.view.origin, reading.view.light)
    ]
    best = reading_of(best.value, best.view, then)
    seconds = (jd - date.jd_tdb) * SECONDS_PER_DAY
    return OtherMoment(then, seconds, hours, best, rivals_of(best, others))


def _other_time_scale(date: Moment) -> _Moments:
    """Read the date's digits as TDB if they were given as civil time, and the reverse."""
    jd = np.array([date.jd_tdb])
    if date.is_civil:
        return _Moments(tdb_to_civil(jd), np.zeros(1))  # that gives the digits back, to use as TDB
    return _Moments(civil_to_tdb(jd), np.zeros(1))


def _other_zones(date: Moment) -> _Moments:
    """Read the date's digits as civil time in each other zone."""
    in_own_zone = date.jd_tdb if date.is_civil else _other_time_scale(date).jd_tdb
    return _Moments(in_own_zone + ZONE_HOURS / 24, ZONE_HOURS)


def _closings(readings: Sequence[Reading], sky: Sky, moments: _Moments) -> Iterator[_Closing]:
    """Each reading whose gap one of these moments closes, with its error then."""
    then = sky.on(moments.jd_tdb)
    just_after = sky.on(moments.jd_tdb + CLOSED_WITHIN_SECONDS / SECONDS_PER_DAY)
    for reading in readings:
        value, view = reading.value, reading.view
        if reading.is_scene or not all(s.has(view.origin, view.light) for s in (then, just_after)):
            continue
        left = errors(value, view, then)
        best = int(left.argmin())
        if left[best] > limit_for(reading):
            continue
        motion = gaps(just_after.km_in(view), then.km_in(view), value.gives)
        if left[best] <= motion[best]:
            closed = replace(reading, error=float(left[best]))
            yield _Closing(closed, float(moments.jd_tdb[best]), float(moments.hours[best]))

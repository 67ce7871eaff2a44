"""The date on which the planets had a given set of mean longitudes or anomalies."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from kepler.constants import DAYS_PER_CENTURY, J2000_JD

from .fields import PHASES, RATE
from .likeness import tolerance
from .sets import published_sets
from .units import DEGREE, RADIAN, Unit

# Fewer planets would stand so by chance, on some date or other.
FEWEST_PLANETS = 4
# So many rule chance out. Fewer must be nearer, and of more a third may be wrong.
ENOUGH_PLANETS, NEARER = 5, 3.0
# The dates that are tried, in centuries from J2000.
EARLIEST, LATEST = -2.01, 1.01
# A table in the equinox of its own date has longitudes that are larger by this.
PRECESSION_DEG_PER_CENTURY = 1.396971


class Phases(NamedTuple):
    """What a column of angles is, and for which date."""

    field: str
    unit: Unit
    #: At noon or midnight, as epochs are. It may be off by a day or so.
    jd: float


def date_of_phases(angles: Mapping[str, float]) -> Phases | None:
    """The reading in which the planets are where they were on one date."""
    known = published_sets()["jpl-1800-2050"].values
    planets = [body for body in angles if body in known]
    if len(planets) < FEWEST_PLANETS:
        return None
    forgiven = max(0, min(len(planets) - ENOUGH_PLANETS, len(planets) // 3))
    limit = tolerance(PHASES[0], 0.0) / (1.0 if len(planets) >= ENOUGH_PLANETS else NEARER)
    found = []
    for field in PHASES:
        for unit in (DEGREE, RADIAN):
            typed = np.array([angles[body] * unit.factor for body in planets])
            if np.abs(typed).max() > 2 * 360:
                continue
            starts = np.array([known[body][field] for body in planets])
            speeds = np.array([known[body][field + RATE] for body in planets])
            for drift in (0.0, PRECESSION_DEG_PER_CENTURY) if field == "mean_longitude" else (0.0,):
                # The fastest planet stands so once a turn. The others are asked on those dates.
                fast, rates = int(speeds.argmax()), speeds + drift
                turns = np.arange(*(round(t * rates[fast] / 360) for t in (EARLIEST, LATEST)))
                times = ((typed[fast] - starts[fast]) % 360 + 360 * turns) / rates[fast]
                gaps = np.abs((starts + times[:, None] * rates - typed + 180) % 360 - 180)
                misses = np.sort(gaps)[:, -1 - forgiven]
                jd = J2000_JD + float(times[misses.argmin()]) * DAYS_PER_CENTURY
                if misses.min() < limit:
                    found.append((float(misses.min()), Phases(field, unit, round(2 * jd) / 2)))
    return min(found)[1] if found else None

"""The date on which the planets had a given set of mean longitudes or anomalies."""

from collections.abc import Mapping
from itertools import product
from typing import NamedTuple

import numpy as np

from kepler.constants import DAYS_PER_CENTURY, J2000_JD, Array

from .fields import PHASES, RATE
from .likeness import tolerance
from .tables import published_tables
from .units import DEGREE, RADIAN, Unit

# The angles of fewer planets would fit some date by chance.
FEWEST_PLANETS = 4
# This many rule chance out, so any further ones may be wrong, up to a third of all.
ENOUGH_PLANETS = 5
# With fewer than that, each must fit this many times more closely.
NEARER = 3.0
# No table has a phase of more than two turns.
LARGEST_PHASE_DEG = 720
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
    """Find the date, from 1800 to 2100, on which the planets had these angles.

    The angles are tried as mean anomalies and as mean longitudes, in degrees and in radians.
    Returns the reading that fits best, or None if none fits.
    """
    known = published_tables()["jpl-1800-2050"].values
    planets = [body for body in angles if body in known]
    if len(planets) < FEWEST_PLANETS:
        return None
    limit = tolerance(PHASES[0], 0.0) / (1.0 if len(planets) >= ENOUGH_PLANETS else NEARER)
    found = []
    for field, unit in product(PHASES, (DEGREE, RADIAN)):
        typed = np.array([angles[body] * unit.factor for body in planets])
        if np.abs(typed).max() > LARGEST_PHASE_DEG:
            continue
        at_j2000 = np.array([known[body][field] for body in planets])
        speeds = np.array([known[body][field + RATE] for body in planets])
        drifts = (0.0, PRECESSION_DEG_PER_CENTURY) if field == "mean_longitude" else (0.0,)
        for drift in drifts:
            miss, jd = _best_date(typed, at_j2000, speeds + drift)
            if miss < limit:
                found.append((miss, Phases(field, unit, round(2 * jd) / 2)))
    return min(found)[1] if found else None


def _best_date(typed_deg: Array, at_j2000_deg: Array, speeds: Array) -> tuple[float, float]:
    """Find when the planets come nearest to the typed angles. Speeds are in degrees a century.

    Returns the largest miss in degrees, leaving out the planets that may be wrong, and the JD.
    """
    # The fastest planet has its angle once a turn, so only those dates need be tried.
    fastest = int(speeds.argmax())
    first_turn, last_turn = (round(t * speeds[fastest] / 360) for t in (EARLIEST, LATEST))
    to_go_deg = (typed_deg[fastest] - at_j2000_deg[fastest]) % 360
    centuries = (to_go_deg + 360 * np.arange(first_turn, last_turn)) / speeds[fastest]

    true_deg = at_j2000_deg + centuries[:, None] * speeds
    gaps = np.abs((true_deg - typed_deg + 180) % 360 - 180)
    may_be_wrong = max(0, min(len(speeds) - ENOUGH_PLANETS, len(speeds) // 3))
    misses = np.sort(gaps)[:, -1 - may_be_wrong]
    return float(misses.min()), J2000_JD + float(centuries[misses.argmin()]) * DAYS_PER_CENTURY

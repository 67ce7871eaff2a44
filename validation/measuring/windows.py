"""A body's largest error in each era, and the fingerprint of the dates that it was measured on.

A maximum and an RMS over centuries cannot show that a model got worse where it was good.
"""

import hashlib
from dataclasses import dataclass

import numpy as np

from kepler.constants import SECONDS_PER_DAY, Array

from ..core.dates import decimal_years, format_span
from .statistics import tidy

WINDOWS = 25
# A date on an edge stays in the later window, however it was rounded.
_ON_THE_EDGE_DAYS = 1 / SECONDS_PER_DAY
# Windows are called by their years if their edges are this near to a New Year: in years, or as a
# share of a window.
_NEAR_NEW_YEAR_YEARS, _NEAR_NEW_YEAR_SHARE = 0.02, 0.002


@dataclass(frozen=True)
class Windows:
    """A body's largest error in each of the equal windows from its first date to its last."""

    metric: str
    start_jd: float
    end_jd: float
    #: None for a window without a date.
    max: list[float | None]

    def years(self, first: int, last: int) -> str:
        """Name the time from one window to another: "2000 to 2010", or else by its dates."""
        edges = _edges(self.start_jd, self.end_jd)
        ends, years = edges[[first, last + 1]], decimal_years(edges)
        near = max(_NEAR_NEW_YEAR_YEARS, _NEAR_NEW_YEAR_SHARE * (years[1] - years[0]))
        if np.ptp(years) > 1 and np.abs(years - np.round(years)).max() < near:
            return f"{round(years[first])} to {round(years[last + 1])}"
        midnights = np.floor(ends - 0.5 + _ON_THE_EDGE_DAYS) + 0.5
        return format_span(*(midnights if edges[1] - edges[0] >= 1 else ends))


def windows_of(metric: str, errors: Array, jd_tdb: Array) -> Windows:
    """Cut signed errors on their sorted dates into windows, and keep the largest of each."""
    start, end = float(jd_tdb[0]), float(jd_tdb[-1])
    cuts = np.searchsorted(jd_tdb, _edges(start, end)[1:-1] - _ON_THE_EDGE_DAYS)
    parts = np.split(errors, cuts)
    largest = [tidy(max(part.max(), -part.min())) if len(part) else None for part in parts]
    return Windows(metric, start, end, largest)


def digest_of_dates(jd_tdb: Array) -> str:
    """A short text that is the same only for the same dates, to the second."""
    seconds = np.rint(jd_tdb * SECONDS_PER_DAY).astype("<i8")
    return hashlib.sha256(seconds.data).hexdigest()[:16]


def _edges(start_jd: float, end_jd: float) -> Array:
    return np.linspace(start_jd, end_jd, WINDOWS + 1)

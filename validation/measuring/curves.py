"""Long series reduced to what a plot can show, without losing a peak."""

import math
from dataclasses import dataclass

import numpy as np

from kepler.constants import Array

from ..core.span import thinned

BINS = 600
#: So many of a body's dates are kept with their errors, for the page that can be asked about them.
MOST_KEPT_DATES = 100_000


@dataclass(frozen=True)
class Envelope:
    """The least and the greatest value in each bin along x."""

    x: Array
    low: Array
    high: Array


@dataclass(frozen=True)
class PairCurves:
    """A distance's error in percent, seen three ways."""

    over_time: Envelope
    by_distance: Envelope
    #: Absolute errors at evenly spaced shares of the dates, from none to all.
    quantiles: Array
    #: The worst date, and its signed error.
    worst: tuple[float, float]


@dataclass(frozen=True)
class Kept:
    """The signed errors of a body or a pair, by metric: on all of its dates, or on every n-th."""

    jd: Array
    errors: dict[str, Array]
    every: int = 1

    def at_most(self, dates: int) -> "Kept":
        """Thin it evenly to so many dates, if it has more. The rest can then be freed."""
        if (every := math.ceil(len(self.jd) / dates)) == 1:
            return self
        errors = {metric: values[::every].copy() for metric, values in self.errors.items()}
        return Kept(self.jd[::every].copy(), errors, self.every * every)


def over_time(jd_tdb: Array, values: Array) -> Envelope:
    """The envelope over bins of consecutive dates. A short series is kept whole."""
    if len(values) <= 2 * BINS:
        return Envelope(jd_tdb.copy(), values.copy(), values.copy())
    edges = np.linspace(0, len(values), BINS + 1).astype(int)
    low, high = (pick.reduceat(values, edges[:-1]) for pick in (np.minimum, np.maximum))
    return Envelope((jd_tdb[edges[:-1]] + jd_tdb[edges[1:] - 1]) / 2, low, high)


def pair_curves(jd_tdb: Array, percent: Array, true_km: Array) -> PairCurves:
    """Everything that the plots of one pair need."""
    size = np.abs(percent)
    worst = int(size.argmax())
    quantiles = np.quantile(np.sort(thinned(size, 100_000)), np.linspace(0, 1, BINS))
    quantiles[-1] = size[worst]
    return PairCurves(
        over_time(jd_tdb, percent),
        _by_distance(true_km, size),
        quantiles,
        (float(jd_tdb[worst]), float(percent[worst])),
    )


def _by_distance(true_km: Array, size: Array) -> Envelope:
    bins = min(BINS // 4, len(size) // 20 + 1)
    nearest, width = true_km.min(), (np.ptp(true_km) or 1.0) / bins
    index = np.minimum(((true_km - nearest) / width).astype(np.intp), bins - 1)
    low, high = np.full(bins, np.inf), np.zeros(bins)
    np.minimum.at(low, index, size)
    np.maximum.at(high, index, size)
    filled = np.flatnonzero(np.isfinite(low))
    return Envelope(nearest + (filled + 0.5) * width, low[filled], high[filled])

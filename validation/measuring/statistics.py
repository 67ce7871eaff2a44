"""A series of errors boiled down to a few numbers."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from kepler.constants import Array

from ..core.dates import format_date


@dataclass(frozen=True)
class Summary:
    """Statistics of an error's absolute value."""

    max: float
    rms: float
    median: float
    p95: float
    worst_date: str


@dataclass(frozen=True)
class Stretch:
    """Consecutive dates on which a claim fails, from the first to the last."""

    start: str
    end: str
    dates: int


def summarise(errors: Array, jd_tdb: Array) -> Summary:
    """The summary of signed errors on their dates."""
    size = np.abs(errors)
    worst = int(size.argmax())
    largest, rms = size[worst], math.sqrt(float(np.einsum("i,i", size, size)) / len(size))
    median, p95 = np.percentile(size, (50, 95), overwrite_input=True)
    return Summary(tidy(largest), tidy(rms), tidy(median), tidy(p95), format_date(jd_tdb[worst]))


def tidy(value: float) -> float:
    """Round to twelve digits. The rest is noise, which would only clutter a baseline's diff."""
    return float(f"{value:.12g}")


def judge_claim(
    percent: Array, jd_tdb: Array, claim_percent: float
) -> tuple[float, Stretch | None]:
    """Find the share of dates on which the claim holds, and the longest stretch where it fails."""
    fails = np.abs(percent) >= claim_percent
    if (part := longest_run(fails, jd_tdb)) is None:
        return 1.0, None
    dates = jd_tdb[part]
    stretch = Stretch(format_date(dates[0]), format_date(dates[-1]), len(dates))
    return tidy(1 - float(fails.mean())), stretch


def longest_run(is_so: NDArray[np.bool_], jd_tdb: Array) -> slice | None:
    """Find the run of consecutive true values that lasts longest, the earliest of equal ones."""
    changes = np.flatnonzero(np.diff(is_so, prepend=False, append=False))
    starts, stops = changes[::2], changes[1::2]
    if not len(starts):
        return None
    days = np.round(jd_tdb[stops - 1] - jd_tdb[starts], 6)  # so that rounding breaks no tie
    longest = int(np.argmax(days))
    return slice(int(starts[longest]), int(stops[longest]))

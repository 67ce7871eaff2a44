"""A series of errors boiled down to a few numbers."""

import math
from dataclasses import dataclass

import numpy as np

from kepler.constants import Array

from ..core.dates import format_date

# Where a series is sampled, from 0 to 1. Even steps could keep time with an orbit, but those of the
# golden ratio cannot. `thinned` would do too, but adds the import of numpy.random to a short run.
_SAMPLE_PLACES = np.sort(np.arange(8192) * (math.sqrt(5) - 1) / 2 % 1)
# A percentile is sought between the sample's percentiles so many points below and above it.
_MARGIN_PERCENT = 1.5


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
    rms = math.sqrt(float(np.einsum("i,i", size, size)) / len(size))
    median, p95 = percentiles(size, (50, 95))
    return Summary(
        tidy(size[worst]), tidy(rms), tidy(median), tidy(p95), format_date(jd_tdb[worst])
    )


def tidy(value: float) -> float:
    """Round to twelve digits. The rest is noise, which would only clutter a baseline's diff."""
    return float(f"{value:.12g}")


def percentiles(values: Array, percents: tuple[float, ...]) -> list[float]:
    """Compute `numpy.percentile` more quickly.

    A sample gives two values between which the percentile should lie, and only the values between
    those are put in order.
    """
    sample = np.sort(values[(_SAMPLE_PLACES * len(values)).astype(int)])
    results = []
    for percent in percents:
        rank = (len(values) - 1) * percent / 100
        window = np.array([percent - _MARGIN_PERCENT, percent + _MARGIN_PERCENT])
        ends = np.clip(window / 100, 0, 1) * (len(sample) - 1)
        low, high = sample[ends.astype(int)]
        not_below = values >= low
        near = values.compress(not_below & (values <= high))
        place = math.floor(rank) - (len(values) - int(np.count_nonzero(not_below)))
        if 0 <= place < len(near) - 1:
            near.partition((place, place + 1))
            results.append(float(near[place] + rank % 1 * (near[place + 1] - near[place])))
        else:  # the sample misled
            results.append(float(np.percentile(values, percent)))
    return results


def judge_claim(
    percent: Array, jd_tdb: Array, claim_percent: float
) -> tuple[float, Stretch | None]:
    """Find the share of dates on which the claim holds, and the longest stretch where it fails."""
    fails = np.abs(percent) >= claim_percent
    if not fails.any():
        return 1.0, None
    changes = np.flatnonzero(np.diff(fails, prepend=False, append=False))
    starts, stops = changes[::2], changes[1::2]
    days = np.round(jd_tdb[stops - 1] - jd_tdb[starts], 6)  # so that rounding breaks no tie
    longest = int(np.argmax(days))
    start, stop = int(starts[longest]), int(stops[longest])
    stretch = Stretch(format_date(jd_tdb[start]), format_date(jd_tdb[stop - 1]), stop - start)
    return tidy(1 - float(fails.mean())), stretch

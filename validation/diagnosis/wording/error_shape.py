"""An unexplained error in words: in which direction it lies, and how it changes."""

import numpy as np

from kepler.constants import DAYS_PER_YEAR, Array

from ...core.bodies import label
from ...core.wording import figure
from ...measuring.metrics import orbit_frame_errors
from ..audit.measuring import Measurement
from ..leftovers import Leftover

_DIRECTIONS = ("in its distance", "along the track", "across the track")
# A shape describes an error if it takes this share of its square away.
TELLING_SHARE = 0.5


def shape_of_error(left: Leftover) -> str:
    """As in "Mars's error is mostly along the track, and steady"."""
    track, explanation = left.track, left.explanation
    try:
        model, true = Measurement(explanation).both_km(track, explanation.causes)
        ahead = true + explanation.account.from_ephemeris().velocity(track)
    except ValueError:
        return f"{label(left.body)}'s error could not be described."
    with np.errstate(all="ignore"):
        parts = np.nan_to_num(orbit_frame_errors(model, true, ahead))
    if not track.gives.has_distance:
        parts[0] = 0.0
    main = int(np.argmax(np.sum(parts**2, axis=1)))
    shape = _shape(track.jd, parts[main], track.period_days)
    return f"{label(left.body)}'s error is mostly {_DIRECTIONS[main]}, and {shape}."


def _shape(jd: Array, error: Array, period_days: float) -> str:
    total, days = float(error @ error) + 1e-30, jd - jd.mean()
    if len(error) * error.mean() ** 2 > (1 + TELLING_SHARE) / 2 * total:
        return "steady"
    slope, offset = np.polyfit(days, error, 1)
    if np.sum((error - slope * days - offset) ** 2) < (1 - TELLING_SHARE) * total:
        return f"drifting by {figure(abs(slope) * DAYS_PER_YEAR)} km a year"
    every = max(1, len(jd) // 400)
    days, wave = days[::every], (error - error.mean())[::every]
    cycles = np.arange(1, min(3.5 * np.ptp(jd) / period_days + 10, 4000), 0.25) / np.ptp(jd)
    power = np.abs(np.exp(2j * np.pi * np.outer(cycles, days)) @ wave) ** 2 * 2 / len(wave)
    if power.max() < TELLING_SHARE / 2 * (wave @ wave):
        return "without a clear pattern"
    period = 1 / cycles[np.argmax(power >= 0.98 * power.max())]
    orbits = f" ({figure(period / period_days, 2)} of its orbit)"
    return f"periodic, every {figure(period)} days{orbits}"

"""An unexplained error in words: in which direction it lies, and how it changes."""

import numpy as np

from kepler.constants import DAYS_PER_YEAR, Array

from ...core.bodies import in_a_sentence
from ...core.wording import figure
from ...measuring.metrics import orbit_frame_errors
from ..audit.measuring import Measurement
from ..leftovers import Leftover

_DIRECTIONS = ("in its distance", "along its orbit", "out of its orbit's plane")
# A shape describes an error if it takes this share of its square away.
TELLING_SHARE = 0.5
# A period is looked for on so many of the first dates, and down to this part of an orbit.
MOST_DATES, MOST_CYCLES_AN_ORBIT = 1000, 3.5


def shape_of_error(left: Leftover) -> str:
    """As in "The error of Mars is mostly along its orbit, and steady"."""
    track, explanation = left.track, left.explanation
    try:
        model, true = Measurement(explanation).both_km(track, explanation.causes)
        ahead = true + explanation.account.from_ephemeris().velocity(track)
    except ValueError:
        return f"The error of {in_a_sentence(left.body)} could not be described."
    with np.errstate(all="ignore"):
        parts = np.nan_to_num(orbit_frame_errors(model, true, ahead))
    if not track.gives.has_distance:
        parts[0] = 0.0
    main = int(np.argmax(np.sum(parts**2, axis=1)))
    # Dates at an eighth of an orbit are near enough, and reach over more orbits.
    every = max(1, int(track.period_days / 8 / np.median(np.diff(track.jd))))
    every = min(every, max(1, len(track.jd) // MOST_DATES))
    shape = _shape(track.jd[::every], parts[main][::every], track.period_days)
    return f"The error of {in_a_sentence(left.body)} is mostly {_DIRECTIONS[main]}, and {shape}."


def _shape(jd: Array, error: Array, period_days: float) -> str:
    days, wave = jd - jd.mean(), error - error.mean()
    if wave @ wave < (1 - TELLING_SHARE) / 2 * (error @ error):
        return "steady"
    slope = np.polyfit(days, wave, 1)[0]
    if np.sum((wave - slope * days) ** 2) < (1 - TELLING_SHARE) * (wave @ wave):
        return f"drifting by {figure(abs(slope) * DAYS_PER_YEAR)} km a year"
    period = _period_days(days[:MOST_DATES], wave[:MOST_DATES], period_days)
    if period is None:
        return "neither steady nor drifting"
    return f"periodic, every {figure(period)} days ({figure(period / period_days, 2)} of its orbit)"


def _period_days(days: Array, wave: Array, orbit_days: float) -> float | None:
    """None if there is no clear one, or the dates are too far apart to tell it from another."""
    if np.median(np.diff(days)) > orbit_days / (2 * MOST_CYCLES_AN_ORBIT):
        return None
    most_cycles = min(MOST_CYCLES_AN_ORBIT * np.ptp(days) / orbit_days + 10, len(days) / 2)
    cycles = np.arange(1, most_cycles, 0.25) / np.ptp(days)
    power = np.abs(np.exp(2j * np.pi * np.outer(cycles, days)) @ wave) ** 2 * 2 / len(wave)
    if not len(power) or power.max() < TELLING_SHARE / 2 * (wave @ wave):
        return None
    return float(1 / cycles[np.argmax(power >= 0.98 * power.max())])

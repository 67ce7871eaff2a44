"""Osculating elements: right at their epoch, true to the third law, and drifting from there."""

from collections.abc import Collection

import numpy as np

from kepler.columns import Row, elements_from_row, has_rates
from kepler.constants import DAYS_PER_YEAR

from ..core.bodies import PLANETS
from ..core.frames import lengths
from .causes import Account
from .published_error import third_law_mismatch
from .subject import Subject
from .track import Track

# Jupiter's own mass shortens its period by this share, nearly.
LAWFUL = 6e-4
# Published speeds of the giants stray this far from their axes, through masses and rounding.
NEARLY_LAWFUL = 3e-3
# As shares of the distance: what rounding leaves at the epoch, and what no mean elements reach.
RIGHT_AT_EPOCH = 1.5e-4
# The Moon soon swings Earth off the orbit that it has at any moment.
EARTH_AHEAD_DAYS = 3.0
_SEARCHED_JD = 2_451_545.0 + np.arange(-60 * DAYS_PER_YEAR, 50 * DAYS_PER_YEAR, 30.0)


def are_osculating(subject: Subject, account: Account) -> bool:
    """Said of a whole table. One row that is right at its epoch may just have a wrong period."""
    planets = [subject.for_numbers(body)[0] for body in subject.measured if body in PLANETS]
    epochs = [osculating_epoch(track, account, not subject.is_recovered) for track in planets]
    return bool(planets) and 2 * sum(epoch is not None for epoch in epochs) >= len(planets)


def osculating_epochs(
    subject: Subject, account: Account, copied: Collection[str], foreign: Collection[str]
) -> dict[str, float]:
    """By body, for the rows that drift so. `foreign` rows stand in a copy, but are not copied."""
    are_most, epochs = are_osculating(subject, account), {}
    for body in subject.measured:
        if body not in copied and (are_most or body in foreign or body not in PLANETS):
            track = subject.for_numbers(body)[0]
            epochs[body] = osculating_epoch(track, account, not subject.is_recovered, are_most)
    return {body: jd for body, jd in epochs.items() if jd is not None}


def osculating_epoch(
    track: Track, account: Account, is_epoch_known: bool = True, is_expected: bool = False
) -> float | None:
    """The date at which a table's row is the body's true orbit, if there is one.

    `is_expected` says that the other planets' rows are osculating, so that less will do.
    """
    if (row := account.row(track)) is None or has_rates(row):
        return None
    try:
        elements = elements_from_row(row)
        lawless = third_law_mismatch(elements)
        if track.body not in PLANETS:  # tables of small bodies are never anything else
            return elements.epoch_jd if lawless <= LAWFUL else None
        near = track.near_epoch
        if near is None or _has_mean_period(row, track.period_days):
            return None
        if is_expected and is_epoch_known and lawless <= NEARLY_LAWFUL:
            enough_km = max(near.expected_km(row), RIGHT_AT_EPOCH * track.size_km)
            if account.rms_km(near) <= enough_km:
                return elements.epoch_jd
        if lawless > LAWFUL:
            return None
        dates = np.array([elements.epoch_jd]) if is_epoch_known else _SEARCHED_JD
        # Where it is, and where it goes next.
        ahead = min(track.period_days / 20, DAYS_PER_YEAR)
        ahead = EARTH_AHEAD_DAYS if track.body == "earth" else ahead
        errors = [lengths(account.errors_km(track.on(dates + days))) for days in (0.0, ahead)]
    except ValueError:
        return None
    worst = np.maximum(*errors)
    return float(dates[worst.argmin()]) if worst.min() < RIGHT_AT_EPOCH * track.size_km else None


def _has_mean_period(row: Row, mean_days: float) -> bool:
    """The inner planets' mean elements are right at the epoch too, but have the usual period."""
    typed = row.get("period_days")
    return typed is not None and any(round(mean_days, decimals) == typed for decimals in range(7))

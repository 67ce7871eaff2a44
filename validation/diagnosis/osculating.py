"""Osculating elements: right at their epoch, true to the third law, and drifting from there."""

import numpy as np

from kepler.columns import Row, elements_from_row, has_rates
from kepler.constants import DAYS_PER_YEAR
from kepler.elements import third_law_period_days

from ..core.bodies import PLANETS
from ..core.frames import lengths
from .causes import Account
from .evidence import Evidence

# Jupiter's own mass shortens its period by this share, nearly.
LAWFUL = 6e-4
# Published speeds of the giants stray this far from their axes, through masses and rounding.
NEARLY_LAWFUL = 3e-3
# As shares of the distance: what rounding leaves at the epoch, and what no mean elements reach.
RIGHT_AT_EPOCH = 1.5e-4
_SEARCHED_JD = 2_451_545.0 + np.arange(-60 * DAYS_PER_YEAR, 50 * DAYS_PER_YEAR, 30.0)


def osculating_epoch(
    body: Evidence, account: Account, is_epoch_known: bool = True, is_expected: bool = False
) -> float | None:
    """The date at which a table's row is the body's true orbit, if there is one.

    `is_expected` says that the other planets' rows are osculating, so that less will do.
    """
    if body.row is None or has_rates(body.row):
        return None
    try:
        elements = elements_from_row(account.undone(body.body, body.row))
        lawless = abs(elements.period_days / third_law_period_days(elements.a_km) - 1)
        if body.body not in PLANETS:  # tables of small bodies are never anything else
            return elements.epoch_jd if lawless <= LAWFUL else None
        near = body.near_epoch
        if near is None or _has_mean_period(body.row, body.period_days):
            return None
        if is_expected and is_epoch_known and lawless <= NEARLY_LAWFUL:
            enough_km = max(near.limit_km, RIGHT_AT_EPOCH * body.size_km)
            return elements.epoch_jd if near.rms_km(account) <= enough_km else None
        if lawless > LAWFUL:
            return None
        dates = np.array([elements.epoch_jd]) if is_epoch_known else _SEARCHED_JD
        # Where it is, and where it goes next.
        ahead = min(body.period_days / 20, DAYS_PER_YEAR)
        errors = [lengths(body.on(dates + days).errors_km(account)) for days in (0.0, ahead)]
    except ValueError:
        return None
    worst = np.maximum(*errors)
    return float(dates[worst.argmin()]) if worst.min() < RIGHT_AT_EPOCH * body.size_km else None


def _has_mean_period(row: Row, mean_days: float) -> bool:
    """The inner planets' mean elements are right at the epoch too, but have the usual period."""
    typed = row.get("period_days")
    return typed is not None and any(round(mean_days, decimals) == typed for decimals in range(7))

"""The dates that could be a table's epoch, judged by where its rows put the planets."""

from collections.abc import Mapping
from itertools import product
from typing import NamedTuple

import numpy as np

from kepler import J2000_JD
from kepler.columns import Row, elements_from_row, every_column
from kepler.constants import DAYS_PER_CENTURY, Array

from ..published.fields import RATE, by_field
from ..published.likeness import GIANTS
from ..published.phases import PRECESSION_DEG_PER_CENTURY
from ..published.tables import published_tables
from ..reading.meaning.typed import Typed, TypedCells

# At its own epoch, a correct row puts a planet within so many degrees of JPL's Table 1.
NEAR_DEG, NEAR_DEG_FOR_A_GIANT = 0.1, 1.5
FARTHEST_CENTURIES = 2.0
# A planet is this near to its place at the assumed epoch only once in 6,000 times by chance. Then
# only dates within so many days can be rivals. Earth is no witness: it is there every New Year.
WITNESS_DEG, NEAR_DAYS, WITNESSES = 0.03, 30.0, ("mercury", "venus", "mars")
# So many dates are tried each time that the fastest planet is about where its row says.
DATES_A_TURN = 15


class Epochs(NamedTuple):
    """Dates on which every planet was where its row says, better than on the assumed one."""

    #: The best first. There may be none.
    others: Array
    does_assumed_fit: bool


def possible_epochs(rows: Mapping[str, Row], cells: TypedCells, assumed_jd: float) -> Epochs:
    """The rivals of the epoch that was assumed for these planets' rows."""
    allowed = {body: _allowed_deg(body, row, cells.get(body, {})) for body, row in rows.items()}
    fastest = max(rows, key=lambda body: _published(body)["mean_longitude" + RATE])
    jd = np.append(assumed_jd, _dates_at_its_longitude(fastest, rows[fastest], allowed[fastest]))
    shares = [miss_deg(body, row, jd) / allowed[body] for body, row in rows.items()]
    scores = np.where(np.max(shares, axis=0) <= 1, np.sum(shares, axis=0), np.inf)
    if any(_vouches_for(assumed_jd, b, rows[b], allowed[b]) for b in WITNESSES if b in rows):
        scores[np.abs(jd - assumed_jd) > NEAR_DAYS] = np.inf
    order = np.argsort(scores)
    return Epochs(jd[order][scores[order] < scores[0]], does_assumed_fit=bool(scores[0] < np.inf))


def miss_deg(body: str, row: Row, jd: Array) -> Array:
    """About how far the row's angles would put the planet off, if each date were its epoch."""
    typed, published = _fields(row), _published(body)
    centuries = (jd - J2000_JD) / DAYS_PER_CENTURY

    def off(field: str, rates: Mapping[str, float]) -> Array:
        true = published[field] + rates[field] * centuries
        return np.asarray((typed[field] - true + 180) % 360 - 180)

    misses = [
        np.linalg.norm(
            [weight * off(field, rates) for field, weight in _weights(body).items()], axis=0
        )
        for rates in _ways_to_move(body)
    ]
    return np.asarray(np.min(misses, axis=0))


def _ways_to_move(body: str) -> list[dict[str, float]]:
    """The rates at which a row's angles change with its epoch, in each usual kind of table.

    They count from the equinox of J2000; or from that of the epoch; or only the mean anomaly is
    brought up to date, in an orbit of J2000.
    """
    rates = {field: _published(body)[field + RATE] for field in _weights(body)}
    of_epoch = {field: rate + PRECESSION_DEG_PER_CENTURY for field, rate in rates.items()}
    anomaly_alone = {"mean_longitude": _published(body)["mean_anomaly" + RATE]}
    return [rates, of_epoch, dict.fromkeys(rates, 0.0) | anomaly_alone]


def _vouches_for(jd: float, body: str, row: Row, allowed_deg: float) -> bool:
    has_enough_digits = allowed_deg < NEAR_DEG + WITNESS_DEG
    return has_enough_digits and bool(miss_deg(body, row, np.array([jd]))[0] < WITNESS_DEG)


def _dates_at_its_longitude(body: str, row: Row, allowed_deg: float) -> Array:
    to_go_deg = _fields(row)["mean_longitude"] % 360 - _published(body)["mean_longitude"]
    offsets, dates = np.linspace(-allowed_deg, allowed_deg, DATES_A_TURN), []
    for rates, offset in product(_ways_to_move(body), offsets):
        speed = rates["mean_longitude"]
        turns = round(FARTHEST_CENTURIES * speed / 360)
        centuries = (to_go_deg + offset + 360 * np.arange(-turns, turns + 1)) / speed
        dates.append(J2000_JD + centuries * DAYS_PER_CENTURY)
    return np.concatenate(dates)


def _allowed_deg(body: str, row: Row, cells: Mapping[str, Typed]) -> float:
    """What a correct row may miss by, with the rounding of the angles that make its longitude."""
    angles = ["mean_longitude", "mean_anomaly", "true_anomaly", "long_perihelion"]
    angles += ["arg_perihelion", "node"] if "arg_perihelion_deg" in row else []
    typed = (cells[field] for field in angles if field in cells)
    rounding = sum(cell.number.rounding for cell in typed if cell.value and not cell.is_spare)
    return (NEAR_DEG_FOR_A_GIANT if body in GIANTS else NEAR_DEG) + rounding / 2


def _weights(body: str) -> dict[str, float]:
    """How far a degree in each angle moves the planet, in degrees as seen from the Sun."""
    e, tilt = _published(body)["e"], np.radians(_published(body)["i"])
    return {"mean_longitude": 1.0, "long_perihelion": e, "node": float(tilt)}


def _fields(row: Row) -> dict[str, float]:
    return by_field(every_column(elements_from_row(row)))


def _published(body: str) -> Mapping[str, float]:
    return published_tables()["jpl-1800-2050"].values[body]

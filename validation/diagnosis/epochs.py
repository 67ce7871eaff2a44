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
    order = np.argsort(scores)
    return Epochs(jd[order][scores[order] < scores[0]], does_assumed_fit=bool(scores[0] < np.inf))


def miss_deg(body: str, row: Row, jd: Array) -> Array:
    """About how far the row's angles would put the planet off, if each date were its epoch.

    They may count from the equinox of J2000, or from that of the epoch.
    """
    typed, published = _fields(row), _published(body)
    centuries = (jd - J2000_JD) / DAYS_PER_CENTURY

    def off(field: str, precession: float) -> Array:
        true = published[field] + (published[field + RATE] + precession) * centuries
        return np.asarray((typed[field] - true + 180) % 360 - 180)

    weights = _weights(body).items()
    misses = [
        np.linalg.norm([weight * off(field, precession) for field, weight in weights], axis=0)
        for precession in (0.0, PRECESSION_DEG_PER_CENTURY)
    ]
    return np.asarray(np.minimum(*misses))


def _dates_at_its_longitude(body: str, row: Row, allowed_deg: float) -> Array:
    published, dates = _published(body), []
    to_go_deg = _fields(row)["mean_longitude"] % 360 - published["mean_longitude"]
    offsets = np.linspace(-allowed_deg, allowed_deg, DATES_A_TURN)
    for precession, offset in product((0.0, PRECESSION_DEG_PER_CENTURY), offsets):
        speed = published["mean_longitude" + RATE] + precession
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

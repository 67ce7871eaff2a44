"""How good a row of elements can be expected to be: as good as the published tables.

That depends on which numbers it has: an ellipse that is fixed or one that drifts, with a period
or without. No choice of those numbers follows a real planet exactly.
"""

import math
from contextlib import suppress
from dataclasses import replace
from functools import cache

import numpy as np

from kepler import AU_KM, J2000_JD, Elements, fast
from kepler.columns import RATE, Row, every_column, has_rates
from kepler.constants import DAYS_PER_YEAR, Array
from kepler.elements import at_epoch, third_law_period_days

from ..core.frames import rms_length
from ..core.span import Span
from ..fitting.guess import first_guess
from ..published.fields import period_days
from ..published.phases import PRECESSION_DEG_PER_CENTURY
from ..published.tables import published_tables
from ..references.reference import Reference

MARGIN = 1.2
SPEEDS = ("mean_longitude_deg" + RATE, "mean_anomaly_deg" + RATE)
# A small body's osculating elements lose about this share of its distance: at once, and a year.
ROUNDING, DRIFT_A_YEAR, MOST_DRIFT = 2e-4, 3e-3, 0.3
WIDE_DATES = 100
# At J2000. They average out swings of centuries and more, so they are far off in any one age.
_LONG_TERM_MEAN_LONGITUDE_DEG = {
    "jupiter": 34.351519,
    "saturn": 50.077444,
    "uranus": 314.055005,
    "neptune": 304.348665,
}
ROUNDED_DEG = 0.006
# An ellipse about Earth misses the Moon by twice this share of its distance.
MOON_SHARE = 0.01


def good_orbits(reference: Reference, body: str) -> list[Elements]:
    """The published elements of a planet; for another body, a rough fit if there is one."""
    if published := published_orbits(body):
        return published
    dates = reference.own_dates(body)
    try:
        return [] if dates is None else [first_guess(dates, reference.positions_km(body, dates))]
    except ValueError:
        return []


@cache
def published_orbits(body: str) -> list[Elements]:
    """All in the J2000 ecliptic, near enough: Schlyter's has precession taken out of its node."""
    key, orbits = "emb" if body in ("earth", "sun") else body, []
    for original in published_tables().values():
        if orbit := original.table.elements.get(key):
            drift = PRECESSION_DEG_PER_CENTURY if original.is_of_date else 0.0
            orbits.append(replace(orbit, node_deg_per_century=orbit.node_deg_per_century - drift))
    return orbits


def published_error_km(reference: Reference, body: str, jd: Array, row: Row | None) -> float:
    """The RMS error that a published table has on these dates, cut down to this row's columns.

    Without a row, it is that of a fixed ellipse.
    """
    body = "earth" if body == "sun" else body
    if not (orbits := published_orbits(body)):
        return _drift_km(reference, body, jd, row)
    if row and has_long_term_means(body, row):  # like Table 2a without Table 2b
        orbits = [*orbits, replace(orbits[1], b=0.0, c=0.0, s=0.0)]
    if row is None or not moves_its_ellipse(row):
        epoch_jd = row.get("epoch_jd") if row else None
        fixed = [o for orbit in orbits for o in _fixed_ellipses(orbit, epoch_jd, row)]
        orbits = fixed + orbits if row and has_rates(row) else fixed
    elif not has_speed(row):
        orbits = [*orbits, *(replace(o, period_days=third_law_period_days(o.a_km)) for o in orbits)]
    # On a few dates the errors may happen to be small, so the usual ones are a floor.
    return MARGIN * max(_worst_km(orbits, jd, reference.positions_km(body, jd)), _usual_km(body))


def third_law_mismatch(orbit: Elements) -> float:
    """The share by which the period differs from the one that the axis implies."""
    return abs(orbit.period_days / third_law_period_days(orbit.a_km) - 1)


def has_speed(row: Row) -> bool:
    """Whether the row says how fast the body moves, rather than leaving that to the third law."""
    speeds = [row[name] for name in SPEEDS if name in row]
    if not speeds:
        return "period_days" in row
    # Beside other rates, the reading has filled the third law's speed in.
    a_km = row["a_km"] if "a_km" in row else row["a_au"] * AU_KM
    return a_km <= 0 or not math.isclose(
        period_days(1) / third_law_period_days(a_km), speeds[0], rel_tol=1e-12
    )


def has_long_term_means(body: str, row: Row) -> bool:
    """Whether the row has the mean longitude of Simon and others (1994), which Meeus reprints."""
    typed, published = row.get("mean_longitude_deg"), _LONG_TERM_MEAN_LONGITUDE_DEG.get(body)
    if typed is None or published is None or row.get("c"):  # Table 2b supplies the swings
        return False
    return abs(math.remainder(typed - published, 360)) < ROUNDED_DEG


def without_rates(orbit: Elements, epoch_jd: float | None = None) -> Elements:
    """The ellipse of the epoch, fixed in space, with the sidereal period."""
    period = period_days(every_column(orbit)["mean_longitude_deg" + RATE])
    orbit = orbit if epoch_jd is None else at_epoch(orbit, epoch_jd)
    still = {name: 0.0 for name in vars(orbit) if name.endswith(RATE)}
    return replace(orbit, **still, period_days=period, b=0.0, s=0.0, f=0.0)  # type: ignore[arg-type]


def moves_its_ellipse(row: Row) -> bool:
    """Whether the row has rates of its shape and direction. That of the phase is only a speed."""
    moves_perihelion = any(row.get(f"{n}_perihelion_deg{RATE}") for n in ("arg", "long"))
    return moves_perihelion and bool(row.get("e" + RATE))


def _fixed_ellipses(orbit: Elements, epoch_jd: float | None, row: Row | None) -> list[Elements]:
    with suppress(ValueError):  # far from its span, a table's rates leave the ellipses
        fixed = without_rates(orbit, epoch_jd)
        if row is None or has_speed(row):
            return [fixed]
        return [fixed, replace(fixed, period_days=third_law_period_days(fixed.a_km))]
    return []


def _worst_km(orbits: list[Elements], jd: Array, true_km: Array) -> float:
    errors = [0.0]
    for orbit in orbits:
        with suppress(ValueError):
            errors.append(rms_length(fast.positions_km(orbit, jd) - true_km))
    return max(errors)


@cache
def _usual_km(body: str) -> float:
    """That of JPL's Table 1 on its own span."""
    jd = Span().sample(WIDE_DATES)
    return _worst_km(published_orbits(body)[:1], jd, _de440().positions_km(body, jd))


@cache
def _de440() -> Reference:
    return Reference()


def _drift_km(reference: Reference, body: str, jd: Array, row: Row | None) -> float:
    km = reference.positions_km(body, jd)
    if body == "moon":
        return MOON_SHARE * rms_length(km - reference.positions_km("earth", jd))
    epoch_jd = row.get("epoch_jd", J2000_JD) if row else float(np.median(jd))
    years = math.sqrt(np.mean((jd - epoch_jd) ** 2)) / DAYS_PER_YEAR
    return rms_length(km) * min(ROUNDING + DRIFT_A_YEAR * years, MOST_DRIFT)

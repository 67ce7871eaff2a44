"""One body's orbit, in the form to which every table's rows are converted."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from .constants import DAYS_PER_CENTURY, J2000_JD, SUN_GM_KM3_PER_DAY2, TURN_RAD, Array
from .guards import eccentricity, finite, positive
from .periodic import Term
from .steps import mean_anomaly_rad


class Orbit(NamedTuple):
    """The elements on given dates. One that has no rate stays a single number."""

    a_km: Array
    e: Array
    i_rad: Array
    node_rad: Array
    arg_perihelion_rad: Array
    mean_anomaly_rad: Array


@dataclass(frozen=True, kw_only=True)
class Elements:
    """Keplerian elements in the mean ecliptic and equinox of J2000, with optional rates.

    `period_days` is the time in which the mean anomaly goes round once. `b`, `c`, `s` and `f` are
    JPL's Table 2b: they add b T² + c cos(f T) + s sin(f T) degrees to the mean anomaly, with T in
    Julian centuries from the epoch.
    """

    a_km: float
    e: float
    i_deg: float
    node_deg: float
    arg_perihelion_deg: float
    mean_anomaly_deg: float
    period_days: float
    epoch_jd: float = J2000_JD
    a_km_per_century: float = 0.0
    e_per_century: float = 0.0
    i_deg_per_century: float = 0.0
    node_deg_per_century: float = 0.0
    arg_perihelion_deg_per_century: float = 0.0
    b: float = 0.0
    c: float = 0.0
    s: float = 0.0
    f: float = 0.0
    terms: tuple[Term, ...] = ()

    def __post_init__(self) -> None:
        # The guards are slow for one number, so they are called only to word an error.
        for name, value in vars(self).items():
            if name != "terms" and not math.isfinite(value):
                finite(name, value)
        if self.terms:
            finite("terms", self.terms)
        if not (self.a_km > 0 and self.period_days > 0 and 0 <= self.e < 1):
            positive("a_km", self.a_km)
            positive("period_days", self.period_days)
            eccentricity(self.e)


def centuries_since_epoch(elements: Elements, jd_tdb: Array) -> Array:
    """Julian centuries from the elements' epoch: the T of the rates and periodic terms."""
    return (jd_tdb - elements.epoch_jd) / DAYS_PER_CENTURY


def orbit_on(elements: Elements, jd_tdb: Array) -> Orbit:
    """Carry the elements from their epoch to the given dates."""
    el, t = elements, centuries_since_epoch(elements, jd_tdb)

    def drifted(value: float, per_century: float) -> Array:
        return value + per_century * t if per_century else np.asarray(value, dtype=np.float64)

    def angle(degrees: float, per_century: float) -> Array:
        return drifted(math.radians(degrees), math.radians(per_century))

    mean = mean_anomaly_rad(jd_tdb, math.radians(el.mean_anomaly_deg), el.period_days, el.epoch_jd)
    if el.b or el.c or el.s:
        phase = math.radians(el.f) * t
        mean = mean + np.radians(el.b * t * t + el.c * np.cos(phase) + el.s * np.sin(phase))
    return Orbit(
        positive("a_km", drifted(el.a_km, el.a_km_per_century)),
        eccentricity(drifted(el.e, el.e_per_century)),
        angle(el.i_deg, el.i_deg_per_century),
        angle(el.node_deg, el.node_deg_per_century),
        angle(el.arg_perihelion_deg, el.arg_perihelion_deg_per_century),
        mean,
    )


def at_epoch(elements: Elements, epoch_jd: float) -> Elements:
    """Restate the same drifting ellipse for another epoch.

    Periodic terms and those of Table 2b are not moved, so the elements must have none.
    """
    days = epoch_jd - elements.epoch_jd
    centuries = days / DAYS_PER_CENTURY
    values = vars(elements)
    drifted = {
        name: values[name] + centuries * values[f"{name}_per_century"]
        for name in values
        if f"{name}_per_century" in values
    }
    turns = days / elements.period_days
    anomaly = (elements.mean_anomaly_deg + 360 * turns) % 360
    return replace(elements, **drifted, mean_anomaly_deg=anomaly, epoch_jd=epoch_jd)


def third_law_period_days(a_km: float) -> float:
    """The period of a massless body that circles the Sun with this semi-major axis."""
    return TURN_RAD * a_km * math.sqrt(a_km / SUN_GM_KM3_PER_DAY2)

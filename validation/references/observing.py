"""The reference's positions as seen from a model's origin, with light time if it has that."""

import numpy as np

from kepler.constants import AU_KM, SECONDS_PER_DAY, SUN_GM_KM3_PER_DAY2, Array

from ..core.bodies import label
from ..core.convention import Light, Origin
from ..core.errors import NotCoveredError
from ..core.frames import lengths
from ..published.units import LIGHT_SECOND
from .reference import Reference
from .site import Site

LIGHT_KM_PER_DAY = LIGHT_SECOND.factor * SECONDS_PER_DAY
# Each round makes the light time ten thousand times more exact.
LIGHT_TIME_ROUNDS = 2
VELOCITY_STEP_DAYS = 0.01
# Keeps the bending finite for light that would pass through the Sun.
_LEAST_CLEARANCE = 1e-6


def observe(
    reference: Reference, body: str, jd: Array, origin: Origin | Site, light: Light
) -> Array:
    """Where the body is seen from the origin: shape (n, 3), in km in the J2000 ecliptic."""
    if light is Light.NONE:
        return reference.positions_km(body, jd) - origin_km(reference, origin, jd)
    if reference.own_dates(body) is not None:
        raise NotCoveredError(
            f"Light time needs {label(body)} between the dates of its Horizons file. Give a "
            "kernel with --ephemeris, or leave out --light."
        )
    observer = _barycentric_origin_km(reference, origin, jd)
    seen = _barycentric_km(reference, body, jd) - observer
    for _ in range(LIGHT_TIME_ROUNDS):
        seen = _barycentric_km(reference, body, jd - lengths(seen) / LIGHT_KM_PER_DAY) - observer
    if light is Light.ASTROMETRIC:
        return seen
    if origin not in (Origin.SUN, Origin.BARYCENTRE) and body != "sun":
        seen = _bent_by_the_sun(seen, origin_km(reference, origin, jd))
    before, after = (
        _barycentric_origin_km(reference, origin, jd + step)
        for step in (-VELOCITY_STEP_DAYS, VELOCITY_STEP_DAYS)
    )
    return _with_aberration(seen, (after - before) / (2 * VELOCITY_STEP_DAYS))


def origin_km(reference: Reference, origin: Origin | Site, jd: Array) -> Array:
    """Where the origin is, from the Sun."""
    if isinstance(origin, Site):
        return origin_km(reference, Origin.EARTH, jd) + origin.from_earth_km(jd)
    if origin is Origin.EARTH:
        return reference.any_kernel.positions_km("earth", jd)
    return -reference.sun_km(jd) if origin is Origin.BARYCENTRE else np.zeros((len(jd), 3))


def _barycentric_km(reference: Reference, body: str, jd: Array) -> Array:
    return reference.positions_km(body, jd) + reference.sun_km(jd)


def _barycentric_origin_km(reference: Reference, origin: Origin | Site, jd: Array) -> Array:
    return origin_km(reference, origin, jd) + reference.sun_km(jd)


def _with_aberration(seen_km: Array, velocity_km_per_day: Array) -> Array:
    from skyfield.relativity import add_aberration

    au, distance = seen_km.T / AU_KM, lengths(seen_km)
    add_aberration(au, velocity_km_per_day.T / AU_KM, distance / LIGHT_KM_PER_DAY)
    return np.asarray(au.T * (distance / lengths(au.T))[:, None])


def _bent_by_the_sun(seen_km: Array, observer_km: Array) -> Array:
    """Shift positions by the bending of light. `observer_km` is counted from the Sun."""
    towards, source, observer = (
        km / lengths(km)[:, None] for km in (seen_km, seen_km + observer_km, observer_km)
    )
    clearance = np.maximum(1 + np.sum(source * observer, axis=1), _LEAST_CLEARANCE)
    angle = 2 * SUN_GM_KM3_PER_DAY2 / LIGHT_KM_PER_DAY**2 / lengths(observer_km) / clearance
    sideways = np.cross(towards, np.cross(observer, source))
    return np.asarray(seen_km + sideways * (angle * lengths(seen_km))[:, None])

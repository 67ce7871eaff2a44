"""The steps strung together, keeping every value on the way."""

from typing import NamedTuple

import numpy as np

from . import steps
from .constants import Array
from .elements import Elements, Orbit, centuries_since_epoch, orbit_on
from .periodic import displacement_km


class Trace(NamedTuple):
    """The result of each step, for n dates."""

    orbit: Orbit
    eccentric_anomaly_rad: Array
    true_anomaly_rad: Array
    radius_km: Array
    in_plane_km: Array
    after_perihelion_km: Array
    after_inclination_km: Array
    after_node_km: Array
    position_km: Array


def trace(elements: Elements, jd_tdb: Array) -> Trace:
    """Compute positions the plain way. This defines what `fast.positions_km` must return."""
    orbit = orbit_on(elements, jd_tdb)
    eccentric = steps.eccentric_anomaly_rad(orbit.mean_anomaly_rad, orbit.e)
    true = steps.true_anomaly_rad(eccentric, orbit.e)
    radius = steps.radius_km(orbit.a_km, orbit.e, eccentric)
    in_plane = steps.polar_to_cartesian_km(radius, true)
    turned = orient(in_plane, orbit.arg_perihelion_rad, orbit.i_rad, orbit.node_rad)
    centuries = centuries_since_epoch(elements, jd_tdb)
    position = turned[-1] + displacement_km(elements.terms, centuries, turned[-1])
    return Trace(orbit, eccentric, true, radius, in_plane, *turned, position)


def orient(
    point: Array, arg_perihelion_rad: Array | float, i_rad: Array | float, node_rad: Array | float
) -> tuple[Array, Array, Array]:
    """A point of the orbit's plane after each of the three rotations."""
    after_perihelion = steps.rotate_z(point, arg_perihelion_rad)
    after_inclination = steps.rotate_x(after_perihelion, i_rad)
    return after_perihelion, after_inclination, steps.rotate_z(after_inclination, node_rad)


def ellipse_km(orbit: Orbit, points: int) -> Array:
    """Points along one date's ellipse, in its own plane, from perihelion round to perihelion."""
    eccentric = np.linspace(0, 2 * np.pi, points)
    radius = steps.radius_km(orbit.a_km, orbit.e, eccentric)
    return steps.polar_to_cartesian_km(radius, steps.true_anomaly_rad(eccentric, orbit.e))

"""The engine's steps as people get them wrong. The right ones are in `method`."""

from collections.abc import Callable

import numpy as np

from kepler import steps
from kepler.constants import Array
from kepler.elements import Orbit

from ..method import on_the_ellipse, oriented

# Solving Kepler's equation, M = E - e sin E.


def after_rounds(count: int) -> Callable[[Orbit], Array]:
    """E = M + e sin E, repeated too few times."""

    def solve(orbit: Orbit) -> Array:
        eccentric = orbit.mean_anomaly_rad
        for _ in range(count):
            eccentric = orbit.mean_anomaly_rad + orbit.e * np.sin(eccentric)
        return eccentric

    return solve


def after_one_newton_step(orbit: Orbit) -> Array:
    """From E = M."""
    mean, e = orbit.mean_anomaly_rad, orbit.e
    return mean + e * np.sin(mean) / (1 - e * np.cos(mean))


def only_estimated(orbit: Orbit) -> Array:
    """The usual first guess."""
    mean, e = orbit.mean_anomaly_rad, orbit.e
    return mean + e * np.sin(mean) * (1 + e * np.cos(mean))


def in_degrees(orbit: Orbit) -> Array:
    """With M and E in degrees, e counts for 57 times too little."""
    return steps.eccentric_anomaly_rad(orbit.mean_anomaly_rad, np.radians(orbit.e))


def with_wrong_sign(orbit: Orbit) -> Array:
    """M = E + e sin E, which is the right equation half a turn on."""
    return steps.eccentric_anomaly_rad(orbit.mean_anomaly_rad + np.pi, orbit.e) - np.pi


# Placing the body in the plane of its orbit.


def at_mean_anomaly(orbit: Orbit, eccentric: Array) -> Array:
    """M for the true anomaly, at the right distance."""
    radius = steps.radius_km(orbit.a_km, orbit.e, eccentric)
    return steps.polar_to_cartesian_km(radius, orbit.mean_anomaly_rad)


def at_mean_anomaly_throughout(orbit: Orbit, eccentric: Array) -> Array:
    """M for the true anomaly, and for E in the distance too."""
    return at_mean_anomaly(orbit, orbit.mean_anomaly_rad)


def at_mean_anomaly_on_the_conic(orbit: Orbit, eccentric: Array) -> Array:
    """On the right ellipse, at a steady angle."""
    mean, e = orbit.mean_anomaly_rad, orbit.e
    return steps.polar_to_cartesian_km(orbit.a_km * (1 - e * e) / (1 + e * np.cos(mean)), mean)


def at_eccentric_anomaly(orbit: Orbit, eccentric: Array) -> Array:
    """E for the true anomaly."""
    return steps.polar_to_cartesian_km(steps.radius_km(orbit.a_km, orbit.e, eccentric), eccentric)


def about_the_centre(orbit: Orbit, eccentric: Array) -> Array:
    """x = a cos E, without the step to the focus."""
    return on_the_ellipse(orbit, eccentric) + steps.polar_to_cartesian_km(orbit.a_km * orbit.e, 0.0)


def steadily_about_the_centre(orbit: Orbit, eccentric: Array) -> Array:
    """x = a cos M."""
    return about_the_centre(orbit, orbit.mean_anomaly_rad)


def true_anomaly_by_atan(orbit: Orbit, eccentric: Array) -> Array:
    """Always on the side of the perihelion."""
    return _by_atan(on_the_ellipse(orbit, eccentric))


# Turning that plane into the ecliptic.


def turned_by(*rotations: str) -> Callable[[Orbit, Array], Array]:
    """These in this order, where "ω", "i", "Ω" is right. "-ω" is the other way round."""

    def turn(orbit: Orbit, point: Array) -> Array:
        angles = {"ω": orbit.arg_perihelion_rad, "i": orbit.i_rad, "Ω": orbit.node_rad}
        for rotation in rotations:
            symbol = rotation.removeprefix("-")
            rotate = steps.rotate_x if symbol == "i" else steps.rotate_z
            point = rotate(point, angles[symbol] if rotation == symbol else -angles[symbol])
        return point

    return turn


def without_z(orbit: Orbit, point: Array) -> Array:
    """The shadow of the right position on the ecliptic."""
    return np.asarray(oriented(orbit, point) * [1, 1, 0])


def longitude_by_atan(orbit: Orbit, point: Array) -> Array:
    """Always on the side of the equinox."""
    return _by_atan(oriented(orbit, point))


def _by_atan(point: Array) -> Array:
    """atan(y / x) is half a turn off wherever x is negative."""
    sign = np.where(point[..., :1] < 0, -1.0, 1.0)
    return np.concatenate([point[..., :2] * sign, point[..., 2:]], axis=-1)

"""From eight Keplerian numbers to a position, one small function a step.

Every step takes numbers or arrays. Angles are in radians; a point has x, y, z on its last axis.
"""

import numpy as np
from numpy.typing import ArrayLike

from .constants import TURN_RAD, Array
from .guards import eccentricity, finite, positive

MAX_NEWTON_STEPS = 20
# A residual below this share of the anomaly is only rounding.
RELATIVE_TOLERANCE = 1e-15


def mean_anomaly_rad(
    jd_tdb: ArrayLike, at_epoch_rad: ArrayLike, period_days: ArrayLike, epoch_jd: ArrayLike
) -> Array:
    """How far round its orbit the body would be if it moved at a steady rate."""
    elapsed_days = finite("jd_tdb", jd_tdb) - finite("epoch_jd", epoch_jd)
    turns = elapsed_days / positive("period_days", period_days)
    return finite("at_epoch_rad", at_epoch_rad) + TURN_RAD * turns


def eccentric_anomaly_rad(mean_anomaly_rad: ArrayLike, e: ArrayLike) -> Array:
    """Solve Kepler's equation, M = E - e sin E, by Newton's method. E is between -π and π."""
    e = eccentricity(e)
    signed = _within_half_turn(finite("mean_anomaly_rad", mean_anomaly_rad))
    mean = np.abs(signed)
    # Each of these lies at or above the root. The curve is convex on 0..π, so from there Newton
    # only descends; from the usual E = M it can diverge when e is near 1.
    anomaly = np.minimum(np.minimum(mean + e, mean / (1 - e)), np.cbrt(np.pi**2 * mean))
    for _ in range(MAX_NEWTON_STEPS):
        residual = anomaly - e * np.sin(anomaly) - mean
        unsolved = np.abs(residual) > RELATIVE_TOLERANCE * anomaly
        if not unsolved.any():
            break
        anomaly = np.where(unsolved, anomaly - residual / (1 - e * np.cos(anomaly)), anomaly)
    return np.copysign(anomaly, signed)


def true_anomaly_rad(eccentric_anomaly_rad: ArrayLike, e: ArrayLike) -> Array:
    """The angle at the Sun from perihelion to the body."""
    e = eccentricity(e)
    half = finite("eccentric_anomaly_rad", eccentric_anomaly_rad) / 2
    half_true: Array = np.arctan2(np.sqrt(1 + e) * np.sin(half), np.sqrt(1 - e) * np.cos(half))
    return 2 * half_true


def radius_km(a_km: ArrayLike, e: ArrayLike, eccentric_anomaly_rad: ArrayLike) -> Array:
    """The body's distance from the Sun."""
    anomaly = finite("eccentric_anomaly_rad", eccentric_anomaly_rad)
    return positive("a_km", a_km) * (1 - eccentricity(e) * np.cos(anomaly))


def polar_to_cartesian_km(radius_km: ArrayLike, angle_rad: ArrayLike) -> Array:
    """The point in the orbit's own plane, with x towards perihelion."""
    radius, angle = finite("radius_km", radius_km), finite("angle_rad", angle_rad)
    return _point(radius * np.cos(angle), radius * np.sin(angle), 0.0)


def rotate_z(point: ArrayLike, angle_rad: ArrayLike) -> Array:
    """Turn a point about the z axis, anticlockwise as seen from +z."""
    x, y, z = np.moveaxis(finite("point", point), -1, 0)
    return _point(*_turn(x, y, angle_rad), z)


def rotate_x(point: ArrayLike, angle_rad: ArrayLike) -> Array:
    """Turn a point about the x axis, anticlockwise as seen from +x."""
    x, y, z = np.moveaxis(finite("point", point), -1, 0)
    return _point(x, *_turn(y, z, angle_rad))


def _turn(u: Array, v: Array, angle_rad: ArrayLike) -> tuple[Array, Array]:
    angle = finite("angle_rad", angle_rad)
    cos, sin = np.cos(angle), np.sin(angle)
    return u * cos - v * sin, u * sin + v * cos


def _point(x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Array:
    return np.stack(np.broadcast_arrays(x, y, z), axis=-1)


def _within_half_turn(angle_rad: Array) -> Array:
    rest = np.fmod(angle_rad, TURN_RAD)  # exact, however large the angle
    return np.asarray(rest - TURN_RAD * np.rint(rest / TURN_RAD))

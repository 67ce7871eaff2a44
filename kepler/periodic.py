"""Periodic terms: small waves added to the ellipse, for the pull of the other planets."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .constants import Array


class Term(NamedTuple):
    """One frequency, with its amplitudes along growing longitude, latitude and radius."""

    frequency_deg_per_century: float
    longitude_cos_km: float
    longitude_sin_km: float
    latitude_cos_km: float
    latitude_sin_km: float
    radius_cos_km: float
    radius_sin_km: float


def displacement_km(terms: Sequence[Term], centuries: Array, points_km: Array) -> Array:
    """What the terms add to points of shape (n, 3)."""
    along = np.zeros((3, len(centuries)))
    for term in np.asarray(terms):
        frequency, cos_km, sin_km = term[0], term[1::2, None], term[2::2, None]
        sin, cos = sin_cos(np.radians(frequency) * centuries)
        along += cos_km * cos
        along += sin_km * sin
    east, north, out = local_axes(points_km)
    return np.asarray((along[0] * east + along[1] * north + along[2] * out).T)


def local_axes(points_km: Array) -> Array:
    """Unit vectors of growing longitude, latitude and radius, shaped (axis, xyz, n)."""
    x, y, z = points_km.T
    flat = np.sqrt(x * x + y * y)
    radius = np.sqrt(flat * flat + z * z)
    cos_lon, sin_lon, cos_lat, sin_lat = x / flat, y / flat, flat / radius, z / radius
    return np.array(
        [
            [-sin_lon, cos_lon, np.zeros_like(x)],
            [-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat],
            [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat],
        ]
    )


def sin_cos(angle_rad: Array) -> tuple[Array, Array]:
    """The sine and cosine, from the tangent of the half angle: one costly call in place of two."""
    tangent = np.tan(0.5 * angle_rad)
    one_plus_cos = 2 / (1 + tangent * tangent)
    return tangent * one_plus_cos, one_plus_cos - 1

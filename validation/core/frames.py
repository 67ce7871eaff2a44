"""Turning vectors of shape (n, 3) between the frames that sources use."""

import math
from dataclasses import replace

import numpy as np

from kepler.columns import Row, elements_from_row, every_column, has_rates
from kepler.constants import Array
from kepler.trace import orient

ARCSEC_PER_RAD = 180 * 3600 / math.pi
OBLIQUITY_RAD = 84_381.448 / ARCSEC_PER_RAD


def equator_to_ecliptic(points: Array) -> Array:
    """Turn points from the J2000 equator (ICRF) to the J2000 ecliptic."""
    cos, sin = math.cos(OBLIQUITY_RAD), math.sin(OBLIQUITY_RAD)
    x, y, z = points.T
    return np.array([x, cos * y + sin * z, cos * z - sin * y]).T


def vectors_of(longitude_rad: Array, latitude_rad: Array, distance: Array) -> Array:
    """Convert spherical coordinates to points of shape (n, 3)."""
    flat = distance * np.cos(latitude_rad)
    x, y = flat * np.cos(longitude_rad), flat * np.sin(longitude_rad)
    return np.array([x, y, distance * np.sin(latitude_rad)]).T


def angles_of(points: Array) -> tuple[Array, Array]:
    """The longitude and latitude of each point, in radians."""
    x, y, z = points.T
    return np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))


def degrees_of(point: Array) -> tuple[float, float]:
    """The longitude (0 to 360) and latitude, in degrees, of one point of shape (1, 3)."""
    along, across = np.degrees(angles_of(point))[:, 0].tolist()
    return along % 360, across


def lengths(points: Array) -> Array:
    """The length of each vector."""
    x, y, z = points.T
    return np.asarray(np.sqrt(x * x + y * y + z * z))


def rms_length(points: Array) -> float:
    """The root mean square of the vectors' lengths."""
    return math.sqrt(3 * float(np.mean(np.square(points))))


def elements_to_ecliptic(row: Row) -> dict[str, float]:
    """Turn a row without rates from the J2000 equator to the ecliptic, keeping its columns."""
    if has_rates(row):
        raise ValueError("equatorial elements with rates cannot be turned to the ecliptic")
    el = elements_from_row(row)
    axes = orient(np.eye(3), *np.radians([el.arg_perihelion_deg, el.i_deg, el.node_deg]))[-1]
    # The orbit's own x axis points to perihelion, and its z axis is its pole.
    perihelion, _, pole = equator_to_ecliptic(axes)
    node = math.atan2(pole[0], -pole[1])
    towards_node = np.array([math.cos(node), math.sin(node), 0.0])
    argument = math.atan2(np.cross(towards_node, perihelion) @ pole, towards_node @ perihelion)
    turned = replace(
        el,
        i_deg=math.degrees(math.atan2(math.hypot(pole[0], pole[1]), pole[2])),
        node_deg=math.degrees(node) % 360,
        arg_perihelion_deg=math.degrees(argument) % 360,
    )
    columns = every_column(turned)
    return {name: columns[name] if "_deg" in name else row[name] for name in row}

"""The errors of positions shaped (n, 3). Each is model minus reference.

Both sides are geometric, on the sky too, unless the model's convention has light time.
"""

from collections.abc import Collection

import numpy as np

from kepler.constants import Array

from ..core.convention import Gives
from ..core.frames import ARCSEC_PER_RAD, lengths
from ..core.model import Model

HELIOCENTRIC_METRICS = ("position_km", "longitude_arcsec", "latitude_arcsec", "range_km")
BODY_METRICS = (*HELIOCENTRIC_METRICS, "sky_arcsec")
_IN_A_PLANE = ("position_km", "longitude_arcsec", "range_km")
PAIR_METRICS = ("error_km", "error_percent")
# A vector of no length has no direction. This makes its angle the worst, 180°, and not a perfect 0.
_TINY = 1e-300


def measurable(gives: Gives, *, from_earth: bool, has_earth: bool) -> tuple[str, ...]:
    """List the metrics that a body can be measured in.

    An angle on the sky needs a body that is given `from_earth`, or a model that `has_earth` to look
    from.
    """
    if gives.absent_axis is not None:
        return ("position_km", "range_km") if from_earth else _IN_A_PLANE
    if gives.has_distance:
        return BODY_METRICS if has_earth or from_earth else HELIOCENTRIC_METRICS
    if from_earth:
        return ("sky_arcsec",)
    angles = {Gives.LONGITUDE: ("longitude_arcsec",), Gives.LATITUDE: ("latitude_arcsec",)}
    return angles.get(gives, ("longitude_arcsec", "latitude_arcsec"))


def metrics_of(model: Model, body: str, *, with_earth: bool) -> tuple[str, ...]:
    """List the metrics of one of a model's bodies. `with_earth` is as for a `Series`."""
    from_earth = body == "moon" or model.looks_from_earth
    has_earth = with_earth and body not in ("earth", "emb")
    return measurable(model.gives, from_earth=from_earth, has_earth=has_earth)


def lead_metric(metrics: Collection[str]) -> str:
    """Pick the metric that says most about a body's error: its position, if it has one."""
    return next(name for name in ("position_km", "sky_arcsec", *BODY_METRICS) if name in metrics)


def heliocentric_errors(model: Array, true: Array) -> tuple[Array, Array, Array, Array]:
    """Return the errors in position, longitude, latitude and range: HELIOCENTRIC_METRICS."""
    (x, y, z), (true_x, true_y, true_z) = model.T, true.T
    flat2, true_flat2 = x * x + y * y, true_x * true_x + true_y * true_y
    flat, true_flat = np.sqrt(flat2), np.sqrt(true_flat2)
    # Differences of angles come from one arctangent each, so that none wraps at 360°.
    longitude = np.arctan2(true_x * y - true_y * x, true_x * x + true_y * y - _TINY)
    latitude = np.arctan2(z * true_flat - true_z * flat, flat * true_flat + z * true_z - _TINY)
    radius = np.sqrt(flat2 + z * z) - np.sqrt(true_flat2 + true_z * true_z)
    return lengths(model - true), longitude * ARCSEC_PER_RAD, latitude * ARCSEC_PER_RAD, radius


def angle_between_arcsec(first: Array, second: Array) -> Array:
    """The angle between two directions, accurate however small it is."""
    (ax, ay, az), (bx, by, bz) = first.T, second.T
    cross2 = (ay * bz - az * by) ** 2 + (az * bx - ax * bz) ** 2 + (ax * by - ay * bx) ** 2
    return np.asarray(
        np.arctan2(np.sqrt(cross2), ax * bx + ay * by + az * bz - _TINY) * ARCSEC_PER_RAD
    )


def distance_errors(model_km: Array, true_km: Array) -> tuple[Array, Array]:
    """Return the error of a distance in km and in percent: PAIR_METRICS."""
    error = model_km - true_km
    return error, 100 * error / true_km


def orbit_frame_errors(model: Array, true: Array, true_nearby: Array) -> Array:
    """Split the error into its radial, along-track and cross-track parts, shaped (3, n).

    `true_nearby` is the body a little earlier or later, which fixes the plane of its orbit.
    """
    radial = true / lengths(true)[:, None]
    normal = np.cross(true, true_nearby)
    normal /= lengths(normal)[:, None]
    axes = np.array([radial, np.cross(normal, radial), normal])
    return np.asarray((axes * (model - true)).sum(axis=2))

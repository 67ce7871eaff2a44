"""The same positions as `trace`, several times faster. A test holds the two equal."""

import numpy as np

from .constants import TURN_RAD, Array
from .elements import Elements, Orbit, centuries_since_epoch, orbit_on
from .periodic import displacement_km, sin_cos
from .steps import eccentric_anomaly_rad

# Arrays of this length stay in the processor's cache.
CHUNK = 16_384
# A last Newton step below this leaves a residual of half its square.
LARGEST_LAST_STEP_RAD = 1e-6


def positions_km(elements: Elements, jd_tdb: Array) -> Array:
    """Positions of shape (n, 3) for n dates."""
    xyz = np.empty((3, len(jd_tdb)))
    for start in range(0, len(jd_tdb), CHUNK):
        dates, part = jd_tdb[start : start + CHUNK], xyz[:, start : start + CHUNK]
        _place_on_ellipse(orbit_on(elements, dates), part)
        if elements.terms:
            centuries = centuries_since_epoch(elements, dates)
            part += displacement_km(elements.terms, centuries, part.T).T
    return xyz.T


def _place_on_ellipse(orbit: Orbit, xyz: Array) -> None:
    """Write the positions into `xyz`, which has shape (3, n)."""
    a, e = orbit.a_km, orbit.e
    sin, cos = _solve_kepler(orbit.mean_anomaly_rad, e)
    x, y = a * (cos - e), a * np.sqrt((1 - e) * (1 + e)) * sin
    # The three rotations as one matrix; with fixed elements its entries are plain numbers.
    sin_w, cos_w = sin_cos(orbit.arg_perihelion_rad)
    sin_i, cos_i = sin_cos(orbit.i_rad)
    sin_n, cos_n = sin_cos(orbit.node_rad)
    p, q = sin_n * cos_i, cos_n * cos_i
    np.add((cos_n * cos_w - p * sin_w) * x, (-cos_n * sin_w - p * cos_w) * y, out=xyz[0])
    np.add((sin_n * cos_w + q * sin_w) * x, (q * cos_w - sin_n * sin_w) * y, out=xyz[1])
    np.add((sin_i * sin_w) * x, (sin_i * cos_w) * y, out=xyz[2])


def _solve_kepler(mean_rad: Array, e: Array) -> tuple[Array, Array]:
    """Sine and cosine of the eccentric anomaly: a cheap estimate, then one exact Newton step."""
    mean = mean_rad - TURN_RAD * np.rint(mean_rad * (1 / TURN_RAD))
    with np.errstate(all="ignore"):  # near e = 1 the estimate may fail; those dates are redone
        offset = _estimate_offset(mean, e)
        sin, cos = sin_cos(mean + offset)
        step = (e * sin - offset) / (1 - e * cos)
        sin, cos = sin + step * cos, cos - step * sin
    solved = np.abs(step) < LARGEST_LAST_STEP_RAD
    if not solved.all():
        redo = ~solved
        anomaly = eccentric_anomaly_rad(mean_rad[redo], np.broadcast_to(e, mean.shape)[redo])
        sin[redo], cos[redo] = np.sin(anomaly), np.cos(anomaly)
    return sin, cos


def _estimate_offset(mean_rad: Array, eccentricity: Array) -> Array:
    """E - M from its series and one Halley step, in single precision, where sines are cheap."""
    mean, e = mean_rad.astype(np.float32), eccentricity.astype(np.float32)
    offset = e * np.sin(mean) * (1 + e * np.cos(mean))
    anomaly = mean + offset
    e_sin, slope = e * np.sin(anomaly), 1 - e * np.cos(anomaly)
    residual = offset - e_sin
    offset -= residual / (slope - 0.5 * residual * e_sin / slope)
    return np.asarray(offset, dtype=np.float64)

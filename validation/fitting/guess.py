"""A first orbit from positions alone."""

import numpy as np

from kepler import Elements
from kepler.constants import DAYS_PER_CENTURY, SUN_GM_KM3_PER_DAY2, Array
from kepler.steps import rotate_x, rotate_z

from ..core.anomalies import eccentric_and_mean_anomaly_rad
from ..core.frames import lengths

# If the body turns further than this between dates, its velocity cannot be estimated.
WIDEST_STEP_RAD = 1.2
FEWEST_DATES = 8


def first_guess(jd: Array, km: Array) -> Elements:
    """Estimate an orbit by averaging the osculating elements. Its epoch is the middle date.

    Raises ValueError if the dates are too few or too far apart, or the path is no ellipse.
    """
    radius = lengths(km)
    outward = km / radius[:, None]
    cos_of_steps = np.sum(outward[:-1] * outward[1:], axis=1)
    if len(jd) < FEWEST_DATES or np.median(cos_of_steps) < np.cos(WIDEST_STEP_RAD):
        raise ValueError("its dates are too few or too far apart to follow it around its orbit")
    epoch_jd = float(jd[0] + jd[-1]) / 2
    velocity = np.gradient(km, jd, axis=0, edge_order=2)
    momentum = np.cross(km, velocity)
    poles = momentum / lengths(momentum)[:, None]
    node, i, i_rate = _plane(poles, (jd - epoch_jd) / DAYS_PER_CENTURY)

    def in_plane(vectors: Array) -> Array:
        return rotate_x(rotate_z(vectors, -node), -i)

    # The eccentricity vector, whose length is e.
    towards_perihelion = np.cross(velocity, momentum) / SUN_GM_KM3_PER_DAY2 - outward
    ex, ey, _ = in_plane(towards_perihelion).mean(axis=0)
    e, argument = float(np.hypot(ex, ey)), np.arctan2(ey, ex)
    if e >= 1:
        raise ValueError("its path is not an ellipse")
    x, y, _ = in_plane(km).T
    eccentric, mean = eccentric_and_mean_anomaly_rad(np.arctan2(y, x) - argument, e)
    motion, anomaly = np.polyfit(jd - epoch_jd, np.unwrap(mean), 1)
    return Elements(
        a_km=float(np.median(radius / (1 - e * np.cos(eccentric)))),
        e=e,
        i_deg=float(np.degrees(i)),
        node_deg=float(np.degrees(node)),
        arg_perihelion_deg=float(np.degrees(argument)),
        mean_anomaly_deg=float(np.degrees(anomaly) % 360),
        period_days=float(2 * np.pi / motion),
        epoch_jd=epoch_jd,
        i_deg_per_century=float(np.degrees(i_rate)),
    )


def _plane(poles: Array, centuries: Array) -> tuple[float, float, float]:
    """Node, inclination and its rate, in radians.

    The node lies along the poles' main axis, so that Earth's inclination can pass through zero
    while its node stands still.
    """
    towards_node = np.column_stack([-poles[:, 1], poles[:, 0]])
    axis = np.linalg.svd(towards_node, full_matrices=False)[2][0]
    axis *= np.copysign(1, np.mean(towards_node @ axis))
    rate, i = np.polyfit(centuries, np.arctan2(towards_node @ axis, poles[:, 2]), 1)
    return float(np.arctan2(axis[1], axis[0])), float(i), float(rate)

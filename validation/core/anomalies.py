"""The engine's steps run backwards, from where a body is to its phase."""

import numpy as np

from kepler.constants import Array


def eccentric_and_mean_anomaly_rad(
    true_anomaly_rad: Array | float, e: float
) -> tuple[Array, Array]:
    """Convert a true anomaly to the eccentric anomaly and the mean anomaly."""
    half = true_anomaly_rad / 2
    eccentric = 2 * np.arctan2(np.sqrt(1 - e) * np.sin(half), np.sqrt(1 + e) * np.cos(half))
    return eccentric, eccentric - e * np.sin(eccentric)

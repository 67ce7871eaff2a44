"""Two engines that do next to no work, so that the cost of asking them shows."""

import math

# The radius in km, the longitude at J2000 in degrees, and the period in days.
CIRCLES = {
    "mercury": (5.79e7, 252.25, 87.969),
    "venus": (1.082e8, 181.98, 224.701),
    "earth": (1.496e8, 100.46, 365.256),
    "mars": (2.279e8, 355.45, 686.98),
    "jupiter": (7.783e8, 34.4, 4332.59),
    "saturn": (1.4267e9, 49.95, 10759.2),
    "uranus": (2.8707e9, 313.24, 30688.5),
    "neptune": (4.4984e9, 304.88, 60182.0),
}


def with_floats(body, jd):
    km, start, period = CIRCLES[body]
    angle = math.radians(start + 360 * (jd - 2451545) / period)
    return km * math.cos(angle), km * math.sin(angle), 0.0


def with_arrays(body, jd):
    import numpy as np

    km, start, period = CIRCLES[body]
    angle = np.radians(start + 360 * (jd - 2451545) / period)
    return km * np.stack([np.cos(angle), np.sin(angle), 0 * angle], -1)

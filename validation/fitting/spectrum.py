"""The strongest wave left in a residual."""

import numpy as np

from kepler.constants import Array

# The series is padded with zeros to this many times its length, for a finer spectrum.
PADDING = 8


def strongest_frequency(centuries: Array, residual_km: Array) -> float:
    """Find the frequency, in radians a century, with most power over the residual's three axes."""
    from scipy import fft

    even = np.linspace(centuries[0], centuries[-1], len(centuries))
    series = np.array([np.interp(even, centuries, axis) for axis in residual_km])
    length = fft.next_fast_len(PADDING * len(even), real=True)
    power = np.sum(np.abs(fft.rfft(series, length)) ** 2, axis=0)
    # Less than half a wave over the span is a trend, which the elements' rates describe.
    lowest = PADDING // 2
    peak = lowest + int(power[lowest:-1].argmax())
    # A parabola through the peak and its neighbours places the peak between them.
    before, top, after = power[peak - 1 : peak + 2]
    bend = before - 2 * top + after
    between = np.clip((before - after) / (2 * bend), -0.5, 0.5) if bend < 0 else 0.0
    return float(2 * np.pi * (peak + between) / (length * (even[1] - even[0])))

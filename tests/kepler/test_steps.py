import math

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import kepler


@given(st.floats(-1e9, 1e9), st.floats(0, 1, exclude_max=True))
@example(0.4, 0.995)
@example(1e6, 0.99989)
@example(1e-300, 1 - 2**-53)
@example(math.pi, 1 - 2**-53)
def test_keplers_equation_is_solved(mean, e):
    anomaly = float(kepler.eccentric_anomaly_rad(mean, e))
    residual = anomaly - e * math.sin(anomaly) - math.fmod(mean, math.tau)
    assert abs(math.remainder(residual, math.tau)) < 1e-12


def test_keplers_equation_is_solved_all_over_its_hard_corner():
    mean, e = np.meshgrid(np.geomspace(1e-20, np.pi, 400), 1 - np.geomspace(2**-53, 1, 400))
    anomaly = kepler.eccentric_anomaly_rad(mean, e)
    assert np.abs(anomaly - e * np.sin(anomaly) - mean).max() < 1e-14


def test_each_step_on_an_ellipse_known_from_geometry():
    assert kepler.mean_anomaly_rad(125, 0.5, 100, 100) == pytest.approx(0.5 + math.pi / 2)
    # At the end of the minor axis, r = a and cos(true anomaly) = -e.
    assert kepler.radius_km(5, 0.6, math.pi / 2) == pytest.approx(5)
    true = kepler.true_anomaly_rad(math.pi / 2, 0.6)
    assert kepler.polar_to_cartesian_km(5, true) == pytest.approx([-3, 4, 0])
    assert kepler.rotate_z([1, 0, 7], math.pi / 2) == pytest.approx([0, 1, 7])
    assert kepler.rotate_x([7, 1, 0], math.pi / 2) == pytest.approx([7, 0, 1])


@pytest.mark.parametrize(
    ("step", "arguments", "name"),
    [
        (kepler.eccentric_anomaly_rad, (1, 1.0), "eccentricity"),
        (kepler.eccentric_anomaly_rad, (1, [0.1, -0.1]), "eccentricity"),
        (kepler.eccentric_anomaly_rad, (math.inf, 0.1), "mean_anomaly_rad"),
        (kepler.true_anomaly_rad, (1, math.nan), "eccentricity"),
        (kepler.radius_km, (0, 0.1, 1), "a_km"),
        (kepler.mean_anomaly_rad, (1, 1, 0, 1), "period_days"),
        (kepler.rotate_x, ([1, 2, 3], math.nan), "angle_rad"),
    ],
)
def test_impossible_numbers_are_refused_by_name(step, arguments, name):
    with pytest.raises(ValueError, match=name):
        step(*arguments)

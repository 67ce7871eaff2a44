import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import kepler
from validation.diagnosis.row_fit import fit_numbers, minimise

X = np.linspace(0, 2, 30)


@given(st.floats(0.5, 5), st.floats(-1.5, 1.5))
def test_the_numbers_of_a_curve_come_back(size, growth):
    def errors(numbers):
        return numbers[0] * np.exp(numbers[1] * X) - size * np.exp(growth * X)

    found = minimise(errors, np.array([1.0, 0.0]), np.array([1e-7, 1e-7]))
    assert found == pytest.approx([size, growth], abs=1e-6)


def test_a_number_that_does_nothing_stays():
    found = minimise(lambda numbers: numbers[0] - X, np.array([5.0, 7.0]), np.array([1e-6, 1e-6]))
    assert found == pytest.approx([X.mean(), 7.0])


def test_it_stops_short_of_impossible_numbers():
    def errors(numbers):
        if numbers[0] >= 1:
            raise ValueError
        return numbers - 3

    assert 0 < minimise(errors, np.array([0.0]), np.array([1e-6]))[0] < 1


def test_there_may_be_more_numbers_than_errors():
    found = minimise(lambda numbers: numbers.sum(keepdims=True) - 3, np.zeros(2), np.full(2, 1e-6))
    assert found.sum() == pytest.approx(3)


def fitted(start, right, names):
    def km(row):
        return kepler.Table("t", {"mars": row}).positions_km("mars", 2451545 + 300 * X)

    return fit_numbers(lambda row: km(row) - km(right), start, names)


@pytest.mark.parametrize("name", ["article", "jpl-1800-2050"])
def test_a_fit_passes_through_a_circle_to_a_perihelion_on_the_other_side(name):
    right = {k: v for k, v in kepler.builtin(name).rows["mars"].items() if k != "e_per_century"}
    turned = [k for k in right if k.endswith(("perihelion_deg", "mean_anomaly_deg"))]
    found = fitted({**right, **{k: right[k] + 180 for k in turned}}, right, ["e", *turned])
    assert found["e"] == pytest.approx(right["e"])
    assert [found[k] % 360 for k in turned] == pytest.approx([right[k] % 360 for k in turned])


def test_a_fit_finds_the_plane_of_a_nearly_flat_start():
    right = kepler.builtin("article").rows["mars"]
    names = ["i_deg", "node_deg", "arg_perihelion_deg"]
    start = right | {"i_deg": 0.1, "node_deg": right["node_deg"] + 30}
    found = fitted(start | {"arg_perihelion_deg": right["arg_perihelion_deg"] - 30}, right, names)
    assert [found[k] % 360 for k in names] == pytest.approx([right[k] for k in names])


def test_a_fit_that_ends_with_i_and_the_node_reversed_is_turned_back():
    right = kepler.builtin("article").rows["mars"]
    names = ["i_deg", "node_deg", "arg_perihelion_deg"]
    end = np.array([-right["i_deg"], right["node_deg"] + 180, right["arg_perihelion_deg"] + 180])
    found = fit_numbers(lambda row: [row[k] for k in names] - end, right, names)
    assert [found[k] % 360 for k in names] == pytest.approx([right[k] for k in names])

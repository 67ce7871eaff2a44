import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from validation.diagnosis.row_fit import minimise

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

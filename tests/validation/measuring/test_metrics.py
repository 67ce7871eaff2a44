import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from validation.measuring.metrics import small_arctan2


@given(st.floats(-0.06, 0.06) | st.floats(-math.pi, math.pi), st.sampled_from([0, 1e-3, 1, 1e18]))
def test_the_series_is_the_arctangent_to_rounding(angle, size):
    y, x = size * math.sin(angle), size * math.cos(angle)
    found = small_arctan2(np.array([y]), np.array([x]))[0]
    assert found == pytest.approx(math.atan2(y, x), rel=1e-15, abs=1e-300)

import math
import subprocess
import sys

import numpy as np
import pytest
import spiceypy
from hypothesis import given
from hypothesis import strategies as st
from samples import expected

import kepler
from kepler import fast
from kepler.columns import JPL_LAYOUT, elements_from_row, every_column
from kepler.elements import at_epoch
from kepler.periodic import Term
from kepler.trace import trace

angles = st.floats(-360, 360)
elements = st.builds(
    kepler.Elements,
    a_km=st.floats(5e7, 1e10),
    e=st.floats(0, 0.9999),
    i_deg=angles,
    node_deg=angles,
    arg_perihelion_deg=angles,
    mean_anomaly_deg=angles,
    period_days=st.floats(80, 1e5),
)
JD = np.linspace(2378496.5, 2469807.5, 501)


@pytest.mark.parametrize("name", ["article", "jpl-1800-2050", "jpl-3000bc-3000ad"])
def test_built_in_tables_agree_with_spice_to_ten_metres(name):
    right, table = expected("positions-km"), kepler.builtin(name)
    assert table.bodies == tuple(right[name])
    for body, km in right[name].items():
        np.testing.assert_allclose(table.positions_km(body, right["jd_tdb"]), km, atol=0.01, rtol=0)


@given(elements, st.floats(2378496.5, 2469807.5))
def test_random_elements_agree_with_spice(el, jd):
    gm = (math.tau / (el.period_days * 86400)) ** 2 * el.a_km**3
    orientation = np.radians([el.i_deg, el.node_deg, el.arg_perihelion_deg, el.mean_anomaly_deg])
    state = spiceypy.conics(
        [el.a_km * (1 - el.e), el.e, *orientation, 0, gm], (jd - 2451545) * 86400
    )
    assert fast.positions_km(el, np.array([jd]))[0] == pytest.approx(state[:3], abs=1e-8 * el.a_km)


@given(elements)
def test_the_fast_path_equals_the_steps(el):
    np.testing.assert_allclose(
        fast.positions_km(el, JD), trace(el, JD).position_km, atol=1e-10 * el.a_km, rtol=0
    )


@pytest.mark.parametrize("name", kepler.BUILTIN_NAMES)
def test_the_fast_path_equals_the_steps_with_rates_and_terms(name):
    for el in kepler.builtin(name).elements.values():
        np.testing.assert_allclose(
            fast.positions_km(el, JD), trace(el, JD).position_km, atol=1e-3, rtol=0
        )


def test_a_term_moves_the_point_east_north_and_out():
    circle = {
        "a_km": 1e8,
        "e": 0,
        "i_deg": 0,
        "node_deg": 0,
        "arg_perihelion_deg": 0,
        "mean_anomaly_deg": 90,
    }
    table = kepler.Table("", {"x": circle}, terms={"x": (Term(90, 1, 10, 2, 20, 3, 30),)})
    assert table.positions_km("x", kepler.J2000_JD) == pytest.approx([-1, 1e8 + 3, 2], abs=1e-6)


def test_layouts_and_epochs_describe_the_same_orbit():
    mars = kepler.builtin("jpl-1800-2050").elements["mars"]
    columns = every_column(at_epoch(mars, 2400000.5))
    again = elements_from_row({name: columns[name] for name in (*JPL_LAYOUT, "epoch_jd")})
    np.testing.assert_allclose(
        fast.positions_km(again, JD), fast.positions_km(mars, JD), atol=1e-3, rtol=0
    )


@pytest.mark.parametrize(("jd", "shape"), [(JD[0], (3,)), (JD, (501, 3)), ([], (0, 3))])
def test_positions_have_the_shape_of_the_dates(jd, shape):
    assert kepler.builtin("article").positions_km("mars", jd).shape == shape


def test_a_bad_body_date_or_column_is_refused_by_name():
    table = kepler.builtin("article")
    with pytest.raises(KeyError, match="vulcan"):
        table.positions_km("vulcan", JD)
    with pytest.raises(ValueError, match="jd_tdb"):
        table.positions_km("mars", math.nan)
    for name, value in (("e", 1), ("a_km", -1), ("node_deg", math.inf), ("colour", 1)):
        with pytest.raises(ValueError, match=name):
            kepler.Table("", {"mars": table.rows["mars"] | {name: value}})


def test_the_engine_imports_only_numpy():
    code = """
import sys
before = set(sys.modules)
import kepler
kepler.builtin("fitted")
packages = {module.split(".")[0] for module in set(sys.modules) - before}
print(sorted(packages - sys.stdlib_module_names))
"""
    printed = subprocess.check_output([sys.executable, "-c", code], text=True, timeout=60)
    assert printed == "['kepler', 'numpy']\n"


@pytest.mark.parametrize(
    "dates",
    [np.array(["2017-01-01"], "datetime64[D]"), np.timedelta64(1, "D"), "2017", [True], [None]],
    ids=repr,
)
def test_dates_that_are_no_numbers_are_refused_with_what_to_use(dates):
    with pytest.raises(ValueError, match=r"must be numbers.*Julian dates in TDB"):
        kepler.builtin("article").positions_km("mars", dates)


@pytest.mark.parametrize(
    "second",
    [
        "a_km_per_century",
        "arg_perihelion_deg_per_century",
        "mean_anomaly_deg_per_century",
        "period_days",
    ],
)
def test_two_rates_for_one_element_are_refused(second):
    row = kepler.builtin("jpl-1800-2050").rows["mars"] | {second: 687.0}
    with pytest.raises(ValueError, match=f"{second}.*give only one"):
        kepler.Table("t", {"mars": row})


def test_an_unknown_frame_is_refused():
    with pytest.raises(ValueError, match="ecliptic-of-date"):
        kepler.Table("t", {}, frame="galactic")

"""With budgets alone, a check detects nothing unless it is told to."""

import shlex

import numpy as np
import pytest
from samples import spice_positions, write

import kepler
import validation

JD = 2451545.0 + 50 * np.arange(30)


@pytest.fixture
def check(run, spice):
    """Check SPICE's Mars, written in some columns, against a tenth of a degree."""

    def check(columns_of, *options, **seen):
        columns = {"jd": JD} | columns_of(*(spice_positions(4, JD, **seen).T / kepler.AU_KM))
        rows = (",".join(map(str, row)) for row in zip(*columns.values(), strict=True))
        write("mars.csv", "\n".join([",".join(columns), *rows]))
        return run("check", "mars.csv", "--max", "mars=0.1deg", *options)

    return check


def pasted(text):
    return shlex.split(text.rpartition("add:")[2])


def flat(x, y, z):
    return {"x": x, "y": y}


def on_the_sky(x, y, z):
    return {
        "ra_deg": np.degrees(np.arctan2(y, x)),
        "dec_deg": np.degrees(np.arctan(z / np.hypot(x, y))),
    }


@pytest.mark.parametrize(
    ("columns", "seen", "options"),
    [
        (lambda x, y, z: flat(x, -y, z), {}, "--axes x,-y,z"),
        (lambda x, y, z: {"x": x, "z": y}, {}, "--axes x,z,y"),
        (on_the_sky, {"frame": "B1950", "observer": "399"}, "--frame equatorial-b1950"),
        (on_the_sky, {"frame": "J2000"}, "--origin sun"),
    ],
)
def test_another_convention_fails_with_the_options_to_paste(check, columns, seen, options):
    failed = check(columns, **seen)
    assert (failed.status, pasted(failed.out)) == (1, options.split())
    assert check(columns, "--json", **seen).json["options"] == options.split()
    for told in (options.split(), ["--detect"], ["--baseline", "b.json", "--update"]):
        assert check(columns, *told, **seen).status == 0


def test_a_model_that_is_as_it_says_passes(check):
    y_up = check(lambda x, y, z: {"x": x, "z": -y})
    for result in (check(flat), y_up, check(on_the_sky, frame="J2000", observer="399")):
        assert result.status == 0
        assert "detected" not in (result.out + result.err).lower()


def test_a_scenes_unit_is_refused_with_the_options_to_paste(check):
    def scene(x, y, z):
        return {"x": 20 * x, "y": 20 * z, "z": -20 * y}

    refused = check(scene)
    assert refused.status == 2
    assert pasted(refused.err) == ["--axes", "x,z,-y", "--length-unit", "0.05au"]
    assert check(scene, *pasted(refused.err)).status == 0


def test_the_printed_options_pin_a_unit_that_the_values_told(check):
    options = pasted(check(lambda x, y, z: {"lon": np.arctan2(y, x)}).out)
    assert options == ["--angle-unit", "rad"]
    assert check(lambda x, y, z: {"lon": np.degrees(np.arctan2(y, x))}, *options).status == 1


def test_a_wrong_number_is_not_blamed_on_a_convention():
    result = validation.check("article", "earth-mars=1%", step=50)
    assert (result.passed, result.options) == (False, [])


@pytest.mark.parametrize(
    ("budget", "options", "words"),
    [
        ("mars=120arcsec", [], "longitude_arcsec max, seen from the Sun"),
        ("mars.sky=4arcmin", [], "sky_arcsec max, seen from Earth"),
        ("mars=4arcmin", ["--origin", "earth"], "longitude_arcsec max, seen from Earth"),
    ],
)
def test_an_angle_says_from_where_it_is_seen(run, budget, options, words):
    assert words in run("check", "jpl-1800-2050", "--step", "50", "--max", budget, *options).out

"""What a check says that it does not hold the model to."""

import shlex
from xml.etree import ElementTree

import numpy as np
import pytest
from samples import write

import kepler
import validation

JPL = kepler.builtin("jpl-1800-2050")
GIANTS = ["jupiter", "saturn", "uranus", "neptune", "pluto"]


def engine(body, jd):
    if body == "moon":
        return 1 / 0
    return JPL.positions_km({"venus": "venus", "earth": "emb", "mars": "mars"}[body], jd)


def test_each_body_that_is_held_to_nothing_has_its_reason():
    lacking = dict.fromkeys(["mercury", *GIANTS], "not in the model")
    lacking["moon"] = "the function fails for it"
    for budget, bodies, further in [
        ("all=1au", None, {}),
        ("earth-mars=1%", None, {"venus": "in no budget or baseline"}),
        ("all=1au", "earth,venus", {"mars": "left out by --bodies"}),
    ]:
        result = validation.check(engine, budget, step="10y", bodies=bodies)
        assert result.not_covered == lacking | further
    assert validation.check(JPL, "all=1au", step="10y").not_covered == {}


def test_a_new_body_is_not_yet_covered():
    fewer = kepler.Table("t", {body: row for body, row in JPL.rows.items() if body != "pluto"})
    validation.check(fewer, baseline="b.json", update=True, step="10y")
    assert validation.check(JPL, baseline="b.json").not_covered == {
        "pluto": "in no budget or baseline"
    }


def test_a_failure_for_the_moon_ends_a_check_of_the_moon():
    with pytest.raises(validation.InputError, match=r"for moon .* ZeroDivisionError"):
        validation.check(engine, "moon=1au", step="10y")


def test_the_terminal_and_junit_name_what_is_not_covered(run):
    result = run("check", JPL.name, "--step", "10y", "--max", "earth-mars=1%", "--junit", "j.xml")
    sentence = "Not covered (in no budget or baseline): Mercury, Venus, Jupiter, Saturn, Uranus, "
    assert sentence in result.out
    suite = ElementTree.parse("j.xml").find("testsuite")
    assert suite.find("*/skipped").get("message").startswith(sentence)
    assert [suite.get(name) for name in ("tests", "failures", "skipped")] == ["2", "0", "1"]


def scene(x, y, z):
    return {"x": x / 1e7, "y": z / 1e7, "z": -y / 1e7}


def flat(x, y, z):
    return {"x": x / kepler.AU_KM, "y": y / kepler.AU_KM}


def longitude(x, y, z):
    return {"lon": np.arctan2(y, x)}


@pytest.mark.parametrize(
    ("coordinates", "edit"),
    [
        (scene, lambda x, y, z: scene(x, -y, z)),
        (flat, lambda x, y, z: flat(y, x, z)),
        (longitude, lambda x, y, z: {"lon": np.degrees(np.arctan2(y, x))}),
    ],
)
def test_the_printed_options_pin_a_detected_convention(run, coordinates, edit):
    def check(of, *options):
        jd = 2451545.0 + 50 * np.arange(30)
        columns = {"jd": jd} | of(*JPL.positions_km("mars", jd).T)
        rows = (",".join(map(str, row)) for row in zip(*columns.values(), strict=True))
        write("mars.csv", "\n".join([",".join(columns), *rows]))
        return run("check", "mars.csv", "--max", "mars=0.1deg", *options)

    options = shlex.split(check(coordinates).out.partition("To pin it, add:")[2])
    assert options == check(coordinates, "--json").json["options"]
    pinned = check(coordinates, *options)
    assert pinned.status == 0
    assert "detected" not in (pinned.out + pinned.err).lower()
    assert [check(edit).status, check(edit, *options).status] == [0, 1]


def test_earth_moon_is_a_pair_in_a_model_that_has_both():
    def still(body, jd):
        return {"earth": [1.5e8, 0, 0], "moon": [1.5e8 + 384_400, 0, 0]}[body]

    (comparison,) = validation.check(still, "earth-moon=20%", step="10y").comparisons
    assert (comparison.subject, comparison.passed) == ("earth-moon", True)

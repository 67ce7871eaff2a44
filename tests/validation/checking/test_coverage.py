"""What a check says that it does not hold the model to."""

from xml.etree import ElementTree

import pytest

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


def test_earth_moon_is_a_pair_in_a_model_that_has_both():
    def still(body, jd):
        return {"earth": [1.5e8, 0, 0], "moon": [1.5e8 + 384_400, 0, 0]}[body]

    (comparison,) = validation.check(still, "earth-moon=20%", step="10y").comparisons
    assert (comparison.subject, comparison.passed) == ("earth-moon", True)

"""Calls that are written out after the colon."""

from pathlib import Path
from textwrap import dedent

import pytest
from circles import FLAGS, SPAN, assert_is_the_circles, circle_km, copy_engines
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import write

import validation
from validation.running.naming import Code, code_in

pytestmark = pytest.mark.usefixtures("node")
JD = 2457754.500800741  # 2017-01-01T00:00Z, by 37 leap seconds and 32.184 s


@pytest.mark.parametrize(
    "model",
    [
        "shapes.js:onCircle(CIRCLES[Body], centuries)",
        "shapes.js:allSorted(date).planets",
        "page/index.html:place(WORLDS.find((w) => w.title === Body), days)",
        "shapes.py:find(body).at(jd - 2451545)",
        "shapes.py:next(c for c in CIRCLES if c.label == body.upper()).at(days)",
        "shapes.py:every_planet(year)",
        "orrery/sky/planets.py:position(body, jd)",
    ],
)
def test_a_call_is_measured_in_the_unit_that_its_sizes_show(model):
    copy_engines()
    assert_is_the_circles(validation.compare(model, **SPAN).to_dict()["models"][0])


@pytest.mark.parametrize(
    ("file", "seconds"), [("e.py", "date.timestamp()"), ("e.mjs", "date.getTime() / 1000")]
)
def test_what_each_word_stands_for(file, seconds):
    write(file, "")

    def values(*words):
        call = f"{file}:[{', '.join(words)}]"
        return validation.position("mars", "2017-01-01T00:00Z", call, length_unit="km").model_km

    days = JD - 2451545
    assert values("jd", "days", "centuries") == pytest.approx([JD, days, days / 36525], rel=1e-11)
    assert values("year", seconds, '1 * (body + Body == "marsMars")') == pytest.approx(
        [2000 + days / 365.25, 1483228800, 1], rel=1e-12
    )


def test_an_engine_of_all_planets_is_called_once_a_date():
    copy_engines()
    code = """
        from shapes import every_planet
        def logged(year):
            with open("years", "a") as log:
                print(year, file=log)
            return every_planet(year)
    """
    write("e.py", dedent(code))
    found = validation.compare("e.py:logged(year)", **SPAN)
    years = Path("years").read_text().split()
    # The first date also shows what the answers look like.
    assert len(years) == len(set(years)) + 1 == found.span.dates + 1


def test_a_call_for_one_body_is_about_the_one_that_it_names(run, refused):
    copy_engines()
    found = run("report", "shapes.py:mars_position(days)", *FLAGS, "--json")
    assert_is_the_circles(found.json["models"][0], ["mars"])
    assert "taken to be Mars's" in found.err
    assert "--bodies" in refused("report", "shapes.py:CIRCLES[0].at(days)")
    found = run("report", "shapes.py:CIRCLES[0].at(days)", *FLAGS, "--bodies", "venus", "--json")
    assert_is_the_circles(found.json["models"][0], ["venus"])


def test_a_call_in_a_baseline_is_checked_and_never_run_from_it(run):
    copy_engines()
    call = "shapes.py:find(body).at(days / 1)"
    assert run("check", call, "--baseline", "b.json", "--update", *FLAGS).status == 0
    assert run("check", call, "--baseline", "b.json").status == 0
    write("shapes.py", Path("shapes.py").read_text().replace("355.45", "335.45"))
    assert run("check", call, "--baseline", "b.json").status == 1
    write("shapes.py", "open('ran', 'w')")
    run("check", "article", "--baseline", "b.json")
    assert not Path("ran").exists()


@pytest.mark.parametrize(
    ("model", "words"),
    [
        ("shapes.py:find(body", ["not a call", "never closed", "quotes"]),
        ("shapes.js:onCircle(Body,, jd)", ["not a call", "SyntaxError"]),
        ("shapes.py:find(body)", ["no time", "centuries"]),
        ("shapes.py:fnd(body, jd)", ["NameError", "fnd"]),
        ("shapes.js:onCircle(ROWS[Body], jd)", ["ROWS is not defined"]),
        ("shapes.js:({ a: nested(Body, jd).at })", ["If the position is in a, end the call"]),
        ("gone.ts:f(body, jd)", ["no file gone.ts"]),
    ],
)
def test_a_faulty_call_is_refused_with_its_cause(refused, model, words):
    copy_engines()
    message = refused("report", model, *FLAGS)
    assert all(word in message for word in words), message


def test_an_error_that_hides_a_bug_is_no_refusal_though_it_is_raised_at_one_place(refused):
    code = """
        AT = {"venus": 1, "mars": 0}
        def f(body, jd):
            try:
                return 1 / AT[body], 0, 0
            except Exception:
                raise ValueError("no")
    """
    write("e.py", dedent(code))
    assert "for mars" in refused("report", "e.py:f(body, jd)", *FLAGS)


@pytest.mark.parametrize("lacking", ["mercury", "venus", "earth", "mars", "jupiter"])
def test_a_refusal_is_the_same_before_and_after_python_optimises_the_call(lacking):
    write(
        "e.py", f"from validation.core.bodies import PLANETS\nHAS = set(PLANETS) - {{{lacking!r}}}"
    )
    found = validation.compare("e.py:[len(next(b for b in HAS if b == body)), 0, days]", **SPAN)
    assert lacking not in found.models[0].bodies


@pytest.mark.parametrize(
    "model", ["e.py:[1, 2, 3] + [4] * int(days > 0)", "e.js:[1, 2, 3, ...(days > 0 ? [4] : [])]"]
)
def test_an_answer_that_changes_its_shape_ends_the_run(refused, model):
    write(code_in(model).where, "")
    assert "shape (4,)" in refused("report", model, *FLAGS, "--bodies", "mars")


def test_a_key_error_that_a_library_raises_is_no_refusal(refused):
    rows = "{'venus': ChainMap({'au': 1}), 'mars': ChainMap()}"
    write("e.py", f"from collections import ChainMap\nROWS = {rows}")
    assert "for mars" in refused("report", "e.py:[ROWS[body]['au'], 0, 0 * jd]", *FLAGS)


def test_nan_for_a_planet_is_a_bug_though_an_unknown_body_gives_it_too(refused):
    write("e.js", "const AT = { venus: 1 }, f = (body, jd) => [AT[body] * 1, 0, 0];")
    assert "nan" in refused("report", "e.js:f(body, jd)", *FLAGS, "--bodies", "venus,mars")


@pytest.mark.parametrize(
    "refusal",
    [
        "raise Exception('a number, please')",
        "return None",
        "return 0, 0, 0",
        "return {'x': 0, 'y': 0, 'z': 0}",
        "return np.full((len(jd), 3), np.nan)",
        "return circle_km(body, jd) / np.linalg.norm(jd / jd)",  # takes it, and mixes the dates
        "assert np.ptp(jd) == 0",
    ],
)
def test_a_function_that_refuses_an_array_in_any_way_gets_one_date(refusal):
    code = f"""
        import numpy as np
        from circles import circle_km
        def f(body, jd):
            if not isinstance(jd, float):
                {refusal}
            return circle_km(body, jd)
    """
    write("e.py", dedent(code))
    assert_is_the_circles(validation.compare("e.py:f", **SPAN).to_dict()["models"][0])


def test_packages_of_one_name_do_not_mix_even_if_that_is_ours():
    for folder, au in (("a", 1), ("b", 2)):
        Path(folder, "kepler").mkdir(parents=True)
        write(f"{folder}/kepler/__init__.py", "")
        write(f"{folder}/kepler/size.py", f"AU = {au}")
        write(f"{folder}/kepler/e.py", "from .size import AU\nfrom kepler.size import AU as SAME")
        call = f"{folder}/kepler/e.py:[AU, SAME, 0 * jd]"
        found = validation.position("mars", "2017", call, length_unit="km")
        assert found.model_km == [au, au, 0]
    assert_is_the_circles(validation.compare(circle_km, **SPAN).to_dict()["models"][0])


@settings(max_examples=50)
@given(st.sampled_from(["a.py", "C:\\x y\\a.JS", "my.module"]), st.text("a.py:/'\" ", max_size=9))
def test_a_call_may_hold_anything(where, inside):
    assert code_in(f"{where}:f({inside})") == Code(where, f"f({inside})")


def test_a_path_is_no_call():
    assert code_in("C:\\tables (old)\\planets.csv") is None

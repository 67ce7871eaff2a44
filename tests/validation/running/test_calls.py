"""Calls that are written out after the colon."""

from pathlib import Path
from textwrap import dedent

import numpy as np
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


@pytest.mark.slow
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


@settings(max_examples=50)
@given(st.sampled_from(["a.py", "C:\\x y\\a.JS", "my.module"]), st.text("a.py:/'\" ", max_size=9))
def test_a_call_may_hold_anything(where, inside):
    assert code_in(f"{where}:f({inside})") == Code(where, f"f({inside})")


def test_a_path_is_no_call():
    assert code_in("C:\\tables (old)\\planets.csv") is None


def test_a_baseline_says_whose_the_one_position_is(run):
    copy_engines()
    write("track.csv", "jd,x_au,y_au,z_au\n2451545,-0.72,-0.03,0.04\n2451546,-0.72,-0.05,0.04")
    for model, span in (("shapes.py:CIRCLES[0].at(days)", FLAGS), ("track.csv", [])):
        check = ["check", model, "--baseline", f"{model[:5]}.json"]
        assert run(*check, "--update", "--bodies", "venus", *span).status == 0
        assert run(*check).status == 0
        assert run(*check, "--update").status == 0


def test_every_body_in_an_answer_is_compared_or_listed():
    places = "{'sun': (0.005, 0, 0), 'mars': (1.5, 0, 0), 'Ceres': (2.8, 0, 0), 'when': jd}"
    write("e.py", f"def f(jd): return {places}")
    for origin in ("sun", "barycentre"):
        [model] = validation.compare("e.py:f(jd)", origin=origin, **SPAN).models
        others = {b: why for b, why in model.not_compared.items() if why != "not in the model"}
        assert others == {"sun": "too near the origin", "ceres": "not in DE440"}


def test_a_body_that_fails_and_is_not_needed_is_listed():
    def engine(body, jd):
        return 1 / 0 if body == "moon" else circle_km(body, jd)

    [model] = validation.compare(engine, **SPAN).models
    assert model.not_compared["moon"] == "the function fails for it"


@pytest.mark.slow
@pytest.mark.parametrize(
    "answer",
    [
        "Lazy(km)",
        "SimpleNamespace(name=body, position=Lazy(km))",
        "namedtuple('V', 'x y z')(*km.T)",
        "namedtuple('V', 'u v w')(*km.tolist())",
        "array('d', km)",
        "np.rec.fromarrays(np.atleast_2d(km).T, names='x,y,z')",
        "pandas.DataFrame(np.atleast_2d(km), columns=list('xyz'))",
        "[Fraction(float(one)) for one in km]",
    ],
)
def test_any_kind_of_object_comes_across_from_the_child(answer):
    code = f"""
        from array import array
        from collections import namedtuple
        from fractions import Fraction
        from types import SimpleNamespace
        import numpy as np{", pandas" * ("pandas" in answer)}
        from circles import circle_km
        class Lazy:
            def __init__(self, km):
                self._km = km
            x, y, z = (property(lambda self, n=n: self._km[..., n]) for n in range(3))
            broken = property(lambda self: 1 / 0)
            costly = property(lambda self: open("touched", "w"))
        def f(body, jd):
            km = circle_km(body, jd)
            return {answer}
    """
    write("e.py", dedent(code))
    assert_is_the_circles(validation.compare("e.py:f", **SPAN).to_dict()["models"][0])
    assert answer != "Lazy(km)" or not Path("touched").exists()


def test_a_function_that_mixes_the_dates_of_an_array_is_asked_date_by_date():
    def engine(body, jd):
        return circle_km(body, jd) * (2 if np.all(jd > 2451545) else 1)

    found = validation.series(engine, bodies="mars", **SPAN)["mars"]
    expected = [engine("mars", jd) for jd in found["jd_tdb"]]
    assert found["model_km"] == pytest.approx(np.array(expected))


def test_an_array_that_the_code_fills_again_is_read_in_time():
    buffer = np.zeros((3, 1))

    def engine(body, jd):
        buffer[:, 0] = circle_km(body, float(jd))
        return dict(zip("xyz", buffer, strict=True))

    assert_is_the_circles(validation.compare(engine, **SPAN).to_dict()["models"][0])


def test_a_body_that_states_its_unit_is_not_scaled_as_the_others_are():
    def engine(body, jd):
        return {"venus": (1, 0, 0), "mars": {"x_km": 7, "y_km": 0, "z_km": 0}}.get(body)

    assert validation.position("mars", "2017", engine, length_unit="au").model_km == [7, 0, 0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("z", "call", "words"),
    [
        ("math.sqrt(2451545 - self.jd)", "Place(jd + 0 * len(body))", ["ValueError", "line 5"]),
        ("self.typo", "Place(jd + 0 * len(body))", ["AttributeError", "line 5"]),
        ("time.sleep(600)", "{'mars': Place(jd)}", ["no answer in 1 s"]),
        ("time.sleep(600)", "[Place(jd)]", ["no answer in 1 s"]),
    ],
)
def test_a_property_that_fails_is_named_as_the_cause(refused, z, call, words):
    head = "import math, time\nclass Place:\n    x = y = 1e8\n"
    write(
        "e.py",
        f"{head}    def __init__(self, jd): self.jd = jd\n    z = property(lambda self: {z})",
    )
    message = refused("check", f"e.py:{call}", *FLAGS, "--max", "all=99au", "--timeout", "1")
    assert all(word in message for word in words), message


@pytest.mark.parametrize(("third", "z"), [("z = 7", 7), ("date = null", 1483228800)])
def test_a_third_parameter_keeps_its_default_unless_it_is_for_the_date(third, z):
    name = third.split()[0]
    write("e.js", f"const f = (body, jd, {third}) => [1, 0, {name} > 9 ? {name} / 1000 : {name}];")
    assert validation.position("mars", "2017-01-01T00:00Z", "e.js:f").model_km[2] == z


def test_code_for_arrays_keeps_its_planets_though_one_body_answers_a_single_date():
    def engine(body, jd):
        if body == "venus":
            return circle_km(body, jd)
        return np.ones((len(jd), 3)) * circle_km(body, jd)

    assert_is_the_circles(validation.compare(engine, **SPAN).to_dict()["models"][0])

"""Given only a name, `report` and `diagnose` find the call, and `check` does not."""

from pathlib import Path
from textwrap import dedent

import pytest
from circles import FLAGS, SPAN, assert_is_the_circles, circle_km, copy_engines, pasted
from samples import write

import validation

pytestmark = pytest.mark.usefixtures("node")
QUICK = {
    "shapes.js:onCircle": "onCircle(CIRCLES[Body], centuries)",
    "shapes.js:lowerCase": "lowerCase(body, centuries)",
    "shapes.py:every_planet": "every_planet(year)",
}
SLOW = {
    "shapes.py:touchy": "touchy({row.label: row for row in CIRCLES}[body.upper()], centuries)",
    "shapes.js:timeFirst": "timeFirst(jd, Body)",
    "shapes.js:nested": "nested(Body, centuries).at",
    "shapes.js:zeroIfUnknown": "zeroIfUnknown(Body, centuries)",
    "shapes.js:touchy": "touchy(CIRCLES[Body], centuries)",
    "shapes.js:onOrbit": "onOrbit(BODIES.find((row) => row.id === Body).orbit, centuries, 0)",
    "shapes.js:later": "(await later(Body, centuries)).r",
    "shapes.js:allAsMap": "allAsMap(centuries)",
    "shapes.js:allSorted": "allSorted(date).planets",
    "shapes.js:Planet.at": "new Planet(Body).at(date)",
    "shapes.js:byCalendar": "byCalendar(Body, date.getUTCFullYear(), date.getUTCMonth() + 1, "
    "date.getUTCDate(), date.getUTCHours() + date.getUTCMinutes() / 60 + "
    "date.getUTCSeconds() / 3600)",
    "page/js/orbit.js:place": "place(WORLDS.find((row) => row.title === Body), days)",
    "shapes.py:naive_date": "naive_date(body, date.replace(tzinfo=None))",
    "shapes.py:angles": 'dict(zip(["range", "lon", "lat"], angles(body, centuries)))',
    "shapes.py:column_and_speed": "column_and_speed(body, days)[0]",
    "shapes.js:allAsAngles": "Object.entries(allAsAngles(centuries)).map(([name, [lon, lat, "
    "range]]) => ({ name, lon, lat, range }))",
    "shapes.py:every_angle": '{name: dict(zip(["range", "lon", "lat"], numbers)) for name, numbers '
    "in every_angle(centuries).items()}",
    "shapes.py:Circle.at": "{row.label: row for row in CIRCLES}[body.upper()].at(days)",
}


@pytest.mark.parametrize(
    ("name", "call"),
    [*QUICK.items(), *(pytest.param(*entry, marks=pytest.mark.slow) for entry in SLOW.items())],
)
def test_the_call_is_found_and_can_be_pasted(run, name, call):
    copy_engines()
    found = run("report", name, *FLAGS, "--json")
    assert pasted(found.err) == f"{name.partition(':')[0]}:{call}"
    assert_is_the_circles(found.json["models"][0])
    again = run("report", pasted(found.err), *FLAGS, "--json").json["models"][0]
    assert again["bodies"] == found.json["models"][0]["bodies"]


IMPORTS = """\
import time
import kepler
from circles import circle_km
TABLE_1 = kepler.builtin("jpl-1800-2050")
"""


def write_engine(code, file="e.py"):
    """Write the code below IMPORTS."""
    write(file, IMPORTS + dedent(code))


def measured(run, *arguments):
    """Run a report that must succeed, and return its models and its notes."""
    found = run("report", *arguments, *FLAGS, "--json")
    assert found.status == 0, found.err
    return found.json["models"], found.err


@pytest.mark.slow
@pytest.mark.parametrize(("zero", "days"), [(2451545, "days"), (2451543.5, "days + 1.5")])
def test_schlyter_s_days_are_told_from_those_since_j2000(zero, days):
    write_engine(f"def f(name, d): return TABLE_1.positions_km(name, d + {zero})")
    found = validation.diagnose("e.py:f", **SPAN)
    assert pasted("\n".join(found.notes)) == f"e.py:f(body, {days})"
    assert found.verdict == "sound"


@pytest.mark.slow
@pytest.mark.parametrize(("third", "is_found"), [("emb", True), ("pluto", False)])
def test_a_body_is_given_as_a_number_only_if_every_number_means_its_planet(run, third, is_found):
    order = ["mercury", "venus", third, "mars", "jupiter", "saturn", "uranus", "neptune"]
    write_engine(f"def f(name, d): return TABLE_1.positions_km({order}[name - 1], d)")
    found = run("report", "e.py:f", *FLAGS, "--json")
    assert found.status == (0 if is_found else 2)
    assert ('"mars": 4' in found.err) == is_found


def test_a_function_that_works_plainly_is_called_so(run):
    write_engine("def f(name, d): return TABLE_1.positions_km(name, d[:])")
    _, notes = measured(run, "e.py:f")
    assert "agrees with" not in notes


@pytest.mark.slow
@pytest.mark.parametrize("parameter", ["jd", "centuries"])
def test_a_function_that_misreads_its_stated_time_is_not_cleared_by_another(parameter):
    write_engine(f"""
        def f(name, {parameter}):
            days = ({parameter} + 2e4) % 4e4 - 2e4  # so that any number gives a position
            return TABLE_1.positions_km(name, 2451545 + days)
    """)
    found = validation.compare("e.py:f", **SPAN).to_dict()["models"][0]
    assert "agrees with" not in " ".join(found["notes"])


@pytest.mark.slow
def test_a_bug_in_one_coordinate_is_not_hidden_by_leaving_that_out(run):
    write_engine("""
        from circles import CIRCLES
        def f(name, T):
            au, start, speed = CIRCLES[name]
            wrong_au = au * (1 + 0.2 * (T > 0))
            return (start + speed * T) % 360, 0.0, wrong_au
    """)
    assert '["lon", "lat", "range"]' in pasted(run("report", "e.py:f", *FLAGS, "--json").err)


@pytest.mark.slow
@pytest.mark.parametrize("angle", ["T / 3", "CIRCLES[name][1]", "355.45 + 19140.3 * T"])
def test_no_call_is_claimed_for_what_is_not_the_planets(run, angle):
    write_engine(f"""
        from circles import CIRCLES
        def f(name, T):
            CIRCLES[name]  # refuses other bodies
            return dict(lon=({angle}) % 360, lat=0)
    """)
    found = run("report", "e.py:f", *FLAGS, "--angle-unit", "deg", "--json")
    assert "agrees with" not in found.err
    assert "nowhere near" in found.err


@pytest.mark.slow
def test_what_wrong_arguments_did_to_the_engine_is_not_measured(run):
    copy_engines()
    write_engine("""
        from shapes import *
        SEEN = []
        def f(name, t):
            SEEN.append(t)
            began_with_a_julian_date = bool(abs(SEEN[0]) > 1e6)
            return on_circle(find(name), float(t) + 1e-5 * began_with_a_julian_date)
    """)
    assert_is_the_circles(run("report", "e.py:f", *FLAGS, "--json").json["models"][0])


@pytest.mark.slow
def test_without_a_call_the_message_has_the_parameters_what_was_tried_and_one_to_edit(refused):
    copy_engines()
    message = refused("report", "shapes.js:needsAnObserver")
    assert "needsAnObserver(name, date, observer)" in message
    assert "Tried: the body as a name, as CIRCLES[Body]" in message
    assert pasted(message) == "shapes.js:needsAnObserver(Body, date, observer)"
    assert "correct" not in message.lower()


def test_a_bug_that_only_the_right_call_meets_is_shown(refused):
    write("e.py", "AT = {'Mars': 1}\ndef f(name, days):\n    return AT[name] * typo")
    assert "NameError: name 'typo' is not defined (e.py, line 3" in refused("report", "e.py:f")


def test_check_never_searches_and_gives_the_call(refused):
    write_engine("""
        AT = {"Mars": 1}
        def f(name, centuries):
            print(name, file=open("asked", "a"))
            return AT[name], 0, 0
    """)
    assert pasted(refused("check", "e.py:f", "--max", "mars=1deg")) == "e.py:f(Body, centuries)"
    assert "Mars" not in Path("asked").read_text()


def test_check_says_so_if_the_plain_call_gives_nonsense(run):
    write("e.py", "from circles import circle_km\nf = lambda body, T: circle_km(body, T * 36525)")
    found = run("check", "e.py:f", "--max", "mars=12deg", *FLAGS)
    assert (found.status, pasted(found.err)) == (1, "e.py:f(body, centuries)")


@pytest.mark.slow
@pytest.mark.parametrize("command", [["check", "--max", "all=12deg"], ["report", "--json"]])
def test_a_function_that_is_slow_to_start_is_still_called_plainly(run, command):
    write_engine("""
        READY = time.monotonic() + 3.5
        def f(b, t):
            while time.monotonic() < READY:
                pass
            return circle_km(b, t)
    """)
    found = run(*command, "e.py:f", *FLAGS)
    assert found.status == 0
    assert "agrees with" not in found.err


@pytest.mark.slow
def test_two_searched_engines_keep_their_own_neighbours(run):
    code = """
        from data import SCALE
        def f(b, days):
            return SCALE * circle_km(b, days + 2451545)
    """
    for folder, scale in (("a", 1), ("b", 1.01)):
        Path(folder).mkdir()
        write(f"{folder}/data.py", f"SCALE = {scale}")
        write_engine(code, f"{folder}/e.py")
    (first, second), _ = measured(run, "a/e.py:f", "b/e.py:f")
    assert_is_the_circles(first)
    assert second["bodies"] != first["bodies"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "answer",
    [
        "{'x': p[0], 'y': p[0], 'z': 0, 'helio': p}",
        "{'position': 0 * p + 1, 'v': p}",
        "(p**2 + 1, p)",
    ],
)
def test_a_right_member_does_not_stand_in_for_a_wrong_position(run, answer):
    write_engine(f"""
        def f(b, days):
            p = circle_km(b, days + 2451545)
            return {answer}
    """)
    assert "agrees with" not in run("report", "e.py:f", *FLAGS, "--json").err


@pytest.mark.slow
@pytest.mark.parametrize("parameter", ["jd", "t"])
def test_an_engine_with_a_memory_does_not_see_the_dates_of_a_trial(run, parameter):
    write_engine(f"""
        LATEST = dict()
        def f(b, {parameter}):
            LATEST[b] = max(float({parameter}), LATEST.get(b, 0))
            return circle_km(b, LATEST[b])
    """)
    found = validation.position("mars", "1960", "e.py:f")
    assert found.model_km == pytest.approx(circle_km("mars", found.jd_tdb))


@pytest.mark.slow
@pytest.mark.parametrize(
    "delay",
    ["time.sleep(0.01)", "time.sleep(0 if BEGUN else 3.5)", "time.sleep(3.5 * is_the_pause(a))"],
    ids=["every call", "the first call", "one pause"],
)
def test_a_slow_machine_finds_the_same_call(run, delay):
    """The right call comes late in the list, after some hundred evaluations."""
    write_engine(f"""
        import os
        BEGUN = []
        def is_the_pause(a):
            is_the_right_call = abs(a) > 1e8 and a < 0
            return is_the_right_call and not os.path.exists("paused") and not os.mkdir("paused")
        def f(a, b):
            km = TABLE_1.positions_km({{"Mars": "mars", "Venus": "venus"}}[b], a / 86400 + 2451545)
            {delay}
            BEGUN.append(a)
            return km
    """)
    found = run("report", "e.py:f", "--start", "2000", "--end", "2001", "--step", "200", "--json")
    assert pasted(found.err) == "e.py:f(days * 86400, Body)"


PLANETS = ["mercury", "venus", "emb", "mars", "jupiter", "saturn", "uranus", "neptune"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rows", "pluto", "strange"),
    [
        ([*PLANETS, "pluto"], 8, None),
        ([None, *PLANETS, "pluto"], 9, None),
        ([*PLANETS, "neptune", "pluto"], 9, 8),
        ([*PLANETS, "mars"], None, 8),
    ],
)
def test_a_call_by_number_finds_pluto_and_tells_of_any_other_body(run, rows, pluto, strange):
    write_engine(f"def f(index, jd): return TABLE_1.positions_km({rows}[index], jd)")
    [model], notes = measured(run, "e.py:f")
    assert (f'"pluto": {pluto}' in notes) == ("pluto" in model["bodies"]) == bool(pluto)
    assert (f"numbered {strange}," in notes) == ("numbered" in notes) == bool(strange)
    if pluto:
        table = validation.compare("jpl-1800-2050", **SPAN).to_dict()["models"][0]
        assert model["bodies"]["pluto"]["position_km"] == table["bodies"]["pluto"]["position_km"]


def test_a_second_table_that_fits_is_told_of(run):
    write_engine("""
        LATE = {"mars": ("mars", 9)}
        RIGHT = {"mars": ("mars", 0)}
        def f(row, jd):
            return TABLE_1.positions_km(row[0], jd + row[1])
    """)
    _, notes = measured(run, "e.py:f")
    assert pasted(notes) == "e.py:f(RIGHT[body], jd)"
    assert "also agrees with f(LATE[body], jd)" in notes


def test_a_parameter_that_is_no_place_or_offset_gets_no_zero(refused):
    write_engine("def f(body, jd, iterations): return circle_km(body, jd + iterations)")
    assert pasted(refused("report", "e.py:f")) == "e.py:f(body, jd, iterations)"


@pytest.mark.slow
@pytest.mark.parametrize("pause", ["", "await 0;"])
def test_the_search_outlives_a_loop_that_never_ends_on_a_name_for_a_row(run, pause):
    copy_engines()
    code = f"""
        const noise = new DataView(new ArrayBuffer(1)); // no list, though it is a view of a buffer
        async function f(row, jd) {{
          {pause}
          return touchy(row, (jd - 2451545) / 36525);
        }}
    """
    write("e.js", Path("shapes.js").read_text() + code)
    [model], _ = measured(run, "e.js:f")
    assert_is_the_circles(model)


ROW = "[1.52371034, 0.0933941, 1.84969142, -4.55343205, -23.94362959, 49.55953891]"


@pytest.mark.parametrize(
    ("file", "code", "name"),
    [
        ("t.js", "function solve(M, e) {}\nfunction getPosition(row, jd) {}", "getPosition"),
        ("t.ts", "export const helioXyz = (o: Orbit, date: Date): V => 0;", "helioXyz"),
        ("t.py", "def state(T): pass\ndef planet_position(name,\n  T=0): pass", "planet_position"),
        ("t.js", "function drawPosition(row, jd) {}\nfunction position(x, y) {}", None),
    ],
)
def test_a_table_s_diagnosis_points_to_the_code_beside_it(run, file, code, name):
    write(file, f"mars = {ROW}\n{code}\nopen('ran', 'w')")
    found = run("diagnose", file, "--step", "3000", "--json")
    command = name and f"kepler diagnose {file}:{name}"
    assert found.json["code_check"] == command
    assert (f"kepler diagnose {file}:{name or ''}" in found.err) == bool(name)
    assert not Path("ran").exists()

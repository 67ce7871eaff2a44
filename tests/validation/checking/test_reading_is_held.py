"""Edits that leave every error as it was, because the reader would follow them."""

import json
import math
from pathlib import Path
from xml.etree import ElementTree

import pytest
from samples import DATA, write

import kepler
import validation
from validation.testing import assert_no_regression

KEYS = ["a", "e", "i", "L", "peri", "node"]
KEYS += [f"{key}Dot" for key in KEYS]
ANGLES = [key for key in KEYS if key.removesuffix("Dot") not in ("a", "e")]
RATES = KEYS[6:]
RADIAN = math.radians(1)
BASELINE = ["--baseline", "b.json"]


def table_1():
    rows = kepler.builtin("jpl-1800-2050").rows
    return {
        body: dict(zip(KEYS, rows[body].values(), strict=True))
        for body in ("mercury", "venus", "mars", "jupiter")
    }


def scaled(keys, factor):
    """The table with these columns multiplied by a factor."""
    return {b: row | {k: row[k] * factor for k in keys} for b, row in table_1().items()}


def less(key, other):
    """The table with one angle, and its rate, counted from another."""
    ends = ("", "Dot")
    return {
        body: row | {key + end: row[key + end] - row[other + end] for end in ends}
        for body, row in table_1().items()
    }


def swapped(items, first, second):
    """The mapping with two of its items in each other's place."""
    order = [{first: second, second: first}.get(key, key) for key in items]
    return {key: items[key] for key in order}


def columns_swapped(first, second):
    return {body: swapped(row, first, second) for body, row in table_1().items()}


def renamed(rows, **names):
    return {body: {names.get(k, k): v for k, v in row.items()} for body, row in rows.items()}


def converted(bodies):
    """The table with `* DEG` after each angle of these bodies."""
    rows = table_1()
    return rows | {b: rows[b] | {key: f"{rows[b][key]} * DEG" for key in ANGLES} for b in bodies}


def named(rows):
    """Write the rows as `mars: { a: 1.5, ... }`."""
    cells = {b: ", ".join(f"{k}: {v}" for k, v in row.items()) for b, row in rows.items()}
    return "const P = {\n" + "".join(f"  {b}: {{ {c} }},\n" for b, c in cells.items()) + "};\n"


def numbers(values):
    return f"[{', '.join(map(str, values))}]"


def lists(rows):
    """Write the rows as `mars: [1.5, ...]`."""
    lines = (f"  {body}: {numbers(row.values())},\n" for body, row in rows.items())
    return f"const P = {{\n{''.join(lines)}}};\n"


def matrix(rows, keys=KEYS, name="P"):
    """Write the rows as `[1.5, ...]`, without names."""
    lines = (f"  {numbers(row[key] for key in keys)},\n" for row in rows.values())
    return f"const {name} = [\n{''.join(lines)}];\n"


def parallel(rows):
    """Write a list for each element, as `const a = [0.39, 0.72, ...]`."""
    return "".join(f"const {k} = {numbers(row[k] for row in rows.values())};\n" for k in KEYS[:6])


def variables(rows):
    """Write the rows as `const marsOrbit = [1.5, ...]`."""
    return "".join(f"const {b}Orbit = {numbers(row.values())};\n" for b, row in rows.items())


def rates_apart(rates):
    """Write a matrix of Table 1's elements, and a second one of the rates of these rows."""
    return matrix(table_1(), KEYS[:6]) + matrix(rates, RATES, "RATES")


def record(text):
    path = write("p.js", text)
    validation.check(path, baseline="b.json", update=True, start=2000, end=2010, step=100)


def check(text, **options):
    return validation.check(write("p.js", text), baseline="b.json", **options)


ROWS, ROWS_SWAPPED = table_1(), swapped(table_1(), "venus", "mars")
NAMES_SWAPPED = dict(zip(ROWS, ROWS_SWAPPED.values(), strict=True))
# The file before and after the edit, and a change that must be named: its subject, and how its old
# and new readings end.
WRECKS = {
    "radians": (named(ROWS), named(scaled(ANGLES, RADIAN)), ("column L", "in deg", "in rad")),
    "one column in radians": (
        named(ROWS),
        named(scaled(["i"], RADIAN)),
        ("column i", "i in deg", "i in rad"),
    ),
    "km": (named(ROWS), named(scaled(["a"], kepler.AU_KM)), ("column a", "in au", "in km")),
    "per year": (
        named(ROWS),
        named(scaled(RATES, 0.01)),
        ("column eDot", "per century", "per year"),
    ),
    "arcseconds": (
        named(ROWS),
        named(scaled(RATES[2:], 3600)),
        ("column LDot", "deg per century", "arcsec per century"),
    ),
    "argument for longitude": (
        named(ROWS),
        named(less("peri", "node")),
        ("column peri", "long_perihelion in deg", "arg_perihelion in deg"),
    ),
    "anomaly for longitude": (
        lists(ROWS),
        lists(less("L", "peri")),
        ("column 4", "mean_longitude in deg", "mean_anomaly in deg"),
    ),
    "renamed and in radians": (
        named(ROWS),
        named(renamed(scaled(["peri"], RADIAN), peri="longPeri")),
        ("column longPeri", "in deg", "in rad"),
    ),
    "unit no longer stated": (
        named(renamed(ROWS, i="i_deg")),
        named(scaled(["i"], RADIAN)),
        ("column i", "in deg", "in rad"),
    ),
    "renamed and another element": (
        named(renamed(ROWS, peri="w", periDot="wDot")),
        named(less("peri", "node")),
        ("column peri", "long_perihelion in deg", "arg_perihelion in deg"),
    ),
    "key misspelt in one row": (
        named(ROWS),
        named(ROWS).replace("peri:", "pery:", 1),
        ("column peri", "in deg", "as pery"),
    ),
    "body misspelt": (
        named(ROWS),
        named(ROWS).replace("mars", "mras"),
        ("row mras", "by its name", "by its numbers alone"),
    ),
    "columns swapped": (
        lists(ROWS),
        lists(columns_swapped("peri", "node")),
        ("column 5", "long_perihelion in deg", "node in deg"),
    ),
    "column inserted": (
        lists(ROWS),
        lists({body: {"radius": 7} | row for body, row in ROWS.items()}),
        ("column 1", "a in au", "not used"),
    ),
    "rows swapped": (matrix(ROWS), matrix(ROWS_SWAPPED), ("row 2", "venus", "mars")),
    "rows of rates swapped": (
        rates_apart(ROWS),
        rates_apart(ROWS_SWAPPED),
        ("row 2 of the rates", "venus", "mars"),
    ),
    "parallel lists reordered": (
        parallel(ROWS),
        parallel(ROWS_SWAPPED),
        ("row 2 of the lists", "venus", "mars"),
    ),
    "variables swapped": (
        variables(ROWS),
        variables(NAMES_SWAPPED),
        ("row venusOrbit", "venus", "mars"),
    ),
}


@pytest.mark.parametrize("name", WRECKS)
def test_an_edit_that_the_reader_would_follow_fails(name):
    was, now, (subject, before, after) = WRECKS[name]
    record(was)
    assert check(was).passed
    result = check(now)
    assert all(comparison.passed for comparison in result.comparisons)
    assert not result.passed
    change = next(change for change in result.changed_reading if change.subject == subject)
    assert change.before.endswith(before), change
    assert change.after.endswith(after), change


HARMLESS = {
    "reformatted": (named(ROWS), "// Hello\n" + named(ROWS).replace(", ", ",\n    ")),
    "named rows reordered": (named(ROWS), named(ROWS_SWAPPED)),
    "named rows of lists reordered": (lists(ROWS), lists(ROWS_SWAPPED)),
    "variables reordered": (variables(ROWS), variables(ROWS_SWAPPED)),
    "keys reordered": (named(ROWS), named(columns_swapped("peri", "L"))),
    "unnamed row added": (matrix({b: ROWS[b] for b in list(ROWS)[:3]}), matrix(ROWS)),
    "column appended": (lists(ROWS), lists({b: row | {"r": 7} for b, row in ROWS.items()})),
}


@pytest.mark.parametrize("name", HARMLESS)
def test_a_harmless_edit_passes(name):
    was, now = HARMLESS[name]
    record(was)
    assert check(now).passed


@pytest.mark.parametrize(
    "text",
    [named(scaled(ANGLES, RADIAN)), matrix(scaled(ANGLES, RADIAN)), named(converted(ROWS))],
    ids=["named", "matrix", "converted"],
)
@pytest.mark.parametrize("suffix", ["csv", "json", "toml"])
def test_a_file_that_states_its_units_passes(text, suffix):
    record(text)
    validation.write_table(validation.read_table("p.js"), f"p.{suffix}")
    assert validation.check(f"p.{suffix}", baseline="b.json").passed


# The code that uses the table would have to change with each of these.
RESPELLED = {
    "conversion added": (named(ROWS), named(converted(ROWS))),
    "conversion lost": (named(converted(ROWS)), named(converted(["mercury", "venus", "jupiter"]))),
    "conversion turned round": (named(converted(ROWS)), named(converted(ROWS)).replace("*", "/")),
    "another conversion": (named(converted(ROWS)), named(converted(ROWS)).replace("DEG", "RAD")),
    "factor without a unit": (named(ROWS), named(ROWS).replace(" e: ", " e: K * ")),
    "factor dropped": (named(ROWS).replace(" e: ", " e: K * "), named(ROWS)),
    "key renamed": (named(ROWS), named(renamed(ROWS, peri="varpi", periDot="varpiDot"))),
    "keys given": (lists(ROWS), named(ROWS)),
    "unit stated": (named(ROWS), named(renamed(scaled(["i"], RADIAN), i="i_rad"))),
    "another table": (
        named({"mercury": ROWS["mercury"]}),
        named({"mercury": ROWS["mercury"]}) + named(ROWS).replace("const P", "const UNUSED"),
    ),
}


@pytest.mark.parametrize("name", RESPELLED)
def test_the_same_orbits_in_other_words_fail_by_their_text(name):
    was, now = RESPELLED[name]
    record(was)
    result = check(now)
    assert result.changed_text
    assert not result.changed_reading


def test_a_report_holds_no_code_and_as_a_baseline_still_holds_conversions(run):
    report = run("report", write("p.js", named(converted(ROWS))), "--step", "10y", "--json").out
    assert "const" not in report
    write("b.json", report)
    assert "does not hold the text" in check(named(converted(ROWS))).notes[-1]
    assert check(named(ROWS)).changed_reading[0].before.endswith("with DEG")


def test_an_option_states_a_unit_too():
    record(named(ROWS))
    assert check(named(scaled(RATES, 0.01)), rates_per="year").passed


def test_an_epoch_that_goes_with_the_numbers_is_held():
    def mars(table):
        columns = kepler.columns.every_column(kepler.builtin(table).elements["mars"])
        names = ("a_au", "e", "i_deg", "node_deg", "arg_perihelion_deg", "mean_anomaly_deg")
        return named({"mars": {name: f"{columns[name]:.8f}" for name in names}})

    record(mars("schlyter"))
    (change,) = check(mars("jpl-1800-2050")).changed_reading
    assert (change.kind, change.before, change.after) == (
        "epoch",
        "1999-12-31",
        "2000-01-01T12:00:00",
    )
    assert not check(mars("jpl-1800-2050"), epoch="J2000").changed_reading


def test_every_form_of_the_result_names_the_change(run):
    record(named(ROWS))
    write("p.js", named(scaled(["i"], RADIAN)))
    shown = run("check", "p.js", *BASELINE, "--junit", "j.xml")
    assert shown.status == 1
    assert "column i i in deg i in rad" in " ".join(shown.out.split())
    assert "Passed" not in shown.out
    document = run("check", "p.js", *BASELINE, "--json").json
    change = {"kind": "column", "name": "i", "before": "i in deg", "after": "i in rad"}
    assert (document["passed"], document["changed_reading"]) == (
        False,
        [change | {"bodies": list(ROWS)}],
    )
    suite = ElementTree.parse("j.xml").find("testsuite")
    doubt, failure = suite.findall("*/failure")
    assert suite.get("failures") == "2"
    assert "the angles are in different units" in doubt.get("message")
    assert failure.get("message") == "column i was read as i in deg, and is now i in rad"
    with pytest.raises(AssertionError, match=r"i in deg +i in rad"):
        assert_no_regression("p.js", "b.json")
    assert run("check", "p.js", *BASELINE, "--update").status == 0
    assert run("check", "p.js", *BASELINE).status == 0


def test_an_older_baseline_passes_with_a_hint():
    folder = DATA / "released/43ddd45"
    result = validation.check(folder / "planets.js", baseline=folder / "source.json")
    assert result.passed
    assert "does not record how planets.js is read" in result.notes[-1]
    record(named(ROWS))
    assert "--update" not in " ".join(check(named(ROWS)).notes)


def test_a_stored_reading_is_still_held():
    stored, text = DATA / "formats/report-1-reading.json", named(ROWS)
    assert validation.check(write("p.js", text), baseline=stored).passed
    assert not validation.check(write("p.js", named(scaled(["i"], RADIAN))), baseline=stored).passed


COLUMN = {"header": "a", "position": 1, "field": {"value": "a", "by": "file"}, "bodies": ["mars"]}


@pytest.mark.parametrize(
    "damage",
    [
        None,
        {},
        {"columns": [{"header": "a"}], "others": []},
        {"columns": [COLUMN | {"unit": None}], "others": []},
    ],
)
def test_a_damaged_reading_is_refused(refused, damage):
    record(named(ROWS))
    document = json.loads(Path("b.json").read_text())
    document["models"][0]["reading"] = damage
    write("b.json", json.dumps(document))
    assert "damaged" in refused("check", "p.js", *BASELINE)


def test_an_engines_unit_of_angle_is_held():
    def engine(size):
        def position(body, jd):
            at_j2000, per_day = {"mars": (355.45, 0.524033)}[body]
            return {"longitude": (at_j2000 + per_day * (jd - 2451545)) % 360 * size}

        return position

    validation.check(engine(RADIAN), baseline="b.json", update=True, start=1900, step=500)
    (change,) = validation.check(engine(1), baseline="b.json").changed_reading
    assert (change.kind, change.before, change.after) == ("angle unit", "rad", "deg")


def test_the_unit_of_an_engines_moon_is_held():
    def engine(size):
        return lambda body, jd: {"moon": [384_400 * size, 0, 0], "mars": [2e8, 0, 0]}[body]

    validation.check(engine(1), baseline="b.json", update=True, step="20y")
    (change,) = validation.check(engine(1 / kepler.AU_KM), baseline="b.json").changed_reading
    assert (change.before, change.after) == ("from Earth", "from Earth, in au")

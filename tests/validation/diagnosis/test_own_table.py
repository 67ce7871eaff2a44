"""An engine whose table can be read: the table is judged first, and the code second."""

import json
from pathlib import Path

import pytest
from engine_bugs import BUGS, UNKNOWN_BUGS, buggy_engine, engine_file, published_rows
from planting import mixed_up
from samples import patched, write

import validation

JPL = "jpl-1800-2050"
INNER = ["mercury", "venus", "emb", "mars"]
RATE = "_per_century"
DEPARTS = "does not compute what its table says"


def inner_rows(**of_mars):
    rows = {body: published_rows(JPL)[body] for body in INNER}
    return rows | {"mars": rows["mars"] | of_mars}


def diagnosed(model, **options):
    return validation.diagnose(model, **{"step": 305} | options)


def mistakes(found):
    return [(f.cause, f.body) for f in found.findings if f.kind == "mistake"]


def measured_rms_km(model, body="mars"):
    return validation.compare(model, step=305).models[0].bodies[body]["position_km"].rms


def test_a_correct_engine():
    found = diagnosed(engine_file(inner_rows()))
    assert found.summary.startswith("This is JPL's Table 1, correctly implemented.")
    assert "Its table was read from engine.py." in found.notes


def test_a_wrong_number_has_its_place_and_its_patch_even_beside_a_bug():
    model = engine_file(inner_rows(e=0.0393941), "one iteration")
    found = diagnosed(model)
    assert sorted(mistakes(found), key=str) == [("element", "mars"), ("kepler-equation", None)]
    (number,) = (finding for finding in found.findings if finding.body)
    assert (number.details["file"], number.details["line"]) == ("engine.py", 7)
    assert b"'e': 0.0933941," in patched("engine.py", found.patch)
    assert found.rms_km["mars"][1] == pytest.approx(measured_rms_km(JPL), rel=1e-4)


@pytest.mark.parametrize("bodies", ["mars", "venus,mars"])
def test_an_impossible_number_that_the_code_runs_with(bodies):
    found = diagnosed(engine_file(inner_rows(e=-0.0933941)), bodies=bodies)
    assert (mistakes(found), "remains" in found.summary) == ([("element", "mars")], False)
    assert b"'e': 0.0933941" in patched("engine.py", found.patch)


def test_a_wrong_number_is_found_on_a_short_span():
    rows = inner_rows(**{"mean_longitude_deg" + RATE: 19141.30268499})
    (finding,) = diagnosed(engine_file(rows), start=2020, end=2030, step=30).findings
    assert finding.details["suggested"] == 19140.30268499


def test_a_wrong_number_beside_a_clock_that_no_cause_fits():
    model = engine_file(inner_rows(e=0.0593941), output="ENGINE(body, jd + (jd % 67) / 44 - 0.75)")
    found = diagnosed(model)
    assert mistakes(found) == [("element", "mars")]
    assert DEPARTS in found.summary
    patched("engine.py", found.patch)
    # Only the first order of what the patch does is known, while the gap is not.
    assert found.rms_km["mars"][1] == pytest.approx(measured_rms_km(model), rel=0.02)


def test_a_slow_drift_beside_a_wrong_leap_rule_is_no_further_jump():
    clock = "jd - (jd < 2415079.5) + 1.8886e-5 * (jd - 2451545)"
    found = diagnosed(engine_file(inner_rows(), output=f"ENGINE(body, {clock})"))
    rate, step = sorted(found.findings, key=lambda finding: finding.cause)
    assert (step.details["dates"], "third law" in rate.message) == (["1900-03-01"], True)


def test_a_number_is_not_patched_where_nothing_shows_what_the_code_makes_of_it():
    found = diagnosed(engine_file(inner_rows(mean_longitude_deg=17.25), "half the true anomaly"))
    assert (mistakes(found), found.patch) == ([("element", "mars")], "")
    assert "does not follow its row" in found.not_patched[0]


def test_the_gap_is_given_for_the_bodies_that_have_one():
    model = engine_file(inner_rows(), output="ENGINE(body, jd) + [0, 0, 3e4 * (body == 'venus')]")
    found = diagnosed(model)
    assert (found.verdict, found.findings) == ("undecided", [])
    assert f"{DEPARTS} for Venus." in found.summary
    assert "(RMS): Venus 30,000 km." in " ".join(found.remainder)


@pytest.mark.parametrize("bug", ["rates unused", "rates subtracted"])
def test_misused_rates_clear_no_engine_where_they_do_little_harm(bug):
    found = diagnosed(engine_file(inner_rows(), bug), bodies="mars", start=1996, end=2004, step=20)
    assert found.verdict != "sound"


def test_an_engine_that_subtracts_every_rate_runs_backwards():
    (finding,) = diagnosed(engine_file(inner_rows(), output="ENGINE(body, 4903090 - jd)")).findings
    assert (finding.cause, "backwards" in finding.message) == ("clock-rate", True)


def test_without_its_table_an_engine_that_has_no_rates_is_not_correctly_implemented():
    found = diagnosed(buggy_engine(inner_rows(), "rates unused"))
    assert (found.findings, "correctly implemented" in found.summary) == ([], False)


@pytest.mark.parametrize("has_table", [True, False])
def test_a_mirror_is_undecided_until_it_is_declared(has_table):
    engine = buggy_engine(inner_rows())
    in_file = engine_file(inner_rows(), output="ENGINE(body, jd) * [1, 1, -1]")
    model = in_file if has_table else lambda body, jd: engine(body, jd) * [1, 1, -1]
    found = diagnosed(model)
    assert (found.verdict, "--axes x,y,-z" in found.summary) == ("undecided", True)
    assert diagnosed(model, detect=True).verdict == "undecided"
    assert diagnosed(model, axes="x,y,-z").verdict == "sound"


def test_a_scene_that_is_only_turned_is_sound():
    model = engine_file(inner_rows(), output="ENGINE(body, jd)[..., [0, 2, 1]] * [1, 1, -1]")
    assert diagnosed(model).verdict == "sound"


def moved_to(jd, bodies):
    centuries = (jd - 2451545) / 36525
    return {
        body: {n: round(v + row.get(n + RATE, 0) * centuries, 8) for n, v in row.items()}
        for body, row in inner_rows().items()
        if body in bodies
    }


def within_a_turn(rows):
    return {
        b: r | {"mean_longitude_deg": round(r["mean_longitude_deg"] % 360, 8)}
        for b, r in rows.items()
    }


@pytest.mark.parametrize("bodies", [["mars"], ["emb", "mars"], INNER])
def test_the_code_says_which_epoch_its_table_is_for(bodies):
    rows = within_a_turn(moved_to(2460676.5, bodies))
    found = diagnosed(engine_file(rows, output="ENGINE(body, jd - 2460676.5 + 2451545)"))
    assert (found.verdict, found.findings, found.patch) == ("sound", [], "")


def test_a_published_table_keeps_its_epoch_however_little_a_wrong_one_matters():
    rows = {body: published_rows(JPL)[body] for body in ("saturn", "uranus")}
    found = diagnosed(engine_file(rows, output="ENGINE(body, jd + 1)"))
    assert (found.verdict != "sound", "1.00 days ahead" in str(found.to_dict())) == (True, True)


def test_a_table_that_right_code_does_not_use_has_none_of_its_mistakes():
    rows = {body: mixed_up(row, "swapped-columns") for body, row in inner_rows().items()}
    model = engine_file(rows, output="__import__('planting').erfa_km(body, jd)")
    found = diagnosed(model, bodies=INNER)
    assert (found.verdict, found.findings) == ("undecided", [])


def test_code_that_counts_from_j2000_beside_a_table_of_another_date():
    found = diagnosed(engine_file(within_a_turn(moved_to(2460676.5, INNER))))
    assert (mistakes(found), found.patch) == ([("time-shift", None)], "")


def test_a_column_that_the_code_knows_better_than_its_name_is_no_mistake():
    model = engine_file(inner_rows())
    text = Path("engine.py").read_text().replace("long_perihelion", "arg_perihelion")
    renamed = "{b: {n.replace('arg_', 'long_'): v for n, v in r.items()} for b, r in ROWS.items()}"
    write("engine.py", text.replace("(ROWS,", f"({renamed},"))
    assert diagnosed(model).verdict == "sound"


def test_table_2b_in_the_code_is_not_missing():
    rows = {body: published_rows("jpl-3000bc-3000ad")[body] for body in ("mars", "saturn")}
    model = engine_file({body: dict(list(row.items())[:12]) for body, row in rows.items()})
    assert mistakes(diagnosed(model)) == [("table-2b", None)]
    terms = [rows["saturn"][name] for name in "bcsf"]
    adding = f"for n, v in zip('bcsf', {terms}):\n    ROWS['saturn'][n] = v\n"
    write("engine.py", Path("engine.py").read_text() + adding)
    assert diagnosed(model).verdict == "sound"


def test_a_wrong_number_that_the_code_does_not_use_is_not_its_mistake():
    model = engine_file(inner_rows(e=0.0393941))
    write(
        "engine.py",
        Path("engine.py").read_text() + "list(ROWS.values())[3].update(e=933941 / 1e7)\n",
    )
    found = diagnosed(model)
    assert (found.verdict, found.findings, found.patch) == ("undecided", [], "")


def test_a_wrong_number_of_earth_in_an_engine_that_looks_from_there():
    rows = inner_rows()
    rows["emb"]["e"] = 0.06171123
    model = engine_file(rows, output="ENGINE(body, jd) - ENGINE('emb', jd)")
    found = diagnosed(model, bodies="venus,mars")
    assert mistakes(found) == [("element", "emb")]
    assert b"0.01671123" in patched("engine.py", found.patch)
    assert found.rms_km["mars"][1] < found.rms_km["mars"][0] / 100


PYTHON = "from engine_bugs import buggy_engine\n{}\nposition = buggy_engine(ROWS)\n"


@pytest.mark.parametrize(
    ("table", "getting"),
    [
        ("rows.py", "from rows import ROWS"),
        ("orrery_data/rows.py", "from orrery_data import (\nmore,\nrows)\nROWS = rows.ROWS"),
        ("orrery_data/rows.json", "import json\nROWS = json.load(open('orrery_data/rows.json'))"),
    ],
)
def test_a_table_in_a_file_that_python_imports(table, getting):
    Path("orrery_data").mkdir()
    write("orrery_data/more.py", "")
    text = json.dumps(inner_rows(e=0.0393941), indent=1)
    write(table, f"ROWS = {text}" if table.endswith(".py") else text)
    write("engine.py", PYTHON.format(getting))
    assert b"0.0933941" in patched(table, diagnosed("engine.py:position").patch)


def test_a_table_in_a_file_that_a_script_imports(node):
    write("rows.mjs", f"export const ROWS = {json.dumps(inner_rows(e=0.0393941), indent=1)};")
    write("index.mjs", "export * from './rows.mjs';")
    code = """import { ROWS } from "./index.mjs";
    export function position(body, jd) {
      if (!ROWS[body]) return undefined;
      const L = (ROWS[body].mean_longitude_deg + (jd - 2451545) * 0.5) / 57;
      return [Math.cos(L), Math.sin(L), 0.1].map((x) => x * ROWS[body].a_au * 1.5e8);
    }"""
    found = diagnosed(f"{write('engine.mjs', code)}:position")
    (finding,) = (finding for finding in found.findings if finding.body)
    assert (finding.details["file"], finding.rms_after_km) == ("rows.mjs", None)
    assert DEPARTS in found.summary


def test_tables_still_shows_the_elements_that_an_engine_really_uses(run):
    model = engine_file(inner_rows(), output="ENGINE(body, jd)")
    write("engine.py", Path("engine.py").read_text() + "list(ROWS.values())[3].update(e=1 / 8)\n")
    assert "0.125" in run("tables", model).out


@pytest.mark.slow
@pytest.mark.parametrize("bug", BUGS)
def test_each_bug_is_named_beside_a_table_that_is_nobodys(bug):
    rows = {b: {n: round(v, 4) for n, v in row.items()} for b, row in inner_rows().items()}
    found = diagnosed(engine_file(rows, bug))
    assert [finding.cause for finding in found.findings if not finding.body] == [BUGS[bug]]
    assert [
        finding for finding in found.findings if finding.body and finding.kind == "mistake"
    ] == []


@pytest.mark.slow
@pytest.mark.parametrize("bug", UNKNOWN_BUGS)
def test_an_unknown_bug_is_said_to_be_in_the_code(bug):
    found = diagnosed(engine_file(inner_rows(), bug))
    assert (found.verdict, mistakes(found)) == ("unexplained", [])
    assert DEPARTS in found.summary

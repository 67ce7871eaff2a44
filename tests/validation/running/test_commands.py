"""run:COMMAND, with an engine in Python that each test bends in one way."""

import json
import shlex
import sys
from pathlib import Path

import numpy as np
import pytest
from circles import CIRCLES, FLAGS, SPAN, assert_is_the_circles, circle_km
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import write

import validation
from validation.running.kept import KeptAnswers
from validation.running.naming import Command

ENGINE = f"""\
import json, math, sys
CIRCLES = {CIRCLES}
asked = [line.split() for line in sys.stdin]
print(json.dumps(asked), file=open("asked", "a"))
rows = []
for body, jd in asked:
    if body in CIRCLES:
        au, start, speed = CIRCLES[body]
        angle = math.radians(start + speed * (float(jd) - 2451545) / 36525)
        rows.append([body, float(jd), au * math.cos(angle), au * math.sin(angle), 0])
header, separator = ["body", "jd", "x_au", "y_au", "z_au"], ","
is_whole_span = len(rows) > 100
CHANGE
for row in [header, *rows]:
    print(*row, sep=separator)
"""
PYTHON = f"run:{shlex.quote(sys.executable)} -IS"


def engine(change=""):
    return f"{PYTHON} {write('e.py', ENGINE.replace('CHANGE', change))}"


def runs():
    return [json.loads(line) for line in Path("asked").read_text().splitlines()]


def test_a_command_is_asked_for_each_body_and_date_once():
    [model] = validation.compare(engine(), **SPAN).to_dict()["models"]
    assert_is_the_circles(model)
    assert (model["kind"], model["not_compared"]["pluto"]) == ("command", "not in the model")
    assert "/" not in model["name"]
    assert runs()[0][0] == ["mercury", "2433282.5"]
    lines = [tuple(line) for run in runs()[1:] for line in run]
    assert len(lines) == len(set(lines))
    assert len(runs()) <= 3


@pytest.mark.slow
@pytest.mark.parametrize(
    "change",
    [
        "rows.reverse()",
        "separator = ' '",
        "separator = ';'; print('My engine, version 2')",
        "header = ['Planet', 'JD', 'x', 'y', 'z']",
        "for row in rows: row[:2] = row[0].upper(), f'{row[1]:.5f}'",
        "print(json.dumps([dict(zip(header, row)) for row in rows], indent=2)); sys.exit()",
        "print('x' * 10**7, file=sys.stderr)",
    ],
)
def test_its_output_is_read_as_any_file_of_positions(change):
    assert_is_the_circles(validation.compare(engine(change), **SPAN).to_dict()["models"][0])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("if is_whole_span: del rows[-2]", ["did not answer for mars on 2028-01-04", "1 of"]),
        ("if is_whole_span: rows = rows[:1]", ["did not answer for venus"]),
        ("rows = [row for row in rows if row[:2] != ['mars', 2433282.5]]", ["skipped mars"]),
        ("rows[-1][1] += 0.001", ["mars on 1950-01-01", "not asked for"]),
        ("rows.append(rows[-1])", ["mars on 1950-01-01", "not asked for"]),
        ("rows.append(['ceres', 2451545, 1, 2, 3])", ["ceres", "not asked for"]),
        ("for row in rows: row[1] -= 2451545", ["not asked for"]),
        ("if is_whole_span: rows[-1][3] = math.nan", ["'mars,", "finite"]),
        ("rows[0][2] = math.inf", ["'venus,", "finite"]),
        ("if is_whole_span: header[2:] = 'x_km', 'y_km', 'z_km'", ["other columns or units"]),
        ("header = rows.pop(0)", ["a header such as"]),
        ("rows = []", ["printed only 'body,jd"]),
        ("sys.exit()", ["printed nothing"]),
        ("[CIRCLES[body] for body, jd in asked]", ["for mercury", "status 1", "must skip"]),
        ("import atexit, os; atexit.register(os._exit, 3)", ["status 3"]),
        ("if len(asked) > 200: sys.exit(4)", ["mercury, venus", "status 4"]),
        ("while True: print('x' * 999)", ["without end"]),
    ],
)
def test_a_wrong_answer_ends_the_run_with_the_end_of_its_standard_error(refused, change, words):
    noise = "print(*(f'noise {n}' for n in range(10**5)), sep='\\n', file=sys.stderr)\n"
    message = refused("report", engine(noise + change), *FLAGS, "--json")
    assert all(word in message for word in [*words, "noise 99999"]), message
    assert len(message) < 1000


@pytest.mark.slow
def test_no_pipe_blocks_another():
    """It fills both of its outputs before it reads, and then answers line by line."""
    script = """\
import sys
print("#" * 200_000, file=sys.stderr)
print("body,jd,x_km,y_km,z_km", "\\n" * 200_000, flush=True)
for body, jd in map(str.split, sys.stdin):
    if body == "mars":
        print(body, jd, 2e8, 0, 0, sep=",")
"""
    found = validation.compare(f"{PYTHON} {write('e.py', script)}", step=2, timeout=30)
    assert found.models[0].dates_by_body == {"mars": 45656}


def test_with_bodies_it_is_asked_for_no_more_than_is_needed():
    validation.compare(engine(), bodies="mars", **SPAN)
    assert {body for run in runs()[1:] for body, _ in run} == {"mars", "earth", "emb"}
    found = validation.series(engine(), bodies="mars", pairs="venus-mars", **SPAN)["venus-mars"]
    apart = circle_km("venus", found["jd_tdb"]) - circle_km("mars", found["jd_tdb"])
    assert found["model_km"] == pytest.approx(np.linalg.norm(apart, axis=1))


def test_no_shell_is_used(run):
    model = engine("assert sys.argv[1:] == ['a b', '$HOME;', 'touch', 'x', '>', 'y']")
    model += " 'a b' $HOME; touch x > y"
    assert run("position", "mars", "2017", "--model", model).status == 0
    assert not Path("x").exists() and not Path("y").exists()


def test_a_baseline_holds_a_command_and_never_starts_it(run):
    check = ["--baseline", "b.json"]
    assert run("check", engine(), *check, "--update", *FLAGS).status == 0
    assert run("check", engine(), *check).status == 0
    assert run("check", engine("for row in rows: row[4] = 0.2"), *check).status == 1
    Path("asked").unlink()
    for arguments in (["article", *check], check, ["b.json", *check]):
        run("check", *arguments)
    assert not Path("asked").exists()


@pytest.mark.parametrize(
    ("model", "words"),
    [
        ("engine.c:position", "run:./engine."),
        ("src/orbit.rs:position(body, jd)", "run:src/orbit."),
        ("./engine", "run:./engine."),
        ("engine.sh", "run:./engine.sh."),
        ("run:engine", "write run:./engine"),
        ("run:./engine.c", "Permission denied"),
        ("run:./engine", "Exec format error"),
        ("run: ", "needs a command"),
        ("run:./engine 'a", "no closing quotation"),
    ],
)
def test_a_program_that_is_named_in_another_way_gets_the_right_form(refused, model, words):
    Path("src").mkdir()
    write("src/orbit.rs", "fn main() {}")
    write("engine.c", "int main(void) {}")
    Path(write("engine", "\x7fELF\0\0\0\0")).chmod(0o755)
    Path(write("engine.sh", "#!/bin/sh\ntouch ran")).chmod(0o755)
    assert words in refused("check", model, "--max", "all=1au")
    assert not Path("ran").exists()


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("./engine --precise", "run:./engine --precise"),
        ("/home/me/bin/engine --data=/home/me/vsop", "run:engine --data=vsop"),
        ("perl '/home/my name/e.pl' lib/a", "run:perl 'e.pl' lib/a"),
    ],
)
def test_its_name_has_no_folder_of_this_machine(text, name):
    assert Command(text).name == name


@settings(max_examples=50)
@given(st.lists(st.tuples(st.sampled_from("ab"), st.lists(st.integers(0, 30), max_size=9))))
def test_kept_answers_are_the_engine_s_and_no_date_is_asked_twice(questions):
    kept, asked = KeptAnswers("ab"), []

    def ask(jd):
        asked.extend(jd)
        return jd + 100.0 * np.arange(6).reshape(2, 3, 1)

    for body, dates in questions:
        expected = np.array(dates) + 100.0 * (np.arange(3) + 3 * (body == "b"))[:, None]
        assert np.array_equal(kept.values(body, np.array(dates, float), ask), expected)
    assert len(asked) == len(set(asked))

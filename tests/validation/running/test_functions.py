import os
import subprocess
import threading

import pytest
from samples import KEPLER, write

import kepler
import validation

ARTICLE = kepler.builtin("article")
SPAN = ["--start", "2000", "--end", "2010", "--step", "30", "--json"]
ONE_DATE = """
import math, os
from helper import RADIUS_AU
print("loading")

def position(body, jd):
    print("called")
    os.write(1, b"from C")
    angle = math.radians(100.46 + 0.9856091 * (jd - 2451545))
    return RADIUS_AU[body] * math.cos(angle), RADIUS_AU[body] * math.sin(angle), 0
"""


def test_a_callable_equals_its_table_and_stays_on_one_thread():
    threads = set()

    def engine(body, jd):
        threads.add(threading.get_ident())
        return ARTICLE.positions_km(body, jd)

    ours, table = (
        validation.compare(model, bodies="mars").models[0] for model in (engine, "article")
    )
    assert (ours.bodies, ours.pairs) == (table.bodies, table.pairs)
    assert threads == {threading.get_ident()}


@pytest.mark.parametrize("model", ["kepler.py:position", "kepler:position"])
def test_a_noisy_function_of_one_date_works_in_a_file_called_kepler(run, model):
    write("helper.py", "RADIUS_AU = {'earth': 1.0}")
    write("kepler.py", ONE_DATE)
    result = run("report", model, "--length-unit", "au", *SPAN)
    found = result.json["models"][0]
    # A circle misses an ellipse by up to twice the eccentricity.
    assert found["bodies"]["earth"]["position_km"]["max"] == pytest.approx(
        2 * 0.0167 * kepler.AU_KM, rel=0.03
    )
    assert "once for each date" in result.err
    assert found["not_compared"]["mars"] == "not in the model"
    assert validation.read_table("article").bodies == ARTICLE.bodies


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (
            "return [1 / (jd < 2452000), math.cos(jd), 0]",
            ["ZeroDivisionError", "for earth", "2001-04-25", "line 3"],
        ),
        (
            "assert len(jd) and (jd < 2452000).all(); return np.ones((len(jd), 3))",
            ["AssertionError", "on 2001-04-25"],
        ),
        ("return np.ones((len(jd), 5))", ["shape (4, 5)"]),
        ("return np.ones((3, len(jd)))", ["shape (3, 4)"]),
        ("return np.where(jd[:, None] > 2452000, np.nan, np.ones(3))", ["nan", "2001-04-25"]),
        ("return 'here'", ["'here'"]),
        ("return None", ["knows none"]),
        ("raise SystemExit(0)", ["SystemExit"]),
        ("return (", ["SyntaxError"]),
    ],
)
def test_a_faulty_function_is_refused_with_its_cause(refused, body, words):
    write("e.py", f"import math, numpy as np\ndef f(body, jd):\n    {body}\n")
    message = refused("report", "e.py:f", *SPAN)
    assert all(word in message for word in words), message


def test_a_misspelled_function_gets_the_right_name(refused):
    write("e.py", "def position(b, jd): pass")
    assert "'position'" in refused("report", "e.py:positon")


def test_a_function_cannot_spoil_the_dates():
    def engine(body, jd):
        km = ARTICLE.positions_km(body, jd)
        jd *= 0
        return km

    ours, table = (validation.compare(model, step=100).models[0] for model in (engine, "article"))
    assert ours.bodies == table.bodies


def check_of(run, *lines):
    """Check a function of Venus and Mars that first runs these lines, from its file's line 3."""
    head = "AT = {'venus': {'deg': 182}, 'mars': {'deg': 355}}\ndef f(body, jd):\n    "
    write("e.py", head + "\n    ".join([*lines, "return {'longitude': AT[body]['deg'] + 0 * jd}"]))
    return run("check", "e.py:f", "--step", "10y", "--max", "all=180deg")


@pytest.mark.parametrize(
    "line",
    [
        "pass",
        "AT[body[:]]",
        "if body not in AT: raise KeyError('we lack it')",
        "if body not in AT: raise ValueError(f'who is {body}?')",
        "if body not in AT: raise SystemExit(1)",
        "if body == 'earth': return None",
    ],
)
def test_a_body_is_unknown_if_it_fares_as_one_that_cannot_exist(run, line):
    assert check_of(run, line).status == 0


@pytest.mark.parametrize(
    "line",
    [
        "AT[body]['deg' if body != 'mars' else 'typo']",
        "AT[body], {'venus': 1}[body]",
        "if body == 'mars': raise KeyError(body)",
    ],
)
def test_any_other_error_ends_the_run(run, line):
    result = check_of(run, line)
    assert result.status == 2
    assert all(word in result.err for word in ("for mars", "KeyError", "line 3"))


def test_a_failure_for_the_barycentre_ends_the_run_where_there_is_no_earth(run):
    assert "for emb" in check_of(run, "1 / (body != 'emb')").err
    assert check_of(run, "AT['earth'] = {'deg': 100}", "1 / (body != 'emb')").status == 0


@pytest.mark.parametrize(
    ("code", "words"),
    [("input('Date? ')", b"__main__"), ("def f(body, jd): return input()", b"EOFError")],
)
def test_a_script_that_reads_standard_input_does_not_hang(code, words):
    write("e.py", code)
    waiting, kept_open = os.pipe()
    command = [KEPLER, "position", "mars", "2017", "--model", "e.py:f"]
    result = subprocess.run(command, stdin=waiting, capture_output=True, timeout=60)
    os.close(waiting)
    os.close(kept_open)
    assert result.returncode == 2
    assert words in result.stderr


def test_a_property_that_fails_in_a_callable_s_answer_is_an_input_error():
    class Place:
        x = y = 1e8
        z = property(lambda self: 1 / 0)

    with pytest.raises(validation.InputError, match=r"for mars on 2017.*ZeroDivisionError"):
        validation.position("mars", "2017", lambda body, jd: Place())

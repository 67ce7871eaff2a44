import threading

import numpy as np
import pytest
from samples import write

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
    assert (ours.bodies, ours.pairs, threads) == (
        table.bodies,
        table.pairs,
        {threading.get_ident()},
    )


@pytest.mark.parametrize("model", ["kepler.py:position", "kepler:position"])
def test_a_noisy_function_of_one_date_in_a_file_called_kepler(run, model):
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
def test_faults_of_a_function(refused, body, words):
    write("e.py", f"import math, numpy as np\ndef f(body, jd):\n    {body}\n")
    message = refused("report", "e.py:f", *SPAN)
    assert all(word in message for word in words), message


def test_a_misspelled_function(refused):
    assert "'position'" in refused(
        "report", write("e.py", "def position(b, jd): pass") + ":positon"
    )


def test_a_function_cannot_spoil_the_dates():
    def engine(body, jd):
        km = ARTICLE.positions_km(body, jd)
        jd *= 0
        return km

    ours, table = (validation.compare(model, step=100).models[0] for model in (engine, "article"))
    assert np.all(ours.bodies == table.bodies)

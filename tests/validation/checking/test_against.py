"""One model against another, and the result in the forms that CI takes."""

from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from markdown_it import MarkdownIt
from samples import HOSTILE, TABLES, edited, positions_csv, write

import kepler
import validation

STEP = ["--step", "100"]
CIRCLE = """import math

def position(body, jd):
    from speeds import PERIODS
    angle = math.radians(355.45 + 360 * (jd - 2451545) / PERIODS[body])
    return {"x": 1.524 * math.cos(angle), "y": SIGN * 1.524 * math.sin(angle)}
"""


def engine(folder, period=686.98, sign=-1):
    Path(folder).mkdir()
    write(f"{folder}/speeds.py", f"PERIODS = {{'mars': {period}}}")
    return write(f"{folder}/engine.py", f"SIGN = {sign}\n{CIRCLE}") + ":position(body, jd)"


def test_the_result_is_true_only_if_the_check_passed():
    assert validation.check("article", "earth-mars=6%", step=100)
    assert not validation.check("article", "earth-mars=1%", step=100)


@pytest.mark.parametrize("number", ["49.558", "49.5581", "49.858", "59.558"])
def test_it_is_judged_as_by_a_baseline_and_writes_nothing(run, number):
    old, new = TABLES / "article.csv", edited("article", "49.558", number)
    direct = run("check", new, "--against", old, *STEP, "--json")
    assert [path.name for path in Path().iterdir()] == [new]
    run("check", old, "--baseline", "b.json", "--update", *STEP)
    stored = run("check", new, "--baseline", "b.json", "--json")
    assert direct.status == stored.status == (not number.startswith("49.558"))
    assert direct.json == stored.json | {"against": "article.csv"}
    assert "--update" not in run("check", new, "--against", old, *STEP).out


def test_the_old_models_convention_holds_and_its_data_do_not():
    old = engine("old")
    assert validation.check(engine("same"), against=old, step=100)
    assert not validation.check(engine("flipped", sign=1), against=old, step=100)
    assert not validation.check(engine("slower", period=687.98), against=old, step=100)


def test_a_built_in_model_keeps_its_own_convention():
    def recorded(model, **options):
        result = validation.check(model, step=500, bodies="mars", **options)
        return result.comparisons[0].before, result.comparisons[0].after

    models = validation.compare("schlyter", "article", step=500, bodies="mars").models
    schlyter, article = (model.lead("mars").max for model in models)
    assert recorded("article", against="schlyter") == (schlyter, article)
    copy = TABLES / "schlyter.csv"
    assert recorded(copy, against="article", frame="ecliptic-of-date") == (article, schlyter)


def test_what_cannot_be_compared_is_refused(refused):
    assert "--against" in refused("check", "--against", "article", "--baseline", "b.json")
    jd = 2451545.0 + np.arange(9)
    file = positions_csv("p.csv", kepler.builtin("article"), ["mars"], jd)
    assert "other dates than article" in refused("check", file, "--against", "article", *STEP)


def test_markdown_replaces_only_an_earlier_result_and_keeps_text_as_text(run, refused):
    model = edited("article", "49.558", "49.858", "".join(HOSTILE) + ".csv")
    arguments = ["check", model, "--against", "article", *STEP, "--markdown"]
    assert [run(*arguments, "pr.md").status for _ in range(2)] == [1, 1]
    page = MarkdownIt().enable("table").render(Path("pr.md").read_text())
    assert (page.count("<strong>FAILED"), "<script" in page) == (1, False)
    assert "<td>position_km max, " in page
    assert "left alone" in refused(*arguments, write("notes.md", "mine"))
    assert Path("notes.md").read_text() == "mine"


def test_markdown_is_appended_to_githubs_step_summary(run, monkeypatch):
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", str(Path(write("summary", "Built.")).resolve()))
    for budget in ("all=9au", "all=1km"):
        run("check", *STEP, "--max", budget, "--markdown", "summary")
    text = Path("summary").read_text()
    assert text.startswith("Built.\n")
    assert text.index("**Passed") < text.index("**FAILED")


def test_junit_names_are_unique(run):
    budgets = ["mars=1au", "mars=1km", "all=9au", "mars=1km"]
    run("check", *STEP, *(f"--max={budget}" for budget in budgets), "--junit", "j.xml")
    names = [case.get("name") for case in ElementTree.parse("j.xml").iter("testcase")]
    assert len(names) == len(set(names))
    assert sum(name.startswith("mars position_km max") for name in names) == 3

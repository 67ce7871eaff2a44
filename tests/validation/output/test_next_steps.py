"""The commands at the end of a page."""

import re
import shlex
import shutil
from datetime import date
from pathlib import Path

import numpy as np
import pytest
from planting import reference
from samples import DATA, JD_2017, edited, write

import kepler
import validation


def commands(folder="r"):
    end = Path(folder, "README.md").read_text().split("## What next")[1]
    return [shlex.split(line)[1:] for line in re.findall("^    (.*)", end, re.MULTILINE)]


def angles():
    jd = JD_2017 + 20 * np.arange(60.0) + 0.000800741
    x, y, z = reference().positions_km("mars", jd).T
    rows = np.column_stack(
        [jd, np.degrees(np.arctan2(y, x)) + 0.01, np.degrees(np.arctan2(z, np.hypot(x, y)))]
    )
    lines = (f"mars,{a!r},{b!r},{c!r}" for a, b, c in rows.tolist())
    return [write("my angles.csv", "\n".join(["body,jd_tdb,lon_deg,lat_deg", *lines]))]


def table():
    return [edited("jpl-1800-2050", "0.09339410", "0.03939410"), "--start", "2000", "--step", "30"]


def function():
    shutil.copy(DATA / "engines/shapes.py", ".")
    return ["shapes.py:naive_date", "--start", "2000", "--end", "2020", "--step", "30"]


@pytest.mark.slow
@pytest.mark.parametrize("model", [angles, table, function])
@pytest.mark.parametrize("budget", [[], ["--max", "mars=5deg"]])
def test_each_command_runs_and_the_last_makes_the_same_page(run, model, budget):
    assert run("report", *model(), "--bodies", "mars", *budget, "--out", "r").status == 0
    page, steps = Path("r/index.html").read_text(), commands()
    assert {"diagnose", "check", "report"} <= {words[0] for words in steps}
    assert ("--diff" in steps[0]) == (model is table)
    shutil.rmtree("r")
    for words in steps:
        assert run(*words).status == 0, words
    assert Path("r/index.html").read_text() == page


def test_pythons_arguments_become_a_command_without_this_machines_folders(tmp_path, de421):
    options = {"start": date(2000, 1, 1), "end": 2001, "step": 50.0, "ephemeris": de421}
    models = tmp_path / edited("article", "0.0934", "0.0935"), kepler.builtin("article")
    report = validation.compare(*models, bodies=["mars", "venus"], budgets="mars=1au", **options)
    validation.write_report(report, "r")
    assert shlex.join(commands()[-1]) == (
        "report edited.csv MODEL --start 2000-01-01 --end 2001 --step 50 --bodies mars,venus "
        "--ephemeris de421.bsp --max mars=1au"
    )
    for name in ("index.html", "explore.html", "README.md"):
        page = Path("r", name).read_text()
        assert "in place of MODEL" in page
        assert str(tmp_path) not in page
        assert str(de421.parent) not in page

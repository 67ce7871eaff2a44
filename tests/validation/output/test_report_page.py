import re
from pathlib import Path

import numpy as np
import pytest
from samples import edited

import kepler
import validation

JPL = "jpl-1800-2050"
QUICK = ["--step", "200", "--bodies", "emb,mars", "--out", "r"]


def test_a_users_model_hears_first_how_wrong_it_is_and_then_why(run):
    table = str(edited(JPL, "49.55953891", "94.55953891"))
    out = run("report", table, *QUICK).out
    theirs = validation.compare(JPL, step=200, bodies="mars").models[0].lead("mars").max
    assert "the largest error is Mars's" in out.splitlines()[0]
    assert f"Table 1 has Mars up to {theirs:,.0f} km off" in out
    page = Path("r/index.html").read_text()
    links, sections = re.findall('href="#(.*?)"', page), re.findall('<h2 id="(.*?)"', page)
    assert links == sections
    assert (sections[0][:4], sections[1]) == ("why-", "positions")
    assert Path("r/corrections.png").exists()

    out = run("report", table, *QUICK, "--no-diagnosis", "--claim", "1").out
    assert "the claim" in out.splitlines()[0]
    assert not Path("r/corrections.png").exists()


def test_several_models_share_one_table_and_one_row_for_earth(run):
    run("report", JPL, "article", "--step", "200", "--bodies", "mars,earth", "--out", "r")
    page = Path("r/README.md").read_text()
    assert page.count("the claim that") == 1
    assert re.search(r"\| article \| .* \| false: up to", page)
    assert not re.search(r"^\| EMB \| [\d,]+ \| +\|", page, re.MULTILINE)
    assert "## Why" not in page


def test_results_show_as_escaped_tables_in_a_notebook():
    table = kepler.Table("<script>", kepler.builtin("article").rows)
    for show in (validation.compare, validation.diagnose):
        html = show(table, step=500, bodies="mars")._repr_html_()
        assert ("<table" in html, "Mars" in html, "<script>" in html) == (True, True, False)


def test_every_dates_errors_from_python():
    mars = validation.series("article", start="2017-01-01", end="2017-01-03")["mars"]
    assert mars["jd_tdb"].tolist() == [2457754.5, 2457755.5, 2457756.5]
    assert mars["position_km"][0] == pytest.approx(validation.position("mars", 2457754.5).error_km)


def test_the_leaderboard_from_python_says_what_favours_the_fit():
    board = validation.leaderboard(step=2000, bodies="mars")
    assert any(note.startswith("fitted was") and "favours" in note for note in board.notes)
    assert "fitted-1550-2650" in board._repr_html_()


def test_the_long_fit_beats_pyephem_for_every_planet():
    span = {"start": 1550, "end": 2650, "step": 997}
    ours, peer = validation.compare("fitted-1550-2650", "pyephem", **span).models
    planets = ours.bodies.keys() & peer.bodies.keys()
    assert len(planets) >= 8
    assert np.all([ours.lead(body).max < peer.lead(body).max for body in planets])
    notes = validation.compare("fitted", end=2060, step=5000, bodies="mars").models[0].notes
    assert "fitted-1550-2650" in " ".join(notes)

import re
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pytest
from samples import DATA, JD_2017, edited, positions_csv

import kepler
import validation
from validation.loading.inputs import load_inputs
from validation.measuring.leaderboard import rank

JPL = "jpl-1800-2050"
QUICK = ["--step", "200", "--bodies", "emb,mars", "--out", "r"]


def test_a_users_model_hears_first_how_wrong_it_is_and_then_why(run):
    table = str(edited(JPL, "49.55953891", "94.55953891"))
    out = run("report", table, *QUICK).out
    theirs = validation.compare(JPL, step=200, bodies="mars").models[0].lead("mars").max
    assert re.match("The largest error of .* is Mars's.* times worse than JPL's Table 1", out)
    assert f"{theirs:,.0f} km  largest error of JPL's Table 1 for Mars" in out
    assert "1  mistake found" in out
    page = Path("r/index.html").read_text()
    links, sections = re.findall('href="#(.*?)"', page), re.findall('<h2 id="(.*?)"', page)
    assert links == sections
    assert (sections[0], sections[1][:4], sections[2]) == ("for-which-years", "why-", "positions")
    assert Path("r/corrections.png").exists()

    out = run("report", table, *QUICK, "--no-diagnosis", "--claim", "1").out
    assert out.startswith("The claim")
    assert not Path("r/corrections.png").exists()


def test_the_top_is_one_verdict_with_the_doubts_beside_the_figures_and_the_plot(run):
    shown = run("report", DATA / "layouts/one-broken.js", "--step", "500", "--out", "r")
    top = Path("r/README.md").read_text().split("\n## ")[0].split("\n\n")[2:]
    verdict, link, doubt, figures, plot, _contents = top
    assert verdict.startswith("**The largest error")
    assert "explore.html" in link
    assert doubt.startswith("> Doubt")
    assert all(line.startswith("- **") for line in figures.splitlines())
    assert plot.endswith("(pair-1-time.png)")
    assert shown.out.startswith("Doubt")
    assert "Doubt" not in shown.err


def test_several_models_share_one_table_one_row_for_earth_and_their_notes(run):
    models = (JPL, "jpl-1992", "article")
    shown = run("report", *models, "--step", "200", "--bodies", "mars,earth", "--out", "r")
    assert len(re.findall("^─", shown.out, re.MULTILINE)) == 2  # and the ladder
    assert re.search(r"Largest error +jpl-1800-2050 +jpl-1992 +article\n", shown.out)
    assert re.search(r"Earth / EMB( +[\d,]+ km){3}\n", shown.out)
    assert shown.err.count("has no Earth") == 1
    assert "Note: jpl-1800-2050 and jpl-1992: The model has no Earth" in shown.err
    assert "## Why" not in Path("r/README.md").read_text()


@pytest.mark.parametrize(
    ("arguments", "has_hint"),
    [([], False), (["--no-diagnosis"], True), ([JPL, "article"], True)],
)
def test_only_a_diagnosis_that_was_not_written_is_hinted_at(run, arguments, has_hint):
    shown = run("report", *arguments, "--step", "500", "--bodies", "earth", "--out", "r")
    assert ("kepler diagnose article" in shown.err) == has_hint


def test_the_verdict_is_on_the_pair_that_was_asked_for(run):
    pairs = ["--pair", "venus-mars", "--pair", "earth-venus"]
    verdict = run("report", *pairs, "--claim", "50", "--step", "15", "--no-diagnosis").out
    assert verdict.startswith("The claim that the Venus–Mars distance is less than 50% off is true")
    assert verdict.count("The claim") == 1


def test_what_remains_is_a_row_a_body():
    found = validation.diagnose("article", step=200, bodies="earth,jupiter,pluto")
    measured = validation.compare("article", step=200, bodies="jupiter").models[0].lead("jupiter")
    headers, (earth, jupiter, pluto) = found.errors_by_body()
    assert headers == ["Body", "RMS km", "Corrected km", "Expected km", "What remains"]
    assert jupiter[:3] == ["Jupiter", f"{measured.rms:,.0f}", f"{measured.rms:,.0f}"]
    assert (earth[1] != earth[2], earth[-1], pluto[-1]) == (True, "as expected", "unexplained")
    assert not any(" km" in remark for remark in found.remainder)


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


def test_dates_that_keep_step_with_an_orbit_settle_no_claim(run):
    span = ["--start", "2017-06-01", "--end", "2100", "--bodies", "mars", "--no-diagnosis"]
    out = run("report", *span, "--step", "780d").out
    assert "is not settled" in out.splitlines()[0]
    assert (
        "on these 39 dates from 2017-06-01 to " + str(date(2017, 6, 1) + timedelta(38 * 780)) in out
    )
    assert "would be true on these 39 dates" in out
    assert (
        "true for “article” on these 3,017 dates"
        in run("report", *span, "--step", "10", "--claim", "3").out
    )
    assert "is false" in run("report", *span, "--step", "10").out


def test_the_articles_own_figure_is_reconciled_and_each_number_has_its_unit_and_date(run):
    run("report", "--step", "100.3", "--bodies", "earth,mars", "--out", "r")
    page = Path("r/README.md").read_text()
    assert re.search(r"Drawing the Solar System.*0\.664%.*Wolfram.*0\.323%.*DE440.*0\.990%", page)
    assert "Jupiter to Pluto are from its author's" in page
    assert re.search(r"\| 358\.617° \| 357\.5\d+° \|", page)
    assert "arcseconds" in page
    assert not re.search(r"\d\d:\d\d", page)
    pair = validation.compare(step=100.3, bodies="mars").models[0].pairs["earth-mars"]
    assert pair.error_km.worst_date != pair.error_percent.worst_date
    assert f"| {pair.error_km.max:,.0f} | {pair.error_km.worst_date[:10]} |" in page


def test_two_versions_lead_with_what_differs(run):
    old = edited("article", "358.617", "357.517", "old.csv")
    new = edited("article", "686.971", "686.980", "new.csv")
    out = run(
        "report", old, new, "--step", "20", "--bodies", "venus,earth,mars", "--no-diagnosis"
    ).out
    assert out.startswith(
        "Beside “old.csv”, “new.csv” is better for Mars; worse for Earth; as good for Venus."
    )
    assert re.search(r"Mars +period_days +686.971 +686.98\n", out)
    top = Path("reports/latest/README.md").read_text().split("\n## ")
    assert "(differences.png)" in top[0]
    assert top[1].startswith("What differs")


def test_models_on_different_dates_are_not_called_better(run):
    few = positions_csv("few.csv", kepler.builtin(JPL), ["mars"], JD_2017 + np.arange(9.0))
    out = run("report", JPL, few, "--step", "20", "--bodies", "mars").out
    assert out.startswith("The models were measured on different dates")
    assert "is better" not in out


@pytest.mark.slow
def test_the_leaderboard_gives_slow_peers_every_date_and_marks_the_best():
    span = {"start": 1999, "end": 2001, "bodies": "earth"}
    board = validation.leaderboard(**span)
    assert {model.span.dates for model in board.results} == {732}
    validation.write_report(validation.compare(**span), "r", leaderboard=board)
    page = Path("r/README.md").read_text()
    assert "| pyephem | library |  | 706 |" in page
    assert re.search(r"\| fitted \| 432 \|  \| \*\*\d+\*\* \|", page)
    assert all(f"- {model.name}: " in page for model in board.results)
    assert [model.span.dates for model in board.ladders] == [401_793] * 5


def test_a_table_whose_ladder_cannot_be_measured_keeps_its_row_of_the_leaderboard():
    rows = kepler.builtin(JPL).rows
    drifting = kepler.Table("drifting", {"mars": rows["mars"] | {"e_per_century": -0.02}})
    inputs = load_inputs([drifting], {"start": 2000, "end": 2010, "step": 500})
    board = rank(inputs, ["drifting"], [])
    assert ([model.name for model in board.results], board.ladders) == (["drifting"], [])
    assert board.notes[0].startswith("drifting has no ladder.")

"""A check is on the dates that were asked for or recorded, and says which those are."""

import io
import json
from pathlib import Path

import numpy as np
import pytest
from samples import positions_csv, write

import kepler
import validation

JPL = kepler.builtin("jpl-1800-2050")
JD_1950, JD_2100 = 2433282.5, 2488069.5
SPAN = ["--start", "1950", "--end", "2100"]


def positions(jd, bodies=("emb", "mars")):
    return positions_csv("p.csv", JPL, bodies, np.asarray(jd, float))


@pytest.mark.parametrize(
    "jd",
    [
        JD_1950 + np.arange(20),
        JD_2100 - np.arange(20),
        np.arange(JD_1950, JD_2100 - 2300, 100),
        [JD_1950, JD_1950 + 1, JD_1950 + 30_000],
        [JD_1950],
    ],
)
def test_positions_that_stop_short_are_refused(refused, monkeypatch, jd):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(Path(positions(jd)).read_bytes())))
    assert "does not cover" in refused("check", "-", *SPAN, "--max", "mars.sky=1deg")
    assert "does not cover" in refused("check", "p.csv", *SPAN, "--baseline", "b.json", "--update")
    assert not Path("b.json").exists()


@pytest.mark.parametrize(
    "jd", [np.arange(JD_1950 + 2000, JD_2100 - 2000, 100), np.arange(JD_1950, JD_2100, 7000)]
)
def test_a_window_or_their_own_spacing_is_near_enough(run, jd):
    assert run("check", positions(jd), *SPAN, "--max", "mars.sky=1deg").status == 0


@pytest.mark.parametrize(
    ("earths_dates", "budget"),
    [(JD_1950, "all=1au"), (JD_1950 - 9, "all=1au"), (JD_1950, "earth-mars=1%")],
)
def test_each_body_of_a_budget_must_cover_the_span(run, refused, earths_dates, budget):
    earth = Path(positions(earths_dates + np.arange(3), ["emb"])).read_text().split("\n", 1)[1]
    mars = Path(positions(np.arange(JD_1950, JD_2100, 100), ["mars"])).read_text()
    write("p.csv", f"{mars}\n{earth}")
    assert "does not cover" in refused("check", "p.csv", *SPAN, "--max", budget)
    assert run("check", "p.csv", *SPAN, "--max", "mars=1au").status == 0


def test_a_gap_is_told_of():
    result = validation.check(positions([*(JD_1950 + np.arange(20)), JD_2100]), "mars=1au")
    assert "23 of the 25 windows of the span have no date for Mars" in result.notes[-1]


def test_other_dates_are_refused_whatever_their_number(run, refused):
    jd = np.linspace(JD_1950, JD_2100, 60)
    run("check", positions(jd), "--baseline", "b.json", "--update")
    older = json.loads(Path("b.json").read_text())
    del older["models"][0]["windows"], older["models"][0]["date_digests"]
    write("older.json", json.dumps(older))
    for baseline in ("b.json", "older.json"):
        assert run("check", positions(jd[::-1]), "--baseline", baseline).status == 0
        bunched = positions(JD_1950 + np.arange(60) / 10)
        assert "same dates" in refused("check", bunched, "--baseline", baseline)
    jd[30] += 1
    assert "same dates" in refused("check", positions(jd), "--baseline", "b.json")


@pytest.mark.parametrize(
    "kind", [["--max", "all=1au"], ["--max", "all=1km"], ["--baseline", "b.json", "--update"]]
)
def test_every_verdict_states_its_bodies_span_and_dates(run, kind):
    asked = [JPL.name, *SPAN, "--step", "100", "--bodies", "venus,mars"]
    verdict = run("check", *asked, *kind).out.splitlines()[0]
    assert "for Venus and Mars, on 548 dates from 1950-01-01 to 2100-01-01" in verdict
    span = run("report", *asked, "--json").json["span"]
    assert run("check", *asked, *kind, "--json").json["span"] == span


@pytest.mark.parametrize("name", ["f.csv", "f.toml"])
def test_a_fitted_table_is_checked_on_its_own_span(run, name):
    run("fit", "--start", "2060", "--end", "2070", "--bodies", "venus", "--out", name)

    def ends(*options):
        span = run("check", name, "--step", "20", *options, "--json").json["span"]
        return span["start_jd"], span["end_jd"]

    own, budget = (2473459.5, 2477112.5), ["--max", "venus=20000km"]
    assert ends(*budget) == ends("--baseline", "b.json", "--update") == own
    assert ends("--baseline", "b.json") == ends("--against", "article", "--bodies", "venus") == own
    assert ends(*budget, *SPAN) == (JD_1950, JD_2100)
    assert ends(*budget, "--start", "1950") == (JD_1950, own[1])

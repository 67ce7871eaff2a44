"""A model may not get worse where it was good."""

import json
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import DATA, edited, spice_positions, write

import kepler
import validation
from validation.measuring.windows import WINDOWS, windows_of

BASELINE = ["--baseline", "b.json"]
MARS = ["--bodies", "mars", "--step", "10"]


@given(st.lists(st.integers(0, 9999), min_size=2, max_size=200, unique=True), st.integers(0, 99))
def test_a_window_has_the_largest_error_of_its_dates(days, seed):
    days = np.sort(days) - min(days)
    errors = np.random.default_rng(seed).integers(-1000, 1000, len(days)).astype(float)
    numbers = np.minimum(days * WINDOWS // days[-1], WINDOWS - 1)
    largest = [max(abs(errors[numbers == n]), default=None) for n in range(WINDOWS)]
    assert windows_of("position_km", errors, 2451545.3 + days).max == largest


def test_a_reports_windows_are_those_of_spice(spice):
    jd = 2451545.0 + np.arange(2501)
    miss = kepler.builtin("article").positions_km("mars", jd) - spice_positions(4, jd)
    km = np.linalg.norm(miss, axis=1)
    report = validation.compare(start=jd[0], end=jd[-1], bodies="mars").to_dict()
    windows = report["models"][0]["windows"]["mars"]
    assert windows["max"] == pytest.approx([*km[:2400].reshape(24, 100).max(1), km[2400:].max()])


def test_a_typo_that_lowers_the_maximum_fails_as_a_trade(run):
    run("check", "article", *BASELINE, "--update", *MARS)
    typo = edited("article", "49.558", "49.858")
    shown = run("check", typo, *BASELINE, "--junit", "j.xml")
    assert shown.status == 1
    assert re.search("Mars trades .* worse in 1950 to 2050 .* better in 1800 to 19", shown.out)
    assert "Nothing got worse" not in shown.out
    result = validation.check(typo, baseline="b.json")
    (failed,) = (comparison for comparison in result.comparisons if not comparison.passed)
    assert (failed.subject, failed.statistic, failed.years) == ("mars", "window", "2000 to 2010")
    assert failed.ratio > 9
    assert re.search(
        f"Mars .* 2000 to 2010 +worse +{failed.before:,.0f} +{failed.after:,.0f}", shown.out
    )
    assert "worse in 2000 to 2010" in ElementTree.parse("j.xml").find("*/*/failure").get("message")


@pytest.mark.parametrize(("km", "passes"), [(1240, True), (1260, False)])
def test_a_window_may_grow_by_less_than_a_quarter(spice, km, passes):
    def engine(late_km):
        def position(body, jd):
            jd = np.atleast_1d(jd)
            north = np.where(jd < 2451545, 1e6, late_km)[:, None] * [0, 0, 1]
            return (spice_positions({"mars": 4}[body], jd) + north).squeeze()

        return position

    result = validation.check(engine(km), against=engine(1000), step=500)
    assert bool(result) is passes
    assert [era.status for era in result.eras] == ["worse"] * (not passes)


def test_a_baseline_without_windows_passes_only_while_no_figure_moves(run):
    run("check", "article", *BASELINE, "--update", *MARS)
    document = json.loads(Path("b.json").read_text())
    del document["models"][0]["windows"], document["models"][0]["date_digests"]
    write("b.json", json.dumps(document))
    assert run("check", edited("article", "49.558", "49.5581"), *BASELINE).status == 0
    moved = run("check", edited("article", "49.558", "49.858"), *BASELINE)
    assert moved.status == 1
    assert all(words in moved.out for words in ("no windows", "--update"))
    assert run("check", "edited.csv", *BASELINE, "--update").status == 0
    assert run("check", "edited.csv", *BASELINE).status == 0


@pytest.mark.parametrize("damage", [{"max": [1.0]}, {"max": [float("inf")] * 25}, {"metric": "x"}])
def test_damaged_windows_are_refused(refused, damage):
    document = json.loads((DATA / "baselines/article.json").read_text())
    document["models"][0]["windows"]["mars"] |= damage
    assert "damaged" in refused("check", "--baseline", write("b.json", json.dumps(document)))


def test_a_baseline_recorded_over_a_reports_json_is_not_replaced(run, refused):
    report = ["report", *MARS, "--no-diagnosis", "--out", "out"]
    run(*report)
    run("check", "--baseline", "out/report.json", "--update")
    assert "baseline" in refused(*report)
    assert run("check", "--baseline", "out/report.json").status == 0

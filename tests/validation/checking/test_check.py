import json
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from samples import DATA, edited, positions_csv, write

import kepler
import validation
from validation.testing import assert_accuracy, assert_no_regression

JPL = "jpl-1800-2050"
BASELINE = ["--baseline", "base.json"]


@pytest.fixture
def recorded(run):
    assert run("check", JPL, *BASELINE, "--update", "--start", "1950", "--step", "20").status == 0
    return Path("base.json").read_bytes()


@pytest.mark.parametrize("name", ["article", JPL, "jpl-3000bc-3000ad", "fitted"])
def test_the_built_in_tables_keep_their_baselines(name):
    assert_no_regression(name, DATA / f"baselines/{name}.json")


def test_a_baseline_of_format_1_opens():
    result = validation.check("article", baseline=DATA / "formats/report-1.json")
    assert [comparison.status for comparison in result.comparisons] == ["ok"] * 22


def test_an_update_keeps_the_span_and_rewrites_byte_for_byte(run, recorded):
    assert run("check", JPL, *BASELINE, "--update").status == 0
    assert Path("base.json").read_bytes() == recorded
    assert (
        json.loads(recorded) == run("report", JPL, "--start", "1950", "--step", "20", "--json").json
    )


def test_a_wrong_node_is_named_and_no_other_planet(run, recorded):
    path = edited(JPL, "76.67984255", "76.97984255")
    result = run("check", path, *BASELINE, "--junit", "junit.xml")
    assert result.status == 1
    assert re.search(r"Venus +node_deg +76.67984255 +76.97984255", result.out)
    _, below_the_verdict = result.out.split("\n", 1)
    assert not re.search("Mercury|Mars|Jupiter|EMB|arg_peri", below_the_verdict)
    comparisons = run("check", path, *BASELINE, "--json").json["comparisons"]
    suite = ElementTree.parse("junit.xml").find("testsuite")
    assert len(suite) == len(comparisons) == int(suite.get("tests"))
    assert len(suite.findall("*/failure")) == sum(not c["passed"] for c in comparisons) > 0
    assert run("check", path, *BASELINE, "--tolerance", "10000%").status == 0
    with pytest.raises(AssertionError, match=r"Venus +node_deg"):
        assert_no_regression(path, "base.json")


@pytest.mark.parametrize("suffix", ["csv", "json", "toml"])
def test_the_same_table_in_another_format_passes(run, recorded, suffix):
    run("tables", JPL, "--out", f"t.{suffix}")
    result = run("check", f"t.{suffix}", *BASELINE, "--tolerance", "0", "--json").json
    assert (result["passed"], result["changed_elements"]) == (True, [])


def test_lost_bodies_fail_and_new_or_better_ones_pass(run, recorded):
    fewer = edited(JPL, "\nmars,", "\n#mars,")
    gone = run("check", fewer, *BASELINE)
    assert re.search("Mars .* gone", gone.out)
    better = run("check", "fitted", *BASELINE)
    assert (gone.status, better.status) == (1, 0)
    assert all(word in better.out for word in ("better", "new", "--update"))
    run("check", JPL, *BASELINE, "--update", "--bodies", "mars", "--pair", "venus-mars")
    assert [run("check", model, *BASELINE).status for model in (JPL, fewer)] == [0, 1]


def test_only_bodies_on_the_command_line_excuse_a_broken_row(run):
    run("check", "article", *BASELINE, "--update", "--bodies", "mars", "--step", "10y")
    broken = edited("article", "0.006772", "6.772")
    assert "broken row for Venus" in run("check", broken, *BASELINE).out
    assert run("check", broken, *BASELINE).status == 1
    assert run("check", broken, *BASELINE, "--bodies", "mars").status == 0


def test_a_baseline_that_cannot_be_trusted_is_refused_and_left_alone(refused, recorded, de421):
    assert "--update" in refused("check", JPL, "--baseline", "missing.json")
    assert "another ephemeris" in refused("check", JPL, *BASELINE, "--ephemeris", de421)
    assert "own span" in refused("check", JPL, *BASELINE, "--start", "2000")
    for damaged, words in [
        (recorded[:500], "damaged"),
        (recorded.replace(b'"format": 1', b'"format": 2'), "newer"),
        (re.sub(rb'"max": [\d.]+', b'"max": NaN', recorded), "damaged"),
        (recorded.replace(b'"position_km"', b'"x"'), "damaged"),
        (b'{"name": "a package"}', "not a baseline"),
        (b"", "not a baseline"),
    ]:
        write("base.json", damaged)
        assert words in refused("check", JPL, *BASELINE)
        assert words in refused("check", JPL, *BASELINE, "--update")
        assert Path("base.json").read_bytes() == damaged


@pytest.mark.parametrize("part", ["span", "request"])
def test_a_recorded_span_that_runs_backwards_is_damage_and_no_fault_of_the_options(
    refused, recorded, part
):
    document = json.loads(recorded)
    document[part]["end_jd"] = document[part]["start_jd"] - 1
    write("base.json", json.dumps(document))
    assert "base.json is not a baseline, or is damaged" in refused("check", JPL, *BASELINE)


def test_a_positions_file_cannot_pass_by_dropping_dates(run, refused):
    table, jd = kepler.builtin("article"), 2451545.0 + np.arange(50)
    run("check", positions_csv("p.csv", table, ["mars"], jd), *BASELINE, "--update")
    assert run("check", "p.csv", *BASELINE).status == 0
    assert "same dates" in refused(
        "check", positions_csv("p.csv", table, ["mars"], jd[::2]), *BASELINE
    )


@pytest.mark.parametrize(
    ("model", "budget", "status"),
    [
        ("article", "earth-mars=1%", 1),
        (JPL, "earth-mars=0.1%", 0),
        (JPL, "mars-earth=80000km", 1),
        (JPL, "mars=150,000km", 0),
        (JPL, "mars=0.0006au", 1),
        (JPL, "all=0.1au", 0),
        (JPL, "mars=120arcsec", 0),
        (JPL, "mars=1.6arcmin", 1),
        (JPL, "mars.sky=0.05deg", 1),
        (JPL, "venus-mars=1%", 0),
    ],
)
def test_a_budget_in_any_unit_sets_the_exit_status(run, model, budget, status):
    assert run("check", model, "--max", budget, "--bodies", "mars").status == status


@pytest.mark.parametrize(
    "budget",
    [
        "ceres=1km",
        "earth=1km",
        "mars=1%",
        "earth-mars=1deg",
        "mars=5",
        "mars=-1km",
        "mars=nankm",
        "1km",
    ],
)
def test_a_budget_for_nothing_measured_or_in_no_unit_is_refused(refused, budget):
    assert budget in refused("check", JPL, "--step", "1y", "--max", budget)


def test_a_check_of_nothing_or_of_nan_never_passes(refused):
    assert "nothing to check" in refused("check", JPL)
    with pytest.raises(validation.InputError, match="finite"):
        assert_accuracy(lambda body, jd: np.full((len(jd), 3), np.nan), "all=1au")
    with pytest.raises(AssertionError, match=r"earth-mars .* over "):
        assert_accuracy("article", "earth-mars=1%", step=10)

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import TABLES, assert_agrees, expected, spice_positions

import kepler
import validation
from kepler import fast
from validation.measuring import chunks
from validation.measuring.curves import over_time
from validation.measuring.metrics import orbit_frame_errors
from validation.measuring.statistics import Stretch, judge_claim, summarise


@pytest.mark.parametrize("name", ["article", "jpl-1800-2050", "jpl-3000bc-3000ad"])
def test_every_figure_agrees_with_spice(run, name):
    report = run("report", name, TABLES / f"{name}.csv", "--json").json
    assert report["span"] == {
        "start_jd": 2378496.5,
        "end_jd": 2469807.5,
        "step_days": 1.0,
        "dates": 91312,
    }
    assert (report["format"], report["ephemeris"]["name"]) == (1, "DE440")
    assert list(Path().iterdir()) == []
    assert len(report["models"]) == 2
    for model in report["models"]:
        assert_agrees(model, expected(name))


def test_the_sky_angle_agrees_with_spice(spice):
    table, jd = kepler.builtin("jpl-1800-2050"), 2457754.5
    bodies = validation.compare(table, start=jd, end=jd).models[0].bodies
    seen = table.positions_km("mars", jd) - table.positions_km("emb", jd)
    angle = spice.vsep(seen, spice_positions(4, [jd], observer="399")[0])
    assert bodies["mars"]["sky_arcsec"].max == pytest.approx(np.degrees(angle) * 3600)
    assert "sky_arcsec" not in bodies["emb"]


def test_a_position_without_a_direction_is_not_counted_as_perfect():
    def at_the_sun(body, jd):
        return np.zeros((len(jd), 3))

    mars = validation.compare(at_the_sun, step="1y").models[0].bodies["mars"]
    assert mars["longitude_arcsec"].median == mars["sky_arcsec"].median == 180 * 3600
    assert mars["latitude_arcsec"].median == 180 * 3600


def test_the_article_is_0_99_percent_off_on_its_own_date(run):
    found = run("distance", "Earth", "mars", "2017-01-01", "--json").json
    assert [found["model_km"], found["reference_km"]] == pytest.approx(
        [247835973, 245407298], abs=0.5
    )
    assert found["error_percent"] == pytest.approx(0.990, abs=5e-4)


def test_a_date_beyond_the_reference_has_nulls_and_a_note(run):
    result = run("position", "mars", "-0500-01-01", "--model", "jpl-1800-2050", "--json")
    assert (result.json["reference_km"], result.json["error_km"]) == (None, None)
    assert "DE440 covers" in result.err
    assert "stated validity" in result.err


def test_results_depend_on_neither_chunks_nor_threads(monkeypatch):
    def report():
        return validation.compare(
            "article", "fitted", step=20, bodies="mars,pluto", pairs="venus-mars"
        ).to_json()

    usual = report()
    for size, threads in ((333, 1), (1001, 4)):
        monkeypatch.setattr(chunks, "CHUNK", size)
        monkeypatch.setattr(fast, "CHUNK", size // 2)
        monkeypatch.setattr(chunks, "THREADS", threads)
        assert report() == usual


@given(st.integers(1, 2000), st.integers(0, 99))
def test_a_summary_is_of_the_errors_sizes(count, seed):
    random = np.random.default_rng(seed)
    errors = random.permutation(count + 1) * random.choice([-1.0, 1.0], count + 1)
    before, found = errors.copy(), summarise(errors, 2457754.5 + np.arange(count + 1))
    rms = (count * (2 * count + 1) / 6) ** 0.5  # of 0, 1, ... count
    right = (count, rms, count / 2, 0.95 * count)
    assert (found.max, found.rms, found.median, found.p95) == pytest.approx(right)
    assert found.worst_date == str(np.datetime64("2017-01-01") + np.abs(errors).argmax())
    np.testing.assert_array_equal(errors, before)


def test_a_claim_gets_its_share_and_its_longest_failing_stretch():
    percent = np.array([2, 0, -1, 3, -2, 0.5, 2, 2])
    share, longest = judge_claim(percent, 2457754.5 + np.arange(8), claim_percent=1)
    assert share == 0.25
    assert longest == Stretch("2017-01-03", "2017-01-05", dates=3)


def test_an_envelope_keeps_a_single_peak():
    values = np.zeros(1_000_000)
    values[[123_457, -1]] = 9, -4
    envelope = over_time(np.arange(1e6), values)
    assert (envelope.high.max(), envelope.low[-1], len(envelope.x)) == (9, -4, 600)


def test_an_error_is_split_into_radial_along_and_cross_track():
    true, later = np.array([[0, 10.0, 0]]), np.array([[-1, 10.0, 0]])
    model = true + np.array([-2, 1, 3])
    assert orbit_frame_errors(model, true, later).ravel() == pytest.approx([1, 2, 3])


@pytest.mark.slow
def test_a_million_dates_fit_in_400_mb():
    if sys.platform != "linux":
        pytest.skip("peak memory is read from /proc")
    code = (
        "import validation; validation.compare(step='2.19h');"
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    peak_kib = int(subprocess.check_output([sys.executable, "-c", code], timeout=120))
    assert peak_kib * 1024 < 400e6

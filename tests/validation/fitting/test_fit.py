import tomllib
from pathlib import Path

import pytest
from samples import ceres_vectors, expected

import kepler
import validation
from kepler.columns import JPL_LAYOUT

PLAN94_MAX_KM = {"mercury": 1474, "venus": 3577, "emb": 6466, "mars": 26855, "jupiter": 283573}
PLAN94_MAX_KM |= {"saturn": 584268, "uranus": 1174597, "neptune": 279556}


def maxima(model, **span):
    bodies = validation.compare(model, **span).models[0].bodies
    return {body: errors["position_km"].max for body, errors in bodies.items()}


@pytest.mark.slow
def test_twelve_numbers_do_no_worse_than_jpls():
    jpl = expected("jpl-1800-2050")["bodies"]
    fitted = validation.fit(bodies=list(jpl), step=2)
    assert {tuple(row) for row in fitted.table.rows.values()} == {JPL_LAYOUT}
    for body, km in maxima(fitted).items():
        assert km <= jpl[body]["position_km"]["max"], body


def test_the_shipped_table_meets_its_targets():
    table, result = kepler.builtin("fitted"), validation.compare("fitted").models[0]
    limits = {body: km / 3 for body, km in PLAN94_MAX_KM.items()} | {"earth": 3000, "pluto": 3000}
    for body, km in limits.items():
        assert result.bodies[body]["position_km"].max < km
        assert len(table.terms[body]) <= 60
    assert result.pairs["earth-mars"].error_percent.max < 0.01


def test_a_target_takes_the_fewest_terms_and_the_file_records_span_and_errors(run):
    command = ["fit", "--start", "2000", "--end", "2030", "--bodies", "mars"]
    command += ["--target", "15000km", "--out", "t.toml"]
    assert run(*command).status == 0
    stored = tomllib.loads(Path("t.toml").read_text())
    assert (stored["valid_jd"], stored["fit"]["ephemeris"]) == ([2451544.5, 2462502.5], "DE440")
    recorded = stored["fit"]["errors_on_unused_dates"]["mars"]["max_km"]
    measured = maxima("t.toml", start=2000, end=2030, step="7h")["mars"]
    assert measured == pytest.approx(recorded, rel=0.01)
    assert recorded <= 15000
    fewer = len(stored["bodies"]["mars"]["terms"]) - 1
    assert "misses the target" in run(*command, "--terms", fewer).err
    assert "stated validity" in run("position", "mars", "2031", "--model", "t.toml").err


def test_an_asteroid_from_horizons_alone():
    fitted = validation.fit(ephemeris=ceres_vectors())
    assert maxima(fitted, ephemeris="ceres.txt")["ceres"] < 1000


def test_a_model_gives_the_bodies_and_a_short_span_works():
    fitted = validation.fit("article", start=2020, end=2021)
    assert fitted.bodies == kepler.builtin("article").bodies
    assert max(maxima(fitted, start=2020, end=2021).values()) < 10_000


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--terms", "3"], ".toml"),
        (["--step", "1y"], "--step"),
        (["--target", "5"], "5000km"),
        (["--start", "2050"], "dates"),
    ],
)
def test_a_fit_that_cannot_be_made_is_refused_and_writes_nothing(refused, options, words):
    assert words in refused("fit", *options, "--out", "t.csv")
    assert not Path("t.csv").exists()

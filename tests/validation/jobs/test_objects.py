"""The public functions take what Skyfield's, NumPy's and pandas's users hold."""

import dataclasses
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from samples import JD_2017, TABLES, positions_csv, spice_km, spice_positions
from skyfield.api import load

import kepler
import validation
from validation import InputError
from validation.loading.inputs import load_inputs

OPPOSITIONS = ["2020-10-13", "2003-08-28", "2018-07-27", "2003-08-28"]
JD = [2459135.5, 2452879.5, 2458326.5, 2452879.5]
FEW = {"step": 500, "bodies": "mars"}


def worst_km(model, **options):
    return validation.compare(model, **options).models[0].bodies["mars"]["position_km"].max


@pytest.mark.parametrize(
    "dates",
    [
        OPPOSITIONS,
        JD,
        np.array(JD),
        np.array(OPPOSITIONS, "datetime64[D]"),
        pd.DatetimeIndex(OPPOSITIONS),
        pd.Series(OPPOSITIONS),
        load.timescale().tdb_jd(np.array(JD)),
    ],
    ids=lambda dates: type(dates).__name__,
)
def test_series_gives_both_positions_on_the_dates_in_their_order(spice, dates):
    found, table = validation.series(dates=dates), kepler.builtin("article")
    mars, pair = found["mars"], found["earth-mars"]
    assert mars["jd_tdb"].tolist() == JD
    np.testing.assert_allclose(mars["reference_km"], spice_positions(4, JD), atol=1e-3, rtol=0)
    np.testing.assert_allclose(mars["model_km"], table.positions_km("mars", JD))
    miss_km = np.linalg.norm(mars["model_km"] - mars["reference_km"], axis=1)
    np.testing.assert_allclose(mars["position_km"], miss_km)
    apart_km = np.linalg.norm(spice_positions(4, JD, observer="399"), axis=1)
    np.testing.assert_allclose(pair["reference_km"], apart_km)
    np.testing.assert_allclose(pair["model_km"] - pair["reference_km"], pair["error_km"])


def test_a_report_on_listed_dates_is_of_those_alone(spice):
    report = validation.compare(dates=OPPOSITIONS, bodies="mars")
    miss = kepler.builtin("article").positions_km("mars", JD) - spice_positions(4, JD)
    assert (report.span.dates, report.span.step_days) == (3, None)
    assert worst_km("article", dates=JD) == pytest.approx(np.linalg.norm(miss, axis=1).max())
    validation.write_report(report, "out")
    assert json.loads(Path("out/report.json").read_text())["request"]["dates"] == 3


def test_a_file_of_positions_must_have_the_listed_dates():
    path = positions_csv("p.csv", kepler.builtin("article"), ["mars"], np.unique(JD))
    assert worst_km(path, dates=JD[1:2]) == pytest.approx(worst_km("article", dates=JD[1:2]))
    with pytest.raises(InputError, match="not interpolated"):
        validation.compare(path, dates=[JD[0], JD_2017])


@pytest.mark.parametrize(
    ("options", "words"),
    [({"dates": JD, "step": 1}, "takes the place of"), ({"dates": []}, "has 0 dates")],
)
def test_unusable_dates_are_refused(options, words):
    with pytest.raises(InputError, match=words):
        validation.compare(**options)


def test_a_baseline_holds_its_listed_dates():
    validation.check("article", baseline="b.json", update=True, dates=JD)
    assert validation.check("article", baseline="b.json", dates=OPPOSITIONS[:3])
    for other in ({}, {"dates": [JD[0], JD[1], JD[2] + 1]}):
        with pytest.raises(InputError, match="dates"):
            validation.check("article", baseline="b.json", **other)


@pytest.mark.parametrize(
    "date",
    [
        np.datetime64("2017-01-01"),
        pd.Timestamp("2017-01-01"),
        pd.DatetimeIndex(["2017-01-01"]),
        load.timescale().tdb(2017, 1, 1),
    ],
    ids=lambda date: type(date).__name__,
)
def test_whatever_takes_a_date_takes_these(date):
    assert validation.position("mars", date).model_km == pytest.approx(spice_km("article", "mars"))
    assert validation.distance("earth", "mars", date).jd_tdb == JD_2017
    assert validation.where("mars", date).jd_tdb == JD_2017
    assert validation.steps("mars", date).to_dict() == validation.steps("mars", "2017").to_dict()
    assert validation.compare(start=date, end=date).span.start_jd == JD_2017


@pytest.mark.parametrize("index", [None, "body"])
def test_a_data_frame_is_a_table(index):
    frame = pd.read_csv(TABLES / "jpl-1800-2050.csv", comment="#", index_col=index)
    assert worst_km(frame, **FEW) == pytest.approx(worst_km("jpl-1800-2050", **FEW))
    found = validation.read_table(frame).positions_km("mars", JD_2017)
    assert found == pytest.approx(spice_km("jpl-1800-2050", "mars"), abs=0.01)


def test_a_data_frame_with_dates_for_an_index_holds_positions(spice):
    km, index = spice_positions(4, JD[:3]), pd.DatetimeIndex(OPPOSITIONS[:3])
    assert worst_km(pd.DataFrame(km, index, ["x_km", "y_km", "z_km"]), bodies="mars") < 1e-3


def test_a_message_names_the_data_frame_and_no_temporary_file():
    frame = pd.read_csv(TABLES / "article.csv", comment="#").assign(e=1.5)
    with pytest.raises(InputError, match=r"^[^/]*The DataFrame[^/]*$"):
        validation.compare(frame)


def test_a_table_carries_its_frame():
    table = kepler.builtin("schlyter")
    assert worst_km(table, **FEW) == worst_km("schlyter", **FEW) < 100_000
    assert worst_km(kepler.Table("bare", table.rows), **FEW) > 10_000_000
    assert validation.read_table(TABLES / "article.csv", frame="equatorial").frame == "equatorial"


@pytest.mark.parametrize("function", ["read_table", "compare", "series", "diagnose", "fit"])
def test_a_misspelt_keyword_is_refused(function):
    with pytest.raises(TypeError, match=r"'lenght_unit'.*length_unit"):
        getattr(validation, function)(TABLES / "article.csv", lenght_unit="au")


def test_a_loaded_model_cannot_be_changed():
    (model,) = load_inputs(["article"], {}).models
    with pytest.raises(dataclasses.FrozenInstanceError):
        model.convention = None

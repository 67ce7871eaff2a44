"""Other people's files, unedited. The positions are SPICE's, on 2017-01-01."""

import pytest
from samples import assert_agrees, expected

PER_DAY = ["--column", "n0=node", "--column", "n1=node_deg_per_century"]
PER_DAY += ["--rates-per", "day", "--epoch", "1999-12-31"]


@pytest.mark.parametrize(
    ("file", "options", "body", "km"),
    [
        ("samples/p_elem_t2.txt", [], "jupiter", [-801666905, -151111206, 18484819]),
        ("samples/p_elem_t1-no-header.txt", [], "mars", [202688511, 57879540, -3761611]),
        ("samples/sbdb-query.csv", [], "ceres", [316290530, 278210717, -49461198]),
        ("samples/sbdb-api-ceres.dat", [], "ceres", [310471374, 283641702, -48309163]),
        ("samples/MPCORB.DAT", [], "ceres", [312724937, 282284431, -48719556]),
        ("horizons/mars-elements-csv.txt", [], "mars", [202744244, 57491501, -3767014]),
        ("horizons/ceres-elements-equatorial.txt", [], "ceres", [311628566, 283595868, -48497433]),
        ("samples/nested-with-rates.json", [], "mars", [202654882, 58052741, -3763585]),
        ("samples/systeme-solaire.json", [], "mars", [202805685, 57473313, -3791983]),
        (
            "samples/perihelion-dates.csv",
            ["--column", "dete_of_peri=tp"],
            "mars",
            [6426128, -217042189, -4701662],
        ),
        ("samples/rates-per-day.csv", [], "mars", [202439488, 58722205, -3758148]),
        ("samples/rates-per-day.csv", PER_DAY, "mars", [202439488, 58722205, -3758148]),
    ],
)
def test_a_table_and_its_conversion_give_spices_position(run, outside, file, options, body, km):
    result = run("position", body, "2017-01-01", "--model", outside / file, *options, "--json")
    found = result.json["model_km"]
    assert found == pytest.approx(km, abs=1)
    assert run("tables", outside / file, *options, "--out", "converted.csv").status == 0
    again = run("position", body, "2017-01-01", "--model", "converted.csv", "--json").json
    assert again["model_km"] == pytest.approx(found, abs=1e-3)


@pytest.mark.parametrize(
    ("file", "words"),
    [
        ("perihelion-dates.csv", ["--column dete_of_peri=perihelion_time"]),
        ("greek-keys-no-phase.yaml", ["mean anomaly", "mean longitude", "time of perihelion"]),
        ("nasa-fact-sheet.csv", ["node", "argument of perihelion", "phase"]),
    ],
)
def test_a_table_that_lacks_an_element_is_refused_with_what_it_lacks(refused, outside, file, words):
    message = refused("report", outside / "samples" / file)
    assert all(word in message for word in words)


def test_the_asteroids_errors_against_horizons_are_the_expected_ones(run, outside):
    files = [
        f"--ephemeris={outside}/horizons/{body}-vectors.txt"
        for body in expected("asteroids")["bodies"]
    ]
    assert_agrees(
        run("report", "asteroids", *files, "--json").json["models"][0], expected("asteroids")
    )


@pytest.mark.parametrize("body", ["earth", "mars"])
def test_horizons_planets_are_within_a_kilometre_of_de440(run, outside, body):
    model = run("report", outside / f"horizons/{body}-vectors.txt", "--json").json["models"][0]
    assert model["bodies"][body]["position_km"]["max"] < 1


def test_an_excerpt_of_a_kernel_serves_its_own_dates_and_no_others(run, refused, outside):
    span = ["--ephemeris", outside / "kernels/de441-1969.bsp"]
    span += ["--start", "1969-07-26", "--step", "6h", "--json"]
    report = run("report", "fitted", *span, "--end", "1969-08-03").json
    assert report["ephemeris"]["name"] == "DE441"
    assert report["models"][0]["bodies"]["earth"]["position_km"]["max"] < 3000
    assert "1969-07-26 to 1969-08-03" in refused("report", *span, "--end", "1969-08-04")
    assert "2015-02-27 to 2015-03-07" in refused(
        "report", "--ephemeris", outside / "kernels/de430-2015-03-02.bsp"
    )


def test_the_wrong_date_of_perihelion_is_diagnosed(run, outside):
    table = [outside / "samples/perihelion-dates.csv", "--column", "dete_of_peri=tp"]
    result = run("diagnose", *table, "--bodies", "mars", "--step", "20", "--json")
    findings = result.json["findings"]
    assert findings[0]["rms_after_km"] < findings[0]["rms_before_km"] / 50
    assert "2022-06-2" in findings[0]["message"]

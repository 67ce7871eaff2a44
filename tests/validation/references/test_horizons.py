import json
from pathlib import Path

import numpy as np
import pytest
from samples import ceres_vectors, spice_positions, vectors, write

import kepler
import validation

JD = 2457754.5 + 10.0 * np.arange(20)


@pytest.mark.parametrize("csv", [True, False])
@pytest.mark.parametrize(
    ("frame", "name"), [("J2000", "ICRF"), ("ECLIPJ2000", "Ecliptic of J2000.0")]
)
@pytest.mark.parametrize(
    ("observer", "centre"), [("10", "Sun (10)"), ("0", "Solar System Barycenter (0)")]
)
def test_every_frame_centre_and_unit_is_converted(spice, csv, frame, name, observer, centre):
    km = spice_positions(4, JD, frame, observer)
    path = vectors(
        "m.txt",
        "Mars (499)",
        JD,
        km if csv else km / kepler.AU_KM,
        csv=csv,
        frame=name,
        centre=centre,
        units="KM-S" if csv else "AU-D",
    )
    assert validation.compare(path).models[0].bodies["mars"]["position_km"].max < 1e-3


def test_universal_time_is_converted_and_the_apis_json_is_unwrapped(spice):
    path = vectors(
        "m.txt", "Mars", JD + 5, spice_positions(4, JD + 5 + 69.184 / 86400), scale="JDUT"
    )
    wrapped = write("m.json", json.dumps({"result": Path(path).read_text()}))
    assert validation.compare(wrapped).models[0].bodies["mars"]["position_km"].max < 0.1


@pytest.mark.parametrize(
    ("facts", "remedy"),
    [
        ({"centre": "Earth (399)"}, "CENTER"),
        ({"site": "Greenwich"}, "CENTER"),
        ({"kind": "LT CORRECTED cartesian states"}, "VEC_CORR"),
        ({"frame": "FK4/B1950"}, "REF_SYSTEM"),
        ({"units": "furlongs"}, "OUT_UNITS"),
    ],
)
def test_what_cannot_be_made_geometric_and_heliocentric_is_refused(refused, facts, remedy):
    assert remedy in refused(
        "report", "--ephemeris", vectors("m.txt", "Mars", JD, np.ones((20, 3)), **facts)
    )


def test_a_file_cut_short_is_refused(refused):
    path = write("cut.txt", Path(ceres_vectors()).read_text()[:3000])
    assert "$$EOE" in refused("report", "--ephemeris", path)


def test_beside_a_kernel_a_files_body_is_measured_on_its_own_dates_only(run, refused):
    both = ["--ephemeris", ceres_vectors(), "--ephemeris", "de440"]
    report = run(
        "report", "asteroids", "article", *both, "--start", "2020", "--end", "2021", "--json"
    ).json
    asteroids, article = report["models"]
    assert (asteroids["dates_by_body"], article["dates_by_body"]["mars"]) == ({"ceres": 37}, 367)
    assert asteroids["bodies"]["ceres"]["position_km"]["median"] == pytest.approx(1000)
    assert "2020-01-01 to" in refused("report", "asteroids", *both, "--end", "2019")
    between = run("position", "ceres", "2020-01-02", "--model", "asteroids", *both, "--json")
    assert between.json["error_km"] is None
    assert "not interpolated" in between.err


@pytest.mark.parametrize(
    ("asteroid", "namesake"),
    [
        ("3 Juno (A804 RA)", "Juno (spacecraft) (-61)"),
        ("16 Psyche (A852 FA)", "Psyche (-255)"),
        ("9 Metis (A848 HA)", "Metis (516)"),
    ],
)
def test_a_spacecraft_or_a_moon_is_not_the_asteroid_of_its_name(refused, asteroid, namesake):
    name = asteroid.split()[1].lower()
    table = kepler.Table("mine", {name: kepler.builtin("asteroids").rows["juno"]})
    validation.write_table(table, "mine.csv")
    km = table.positions_km(name, JD)
    files = [vectors("a.txt", asteroid, JD, km), vectors("b.txt", namesake, JD, 2 * km)]
    for ephemeris in (files, files[::-1]):
        (found,) = validation.compare("mine.csv", ephemeris=ephemeris).models
        assert found.bodies[name]["position_km"].max < 1
    assert "Nothing to compare" in refused("report", "mine.csv", "--ephemeris", files[1])


@pytest.mark.parametrize(
    ("above", "header", "date", "jd"),
    [
        ("", "Calendar Date (TDB)", "A.D. 1560-Jan-{} 00:00:00.0000", 2290847.5),
        ("", "date", "A.D. 1560-Jan-{} 00:00:00.0000", 2290847.5),
        ("", "Calendar Date (TDB)", "1560-Jan-{} 00:00", 2290847.5),
        ("", "Date__(TT)__HR:MN", " 1560-Jan-{} 00:00", 2290847.5),
        ("", "date", "1560-01-{}", 2290837.5),
        ("Calendar mode   : Gregorian\n", "Calendar Date (TDB)", "A.D. 1560-Jan-{}", 2290837.5),
    ],
)
@pytest.mark.parametrize("separator", [",", ", "])
def test_rows_from_horizons_are_julian_before_1582(spice, above, header, date, jd, separator):
    km = spice_positions(4, jd + np.arange(3))
    rows = [f"{date.format(f'0{day}')},{x},{y},{z}" for day, (x, y, z) in enumerate(km, 1)]
    path = write("mars.csv", "\n".join([f"{above}{header},X,Y,Z", *rows]).replace(",", separator))
    report = validation.compare(path)
    assert report.span.start_jd == jd
    assert report.models[0].bodies["mars"]["position_km"].max < 1e-3


def test_a_model_that_looks_from_earth_needs_no_file_of_earth(spice):
    path = vectors("m.txt", "Mars Barycenter (4)", JD, spice_positions(4, JD))
    found, right = (
        validation.compare(origin="earth", bodies="mars", **options).models[0].bodies["mars"]
        for options in ({"ephemeris": path}, {"dates": JD})
    )
    assert found["sky_arcsec"].max == pytest.approx(right["sky_arcsec"].max)


def test_a_leaderboard_has_only_the_bodies_that_were_asked_for():
    board = validation.leaderboard(ephemeris=[ceres_vectors(), "de440"], bodies="venus", step=9000)
    assert {body for result in board.results for body in result.bodies} == {"venus"}

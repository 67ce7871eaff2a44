from pathlib import Path

import numpy as np
import pytest
from samples import expected, kernel, spice_positions, write
from skyfield.api import load, load_file
from skyfield.framelib import ecliptic_J2000_frame

import validation
from validation import InputError
from validation.loading.reference import load_reference
from validation.references.kernel import NAIF_CODES
from validation.references.kernel_file import de440_path
from validation.references.reference import Reference

START = 2451545.0
# The Sun for 32 days; Mars for days 0 to 12, 12 to 20, and once more for 4 to 8.
SEGMENTS = [
    (10, 0, START, 8, 1),
    (4, 0, START, 3, 2),
    (4, 0, START + 12, 2, 3),
    (4, 0, START + 4, 1, 4),
]


def assert_equals_skyfield(path, body, jd):
    loaded = load_file(str(path))
    moving = loaded[NAIF_CODES[body]] - loaded[10]
    right = moving.at(load.timescale().tdb_jd(jd)).frame_xyz(ecliptic_J2000_frame).km.T
    loaded.close()
    np.testing.assert_allclose(
        load_reference(path).positions_km(body, jd), right, atol=5e-4, rtol=0
    )


@pytest.mark.parametrize("body", expected("positions-km")["DE440"])
def test_de440_agrees_with_spice_and_skyfield(spice, body):
    reference, random = Reference(), np.random.default_rng(1)
    ((first, last),) = reference.coverage(body).intervals
    boundaries = first + 32.0 * random.integers(1, 12_000, 50)
    unsorted = random.uniform(first, last, 200)
    jd = np.concatenate([[last, first], boundaries, np.nextafter(boundaries, 0), unsorted])
    assert_equals_skyfield(de440_path(), body, jd)
    np.testing.assert_allclose(
        reference.positions_km(body, jd), spice_positions(NAIF_CODES[body], jd), atol=1e-3, rtol=0
    )
    right = expected("positions-km")
    np.testing.assert_allclose(
        reference.positions_km(body, np.array(right["jd_tdb"])),
        right["DE440"][body],
        atol=0.01,
        rtol=0,
    )


def test_de421_agrees_with_de440(de421):
    jd, older = np.linspace(2440587.5, 2458849.5, 500), load_reference(de421)
    assert older.name == "DE421"
    for body in ("mercury", "venus", "earth", "mars"):
        difference_km = older.positions_km(body, jd) - Reference().positions_km(body, jd)
        assert 0 < np.abs(difference_km).max() < 10


@pytest.mark.parametrize("data_type", [2, 3])
def test_overlapping_segments_of_either_type_equal_skyfield(data_type):
    jd = START + np.random.default_rng(2).permutation(np.arange(0, 20.1, 0.25))
    assert_equals_skyfield(kernel("k.bsp", SEGMENTS, data_type), "mars", jd)


def test_dates_beyond_or_between_segments_are_refused():
    reference = load_reference(kernel("K.BSP", [*SEGMENTS[:2], (4, 0, START + 16, 9, 3)]))
    for days in (-0.001, 13, 32.001):
        with pytest.raises(InputError, match="2000-01-17T12:00:00 to 2000-02-02T12:00:00"):
            reference.positions_km("mars", np.array([START, START + days]))


def test_a_span_one_day_too_long_is_refused(run, refused):
    assert run("report", "--start", "2650-01-01", "--end", "2650-01-25", "--json").status == 0
    assert "1549-12-31 to 2650-01-25" in refused(
        "report", "--start", "2650-01-01", "--end", "2650-01-26"
    )


def test_a_file_that_is_no_whole_kernel_is_refused_with_its_cause(refused):
    whole = Path(kernel("whole.bsp", SEGMENTS)).read_bytes()
    span = ["report", "--start", "2000-01-02", "--end", "2000-01-09", "--ephemeris"]
    for words, path in {
        "truncated": write("cut.bsp", whole[:4000]),
        "damaged": write("stub.bsp", whole[:100]),
        "empty": write("empty.bsp", b""),
        "neither": write("page.bsp", "<html>"),
        "blank": kernel("zeros.bsp", [SEGMENTS[0], (4, 0, START, 3, 0)]),
        "J2000": kernel("ecliptic.bsp", SEGMENTS, frame="ECLIPJ2000"),
        "no planet": kernel("sun.bsp", SEGMENTS[:1]),
        "Cannot read": "missing.bsp",
    }.items():
        assert words in refused(*span, path)
    assert "does not have venus" in refused(*span, "whole.bsp", "--bodies", "venus")


def test_segments_that_lead_round_in_a_circle_are_refused(refused):
    path = kernel("k.bsp", [SEGMENTS[0], (4, 499, START, 3, 2), (499, 4, START, 3, 3)])
    assert "in a circle" in refused("report", "--ephemeris", path)


def test_a_kernel_that_starts_far_from_j2000_equals_skyfield():
    first = -3_100_015.5  # as DE441 does
    path = kernel("k.bsp", [(10, 0, first, 8, 1), (4, 0, first, 8, 2)])
    assert_equals_skyfield(path, "mars", first + np.linspace(0, 32, 50))


def test_an_asteroid_about_the_sun_joins_the_planets_of_another_kernel(spice):
    path, jd = kernel("ceres.bsp", [(2_000_001, 10, START, 8, 1)]), START + np.arange(32.0)
    spice.furnsh(path)
    right = spice_positions(2_000_001, jd)
    spice.unload(path)
    for files in ([path], ["de440", path]):
        found = load_reference(files).positions_km("ceres", jd)
        np.testing.assert_allclose(found, right, atol=1e-3, rtol=0)


@pytest.mark.parametrize(
    "command",
    [
        ["where", "mars", "2000-01-05"],
        ["where", "mars", "2000-01-05", "--site", "51,0", "--mine", "1.5"],
        ["report", "--origin", "earth", "--start", "2000-01-03", "--end", "2000-01-09"],
        ["report", "angles.csv"],
        ["diagnose", "angles.csv"],
    ],
    ids=" ".join,
)
def test_a_view_from_earth_is_refused_if_the_kernel_has_no_earth(refused, command):
    write("angles.csv", "body,date,ra,dec\nmars,2000-01-05,341.4,-8.8\nmars,2000-01-06,342,-8")
    assert "not have Earth" in refused(*command, "--ephemeris", kernel("k.bsp", SEGMENTS))


def test_without_earth_a_body_is_still_measured_from_the_sun():
    options = {"ephemeris": kernel("k.bsp", SEGMENTS), "start": "2000-01-03", "end": "2000-01-09"}
    (found,) = validation.compare(**options).models
    assert (list(found.bodies), found.pairs) == (["mars"], {})
    assert "sky_arcsec" not in found.bodies["mars"]


def test_an_open_kernel_serves_as_its_path_does_and_stays_open(de421):
    opened, span = load_file(str(de421)), {"start": 1950, "end": 2000, "step": 100}
    by_path = validation.compare(ephemeris=de421, **span).to_dict()
    assert validation.compare(ephemeris=opened, **span).to_dict() == by_path
    assert validation.where("mars", "2017", ephemeris=[opened]).reference == "DE421"
    assert opened["mars"].at(load.timescale().J2000).distance().au == pytest.approx(1.39, abs=0.01)
    opened.close()
    with pytest.raises(InputError, match="has been closed"):
        validation.compare(ephemeris=opened)

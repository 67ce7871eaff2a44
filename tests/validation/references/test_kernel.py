from pathlib import Path

import numpy as np
import pytest
from samples import expected, kernel, spice_positions, write
from skyfield.api import load, load_file
from skyfield.framelib import ecliptic_J2000_frame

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

"""What `where` says of a user's value. Each value is made with SPICE or ERFA."""

import chance
import erfa
import numpy as np
import pytest
from almanac import AU_KM, apparent_km, degrees, from_site, ra_dec, spice_km
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import write

import validation

pytestmark = pytest.mark.usefixtures("spice")
JD = 2455000.25
SITE, AT_SITE = (-33.9, 151.2, 0), "2017-01-01 03:00 UTC"


def terms(match):
    return match.origin, match.frame, match.light, match.units


def length(km):
    return float(np.linalg.norm(km))


def astrometric_ra_and_dec():
    return ra_dec("mars", JD)


def apparent_ra_in_hours():
    return degrees(apparent_km("mars", JD))[0] / 15


def b1950_in_radians():
    return np.radians(degrees(spice_km("mars", JD, frame="B1950")))


def latitude_longitude_and_au():
    km = spice_km("mars", JD, "sun")
    longitude, latitude = degrees(km)
    return [latitude, longitude, length(km) / AU_KM]


def barycentric_metres():
    return 1000 * spice_km("mars", JD, "barycentre", "J2000")


def twenty_to_the_au():
    return spice_km("mars", JD, "sun") * 20 / AU_KM


def miles_from_earth():
    return length(spice_km("mars", JD, light="CN")) / 1.609344


def km_from_the_sun():
    return length(spice_km("mars", JD, "sun"))


#: What makes a value for Mars, and its origin, frame, light and units.
VALUES = {
    astrometric_ra_and_dec: ("earth", "equatorial", "astrometric", ["deg", "deg"]),
    apparent_ra_in_hours: ("earth", "equatorial-of-date", "apparent", ["hours"]),
    b1950_in_radians: ("earth", "equatorial-b1950", "none", ["rad", "rad"]),
    latitude_longitude_and_au: ("sun", "ecliptic", "none", ["deg", "deg", "au"]),
    barycentric_metres: ("barycentre", "equatorial", "none", ["m"] * 3),
    twenty_to_the_au: ("sun", "ecliptic", "none", ["0.05au"] * 3),
    miles_from_earth: ("earth", None, "astrometric", ["miles"]),
    km_from_the_sun: ("sun", None, "none", ["km"]),
}


@pytest.mark.parametrize(("make_value", "right"), VALUES.items())
def test_a_value_is_known_by_its_terms(make_value, right):
    value = make_value()
    found = validation.where("mars", JD, mine=value)
    assert terms(found.nearest[0]) == right
    assert found.nearest[0].true_value == pytest.approx(np.ravel(value), rel=1e-6)
    assert found.summary.startswith("That is Mars's")
    assert (found.possible, found.likeliest) == (None, None)


def test_a_longitude_that_is_a_right_ascension_is_called_so(run):
    ra, longitude = ra_dec("mars", JD)[0], degrees(spice_km("mars", JD, light="CN"))[0]
    said = run("where", "mars", JD, "--mine", f"lon = {ra}").out
    assert (
        "That is Mars's astrometric right ascension of J2000, from Earth's centre, to 0.1″; its "
        f"longitude is {longitude:.4f}°."
    ) in said
    assert "Near means within 1′" in said
    assert ": geometric right ascension of J2000" in said.partition("Also near:")[2]


def test_the_errors_are_measured_and_in_order():
    ra, dec = ra_dec("mars", JD)
    nearest = validation.where("mars", JD, mine=[ra, dec + 2 / 3600]).nearest
    assert nearest[0].error_arcsec == pytest.approx(2, abs=0.001)
    assert [m.error_arcsec for m in nearest] == sorted(m.error_arcsec for m in nearest)
    moved = spice_km("mars", JD, "sun") + np.array([30, 0, 40])
    assert validation.where("mars", JD, mine=moved).nearest[0].error_km == pytest.approx(
        50, rel=1e-4
    )


def test_a_scene_with_y_up_gets_its_unit_and_axes():
    x, y, z = spice_km("venus", JD, "sun") * 100 / AU_KM
    found = validation.where("venus", JD, mine=[x, z, -y])
    assert "in units of 0.01au, with the axes as x,z,-y" in found.summary


def test_noise_in_earths_z_is_no_mirror():
    x, y, z = spice_km("earth", JD, "sun")
    found = validation.where("earth", JD, mine=[x + 9000, y, -z])
    assert found.nearest[0].axes == "x,y,z"


def test_a_rough_value_leaves_the_light_open():
    ra, dec = ra_dec("mars", JD)
    summary = validation.where("mars", JD, mine=[ra, dec + 0.02]).summary
    assert summary.startswith("That is Mars's right ascension and declination of J2000,")
    assert all(light in summary for light in ("Left open", "astrometric", "geometric"))


def test_at_the_equinox_a_longitude_cannot_be_told_from_a_right_ascension():
    summary = validation.where("sun", "2016-03-20 04:33 UTC", mine="0.002").summary
    assert summary.startswith("That could be")
    assert all(name in summary for name in ("longitude", "right ascension"))


def test_values_from_the_ground_are_known_with_a_site_and_ask_for_one_without():
    ra_and_dec, (azimuth, altitude) = from_site("moon", SITE)
    # Sæmundsson's formula, for 10 °C and 1,010 mbar.
    raised = altitude + 1.02 / np.tan(np.radians(altitude + 10.3 / (altitude + 5.11))) / 60
    for value, frame, words in (
        (ra_and_dec, "equatorial-of-date", "of date, from the site"),
        ([altitude, azimuth], "horizon", "altitude and azimuth, without refraction"),
        ([azimuth, raised], "horizon", "azimuth and altitude, with refraction"),
        (np.radians([azimuth - 180]), "horizon-from-south", "in radians, counted from the south"),
    ):
        found = validation.where("moon", AT_SITE, mine=value, site=SITE)
        assert (found.nearest[0].origin, found.nearest[0].frame) == ("site", frame)
        assert words in found.summary
    assert "Parallax" in validation.where("moon", AT_SITE, mine=ra_and_dec).remarks[0]
    assert "azimuth" in validation.where("moon", AT_SITE, mine=[azimuth, altitude]).remarks[0]


@pytest.mark.parametrize(
    ("date", "seconds_after_3h_tdb", "cause", "words"),
    [
        ("2017-01-01 03:00 UTC", 0, "time-scale", "69 s earlier"),
        ("2017-01-01 03:00", 69.184, "time-scale", "69 s later"),
        ("2017-01-01 03:00 UTC", 69.184 + 5 * 3600, "time-shift", "5 h later"),
        ("2017-01-01 03:00", 69.184 - 5.5 * 3600, "time-shift", "5.5 h earlier"),
    ],
)
@pytest.mark.parametrize("body", ["moon", "mars"])
def test_a_clock_is_only_possible(body, date, seconds_after_3h_tdb, cause, words):
    value = ra_dec(body, 2457754.625 + seconds_after_3h_tdb / 86400)
    found = validation.where(body, date, mine=value)
    assert found.possible.cause == cause
    assert found.possible.error_arcsec < 0.01
    assert found.possible.true_value == pytest.approx(value, abs=1e-5)
    assert found.remarks[0].startswith("Possibly")
    assert words in found.remarks[0]


def test_a_lag_that_is_no_whole_zone_is_no_clock():
    value = ra_dec("moon", 2457754.625 + 4.2 / 24)
    assert validation.where("moon", "2017-01-01 03:00 UTC", mine=value).possible is None


def test_the_articles_distance_is_not_near_and_gets_its_true_value():
    true_km = length(spice_km("mars", 2457754.5))
    found = validation.where("mars", "2017-01-01", mine=f"{1.0099 * true_km:,.0f} km")
    assert (found.nearest, terms(found.likeliest)) == ([], ("earth", None, "none", ["km"]))
    assert found.summary.startswith("Nothing is near")
    assert f"The true value is {true_km:,.0f} km" in found.summary
    assert "(0.990%) off" in found.summary


def test_a_value_that_makes_no_sense_is_taken_by_its_looks():
    for value, frame in (
        ("200:18:49.1, 0:00:00.1", "ecliptic"),
        ("13h 21m, -18° 20′", "equatorial"),
    ):
        found = validation.where("sun", JD, mine=value)
        assert (found.nearest, found.likeliest.origin) == ([], "earth")
        assert found.likeliest.frame.startswith(frame)


def test_a_rounded_value_is_not_called_wrong():
    value = f"{length(spice_km('mars', JD, 'sun')) / AU_KM:.1f} au"
    assert "too few digits" in validation.where("mars", JD, mine=value).summary


@pytest.mark.slow
@pytest.mark.parametrize("kind", chance.KINDS)
@pytest.mark.parametrize("count", [8, pytest.param(100, marks=pytest.mark.slow)])
def test_random_values_rarely_fit(kind, count):
    near, clock = chance.rates(list(chance.answers(kind, count, seed=2)))
    assert near <= 0.02
    assert clock <= 0.05


@pytest.mark.parametrize("kind", ["A longitude", "Two angles"])
def test_a_good_librarys_own_error_is_not_explained_away(kind):
    misnamed, clock = chance.library_rates(list(chance.library_answers(kind, 20, seed=2)))
    assert misnamed == 0
    assert clock <= 0.05


FRAMES = {"ECLIPJ2000": "ecliptic", "J2000": "equatorial", "B1950": "equatorial-b1950"}


@pytest.mark.slow
@settings(max_examples=15)
@given(
    body=st.sampled_from(["mercury", "earth", "mars", "neptune"]),
    jd=st.integers(2415020, 2469807),
    origin=st.sampled_from(["sun", "barycentre"]),
    frame=st.sampled_from(list(FRAMES)),
    is_y_up=st.booleans(),
    error=st.sampled_from([1e-7, 1e-5, 1e-3]),
)
def test_what_diagnose_proves_on_one_date_is_what_where_says(
    body, jd, origin, frame, is_y_up, error
):
    x, y, z = spice_km(body, jd, origin, frame)
    km = np.array([x, z, -y] if is_y_up else [x, y, z])
    km += error * length(km) * np.array([0.6, -0.48, 0.64])
    path = write("p.csv", f"body,jd,x_km,y_km,z_km\n{body},{jd}," + ",".join(map(str, km)))
    diagnosis, found = validation.diagnose(path), validation.where(body, jd, mine=km)
    best = (found.nearest or [found.likeliest])[0]
    assert {finding.kind for finding in diagnosis.findings} <= {"convention"}
    for flag, word in zip(diagnosis.options[::2], diagnosis.options[1::2], strict=True):
        assert getattr(best, flag.removeprefix("--")) == word
    declared = {name: getattr(best, name) for name in ("origin", "frame", "axes", "light")}
    assert validation.position(body, jd, path, **declared).error_km == pytest.approx(best.error_km)


def test_one_date_proves_no_clock_to_diagnose_either():
    jd = 2418167.797
    km = erfa.pnm06a(jd, 0) @ spice_km("neptune", jd, "sun", "J2000", "CN")
    path = write("p.csv", f"body,jd,x_km,y_km,z_km\nneptune,{jd}," + ",".join(map(str, km)))
    assert {finding.kind for finding in validation.diagnose(path).findings} == {"convention"}
    assert validation.where("neptune", jd, mine=km).nearest[0].frame == "equatorial-of-date"

"""The truth that `where` gives, against SPICE and ERFA."""

import erfa
import numpy as np
import pytest
from almanac import CODES, apparent_km, degrees, from_site, ra_dec, spice_km
from samples import ceres_vectors

import kepler
import validation

pytestmark = pytest.mark.usefixtures("spice")
DATES = [2378496.5, 2452726.084, 2480000.25]
ARCSEC = 1 / 3600


def angles(place):
    return [place.ra_deg, place.dec_deg, place.longitude_deg, place.latitude_deg]


@pytest.mark.parametrize("jd", DATES)
@pytest.mark.parametrize("body", ["sun", "moon", "mercury", "mars", "neptune"])
def test_every_place_is_that_of_spice_and_erfa(body, jd):
    found = validation.where(body, jd)
    assert found.position_km == pytest.approx(spice_km(body, jd, "sun"), abs=0.001)
    geometric = np.linalg.norm(spice_km(body, jd))
    assert found.geometric_distance_km == pytest.approx(geometric, abs=0.001)

    seen = spice_km(body, jd, light="CN")
    assert found.astrometric.position_km == pytest.approx(seen, abs=0.01)
    assert found.astrometric.distance_km == pytest.approx(np.linalg.norm(seen), abs=0.01)
    right = [*ra_dec(body, jd), *degrees(seen)]
    assert angles(found.astrometric) == pytest.approx(right, abs=0.001 * ARCSEC)

    equatorial = apparent_km(body, jd)
    ecliptic = erfa.rx(erfa.obl06(jd, 0) + erfa.nut06a(jd, 0)[1], np.eye(3)) @ equatorial
    right = [*degrees(equatorial), *degrees(ecliptic)]
    assert angles(found.apparent) == pytest.approx(right, abs=0.05 * ARCSEC)


@pytest.mark.parametrize("jd", DATES)
def test_from_the_sun_of_date_is_the_mean_equinox(jd):
    of_date = validation.where("earth", jd).places[1]
    right = erfa.ecm06(jd, 0) @ spice_km("earth", jd, "sun", "J2000")
    assert (of_date.origin, of_date.equinox, of_date.light) == ("sun", "of-date", "none")
    assert of_date.position_km == pytest.approx(right, abs=1)


@pytest.mark.parametrize("site", [(51.5, -0.1167, 0), (-33.9, 151.2, 2500), (89.0, 300, 0)])
@pytest.mark.parametrize("body", ["sun", "moon", "venus"])
def test_a_site_is_that_of_erfa(body, site):
    found = validation.where(body, "2017-01-01 03:00 UTC", site=site)
    ra_and_dec, horizon = from_site(body, site)
    assert angles(found.places[-1])[:2] == pytest.approx(ra_and_dec, abs=0.05 * ARCSEC)
    assert [found.azimuth_deg, found.altitude_deg] == pytest.approx(horizon, abs=0.1 * ARCSEC)
    assert found.apparent == validation.where(body, "2017-01-01 03:00 UTC").apparent


def test_the_table_has_each_figure_beside_its_other_spelling(run):
    jd = 2452726.084
    lines = [" ".join(line.split()) for line in run("where", "mars", jd).out.splitlines()]
    ra, dec = ra_dec("mars", jd)
    hours = "{}h {:02}m {:02}.{:02}s".format(*erfa.a2tf(2, np.radians(ra))[1].item())
    dms = "-{}° {:02}′ {:02}.{}″".format(*erfa.a2af(1, np.radians(dec))[1].item())
    x = spice_km("mars", jd, "sun")[0]
    for start in (
        f"Right ascension {ra:.5f}° {hours}",
        f"Declination {dec:.5f}° {dms}",
        f"x, in km and au {x:,.0f} {x / kepler.AU_KM:.8f}",
    ):
        assert any(line.startswith(start) for line in lines), start


@pytest.mark.parametrize("body", [*CODES, "emb", "pluto"])
def test_every_body_prints_within_80_columns(run, body):
    result = run("where", body, "2017")
    assert max(map(len, result.out.splitlines()[:-1])) <= 80
    assert ("From the Sun" in result.out) == (body != "sun")
    assert ("From Earth" in result.out) == (body not in ("earth", "emb"))
    assert run("where", body, "2017", "--json").json == validation.where(body, "2017").to_dict()


def test_another_kernel_is_used(de421):
    found = validation.where("mars", "2017", ephemeris=de421)
    apart = np.linalg.norm(found.position_km - spice_km("mars", found.jd_tdb, "sun"))
    assert found.reference == "DE421"
    assert 0.01 < apart < 10


def test_a_body_of_a_horizons_file_has_geometric_places_and_says_so(run, refused):
    jd, options = 2458849.5, ["--ephemeris", ceres_vectors()]
    km = kepler.builtin("asteroids").positions_km("ceres", jd) + np.array([0, 0, 1000])
    longitude, _ = degrees(km - spice_km("earth", jd, "sun"))
    result = run("where", "1 Ceres", jd, *options, "--mine", longitude, "--site", "0,0", "--json")
    assert result.json["position_km"] == pytest.approx(km, abs=0.001)
    assert {place["light"] for place in result.json["places"]} == {"none"}
    assert (result.json["apparent"], result.json["nearest"][0]["origin"]) == (None, "earth")
    assert "all places are geometric" in result.err
    assert "Right ascension" in run("where", "ceres", jd, *options).out
    assert "Use one of its 300 dates" in refused("where", "ceres", jd + 1, *options)


def test_the_site_is_shown_as_it_was_read(run):
    assert "at 33.9° S, 70° W, 5 m up." in run("where", "sun", "2017", "--site", "-33.9,70W,5").out


def test_a_number_for_a_body_is_our_error():
    with pytest.raises(validation.InputError, match="has no body '4'"):
        validation.where(4, "2017")


def test_a_site_warns_of_what_turns_the_sky(run):
    assert run("where", "sun", "2017-01-01T12:00Z", "--site", "51,0").err == ""
    assert "taken as TDB" in run("where", "sun", "2017-01-01T12:00", "--site", "51,0").err
    assert "is a forecast" in run("where", "sun", "2200-01-01T12:00Z", "--site", "51,0").err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["marz", "2017"], "Did you mean 'mars'?"),
        (["mars", "soon"], "is not a date"),
        (["mars", "-3000"], "Choose dates within that"),
        (["earth", "2017", "--site", "51,0"], "Leave out --site"),
        (["mars", "2017", "--site", "151,-33"], "the latitude comes first"),
        (["mars", "2017", "--mine", "1,2,3,4"], "holds 4 numbers"),
        (["mars", "2017", "--mine", "az=10.5 alt=20.5"], "Add --site"),
    ],
)
def test_bad_input_is_refused(refused, arguments, words):
    assert words in refused("where", *arguments)

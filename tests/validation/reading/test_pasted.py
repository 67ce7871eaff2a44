"""Values and sites as people paste them."""

import contextlib

import erfa
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from validation import InputError
from validation.core.wording import sexagesimal
from validation.reading.pasted.numbers import numbers_in
from validation.reading.pasted.site import parse_site
from validation.reading.pasted.tidying import tidied
from validation.reading.pasted.values import values_in

RA, DEC = 19 + 2 / 60 + 36.12 / 3600, -(23 + 11 / 60 + 41 / 3600)
BOTH = {"ALONG": RA * 15, "ACROSS": DEC}
AU = 149_597_870.7


def ways(text):
    """Each way to read the text, in degrees and km by role."""
    found = []
    for value in values_in(text):
        parts = zip(value.sizes, value.roles, value.units, strict=True)
        found.append({role.name: size * unit.factor for size, role, unit in parts})
    return found


@pytest.mark.parametrize(
    ("text", "right"),
    [
        ("19h02m36.12s -23d11m41s", BOTH),
        ("RA/Dec (J2000.0): 19h02m36.12s/-23°11'41.0\"", BOTH),
        ("Dec: −23º 11’ 41”  R.A.: 19ʰ02ᵐ36.12ˢ", BOTH),
        ("19h 02.602m, 23°11′41″ S", BOTH),
        ("(<Angle 19h 02m 36.12s>, <Angle -23deg 11' 41.0\">)", BOTH),
        (
            "<SkyCoord (GCRS): (ra, dec, distance) in (deg, deg, AU) (285.6, -23.1, 1.28)>",
            {"ALONG": 285.6, "ACROSS": -23.1, "DISTANCE": 1.28 * AU},
        ),
        (
            "(<Angle 19h 02m 36.12s>, <Angle -23deg 11' 41.0\">, <Distance 1.28 au>)",
            BOTH | {"DISTANCE": 1.28 * AU},
        ),
        ('{"ra_hours": 19.5, "dec_deg": -23.1}', {"ALONG": 292.5, "ACROSS": -23.1}),
        ("X =-1.007E+08 Y = 2.032E+08 Z =-1.7D+06 km", {"X": -1.007e8, "Y": 2.032e8, "Z": -1.7e6}),
        ("(x, y, z) in m: [1e11 2e11 3e9]", {"X": 1e8, "Y": 2e8, "Z": 3e6}),
        ("Vector3 {z: 3.5, x: 1.5, y: 2.5} au", {"X": 1.5 * AU, "Y": 2.5 * AU, "Z": 3.5 * AU}),
        ("226.8 million kilometres from the Sun", {"DISTANCE": 226.8e6}),
        ("2.268×10⁸ km", {"DISTANCE": 2.268e8}),
        ("140 million miles", {"DISTANCE": 225_308_160}),
        ("1.5 light-seconds", {"DISTANCE": 449_688.687}),
        ("60 Earth radii", {"DISTANCE": 382_688.22}),
        ("Dec: S 23.5°", {"ACROSS": -23.5}),
        ("azimuth 242.5° W, altitude 10.5°", {"ALONG": 242.5, "ACROSS": 10.5}),
        ("120.5° SE", {"ALONG": 120.5}),
        ("285°.65", {"ALONG": 285.65}),
        ("19h02m36s.12", {"ALONG": RA * 15}),
        ("192.449 M km", {"DISTANCE": 192.449e6}),
        ("2.268*10**8 km", {"DISTANCE": 2.268e8}),
        ("1.286 a.u.", {"DISTANCE": 1.286 * AU}),
        ("ra=19.5h dec=-23.5° mag=0.5", {"ALONG": 292.5, "ACROSS": -23.5}),
        ("ra=19.5h mag=0.5", {"ALONG": 292.5}),
        ("ra 19.5h -23.5°", {"ALONG": 292.5, "ACROSS": -23.5}),
        ("1.5 au, 285.5 deg, -23.5 deg", {"DISTANCE": 1.5 * AU, "ALONG": 285.5, "ACROSS": -23.5}),
        ("645.65 deg", {"ALONG": 645.65}),
    ],
)
def test_what_a_text_says_itself_leaves_one_way(text, right):
    assert ways(text) == [pytest.approx(right)]


@pytest.mark.parametrize(
    ("text", "right"),
    [
        ("19 02 36.12 -23 11 41.0", BOTH),
        ("19:02:36.12, -23:11:41", BOTH),
        ("-0:30:00", {"ACROSS": -0.5}),
        ("-0.5, 284.3", {"ALONG": 284.3, "ACROSS": -0.5}),
        ("3.14159265", {"ALONG": 180}),
        ("285,65; -23,19", {"ALONG": 285.65, "ACROSS": -23.19}),
        ("19h02m36,12s -23°11′41″", BOTH),
        ("226,839,488.5 km", {"DISTANCE": 226_839_488.5}),
        ("226 839 488 km", {"DISTANCE": 226_839_488}),
        ("384,400 km", {"DISTANCE": 384_400}),
        ("1,516 au", {"DISTANCE": 1.516 * AU}),
        ("226.839.488 km", {"DISTANCE": 226_839_488}),
        ("216 35.52", {"ALONG": 216, "ACROSS": 35.52}),
        ("180,118,-2", {"X": 180e6, "Y": 118e6, "Z": -2e6}),
        ("(3) [1.5f, 2.5f, 3.5f]", {"X": 1.5, "Y": 2.5, "Z": 3.5}),
        (" 2003-Mar-27 14:00     19 02 36.12 -23 11 41.0", BOTH),
        ("Vector(1.5, 2.5, 3.5, Time('2003-03-27T14:00:00.000Z'))", {"X": 1.5, "Y": 2.5, "Z": 3.5}),
        ("X = 1.5 Y = 2.5 Z = 3.5\n VX= 4.5 VY= 5.5 VZ= 6.5", {"X": 1.5, "Y": 2.5, "Z": 3.5}),
        (
            "Equatorial(ra=19.5, dec=-23.5, dist=1.5, vec=Vector(x=0.3, y=-1.1, z=-0.5, t=2.5))",
            {"ALONG": 292.5, "ACROSS": -23.5, "DISTANCE": 1.5 * AU},
        ),
        ("1 0.5 0.25", {"X": AU, "Y": AU / 2, "Z": AU / 4}),
        ("1.5,2.5,3.5", {"X": 1.5, "Y": 2.5, "Z": 3.5}),
        ("[np.float64(1.5), np.float64(2.5), np.float64(3.5)]", {"X": 1.5, "Y": 2.5, "Z": 3.5}),
        ("['1.5', '2.5', '3.5']", {"X": 1.5, "Y": 2.5, "Z": 3.5}),
    ],
)
def test_the_right_way_is_among_those_of_a_bare_text(text, right):
    assert pytest.approx(right) in ways(text)


@pytest.mark.parametrize(
    ("text", "step"),
    [("1.50", 0.01), ("2.3e8", 1e7), ("12:30:05.5", 1 / 36000), ("12°30′", 1 / 60)],
)
def test_the_last_digit_is_kept(text, step):
    assert numbers_in(tidied(text))[0].last_digit == pytest.approx(step)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "holds 0 numbers"),
        ("1.1 2.2 3.3 4.4 5.5 6.6", "holds 6 numbers"),
        ("1.5, NaN, 2.5", "not all of that is a number"),
        ("1e999", "too large"),
        ("12:75:00", "must be 60 at most"),
        ("1.5 parsec", "'parsec' is not a unit"),
        ("14° Capricorn 21′", "'Capricorn' is not a unit"),
        ("1.5.25 km", "'1.5.25' is not a number"),
        ("1.5 [pc]", "'pc' is not a unit"),
        ("x=1.5", "no position"),
        ("-5 km", "no position"),
        ("100.5, 100.5", "no position"),
        ("1 " * 600, "over 1000 characters"),
    ],
)
def test_what_is_no_position_is_refused(text, words):
    with pytest.raises(InputError, match=f"--mine.*{words}"):
        values_in(text)


@given(st.text("0123456789 .,:;-+eEhmsd°'\"′″×^NSWxyz=()[]²İſ", max_size=25))
def test_any_text_gives_finite_vectors_or_our_error(text):
    with contextlib.suppress(InputError):
        assert all(np.isfinite(value.vector()).all() for value in values_in(text))


@given(st.floats(-89.9, 359.9), st.booleans())
def test_sexagesimal_is_as_erfa_writes_it_and_reads_back(angle, in_hours):
    text = sexagesimal(angle, in_hours=in_hours)
    [number] = numbers_in(tidied(text))
    _, parts = erfa.a2tf(2, np.radians(angle)) if in_hours else erfa.a2af(1, np.radians(angle))
    whole, minutes, seconds, fraction = parts.item()
    right = whole + minutes / 60 + (seconds + fraction / (100 if in_hours else 10)) / 3600
    assert abs(number.size) == pytest.approx(right, abs=1.01 * number.last_digit)
    assert number.size * number.unit.factor == pytest.approx(angle, abs=0.08 / 3600)


@pytest.mark.parametrize("sun", "*CNA ")
@pytest.mark.parametrize("moon", "mxrets ")
def test_the_marks_in_a_row_of_horizons_are_passed_over(sun, moon):
    rows = [
        f" 2003-Mar-27 14:00 {sun}{moon}  19 02 36.12 -23 11 41.0",
        f" 2003-Mar-27 14:00,{sun},{moon}, 19 02 36.12,-23 11 41.0,",
    ]
    if (sun + moon).strip():  # without a mark, a Julian date is just a number
        rows.append(f"2452726.083333333 {sun}{moon}  19 02 36.12 -23 11 41.0")
    for row in rows:
        assert pytest.approx(BOTH) in ways(row)


def test_sexagesimal_carries_its_rounding_into_the_degrees():
    assert sexagesimal(29.999_999) == "30° 00′ 00.0″"
    assert sexagesimal(-1e-9) == sexagesimal(359.999_999) == "0° 00′ 00.0″"


@pytest.mark.parametrize(
    ("text", "right"),
    [
        ("51.5,-0.1167", (51.5, -0.1167, 0)),
        ("51.5 -0.1167", (51.5, -0.1167, 0)),
        ("S 33.9, west 70", (-33.9, -70, 0)),
        ("N 51°30' W 0°06'", (51.5, -0.1, 0)),
        ("40,116,44", (40, 116, 44)),
        ("33°54′S, 151°12′E, 2.5 km", (-33.9, 151.2, 2500)),
        ("0.5 N, 78.5 W, 2850m", (0.5, -78.5, 2850)),
        ("S33° 54.000, E151° 12.000", (-33.9, 151.2, 0)),
        ("N 40° 45.6' W 073° 58.5'", (40.76, -73.975, 0)),
        ("40 45.6 N, 73 58.5 W, 10", (40.76, -73.975, 10)),
        ("4045.600,N,07358.500,W", (40.76, -73.975, 0)),
        ("geo:40.76,-73.975", (40.76, -73.975, 0)),
    ],
)
def test_a_site_is_read_in_any_usual_spelling(text, right):
    assert parse_site(text) == pytest.approx(right)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "51.5",
        "London",
        "1,2,3,4",
        "91,0",
        "0,400",
        "0,0,1e6",
        "10E,50N",
        "lon=1,lat=2",
        "nan,0",
        "40.7n,74.0w",
        "40.7 Nord, 74 Ouest",
        "40° 75.0 N, 73 W",
        "4045.6,-07358.5",
    ],
)
def test_bad_sites_are_refused(text):
    with pytest.raises(InputError, match=r"--site is .*Write LAT,LON"):
        parse_site(text)

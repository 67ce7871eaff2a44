import json
import sys
from pathlib import Path

import numpy as np
import pytest
from samples import positions_csv, write

import kepler
import validation
from validation.reading.formats import trees

ARTICLE = kepler.builtin("article")
JD = 2451544.5 + 10.0 * np.arange(100)


def errors(model, **options):
    found = validation.compare(model, **options).models[0]
    return [found.bodies["mars"]["sky_arcsec"].rms, found.pairs["earth-mars"].error_km.max]


def shuffled_rows():
    """The article's Mars and Earth on each of JD, in no order."""
    rows = []
    for jd in np.random.default_rng(0).permutation(JD).tolist():
        for body in ("Mars", "Earth"):
            x, y, z = (ARTICLE.positions_km(body.lower(), jd) / kepler.AU_KM).tolist()
            rows.append({"body": body, "jd_tdb": jd, "x_au": x, "y_au": y, "z_au": z})
    return rows


def as_csv(rows):
    return "\n".join([",".join(rows[0]), *(",".join(map(str, row.values())) for row in rows)])


def with_semicolons(rows):
    return as_csv(rows).replace(",", ";").replace(".", ",")


def without_a_unit(rows):
    return as_csv(rows).replace("_au", "")


def with_calendar_dates(rows):
    for row in rows:
        row["date"] = str(np.datetime64("2000-01-01") + int(row.pop("jd_tdb") - JD[0]))
    return as_csv(rows)


def as_json_lines(rows):
    return "\n".join(map(json.dumps, rows))


def as_json_by_body(rows):
    by_body = {}
    for row in rows:
        by_body.setdefault(row.pop("body"), []).append(row)
    return json.dumps(by_body)


def assert_is_the_article(text):
    right = errors("article", start=JD[0], end=JD[-1], step=10)
    assert errors(write("positions", text)) == pytest.approx(right)


@pytest.mark.parametrize(
    "text_of",
    [
        as_csv,
        with_semicolons,
        without_a_unit,
        with_calendar_dates,
        json.dumps,
        as_json_lines,
        as_json_by_body,
    ],
)
def test_positions_in_any_order_and_format_equal_their_table(text_of):
    assert_is_the_article(text_of(shuffled_rows()))


def test_json_that_is_read_in_pieces_equals_its_table(monkeypatch):
    monkeypatch.setattr(trees, "MOST_TABLE_BYTES", 0)
    monkeypatch.setattr(trees, "PIECE", 1000)
    assert_is_the_article(json.dumps(shuffled_rows(), indent=1))


def test_a_file_keeps_its_own_dates_even_outside_the_default_span():
    path = positions_csv("p.csv", ARTICLE, ["mars"], JD + 36525)
    assert validation.compare(path).span.dates == 100
    assert validation.compare(path, start=JD[90] + 36525).span.dates == 10


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("mars,2451544.5,1,2,3", "twice"),
        ("mars,2451545.5,1,nan,3", "line 102, column 'y_km'"),
        ("mars,2451545.5,1,2", "line 102"),
        (",2451545.5,1,2,3", "name is empty"),
    ],
)
def test_a_bad_row_is_refused_with_its_place(refused, row, words):
    text = Path(positions_csv("p.csv", ARTICLE, ["mars"], JD)).read_text()
    assert words in refused("report", write("p.csv", f"{text}\n{row}"))


def test_erfa_reproduces_its_own_published_table():
    """The maxima against DE200 for 1800 to 2100, in the notes of ERFA's plan94."""
    longitudes = [7, 7, 9, 26, 78, 87, 86, 11]
    ranges = [500, 1100, 1300, 9000, 82000, 263000, 661000, 248000]
    measured = validation.compare("erfa", end=2100, step=2).models[0].bodies
    bodies = [errors for body, errors in measured.items() if body != "moon"]
    # They are rounded, and DE200's Uranus and Neptune are not quite DE440's.
    assert [body["longitude_arcsec"].max for body in bodies] == pytest.approx(
        longitudes, rel=0.1, abs=1
    )
    assert [body["range_km"].max for body in bodies] == pytest.approx(ranges, rel=0.1)


@pytest.mark.parametrize(
    ("peer", "km"), [("pyephem", [306, 250, 1012]), ("astronomy-engine", [4023, 2724, 7690])]
)
def test_slow_peers_have_their_known_errors(peer, km):
    bodies = validation.compare(peer, step=37, bodies="venus,earth,mars").models[0].bodies
    assert [body["position_km"].max for body in bodies.values()] == pytest.approx(km, abs=1)


def test_a_missing_peer_gives_the_install_command(refused, monkeypatch):
    monkeypatch.setitem(sys.modules, "ephem", None)
    assert 'pip install ".[peers]"' in refused("report", "pyephem")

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


@pytest.mark.parametrize(
    "form", ["csv", "semicolons", "json", "streamed", "jsonl", "by body", "dates", "no unit"]
)
def test_positions_in_any_order_and_form_equal_their_table(form, monkeypatch):
    rows = [
        {"body": body.title(), "jd_tdb": jd}
        | dict(zip(("x_au", "y_au", "z_au"), au.tolist(), strict=True))
        for jd in np.random.default_rng(0).permutation(JD).tolist()
        for body in ("mars", "earth")
        for au in [ARTICLE.positions_km(body, jd) / kepler.AU_KM]
    ]
    if form == "dates":
        for row in rows:
            row["date"] = str(np.datetime64("2000-01-01") + int(row.pop("jd_tdb") - JD[0]))
    if form == "streamed":
        monkeypatch.setattr(trees, "MOST_TABLE_BYTES", 0)
        monkeypatch.setattr(trees, "PIECE", 1000)
    text = "\n".join([",".join(rows[0]), *(",".join(map(str, row.values())) for row in rows)])
    by_body = {
        b: [{k: v for k, v in r.items() if k != "body"} for r in rows if r["body"] == b]
        for b in ("Mars", "Earth")
    }
    text = {
        "semicolons": text.replace(",", ";").replace(".", ","),
        "json": json.dumps(rows),
        "streamed": json.dumps(rows, indent=1),
        "jsonl": "\n".join(map(json.dumps, rows)),
        "by body": json.dumps(by_body),
        "no unit": text.replace("_au", ""),
    }.get(form, text)
    assert errors(write("positions", text)) == pytest.approx(
        errors("article", start=JD[0], end=JD[-1], step=10)
    )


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
def test_bad_rows(refused, row, words):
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

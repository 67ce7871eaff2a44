"""The quick ways through large files must give what the careful reader gives."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import HEADER, MARS, write

import kepler
import validation
from validation.core.bodies import body_key, is_known, small_body_key
from validation.reading.meaning import catalogue, clean_csv, position_cells

JD = 2451545.5 + np.arange(400.0)


def lines(date=repr):
    """The lines of a clean file of positions. `date` turns a Julian date into its text."""
    table = kepler.builtin("article")
    return ["body,date,x_km,y_km,z_km"] + [
        f"{name},{date(jd)},{x!r},{y!r},{z!r}"
        for name in ("Mars", "Mercury", "Earth")
        for jd, (x, y, z) in zip(
            JD.tolist(), table.positions_km(name.lower(), JD).tolist(), strict=True
        )
    ]


def outcome(path):
    """The report on a file, or the message with which it is refused."""
    try:
        return validation.compare(path).to_dict()
    except validation.InputError as error:
        return str(error)


def iso(jd):
    return str(np.datetime64("2000-01-02") + int(jd - JD[0]))


@pytest.mark.parametrize("date", [repr, iso])
@pytest.mark.parametrize(
    "last",
    [
        "",
        "#Mars,{},1e8,1e8,0",
        '"Mars",{},1e8,1e8,0',
        "Mars,{},nan,1e8,0",
        "Mars,{},1e8,1e8,0,7",
        "Vénus,{},1e8,1e7,0",
        ",{},1e8,1e8,0",
    ],
)
def test_numpys_parser_changes_nothing(monkeypatch, date, last):
    path = Path("p.csv")
    path.write_text("\n".join([*lines(date), last.format(date(2452000.5))]), encoding="utf-8")
    careful = outcome(path)
    monkeypatch.setattr(clean_csv, "SMALLEST_BYTES", 0)
    if not last:  # a clean file must not need the careful reader beyond its first batch
        batches = position_cells.CellReader._batches

        def first_batch_only(reader):
            return [next(batches(reader))]

        monkeypatch.setattr(position_cells.CellReader, "_batches", first_batch_only)
    assert outcome(path) == careful


@pytest.mark.parametrize("suffix", ["gz", "bz2", "xz", "lzma"])
def test_a_name_like_an_archives_changes_nothing(monkeypatch, suffix):
    monkeypatch.setattr(clean_csv, "SMALLEST_BYTES", 0)
    plain, named = (
        validation.compare(write(name, "\n".join(lines()))) for name in ("p.csv", f"p.csv.{suffix}")
    )
    assert named.models[0].bodies == plain.models[0].bodies


def test_unread_asteroids_are_still_named(monkeypatch):
    names = ["1 Ceres (A801 AA)", "85 Io", "(433) Eros", "4 Vesta", "2004 MN4", "Pallas"]
    rows = [f"{name},4e8,0.1,3,4,5,6,1600,2451545.0" for name in names]
    path = write("c.csv", "\n".join([HEADER, *rows, MARS]))
    whole = validation.compare(path, step=5000).to_dict()
    monkeypatch.setattr(catalogue, "ROWS_READ", 1)
    assert validation.compare(path, step=5000).to_dict() == whole
    assert len(whole["models"][0]["not_compared"]) == len(names)


@given(
    st.sampled_from(["", "1 ", "85 ", "954 ", "2004 ", "12345 ", "134340 ", "(433) "]),
    st.sampled_from(["Ceres", "Io", "Li", "MN4", "AB12", "Pluto", "Europa", "(1999 AB12)"]),
    st.sampled_from(["{}", "({})", "{} (A801 AA)"]),
)
def test_the_quick_key_is_the_careful_one(number, word, form):
    name = form.format(number + word)
    assert small_body_key(name) == (None if is_known(name) else body_key(name))

import json
import zipfile
from contextlib import suppress
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import DATA, HEADER, JD_2017, MARS, TABLES, write

import validation
from validation.loading.opening import open_model
from validation.reading.formats import trees

CSV = f"{HEADER}\n{MARS}\n"
ORBIT = '{"a": 1.5, "e": 0.1, "i": 2, "node": 49, "w": 286, "M": 19}'
# YAML whose aliases expand to billions of items.
BOMB = "a: &a [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"{new}: &{new} [{', '.join(['*' + old] * 9)}]\n"
    for old, new in zip("abcdefghi", "bcdefghij", strict=True)
)


def test_only_what_aliases_repeat_counts_against_a_yaml_files_size(monkeypatch):
    monkeypatch.setattr(trees, "BYTES_A_VALUE", 10_000_000)
    assert validation.read_table(write("t.yaml", f"mars: {ORBIT}")).bodies == ("mars",)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CSV.replace("0.0934", "9.34"), ["line 2 (mars)", "column 'e'", "9.34", "percentage"]),
        (CSV.replace("0.0934", ""), ["line 2", "empty"]),
        (CSV.replace("0.0934", "n/a").replace("1.850", "nan"), ["'n/a' is not a number", "'nan'"]),
        (CSV.replace("227.9392e6", "-1"), ["greater than 0"]),
        (CSV.replace("227.9392e6", "5 deg"), ["unit"]),
        (CSV.replace("0.0934", "0,0934"), ["10 cells"]),
        (CSV.replace("0.0934,", ""), ["8 cells"]),
        ("name,a,excentrisity,i,node,w,M\nx,2.5,0.1,20,1,2,3", ["--column excentrisity=e"]),
        (CSV.replace("i_deg", "node_deg").replace("mars", "x"), ["both look like", "ignore"]),
        (CSV + '"x' + MARS + "\n" + MARS, ["quotation mark"]),
        (CSV.replace("epoch_jd", "epoch").replace("2451545.0", "03/04/2017"), ["ambiguous"]),
        (CSV.replace("epoch_jd", "epoch").replace("2451545.0", "43845"), ["Modified Julian"]),
        ("name,a,e,i,node,w,M\nx,2.5,0.1,0.2,1,2,3", ["deg or rad", "--angle-unit"]),
        ("name,a,e,i,node,w,M\nx,4e11,0.1,20,1,2,3", ["km or m", "--length-unit"]),
        ("name,a,e,i,node,w,M,e_rate\nmars,1.5,0.1,2,49,286,19,1e-5", ["--rates-per"]),
        ("name,a,e,i,node,w,M,equinox\nmars,1.5,0.1,2,49,286,19,B1950", ["J2000"]),
        ("name,a,e,i,node,w\nmars,1.5,0.1,2,49,286", ["mean anomaly", "time of perihelion"]),
        ("<a><b></a>", ["XML", "line 1"]),
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', ["entities"]),
        ("<a>" * 40, ["32"]),
        ("body,when,px,py\n" + "mars,2451545.5,1.39,-0.01\n" * 3, ["positions", "--column"]),
        (f'{{"mars": {ORBIT}, "x": {ORBIT[:-1]}, "epoch": "2020-01-01"}}}}', ["mars", "--epoch"]),
        (f'{{"all": [{ORBIT[:-1]}, "name": "x"}}, {ORBIT}]}}', ["entry 2", "name"]),
        ('{"mars": {', ["JSON", "line 1"]),
        ("[" * 40 + "]" * 40, ["32"]),
        ("[" * 100_000, ["32"]),
        ("a: " + "[" * 100_000, ["nest"]),
        ("a." * 100 + "a = 1", ["32"]),
        (BOMB, ["50 MB"]),
        ("x,2.5,0.1,20,1,2,3", ["--column 1=body"]),
        (",".join(map(str, range(200_000))), ["1,000 columns"]),
        (HEADER, ["no rows"]),
        ("x" * 100_000 + "\n" + "1.5" * 100, ["no header"]),
        ('["' + '\\"' * 100_000, ["JSON"]),
        ("", ["empty"]),
        ("\0\0\0\1\2\3" * 9, ["neither text nor"]),
    ],
    ids=lambda value: value[-1] if isinstance(value, list) else "",
)
def test_the_message_names_the_file_the_cause_and_the_remedy(refused, text, words):
    message = refused("report", write("planets.txt", text))
    assert all(word in message for word in ["planets.txt", *words]), message


def test_problems_are_listed_up_to_a_screenful(refused):
    rows = (MARS.replace("mars", f"b{n}").replace("0.0934", "x") for n in range(100))
    lines = refused("tables", write("t.csv", "\n".join([HEADER, *rows]))).splitlines()
    assert (len(lines), lines[-1]) == (16, "... and 85 more problems.")


def test_near_misses_are_offered(refused):
    path = write("t.csv", CSV)
    assert "'article'" in refused("report", "artcle")
    assert "'mars'" in refused("position", "marz", "2017")
    assert "'node_deg'" in refused("tables", path, "--column", "node_dge=node")
    assert "'period'" in refused("tables", path, "--column", "e=perod")
    assert "Nothing to compare" in refused("report", "asteroids")


@pytest.mark.slow
def test_files_that_are_too_large_or_cut_short_are_refused(refused):
    assert "50 MB" in refused("tables", write("big.csv", HEADER + f"\n{MARS}" * 750_000))
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = "x"
    book.save("sparse.xlsx")
    assert "no column gives" in refused("tables", "sparse.xlsx")
    with zipfile.ZipFile("zipped.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", " " * 60_000_000)
    assert "50 MB" in refused("tables", "zipped.xlsx")
    assert "xlsx" in refused("tables", write("cut.xlsx", Path("sparse.xlsx").read_bytes()[:900]))


SEEDS = [
    path.read_bytes()
    for path in [*sorted(TABLES.glob("*.csv")), *sorted(DATA.glob("formats/table-*"))]
]
SEEDS += [
    f"mars: {ORBIT}\nvenus:\n  - {ORBIT}".encode(),
    b"body,date,x,y,z\nmars,2017-01-01,1.3,0.4,0\nmars,2018,-1.5,0,0",
]
SEEDS += [json.dumps([{"body": "mars", "jd": 2457754.5, "position_km": [1, 2, 3]}]).encode()]
JUNK = [
    b",",
    b'"',
    b"\n",
    b"-",
    b"e999",
    b"e-999",
    b"e99",
    b"nan",
    b"0",
    b"[",
    b"{}",
    b"[]",
    b"null",
    b"true",
    b"\xff",
    b"\0",
    b":",
    b" ",
    b"#",
]
edits = st.tuples(
    st.integers(0, 10**6), st.integers(0, 12), st.sampled_from(JUNK) | st.binary(max_size=3)
)


@pytest.mark.slow
@settings(max_examples=600)
@given(st.sampled_from(SEEDS), st.lists(edits, min_size=1, max_size=4))
def test_a_mangled_file_gives_a_result_or_our_own_error(data, changes):
    for at, cut, junk in changes:
        at %= len(data) + 1
        data = data[:at] + junk + data[at + cut :]
    with suppress(validation.InputError):
        model = open_model(write("mangled", data), {}, None, {})[0]
        for body in model.bodies:
            own = model.own_dates(body)
            jd = np.array([JD_2017]) if own is None else own
            assert np.isfinite(model.positions_km(body, jd)).all()

import csv
import json
import socket
from pathlib import Path

import numpy as np
import pytest
from markdown_it import MarkdownIt
from samples import DATA, HEADER, HOSTILE, JD_2017, MARS, spice_km, vectors, write

import kepler
import validation

SHORT = ["--start", "2000", "--end", "2004", "--bodies", "earth,mars"]


def rows_of(path):
    with Path(path).open(newline="") as file:
        return list(csv.DictReader(file))


def test_the_folder_holds_the_same_figures_in_every_file(run, monkeypatch):
    monkeypatch.setattr(socket, "socket", None)
    result = run("report", *SHORT, "--series")
    assert result.out.startswith("The claim")
    folder = Path("reports/latest")
    worst = json.loads((folder / "report.json").read_text())["models"][0]["pairs"]["earth-mars"][
        "error_percent"
    ]["max"]
    assert float(rows_of(folder / "summary.csv")[-1]["max"]) == worst
    series = [
        float(row["error_percent"])
        for row in rows_of(folder / "series.csv")
        if row["body"] == "earth-mars"
    ]
    assert (len(series), np.abs(series).max()) == (1462, worst)
    for page in ("index.html", "README.md"):
        assert f"{worst:.3f}%" in (folder / page).read_text()
    assert (
        len(list(folder.glob("*.png")))
        == (folder / "index.html").read_text().count("data:image/png")
        == 7
    )

    write(folder / "pair-mine.png", "not ours")
    good = run("report", "fitted", "--start", "2000", "--end", "2000", "--bodies", "venus")
    assert "kepler diagnose" not in good.err
    assert sorted(path.name for path in folder.glob("*.png")) == [
        "pair-mine.png",
        "positions.png",
        "sky.png",
    ]
    assert not (folder / "series.csv").exists()


def test_somebody_elses_files_are_left_alone(refused):
    write("README.md", "# kepler-validation is used here")
    assert "README.md" in refused("report", "--out", ".")
    assert "folder" in refused("report", "--out", "README.md")
    assert "left alone" in refused("tables", "article", "--out", write("mine.csv", HEADER))
    assert "left alone" in refused(
        "check", "--max", "all=1au", "--step", "1y", "--junit", "mine.csv"
    )
    assert sorted(path.name for path in Path().iterdir()) == ["README.md", "mine.csv"]


def test_hostile_names_stay_text_in_every_output(run):
    jd = JD_2017 + np.arange(5.0)
    km = kepler.builtin("jpl-1800-2050").positions_km("mars", jd)
    files = [f"--ephemeris={vectors(f'{n}.txt', name, jd, km)}" for n, name in enumerate(HOSTILE)]
    table = write(
        "=[red]<script>$x^$|.csv",
        "\n".join([HEADER, *(MARS.replace("mars", name) for name in HOSTILE)]),
    )
    shown = run("report", table, *files, "--out", "out", "--series").out
    assert all(name in shown for name in [*HOSTILE, table])
    assert "<script" not in Path("out/index.html").read_text()
    page = MarkdownIt().enable("table").render(Path("out/README.md").read_text())
    assert all(f"<td>{name}</td>" in page for name in ["&lt;script&gt;", *HOSTILE[1:]])
    assert "<script" not in page
    for name in ("summary.csv", "series.csv"):
        assert {row[key][0] for row in rows_of(f"out/{name}") for key in ("model", "body")} == set(
            "'<[$a"
        )
    run("check", table, *files, "--max", "all=1km", "--junit", "junit.xml")
    assert "&lt;script&gt; position_km" in Path("junit.xml").read_text()
    run("tables", table, "--out", "converted.csv")
    assert "\n'=1+1," in Path("converted.csv").read_text()
    assert list(validation.read_table("converted.csv").bodies) == HOSTILE
    assert run("map", "2017", "--model", table, "--out", "map.svg").status == 0
    assert all(text in Path("map.svg").read_text() for text in ("&lt;script&gt;", ">$x^$<"))


def test_control_characters_never_reach_the_terminal(run):
    result = run(
        "tables", write("t.csv", f"{HEADER},\x1b]0;x\x07\n{MARS},1".replace("mars", "a\x1b[2Jb"))
    )
    assert (result.status, "\x1b" in result.out + result.err) == (0, False)


def test_a_table_in_another_layout_and_frame_is_converted(run):
    assert run("tables", "schlyter", "--out", "t.csv").status == 0
    assert validation.read_table("t.csv").frame == "ecliptic-of-date"
    tables = (validation.read_table("t.csv"), kepler.builtin("schlyter"))
    again, table = (table.positions_km("venus", JD_2017) for table in tables)
    assert again == pytest.approx(table, abs=1e-3)


@pytest.mark.parametrize("name", kepler.BUILTIN_NAMES)
def test_what_is_written_reads_back_to_the_same_positions(name):
    table, jd = kepler.builtin(name), np.linspace(2378496.5, 2469807.5, 9)
    for suffix in ("json", "toml") if table.terms else ("csv", "json", "toml"):
        validation.write_table(table, f"t.{suffix}")
        again = validation.read_table(f"t.{suffix}")
        assert (again.bodies, again.valid_jd) == (table.bodies, table.valid_jd)
        assert again.frame == table.frame
        for body in table.bodies:
            gap_km = np.abs(again.positions_km(body, jd) - table.positions_km(body, jd)).max()
            # Schlyter's columns are in neither canonical layout, so converting them rounds.
            assert gap_km <= (0.001 if name == "schlyter" else 0)


@pytest.mark.parametrize(("suffix", "terms"), [("csv", 0), ("json", 2), ("toml", 2)])
def test_tables_of_format_1_open_whole_and_newer_ones_are_refused(run, refused, suffix, terms):
    path = DATA / f"formats/table-1.{suffix}"
    run("tables", path, "--out", "again.json")
    again = json.loads(Path("again.json").read_text())
    assert (len(again["bodies"]["mars"].get("terms", [])), again["fit"]["ephemeris"]) == (
        terms,
        "DE440",
    )
    miss = validation.read_table(path).positions_km("mars", JD_2017) - spice_km("DE440", "mars")
    assert np.linalg.norm(miss) < again["fit"]["errors_on_unused_dates"]["mars"]["max_km"]
    newer = (
        path.read_text()
        .replace("format: 1", "format: 3")
        .replace('"format": 1', '"format": 3')
        .replace("format = 1", "format = 3")
    )
    assert "Upgrade" in refused("tables", write("newer", newer))


@pytest.mark.parametrize("suffix", ["csv", "json", "toml"])
def test_tables_of_format_2_open_with_their_frame(suffix):
    path = DATA / f"formats/table-2.{suffix}"
    assert validation.read_table(path).frame == "ecliptic-of-date"
    # Taken as J2000's, it would be 9 million km off.
    assert validation.position("mars", "1850", path).error_km < 100_000


def test_tables_shows_each_column(run):
    path = write("t.csv", "planet,a,e,i,Omega,omega,M,colour\nmars,1.52,0.09,1.85,49,286,19,red")
    columns = run("tables", path, "--json").json["reading"]["columns"]
    assert {column["header"]: column["field"]["value"] for column in columns[3:]} == {
        "Omega": "node",
        "omega": "arg_perihelion",
        "M": "mean_anomaly",
    }
    assert "the semi-major axis" in run("tables", path).out
    assert all(name in run("tables").out for name in kepler.BUILTIN_NAMES)

"""A report takes no file of the user's."""

import os
import shutil
from pathlib import Path

import pytest
from samples import DATA, write

import validation

SHORT = ["--start", "2000", "--end", "2004", "--step", "20", "--no-diagnosis", "--out", "out"]
MARS, VENUS = ([*SHORT, "--bodies", body] for body in ("mars", "venus"))


def contents():
    return {path.name: path.read_bytes() for path in Path("out").iterdir()}


def test_only_what_the_previous_report_lists_is_removed(run):
    run("report", *MARS, "--series")
    copies = ["pair-1-time-before.png", "positions-2.png", "models.png"]
    for name in copies:
        shutil.copy("out/pair-1-time.png", f"out/{name}")
    shutil.copy("out/series.csv", "kept.csv")
    write("out/pair-1-distance.png", "drawn over")
    run("report", *VENUS)
    always = ["README.md", "index.html", "explore.html", "report.json", "summary.csv"]
    always += ["positions.png", "sky.png", "split.png"]
    assert sorted(contents()) == sorted([*always, *copies, "pair-1-distance.png"])
    shutil.copy("kept.csv", "out/series.csv")
    assert run("report", *VENUS).status == 0
    assert "series.csv" in contents()


@pytest.mark.parametrize("beside_a_report", [False, True])
def test_a_baseline_is_not_replaced(run, refused, beside_a_report):
    Path("out").mkdir()
    if beside_a_report:
        run("report", *VENUS)
    shutil.copy(DATA / "formats/report-1.json", "out/report.json")
    before = contents()
    assert "baseline" in refused("report", *VENUS)
    with pytest.raises(validation.InputError, match="baseline"):
        validation.write_report(validation.compare(step="10y"), "out")
    assert contents() == before


def test_a_file_that_cannot_be_written_leaves_the_old_report_whole(run, refused):
    run("report", *VENUS, "--series")
    write("out/pair-1-distance.png", "not ours")
    before = contents()
    assert "pair-1-distance.png" in refused("report", *MARS, "--series")
    assert contents() == before


def test_a_file_that_cannot_be_renamed_leaves_the_old_report_whole(run, refused, monkeypatch):
    run("report", *VENUS, "--series")
    before, rename = contents(), os.replace

    def locked(source, target):
        if "summary.csv" in (Path(source).name, Path(target).name):
            raise PermissionError(13, "Permission denied")
        rename(source, target)

    monkeypatch.setattr(os, "replace", locked)
    assert "summary.csv: Permission denied" in refused("report", *MARS)
    assert contents() == before

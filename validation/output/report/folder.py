"""The report's folder: its pages, their plots, the JSON and the CSV."""

import csv
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ...core.errors import InputError
from ...core.files import FileSet, require_replaceable, signature
from ..plotting import house_style, png_bytes
from ..text.blocks import Picture, pictures_in
from ..text.html import render_page
from ..text.markdown import markdown_page
from .csv_files import SERIES_HEADER, SUMMARY_HEADER, summary_csv
from .explore.page import explore_page
from .next_steps import next_steps
from .sections import EXPLORE, Results, page

SERIES = "series.csv"
_TEMPLATE = Path(__file__).with_name("templates") / "report.html.jinja"
# What marks a file as ours, for the two that have no place for a signature.
_MARKS = {"summary.csv": SUMMARY_HEADER, SERIES: SERIES_HEADER}
_ALWAYS = ("index.html", EXPLORE, "README.md", "report.json", "summary.csv")
# The line of README.md by which the next report knows this one's files.
_LIST_OF_FILES = re.compile(r"^<!-- files: ([\w. -]+) -->$", re.MULTILINE)


@contextmanager
def replacing_report(folder: Path) -> Iterator[FileSet]:
    """The files of a new report, which replace the folder's old one if the block ends well.

    What only the old one listed is then removed, since it would pass for part of the new one.
    """
    _require_ours(folder)
    earlier = _listed_files(folder)
    with FileSet() as files:
        yield files
    for path in earlier.difference(files.paths):
        with suppress(InputError, OSError):
            require_replaceable(path, _mark(path.name))
            path.unlink()


def write_results(results: Results, folder: Path, files: FileSet) -> None:
    """Add the pages, the plots, the JSON and the summary to the report's files."""
    report, blocks = results.report, page(results)
    title = f"How wrong is “{report.models[0].name}”?"
    pngs = {picture.file_name: _png_of(picture) for picture in pictures_in(blocks)}
    names = " ".join([*_ALWAYS, *(path.name for path in files.paths), *pngs])
    contents: dict[str, str | bytes] = {
        **pngs,
        "index.html": render_page(_TEMPLATE, "report", title=title, blocks=blocks, pngs=pngs),
        EXPLORE: explore_page(report, next_steps(report, results.diagnosis)),
        "README.md": f"{markdown_page('report', title, blocks)}\n<!-- files: {names} -->\n",
        "report.json": report.to_json(),
        "summary.csv": summary_csv(report),
    }
    for name, content in contents.items():
        files.write(folder / name, content, _mark(name))


def _png_of(picture: Picture) -> bytes:
    with house_style():
        return png_bytes(picture.draw(picture.finding), "report")


def _require_ours(folder: Path) -> None:
    """Refuse a folder in which the report would replace a baseline, or somebody else's file."""
    if folder.is_file():
        raise InputError(f"{folder} is a file, but the report needs a folder. Give another --out.")
    if _holds_a_baseline(folder):
        raise InputError(
            f"{folder / 'report.json'} is no part of a report in that folder, and was left alone: "
            "if it is a baseline, replacing it would reset the check. Give another --out, or "
            "move it away."
        )
    for name in _ALWAYS:
        require_replaceable(folder / name, _mark(name))


def _holds_a_baseline(folder: Path) -> bool:
    """Whether report.json has figures that no report left there.

    Any report's JSON can serve as a baseline, so it counts as part of a report only while the
    summary beside it has the same figures.
    """
    summary = csv.DictReader(_text_of(folder / "summary.csv").splitlines())
    try:
        stored = json.loads(_text_of(folder / "report.json"))
        bodies = (body for model in stored["models"] for body in model["bodies"].values())
        in_the_json = {str(metric["rms"]) for body in bodies for metric in body.values()}
        is_marked = stored["generator"] == signature("report")
        return not is_marked or not in_the_json <= {row.get("rms") for row in summary}
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError, csv.Error):
        return False


def _listed_files(folder: Path) -> set[Path]:
    """The files that the report in the folder lists as its own."""
    listed = _LIST_OF_FILES.search(_text_of(folder / "README.md"))
    return {folder / name for name in listed[1].split()} if listed else set()


def _text_of(path: Path) -> str:
    """The file's text; "" if there is none to be read."""
    with suppress(OSError):
        if path.is_file():
            return path.read_text(encoding="utf-8", errors="replace")
    return ""


def _mark(name: str) -> str:
    """The text by which a file of this name is known as ours, and so may be replaced."""
    return _MARKS.get(name, signature("report"))

"""The report's folder: the two pages, their plots, the JSON and the CSV."""

from collections.abc import Callable, Collection
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ...core.errors import InputError
from ...core.files import PathLike, require_replaceable, signature, write_file
from ...measuring.report import Report
from ..text.blocks import Picture, pictures_in
from ..text.html import render_page
from ..text.markdown import markdown_page
from .csv_files import SERIES_HEADER, SUMMARY_HEADER, summary_csv
from .painter import draw_png
from .sections import Results, page

if TYPE_CHECKING:
    from ...diagnosis.findings import Diagnosis
    from ...measuring.leaderboard import Leaderboard

SERIES = "series.csv"
_TEMPLATE = Path(__file__).with_name("templates") / "report.html.jinja"
# What marks a file as ours, for the two that have no place for a signature.
_MARKS = {"summary.csv": SUMMARY_HEADER, SERIES: SERIES_HEADER}
_ALWAYS = ("index.html", "README.md", "report.json", "summary.csv")
_SOMETIMES = (
    SERIES,
    "pair-*.png",
    "positions-*.png",
    "split*.png",
    "models.png",
    "leaderboard*.png",
    "corrections.png",
    "mends.png",  # an older name of corrections.png
)


def require_ours(folder: Path) -> None:
    """Refuse a folder in which the report would replace somebody else's file."""
    if folder.is_file():
        raise InputError(f"{folder} is a file, but the report needs a folder. Give another --out.")
    for name in _ALWAYS:
        require_replaceable(folder / name, _mark(name))


def write_report(
    report: Report,
    folder: PathLike,
    *,
    diagnosis: "Diagnosis | None" = None,
    leaderboard: "Leaderboard | None" = None,
) -> None:
    """Write index.html, README.md with its plots, report.json and summary.csv."""
    write_folder(Results(report, diagnosis, leaderboard=leaderboard), Path(folder), draw_png)


def write_folder(results: Results, folder: Path, png_of: Callable[[Picture], bytes]) -> None:
    """Write every file of a report, and remove those that only an earlier one had."""
    require_ours(folder)
    report, blocks = results.report, page(results)
    title = f"How wrong is “{report.models[0].name}”?"
    pngs = {picture.file_name: png_of(picture) for picture in pictures_in(blocks)}
    files: dict[str, str | bytes] = {
        **pngs,
        "index.html": render_page(_TEMPLATE, "report", title=title, blocks=blocks, pngs=pngs),
        "README.md": markdown_page(title, blocks),
        "report.json": report.to_json(),
        "summary.csv": summary_csv(report),
    }
    for name in files:
        require_replaceable(folder / name, _mark(name))
    for name, content in files.items():
        write_file(folder / name, content, _mark(name))
    _remove_stale(folder, files)


def _remove_stale(folder: Path, written: Collection[str]) -> None:
    """Remove what an earlier run left, which would pass for part of this one."""
    for path in (path for pattern in _SOMETIMES for path in folder.glob(pattern)):
        if path.name not in written:
            with suppress(InputError, OSError):
                require_replaceable(path, _mark(path.name))
                path.unlink()


def _mark(name: str) -> str:
    """The text by which a file of this name is known as ours, and so may be replaced."""
    return _MARKS.get(name, signature("report"))

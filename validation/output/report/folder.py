"""The report's folder: the two pages, their plots, the JSON and the CSV."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ...core.errors import InputError
from ...core.files import PathLike, require_replaceable, signature, write_file
from ...measuring.report import Report
from ..text.blocks import Block, Picture
from ..text.html import render_page
from ..text.markdown import markdown_page
from . import sections
from .csv_files import SERIES_HEADER, SUMMARY_HEADER, summary_csv

if TYPE_CHECKING:
    from ...diagnosis.findings import Diagnosis
    from ...measuring.leaderboard import Leaderboard

SERIES = "series.csv"
_TEMPLATE = Path(__file__).with_name("templates") / "report.html.jinja"
_MARKS = {"summary.csv": SUMMARY_HEADER, SERIES: SERIES_HEADER}
_ALWAYS = ("index.html", "README.md", "report.json", "summary.csv")
_SOMETIMES = ("pair-*.png", "split.png", "corrections.png", "leaderboard.png", SERIES)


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
    why = sections.diagnosis(diagnosis, (), report.claim_percent) if diagnosis else []
    write_folder(
        report, Path(folder), why, sections.leaderboard(leaderboard) if leaderboard else []
    )


def write_folder(
    report: Report, folder: Path, why: Sequence[Block], board: Sequence[Block]
) -> None:
    """The same, with the sections of the diagnosis and the leaderboard ready made."""
    require_ours(folder)
    title = f"How wrong is “{report.models[0].name}”?"
    blocks = sections.page(report, why, board)
    texts = (
        render_page(_TEMPLATE, "report", title=title, blocks=blocks),
        markdown_page(title, blocks),
        report.to_json(),
        summary_csv(report),
    )
    files: dict[str, str | bytes] = {b.name: b.png for b in blocks if isinstance(b, Picture)}
    files |= zip(_ALWAYS, texts, strict=True)
    for name in files:
        require_replaceable(folder / name, _mark(name))
    for name, content in files.items():
        write_file(folder / name, content, _mark(name))
    # What an earlier run left would pass for part of this one.
    for stale in (path for pattern in _SOMETIMES for path in folder.glob(pattern)):
        if stale.name not in files:
            with suppress(InputError, OSError):
                require_replaceable(stale, _mark(stale.name))
                stale.unlink()


def _mark(name: str) -> str:
    return _MARKS.get(name, signature("report"))

"""Blocks on a terminal. No text is taken for markup, and no figure is cut to fit."""

import io
from collections.abc import Callable, Iterable
from typing import IO

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ...core.wording import encodable, printable
from .blocks import Block, Bullets, Caution, Grid, Heading, KeyFigures, Paragraph

UNLIMITED_WIDTH = 10_000


def show(blocks: Iterable[Block], file: IO[str] | None = None) -> None:
    """Print to standard output, with an empty line between blocks."""
    screen = Console(file=file)
    wide = Console(file=file, width=UNLIMITED_WIDTH)
    prose = screen if screen.is_terminal else wide

    def text(words: str, style: str = "") -> Text:
        return Text(encodable(printable(words), screen.encoding), style=style)

    for index, block in enumerate(blocks):
        if index:
            prose.line()
        match block:
            case Heading(words) | Caution(words) | Paragraph(words, True):
                prose.print(text(words, "bold"))
            case Paragraph(words):
                prose.print(text(words))
            case Bullets(items):
                prose.print(text("\n".join(f"- {item}" for item in items)))
            case KeyFigures(items):
                width = max(len(number) for number, _ in items)
                for number, what in items:
                    prose.print(text(f"{number:>{width}}", "bold"), text(f" {what}"))
            case Grid():
                wide.print(_table(block, text))


def plain_text(blocks: Iterable[Block]) -> str:
    """What `show` would print, as a string."""
    buffer = io.StringIO()
    show(blocks, buffer)
    return buffer.getvalue()


def _table(grid: Grid, text: Callable[[str], Text]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    table.show_header = any(grid.headers)
    for index, header in enumerate(grid.headers):
        table.add_column(text(header), justify="left" if index < grid.text_columns else "right")
    for row in grid.rows:
        table.add_row(*map(text, row))
    return table

"""Blocks as Markdown."""

import html
import re
import textwrap
from collections.abc import Iterable

from ...core.files import signature
from ...core.wording import printable
from .blocks import (
    Beside,
    Block,
    Bullets,
    Caution,
    Commands,
    Contents,
    Fold,
    Grid,
    Heading,
    KeyFigures,
    Link,
    Paragraph,
    Picture,
)

_ENTITIES = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}


def markdown_page(kind: str, title: str, blocks: Iterable[Block]) -> str:
    """The page, marked as our output of that kind. Pictures are linked by their file names."""
    parts = [f"<!-- {signature(kind)} -->", f"# {_escape(title)}", *map(_block, blocks)]
    return "\n\n".join(parts) + "\n"


def _block(block: Block) -> str:
    match block:
        case Heading(text):
            return f"## {_escape(text)}"
        case Contents(headings):
            return " · ".join(f"[{_escape(one.text)}](#{one.anchor})" for one in headings)
        case Fold(title, blocks):
            summary = f"<details><summary>{html.escape(printable(title))}</summary>"
            return "\n\n".join([summary, *map(_block, blocks), "</details>"])
        case Paragraph(text, strong):
            return f"**{_escape(text)}**" if strong else _escape(text)
        case Bullets(items):
            return "\n".join(f"- {_escape(item)}" for item in items)
        case Grid():
            return _table(block)
        case Commands(items):
            # Indented code has no fence that a user's text could close.
            return "\n\n".join(
                f"{_escape(purpose)}\n\n{textwrap.indent(printable(command), '    ')}"
                for purpose, command in items
            )
        case Link(file_name, text, remark):  # a site that shows Markdown would not run the page
            return f"{_escape(text)} in `{file_name}`: {_escape(remark)}"
        case Picture(file_name, finding):
            return f"![{_escape(finding)}]({file_name})"
        case Caution(text):
            return f"> {_escape(text)}"
        case KeyFigures(items):
            return "\n".join(f"- **{_escape(number)}** {_escape(what)}" for number, what in items)
        case Beside(blocks, picture):
            return "\n\n".join(map(_block, [*blocks, picture]))


def _table(grid: Grid) -> str:
    rule = ["---" if index < grid.text_columns else "--:" for index in range(len(grid.headers))]
    rows = [list(map(_escape, row)) for row in grid.rows]
    for row, column in grid.marked:
        rows[row][column] = f"**{rows[row][column]}**"
    lines = [map(_escape, grid.headers), rule, *rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _escape(text: str) -> str:
    text = " ".join(printable(text).split())
    # The last two alternatives are what would begin a list, or become a link by itself.
    text = re.sub(r"[\\`*_\[\]|$#~]|^[-+](?= )|:(?=//)", r"\\\g<0>", text)
    return re.sub("[<>&]", lambda match: _ENTITIES[match[0]], text)

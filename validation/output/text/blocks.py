"""What a result has to say, in a form that the terminal, HTML and Markdown can all show.

All text in a block is plain; each renderer escapes it for its own medium.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Heading:
    """Level 2 is a section and 3 a part of one."""

    text: str
    level: int = 2

    @property
    def anchor(self) -> str:
        """As GitHub makes it."""
        return re.sub(r"[^\w -]", "", self.text.lower()).replace(" ", "-")


@dataclass(frozen=True)
class Contents:
    """Links to the sections."""

    headings: Sequence[Heading]


@dataclass(frozen=True)
class Fold:
    """Text and tables that are shown on request."""

    title: str
    blocks: Sequence["Block"]


@dataclass(frozen=True)
class Paragraph:
    """Running text."""

    text: str
    strong: bool = False


@dataclass(frozen=True)
class Bullets:
    """A list."""

    items: Sequence[str]


@dataclass(frozen=True)
class Grid:
    """A table. The first `text_columns` are set to the left, and the figures to the right."""

    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1


@dataclass(frozen=True)
class Picture:
    """A plot, its file name, and the finding that its title states."""

    name: str
    finding: str
    png: bytes


Block = Heading | Contents | Fold | Paragraph | Bullets | Grid | Picture

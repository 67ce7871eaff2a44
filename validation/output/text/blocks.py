"""What a result has to say, in blocks that the terminal, HTML and Markdown can all show.

All text in a block is plain; each renderer escapes it for its own medium.
"""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Heading:
    """The title of a section."""

    text: str

    @property
    def anchor(self) -> str:
        """The name to link to, as GitHub makes it: "the-earthmars-distance"."""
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
    """Rows under headers. The first `text_columns` are set to the left, the rest to the right."""

    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1
    #: The cells that stand out, such as the best of each column, as (row, column).
    marked: Collection[tuple[int, int]] = ()


@dataclass(frozen=True)
class Commands:
    """Commands to be copied, each after a sentence that says what it is for."""

    items: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Link:
    """A link to another page in the same folder, and a few words on what is there."""

    file_name: str
    text: str
    remark: str


@dataclass(frozen=True)
class Picture:
    """A plot that is yet to be drawn, and the finding that its title states."""

    file_name: str
    finding: str
    #: Is called with the title.
    draw: Callable[[str], "Figure"]


@dataclass(frozen=True)
class Caution:
    """A reason not to take the figures beside it at their word."""

    text: str


@dataclass(frozen=True)
class KeyFigures:
    """A few numbers that stand out, each with what it is: ("5.04%", "worst error")."""

    items: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Beside:
    """Blocks with a picture to their right, or below them where there is no room."""

    blocks: Sequence["Block"]
    picture: Picture


Block = (
    Heading
    | Contents
    | Fold
    | Paragraph
    | Bullets
    | Grid
    | Picture
    | Caution
    | KeyFigures
    | Beside
    | Commands
    | Link
)


def pictures_in(blocks: Iterable[Block]) -> Iterator[Picture]:
    """A page's pictures, from the top. A fold holds none."""
    for block in blocks:
        if isinstance(block, Picture):
            yield block
        elif isinstance(block, Beside):
            yield block.picture

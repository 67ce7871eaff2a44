"""The commands that draw: map and steps."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from .options import ENDS, EPHEMERIS, READING, Body, Date, Json, ModelOption, sharing
from .output import answer, note

if TYPE_CHECKING:
    from ..core.options import Options, ReadingOptions


@sharing(ENDS | EPHEMERIS | READING)
def map(
    options: "Options",
    out: Annotated[Path, Option(metavar="FILE", help="A .png, an .svg, or an interactive .html.")],
    date: Date = "today",
    model: ModelOption = "article",
) -> None:
    """Draw the solar system, and where the model is wrong."""
    from ..jobs.map import draw_map

    for text in draw_map(out, date, model, **options):
        note(text)
    note(str(out), "Map")


@sharing(READING)
def steps(
    options: "ReadingOptions",
    body: Body,
    date: Date = "today",
    model: ModelOption = "article",
    out: Annotated[
        Path | None, Option(metavar="FILE", help="Animate the rotations: .gif or .html.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Print the value of each step from the elements to a position."""
    from ..jobs.steps import steps as follow
    from ..output.text.answers import steps_blocks

    found = follow(body, date, model, **options)
    if out:
        found.animate(out)
    answer(as_json, found.to_dict(), lambda: steps_blocks(found), found.notes)
    if out:
        note(str(out), "Animation")

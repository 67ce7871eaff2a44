"""`kepler steps`: the value of each step, to hold another engine against."""

from pathlib import Path
from typing import Unpack, cast

from ..core.dates import DateLike, parse_date
from ..core.files import PathLike, require_suffix, signature, write_file
from ..core.options import Options, ReadingOptions
from ..loading.opening import ModelLike
from ..output.steps.values import StepValues, follow_steps
from .tables import load_table


class Steps(StepValues):
    """The values, which can also be drawn."""

    def animate(self, path: PathLike) -> None:
        """Write the three rotations as a .gif, or as an .html page with a slider."""
        from ..output.steps.animation import rotations_gif, rotations_page

        path = Path(path)
        draw = rotations_gif if require_suffix(path, ".gif", ".html") == ".gif" else rotations_page
        write_file(path, draw(self), signature("animation"))


def steps(
    body: str,
    date: DateLike = "today",
    model: ModelLike = "article",
    **options: Unpack[ReadingOptions],
) -> Steps:
    """Follow one position through the engine's own step functions."""
    jd = parse_date(date)
    table = load_table(model, cast(Options, {**options, "bodies": [body]}))
    return Steps(**vars(follow_steps(table, body, jd)))

"""`kepler steps`: the value of each step, to hold another engine against."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, Unpack, cast

from ..core.asked import Asked
from ..core.dates import DateLike, format_exactly, parse_date
from ..core.files import PathLike, require_suffix, signature, write_file
from ..core.options import Options, ReadingOptions
from ..loading.asked import as_asked
from ..loading.opening import ModelLike
from ..output.steps.values import StepValues, follow_steps
from .tables import load_table


@dataclass(frozen=True)
class Steps(StepValues):
    """The values, which can also be drawn."""

    #: Makes the command line that a page shows, given that command's own options.
    ask: Callable[[Mapping[str, Any]], Asked] = field(repr=False, compare=False)

    def animate(self, path: PathLike) -> None:
        """Write the three rotations as a .gif, or as an .html page with a slider."""
        from ..output.steps.animation import rotations_gif, rotations_page

        path = Path(path)
        is_gif = require_suffix(path, ".gif", ".html") == ".gif"
        content = rotations_gif(self) if is_gif else rotations_page(self, self.ask({"out": path}))
        write_file(path, content, signature("animation"))


def steps(
    body: str,
    date: DateLike = "today",
    model: ModelLike = "article",
    **options: Unpack[ReadingOptions],
) -> Steps:
    """Follow one position through the engine's own step functions."""
    jd = parse_date(date)
    table = load_table(model, cast(Options, {**options, "bodies": [body]}))
    ask = partial(
        as_asked, ["steps", body, format_exactly(jd), "--model"], [(model, table)], options
    )
    return Steps(**vars(follow_steps(table, body, jd)), ask=ask)

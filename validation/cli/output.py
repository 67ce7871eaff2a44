"""Results go to standard output; notes and progress go to standard error."""

import json
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from ..core.wording import encodable, printable

if TYPE_CHECKING:
    from ..core.options import Progress
    from ..output.text.blocks import Block

QUIET_SECONDS = 0.5


def note(text: str, kind: str = "Note") -> None:
    """Print one line on standard error, as in "Hint: ..."."""
    print(encodable(f"{kind}: {printable(text)}", sys.stderr.encoding or "utf-8"), file=sys.stderr)


def gathered(notes: Iterable[str]) -> list[str]:
    """Join the sentences into one note. Any that ends in something to be typed stays apart."""
    notes = list(notes)
    sentences = " ".join(text for text in notes if text.endswith("."))
    apart = [text for text in notes if not text.endswith(".")]
    return [*apart, sentences] if sentences else apart


def print_json(document: Any) -> None:
    """Print one JSON document. NaN in it is an error."""
    print(json.dumps(document, indent=2, allow_nan=False))


def answer(
    as_json: bool, document: Any, blocks: Callable[[], "list[Block]"], notes: Iterable[str]
) -> None:
    """Print the notes, and then the result for a script or for a person."""
    for text in notes:
        note(text)
    if as_json:
        print_json(document)
    else:
        from ..output.text.terminal import show

        show(blocks())


@contextmanager
def progress_bar() -> Iterator["Progress | None"]:
    """A bar that appears on a terminal once the work has taken a moment, and goes afterwards."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import console, progress

    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
    )
    bar = progress.Progress(
        *columns, console=console.Console(stderr=True), transient=True, redirect_stdout=False
    )
    task, begun = bar.add_task("", total=1), time.monotonic()

    def advance(what: str, fraction: float) -> None:
        bar.update(task, description=printable(what), completed=fraction)
        if time.monotonic() - begun > QUIET_SECONDS:
            bar.start()

    try:
        yield advance
    finally:
        if bar.live.is_started:
            bar.stop()

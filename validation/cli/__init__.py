"""The command line: it parses, calls the library and prints.

Commands import what they need when they run, so that --help loads no NumPy.
"""

import gc
import io
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import typer

from ..core.errors import InputError
from . import draw, look_up, measure
from .output import note
from .streams import guarded_streams

app = typer.Typer(
    help="How wrong is this model of the planets, when, and why?",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (measure.report, measure.check, measure.diagnose, measure.fit, look_up.tables):
    app.command()(command)
for command in (look_up.where, look_up.position, look_up.distance, draw.map, draw.steps):
    # A date with a negative year looks like an option.
    app.command(context_settings={"ignore_unknown_options": True})(command)


def _show_version(wanted: bool) -> None:
    if wanted:
        from ..core.version import VERSION

        print(f"kepler-validation {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: bool = typer.Option(
        False, "--version", callback=_show_version, help="Show the version."
    ),
) -> None:
    pass


class _Terminated(BaseException):
    """SIGTERM. It is no SystemExit, since that is caught where a user's function raises it."""


@contextmanager
def _tidy_termination() -> Iterator[None]:
    """End on SIGTERM as on Ctrl-C, so that no temporary file and no process is left behind."""

    def terminate(*_: object) -> None:
        raise _Terminated

    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGTERM, terminate)
    try:
        yield
    except _Terminated:
        sys.exit(128 + signal.SIGTERM)
    finally:
        signal.signal(signal.SIGTERM, before)


def main(arguments: list[str] | None = None) -> None:
    """Run `kepler`. Exits with 0 when done, 1 when a check fails, and 2 on bad input."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    gc.set_threshold(100_000)  # imports and long files make many objects, and few of them cycles
    with guarded_streams(), _tidy_termination():
        try:
            app(arguments, prog_name="kepler")
        except InputError as error:
            note(str(error), "Error")
            sys.exit(2)

"""`run:COMMAND`: an engine in any language, which reads bodies and dates and prints positions."""

import os
import shlex
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import BinaryIO

import numpy as np

from kepler.constants import Array

from ..core.errors import InputError
from ..core.files import cannot_write
from ..core.span import spread
from ..core.wording import counted, listing, quoted
from ..reading.document import Request
from .asking import Asker, dates_text
from .failures import CallError, CodeError, FinalError, UnknownBodyError
from .kept import KeptAnswers
from .naming import Command
from .printout import ECHO_THE_DATE, Printout, read_printout, word_for
from .supervisor import Child

# Beyond this it prints without end. A row of JSON with velocities has about 300 bytes.
MOST_BYTES_A_LINE, SPARE_BYTES = 1000, 1_000_000
# An indented row of JSON has about ten lines.
MOST_LINES_A_LINE = 20
# So that a command that is slow to start is started seldom, and its output still fits in memory.
ROWS_A_RUN = 400_000
STDERR_LINES = 10
DATES_FOR_THE_UNKNOWN = 24
_SKIP_OR_CORRECT = "It must skip the bodies that it does not know, and exit with 0."
_ANSWER_ALL = "It must answer each line for a body that it knows, and no other."

#: By body, the sorted dates of one run.
Asked = Mapping[str, Array]


class CommandAsker(Asker):
    """Starts the command once for each batch of dates, for all bodies, and keeps what it prints.

    If the user named bodies, a batch has only those and Earth. Any other body gets its own.
    """

    kind = "command"

    def __init__(self, command: Command, request: Request, timeout: float) -> None:
        super().__init__(command.name)
        self._words, self._timeout = command.words(), timeout
        self._request = request
        #: The bodies that are asked for together, known to the command or not.
        self._together: list[str] = []
        self._kept: dict[tuple[str, ...], KeptAnswers] = {}

    def learn(self, trial_dates: Mapping[str, float]) -> dict[str, CallError]:
        printout = self._run({body: np.array([jd]) for body, jd in trial_dates.items()})
        self.layouts = {b: printout.layout for b in trial_dates if b in printout.by_body}
        self.dates_at_once = max(1, ROWS_A_RUN // len(self.layouts))
        self.notes += printout.notes
        wanted = self._request.bodies
        self._together = [b for b in trial_dates if not wanted or b in (*wanted, "earth", "emb")]
        skipped = (body for body in trial_dates if body not in self.layouts)
        return {body: UnknownBodyError(f"{self.name} printed no {body}.") for body in skipped}

    def values(self, body: str, jd: Array) -> Array:
        group = self._together if body in self._together else [body]
        known = tuple(one for one in group if one in self.layouts)
        if known not in self._kept:
            self._kept[known] = KeptAnswers(known)

        def ask(new: Array) -> Array:
            # Those that it skipped are offered a few dates, in case it skipped only the first.
            few = spread(new, DATES_FOR_THE_UNKNOWN)
            printed = self._run({one: new if one in known else few for one in group}).by_body
            return np.array([printed[one].values for one in known])

        return self._kept[known].values(body, jd, ask)

    def _run(self, asked: Asked) -> Printout:
        """Run the command once. Raises FinalError unless it answers just what was asked."""
        with tempfile.TemporaryDirectory() as folder:
            output = Path(folder, "output")
            try:
                stderr = self._run_into(output, asked)
            except _Failure as failure:
                raise self._blame_one_body(output, asked, failure) from None
            try:
                printout = read_printout(output, asked, self._request)
                self._require_what_was_asked(printout, asked)
            except InputError as error:
                raise FinalError(f"{self.name} {error}{_quoted_stderr(stderr)}") from None
        return printout

    def _run_into(self, output: Path, asked: Asked) -> str:
        """Save what it prints, and return the end of its standard error. Raises _Failure."""
        try:
            child = Child(self._words, "kept")
        except OSError as error:
            raise _cannot_start(self._words[0], error) from None
        try:
            child.write(_lines_for(asked), is_last=True)
            with output.open("wb") as file:
                _save_output(child, file, sum(map(len, asked.values())), self._timeout)
        except CodeError as error:
            child.kill()  # so that its standard error is complete
            raise _Failure(error, child.end_of_stderr()) from None
        except OSError as error:
            raise cannot_write("to the folder for temporary files", error) from None
        finally:  # Ctrl-C too
            child.kill()
        return child.end_of_stderr()

    def _blame_one_body(self, output: Path, asked: Asked, failure: "_Failure") -> FinalError:
        """Word the failure of a run, after asking for each body alone to see which it fails for.

        Its output cannot tell that, since most languages hold back the last few thousand bytes.
        """
        for body, jd in asked.items():
            if own := failure if len(asked) == 1 else self._failure_for(output, body, jd):
                return own.message(
                    f"When {self.name} was asked for {body} on {dates_text(jd)},",
                    self._first_unanswered(output, body, jd),
                )
        dates = dates_text(np.hstack(list(asked.values())))
        return failure.message(f"When {self.name} was asked for {listing(asked)} on {dates},")

    def _failure_for(self, output: Path, body: str, jd: Array) -> "_Failure | None":
        try:
            self._run_into(output, {body: jd})
        except _Failure as failure:
            return failure
        return None

    def _first_unanswered(self, output: Path, body: str, jd: Array) -> str:
        """A sentence on how far a run for one body got, if it printed some of its rows."""
        with output.open("rb+") as file:
            file.truncate(file.read().rfind(b"\n") + 1)
        with suppress(InputError, KeyError, IndexError):
            printed = read_printout(output, [body], self._request).by_body[body]
            return f"The first date that it had not printed is {dates_text(jd[len(printed.jd)])}."
        return ""

    def _require_what_was_asked(self, printout: Printout, asked: Asked) -> None:
        """Refuse a row too many or too few. The message follows the command's name."""
        for body, rows in printout.by_body.items():
            if len(extra := rows.dates_beside(asked.get(body, np.empty(0)))):
                raise InputError(
                    f"printed {body} on {dates_text(extra[0])}, which was not asked for, or not so "
                    f"often. {_ANSWER_ALL} {ECHO_THE_DATE}"
                )
            if self.layouts and body not in self.layouts:
                raise InputError(
                    f"skipped {body} on the span's first date, but answers for it on "
                    f"{dates_text(rows.jd[0])}. {_ANSWER_ALL}"
                )
        for body, jd in asked.items():
            rows_of_body = printout.by_body.get(body)
            missing = rows_of_body.dates_lacking(jd) if rows_of_body else jd
            if len(missing) and (rows_of_body or body in self.layouts):
                raise InputError(
                    f"did not answer for {body} on {dates_text(missing[0])}: it left out "
                    f"{len(missing):,} of {counted(len(jd), 'date')}. {_ANSWER_ALL}"
                )
        if self.layouts and printout.layout not in self.layouts.values():
            raise InputError("printed other columns or units than before. Keep them the same.")


class _Failure(Exception):
    """A run that hung, or that ended with another status than 0."""

    def __init__(self, error: CodeError, stderr: str) -> None:
        self.error, self.stderr = error, stderr

    def message(self, occasion: str, how_far: str = "") -> FinalError:
        sentences = [f"{occasion} it {self.error}.", how_far, self.error.remedy]
        return FinalError(" ".join(filter(None, sentences)) + _quoted_stderr(self.stderr))


def _lines_for(asked: Asked) -> bytes:
    """Write a line such as "mars 2451545.0" for each body and date. A body is always one word."""
    lines = []
    dates_as_text = cache(lambda packed: list(map(repr, np.frombuffer(packed).tolist())))
    for body, jd in asked.items():
        word = word_for(body)
        lines.append(f"{word} " + f"\n{word} ".join(dates_as_text(jd.tobytes())) + "\n")
    return "".join(lines).encode()


def _save_output(child: Child, file: BinaryIO, lines_asked: int, seconds: float) -> None:
    """Copy the child's output to the file until it exits with 0. Raises CodeError otherwise.

    Each line restarts the clock, until there are more than the answers could need.
    """
    lines_printed = 0
    child.allow(seconds)
    while piece := child.read():
        file.write(piece)
        if b"\n" in piece and lines_printed <= MOST_LINES_A_LINE * lines_asked:
            child.allow(seconds)
        lines_printed += piece.count(b"\n")
        if file.tell() > MOST_BYTES_A_LINE * lines_asked + SPARE_BYTES:
            raise CodeError("printed without end, and was ended", remedy=_ANSWER_ALL)
    if child.status:
        raise CodeError(child.ending, remedy=_SKIP_OR_CORRECT)


def _quoted_stderr(text: str) -> str:
    lines = [line for line in text.splitlines() if line.strip()][-STDERR_LINES:]
    return "\n  ".join(["\nIts standard error ends with:", *lines]) if lines else ""


def _cannot_start(program: str, error: OSError) -> FinalError:
    is_file = os.path.isfile(program)  # noqa: PTH113 (Path's raises on over-long names)
    if is_file and Path(program).name == program:
        remedy = f"For the file in this folder, write run:{shlex.quote(f'./{program}')}"
    elif is_file and isinstance(error, FileNotFoundError):
        remedy = (
            "The file is there, so check the interpreter in its first line, and that line's end."
        )
    else:
        remedy = (
            "Give a program that is built and may be run, or its interpreter first, as in "
            '"run:perl engine.pl". No shell is used.'
        )
    return FinalError(f"{quoted(program, 200)} cannot be started: {error.strerror}. {remedy}")

"""Finding a function's call by trying the usual shapes against the ephemeris."""

import math
import time
from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from ...core.errors import InputError
from ...running.candidates import Candidates
from ...running.failures import CallError
from ...running.opening import Opener
from ...running.program import Call, Program, TooSlow
from ...running.streams import own_streams
from ...running.unpacking import unpackings
from .judging import DATES, Judge, Nearness

# Once a call fits, its rivals are among the next few.
SECONDS_FOR_RIVALS = 0.6
# A wrong argument can make Newton's method run for ever, so each evaluation gets little time at
# first. Calls that needed more are tried again, while the search has time left.
PATIENCE_SECONDS = (0.05, 0.25)
# No other argument for the time can be clearly better than one that leaves so small an error.
NEAR_ENOUGH = 0.003
# A later shape is less likely, and must be so many times nearer to be taken.
CLEARLY_BETTER = 3.0
# Calls whose errors agree to this fraction are taken to give the same positions.
SAME_ERROR = 0.1
# Nearly every engine has one of these.
FIRST_ASKED = ("mars", "jupiter", "earth", "sun")


class Found(NamedTuple):
    """The call to use, and others that come near the planets too but give other positions."""

    call: str
    rivals: list[str]


class Search:
    """Tries the candidates in their order. The program is not fit to be measured afterwards."""

    def __init__(
        self, program: Program, opener: Opener, candidates: Candidates, judge: Judge
    ) -> None:
        self._program, self._opener = program, opener
        self._candidates, self._judge = candidates, judge
        #: The calls that come near the planets, one for each shape.
        self._fitting: dict[str, Nearness] = {}

    def run(self, seconds: float) -> Found | None:
        """Search for so many seconds. None if the ephemeris agrees with no call in that time.

        The longest try is not counted, so that one pause of the machine does not end the search.
        """
        self._add_orbits_within_rows()
        waiting, durations = self._candidates.calls(), [0.0]
        for patience in PATIENCE_SECONDS:
            calls, waiting = waiting, []
            for text in calls:
                spent = sum(durations) - max(durations)
                if self._fitting:
                    seconds = min(seconds, spent + SECONDS_FOR_RIVALS)
                if self._is_settled() or spent > seconds:
                    return self._found()
                begun = time.monotonic()
                try:
                    with self._live_program().limited(patience, is_muted=True):
                        self._try(text)
                except TooSlow:
                    waiting.append(text)
                except InputError:  # the call ended the program, or is none in its language
                    pass
                durations.append(time.monotonic() - begun)
        return self._found()

    def failure_of_guess(self, trial_dates: Mapping[str, float]) -> str:
        """Say how the call that the parameters' names suggest fails. Empty if it does not.

        A search finds no call for a function that has a bug, and this shows the user that bug.
        """
        if (text := self._candidates.guess()) not in self._candidates.calls():
            return ""
        try:
            with self._live_program().limited(PATIENCE_SECONDS[-1], is_muted=True):
                self._judge.model_of(self._program.written_call(text), trial_dates, name=text)
        except CallError as failure:
            return failure.fact
        except (InputError, TooSlow):
            pass
        return ""

    def _try(self, text: str) -> None:
        """Try each way to unpack the call's answer, and keep the best that comes near."""
        bare = self._program.written_call(text)
        if (answer := _some_answer(bare)) is None:
            return
        fitting = {}
        syntax = self._candidates.syntax
        for unpacked in unpackings(text, answer, syntax, is_promise=bare.gave_promise):
            call = self._program.written_call(unpacked)
            nearness = self._judge.median_nearness(call)
            # A name can only mean its own planet, but an engine's 3 may be Earth or the Moon.
            if nearness and nearness.is_near and self._candidates.is_numbered(text):
                nearness = self._judge.worst_nearness(call)
            if nearness and nearness.is_near:
                fitting[unpacked] = nearness
        if best := _best(fitting):
            self._fitting[best] = fitting[best]

    def _is_settled(self) -> bool:
        """Whether a call is so near that the search can end.

        With several tables it goes on, so that the user hears of all that fit.
        """
        best = _best(self._fitting)
        is_near_enough = best is not None and self._fitting[best].error < NEAR_ENOUGH
        has_several_tables = len(self._candidates.rows) > 1
        return is_near_enough and not has_several_tables

    def _found(self) -> Found | None:
        if (best := _best(self._fitting)) is None:
            return None
        errors, rivals = [self._fitting[best].error], []
        for text, nearness in self._fitting.items():
            if not any(math.isclose(nearness.error, error, rel_tol=SAME_ERROR) for error in errors):
                errors.append(nearness.error)
                rivals.append(text)
        return Found(best, rivals)

    def _add_orbits_within_rows(self) -> None:
        """Look into one row of each table, for members that may be what the function takes."""
        for row in list(self._candidates.rows):
            with suppress(InputError, TooSlow), self._program.limited(PATIENCE_SECONDS[-1]):
                just_the_row = f"[{row.text}, jd][0]"  # a call must have a time in it
                value = _some_answer(self._program.written_call(just_the_row))
                self._candidates.add_orbits_within(row, value)

    def _live_program(self) -> Program:
        """Return the program, opened again if a call has ended its process."""
        if self._program.has_ended:
            self._program = self._opener()
        return self._program


def _some_answer(call: Call) -> object:
    """Return the call's answer for the first body that has one. Most wrong shapes give None."""
    with own_streams():
        for body in FIRST_ASKED if call.takes_body else FIRST_ASKED[:1]:
            with suppress(Exception, SystemExit):
                if (answer := call.answer(body, float(DATES[0]))) is not None:
                    return answer
    return None


def _best(calls: Mapping[str, Nearness]) -> str | None:
    """Pick the first of the calls that no other clearly beats.

    Those with the most coordinates come before all others. Two angles may be nearer than the same
    with a distance, but only because they leave out a bug in the distance.
    """
    most = max((near.coordinates for near in calls.values()), default=0)
    errors = {text: near.error for text, near in calls.items() if near.coordinates == most}
    least = min(errors.values(), default=0.0)
    return next((text for text, error in errors.items() if error <= CLEARLY_BETTER * least), None)

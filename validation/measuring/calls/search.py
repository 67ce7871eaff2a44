"""Finding a function's call by trying the usual shapes against the ephemeris."""

import time
from collections.abc import Callable
from contextlib import suppress

from ...core.errors import InputError
from ...models.code.candidates import Candidates
from ...models.code.program import Call, Program, TooSlow
from ...models.code.readings import readings_of
from ...models.code.streams import own_streams
from .judging import DATES, Nearness

SECONDS = 1.6
# A wrong argument can make Newton's method run for ever, so each evaluation gets little time at
# first. Calls that needed more are tried again, while the search has time left.
PATIENCE_SECONDS = (0.05, 0.25)
# No other shape can be clearly better than one that leaves so little.
NEAR_ENOUGH = 0.003
# A later shape is less likely, and must be so many times nearer to be taken.
CLEARLY_BETTER = 3.0

# Nearly every engine has one of these.
FIRST_ASKED = ("mars", "jupiter", "earth", "sun")

#: Says how near a call comes: for a few bodies or, if the flag is set, for every one.
Judge = Callable[[Call, bool], Nearness | None]


def find_call(program: Program, candidates: Candidates, judge: Judge) -> str | None:
    """The call that the ephemeris bears out, if there is one. The program may be spoilt after."""
    deadline = time.monotonic() + SECONDS
    borne_out: dict[str, Nearness] = {}
    program.is_muted = True
    for row in list(candidates.rows):
        with suppress(InputError):
            # A call must have a time in it.
            candidates.add_parts_of_row(
                row, _some_answer(program.written_call(f"[{row.text}, jd][0]"))
            )
    waiting = candidates.calls()
    for program.patience in PATIENCE_SECONDS:
        calls, waiting = waiting, []
        for text in calls:
            best = _best(borne_out)
            is_settled = best and borne_out[best].error < NEAR_ENOUGH
            if is_settled or time.monotonic() > deadline or program.has_ended:
                return best
            try:
                borne_out |= _readings_borne_out(program, candidates, text, judge)
            except TooSlow:
                waiting.append(text)
            except InputError:  # the program has ended, or cannot make such a call
                continue
    return _best(borne_out)


def _readings_borne_out(
    program: Program, candidates: Candidates, text: str, judge: Judge
) -> dict[str, Nearness]:
    answer = _some_answer(program.written_call(text))
    readings = [] if answer is None else readings_of(text, answer, candidates.syntax)
    judged = {reading: judge(program.written_call(reading), False) for reading in readings}
    return {
        reading: near
        for reading, near in judged.items()
        if near and near.is_borne_out and _means_each_body(program, candidates, reading, judge)
    }


def _means_each_body(program: Program, candidates: Candidates, text: str, judge: Judge) -> bool:
    """A name can only mean its own planet, but an engine's 3 may be Earth or the Moon."""
    if not candidates.is_numbered(text):
        return True
    worst = judge(program.written_call(text), True)
    return bool(worst and worst.is_borne_out)


def _some_answer(call: Call) -> object:
    """For the first body that it answers for. Most wrong shapes end here."""
    with own_streams():
        for body in FIRST_ASKED if call.takes_body else FIRST_ASKED[:1]:
            with suppress(Exception, SystemExit):
                if (answer := call.answer(body, float(DATES[0]))) is not None:
                    return answer
    return None


def _best(calls: dict[str, Nearness]) -> str | None:
    """The likeliest of the nearest. More coordinates win, or a bug in one would be hidden."""
    most = max((near.coordinates for near in calls.values()), default=0)
    errors = {text: near.error for text, near in calls.items() if near.coordinates == most}
    least = min(errors.values(), default=0.0)
    return next((text for text, error in errors.items() if error <= CLEARLY_BETTER * least), None)

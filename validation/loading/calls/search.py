"""Finding a function's call by trying a fixed list of shapes against the ephemeris.

A wrong argument can make a loop run for ever, so a call that takes long is put off, and the others
go first. That decides how soon the search ends. An engine that is merely slow gets a second search,
with all of --timeout for each call.
"""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...core.errors import InputError
from ...running.call import Call
from ...running.candidates import Candidate, Candidates
from ...running.failures import CallError, CodeError, PutOff
from ...running.program import Program
from ...running.unpacking import unpackings
from .judging import DATES, Judge, Nearness
from .numbering import with_further_bodies

#: A call is put off after this time; once the engine is known to hang, after the shorter one.
PATIENCE_SECONDS, SHORT_PATIENCE_SECONDS = 3.0, 0.2
#: A search ends after so many calls were put off. So many of those get a second chance.
MOST_PUT_OFF, MOST_SECOND_CHANCES = 40, 8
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
    #: Whether its arguments are those of the plain call.
    is_plain: bool
    #: For a body as a number: the numbers that give a position, but that of no known body.
    strange_numbers: Sequence[int] = ()


class _Fit(NamedTuple):
    """A candidate that comes near the planets, and its call with the answer unpacked."""

    call: str
    nearness: Nearness
    candidate: Candidate


class Search:
    """Tries the candidates in their order. `program` is a spare one, which is never measured.

    `has_hung` says that a call has been put off already.
    """

    def __init__(
        self, program: Program, candidates: Candidates, judge: Judge, has_hung: bool = False
    ) -> None:
        self._patience = SHORT_PATIENCE_SECONDS if has_hung else PATIENCE_SECONDS
        self._program, self._candidates, self._judge = program, candidates, judge
        self._fits: list[_Fit] = []
        #: Whether any call has given positions, near or not, which shows that it is not slow.
        self._has_seen_positions = False

    def run(self, is_patient: bool) -> Found | None:
        """Search the list. None if the ephemeris agrees with no call.

        Raises PutOff if the engine may only be slow. A patient search ends at the first hang.
        """
        self._add_orbits_within_rows()
        candidates = self._candidates.calls()
        if is_patient:
            with suppress(PutOff):
                for candidate in candidates:
                    self._try(candidate, self._program.timeout)
        else:
            self._try_hastily(candidates)
        self._fits.sort(key=lambda fit: candidates.index(fit.candidate))
        return self._found(self._program.timeout if is_patient else PATIENCE_SECONDS)

    def failure_of_guess(self, trial_dates: Mapping[str, float]) -> str:
        """Say how the call that the parameters' names suggest fails. Empty if it does not.

        A search finds no call for a function that has a bug, and this shows the user that bug.
        """
        text = self._candidates.guess()
        if all(candidate.text != text for candidate in self._candidates.calls()):
            return ""
        try:
            with self._program.limited(PATIENCE_SECONDS):
                self._judge.model_of(self._program.written_call(text), trial_dates, name=text)
        except CallError as failure:
            return failure.fact
        except (InputError, PutOff):
            pass
        return ""

    def _try_hastily(self, candidates: Sequence[Candidate]) -> None:
        put_off: list[Candidate] = []
        for candidate in candidates:
            try:
                self._try(candidate, self._patience)
            except PutOff:
                put_off.append(candidate)
                self._patience = SHORT_PATIENCE_SECONDS
            if len(put_off) == MOST_PUT_OFF:
                break
        if put_off and not self._has_seen_positions:
            raise PutOff
        # One pause of the machine must not rule out a call.
        worth_it = [one for one in put_off if self._could_matter(one)]
        for candidate in worth_it[:MOST_SECOND_CHANCES]:
            with suppress(PutOff):
                self._try(candidate, 2 * SHORT_PATIENCE_SECONDS)

    def _could_matter(self, candidate: Candidate) -> bool:
        """Whether it is still worth a try.

        Once a call fits, its rivals are the same call with another table and, unless it leaves
        next to no error, with another count of the time.
        """
        if (best := _best(self._fits)) is None:
            return True
        shape, fitting = candidate.shape, best.candidate.shape
        is_settled = best.nearness.error < NEAR_ENOUGH
        return shape.has_other_table_than(fitting) or (
            shape.has_other_time_than(fitting) and not is_settled
        )

    def _try(self, candidate: Candidate, seconds: float) -> None:
        """Try each way to unpack the call's answer, and keep the best that comes near."""
        if not self._could_matter(candidate):
            return
        # An InputError says that the text is no call in its language.
        with self._program.limited(seconds), suppress(InputError, CodeError):
            bare = self._program.written_call(candidate.text)
            if (answer := _some_answer(bare)) is None:
                return
            syntax = self._candidates.syntax
            calls = unpackings(candidate.text, answer, syntax, is_promise=bare.gave_promise)
            fits = (self._fit_of(text, candidate) for text in calls)
            if best := _best([fit for fit in fits if fit]):
                self._fits.append(best)

    def _fit_of(self, text: str, candidate: Candidate) -> _Fit | None:
        call = self._program.written_call(text)
        nearness = self._judge.median_nearness(call)
        self._has_seen_positions |= nearness is not None and math.isfinite(nearness.error)
        # A name can only mean its own planet, but an engine's 3 may be Earth or the Moon.
        if nearness and nearness.is_near and candidate.shape.numbering:
            nearness = self._judge.worst_nearness(call)
        return _Fit(text, nearness, candidate) if nearness and nearness.is_near else None

    def _found(self, seconds: float) -> Found | None:
        if (best := _best(self._fits)) is None:
            return None
        errors, rivals = [best.nearness.error], []
        for text, nearness, _ in self._fits:
            if not any(math.isclose(nearness.error, error, rel_tol=SAME_ERROR) for error in errors):
                errors.append(nearness.error)
                rivals.append(text)
        shape = best.candidate.shape
        is_plain = [argument.text for argument in shape.arguments] == ["body", "jd"]
        if not (numbering := shape.numbering):
            return Found(best.call, rivals, is_plain)
        with self._program.limited(seconds):
            call, strange = with_further_bodies(best.call, numbering, self._program, self._judge)
        return Found(call, rivals, is_plain, strange)

    def _add_orbits_within_rows(self) -> None:
        """Look into one row of each table, for members that may be what the function takes."""
        for row in list(self._candidates.rows):
            with suppress(InputError, CodeError):
                just_the_row = f"[{row.text}, jd][0]"  # a call must have a time in it
                value = _some_answer(self._program.written_call(just_the_row))
                self._candidates.add_orbits_within(row, value)


def _some_answer(call: Call) -> object:
    """Return the call's answer for the first body that has one. Most wrong shapes give None."""
    for body in FIRST_ASKED if call.takes_body else FIRST_ASKED[:1]:
        with suppress(CodeError):
            if (answer := call.answer(body, float(DATES[0]))) is not None:
                return answer
    return None


def _best(fits: Sequence[_Fit]) -> _Fit | None:
    """Pick the first of the calls that no other clearly beats.

    Those with the most coordinates come before all others. Two angles may be nearer than the same
    with a distance, but only because they leave out a bug in the distance.
    """
    most = max((fit.nearness.coordinates for fit in fits), default=0)
    fullest = [fit for fit in fits if fit.nearness.coordinates == most]
    least = min((fit.nearness.error for fit in fullest), default=0.0)
    return next((fit for fit in fullest if fit.nearness.error <= CLEARLY_BETTER * least), None)

"""From FILE:FUNCTION or FILE:CALL to a model."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...core.errors import InputError
from ...core.options import ReadingOptions
from ...running.candidates import Candidates
from ...running.failures import CallError
from ...running.naming import Code
from ...running.opening import Opener, ways_to_open
from ...running.program import Call, Program, TooSlow
from ..function import Function
from .advice import found_notes, no_call, nowhere_near_note
from .judging import Judge, Nearness
from .search import Found, Search

# A function that is given the wrong arguments may never return. So it gets little time at first,
# and more once nothing else has worked.
FIRST_PATIENCE_SECONDS, LAST_PATIENCE_SECONDS = 0.5, 10.0
# A search is shorter if another way of opening the file can be tried after it.
LAST_SEARCH_SECONDS, EARLY_SEARCH_SECONDS = 1.6, 0.7


class _NoAnswerError(CallError):
    """The function did not return in time."""


@dataclass(frozen=True)
class CodeLoader:
    """Makes a model of a call as it is written, or of a function of which only the name is given.

    A program that has been judged or searched is never measured, since other dates, wrong arguments
    and interruptions may leave traces in it. It is opened afresh.
    """

    code: Code
    options: ReadingOptions
    wanted: tuple[str, ...] | None
    trial_dates: Mapping[str, float]
    #: Whether other calls than the plain `function(body, jd)` may be tried.
    may_search: bool

    def load(self) -> Function:
        """Open the code in the first way that works. If none does, raise the last one's error."""
        *earlier, last = ways_to_open(self.code)
        for opener in earlier:
            try:
                return self._load_with(opener, is_last_way=False)
            except InputError:
                continue
        return self._load_with(last, is_last_way=True)

    def _load_with(self, opener: Opener, is_last_way: bool) -> Function:
        program = opener()
        try:
            if self.code.is_name:
                model = self._by_name(program, opener, is_last_way)
            else:
                model = self._model(program.written_call(self.code.text))
                model.notes += self.code.notes()
        except InputError as error:
            raise InputError("\n".join([*program.notes, str(error)])) from None
        model.notes += program.notes
        return model

    def _by_name(self, program: Program, opener: Opener, is_last_way: bool) -> Function:
        """Choose the call for a function of which only the name is given.

        1. The plain call, if it answers and the parameters say that it is meant.
        2. The plain call, if it comes near the planets.
        3. The call that a search finds, if one is allowed.
        4. The plain call after all, with its results or its error.
        """
        signature = program.signature(self.code.text)
        # Python refuses a name where it wants a row; JavaScript goes on with NaN, maybe for ever.
        cannot_hang = signature.takes_jd and program.language == "python"
        plain = self._plain_model(program, None if cannot_hang else FIRST_PATIENCE_SECONDS)
        if isinstance(plain, Function) and signature.takes_jd and plain.tells_bodies_apart():
            return plain

        has_results = isinstance(plain, Function)
        nearness = self._nearness_of_plain_call(program) if has_results else None
        if nearness and nearness.is_near:
            return self._model(opener().plain_call(self.code.text))

        if program.has_ended:
            program = opener()
        candidates = Candidates(signature, program.containers(), program.language)
        guess_failure = ""
        if self.may_search:
            search = Search(program, opener, candidates, self._judge)
            # With results, step 4 gives a model, and so no other way of opening is tried.
            is_last_search = is_last_way or has_results
            if found := search.run(LAST_SEARCH_SECONDS if is_last_search else EARLY_SEARCH_SECONDS):
                return self._found_model(opener(), found)
            guess_failure = search.failure_of_guess(self.trial_dates)

        deserves_more_time = isinstance(plain, _NoAnswerError) and is_last_way
        if has_results or deserves_more_time:
            patience = None if candidates.is_guess_plain else LAST_PATIENCE_SECONDS
            plain = self._plain_model(opener(), patience)
        if isinstance(plain, CallError):
            raise no_call(self.code, candidates, plain, self.may_search, guess_failure)
        is_nowhere_near = nearness is not None and not nearness.is_near
        if is_nowhere_near and not candidates.is_guess_plain:
            plain.notes.append(nowhere_near_note(self.code, candidates, self.may_search))
        return plain

    def _found_model(self, program: Program, found: Found) -> Function:
        """Make a model of the call that a search found. Its first notes say which that is."""
        model = self._model(program.written_call(found.call))
        model.notes[:0] = found_notes(self.code, found)
        return model

    def _plain_model(self, program: Program, patience: float | None) -> Function | CallError:
        """Make a model of `function(body, jd)`, or return the error that says why there is none."""
        call = program.plain_call(self.code.text)
        try:
            with program.limited(patience):
                return self._model(call)
        except CallError as failure:
            return failure
        except TooSlow:
            return _NoAnswerError(f"{self.code.name} gave no answer in {patience:g} seconds.")

    def _nearness_of_plain_call(self, program: Program) -> Nearness | None:
        """Judge how near the plain call comes to the planets. None if that cannot be told."""
        try:
            with program.limited(FIRST_PATIENCE_SECONDS, is_muted=True):
                return self._judge.median_nearness(program.plain_call(self.code.text))
        except TooSlow:
            return None

    def _model(self, call: Call) -> Function:
        """Make a model of the call. Raises CallError unless some body has a finite position."""
        model = self._judge.model_of(call, self.trial_dates)
        model.require_a_position()
        return model

    @property
    def _judge(self) -> Judge:
        return Judge(self.code.name, self.options, self.wanted)

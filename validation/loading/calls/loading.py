"""From FILE:FUNCTION or FILE:CALL to a model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...core.errors import InputError
from ...running.call import Call
from ...running.candidates import Candidates
from ...running.failures import CallError, FinalError, PutOff
from ...running.naming import Code
from ...running.program import Program
from ..engine import Engine
from .advice import found_notes, no_call, nowhere_near_note
from .judging import Judge, Nearness
from .search import PATIENCE_SECONDS, Found, Search


@dataclass(frozen=True)
class CodeLoader:
    """Makes a model of a call as it is written, or of a function of which only the name is given.

    Calls are judged and searched in a spare process, since other dates and wrong arguments may
    leave traces in the code. The one that is measured has seen neither.
    """

    code: Code
    judge: Judge
    trial_dates: Mapping[str, float]
    #: Whether other calls than the plain `function(body, jd)` may be tried.
    may_search: bool

    def load(self, ways: Sequence[Program]) -> Engine:
        """Load the code in the first way that works.

        If none does, raise the error of the last way in which the code itself was reached.
        """
        failures = []
        for program in ways:
            try:
                engine = self._load_with(program)
            except InputError as error:
                program.stop()
                failure = InputError("\n".join([*program.notes, str(error)]))
                if isinstance(error, FinalError):
                    raise failure from None
                failures.append((program.was_reached, failure))
            else:
                engine.notes += program.notes
                return engine
        raise max(reversed(failures), key=lambda failure: failure[0])[1]

    def _load_with(self, program: Program) -> Engine:
        if not self.code.is_name:
            engine = self._engine(program.written_call(self.code.text))
            engine.notes += self.code.notes()
            return engine
        try:
            return self._by_name(program, is_patient=False)
        except PutOff:
            program.stop()
            return self._by_name(program, is_patient=True)

    def _by_name(self, program: Program, is_patient: bool) -> Engine:
        """Choose the call for a function of which only the name is given.

        1. The plain call, if it answers and the parameters say that it is meant.
        2. The plain call, if it comes near the planets.
        3. The call that a search finds, if one is allowed.
        4. The plain call after all, with its results or its error.

        Unless it `is_patient`, it raises PutOff if a call that took long could change that.
        """
        signature = program.signature(self.code.text)
        # Python refuses a name where it wants a row; JavaScript goes on with NaN, maybe for ever.
        is_safe = is_patient or (signature.takes_jd and program.language == "python")
        plain = self._plain(program, None if is_safe else PATIENCE_SECONDS)
        if isinstance(plain, Engine) and signature.takes_jd and plain.tells_bodies_apart():
            return plain

        with program.spare() as spare:
            nearness = self._nearness(spare, is_patient) if isinstance(plain, Engine) else None
            if isinstance(plain, Engine) and nearness and nearness.is_near:
                return plain
            candidates = Candidates(signature, spare.containers(), program.language)
            search = Search(spare, candidates, self.judge)
            found = search.run(is_patient, has_hung=plain is None) if self.may_search else None
            if plain is None and not (found and f"{signature.name}(body, jd)" not in found.call):
                raise PutOff  # the plain call may only have been slow
            if found:
                program.stop()
                return self._found_engine(program, found)
            if not isinstance(plain, Engine):
                assert plain
                guess_failure = search.failure_of_guess(self.trial_dates) if self.may_search else ""
                raise no_call(self.code, candidates, plain, self.may_search, guess_failure)
        if nearness and not candidates.is_guess_plain:
            plain.notes.append(nowhere_near_note(self.code, candidates, self.may_search))
        return plain

    def _plain(self, program: Program, seconds: float | None) -> Engine | CallError | None:
        """Make a model of `function(body, jd)`, or return why there is none; None if put off."""
        try:
            with program.limited(seconds):
                return self._engine(program.plain_call(self.code.text))
        except CallError as failure:
            return failure
        except PutOff:
            return None

    def _nearness(self, spare: Program, is_patient: bool) -> Nearness | None:
        """Judge how near the plain call comes to the planets. None if that cannot be told."""
        with spare.limited(None if is_patient else PATIENCE_SECONDS):
            return self.judge.median_nearness(spare.plain_call(self.code.text))

    def _found_engine(self, program: Program, found: Found) -> Engine:
        """Make a model of the call that a search found. Its first notes say which that is."""
        engine = self._engine(program.written_call(found.call))
        engine.notes[:0] = found_notes(self.code, found)
        return engine

    def _engine(self, call: Call) -> Engine:
        """Make a model of the call. Raises CallError unless some body has a finite position."""
        engine = self.judge.model_of(call, self.trial_dates)
        engine.require_a_position()
        return engine

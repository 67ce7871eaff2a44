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
from .advice import found_notes, hung, no_call, nowhere_near_note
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
        telling: list[InputError] = []
        for program in ways:
            try:
                engine = self._load_with(program)
            except InputError as error:
                program.stop()
                failure = InputError("\n".join([*program.notes, str(error)]))
                if isinstance(error, FinalError):
                    raise failure from None
                if program.was_reached:
                    telling.append(failure)
            else:
                engine.notes += program.notes
                return engine
        raise telling[-1] if telling else failure

    def _load_with(self, program: Program) -> Engine:
        if not self.code.is_name:
            engine = self._engine(program.written_call(self.code.text))
            engine.notes += self.code.notes()
            return engine
        if self.may_search:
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

        If it `is_patient`, each call gets all of --timeout. If not, it raises PutOff where more
        time could change the choice.
        """
        signature = program.signature(self.code.text)
        # Python refuses a name where it wants a row; JavaScript goes on with NaN, maybe for ever.
        may_hang_by_our_fault = not signature.takes_jd or program.language != "python"
        try:
            with program.limited(
                PATIENCE_SECONDS if may_hang_by_our_fault and not is_patient else None
            ):
                plain = self._engine(program.plain_call(self.code.text))
        except (CallError, PutOff) as failure:
            return self._instead_of_plain(program, failure, is_patient)
        except FinalError as hang:
            raise hung(self.code, _candidates_of(program, self.code), hang) from None
        if signature.takes_jd and plain.tells_bodies_apart():
            return plain
        return self._plain_or_better(program, plain, is_patient)

    def _plain_or_better(self, program: Program, plain: Engine, is_patient: bool) -> Engine:
        """Keep a plain call that answers, unless it is nowhere near and a search finds another."""
        with program.spare() as spare:
            nearness = self._nearness_of_plain(spare, is_patient)
            if nearness and nearness.is_near:
                return plain
            candidates = _candidates_of(spare, self.code)
            if self.may_search and (found := Search(spare, candidates, self.judge).run(is_patient)):
                return self._found_engine(program, found)
        if nearness and not candidates.is_guess_plain:
            plain.notes.append(nowhere_near_note(self.code, candidates, self.may_search))
        return plain

    def _instead_of_plain(
        self, program: Program, failure: CallError | PutOff, is_patient: bool
    ) -> Engine:
        """Search for a call, where the plain one has failed or was put off."""
        with program.spare() as spare:
            candidates = _candidates_of(spare, self.code)
            search = Search(spare, candidates, self.judge, has_hung=isinstance(failure, PutOff))
            found = search.run(is_patient) if self.may_search else None
            if isinstance(failure, CallError) and not found:
                guess_failure = search.failure_of_guess(self.trial_dates) if self.may_search else ""
                raise no_call(self.code, candidates, failure, self.may_search, guess_failure)
        # If the search found nothing else, a plain call that was put off may only have been slow.
        if not found or (isinstance(failure, PutOff) and found.is_plain):
            raise PutOff
        return self._found_engine(program, found)

    def _nearness_of_plain(self, spare: Program, is_patient: bool) -> Nearness | None:
        """Judge how near the plain call comes to the planets. None if that cannot be told."""
        try:
            with spare.limited(spare.timeout if is_patient else PATIENCE_SECONDS):
                return self.judge.median_nearness(spare.plain_call(self.code.text))
        except PutOff:
            if is_patient:  # it hangs on the judge's dates, which need not be the user's
                return None
            raise

    def _found_engine(self, program: Program, found: Found) -> Engine:
        """Make a model of the call that a search found. Its first notes say which that is."""
        program.stop()  # it has been given wrong arguments
        engine = self._engine(program.written_call(found.call))
        engine.notes[:0] = found_notes(self.code, found)
        engine.found_call = found.call
        return engine

    def _engine(self, call: Call) -> Engine:
        """Make a model of the call. Raises CallError unless some body has a finite position."""
        engine = self.judge.model_of(call, self.trial_dates)
        engine.require_a_position()
        return engine


def _candidates_of(program: Program, code: Code) -> Candidates:
    return Candidates(program.signature(code.text), program.containers(), program.language)

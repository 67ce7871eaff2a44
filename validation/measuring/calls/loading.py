"""From FILE:FUNCTION or FILE:CALL to a model."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...core.errors import InputError
from ...core.options import ReadingOptions
from ...core.source import Source
from ...models.code.candidates import Candidates
from ...models.code.failures import CallError
from ...models.code.function import FunctionModel
from ...models.code.naming import Code
from ...models.code.opening import Opener, ways_to_open
from ...models.code.program import Call, Program, TooSlow
from .advice import far_off_note, found_notes, no_call
from .judging import Judge
from .search import Search

# A function that is given the wrong arguments may never return. So it gets little time at first,
# and more once nothing else has worked.
FIRST_PATIENCE_SECONDS, LAST_PATIENCE_SECONDS = 0.5, 10.0
# For the last search, and for one after which another way of opening the file can be tried.
LAST_SEARCH_SECONDS, EARLY_SEARCH_SECONDS = 1.6, 0.7


class _NoAnswerError(CallError):
    """The function did not return in time."""


@dataclass(frozen=True)
class CodeLoader:
    """Makes a call as it is written, and calls a name plainly, as `function(body, jd)`.

    If the plain call does not come near the planets and the command `may_search`, the usual shapes
    are tried. If none of those does either, the plain call stands, with its results or its error.

    A program that has been tried out is never measured, since other dates, wrong arguments and
    interruptions may leave traces in it. It is opened afresh.
    """

    code: Code
    options: ReadingOptions
    wanted: tuple[str, ...] | None
    trial_dates: Mapping[str, float]
    may_search: bool

    def load(self) -> Source:
        """In the first way that works. If none does, the error is that of the last."""
        *earlier, last = ways_to_open(self.code)
        for opener in earlier:
            try:
                return self._load_with(opener, is_last_way=False)
            except InputError:
                continue
        return self._load_with(last, is_last_way=True)

    def _load_with(self, opener: Opener, is_last_way: bool) -> Source:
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

    def _by_name(self, program: Program, opener: Opener, is_last_way: bool) -> Source:
        signature = program.signature(self.code.text)
        # Python refuses a name where it wants a row; JavaScript goes on with NaN, maybe for ever.
        cannot_hang = signature.takes_jd and program.language == "python"
        plain = self._plain_model(program, None if cannot_hang else FIRST_PATIENCE_SECONDS)
        is_near = None
        if isinstance(plain, FunctionModel):
            if signature.takes_jd and plain.tells_bodies_apart():
                return plain
            if is_near := self._is_near(program):
                return self._model(opener().plain_call(self.code.text))

        program = opener() if program.has_ended else program
        candidates = Candidates(signature, program.containers(), program.language)
        has_results = isinstance(plain, FunctionModel)
        guess_failure = ""
        if self.may_search:
            search = Search(program, opener, candidates, self._judge)
            is_last_search = is_last_way or has_results  # plain results leave no next way
            if found := search.run(LAST_SEARCH_SECONDS if is_last_search else EARLY_SEARCH_SECONDS):
                model = self._model(opener().written_call(found.call))
                model.notes[:0] = found_notes(self.code, found)
                return model
            guess_failure = search.failure_of_guess(self.trial_dates)

        if has_results or (isinstance(plain, _NoAnswerError) and is_last_way):
            patience = None if candidates.is_guess_plain else LAST_PATIENCE_SECONDS
            plain = self._plain_model(opener(), patience)
        if isinstance(plain, CallError):
            raise no_call(self.code, candidates, plain, self.may_search, guess_failure)
        if is_near is False and not candidates.is_guess_plain:
            plain.notes.append(far_off_note(self.code, candidates, self.may_search))
        return plain

    def _plain_model(self, program: Program, patience: float | None) -> FunctionModel | CallError:
        """The function called as `function(body, jd)`, or how that failed."""
        call = program.plain_call(self.code.text)
        try:
            with program.limited(patience):
                return self._model(call)
        except CallError as failure:
            return failure
        except TooSlow:
            return _NoAnswerError(f"{self.code.name} gave no answer in {patience:g} seconds.")

    def _is_near(self, program: Program) -> bool | None:
        """Whether the plain call comes near the planets. None if that cannot be told."""
        try:
            with program.limited(FIRST_PATIENCE_SECONDS, is_muted=True):
                nearness = self._judge.of_a_few(program.plain_call(self.code.text))
        except TooSlow:
            return None
        return nearness.is_borne_out if nearness else None

    def _model(self, call: Call) -> FunctionModel:
        """Raises CallError unless some body has a finite position on its trial date."""
        model = self._judge.model_of(call, self.trial_dates)
        model.require_a_position()
        return model

    @property
    def _judge(self) -> Judge:
        return Judge(self.code.name, self.options, self.wanted)

"""From FILE:FUNCTION or FILE:CALL to a model."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.options import ReadingOptions
from ...core.source import Source
from ...models.code.candidates import Candidates
from ...models.code.failures import CallError
from ...models.code.function import FunctionModel
from ...models.code.naming import Code
from ...models.code.opening import Opener, ways_to_open
from ...models.code.program import Call, Program, TooSlow
from .advice import far_off_note, found_note, no_call
from .judging import Nearness, nearness_of_call
from .search import find_call

# A function that takes another time than a Julian date may never return when it is given one. So
# unless its parameters' names vouch for it, it gets little time at first, and more at the last.
FIRST_PATIENCE_SECONDS, LAST_PATIENCE_SECONDS = 0.4, 10.0


class _Tried(NamedTuple):
    """What came of a call: a model, or a failure. A model without planets has no nearness."""

    model: Source | None = None
    nearness: Nearness | None = None
    failure: CallError | None = None
    was_too_slow: bool = False

    @property
    def is_near(self) -> bool:
        return bool(self.nearness and self.nearness.is_borne_out)


@dataclass(frozen=True)
class CodeLoader:
    """Makes a call as it is written, and calls a name plainly, as `function(body, jd)`.

    If the plain call does not come near the planets and the command `may_search`, the usual shapes
    are tried. If none of those does either, the plain call stands, with its results or its error.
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
                return self._load_with(opener, FIRST_PATIENCE_SECONDS)
            except InputError:
                continue
        return self._load_with(last, LAST_PATIENCE_SECONDS)

    def _load_with(self, opener: Opener, last_patience: float) -> Source:
        program = opener()
        try:
            if self.code.is_name:
                model = self._by_name(program, opener, last_patience)
            else:
                model = self._model(program.written_call(self.code.text))
        except InputError as error:
            raise InputError("\n".join([*program.notes, str(error)])) from None
        model.notes += program.notes
        return model

    def _by_name(self, program: Program, opener: Opener, last_patience: float) -> Source:
        signature = program.signature(self.code.text)
        takes_jd = Candidates(signature, [], program.language).takes_jd
        plain = self._try_plainly(program, None if takes_jd else FIRST_PATIENCE_SECONDS)
        if plain.model and plain.is_near:
            return plain.model

        program = opener() if program.has_ended else program
        candidates = Candidates(signature, program.containers(), program.language)
        found = self.may_search and find_call(program, candidates, self._nearness)
        # Wrong arguments and interruptions may have left their traces, so it is opened afresh.
        if found:
            model = self._model(opener().written_call(found))
            model.notes.insert(0, found_note(Code(self.code.where, found)))
            return model
        guess_failure = self._failure_of_guess(program, candidates) if self.may_search else ""
        if plain.was_too_slow or (plain.model and self.may_search):
            plain = self._try_plainly(opener(), None if takes_jd else last_patience)

        if plain.failure:
            raise no_call(self.code, candidates, plain.failure, self.may_search, guess_failure)
        assert plain.model
        if plain.nearness and not plain.is_near and not candidates.is_guess_plain:
            plain.model.notes.append(far_off_note(self.code, candidates, self.may_search))
        return plain.model

    def _try_plainly(self, program: Program, patience: float | None) -> _Tried:
        call, program.patience = program.plain_call(self.code.text), patience
        try:
            model = self._model(call)
            program.is_muted = True  # the user did not ask for these dates
            return _Tried(model, self._nearness(call))
        except CallError as failure:
            return _Tried(failure=failure)
        except TooSlow:
            silence = CallError(f"{self.code.name} gave no answer in {patience:g} seconds.")
            return _Tried(failure=silence, was_too_slow=True)
        finally:
            program.patience, program.is_muted = None, False

    def _failure_of_guess(self, program: Program, candidates: Candidates) -> str:
        """How the likeliest call fails, if it does. No call of a broken function is borne out."""
        if (text := candidates.guess()) not in candidates.calls():
            return ""
        program.patience = FIRST_PATIENCE_SECONDS
        try:
            call = program.written_call(text)
            FunctionModel(text, call, self.options, self.wanted, self.trial_dates)
        except CallError as failure:
            return failure.fact
        except (InputError, TooSlow):
            pass
        return ""

    def _model(self, call: Call) -> Source:
        """Raises CallError unless some body has a finite position on its trial date."""
        model = FunctionModel(self.code.name, call, self.options, self.wanted, self.trial_dates)
        failures = []
        for body in model.bodies:
            try:
                model.positions_km(body, np.array([self.trial_dates[body]]))
            except CallError as failure:
                failures.append(failure)
            else:
                return model
        raise failures[0]

    def _nearness(self, call: Call, for_every_body: bool = False) -> Nearness | None:
        return nearness_of_call(self.code.name, call, self.options, self.wanted, for_every_body)

"""From FILE:FUNCTION or FILE:CALL to a model."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...core.errors import InputError
from ...core.options import ReadingOptions
from ...core.source import Source
from ...models.code.failures import CallError
from ...models.code.function import FunctionModel
from ...models.code.naming import Code
from ...models.code.opening import Opener, ways_to_open
from ...models.code.program import Call, Program, TooSlow
from ...models.code.shapes import Shapes
from ...models.code.words import WORDS_HELP
from .judging import Nearness, nearness_of_call
from .search import find_call

# A function that takes another time than a Julian date may never return when it is given one. So
# unless its parameters' names vouch for it, it gets little time at first, and more at the last.
FIRST_PATIENCE_SECONDS, LAST_PATIENCE_SECONDS = 0.5, 10.0


@dataclass(frozen=True)
class CodeLoader:
    """A call is made as it is written. A name is called as `function(body, jd)`.

    If that does not come near the planets and the command `may_search`, the usual shapes are tried.
    """

    code: Code
    options: ReadingOptions
    wanted: tuple[str, ...] | None
    trial_dates: Mapping[str, float]
    may_search: bool

    def load(self) -> Source:
        """In the first way that works. If none does, the failure is that of the last."""
        for opener in ways_to_open(self.code):
            try:
                return self._load_with(opener)
            except InputError as error:
                failure = error
        raise failure

    def _load_with(self, opener: Opener) -> Source:
        program = opener()
        try:
            if self.code.is_name:
                model = self._by_name(program, opener)
            else:
                model = self._model(program.written_call(self.code.text))
        except InputError as error:
            raise InputError(" ".join([str(error), *program.notes])) from None
        model.notes += program.notes
        return model

    def _by_name(self, program: Program, opener: Opener) -> Source:
        signature = program.signature(self.code.text)
        looks_plain = Shapes(signature, [], program.language).looks_plain
        plain = self._plain_model(program, None if looks_plain else FIRST_PATIENCE_SECONDS)
        if isinstance(plain, _Plain) and plain.is_near:
            return plain.model
        if program.has_ended:
            program = opener()
        shapes = Shapes(signature, program.containers(), program.language)
        found = find_call(program, shapes, self._nearness) if self.may_search else None
        if self.may_search or isinstance(plain, _NoAnswerError):
            program = opener()  # wrong arguments and interruptions may have left their traces
            if found:
                return self._found_model(program, found)
            plain = self._plain_model(program, None if looks_plain else LAST_PATIENCE_SECONDS)
        if isinstance(plain, CallError):
            opening = str(plain) if looks_plain else plain.fact
            raise InputError(f"{opening} {self._advice(shapes)}")
        if plain.nearness and not plain.is_near and not looks_plain:
            plain.model.notes.append(
                f"Its results are nowhere near the planets. {self._advice(shapes)}"
            )
        return plain.model

    def _plain_model(self, program: Program, patience: float | None) -> "_Plain | CallError":
        """The function called as `function(body, jd)`, or how that failed."""
        call, program.patience = program.plain_call(self.code.text), patience
        try:
            model = self._model(call)
            return _Plain(model, self._nearness(call))
        except CallError as failure:
            return failure
        except TooSlow:
            return _NoAnswerError(f"{self.code.name} gave no answer in {patience:g} seconds.")
        finally:
            program.patience = None

    def _found_model(self, program: Program, call: str) -> Source:
        model = self._model(program.written_call(call))
        model.notes.insert(
            0,
            "The ephemeris bears out this call, so it is used. How your program works out those "
            "arguments is not checked. For `check`, write: "
            + Code(self.code.where, call).to_paste(),
        )
        return model

    def _model(self, call: Call) -> Source:
        """Raises CallError unless some body has a finite position on its trial date."""
        model = FunctionModel(self.code.name, call, self.options, self.wanted, self.trial_dates)
        for body in model.bodies:
            try:
                model.positions_km(body, np.array([self.trial_dates[body]]))
            except CallError:
                if body == model.bodies[-1]:
                    raise
            else:
                break
        return model

    def _nearness(self, call: Call) -> Nearness | None:
        return nearness_of_call(self.code.name, call, self.options, self.wanted)

    def _advice(self, shapes: Shapes) -> str:
        name = self.code.text
        tried = (
            f" No other usual call came near the planets. Tried: {shapes.what_is_tried()}."
            if self.may_search
            else f" `kepler report {self.code.to_paste()}` tries the usual calls, and prints the "
            "right one."
        )
        return (
            f"It is declared as {shapes.signature}, and was called as {name}(body, jd).{tried} "
            f"{WORDS_HELP} If it takes other arguments, edit this call, and give it as the model: "
            f"{Code(self.code.where, shapes.guess()).to_paste()}"
        )


class _NoAnswerError(CallError):
    """The function did not return in time."""


@dataclass(frozen=True)
class _Plain:
    """A function that answers when it is called plainly. Without a planet it has no nearness."""

    model: Source
    nearness: Nearness | None

    @property
    def is_near(self) -> bool:
        return bool(self.nearness and self.nearness.is_borne_out)

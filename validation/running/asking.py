"""Getting numbers out of an engine, and saying for which body and date it failed."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, Literal, TypeVar

import numpy as np

from kepler.constants import Array

from ..core.dates import format_date, format_span
from .answers import AnswerError, AnswerLayout
from .call import Call
from .failures import CallError, CodeError, FinalError, Hang

#: Few functions know these, so a failure for them ends the run only if they are needed.
RARE_BODIES = ("emb", "moon", "sun")

T = TypeVar("T")


class Asker(ABC):
    """Learns how an engine answers for each body, and then asks it for any dates."""

    kind: Literal["function", "command"]
    #: How many dates it is best asked for at once.
    dates_at_once: int
    #: Whether it is a function that is called as `function(body, jd)`.
    is_plain = False
    #: The file in which the code stands, if that is known.
    file: Path | None = None

    def __init__(self, name: str) -> None:
        self.name = name
        self.layouts: dict[str, AnswerLayout] = {}
        #: The bodies that it gave without being asked.
        self.other_bodies: list[str] = []
        self.notes: list[str] = []

    @abstractmethod
    def learn(self, trial_dates: Mapping[str, float]) -> dict[str, CallError]:
        """Try the engine for each body, and fill `layouts`. Returns why the others did not work."""

    @abstractmethod
    def values(self, body: str, jd: Array) -> Array:
        """Shape (3, n): x, y and z, or two angles and a distance, as the engine gives them."""


class CallAsker(Asker):
    """Asks a call. `mapping` is what --column says that the names in an answer mean."""

    kind = "function"
    # Few enough for a slow function to show progress.
    dates_at_once = 2048

    def __init__(self, name: str, call: Call, mapping: Mapping[str, str]) -> None:
        super().__init__(name)
        self.call, self.mapping = call, mapping
        self.is_plain, self.file = call.is_plain, call.file

    def _or_call_error(self, body: str, jd: Array | float, work: Callable[[], T]) -> T:
        """Do the work, and turn any failure into an error that names the body and the date."""
        try:
            return work()
        except AnswerError as error:
            fact = f"{self._occasion(body, jd)} it returned {error}"
            raise CallError(fact, problem=error) from error
        except CodeError as error:
            failed_on = jd if error.date_index is None else np.ravel(jd)[error.date_index]
            fact = f"{self._occasion(body, failed_on)} it {error}. {error.remedy}".strip()
            if isinstance(error, Hang):
                raise FinalError(fact) from None
            raise CallError(fact, "" if error.remedy else "Correct the function.", error) from error

    def _in_halves(self, body: str, jd: Array, ask: Callable[[Array], Array]) -> Array:
        """Return `ask(jd)`. If that fails and does not tell on which date, ask for each half.

        So an error names the first date on which the code fails, not the whole span.
        """
        try:
            return self._or_call_error(body, jd, lambda: ask(jd))
        except CallError as error:
            cause = error.problem
            if len(jd) == 1 or (isinstance(cause, CodeError) and cause.date_index is not None):
                raise
        halves = [self._in_halves(body, half, ask) for half in np.array_split(jd, 2)]
        return np.concatenate(halves, axis=-1)

    def _occasion(self, body: str, jd: Array | float) -> str:
        """Begin a message, as in "When e.py:f was called for mars on 2017-01-01 (JD ...),"."""
        for_body = f" for {body}" if self.call.takes_body else ""
        return f"When {self.name} was called{for_body} on {dates_text(jd)},"


def dates_text(jd: Array | float) -> str:
    """Write one date as "2017-01-01 (JD 2457754.5)", and several as their span."""
    first, last = float(np.min(jd)), float(np.max(jd))
    return f"{format_date(first)} (JD {first})" if first == last else format_span(first, last)


def brief(answer: Any, longest: int = 80) -> str:
    """An answer as Python writes it, cut short if it is long."""
    text = repr(answer)
    return text if len(text) <= longest else text[:longest] + "..."

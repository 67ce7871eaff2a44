"""Getting numbers out of a call, and saying for which body and date it failed."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import numpy as np

from kepler.constants import Array

from ..core.dates import format_date, format_span
from .answers import AnswerError, AnswerLayout
from .failures import CallError, describe_exception
from .program import Call

#: Few functions know these, so a failure for them ends the run only if they are needed.
RARE_BODIES = ("emb", "moon", "sun")
_CORRECT = "Correct the function."

T = TypeVar("T")


class Asker(ABC):
    """Learns how a call answers for each body, and then asks it for any dates."""

    def __init__(self, name: str, call: Call, mapping: Mapping[str, str]) -> None:
        self.name, self.call = name, call
        #: What --column says that the names in an answer mean.
        self.mapping = mapping
        self.layouts: dict[str, AnswerLayout] = {}
        #: The bodies for which it takes an array of dates.
        self.takes_arrays: set[str] = set()
        self.notes: list[str] = []

    @abstractmethod
    def learn(self, trial_dates: Mapping[str, float]) -> dict[str, CallError]:
        """Try the call for each body, and fill `layouts`. Returns why the others did not work."""

    @abstractmethod
    def values(self, body: str, jd: Array) -> Array:
        """Shape (3, n): x, y and z, or two angles and a distance, as the code gives them."""

    def _or_call_error(self, body: str, jd: Array | float, work: Callable[[], T]) -> T:
        """Do the work, and turn any failure into a CallError that names the body and the date."""
        try:
            return work()
        except AnswerError as error:
            raise CallError(f"{self._occasion(body, jd)} it returned {error}") from None
        except (Exception, SystemExit) as error:
            fact = f"{self._occasion(body, jd)} it raised {describe_exception(error)}."
            raise CallError(fact, _CORRECT) from error

    def _in_halves(self, body: str, jd: Array, ask: Callable[[Array], Array]) -> Array:
        """Return `ask(jd)`. If that fails, ask for each half of the dates in turn.

        So an error names the first date on which the code fails, not the whole span.
        """
        try:
            return self._or_call_error(body, jd, lambda: ask(jd))
        except CallError as error:
            if len(jd) == 1 or error.is_final:
                raise
        halves = [self._in_halves(body, half, ask) for half in np.array_split(jd, 2)]
        return np.concatenate(halves, axis=-1)

    def _occasion(self, body: str, jd: Array | float) -> str:
        """Begin a message, as in "When e.py:f was called for mars on 2017-01-01 (JD ...),"."""
        first, last = float(np.min(jd)), float(np.max(jd))
        when = f"{format_date(first)} (JD {first})" if first == last else format_span(first, last)
        for_body = f" for {body}" if self.call.takes_body else ""
        return f"When {self.name} was called{for_body} on {when},"


def brief(answer: Any, longest: int = 80) -> str:
    """An answer as Python writes it, cut short if it is long."""
    text = repr(answer)
    return text if len(text) <= longest else text[:longest] + "..."

"""Asking a call that is told the body: with arrays of dates if it takes them, else date by date."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from kepler.constants import Array

from .answers import AnswerError, AnswerLayout, layout_of
from .asking import RARE_BODIES, CallAsker, brief
from .call import Call
from .failures import NO_SUCH_BODY, CallError, CodeError, UnknownBodyError

# Not two or three, so that a result of shape (3, n) cannot pass for (n, 3).
TRIAL_LENGTH = 4
# Short enough to be answered in time, even by code that loops over it.
ARRAY_LENGTH = 8192
# An iteration may go on for longer in an array than for a single date.
SAME_ANSWER = 1e-6
_CORRECT_OR_REFUSE = (
    "Correct the function, or have it return nothing for a body that it does not know."
)


class _Result(NamedTuple):
    """One answer, as it was understood."""

    layout: AnswerLayout
    values: Array


class BodyByBody(CallAsker):
    """Asks a call such as `position(body, jd)`, with arrays of dates if it takes them."""

    def __init__(self, name: str, call: Call, mapping: Mapping[str, str]) -> None:
        super().__init__(name, call, mapping)
        #: The bodies for which it takes an array of dates.
        self._takes_arrays: set[str] = set()
        #: Those of them for which it takes no single date.
        self._takes_only_arrays: set[str] = set()

    def learn(self, trial_dates: Mapping[str, float]) -> dict[str, CallError]:
        with_float = {body: self._attempt(body, jd) for body, jd in trial_dates.items()}
        takes_floats = any(isinstance(result, _Result) for result in with_float.values())
        failures = {}
        for body, jd in trial_dates.items():
            result = with_float[body]
            if self.call.may_take_arrays:
                result = self._with_array(body, jd, result, takes_floats)
            if isinstance(result, CallError):
                failures[body] = result
            else:
                self.layouts[body] = result.layout
        if self.is_plain and self.call.may_take_arrays and self.layouts.keys() - self._takes_arrays:
            self.notes.append(
                "The function does not take an array of dates, so it is called once for each date."
            )
        if self._takes_arrays >= self.layouts.keys():
            self.dates_at_once = ARRAY_LENGTH
        if not self.layouts:  # nothing shows which kind of date it was written for
            return {body: _both(with_float[body], failure) for body, failure in failures.items()}
        return failures

    def values(self, body: str, jd: Array) -> Array:
        if body in self._takes_arrays:
            values = self._in_halves(body, jd, partial(self._as_array, body))
            if body in self._takes_only_arrays or self._holds_at_its_ends(body, jd, values):
                return values
            self._takes_arrays.remove(body)
        return self._in_halves(body, jd, partial(self._date_by_date, body))

    def _as_array(self, body: str, jd: Array) -> Array:
        return self.layouts[body].values_in(self.call.answer(body, jd), len(jd))

    def _date_by_date(self, body: str, jd: Array) -> Array:
        layout = self.layouts[body]
        return layout.values(self.call.columns(body, jd, layout.routes), len(jd))

    def _holds_at_its_ends(self, body: str, jd: Array, values: Array) -> bool:
        """Whether the answer for an array agrees with single calls for its first and last date.

        Code that was not written for arrays may take one without complaint, and mix its dates.
        """
        if len(jd) < 2:
            return True
        singly = self._in_halves(body, jd[[0, -1]], partial(self._date_by_date, body))
        return _agree(values[:, [0, -1]], singly)

    def _with_array(
        self, body: str, jd: float, single: _Result | CallError, takes_floats: bool
    ) -> _Result | CallError:
        """Offer an array of one repeated date, and return the result that counts: that or `single`.

        `takes_floats` says that some body had an answer for a single date. If so, the code may not
        be meant for arrays, and a failure or NaN for one tells nothing.
        """
        array = self._attempt(body, np.full(TRIAL_LENGTH, jd))
        if takes_floats and (isinstance(array, CallError) or not np.isfinite(array.values).all()):
            return single
        if isinstance(array, CallError):
            return array
        if isinstance(single, CallError):
            self._takes_only_arrays.add(body)
        elif not _agree(array.values, single.values):
            return single
        self._takes_arrays.add(body)
        return array

    def _attempt(self, body: str, jd: Array | float) -> _Result | CallError:
        """Make the call once. Return its answer as numbers, or the error that says why not."""
        try:
            answer = self._or_call_error(body, jd, lambda: self.call.answer(body, jd))
        except CallError as error:
            failure = error
        else:
            return self._result_of(answer, body, jd)
        error_of_code = failure.problem
        if not isinstance(error_of_code, CodeError) or error_of_code.remedy:
            return failure
        other = self._for_no_such_body(jd)
        if isinstance(other, CodeError) and error_of_code.is_like(other, body):
            return UnknownBodyError(failure.fact, problem=error_of_code)
        return CallError(failure.fact, _CORRECT_OR_REFUSE, error_of_code)

    def _result_of(self, answer: Any, body: str, jd: Array | float) -> _Result | CallError:
        if answer is None or self._is_blank(answer, body, jd):
            return UnknownBodyError(f"{self._occasion(body, jd)} it returned {brief(answer)}.")
        try:
            return self._or_call_error(body, jd, lambda: self._read(answer, jd))
        except CallError as error:
            return error

    def _read(self, answer: Any, jd: Array | float) -> _Result:
        layout = layout_of(answer, self.mapping)
        return _Result(layout, layout.values_in(answer, None if isinstance(jd, float) else len(jd)))

    def _for_no_such_body(self, jd: Array | float) -> Any:
        """What the code returns for a body that cannot exist, or else its CodeError."""
        try:
            return self._or_call_error(NO_SUCH_BODY, jd, lambda: self.call.answer(NO_SUCH_BODY, jd))
        except CallError as error:
            return error.problem

    def _is_blank(self, answer: Any, body: str, jd: Array | float) -> bool:
        """Whether it is what the code gives for a body that cannot exist, such as zeros.

        NaN is also what a bug gives, so it counts only for bodies that engines often lack.
        """
        # The plain call is to refuse with None or an error, but in an array NaN may stand for that.
        is_rare_in_array = body in RARE_BODIES and not isinstance(jd, float)
        if self.is_plain and not is_rare_in_array:
            return False
        with suppress(AnswerError, CodeError):
            values = self._read(answer, jd).values
            may_lack = body in (*RARE_BODIES, "pluto")
            if values.any() and not (may_lack and np.isnan(values).any()):
                return False
        given, other = (repr(one).casefold() for one in (answer, self._for_no_such_body(jd)))
        return other.replace(NO_SUCH_BODY, body) == given


def _agree(of_array: Array, of_floats: Array) -> bool:
    tolerance = SAME_ANSWER * np.abs(np.nan_to_num(of_floats)).max()
    return bool((np.abs(of_array - of_floats) <= tolerance).all())


def _both(with_float: _Result | CallError, with_array: CallError) -> CallError:
    """Word the failure for one date and that for an array as one, if they differ."""
    assert isinstance(with_float, CallError)
    if isinstance(with_array, UnknownBodyError):
        return with_float
    single, array = with_float.problem, with_array.problem
    if str(array) == str(single):
        return with_float
    what_it_did = f"returned {array}" if isinstance(array, AnswerError) else f"{array}."
    return CallError(f"{with_float.fact} With an array of dates, it {what_it_did}")

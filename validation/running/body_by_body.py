"""Asking a call that is told the body: with arrays of dates if it takes them, else date by date."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from kepler.constants import Array

from .answers import AnswerError, AnswerLayout, layout_of
from .asking import RARE_BODIES, Asker, brief
from .failures import (
    NO_SUCH_BODY,
    CallError,
    ForeignError,
    UnknownBodyError,
    is_refusal,
)

# Not two or three, so that a result of shape (3, n) cannot pass for (n, 3).
TRIAL_LENGTH = 4
# An array and a single date may take different paths through NumPy, and round differently.
SAME_ANSWER = 1e-9
_CORRECT_OR_REFUSE = (
    "Correct the function, or have it return nothing for a body that it does not know."
)


class _Result(NamedTuple):
    """One answer, as it was understood."""

    layout: AnswerLayout
    values: Array


class BodyByBody(Asker):
    """Asks a call such as `position(body, jd)`, with arrays of dates if it takes them."""

    def learn(self, trial_dates: Mapping[str, float]) -> dict[str, CallError]:
        with_float: dict[str, CallError] = {}
        with_array: dict[str, CallError] = {}
        for body, jd in trial_dates.items():
            single = self._attempt(body, jd)
            if isinstance(single, CallError):
                with_float[body] = single
            else:
                self.layouts[body] = single.layout
            if not self.call.may_take_arrays:
                continue
            array = self._attempt(body, np.full(TRIAL_LENGTH, jd))
            if isinstance(array, CallError):
                with_array[body] = array
            elif _can_be_trusted(array, single):
                self.layouts[body] = array.layout
                self.takes_arrays.add(body)
        # The failure that counts is that of the kind of date which the code was written for.
        takes_no_float = len(with_float) == len(trial_dates)
        wants_arrays = takes_no_float and (
            self.takes_arrays
            or any(_chokes_on_floats(with_float[body], with_array[body]) for body in with_array)
        )
        failures = (with_float | with_array) if wants_arrays else with_float
        return {body: failure for body, failure in failures.items() if body not in self.layouts}

    def values(self, body: str, jd: Array) -> Array:
        layout = self.layouts[body]

        def ask(dates: Array) -> Array:
            if body in self.takes_arrays:
                return layout.values_in(self.call.answer(body, dates), len(dates))
            return layout.values(self.call.columns(body, dates, layout.routes), len(dates))

        return self._in_halves(body, jd, ask)

    def _attempt(self, body: str, jd: Array | float) -> _Result | CallError:
        """Make the call once. Return its answer as numbers, or the error that says why not."""
        try:
            answer = self._or_call_error(body, jd, lambda: self.call.answer(body, jd))
        except CallError as error:
            is_unknown = self._means_unknown(error.__cause__, body, jd)
            failure = (
                UnknownBodyError(error.fact)
                if is_unknown
                else CallError(error.fact, _CORRECT_OR_REFUSE)
            )
            failure.__cause__ = error.__cause__
            return failure
        if answer is None or self._is_blank(answer, body, jd):
            return UnknownBodyError(f"{self._occasion(body, jd)} it returned {brief(answer)}.")
        try:
            return self._or_call_error(body, jd, lambda: self._read(answer, jd))
        except CallError as error:
            return error

    def _read(self, answer: Any, jd: Array | float) -> _Result:
        layout = layout_of(answer, self.mapping)
        return _Result(layout, layout.values_in(answer, None if isinstance(jd, float) else len(jd)))

    def _means_unknown(self, error: BaseException | None, body: str, jd: Array | float) -> bool:
        """Whether the error only says that the code does not know the body.

        A Python function that is called as `function(body, jd)` must refuse a planet with a
        KeyError. In all other cases any kind of error can be a refusal.
        """
        is_strict = self.call.is_plain and body not in RARE_BODIES
        if error is None or (is_strict and not isinstance(error, KeyError | ForeignError)):
            return False
        return is_refusal(error, body, lambda other: self.call.answer(other, jd))

    def _is_blank(self, answer: Any, body: str, jd: Array | float) -> bool:
        """Whether it is what the code gives for a body that cannot exist, such as zeros.

        NaN is also what a bug gives, so it counts only for bodies that engines often lack.
        """
        if self.call.is_plain:
            return False
        with suppress(AnswerError):
            values = self._read(answer, jd).values
            may_lack = body in (*RARE_BODIES, "pluto")
            if values.any() and not (may_lack and np.isnan(values).any()):
                return False
        given = repr(answer).casefold()
        with suppress(Exception, SystemExit):
            other = repr(self.call.answer(NO_SUCH_BODY, jd)).casefold()
            return other.replace(NO_SUCH_BODY, body) == given
        return False


def _can_be_trusted(array: _Result, single: _Result | CallError) -> bool:
    """Whether the answer for an array of one repeated date agrees with that for the float.

    Code that was not written for arrays may take one without complaint, and mix its dates.
    """
    if isinstance(single, UnknownBodyError):  # then NaN for an array is no answer either
        return bool(np.isfinite(array.values).all())
    if isinstance(single, CallError):  # it takes nothing but arrays
        return True
    tolerance = SAME_ANSWER * np.abs(np.nan_to_num(single.values)).max()
    return bool((np.abs(array.values - single.values) <= tolerance).all())


def _chokes_on_floats(with_float: CallError, with_array: CallError) -> bool:
    """Whether the two errors' words suggest code that was written for arrays only.

    Where no body works at all, nothing else tells. Code for arrays says "object of type 'float' has
    no len()"; code for floats says "only length-1 arrays can be converted".
    """
    return "'float'" in str(with_float.__cause__) and "array" not in str(with_array.__cause__)

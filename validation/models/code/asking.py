"""Getting numbers out of a call: for one body at a time, or for all at once."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar

import numpy as np

from kepler.constants import Array

from ...core.bodies import body_in, label
from ...core.dates import format_date, format_span
from ...core.wording import listing
from .answers import AnswerError, Form, bodies_in, form_of
from .failures import (
    NO_SUCH_BODY,
    CallError,
    ForeignError,
    UnknownBodyError,
    describe_exception,
    is_refusal,
)
from .program import Call

# Not two or three, so that a result of shape (3, n) cannot pass for (n, 3).
TRIAL_LENGTH = 4
#: Few functions know these, so a failure for them ends the run only if they are needed.
RARE_BODIES = ("emb", "moon", "sun")
# An array and a single date may take different paths through NumPy, and round differently.
SAME_ANSWER = 1e-9
_MEND = "Mend the function."
_MEND_OR_REFUSE = "Mend the function, or have it return nothing for a body that it does not know."

T = TypeVar("T")


class _Result(NamedTuple):
    """One answer, as it was understood."""

    form: Form
    values: Array


class Asker(ABC):
    """Learns how a call answers for each body, and then asks it for any dates."""

    def __init__(self, name: str, call: Call, mapping: Mapping[str, str]) -> None:
        self.name, self.call, self.mapping = name, call, mapping
        self.forms: dict[str, Form] = {}
        #: The bodies for which it takes an array of dates.
        self.takes_arrays: set[str] = set()
        self.notes: list[str] = []

    @abstractmethod
    def learn(self, trial_dates: Mapping[str, float]) -> dict[str, CallError]:
        """Try the call for each body, and fill `forms`. Returns why the others did not work."""

    @abstractmethod
    def values(self, body: str, jd: Array) -> Array:
        """Shape (3, n): x, y and z, or two angles and a distance, as the code gives them."""

    def _told(self, body: str, jd: Array | float, work: Callable[[], T]) -> T:
        """The result of the work. Any failure becomes a CallError that says when it came."""
        try:
            return work()
        except AnswerError as error:
            raise CallError(f"{self._occasion(body, jd)} it returned {error}") from None
        except (Exception, SystemExit) as error:
            fact = f"{self._occasion(body, jd)} it raised {describe_exception(error)}."
            raise CallError(fact, _MEND) from error

    def _in_halves(self, body: str, jd: Array, ask: Callable[[Array], Array]) -> Array:
        """`ask(jd)`. If that fails the dates are halved, until it works or one date is left."""
        try:
            return self._told(body, jd, lambda: ask(jd))
        except CallError as error:
            cause = error.__cause__
            if len(jd) == 1 or (isinstance(cause, ForeignError) and cause.is_final):
                raise
        halves = [self._in_halves(body, half, ask) for half in np.array_split(jd, 2)]
        return np.concatenate(halves, axis=-1)

    def _occasion(self, body: str, jd: Array | float) -> str:
        first, last = float(np.min(jd)), float(np.max(jd))
        when = f"{format_date(first)} (JD {first})" if first == last else format_span(first, last)
        for_body = f" for {body}" if self.call.takes_body else ""
        return f"When {self.name} was called{for_body} on {when},"


class BodyByBody(Asker):
    """For a call that is told the body. It gets arrays of dates if it takes them."""

    def learn(self, trial_dates: Mapping[str, float]) -> dict[str, CallError]:
        with_float: dict[str, CallError] = {}
        with_array: dict[str, CallError] = {}
        for body, jd in trial_dates.items():
            single = self._attempt(body, jd)
            if isinstance(single, CallError):
                with_float[body] = single
            else:
                self.forms[body] = single.form
            if not self.call.may_take_arrays:
                continue
            array = self._attempt(body, np.full(TRIAL_LENGTH, jd))
            if isinstance(array, CallError):
                with_array[body] = array
            elif _can_be_trusted(array, single):
                self.forms[body] = array.form
                self.takes_arrays.add(body)
        # The failure that counts is that of the kind of date which the code was written for.
        takes_no_float = len(with_float) == len(trial_dates)
        wants_arrays = takes_no_float and (
            self.takes_arrays
            or any(_chokes_on_floats(with_float[b], e) for b, e in with_array.items())
        )
        failures = with_float | with_array if wants_arrays else with_float
        return {body: failure for body, failure in failures.items() if body not in self.forms}

    def values(self, body: str, jd: Array) -> Array:
        form = self.forms[body]

        def ask(dates: Array) -> Array:
            if body in self.takes_arrays:
                columns = form.columns_in(self.call.answer(body, dates), len(dates))
            else:
                columns = self.call.columns(body, dates, form.routes)
            return form.values(columns, len(dates))

        return self._in_halves(body, jd, ask)

    def _attempt(self, body: str, jd: Array | float) -> _Result | CallError:
        """One answer, or why there is none."""
        try:
            answer = self._told(body, jd, lambda: self.call.answer(body, jd))
        except CallError as error:
            is_unknown = self._means_unknown(error.__cause__, body, jd)
            failure = (
                UnknownBodyError(error.fact)
                if is_unknown
                else CallError(error.fact, _MEND_OR_REFUSE)
            )
            failure.__cause__ = error.__cause__
            return failure
        if answer is None or self._is_blank(answer, body, jd):
            return UnknownBodyError(f"{self._occasion(body, jd)} it returned {_brief(answer)}.")
        try:
            return self._told(body, jd, lambda: self._read(answer, jd))
        except CallError as error:
            return error

    def _read(self, answer: Any, jd: Array | float) -> _Result:
        form, dates = form_of(answer, self.mapping), None if isinstance(jd, float) else len(jd)
        return _Result(form, form.values(form.columns_in(answer, dates), dates or 1))

    def _means_unknown(self, error: BaseException | None, body: str, jd: Array | float) -> bool:
        """A plain Python function refuses a planet with a KeyError; others with any error."""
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


class AllAtOnce(Asker):
    """For a call without a body. It is made once a date, and its answers are kept.

    If it gives one position only, that is of the body that its text names, or the one that was
    asked for, or the one in its file's name.
    """

    def __init__(
        self, name: str, call: Call, mapping: Mapping[str, str], wanted: Sequence[str] | None
    ) -> None:
        super().__init__(name, call, mapping)
        asked = wanted[0] if wanted and len(wanted) == 1 else ""
        self._sole_body = body_in(call.text) or asked or body_in(name.partition(":")[0])
        self._answers: dict[float, Any] = {}
        #: By date, shape (bodies, 3), in the order of `forms`.
        self._kept: dict[float, Array] = {}

    def learn(self, trial_dates: Mapping[str, float]) -> dict[str, CallError]:
        failures = {}
        for body, jd in trial_dates.items():
            try:
                self.forms[body] = self._form(body, jd)
            except CallError as failure:
                failures[body] = failure
        return failures

    def _form(self, body: str, jd: float) -> Form:
        if jd not in self._answers:
            self._answers[jd] = self._told(body, jd, lambda: self.call.answer(body, jd))
        answer = self._answers[jd]
        routes = bodies_in(answer) or self._sole_route(answer, jd)
        if body not in routes:
            has = listing(map(label, routes))
            raise UnknownBodyError(f"{self._occasion(body, jd)} it returned only {has}.")

        def read() -> Form:
            form = form_of(answer, self.mapping, routes[body])
            form.values(form.columns_in(answer, None), 1)
            return form

        return self._told(body, jd, read)

    def values(self, body: str, jd: Array) -> Array:
        dates = jd.tolist()
        if new := list(dict.fromkeys(date for date in dates if date not in self._kept)):
            values = self._in_halves(body, np.array(new), self._every_body)
            self._kept.update(zip(new, np.moveaxis(values, -1, 0), strict=True))
        row = list(self.forms).index(body)
        return np.array([self._kept[date][row] for date in dates]).T

    def _every_body(self, jd: Array) -> Array:
        routes = [route for form in self.forms.values() for route in form.routes]
        columns = iter(self.call.columns("", jd, routes))
        return np.array(
            [
                form.values([next(columns) for _ in form.routes], len(jd))
                for form in self.forms.values()
            ]
        )

    def _sole_route(self, answer: Any, jd: float) -> dict[str, tuple[()]]:
        if not self._sole_body:
            raise CallError(
                f"{self._occasion('', jd)} it returned {_brief(answer)}, which names no planet.",
                "Use body or Body in the call or, if it is for one body, name that with --bodies.",
            )
        self.notes = [f"It gives one position, which is taken to be {label(self._sole_body)}'s."]
        return {self._sole_body: ()}


def _can_be_trusted(array: _Result, single: _Result | CallError) -> bool:
    """Code that was not written for arrays may take one without complaint, and mix its dates."""
    if isinstance(single, UnknownBodyError):  # then NaN for an array is no answer either
        return bool(np.isfinite(array.values).all())
    if isinstance(single, CallError):  # it takes nothing but arrays
        return True
    tolerance = SAME_ANSWER * np.abs(np.nan_to_num(single.values)).max()
    return bool((np.abs(array.values - single.values) <= tolerance).all())


def _chokes_on_floats(with_float: CallError, with_array: CallError) -> bool:
    """Where no body works at all, only the errors' words tell what the code was written for.

    Code for arrays says "object of type 'float' has no len()"; code for floats says "only length-1
    arrays can be converted".
    """
    return "'float'" in str(with_float.__cause__) and "array" not in str(with_array.__cause__)


def _brief(answer: Any, longest: int = 80) -> str:
    text = repr(answer)
    return text if len(text) <= longest else text[:longest] + "..."

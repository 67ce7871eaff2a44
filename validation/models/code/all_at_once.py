"""Asking a call that has no body in it, once a date."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from kepler.constants import Array

from ...core.bodies import body_in, label
from ...core.wording import listing
from .answers import Form, bodies_in, form_of
from .asking import Asker, brief
from .failures import (
    CallError,
    UnknownBodyError,
)
from .program import Call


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
                f"{self._occasion('', jd)} it returned {brief(answer)}, which names no planet.",
                "Use body or Body in the call or, if it is for one body, name that with --bodies.",
            )
        self.notes = [f"It gives one position, which is taken to be {label(self._sole_body)}'s."]
        return {self._sole_body: ()}

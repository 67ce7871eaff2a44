"""Asking a call that has no body in it, once a date."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from kepler.constants import Array

from ..core.bodies import body_in, label
from ..core.wording import listing
from .answers import AnswerLayout, Route, bodies_in, layout_of
from .asking import Asker, brief
from .failures import CallError, UnknownBodyError
from .program import Call


class AllAtOnce(Asker):
    """Asks a call without a body, such as `planets(jd)`, once a date, and keeps the answers.

    If it gives one position only, the body is the one that the call's text names, or else the only
    one that was asked for, or else the one in the file's name.
    """

    def __init__(
        self, name: str, call: Call, mapping: Mapping[str, str], wanted: Sequence[str] | None
    ) -> None:
        super().__init__(name, call, mapping)
        asked = wanted[0] if wanted and len(wanted) == 1 else ""
        self._sole_body = body_in(call.text) or asked or body_in(name.partition(":")[0])
        #: By trial date, as the code returned them.
        self._answers: dict[float, Any] = {}
        #: By date, shape (bodies, 3), in the order of `layouts`.
        self._kept: dict[float, Array] = {}

    def learn(self, trial_dates: Mapping[str, float]) -> dict[str, CallError]:
        failures = {}
        for body, jd in trial_dates.items():
            try:
                self.layouts[body] = self._layout(body, jd)
            except CallError as failure:
                failures[body] = failure
        return failures

    def _layout(self, body: str, jd: float) -> AnswerLayout:
        if jd not in self._answers:
            self._answers[jd] = self._or_call_error(body, jd, lambda: self.call.answer(body, jd))
        answer = self._answers[jd]
        routes = bodies_in(answer) or self._sole_route(answer, jd)
        if body not in routes:
            has = listing(map(label, routes))
            raise UnknownBodyError(f"{self._occasion(body, jd)} it returned only {has}.")

        def read() -> AnswerLayout:
            layout = layout_of(answer, self.mapping, routes[body])
            layout.values_in(answer)  # raises if they are no numbers
            return layout

        return self._or_call_error(body, jd, read)

    def values(self, body: str, jd: Array) -> Array:
        dates = jd.tolist()
        if new := list(dict.fromkeys(date for date in dates if date not in self._kept)):
            values = self._in_halves(body, np.array(new), self._every_body)
            self._kept.update(zip(new, np.moveaxis(values, -1, 0), strict=True))
        row = list(self.layouts).index(body)
        return np.array([self._kept[date][row] for date in dates]).T

    def _every_body(self, jd: Array) -> Array:
        """Make the call for each date. Shape (bodies, 3, dates)."""
        routes = [route for layout in self.layouts.values() for route in layout.routes]
        columns = iter(self.call.columns("", jd, routes))
        by_body = []
        for layout in self.layouts.values():
            own_columns = [next(columns) for _ in layout.routes]
            by_body.append(layout.values(own_columns, len(jd)))
        return np.array(by_body)

    def _sole_route(self, answer: Any, jd: float) -> dict[str, Route]:
        """Take the whole answer as one body's position, and note which body that is."""
        if not self._sole_body:
            raise CallError(
                f"{self._occasion('', jd)} it returned {brief(answer)}, which names no planet.",
                "Use body or Body in the call or, if it is for one body, name that with --bodies.",
            )
        self.notes = [f"It gives one position, which is taken to be {label(self._sole_body)}'s."]
        return {self._sole_body: ()}

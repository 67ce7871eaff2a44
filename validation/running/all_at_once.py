"""Asking a call that has no body in it, once a date."""

from collections.abc import Container, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from kepler.constants import Array

from ..core.bodies import body_in, label
from ..core.wording import listing
from .answers import AnswerError, AnswerLayout, Route, bodies_in, layout_of
from .asking import CallAsker, brief
from .call import Call
from .failures import CallError, UnknownBodyError
from .kept import KeptAnswers


class AllAtOnce(CallAsker):
    """Asks a call without a body, such as `planets(jd)`, once a date, and keeps the answers.

    If it gives one position only, the body is the one that the call's text names, or else
    `only_body`, or else the one in the file's name.
    """

    def __init__(self, name: str, call: Call, mapping: Mapping[str, str], only_body: str) -> None:
        super().__init__(name, call, mapping)
        self._sole_body = body_in(call.text) or only_body or body_in(name.partition(":")[0])
        #: By trial date, as the code returned them.
        self._answers: dict[float, Any] = {}

    def learn(self, trial_dates: Mapping[str, float]) -> dict[str, CallError]:
        failures = {}
        for body, jd in trial_dates.items():
            try:
                self.layouts[body] = self._layout(body, jd)
            except CallError as failure:
                failures[body] = failure
        if self.layouts:
            jd = trial_dates[next(iter(self.layouts))]
            self.other_bodies = self._or_call_error("", jd, lambda: self._others(jd, trial_dates))
        self._kept = KeptAnswers(list(self.layouts))
        return failures

    def values(self, body: str, jd: Array) -> Array:
        return self._kept.values(body, jd, lambda new: self._in_halves(body, new, self._every_body))

    def _layout(self, body: str, jd: float) -> AnswerLayout:
        if jd not in self._answers:
            self._answers[jd] = self._or_call_error(body, jd, lambda: self.call.answer(body, jd))
        answer = self._answers[jd]
        routes = self._or_call_error(body, jd, lambda: bodies_in(answer))
        routes = routes or self._sole_route(answer, jd)
        if body not in routes:
            has = listing(map(label, routes))
            raise UnknownBodyError(f"{self._occasion(body, jd)} it returned only {has}.")

        def read() -> AnswerLayout:
            layout = layout_of(answer, self.mapping, routes[body])
            layout.values_in(answer)  # raises if they are no numbers
            return layout

        return self._or_call_error(body, jd, read)

    def _others(self, jd: float, asked: Container[str]) -> list[str]:
        """List the other names in a trial's answer that have a position, and so are bodies."""
        answer, bodies = self._answers[jd], []
        for body, route in bodies_in(answer).items():
            if body not in asked:
                with suppress(AnswerError):
                    layout_of(answer, self.mapping, route).values_in(answer)
                    bodies.append(body)
        return bodies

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

"""A callable that was passed in Python. It is the one kind of code that runs in our process."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from kepler.constants import Array

from .answers import Route, errors_as_from_a_child
from .call import Call
from .python.answers import columns_of


class InProcessCall(Call):
    """The plain call of a callable, with no time limit."""

    words = ("body", "jd")
    may_take_arrays = True

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        file = getattr(function, "__globals__", {}).get("__file__")
        self.file = Path(file) if file else None

    def answer(self, body: str, jd: Array | float) -> Any:
        with errors_as_from_a_child():
            return self._function(body, jd if isinstance(jd, float) else jd.copy())

    def columns(self, body: str, jd: Array, routes: Sequence[Route]) -> list[Any]:
        moments = [(date,) for date in jd.tolist()]
        with errors_as_from_a_child():
            return columns_of(partial(self._function, body), moments, routes, tick=lambda: None)

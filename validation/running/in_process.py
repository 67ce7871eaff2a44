"""A callable that was passed in Python. It is the one kind of code that runs in our process."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from kepler.constants import Array

from .answers import Route, changed_answer
from .call import Call
from .failures import CodeError
from .python.answers import ChangedAnswer, columns_of
from .python.errors import describe


class InProcessCall(Call):
    """The plain call of a callable, with no time limit."""

    words = ("body", "jd")
    may_take_arrays = True

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        file = getattr(function, "__globals__", {}).get("__file__")
        self.file = Path(file) if file else None

    def answer(self, body: str, jd: Array | float) -> Any:
        with _as_code_error():
            return self._function(body, jd if isinstance(jd, float) else jd.copy())

    def columns(self, body: str, jd: Array, routes: Sequence[Route]) -> list[Any]:
        moments = [(date,) for date in jd.tolist()]
        with _as_code_error():
            return columns_of(partial(self._function, body), moments, routes, tick=lambda: None)


@contextmanager
def _as_code_error() -> Iterator[None]:
    """Turn the callable's errors into those that code in a child process gives."""
    try:
        yield
    except ChangedAnswer as change:
        raise changed_answer(str(change)) from None
    except (Exception, SystemExit) as error:
        described = describe(error)
        raise CodeError(f"raised {described['error']}", described["place"]) from error

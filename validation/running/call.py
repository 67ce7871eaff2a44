"""A call into a user's code, and what is known of the function that it calls."""

import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple

from kepler.constants import Array

from .answers import Route
from .words import BODY_WORDS

JD_NAME = r"(?i)(?<!m)jd|julian_?d|^tdb$"
Language = Literal["python", "javascript"]


class Parameters(NamedTuple):
    """A function's or a constructor's parameters. The first `required` have no default."""

    names: Sequence[str]
    required: int
    #: Whether it takes any number of further arguments, as with `*args`.
    takes_more: bool = False


class Signature(NamedTuple):
    """A function's parameters. A method, as in `Planet.at`, also has those of its class."""

    name: str
    parameters: Parameters
    constructor: Parameters | None = None
    #: What the plain call passes. In JavaScript, `date` may follow.
    plain_words: Sequence[str] = ("body", "jd")

    @property
    def takes_jd(self) -> bool:
        """Whether it is a function whose second parameter is named as a Julian date."""
        second = self.parameters.names[1:2]
        return self.constructor is None and any(re.search(JD_NAME, name) for name in second)

    def __str__(self) -> str:
        own = ", ".join(self.parameters.names)
        if self.constructor is None:
            return f"{self.name}({own})"
        owner, _, method = self.name.rpartition(".")
        return f"{owner}({', '.join(self.constructor.names)}).{method}({own})"


class Container(NamedTuple):
    """A top-level value that holds things under names, and so may be a table of planets."""

    name: str
    #: How a row is got from it: a key of `Syntax.rows`.
    kind: str
    keys: Sequence[str]
    #: For a list, the member of each row that holds its key.
    field: str = ""


class Call(ABC):
    """A way to get positions out of the code."""

    #: The words of `words.py` that it uses.
    words: Sequence[str]
    #: The call as it was written out; empty for the plain `function(body, jd)`.
    text = ""
    #: Whether `answer` may be tried with an array of dates.
    may_take_arrays = False
    #: The file in which the code stands, if that is known.
    file: Path | None = None
    #: Whether its last answer had to be awaited.
    gave_promise = False

    @property
    def is_plain(self) -> bool:
        """Whether this is a function that is called as `function(body, jd)`."""
        return not self.text

    @property
    def takes_body(self) -> bool:
        """Whether it is told the body. If not, it gives all bodies at once, or only one."""
        return any(word in self.words for word in BODY_WORDS)

    @abstractmethod
    def answer(self, body: str, jd: Array | float) -> Any:
        """Make the call once, and return what the code does. Raises CodeError if that fails."""

    @abstractmethod
    def columns(self, body: str, jd: Array, routes: Sequence[Route]) -> list[Any]:
        """Make the call for each date. Return a list for each route, of what stood at its end."""

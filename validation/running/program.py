"""What is asked of a user's loaded code, whichever language it is in."""

import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal, NamedTuple

from kepler.constants import Array

from ..core.errors import InputError, did_you_mean
from ..core.wording import listing, quoted
from .answers import Route
from .words import BODY_WORDS, TIME_WORDS, WORDS_HELP

JD_NAME = r"(?i)(?<!m)jd|julian_?d|^tdb$"
Language = Literal["python", "javascript"]


class TooSlow(BaseException):
    """A call did not return in the time allowed. It is no Exception, so that few will catch it."""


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
    words: Collection[str]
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
        """Make the call once, and return what the code does. Its exceptions pass through."""

    @abstractmethod
    def columns(self, body: str, jd: Array, routes: Sequence[Route]) -> list[list[Any]]:
        """Make the call for each date. Return a list for each route, of what stood at its end."""


class Program(ABC):
    """A loaded file, module or page."""

    language: Language
    #: The file or the module, as the user typed it.
    where: str
    #: What went wrong in loading that did not stop it.
    notes: Sequence[str] = ()
    #: The seconds for each date after which a call ends with TooSlow.
    patience: float | None = None
    #: Whether what the code prints is dropped.
    is_muted = False
    #: Whether the code has ended its process, so that it can be asked no more.
    has_ended = False

    @abstractmethod
    def signature(self, name: str) -> Signature:
        """Find a function's parameters. Raises InputError if there is no such function."""

    @abstractmethod
    def containers(self) -> list[Container]:
        """List the top-level values that a call could take a body's row from."""

    @abstractmethod
    def plain_call(self, name: str) -> Call:
        """Prepare to call the function with a lower-case body and a Julian date."""

    @abstractmethod
    def written_call(self, text: str) -> Call:
        """Prepare an expression in the program's language, which sees its top-level names."""

    @contextmanager
    def limited(self, patience: float | None, *, is_muted: bool = False) -> Iterator[None]:
        """Set `patience` and `is_muted` for a while."""
        self.patience, self.is_muted = patience, is_muted
        try:
            yield
        finally:
            self.patience, self.is_muted = None, False

    def no_function(self, name: str, functions: Sequence[str]) -> InputError:
        """The error for a name that is not among the functions."""
        return InputError(
            f"{self.where} has no function {name!r}.{did_you_mean(name, functions)} "
            f"It has {listing(functions) or 'none'}."
        )

    def bad_call(self, text: str, problem: str) -> InputError:
        """The error for a call that is no expression."""
        return InputError(
            f"{quoted(text, 200)} is not a call that {self.where} can make: {problem}. Write one "
            "expression, and put the whole of FILE:CALL in quotes."
        )


def words_among(names: Collection[str], text: str) -> list[str]:
    """Pick our words, such as `body` and `jd`, from a call's names. One must be for the time."""
    if not any(word in names for word in TIME_WORDS):
        raise InputError(f"The call {quoted(text, 200)} has no time in it. {WORDS_HELP}")
    return [word for word in (*BODY_WORDS, *TIME_WORDS) if word in names]

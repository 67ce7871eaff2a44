"""What an exception from a user's code means, and how to word it."""

import dis
import os
import sys
import traceback
from collections.abc import Callable, Sequence
from pathlib import Path

from ..core.errors import InputError

NO_SUCH_BODY = "nosuchbody"
OUR_PACKAGES = ("kepler", "validation")
OUR_FOLDERS = tuple(str(Path(__file__).parents[2] / name) + os.sep for name in OUR_PACKAGES)


class CallError(InputError):
    """A call failed. `fact` says how; the remedy holds only if the call was the right one."""

    def __init__(self, fact: str, remedy: str = "") -> None:
        super().__init__(f"{fact} {remedy}".strip())
        self.fact = fact

    @property
    def is_final(self) -> bool:
        """Whether the program has ended, and cannot be asked again."""
        return isinstance(self.__cause__, ForeignError) and self.__cause__.is_final


class UnknownBodyError(CallError):
    """The code does not know the body."""


class ForeignError(Exception):
    """An error in another language. Its text has the line; `stack` has every call's place.

    After one that `is_final`, the program cannot be asked again.
    """

    def __init__(
        self, text: str, stack: Sequence[str] = (), remedy: str = "", *, is_final: bool = False
    ) -> None:
        super().__init__(text)
        self.stack, self.remedy, self.is_final = tuple(stack), remedy, is_final


def describe_exception(error: BaseException) -> str:
    """Word the exception, with the innermost line of the user's own code that led to it."""
    if isinstance(error, ForeignError):
        return str(error)
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith(("<", *OUR_FOLDERS))
    ]
    installed = (sys.prefix, sys.base_prefix)
    frames = [frame for frame in frames if not frame.filename.startswith(installed)] or frames
    text = f"{type(error).__name__}: {error}"
    if not frames:
        return text
    frame = frames[-1]
    return f"{text} ({Path(frame.filename).name}, line {frame.lineno}: {frame.line})"


def is_refusal(error: BaseException, body: str, call_for: Callable[[str], object]) -> bool:
    """Whether the error only says that the function does not know the body.

    An unknown body and a bug can raise the same kind of error: `PLANETS[body].extra.b` fails both
    for a planet that is not there, and for one that lacks `extra`. So the function is called for a
    body that cannot exist, and only the same error at the same place is a refusal. A Python
    function may also say so outright, with `raise KeyError`.
    """
    if isinstance(error, KeyError) and _is_from_raise_statement(error):
        return True
    try:
        call_for(NO_SUCH_BODY)
    except (Exception, SystemExit) as refusal:
        return _fingerprint(refusal, body) == _fingerprint(error, body)
    return False


def _fingerprint(error: BaseException, body: str) -> tuple[object, ...]:
    """Reduce an error to what went wrong and where, leaving out which body it was about."""
    if isinstance(error, ForeignError):
        return str(error).casefold().replace(NO_SUCH_BODY, body), error.stack
    # By line and columns, since the instruction that fails shifts as Python optimises a call.
    steps = [
        (frame.filename, frame.lineno, frame.colno, frame.end_lineno, frame.end_colno)
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith(OUR_FOLDERS)
    ]
    # Code that wraps every error in one of its own raises that at one place, whatever the cause.
    cause = None if isinstance(error, KeyError) else error.__context__
    if cause is None or isinstance(cause, InputError):
        return type(error), steps
    return type(error), steps, _fingerprint(cause, body)


def _is_from_raise_statement(error: BaseException) -> bool:
    """Whether the error comes from a `raise` outside the standard library.

    One inside it, as in a ChainMap, is a failed look-up like any other.
    """
    step = error.__traceback__
    while step and step.tb_next:
        step = step.tb_next
    if step is None:
        return False
    package = str(step.tb_frame.f_globals.get("__name__")).partition(".")[0]
    is_raise = dis.opname[step.tb_frame.f_code.co_code[step.tb_lasti]] == "RAISE_VARARGS"
    return is_raise and package not in sys.stdlib_module_names

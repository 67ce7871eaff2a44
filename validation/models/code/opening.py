"""The ways in which a file of code can be loaded, the plainest first."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from ...core.errors import InputError
from .naming import PAGE_SUFFIXES, Code
from .program import Program

#: Loads the program afresh each time that it is called.
Opener = Callable[[], Program]


def ways_to_open(code: Code) -> Iterator[Opener]:
    """JavaScript is loaded by node's rules and then, if that does not do, as a browser would."""
    path = Path(code.where)
    if (code.is_javascript or path.suffix.lower() == ".py") and not path.is_file():
        raise InputError(
            f"There is no file {code.where}. Give the path of the file with the function."
        )
    if not code.is_javascript:
        from .python import PythonProgram

        yield partial(PythonProgram, code.where)
        return
    from .javascript import JavaScriptProgram
    from .page import Page, page_of

    if path.suffix.lower() in PAGE_SUFFIXES:
        yield partial(JavaScriptProgram, code.where, True, Page(path))
    else:
        yield partial(JavaScriptProgram, code.where)
        yield partial(JavaScriptProgram, code.where, True, page_of(path))

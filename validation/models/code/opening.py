"""The ways in which a file of code can be loaded, the plainest first."""

from collections.abc import Callable
from pathlib import Path

from ...core.errors import InputError
from .naming import PAGE_SUFFIXES, Code
from .program import Program

#: Loads the program afresh each time that it is called.
Opener = Callable[[], Program]


def ways_to_open(code: Code) -> list[Opener]:
    """JavaScript is loaded by node's rules and then, if that does not do, as a browser would."""
    path = Path(code.where)
    if (code.is_javascript or path.suffix.lower() == ".py") and not path.is_file():
        raise InputError(
            f"There is no file {code.where}. Give the path of the file with the function."
        )
    if not code.is_javascript:
        from .python import PythonProgram

        return [lambda: PythonProgram(code.where)]
    from .javascript import JavaScriptProgram
    from .page import Page, page_of

    if path.suffix.lower() in PAGE_SUFFIXES:
        return [lambda: JavaScriptProgram(code.where, as_in_browser=True, page=Page(path))]
    return [
        lambda: JavaScriptProgram(code.where),
        lambda: JavaScriptProgram(code.where, as_in_browser=True, page=page_of(path)),
    ]

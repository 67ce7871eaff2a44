"""The ways in which a file of code can be loaded, the plainest first."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

from ..core.errors import InputError
from .naming import CODE_SUFFIXES, PAGE_SUFFIXES, Code
from .program import Program

#: Loads the program afresh each time that it is called.
Opener = Callable[[], Program]


def ways_to_open(code: Code) -> list[Opener]:
    """List the ways to load the code, to be tried in turn.

    Python and pages have one. A script is loaded by node's rules, and then as a browser would.
    """
    path = Path(code.where)
    if code.where.lower().endswith(CODE_SUFFIXES) and not path.is_file():
        raise InputError(
            f"There is no file {code.where}. Give the path of the file with the function."
        )
    if not code.is_javascript:
        from .python import PythonProgram

        return [lambda: PythonProgram(code.where)]
    from .javascript import JavaScriptProgram
    from .page import Page, page_of

    is_page = path.suffix.lower() in PAGE_SUFFIXES
    # Looked for only if it is needed, and then once, however often the program is opened.
    page = cache(lambda: Page(path) if is_page else page_of(path))

    def by_node() -> Program:
        return JavaScriptProgram(code.where)

    def as_in_browser() -> Program:
        return JavaScriptProgram(code.where, as_in_browser=True, page=page())

    return [as_in_browser] if is_page else [by_node, as_in_browser]

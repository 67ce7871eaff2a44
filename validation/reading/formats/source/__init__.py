"""Source code in any language, and the formats that look like it. Nothing is ever run.

`tokens` drops the comments, `syntax` finds keys and values, `arithmetic` works out what stands
between them, and `scopes` makes a tree of them. From there the way is that of JSON: `paths`.
"""

from ....core.errors import InputError
from ...document import MOST_SOURCE_BYTES, Document, Request
from .. import paths
from ..decoding import TextFile
from .syntax import parse
from .tokens import Language, tokenise


def read(file: TextFile, language: Language, request: Request) -> Document | None:
    """The fullest table in the file, or None if there is none."""
    if file.size > MOST_SOURCE_BYTES:
        raise InputError(
            f"{file.path} is over the limit of 5 MB for source code. Copy the table to a file of "
            "its own."
        )
    tree = parse(tokenise(file.path, file.text(), language))
    return paths.read_source(file.path, language.name, tree, request)


def no_table(file: TextFile, language: Language) -> InputError:
    """The error for source without a table."""
    can_run = file.path.suffix in (".py", ".js", ".mjs", ".cjs")
    function = f"{file.path}:FUNCTION" if can_run else "FILE.py:FUNCTION"
    return InputError(
        f"{file.path} (read as {language.name}) holds no table of orbital elements. If it computes "
        f"positions, there are two other ways in: name its function, as in `kepler report "
        f"{function}`, or have it write a positions file with the columns body,jd_tdb,x,y,z."
    )

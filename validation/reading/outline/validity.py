"""Whether a file still loads, for the two languages whose own parser is at hand.

Our readers forgive much that those do not. Neither parser runs anything.
"""

import ast
import json
import warnings

from ...core.outline import Part
from ..cells import Lines


def syntax_errors(lines: Lines, format_name: str) -> list[Part]:
    """A part for the first error in a file of Python or JSON. A new one fails the check."""
    try:
        if format_name == "JSON":
            json.loads(lines.text, parse_int=float)
        elif format_name == "Python":
            with warnings.catch_warnings(action="ignore"):
                ast.parse(lines.text)
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        line = getattr(error, "lineno", None)
        return [Part(f"(not valid {format_name})", file=lines.path.name, line=line)]
    return []

"""The code within a page or a notebook. All else is blanked, so that every offset stays."""

import json
import re

from ....core.errors import InputError
from ...cells import Lines

_COMMENT_OR_SCRIPT = re.compile(
    r"(?is)<!--.*?(?:-->|\Z)|<script\b[^<>]*>(?P<code>.*?)(?:</script\s*>|\Z)"
)
_STRING = r'"(?:[^"\\]|\\.)*+"'
_SOURCE = re.compile(rf'(?<!\\)"source"\s*:\s*(\[(?:[\s,]|{_STRING})*+\]|{_STRING})')
_ESCAPE = re.compile(r"\\(?:u[\da-fA-F]{4}|.)")


def code_of_page(page: Lines) -> str:
    """The scripts of an HTML page, but for those in its comments."""
    scripts = (found for found in _COMMENT_OR_SCRIPT.finditer(page.text) if found["code"])
    return _blank_but(page.text, [(found.start("code"), found["code"]) for found in scripts])


def code_of_notebook(notebook: Lines) -> str:
    """The code cells of a Jupyter notebook."""
    try:
        kinds = [cell["cell_type"] for cell in json.loads(notebook.text)["cells"]]
    except (ValueError, LookupError, TypeError, RecursionError):
        raise InputError(f"{notebook.path} is not a whole notebook. Save it again.") from None
    pieces = [
        # The opening quotation mark becomes the line end before it, so indentation is kept.
        (source.start(1) + line.start(), "\n" + _unescaped(line[0][1:-1].removesuffix("\\n")))
        for kind, source in zip(kinds, _SOURCE.finditer(notebook.text), strict=False)
        if kind == "code"
        for line in re.finditer(_STRING, source[1])
    ]
    return _blank_but(notebook.text.replace("\n", " "), pieces)


def _unescaped(text: str) -> str:
    """The text with each of JSON's escapes as its character, padded in front to the same length."""
    return _ESCAPE.sub(lambda escape: json.loads(f'"{escape[0]}"').rjust(len(escape[0])), text)


def _blank_but(text: str, pieces: list[tuple[int, str]]) -> str:
    parts, done = [], 0
    for start, piece in pieces:
        parts += ["\n".join(" " * len(line) for line in text[done:start].split("\n")), piece]
        done = start + len(piece)
    return "".join(parts)

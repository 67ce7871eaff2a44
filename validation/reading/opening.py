"""Opening a text file, with the words that we know as a guide to its code page."""

from pathlib import Path

from ..core.bodies import is_known
from .formats.decoding import TextFile
from .vocabulary import fields_of


def open_text(path: Path) -> TextFile:
    """The file, with its encoding worked out."""
    return TextFile(path, lambda word: is_known(word) or bool(fields_of(word)))

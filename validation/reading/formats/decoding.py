"""Bytes to lines of text: byte-order marks, UTF-16, legacy code pages and any line ends."""

import codecs
import io
import re
from collections.abc import Callable, Iterator
from pathlib import Path

from ...core.files import first_bytes

HEAD_BYTES = 200_000
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    *((mark, "utf-32") for mark in (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)),
    *((mark, "utf-16") for mark in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)),
)
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "mac_roman", "cp850")
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp932", "gbk", "cp949", "big5"]
_STRAY_BYTES = "kepler-stray-bytes"


def _as_western(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAY_BYTES, _as_western)


class TextFile:
    """A file whose encoding has been worked out from its first part.

    `is_known` tells the words that a table may have, by which a legacy code page is chosen.
    """

    def __init__(self, path: Path, is_known: Callable[[str], bool]) -> None:
        self.path, self.notes, self._is_known = path, list[str](), is_known
        data = first_bytes(path, HEAD_BYTES)
        self.size = path.stat().st_size
        self.encoding = _unicode_encoding(data) or self._code_page(data)
        self.head = re.sub(r"\r\n?", "\n", data.decode(self.encoding, _STRAY_BYTES))

    def lines(self) -> Iterator[str]:
        """Every line, as it is needed."""
        with self.path.open(encoding=self.encoding, errors=_STRAY_BYTES) as file:
            yield from file

    def pieces(self, characters: int = -1) -> Iterator[str]:
        """The text in pieces of this length, or whole."""
        with self.path.open(encoding=self.encoding, errors=_STRAY_BYTES) as file:
            while piece := file.read(characters):
                yield piece

    def text(self) -> str:
        """The whole text."""
        return "".join(self.pieces())

    def _code_page(self, data: bytes) -> str:
        """The one that spells the most words we know; statistics are poor on a short table."""
        counts = {
            page: _known_words(data[:20_000].decode(page, "replace"), self._is_known)
            for page in _CODE_PAGES
        }
        page = max(counts, key=counts.__getitem__)
        if not counts[page]:
            from charset_normalizer import from_bytes

            # Western accents come singly, and other scripts in runs.
            words = re.findall(rb"[\x80-\xff]{3}[\x40-\xff]*", data)
            guess = from_bytes(b" ".join(words), cp_isolation=_OTHER_SCRIPTS).best()
            page = guess.encoding if words and guess else "cp1252"
        self.notes.append(f"The file is not UTF-8, and was read as {page}.")
        return page


def _known_words(text: str, is_known: Callable[[str], bool]) -> int:
    cells = {cell.strip() for cell in re.split(r"[,;:=|\"'\t\r\n]| {2}", text)}
    telling = (
        cell for cell in cells if re.fullmatch(r"[\w ().°-]{3,}|[Α-ω]", cell) and not cell.isascii()
    )
    return sum(map(is_known, telling)) + bool(re.search(r"[\d(] ?°", text))


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if data[offset::2].count(0) > len(data) / 4 > 4 * data[1 - offset :: 2].count(0):
            return encoding
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(data)
    bad = text.count("\ufffd")
    return "utf-8" if bad <= len(re.findall(r"[^\x00-\x7f]", text)) - bad else None


class Excerpt(TextFile):
    """A string in a program, as a file in which it stands at the same line and column."""

    def __init__(self, file: TextFile, text: str, line: int, column: int) -> None:
        self.path, self.encoding, self.notes = file.path, file.encoding, []
        self._text = "\n" * (line - 1) + " " * (column - 1) + text
        self.head, self.size = self._text[:HEAD_BYTES], len(self._text)

    def lines(self) -> Iterator[str]:
        return iter(io.StringIO(self._text))

    def pieces(self, characters: int = -1) -> Iterator[str]:
        yield self._text

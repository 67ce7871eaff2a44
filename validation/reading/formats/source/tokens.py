"""Source text to tokens. Pygments tells code from comments and strings in each language.

Its lexers cut numbers such as 1_000.5e-3 in different places, so code is cut again here.
"""

import re
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, NamedTuple

from ....core.errors import InputError
from ...document import Lines

Kind = Literal["number", "word", "string", "key", "sign", "newline"]

# Pygments has lexers for these too, but their content says what they are.
_DATA_SUFFIXES = {"", ".csv", ".tsv", ".txt", ".dat", ".md", ".json", ".jsonl", ".ndjson", ".toml"}
_DATA_SUFFIXES |= {".yaml", ".yml", ".ini", ".cfg", ".ecsv", ".edb", ".rst", ".xml", ".out", ".log"}
_LEXER_NAMES = {".h": "cpp", ".ino": "cpp", ".edn": "clojure", ".m": "matlab", ".pl": "perl"}
_LEXER_NAMES |= {".pro": "idl", ".f": "fortranfixed", ".r": "r"}
_LEXER_NAMES |= dict.fromkeys((".js", ".mjs", ".cjs", ".jsx"), "javascript")
_LEXER_NAMES |= dict.fromkeys((".ts", ".tsx", ".mts"), "typescript") | {".py": "python"}
_PAGES = (".html", ".htm", ".vue", ".svelte")
# Some lexers backtrack without end on text that is not their language.
PATIENCE_SECONDS, PATIENCE_SECONDS_A_MEGABYTE = 5.0, 15.0

_QUOTES = "\"'`"
_DIGITS = r"\d(?:[_']?\d)*+"
_CODE = re.compile(
    r"(?P<skip>0[xX][\da-fA-F_]+|(?:\.\.\.|\\|&|\$)[ \t]*\n)"
    rf"|(?P<number>(?:{_DIGITS}(?:\.(?:{_DIGITS}|(?![^\W\deEdDfF]|\.)))?|\.{_DIGITS})"
    r"(?:[eEdD][-+]?\d{1,3})?)(?:_\w+|[fFdDmMlL](?:32|64)?\b)?"
    r"|(?<![\w:)\]\"'?]):(?P<key>[^\W\d][\w-]*+)"
    r"|(?P<word>[^\W\d]\w*+)|(?P<newline>\n)"
    r"|(?P<sign>===?|!==?|[<>:+*/-]=|=>|->|<-|::|\*\*|\.[*/]|[^\s$@&])"
)
_PLAIN_ASIDES = re.compile(r'(?P<string>"[^"\n]*")|(?://|#(?![a-z]+ +[-\dJ])|^[ \t]*;).*', re.M)
_COMMENT_OR_SCRIPT = re.compile(
    r"(?is)<!--.*?(?:-->|\Z)|<script\b[^<>]*>(?P<code>.*?)(?:</script\s*>|\Z)"
)


class Language(NamedTuple):
    """Without a lexer, # and // begin comments, as in Celestia's and Kopernicus's files."""

    name: str
    lexer: Any = None


PLAIN = Language("keys and values")


class Token(NamedTuple):
    """A token, and where it stands."""

    kind: Kind
    text: str
    start: int
    end: int
    lines: Lines


def language_of(path: Path) -> Language | None:
    """The programming language that the file's name announces."""
    suffix = path.suffix.lower()
    if suffix in _DATA_SUFFIXES:
        return None
    from pygments import lexers, util

    try:
        if suffix in _PAGES:
            return Language("HTML", lexers.get_lexer_by_name("javascript"))
        name = _LEXER_NAMES.get(suffix)
        lexer = lexers.get_lexer_by_name(name) if name else lexers.get_lexer_for_filename(path.name)
    except util.ClassNotFound:
        return None
    return Language(lexer.name, lexer)


def tokenise(path: Path, text: str, language: Language) -> list[Token]:
    """The tokens of the code, without its comments."""
    lines = Lines(path, text)
    text = _scripts_only(text) if language.name == "HTML" else text
    tokens: list[Token] = []
    done = 0
    for start, end, is_string in [*_asides(path, text, language), (len(text), len(text), False)]:
        for match in _CODE.finditer(text, done, start):
            kind: Any = match.lastgroup
            if kind != "skip":
                tokens.append(Token(kind, match[kind], match.start(kind), match.end(), lines))
        if is_string:
            unopened = text[start:end].lstrip(_QUOTES)
            tokens.append(
                Token("string", unopened.rstrip(_QUOTES), end - len(unopened), end, lines)
            )
        elif "\n" in text[start:end]:
            tokens.append(Token("newline", "\n", end - 1, end, lines))
        done = end
    return tokens


def _asides(path: Path, text: str, language: Language) -> Iterator[tuple[int, int, bool]]:
    """The start and end of each comment and string, and whether it is a string."""
    if language.lexer is None:
        yield from ((m.start(), m.end(), bool(m["string"])) for m in _PLAIN_ASIDES.finditer(text))
        return
    from pygments.token import Comment, String

    deadline = (
        time.process_time() + PATIENCE_SECONDS + PATIENCE_SECONDS_A_MEGABYTE * len(text) / 1e6
    )
    string_start, at = None, 0
    for count, (_, kind, piece) in enumerate(language.lexer.get_tokens_unprocessed(text + "\n")):
        in_string = kind in String and kind not in String.Symbol and kind not in String.Affix
        if in_string and string_start is None:
            string_start = at
        elif not in_string and string_start is not None:
            yield string_start, at, True
            string_start = None
        if kind in Comment and kind not in Comment.Preproc:
            yield at, at + len(piece), False
        at += len(piece)
        if count % 256 == 0 and time.process_time() > deadline:
            raise InputError(
                f"{path} does not read as {language.name} in reasonable time. Copy the table to a "
                "file of its own."
            )
    if string_start is not None:
        yield string_start, len(text), True


def _scripts_only(page: str) -> str:
    """The page with all but its scripts blanked, so that lines and columns stay."""
    pieces, done = [], 0
    for found in _COMMENT_OR_SCRIPT.finditer(page):
        if found["code"]:
            pieces += [_blanked(page[done : found.start("code")]), found["code"]]
            done = found.end("code")
    return "".join([*pieces, _blanked(page[done:])])


def _blanked(text: str) -> str:
    return re.sub(r"[^\n]", " ", text)

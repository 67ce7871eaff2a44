"""The language of a file, and the few things in which languages differ for a table's sake."""

import re
import tomllib
from pathlib import Path
from typing import Any, NamedTuple


class Dialect(NamedTuple):
    """What a dialect leaves as None is unknown, and so is any value that depends on it."""

    #: Whether `10^8` is a power. Elsewhere it is an exclusive or, or an error.
    caret_is_power: bool = False
    #: Whether `50/60` is 0.
    divides_whole: bool | None = None
    #: Whether `010` is 8.
    has_octal: bool | None = None
    #: Whether `[1 -2]` is two numbers.
    space_separates: bool = False
    #: Whether `2T` is a product.
    touching_multiplies: bool = False
    #: The calls that make a date with January as month 0. In all others it is month 1.
    months_from_zero: tuple[str, ...] | None = None
    #: The pattern that carries a line on to the next.
    continuation: str = r"\\"
    #: Whether a string in single quotes ends with its line, so that a lone one is an apostrophe.
    has_short_strings: bool = False
    #: Whether lists stand between slashes, as in `DATA A /1, 2/` and `(/ 1, 2 /)`.
    has_slashed_lists: bool = False
    #: Whether column 1 marks a comment and column 6 a continued line.
    is_fixed_form: bool = False


class Language(NamedTuple):
    """Pygments' lexer tells comments and strings. Without one, # and // begin comments."""

    name: str
    dialect: Dialect
    lexer: Any = None


_TABLE = tomllib.loads(Path(__file__).with_name("dialects.toml").read_text(encoding="utf-8"))
_DIALECTS = {
    name: Dialect(**{key: value for key, value in entry.items() if key != "languages"})
    for entry in _TABLE["dialects"]
    for name in entry["languages"]
}
_OBJECTIVE_C = re.compile(r"(?m)^\s*(#import|#include|@interface|@implementation|[-+] ?\(\w+\))")

#: For formats of keys and values that are no program, such as Celestia's.
PLAIN = Language("keys and values", _DIALECTS["keys and values"])


def language_of(path: Path, head: str = "") -> Language | None:
    """The programming language that the file's name announces. `head` is its first part."""
    suffix = path.suffix.lower()
    if suffix in _TABLE["data_suffixes"]:
        return None
    from pygments import lexers, util

    alias = "objective-c" if suffix == ".m" and _OBJECTIVE_C.search(head) else None
    alias = alias or _TABLE["lexers"].get(suffix)
    try:
        lexer = lexers.get_lexer_by_name(alias) if alias else lexers.get_lexer_for_filename(path)
    except util.ClassNotFound:
        return None
    name = _TABLE["names"].get(suffix, lexer.name)
    return Language(name, _DIALECTS.get(name) or _DIALECTS.get(lexer.name, Dialect()), lexer)

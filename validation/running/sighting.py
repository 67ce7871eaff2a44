"""Spotting, in a file's text, a function that looks like the engine. Nothing is run."""

import re
from collections.abc import Iterator
from pathlib import Path

from ..core.files import unreadable
from .naming import CODE_SUFFIXES, PAGE_SUFFIXES
from .shapes import BODY_NAME, BODY_ROW, TIMES

# The head of `def f(a, b)`, `function f(a, b)` or `const f = (a, b) =>`.
_HEAD = (
    r"(?:export\s+)?(?:default\s+)?(?:async\s+)?"
    r"(?:(?:def|function)\s+(?P<declared>[\w$]+)"
    r"|(?:const|let|var)\s+(?P<assigned>[\w$]+)\s*=\s*(?:async\s*)?(?:function\s*[\w$]*)?)"
    r"\s*\((?P<parameters>[^()]*(?:\([^()]*\)[^()]*)*)\)(?(assigned)[^\n;]{0,80}?(?:=>|\{))"
)
#: The words in an engine's name, the most telling first.
_ENGINE_WORDS = (r"position|pos$|pos_|helio", r"coord|locat|ephem|xyz|place|state|propagat")
_DOES_OTHER_WORK = re.compile(r"(?i)^_|^(test|draw|render|update|set|print|plot|show)|moon")
# The parameters that an engine gets are in its head, which is short.
LONGEST_HEAD = 600


def engine_in(path: Path) -> str | None:
    """The name of the top-level function that is likeliest to give a planet's position for a time.

    In `function solve(M, e)` and `function planetPosition(elements, jd)`, it is the second.
    """
    if not path.name.lower().endswith(CODE_SUFFIXES) or not path.is_file():
        return None
    try:
        text = path.read_bytes().decode(errors="replace")
    except OSError as error:
        raise unreadable(path, error) from None
    indent = r"[ \t]*" if path.suffix.lower() in PAGE_SUFFIXES else ""
    likeliest, best_rank = None, None
    for name, parameters in _functions_in(text, indent):
        rank = _rank(name, parameters)
        if rank and (best_rank is None or rank < best_rank):
            likeliest, best_rank = name, rank
    return likeliest


def _functions_in(text: str, indent: str) -> Iterator[tuple[str, list[str]]]:
    """Find the name and the parameters of each function that starts a line, after the indent."""
    head = re.compile(indent + _HEAD)
    for line in re.finditer(r"(?m)^(?=.)", text):
        if found := head.match(text, line.start(), line.start() + LONGEST_HEAD):
            parameters = re.findall(r"(?:^|,)\s*([\w$]+|\{)", found["parameters"])
            yield found["declared"] or found["assigned"], parameters


def _rank(name: str, parameters: list[str]) -> tuple[int, bool] | None:
    """Rank a function by its name, then by whether it takes a body. None if it is no engine."""
    ranks = [rank for rank, word in enumerate(_ENGINE_WORDS) if re.search(word, name.lower())]
    if not ranks or _DOES_OTHER_WORK.search(name) or not any(map(_is_time, parameters)):
        return None
    return ranks[0], not any(map(_is_body, parameters))


def _is_body(parameter: str) -> bool:
    return any(re.search(pattern, parameter) for pattern in (BODY_NAME, BODY_ROW))


def _is_time(parameter: str) -> bool:
    return any(time.suits(parameter) for time in TIMES)

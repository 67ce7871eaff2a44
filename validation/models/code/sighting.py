"""Spotting, in a file's text, a function that looks like the engine. Nothing is run."""

import re
from pathlib import Path

from ...core.files import unreadable
from .naming import CODE_SUFFIXES, PAGE_SUFFIXES
from .shapes import BODY_NAME, BODY_ROW, TIMES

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
    head, ranked = re.compile(indent + _HEAD), []
    for line in re.finditer(r"(?m)^(?=.)", text):
        if not (found := head.match(text, line.start(), line.start() + LONGEST_HEAD)):
            continue
        name = found["declared"] or found["assigned"]
        parameters = re.findall(r"(?:^|,)\s*([\w$]+|\{)", found["parameters"])
        ranks = [rank for rank, word in enumerate(_ENGINE_WORDS) if re.search(word, name.lower())]
        if ranks and not _DOES_OTHER_WORK.search(name) and any(map(_is_time, parameters)):
            takes_body = any(re.search(f, p) for f in (BODY_NAME, BODY_ROW) for p in parameters)
            ranked.append((ranks[0], not takes_body, name))
    return min(ranked, key=lambda entry: entry[:2])[2] if ranked else None


def _is_time(parameter: str) -> bool:
    return any(time.suits(parameter) for time in TIMES)

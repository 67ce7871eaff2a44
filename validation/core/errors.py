"""The one error that users meet, and help in wording it."""

import difflib
from collections.abc import Iterable, Sequence

SCREENFUL = 15


class InputError(ValueError):
    """Bad input. The message names the cause and the remedy; commands exit with status 2."""


class NotCoveredError(InputError):
    """A source has nothing for this body on these dates."""


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A sentence offering the nearest choice, or nothing if none is near."""
    near = difflib.get_close_matches(word.lower(), list(choices), n=1, cutoff=0.7)
    return f" Did you mean {near[0]!r}?" if near else ""


def up_to_a_screenful(lines: Sequence[str], things: str) -> list[str]:
    """The first lines, and one such as "... and 85 more problems." for any others."""
    rest = len(lines) - SCREENFUL
    return [*lines[:SCREENFUL], f"... and {rest:,} more {things}."] if rest > 0 else list(lines)


def raise_all(problems: Sequence[str]) -> None:
    """Raise one error that lists the problems, up to a screenful, if there are any."""
    if problems:
        raise InputError("\n".join(up_to_a_screenful(list(dict.fromkeys(problems)), "problems")))

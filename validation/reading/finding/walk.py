"""The files below a folder, but for prose, other people's packages and what git ignores."""

import os
import re
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from pathspec import GitIgnoreSpec

from ...core.errors import InputError

MOST_FILES = 20_000
_PACKAGES = ("node_modules", "bower_components", "site-packages", "__pycache__")
_PROSE = re.compile(r"(?i)(readme|changelog|license|notes?|todo)(\.\w+)?|.*\.(md|rst|adoc|tex)")


class _Rules(NamedTuple):
    """A .gitignore, and the absolute path of its folder."""

    folder: str
    patterns: GitIgnoreSpec


def files_below(folder: Path) -> Iterator[Path]:
    """Level by level. Hidden files are left out too, and links to folders are not followed."""
    waiting, count = deque([(folder, _rules_above(folder))]), 0
    while waiting:
        current, rules = waiting.popleft()
        rules = [*rules, *_rules_in(current)]
        for entry in _entries(current, must_open=current == folder):
            path, is_folder = Path(entry.path), entry.is_dir(follow_symlinks=False)
            if entry.name.startswith(".") or _is_ignored(path, is_folder, rules):
                continue
            if (count := count + 1) > MOST_FILES:
                raise InputError(
                    f"{folder} has over {MOST_FILES:,} files, the limit. Give a folder within it."
                )
            if is_folder and entry.name not in _PACKAGES:
                waiting.append((path, rules))
            elif not _PROSE.fullmatch(entry.name) and os.path.isfile(path):  # noqa: PTH113 (never raises)
                yield path


def _entries(folder: Path, must_open: bool) -> list[os.DirEntry[str]]:
    try:
        return sorted(os.scandir(folder), key=lambda entry: entry.name)
    except OSError as error:
        if not must_open:
            return []
        raise InputError(
            f"Cannot read {folder}: {error.strerror}. Check its permissions."
        ) from None


def _rules_in(folder: Path) -> list[_Rules]:
    """Git itself is not asked, since a repository's settings can make it run programs."""
    with suppress(OSError, ValueError):
        if (path := folder / ".gitignore").is_file():
            lines = path.read_text(encoding="utf-8", errors="replace").splitlines()
            return [_Rules(os.path.abspath(folder), GitIgnoreSpec.from_lines(lines))]  # noqa: PTH100
    return []


def _rules_above(folder: Path) -> list[_Rules]:
    """Those up to the root of its repository, unless they ignore the very folder that was named."""
    rules: list[_Rules] = []
    here = Path(os.path.abspath(folder))  # noqa: PTH100 (links stay as they are)
    for parent in here.parents if not (here / ".git").exists() else ():
        rules[:0] = _rules_in(parent)
        if (parent / ".git").exists():
            return [] if _is_ignored(folder, True, rules) else rules
    return []


def _is_ignored(path: Path, is_folder: bool, rules: Sequence[_Rules]) -> bool:
    """The innermost rule that speaks of it decides."""
    for folder, patterns in reversed(rules):
        name = os.path.relpath(path, folder) + "/" * is_folder
        if (verdict := patterns.check_file(name).include) is not None:
            return bool(verdict)
    return False

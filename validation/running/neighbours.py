"""The files that a file of code imports or opens, as far as its text shows. Nothing is run."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ..reading.limits import MOST_SOURCE_BYTES
from .naming import CODE_SUFFIXES, JAVASCRIPT_SUFFIXES
from .page import page_of
from .python.errors import OUR_FOLDERS

MOST_FILES = 40
_QUOTED_PATH = re.compile(r"""["'`]([\w./@ -]{1,200})["'`]""")
_PYTHON_IMPORT = re.compile(r"(?m)^[ \t]*(?:from +(\.*)([\w.]*) +)?import +(\([^)]*|[\w., ]+)")
# A script may leave out the ending of what it imports, and TypeScript calls its own files .js.
_ENDINGS = ("", ".js", ".ts", ".mjs", ".json", "/index.js", "/index.ts")


def with_neighbours(path: Path) -> list[Path]:
    """The file, then those that it names, and so on. A script has its page's other scripts too."""
    found = [path]
    for file in found:  # it grows meanwhile
        if file.suffix.lower() in CODE_SUFFIXES:
            known = {one.resolve() for one in found}
            named = {one.resolve(): one for one in _named_in(file) if _is_users_file(one)}
            found += [one for key, one in named.items() if key not in known]
            del found[MOST_FILES:]
    if path.suffix.lower() in JAVASCRIPT_SUFFIXES and (page := page_of(path)):
        known = {one.resolve() for one in found}
        scripts = dict.fromkeys(Path(script.file) for script in page.scripts)
        found += [one for one in scripts if one not in known and _is_users_file(one)]
    return found[:MOST_FILES]


def _named_in(file: Path) -> Iterator[Path]:
    """The paths that its strings and its Python imports may mean."""
    text = file.read_text(encoding="utf-8", errors="replace")
    for name in _QUOTED_PATH.findall(text):
        if ("." in name or "/" in name) and not name.endswith(".py"):
            yield from (file.parent / (name + ending) for ending in _ENDINGS)
            yield file.parent / re.sub(r"\.js$", ".ts", name)
            yield Path(name)
    for dots, module, names in _PYTHON_IMPORT.findall(text) if file.suffix == ".py" else ():
        above = file.resolve().parents
        folders = above[len(dots) - 1 : len(dots)] if dots else [file.parent, *above[1:3], Path()]
        members = [one.split()[0] for one in names.lstrip("(").split(",") if one.strip()]
        for dotted in filter(None, [module, *(f"{module}.{name}".strip(".") for name in members)]):
            for place in (folder.joinpath(*dotted.split(".")) for folder in folders):
                yield from (Path(f"{place}.py"), place / "__init__.py")


def _is_users_file(path: Path) -> bool:
    """Whether it can be read as source, and is no part of this program."""
    with suppress(OSError, ValueError):  # such as a name that is too long
        if not path.is_file() or not os.access(path, os.R_OK):
            return False
        is_ours = any(map(path.resolve().is_relative_to, OUR_FOLDERS))
        return not is_ours and path.stat().st_size <= MOST_SOURCE_BYTES
    return False

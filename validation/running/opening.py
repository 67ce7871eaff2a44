"""The ways in which a file of code can be loaded, the plainest first."""

import re
import shutil
import sys
from functools import cache, partial
from pathlib import Path
from typing import Any

from ..core.errors import InputError
from ..core.files import unreadable
from ..core.wording import quoted
from .naming import CODE_SUFFIXES, PAGE_SUFFIXES, Code
from .page import Page, page_of
from .program import Program

HERE = Path(__file__).parent
# Imports python/runner.py without the packages above it, and with no working folder in its way.
_START_PYTHON = """\
import sys
if sys.version_info < (3, 8):
    sys.exit("Python 3.8 or later is needed.")
sys.path[:] = [sys.argv[1]] + [folder for folder in sys.path if folder]
from python.runner import main
del sys.path[0]
main()
"""
# A script that asks this is written for node and browsers alike, as in a UMD wrapper.
_ASKS_FOR_NODE = re.compile(rb"typeof[\s(]+(module|exports)\b")


def ways_to_open(code: Code, python: str | None, timeout: float) -> list[Program]:
    """List the ways to load the code, to be tried in turn. None has been started.

    Python and pages have one. A script is loaded by node's rules, and then as a browser would.
    """
    path = Path(code.where)
    if code.where.lower().endswith(CODE_SUFFIXES) and not path.is_file():
        raise InputError(
            f"There is no file {code.where}. Give the path of the file with the function."
        )
    if code.is_javascript:
        command = [_node_for(code.where), str(HERE / "node" / "launcher.mjs")]
        return [
            Program(
                "javascript",
                code.where,
                command,
                cache(partial(_for_node, path, way, timeout)),
                timeout,
            )
            for way in _ways_for_script(path)
        ]
    # In our own interpreter it finds all that the caller could import.
    search_path = [] if python else [str(Path(folder).absolute()) for folder in sys.path]
    loading = {"where": code.where, "searchPath": search_path}
    # -B, since Python would take its cached copy for a file that is edited within the second.
    command = [_interpreter(python), "-B", "-c", _START_PYTHON, str(HERE)]
    return [Program("python", code.where, command, lambda: loading, timeout)]


def _ways_for_script(path: Path) -> list[str]:
    """Name the surroundings to try. "both" is a browser that has `module` and `require` too."""
    if path.suffix.lower() in PAGE_SUFFIXES:
        return ["browser"]
    try:
        is_for_either = _ASKS_FOR_NODE.search(path.read_bytes())
    except OSError as error:
        raise unreadable(path, error) from None
    return ["node", "browser", "both"] if is_for_either else ["node", "both"]


def _for_node(path: Path, way: str, timeout: float) -> dict[str, Any]:
    """Make the request that loads a script. A browser loads it in its page, if it has one."""
    page = None
    if way != "node":
        page = Page(path) if path.suffix.lower() in PAGE_SUFFIXES else page_of(path)
    # A part of the timeout, so that a page's other scripts still run after one that never ends.
    seconds = round(min(max(10, timeout / 6), 1e6))
    details = {"way": way, "page": page and page.to_dict(), "scriptSeconds": seconds}
    return {"file": str(path.resolve()), **details}


def _interpreter(python: str | None) -> str:
    if python is None:
        return sys.executable
    if found := shutil.which(python):
        return found
    raise InputError(
        f"--python is {quoted(python, 200)}, which is no program that can be run. Give the "
        "interpreter itself, as in --python .venv/bin/python."
    )


def _node_for(where: str) -> str:
    if node := shutil.which("node") or shutil.which("nodejs"):
        return node
    raise InputError(
        f"{where} needs Node.js, and there is no `node` on the PATH. Install it from "
        "nodejs.org or your package manager, or write a positions file."
    )

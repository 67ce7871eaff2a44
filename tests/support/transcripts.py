"""Following a page of the docs as a reader would, in a shell and in the working folder."""

import os
import re
import subprocess
from pathlib import Path
from typing import NamedTuple

from samples import KEPLER, write

BLOCK = re.compile(r"(?:<!-- file: (\S+) -->\n)?```(\w+)\n(.*?)```", re.DOTALL)
# Git must not depend on who runs the tests.
GIT = {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_SYSTEM": os.devnull}
for role in ("AUTHOR", "COMMITTER"):
    GIT |= {f"GIT_{role}_NAME": "reader", f"GIT_{role}_EMAIL": "reader@example.com"}


class Step(NamedTuple):
    """One command, what the page shows below it, and what it really printed."""

    command: str
    shown: str
    printed: str
    status: int

    @property
    def is_as_shown(self):
        """Every line must be there, and no other, except where the page has a line "..."."""
        lines = self.shown.splitlines()
        pattern = "".join("(?:.*\n)*" if one == "..." else re.escape(one) + "\n" for one in lines)
        return bool(re.fullmatch(pattern, self.printed))


def blocks_of(page):
    """The name of the file that each block is, if any; its language; and its text."""
    return BLOCK.findall(page.read_text(encoding="utf-8"))


def follow(page):
    """Save the page's files, make the edits in its diffs, and run its commands, in order."""
    files = []
    for name, language, text in blocks_of(page):
        if name:
            files.append(Path(write(name, text)))
        elif language == "diff":
            old, new = (line[1:] for line in text.splitlines())
            (path,) = (path for path in files if old in path.read_text(encoding="utf-8"))
            write(path, path.read_text(encoding="utf-8").replace(old, new))
        elif language == "console":
            for example in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
                command, _, shown = example.partition("\n")
                yield Step(command, shown, *_run(command))


def _run(command):
    path = f"{Path(KEPLER).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["sh", "-c", command],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        env=os.environ | GIT | {"PATH": path, "PYTHONIOENCODING": "utf-8"},
        encoding="utf-8",
        timeout=120,
    )
    return "".join(f"{line.rstrip()}\n" for line in done.stdout.splitlines()), done.returncode

"""Following a page of the docs as a reader would, in a shell and in the working folder."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import yaml
from samples import KEPLER, ROOT, ceres_vectors, write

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


def run_examples(page, pages, run, request):
    """Save the files of all the pages, then run one page's Python and its lines of shell."""
    ceres_vectors()
    for name, _, text in (block for other in pages for block in blocks_of(other) if block[0]):
        write(name, text)
    for name, language, text in blocks_of(page):
        if language == "python" and not name:
            exec(text, {})
        lines = text.splitlines() if language == "sh" else []
        if language == "yaml":
            assert yaml.safe_load(text)
            lines = re.findall(r"kepler check \S+ --.*", text)
        for line in lines:
            program, *arguments = shlex.split(line, comments=True)
            if program == "kepler":
                result = run(*arguments)
                assert result.status == ("# exits 1" in line), (line, result.err)
            elif program == "make":
                assert f"\n{arguments[0]}:" in (ROOT / "Makefile").read_text()
            else:
                start = (
                    [sys.executable, "-m", "pytest"]
                    if program == "pytest"
                    else [request.getfixturevalue(program)]
                )
                subprocess.run([*start, *arguments], check=True, timeout=120)


def pages_with(pages, *languages):
    """The pages that have a block in one of these languages."""
    return [page for page in pages if any(block[1] in languages for block in blocks_of(page))]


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

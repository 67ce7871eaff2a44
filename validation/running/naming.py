"""How an engine is named on the command line: FILE:FUNCTION, FILE:CALL or run:COMMAND."""

import os
import re
import shlex
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ..core.errors import InputError
from ..core.wording import printable, quoted, shortened

RUN = "run:"
PAGE_SUFFIXES = (".html", ".htm")
JAVASCRIPT_SUFFIXES = (".js", ".mjs", ".cjs", ".jsx", ".ts", ".mts", ".cts", ".tsx", *PAGE_SUFFIXES)
CODE_SUFFIXES = (".py", *JAVASCRIPT_SUFFIXES)
#: In either language.
IDENTIFIER = re.compile(r"[A-Za-z_$][\w$]*")
#: A longer call is cut short in the model's name.
LONGEST_SHOWN = 40
_SUFFIX = "|".join(map(re.escape, CODE_SUFFIXES))
_CALLED = re.compile(rf"({IDENTIFIER.pattern})\(")
# These only get a row or dress an answer, and say nothing of the engine.
_WRAPPERS = ("dict", "zip", "entries", "find", "next", "getattr", "globals", "eval", "import")
# The folders of an absolute path, quoted or not.
_FOLDERS = re.compile(r"""(?<=["'])/[^"']*/|(?<![\w.~/])/[^\s"']*/""")
_NAME = r"[\w.$]+"
_WITH_NAME = re.compile(rf"(.+(?:{_SUFFIX})|[\w.]+):({_NAME})", re.IGNORECASE)
# What follows a module's colon is no path, as it is in C:\tables (old).
_WITH_CALL = re.compile(rf"(.+?(?:{_SUFFIX})|[\w.]+(?=:[^/\\].*\()):(.+)", re.IGNORECASE | re.S)


class Code(NamedTuple):
    """A file or a module, and the name or the call that follows its colon.

    For example, Code("orbits.js", "position") or Code("orbits.js", "position(ROWS[Body], jd)").
    """

    where: str
    text: str

    @property
    def is_name(self) -> bool:
        """Whether only a function is named, so that its arguments are left to us."""
        return bool(re.fullmatch(_NAME, self.text))

    @property
    def is_javascript(self) -> bool:
        """Whether node runs it, as it does TypeScript and pages too."""
        return self.where.lower().endswith(JAVASCRIPT_SUFFIXES)

    @property
    def name(self) -> str:
        """What reports call it. A long call is cut down to its first function: `place(...)`."""
        text = " ".join(self.text.split())
        if len(text) > LONGEST_SHOWN and not self.is_name:
            called = (name for name in _CALLED.findall(text) if name not in _WRAPPERS)
            text = f"{next(called, '')}(...)"
        return printable(f"{Path(self.where).name}:{text}")

    def notes(self) -> list[str]:
        """A note with the whole call, if `name` has cut it short."""
        is_cut = self.name.endswith("(...)")
        return [f"The call is {printable(' '.join(self.text.split()))}."] if is_cut else []

    def to_paste(self) -> str:
        """Quote it for a shell, with a path from the working folder, as it gets into reports."""
        path = Path(self.where)
        with suppress(ValueError):  # another drive
            path = Path(os.path.relpath(path)) if path.is_absolute() else path
        folder = "./" if path.as_posix().startswith("-") else ""
        return shlex.quote(f"{folder}{path.as_posix()}:{self.text}")


class Command(NamedTuple):
    """What follows "run:", as it was typed."""

    text: str

    @property
    def name(self) -> str:
        """What reports call it: cut short, and without the folders of this machine's paths."""
        return printable(RUN + shortened(" ".join(self.without_folders.split()), LONGEST_SHOWN))

    @property
    def without_folders(self) -> str:
        """The text, with each absolute path cut down to its last part."""
        return _FOLDERS.sub("", self.text)

    def words(self) -> list[str]:
        """Split it as a shell would."""
        try:
            words = shlex.split(self.text)
        except ValueError as error:
            raise InputError(
                f"{quoted(RUN + self.text, 200)} cannot be split into words: {str(error).lower()}. "
                "Quote as in a shell."
            ) from None
        if not words or "\0" in self.text:
            raise InputError('run: needs a command, as in "run:./engine --precise".')
        return [os.path.expanduser(word) for word in words[:1]] + words[1:]  # noqa: PTH111 (Path drops "./")


def command_in(model: object) -> Command | None:
    """The command of run:COMMAND. None for any other model."""
    is_command = isinstance(model, str) and model.startswith(RUN)
    return Command(str(model).removeprefix(RUN)) if is_command else None


def code_in(model: object) -> Code | None:
    """Split FILE:FUNCTION or FILE:CALL. None for any other model, or if a file has that name."""
    if not isinstance(model, str | os.PathLike) or command_in(model):
        return None
    text = os.fspath(model)
    found = _WITH_NAME.fullmatch(text) or _WITH_CALL.fullmatch(text)
    is_file = os.path.exists(text)  # noqa: PTH110 (Path.exists raises on over-long names)
    return Code(found[1], found[2].strip()) if found and not is_file else None

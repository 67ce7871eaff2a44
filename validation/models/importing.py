"""Importing a user's function without letting it disturb this program."""

import importlib
import os
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from types import ModuleType
from typing import Any

from ..core.errors import InputError, did_you_mean
from ..core.wording import listing

_OURS = ("kepler", "validation")
_HERE = Path(__file__).parent
_PACKAGES = _HERE.parent.parent


class ForeignError(Exception):
    """An error in another language's function, whose text says all there is to say."""


def import_function(where: str, name: str) -> Callable[..., Any]:
    """The function `name` of a file or of a module, which may be in the working folder."""
    is_file = where.lower().endswith(".py")
    if is_file and not Path(where).is_file():
        raise InputError(f"There is no file {where}. Give the path of the file with the function.")
    folder = Path(where).resolve().parent if is_file else Path.cwd()
    try:
        with printing_to_stderr(), _neighbours_first(folder, Path(where).stem if is_file else ""):
            target: Any = _run_file(Path(where)) if is_file else importlib.import_module(where)
    except (Exception, SystemExit) as error:
        raise InputError(
            f"Importing {where} failed with {describe_exception(error)}. Mend that, or check "
            "the name and that what it imports is installed."
        ) from None
    for part in name.split("."):
        functions = [n for n in dir(target) if n[0] != "_" and callable(getattr(target, n, None))]
        target = getattr(target, part, None)
    if not callable(target):
        raise InputError(
            f"{where} has no function {name!r}.{did_you_mean(name, functions)} "
            f"It has {listing(functions) or 'none'}."
        )
    function: Callable[..., Any] = target
    return function


def describe_exception(error: BaseException) -> str:
    """The exception, and the innermost line of the user's own code that led to it."""
    if isinstance(error, ForeignError):
        return str(error.args[0])
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith(("<", *(str(_PACKAGES / n) + os.sep for n in _OURS)))
    ]
    installed = (sys.prefix, sys.base_prefix)
    frames = [frame for frame in frames if not frame.filename.startswith(installed)] or frames
    text = f"{type(error).__name__}: {error}"
    if not frames:
        return text
    frame = frames[-1]
    return f"{text} ({Path(frame.filename).name}, line {frame.lineno}: {frame.line})"


@contextmanager
def printing_to_stderr() -> Iterator[None]:
    """Keep standard output clean, of what C code and child processes write too."""
    original = sys.__stdout__ or sys.stdout
    original.flush()
    saved = os.dup(1)
    os.dup2(2, 1)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        original.flush()
        os.dup2(saved, 1)
        os.close(saved)


def _run_file(path: Path) -> ModuleType:
    """Under a name of its own, since the file may be called kepler.py."""
    module = ModuleType(f"_kepler_user_{path.stem}")
    module.__file__ = str(path.resolve())
    sys.modules[module.__name__] = module
    exec(compile(path.read_bytes(), module.__file__, "exec", dont_inherit=True), vars(module))
    return module


@contextmanager
def _neighbours_first(folder: Path, own_name: str) -> Iterator[None]:
    """While it is imported, the user's folder comes first, even before our own packages."""
    shadowed = [n for n in _OURS if n != own_name and (folder / f"{n}.py").is_file()]
    hidden = {name: sys.modules.pop(name) for name in shadowed if name in sys.modules}
    before = set(sys.modules)
    was_on_path = str(folder) in sys.path
    sys.path.insert(0, str(folder))
    importlib.invalidate_caches()
    try:
        yield
    finally:
        sys.path.remove(str(folder))
        if not was_on_path:
            sys.path.append(str(folder))  # for imports inside the function
            # Forget its neighbours: the next model's may have the same names.
            for name in set(sys.modules) - before:
                file = getattr(sys.modules[name], "__file__", None)
                if file and Path(file) == folder / f"{name}.py":
                    del sys.modules[name]
        sys.modules.update(hidden)

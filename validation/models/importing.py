"""Importing a user's function without letting it disturb this program."""

import importlib
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from types import ModuleType
from typing import Any

from ..core.errors import InputError, did_you_mean
from ..core.wording import listing
from .failures import OUR_PACKAGES, describe_exception


def import_function(where: str, name: str) -> Callable[..., Any]:
    """The function `name` of a file or of a module, which may be in the working folder."""
    is_file = where.lower().endswith(".py")
    if is_file and not Path(where).is_file():
        raise InputError(f"There is no file {where}. Give the path of the file with the function.")
    folder = Path(where).resolve().parent if is_file else Path.cwd()
    try:
        with own_streams(), _neighbours_first(folder, Path(where).stem if is_file else ""):
            target: Any = _run_file(Path(where)) if is_file else importlib.import_module(where)
    except EOFError as error:
        raise InputError(
            f"Importing {where} failed with {describe_exception(error)}. It gets no input here: "
            'put what asks for some under `if __name__ == "__main__":`.'
        ) from None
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


@contextmanager
def own_streams() -> Iterator[None]:
    """Send what the user's code prints to standard error, and give it nothing to read.

    That holds for C code and child processes too. A script that asks for input fails at once,
    where it would have waited for ever.
    """
    printed, typed = sys.__stdout__ or sys.stdout, sys.stdin
    printed.flush()
    with (
        Path(os.devnull).open() as nothing,
        _redirected(0, nothing.fileno()),
        _redirected(1, 2),
        redirect_stdout(sys.stderr),
    ):
        sys.stdin = nothing
        try:
            yield
        finally:
            sys.stdin = typed
            printed.flush()


@contextmanager
def _redirected(descriptor: int, to: int) -> Iterator[None]:
    saved = os.dup(descriptor)
    os.dup2(to, descriptor)
    try:
        yield
    finally:
        os.dup2(saved, descriptor)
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
    shadowed = [n for n in OUR_PACKAGES if n != own_name and (folder / f"{n}.py").is_file()]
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

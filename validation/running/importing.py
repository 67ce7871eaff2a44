"""Importing a user's file or module without letting it disturb this program."""

import ast
import importlib
import itertools
import sys
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from typing import Any

from ..core.errors import InputError
from .failures import OUR_PACKAGES, describe_exception
from .streams import own_streams

_LOADS = itertools.count()
#: The folders that are on `sys.path` only because a model was imported from them.
_ADDED_FOLDERS: set[Path] = set()


def import_code(where: str) -> ModuleType:
    """Import a file, or a module, which may be in the working folder."""
    try:
        with own_streams():
            if where.lower().endswith(".py"):
                return _run_file(Path(where).resolve())
            with _folders_first([Path.cwd()]):
                return importlib.import_module(where)
    except EOFError as error:
        raise InputError(
            f"Importing {where} failed with {describe_exception(error)}. It gets no input here: "
            'put what asks for some under `if __name__ == "__main__":`.'
        ) from None
    except (Exception, SystemExit) as error:
        raise InputError(
            f"Importing {where} failed with {describe_exception(error)}. Correct that, or check "
            "the name and that what it imports is installed."
        ) from None


def forget_neighbours() -> None:
    """Forget what the models so far have imported from their folders while they ran.

    The next one may be another version of the same project, with the same names.
    """
    folders = list(_ADDED_FOLDERS)
    _forget({n for n, module in sys.modules.items() if _file_of(module) in _files_of(n, folders)})
    sys.path[:] = [entry for entry in sys.path if Path(entry) not in _ADDED_FOLDERS]
    _ADDED_FOLDERS.clear()


def _run_file(path: Path) -> ModuleType:
    """Run the file as a module under a made-up name, since it or its package may be `kepler`.

    The folder above its package becomes a package with a made-up name too, so that relative imports
    work.
    """
    tree: Any = compile(path.read_bytes(), str(path), "exec", ast.PyCF_ONLY_AST, dont_inherit=True)
    levels = max((n.level for n in ast.walk(tree) if isinstance(n, ast.ImportFrom)), default=0)
    root = _above_packages(path.parent, levels)
    top = ModuleType(f"_kepler_user_{next(_LOADS)}")
    top.__path__ = [str(root)]
    module = ModuleType(f"{top.__name__}_{path.stem}")
    module.__file__ = str(path)
    module.__package__ = ".".join([top.__name__, *path.parent.relative_to(root).parts])
    sys.modules.update({top.__name__: top, module.__name__: module})
    # A file without relative imports may be a script, which counts on its own folder.
    with _folders_first([root] if levels else [path.parent, root], besides=path):
        exec(compile(tree, str(path), "exec", dont_inherit=True), vars(module))
    return module


def _above_packages(folder: Path, levels: int) -> Path:
    """Find the nearest folder that is no package, and is at least so many levels up."""
    for level, above in enumerate((folder, *folder.parents)):
        if level >= levels and not (above / "__init__.py").is_file():
            return above
    return Path(folder.anchor)


@contextmanager
def _folders_first(folders: Sequence[Path], besides: Path | None = None) -> Iterator[None]:
    """Put the folders first on `sys.path` for a while, then forget the modules found in them.

    They are forgotten because the next model's neighbours may have the same names. `besides` is the
    file that is being run, which is no neighbour of its own.
    """
    folders = list(dict.fromkeys(folders))
    _ADDED_FOLDERS.update(folder for folder in folders if str(folder) not in sys.path)
    added = [folder for folder in folders if folder in _ADDED_FOLDERS]
    with _our_packages_hidden(folders, besides):
        before = set(sys.modules)
        sys.path[:0] = map(str, folders)
        importlib.invalidate_caches()
        try:
            yield
        finally:
            for folder in map(str, folders):
                sys.path.remove(folder)
                if folder not in sys.path:
                    sys.path.append(folder)  # for imports inside a function
            imported = set(sys.modules) - before
            neighbours = {
                name for name in imported if _file_of(sys.modules[name]) in _files_of(name, added)
            }
            _forget(neighbours)


@contextmanager
def _our_packages_hidden(folders: Sequence[Path], besides: Path | None) -> Iterator[None]:
    """Hide our packages for a while, if a neighbour such as kepler.py has the name of one."""
    shadowed = {
        name
        for name in OUR_PACKAGES
        if _files_of(name, folders) - {besides, _file_of(sys.modules.get(name))}
    }
    ours = _forget(shadowed)
    try:
        yield
    finally:
        _forget(shadowed)
        sys.modules.update(ours)


def _forget(packages: Collection[str]) -> dict[str, ModuleType]:
    """Take the packages and their submodules out of `sys.modules`, and return them."""
    names = [name for name in sys.modules if name.partition(".")[0] in packages]
    return {name: sys.modules.pop(name) for name in names}


def _files_of(name: str, folders: Sequence[Path]) -> set[Path]:
    """The files in these folders that are a module or a package of this name."""
    files = (folder / file for folder in folders for file in (f"{name}.py", f"{name}/__init__.py"))
    return {file for file in files if file.is_file()}


def _file_of(module: ModuleType | None) -> Path | None:
    file = getattr(module, "__file__", None)
    return Path(file).resolve() if isinstance(file, str) else None

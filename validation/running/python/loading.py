"""Importing a user's file or module, so that it finds what it would if Python ran it."""

from __future__ import annotations

import ast
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType

from . import MODULES_AT_START

SPARE_NAME = "_engine"


def load_code(where: str, search_path: Sequence[str]) -> ModuleType:
    """Import a file, or a module. `search_path`, if given, replaces the interpreter's own."""
    sys.argv[:] = [where]
    sys.path[:] = search_path or sys.path
    if not where.lower().endswith(".py"):
        _search_first([Path.cwd()])
        return import_module(where)
    path = Path(where).resolve()
    imported, levels_up = _imports_of(path)
    root = _above_packages(path.parent, levels_up)
    packages = path.parent.relative_to(root).parts
    if levels_up or imported.intersection(packages[:1]):
        return _as_member(path, root)
    # A package's folder would hide standard modules, so it is searched only if the file needs it.
    not_standard = imported.difference(getattr(sys, "stdlib_module_names", ()))
    is_script = not packages or any(_has_module(path.parent, name) for name in not_standard)
    _search_first([path.parent, root] if is_script else [root])
    sys.path.append(str(path.parent))
    return _run(path, path.stem if path.stem not in sys.modules else SPARE_NAME)


def _as_member(path: Path, root: Path) -> ModuleType:
    """Import the file as a part of its package, as `python -m package.engine` would."""
    _search_first([root])
    sys.path.append(str(path.parent))
    top, *inner = path.relative_to(root).with_suffix("").parts
    if not _leads_to(top, root / top):  # as for a plain folder called "code" or "v1.2"
        spec = ModuleSpec(SPARE_NAME, None)
        spec.submodule_search_locations = [str(root / top)]
        sys.modules[SPARE_NAME], top = module_from_spec(spec), SPARE_NAME
    return import_module(".".join([top, *inner]))


def _run(path: Path, name: str) -> ModuleType:
    """Run the file as the module of this name, which a neighbour that imports it then gets."""
    loader = SourceFileLoader(name, str(path))
    spec = spec_from_file_location(name, path, loader=loader)
    assert spec
    sys.modules[name] = module = module_from_spec(spec)
    module.__package__ = ""
    exec(loader.source_to_code(path.read_bytes(), str(path)), vars(module))
    return module


def _search_first(folders: Sequence[Path]) -> None:
    """Put these folders before the library, even for a module that the runner has imported."""
    sys.path[:0] = map(str, folders)
    for name in sys.modules.keys() - MODULES_AT_START:
        if any(_has_module(folder, name.partition(".")[0]) for folder in folders):
            del sys.modules[name]


def _imports_of(path: Path) -> tuple[set[str], int]:
    """The top-level names that the file imports, and how far up its relative imports go."""
    names: set[str] = set()
    levels_up = 0
    for node in ast.walk(ast.parse(path.read_bytes(), str(path))):
        if isinstance(node, ast.Import):
            names.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level:
            levels_up = max(levels_up, node.level)
        elif isinstance(node, ast.ImportFrom):
            names.add(str(node.module))
    return {name.partition(".")[0] for name in names}, levels_up


def _above_packages(folder: Path, levels_up: int) -> Path:
    """Find the nearest folder that is no package, and is at least so many levels up."""
    for level, above in enumerate((folder, *folder.parents)):
        if level >= levels_up and not (above / "__init__.py").is_file():
            return above
    return Path(folder.anchor)


def _has_module(folder: Path, name: str) -> bool:
    return (folder / f"{name}.py").is_file() or (folder / name / "__init__.py").is_file()


def _leads_to(name: str, folder: Path) -> bool:
    """Whether importing this name gives the package in this folder."""
    spec = None if "." in name or name in sys.modules else find_spec(name)
    return spec is not None and str(folder) in (spec.submodule_search_locations or ())

"""What a module holds: its functions, those functions' parameters, and its tables."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from contextlib import suppress
from types import ModuleType
from typing import Any

MOST_ROWS = 200
_IN_ORDER = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)


def look_up(module: ModuleType, name: str) -> tuple[Any, Any]:
    """Find a dotted name. Return the module, class or object that has it, and its value or None."""
    owner, found = None, module
    for part in name.split("."):
        owner, found = found, getattr(found, part, None)  # type: ignore[assignment]
    return owner, found


def functions_beside(module: ModuleType, name: str) -> list[str]:
    """List the functions in the place where this dotted name was looked for."""
    owner = look_up(module, name)[0]
    return [n for n in dir(owner) if n[0] != "_" and callable(getattr(owner, n, None))]


def signature_of(module: ModuleType, name: str) -> dict[str, Any] | None:
    """The function's parameters, and for a method those of its class. None if there is none."""
    owner, function = look_up(module, name)
    if not callable(function):
        return None
    names, required, takes_more = _parameters(function)
    # A static method or a class method is no plain function in its class, and takes no self.
    as_declared = inspect.getattr_static(owner, name.rpartition(".")[2], None)
    if inspect.isclass(owner) and inspect.isfunction(as_declared):
        return {"own": [names[1:], required - 1, takes_more], "ofClass": _parameters(owner)}
    return {"own": [names, required, takes_more]}


def containers_of(module: ModuleType) -> list[list[Any]]:
    """For each value that holds things under names: [its name, its kind, the keys, the field]."""
    scope = {name: value for name, value in vars(module).items() if name[:2] != "__"}
    found = []
    for name, value in scope.items():
        with suppress(Exception):  # what cannot be listed is no table
            found += [[name, *rest] for rest in _as_containers(value)]
    return [*found, ["", "scope", list(scope)]]


def _parameters(function: Callable[..., Any]) -> tuple[list[str], int, bool]:
    """Their names, how many have no default, and whether it takes more."""
    try:
        every = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):  # compiled code may not say
        return [], 0, True
    in_order = [parameter for parameter in every if parameter.kind in _IN_ORDER]
    return (
        [parameter.name for parameter in in_order],
        sum(parameter.default is parameter.empty for parameter in in_order),
        any(parameter.kind is parameter.VAR_POSITIONAL for parameter in every),
    )


def _as_containers(value: Any) -> list[list[Any]]:
    """List the ways in which a top-level value could hold rows under the planets' names."""
    if isinstance(value, Mapping):
        return [["mapping", [key for key in value if isinstance(key, str)]]]
    if not isinstance(value, (list, tuple)) or hasattr(value, "_fields"):
        return [] if inspect.isroutine(value) else [["attributes", dir(value)]]
    items = value[:MOST_ROWS]
    containers = [["names", [item for item in items if isinstance(item, str)]]]
    kind = "mappings" if all(isinstance(item, Mapping) for item in items) else "objects"
    rows = [_texts_in(item) for item in items]
    for field in rows[0] if rows else ():
        if all(field in row for row in rows):
            containers.append([kind, [row[field] for row in rows], field])
    return containers


def _texts_in(row: Any) -> dict[str, str]:
    """A row's items or attributes that are text, and so could be its name."""
    if isinstance(row, Mapping):
        return {k: v for k, v in row.items() if isinstance(k, str) and isinstance(v, str)}
    texts = {}
    for name in (name for name in dir(row) if name[0] != "_"):
        with suppress(Exception):  # a property that is not ready
            if isinstance(text := getattr(row, name), str):
                texts[name] = text
    return texts

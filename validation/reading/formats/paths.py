"""A tree to records: a list of rows, a mapping by name, or columns, wherever in it they are."""

import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from ...core.bodies import folded, is_known
from ...core.errors import InputError
from ...core.files import signature
from ..columns import count_fields
from ..document import DEEPEST_NESTING, STORED_KEYS, Document, Record, text_of, too_deep
from ..vocabulary import WORDS, fields_of, is_rate_marker, meaning_of, units_in
from . import grid

# The headers under which a record's own key, or that of its list, is offered as the body's name.
KEY, LIST_KEY = "entry", "listed under"
_INHERITED = {"epoch", "frame", "equinox"}


class Pairs(list[tuple[str, Any]]):
    """A mapping that keeps repeated keys, so that a body given twice can be refused."""


def read(path: Path, form: str, tree: Any, mapping: Mapping[str, str]) -> Document:
    """The records in a parsed file."""
    _require_shallow(path, tree)
    top = dict(tree) if isinstance(tree, Pairs) else {}
    if isinstance(top.get("orbit"), Pairs) and isinstance(top.get("object"), Pairs):
        return Document(path, "SBDB API JSON", [_sbdb_record(path, top)])
    if _is_list_of(top.get("data"), list) and isinstance(top.get("fields"), list):
        tree = [top["fields"], *top["data"]]  # SBDB's query API
    if _is_list_of(tree, list):
        return grid.read(path, form, enumerate(tree, 1), mapping)
    stored: dict[str, Any] = {}
    if top.get("generator") == signature("table"):
        stored = {key: _plain(top[key]) for key in STORED_KEYS if key in top}
        tree = top.get("bodies")
    return Document(path, form, _Walker(mapping).walk(tree, "", "", Pairs()), stored=stored)


def flat_records(path: Path, values: Iterable[Any]) -> Iterator[Record]:
    """One record for each of a stream of objects."""
    walker = _Walker({})
    for number, value in enumerate(values, 1):
        if not isinstance(value, Pairs) or not value:
            raise InputError(f"{path}, entry {number}: this is not an object with keys. Remove it.")
        headers, cells = zip(*value, strict=True)
        if {list, Pairs} & set(map(type, cells)):
            _require_shallow(path, value)
            headers, cells = zip(*walker.flatten(value) or value, strict=True)
        yield Record(f"entry {number}", headers, cells)


class _Walker:
    def __init__(self, mapping: Mapping[str, str]) -> None:
        self.mapping = mapping

    def walk(self, node: Any, name: str, place: str, inherited: Pairs) -> Iterator[Record]:
        if isinstance(node, Pairs):
            if self._is_record(node, name):
                yield from self._records(node, name, place or "the top level", inherited)
                return
            inherited = Pairs([*_shared_facts(node), *inherited])
            children = [(key, f"entry {key[:60]!r}", value) for key, value in node]
        elif isinstance(node, list):
            # Where rows name themselves, the list's key is no name for one that does not.
            name = "" if any(map(_has_name, node)) and not is_known(name) else name
            children = [(name, f"entry {number}", item) for number, item in enumerate(node, 1)]
        else:
            return
        among_records = any(self._is_record(child, key) for key, _, child in children)
        for key, where, child in children:
            # A record's siblings are records too, however damaged: none may vanish in silence.
            is_body = is_known(key) or not isinstance(node, Pairs)
            if among_records and isinstance(child, Pairs) and (is_body or self._count(child) > 2):
                yield from self._records(
                    child, key, where, inherited, KEY if isinstance(node, Pairs) else LIST_KEY
                )
            elif among_records and is_known(key) and not isinstance(child, list):
                yield Record(where, (KEY,), [key])
            else:
                yield from self.walk(child, key, where, inherited)

    def flatten(self, node: Pairs, marker: str = "") -> Pairs:
        """A record's own cells, with those of the groups that hold its elements or rates."""
        cells = Pairs()
        for key, value in node:
            header = f"{key} {marker}".strip()
            if not isinstance(value, list) or folded(key) == "terms":
                cells.append((header, value))
            elif fields_of(key) and (parts := _parts(header, value)):
                cells += parts
            elif isinstance(value, Pairs) and is_rate_marker(key):
                cells += self.flatten(value, key)
            elif isinstance(value, Pairs) and (
                folded(key) in WORDS["groups"] or self._count(value) > 3
            ):
                cells += self.flatten(value, marker)
            elif re.match("pos|xyz", folded(key)) and type(value) is list and len(value) == 3:
                unit = stated.name if (stated := meaning_of(key).unit) else ""
                cells += zip((f"{axis} {unit}".strip() for axis in "xyz"), value, strict=True)
            elif fields_of(key):
                cells.append((header, value))
        return cells

    def _count(self, node: Pairs) -> int:
        return count_fields((key for key, _ in node), self.mapping)

    def _is_record(self, node: Any, name: str) -> bool:
        if not isinstance(node, Pairs):
            return False
        named = is_known(name) or _has_name(node)
        holds_rows = any(
            _is_list_of(v, Pairs) and self._count(v[0]) > 3 for k, v in node if k != "terms"
        )
        groups = [(k, v) for k, v in node if isinstance(v, Pairs) and not is_known(k)]
        return self._count(node) > 3 + holds_rows or any(
            self._count(group) > 3 and (named or folded(key) in WORDS["groups"])
            for key, group in groups
        )

    def _records(
        self, node: Pairs, name: str, place: str, inherited: Pairs, name_header: str = KEY
    ) -> Iterator[Record]:
        for key, row in (self._count(node) > 3 and _columns_to_rows(node)) or [(name, node)]:
            cells = self.flatten(row)
            for fact in inherited:
                if not any(fields_of(header) & fields_of(fact[0]) for header, _ in cells):
                    cells.append(fact)
            cells += [(name_header, key)] * bool(key)
            headers = tuple(header for header, _ in cells)
            yield Record(place, headers, [cell for _, cell in cells])


def _has_name(node: Any) -> bool:
    return isinstance(node, Pairs) and any(
        "body" in fields_of(key) and isinstance(value, str) for key, value in node
    )


def _parts(header: str, value: list[Any]) -> Pairs:
    """The cells of {"value": 1.5, "unit": "au", "rate": 0.1} or of [value, rate]."""
    if not isinstance(value, Pairs):
        return Pairs(zip((header, f"{header} rate"), value, strict=True) if len(value) == 2 else ())
    unit = next((text_of(cell) for key, cell in value if folded(key) in ("unit", "units")), "")
    cells = [(f"{header} {key}", cell) for key, cell in value if not isinstance(cell, list)]
    return Pairs(
        (f"{name} ({unit})" if unit and not meaning_of(name).rate else name, cell)
        for name, cell in cells
        if fields_of(name) & fields_of(header)
    )


def _columns_to_rows(node: Pairs) -> list[tuple[str, Pairs]]:
    """Rows from {"a": {"mars": ...}, ...} or from {"name": [...], "a": [...], ...}."""
    values = [value for _, value in node]
    if _is_list_of(values, list) and len({len(value) for value in values}) == 1:
        return [
            ("", Pairs(zip((key for key, _ in node), row, strict=True)))
            for row in zip(*values, strict=True)
        ]
    if not _is_list_of(values, Pairs) or any(_parts(key, value) for key, value in node):
        return []
    columns = [(key, dict(column)) for key, column in node]
    names = dict.fromkeys(name for _, column in columns for name in column)
    return [(name, Pairs((key, column.get(name)) for key, column in columns)) for name in names]


def _shared_facts(node: Pairs) -> Iterator[tuple[str, Any]]:
    """An epoch or frame that is stated once, beside the bodies or in a block such as "meta"."""
    for key, value in node:
        if folded(key) in ("meta", "metadata", "info", "header") and isinstance(value, Pairs):
            yield from _shared_facts(value)
        elif (
            fields_of(key) & _INHERITED
            and "date" not in folded(key)
            and not isinstance(value, list)
        ):
            yield key, value


def _sbdb_record(path: Path, top: dict[str, Any]) -> Record:
    try:
        orbit = dict(top["orbit"])
        row = {"fullname": dict(top["object"])["fullname"], "epoch": orbit["epoch"]}
        row["equinox"] = orbit.get("equinox")
        for element in map(dict, orbit["elements"]):
            unit = text_of(element.get("units"))
            row[element["name"] + f" ({unit})" * bool(units_in(unit))] = element["value"]
    except (KeyError, TypeError, ValueError):
        raise InputError(f"{path} is not a whole answer of the SBDB API. Fetch it again.") from None
    return Record("orbit.elements", tuple(row), list(row.values()))


def _is_list_of(node: Any, kind: type) -> bool:
    return type(node) is list and bool(node) and all(type(item) is kind for item in node)


def _plain(node: Any) -> Any:
    if isinstance(node, Pairs):
        return {key: _plain(value) for key, value in node}
    return [_plain(item) for item in node] if isinstance(node, list) else node


def _require_shallow(path: Path, node: Any, depth: int = 1) -> None:
    if isinstance(node, list):
        if depth > DEEPEST_NESTING:
            raise too_deep(path)
        for child in (value for _, value in node) if isinstance(node, Pairs) else node:
            _require_shallow(path, child, depth + 1)

"""A tree to records, whether it came from JSON, TOML, YAML or source code."""

from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from ...core.bodies import is_known
from ...core.errors import InputError
from ...core.files import signature
from ..document import (
    DEEPEST_NESTING,
    STORED_KEYS,
    Document,
    Pairs,
    Record,
    Request,
    is_number,
    number_in,
    place_of,
    text_of,
    too_deep,
)
from ..resemblance import planet_by_speed
from ..vocabulary import fields_of, meaning_of, units_in
from . import grid
from .headers import children, regrouped, single_field
from .parts import LIST_KEY, Finder, Part
from .reshaping import is_list_of
from .tables import choose, gather


def read_data(path: Path, form: str, tree: Any, request: Request) -> Document:
    """The records in a parsed data file."""
    _require_shallow(path, tree)
    top = dict(tree) if isinstance(tree, Pairs) else {}
    if isinstance(top.get("orbit"), Pairs) and isinstance(top.get("object"), Pairs):
        return Document(path, "SBDB API JSON", [_sbdb_record(path, top)])
    if is_list_of(top.get("data"), list) and isinstance(top.get("fields"), list):
        tree = [top["fields"], *top["data"]]  # SBDB's query API
    if is_list_of(tree, list) and not any(isinstance(cell, list) for cell in tree[0]):
        return grid.read(path, form, enumerate(tree, 1), request.mapping)
    stored: dict[str, Any] = {}
    if top.get("generator") == signature("table"):
        stored = {key: _plain(top[key]) for key in STORED_KEYS if key in top}
        tree = top.get("bodies")
    document = _document(path, form, tree, request, is_source=False) or Document(path, form, [])
    document.stored = stored
    return document


def read_source(path: Path, language: str, tree: Any, request: Request) -> Document | None:
    """The records in a parsed program, if it has any."""
    return _document(path, language, tree, request, is_source=True)


def flat_records(path: Path, values: Iterable[Any]) -> Iterator[Record]:
    """One record for each of a stream of objects."""
    for number, value in enumerate(values, 1):
        if not isinstance(value, Pairs) or not value:
            raise InputError(f"{path}, entry {number}: this is not an object with keys. Remove it.")
        headers, cells = zip(*value, strict=True)
        if {list, Pairs} & set(map(type, cells)):
            _require_shallow(path, value)
            headers, cells = zip(*_flattened(value) or value, strict=True)
        yield Record(f"entry {number}", headers, cells)


def _document(
    path: Path, form: str, tree: Any, request: Request, is_source: bool
) -> Document | None:
    parts = Finder(request, is_source).find(tree, path.stem) if isinstance(tree, list) else []
    if not (tables := gather(parts, is_source)):
        return None
    table, notes = choose(path, tables, request.table)
    self_named = any(part.name for part in table.parts)
    records = [_record(part, is_source, self_named) for part in table.parts]
    if is_source and request.table is None:
        notes += _stray_rates(tree, records)
    document = Document(path, form, records, notes, is_source=is_source)
    document.table = next(number for number, one in enumerate(tables, 1) if one is table)
    document.has_other_tables = len(tables) > 1
    return document


def _stray_rates(tree: Any, records: list[Record]) -> list[str]:
    """Rates that the file plainly has, and that were not found to belong to the table."""

    def speeds(node: Any) -> Iterator[Any]:
        if isinstance(node, list):
            yield from (cell for _, child in children(node) for cell in speeds(child))
        elif is_number(node) and len(node) > 7 and planet_by_speed([node.number or 0.0]):
            yield node

    if any(speeds([list(record.cells) for record in records])):
        return []
    places = filter(None, map(place_of, speeds(tree)))
    return [
        f"Line {place.line} seems to hold the planets' rates, but they could not be tied to the "
        "table, and are not used. To measure them too, name the function that uses them."
        for place in islice(places, 1)
    ]


def _record(part: Part, is_source: bool, self_named: bool) -> Record:
    cells = Pairs(part.cells)
    if is_source and not part.spot.site:  # at the top of a program, a date is the one asked for
        cells = Pairs(
            (f"variable.{h}" if "date" in fields_of(h) and "epoch" not in h.lower() else h, c)
            for h, c in cells
        )
    for fact in (*part.labels, *part.spot.inherited):
        # Where rows name themselves, the list's key is no name for one that does not.
        if fact[0] == LIST_KEY and self_named and not part.body:
            continue
        fields = fields_of(fact[0]) - {"body", "date", "long_perihelion"}
        if not any(fields_of(header) & fields for header, _ in cells):
            cells.append(fact)
    lines = (found.line for _, cell in part.cells if (found := place_of(cell)))
    place = next(lines, part.spot.place) if is_source else part.spot.place
    values = [cell for _, cell in cells]
    return Record(place, _distinct(cells), values, recognised_from=part.recognised_from)


def _distinct(cells: Pairs) -> tuple[str, ...]:
    """A known name that comes twice is an error, but any other just needs telling apart.

    So does a text where a number is meant, such as a German name under `de`.
    """
    numeric = {header for header, cell in cells if is_number(cell)}
    counts: dict[str, int] = {}
    result = []
    for header, cell in cells:
        counts[header] = counts.get(header, 0) + 1
        is_name = isinstance(cell, str) and is_known(cell) and meaning_of(header).rate
        if fields_of(header) and (is_name or (header in numeric and number_in(cell) is None)):
            result.append(f"{header} as text")
        else:
            is_repeat = counts[header] > 1 and not fields_of(header)
            result.append(f"{header} #{counts[header]}" if is_repeat else header)
    return tuple(result)


def _flattened(node: list[Any]) -> Pairs:
    cells = Pairs()
    for number, (key, value) in enumerate(children(node), 1):
        header = key or str(number)
        if isinstance(value, list):
            cells += single_field(header, value) or regrouped(header, _flattened(value))
        else:
            cells.append((header, value))
    return cells


def _sbdb_record(path: Path, top: dict[str, Any]) -> Record:
    try:
        orbit = dict(top["orbit"])
        row = {"fullname": dict(top["object"])["fullname"], "epoch": orbit["epoch"]}
        row["equinox"] = orbit.get("equinox")
        for element in map(dict, orbit["elements"]):
            unit = text_of(element.get("units"))
            header = f"{element['name']} ({unit})" if units_in(unit) else str(element["name"])
            row[header] = element["value"]
    except (KeyError, TypeError, ValueError):
        raise InputError(f"{path} is not a whole answer of the SBDB API. Fetch it again.") from None
    return Record("orbit.elements", tuple(row), list(row.values()))


def _plain(node: Any) -> Any:
    if isinstance(node, Pairs):
        return {key: _plain(value) for key, value in node}
    if isinstance(node, list):
        return [_plain(item) for item in node]
    return node.number if is_number(node) else node


def _require_shallow(path: Path, node: Any, depth: int = 1) -> None:
    if isinstance(node, list):
        if depth > DEEPEST_NESTING:
            raise too_deep(path)
        for _, child in children(node):
            _require_shallow(path, child, depth + 1)

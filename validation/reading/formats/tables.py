"""Parts to tables: which belong together, and which of several tables is the fullest."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from kepler.columns import TABLE_2B

from ...core.bodies import PLANETS, body_key, is_known, label
from ...core.errors import InputError
from ...core.wording import listing
from ...published.fields import HAS_RATE, RATE
from ..document import UNKNOWN, Cell, Pairs, place_of
from ..resemblance import (
    MOST_NUMBERS,
    SHAPE_FIELDS,
    fields_among,
    has_table_2b,
    planet_by_speed,
    planet_of,
)
from ..vocabulary import TABLE_FIELDS, fields_of, meaning_of, rate_marker
from . import headers
from .parts import KEY, Part

# Of more tables than this, the earlier ones are taken to be complete.
OPEN_TABLES = 20
# Six elements and a speed.
WHOLE = 7
_OTHER_WAYS = ("q", "true_anomaly", "perihelion_time", "mean_motion")


@dataclass
class Rows:
    """One table."""

    parts: list[Part] = field(default_factory=list)
    #: Where each body was found.
    sites: dict[str, tuple[str, ...]] = field(default_factory=dict)

    def add(self, part: Part) -> None:
        """Append a row."""
        self.parts.append(part)
        self.sites[_identity(part)] = part.spot.site

    @property
    def lines(self) -> str:
        """As in "lines 4 to 12"."""
        lines = [p.line for part in self.parts for _, c in part.cells if (p := place_of(c))]
        if not lines:
            return self.parts[0].spot.place
        return f"line {lines[0]}" if len(set(lines)) == 1 else f"lines {min(lines)} to {max(lines)}"

    @property
    def fullness(self) -> tuple[bool, int, int]:
        """Whether positions can be had from it, then how much it says of the planets."""
        planets = [_fields(part) for part in self.parts[:50] if part.body in PLANETS]
        whole = any(
            "node" in fields and fields & {"mean_anomaly", "mean_longitude", "perihelion_time"}
            for fields in planets
        )
        return whole, sum(map(len, planets)), len(self.parts)


def gather(parts: list[Part], is_source: bool) -> list[Rows]:
    """The tables, in the order of the file."""
    parts = sorted(parts, key=_offset) if is_source else parts
    tables: list[Rows] = []
    for part in (part for part in parts if part.is_orbit):
        homes = [table for table in tables[-OPEN_TABLES:] if _belongs(part, table, is_source)]
        # Of tables at the same site, a row goes on with the one that stands nearest above it.
        homes.sort(key=lambda t: (t.parts[-1].spot.site != part.spot.site, -_offset(t.parts[-1])))
        if not homes:
            tables.append(Rows())
        (homes or tables[-1:])[0].add(part)
    homes_by_site = {part.spot.site: table for table in tables for part in table.parts}
    loose = []
    for part in (part for part in parts if not part.is_orbit):
        home = homes_by_site.get(part.spot.site)
        if home and part.labels and _is_damaged_row(part, home, is_source):
            home.add(part)
        elif part.body in PLANETS:
            loose.append(part)
    scattered = _scattered_tables(loose)
    for part in loose:
        _supplement(tables, part)
    return sorted(tables + scattered, key=lambda table: _offset(table.parts[0]))


def choose(path: Path, tables: list[Rows], wanted: int | None) -> tuple[Rows, list[str]]:
    """The table asked for, or the fullest, with a note if there was a choice."""
    if wanted is not None and not 1 <= wanted <= len(tables):
        raise InputError(f"{path} has no table {wanted}. It has {_list(tables, None)}.")
    if len(tables) == 1:
        return tables[0], []
    chosen = tables[wanted - 1] if wanted else max(tables, key=lambda table: table.fullness)
    return chosen, [
        f"Of {len(tables)} tables, the one on {chosen.lines} is read"
        f"{'' if wanted else ', as the fullest'}. --table picks another: {_list(tables, chosen)}."
    ]


def _list(tables: list[Rows], left_out: Rows | None) -> str:
    return listing(
        (
            f"{number} ({table.lines}: {listing(map(label, map(_identity, table.parts)), most=2)})"
            for number, table in enumerate(tables, 1)
            if table is not left_out
        ),
        most=6,
    )


def _belongs(part: Part, table: Rows, is_source: bool) -> bool:
    site = table.sites.get(_identity(part))
    if not is_source:  # twice in one list is a mistake to be reported, or a series of positions
        return site in (None, part.spot.site)
    return site is None and _are_alike(part, table.parts[0])


def _are_alike(first: Part, second: Part) -> bool:
    ours, theirs = ({header for header, _ in part.cells} for part in (first, second))
    named = [{header for header in side if fields_of(header)} for side in (ours, theirs)]
    ours, theirs = named if max(map(len, named)) > headers.FEW_FIELDS else (ours, theirs)
    return len(ours & theirs) > 0.6 * min(len(ours), len(theirs)) > 0 and len(
        ours & theirs
    ) > 0.3 * max(len(ours), len(theirs))


def _is_damaged_row(part: Part, table: Rows, is_source: bool) -> bool:
    if _identity(part) in table.sites:
        return False
    return not is_source or _are_alike(part, table.parts[0])


def _scattered_tables(loose: list[Part]) -> list[Rows]:
    """Tables whose rows stand nowhere together: parallel arrays, or a constant for each number."""
    layers: list[dict[str, Part]] = []
    seen: dict[tuple[str, str], int] = {}
    for part in loose:
        for header, cell in _as_supplement(part):
            depth = seen[part.body, header] = seen.get((part.body, header), -1) + 1
            if depth == len(layers):
                layers.append({})
            empty = Part(part.spot, Pairs(), part.body, True, Pairs([(KEY, part.body)]))
            row = layers[depth].setdefault(part.body, empty)
            row.cells.append((header, cell))
            row.recognised_from += part.recognised_from
    tables = []
    for layer in layers[:OPEN_TABLES]:
        orbits = [
            p for p in layer.values() if planet_of(p.numbers) or len(_named(p) & {*HAS_RATE}) > 3
        ]
        if orbits:
            tables.append(Rows([p for p in layer.values() if _are_alike(p, orbits[0])]))
    return [table for table in tables if table.parts]


def _supplement(tables: list[Rows], part: Part) -> None:
    """Add the part, such as a body's rates, to that body's row in the nearest table above it."""
    having = [table for table in tables[-OPEN_TABLES:] if part.body in table.sites]
    above = [table for table in having if _offset(table.parts[0]) <= _offset(part)]
    for table in above[-1:] or having[:1]:
        row = next(row for row in table.parts if row.body == part.body)
        if len(row.cells) < 2 * MOST_NUMBERS:
            row.recognised_from += part.recognised_from
            named, taken = _settled_fields(row), {header for header, _ in row.cells}
            row.cells += [
                (header, _borrowed(cell))
                for header, cell in _as_supplement(part)[:MOST_NUMBERS]
                if header not in taken and not _fields_of(header) & named
            ]


def _borrowed(cell: Any) -> Any:
    """A row that seems to lack `MARS_L` may have it in an expression, such as `-MARS_L`."""
    is_used = isinstance(cell, Cell) and cell.other_uses > 0 and not is_known(cell.constant)
    return cell.copy_with(factors=(UNKNOWN,)) if is_used and not cell.is_resolved else cell


def _settled_fields(row: Part) -> set[str]:
    """A row that has its speed lacks no element, whatever else is said of its body elsewhere."""
    is_whole = planet_by_speed(row.numbers) and len(fields_among(row.body, row.numbers)) >= WHOLE
    return _named(row) | ({*SHAPE_FIELDS, *_OTHER_WAYS} if is_whole else set())


def _as_supplement(part: Part) -> Pairs:
    if not part.labels:  # its headers have the key in them already
        return part.cells
    if has_table_2b(part.body, part.numbers) and len(part.numbers) <= len(TABLE_2B):
        return headers.under("Table 2b", part.cells)  # apart from rates that stand alike
    key = " ".join(filter(None, (*part.spot.site[-1:], headers.without_body(part.spot.key))))
    if rate_marker(key) or headers.are_unmarked_rates(part.cells):
        return headers.as_rates(part.cells, rate_marker(key) or "rate")
    values = [cell for _, cell in part.cells]
    is_list = all(header.isdecimal() for header, _ in part.cells)
    return (is_list and headers.single_field(key, values)) or headers.under(
        key or "its", part.cells
    )


def _fields(part: Part) -> set[str]:
    return _named(part) | fields_among(part.body, part.numbers[:200])


def _named(part: Part) -> set[str]:
    return {name for header, _ in part.cells for name in _fields_of(header)}


def _fields_of(header: str) -> set[str]:
    """Only the likeliest, and a rate apart from its element."""
    meaning = meaning_of(header)
    claims = sorted(claim for claim in meaning.claims if claim.field in TABLE_FIELDS)
    return {claim.field + (RATE if meaning.rate else "") for claim in claims[:1]}


def _identity(part: Part) -> str:
    names = (part.name, *(text for header, text in part.labels if header != "parent"))
    return part.body or body_key(next(filter(None, names), part.spot.place))


def _offset(part: Part) -> int:
    return next((cell.offset for _, cell in part.cells if getattr(cell, "lines", None)), 0)

"""Finding the bodies in a tree. A part is what one place in it says about one body."""

import re
from dataclasses import dataclass, field
from itertools import count
from typing import Any, NamedTuple

from ...core.bodies import PLANETS, body_in, body_key, is_known
from ..document import MOST_COLUMNS, Name, Pairs, Polynomial, Request, number_in
from ..resemblance import MOST_NUMBERS, planet_by_speed, planet_of, planets_by_size
from ..vocabulary import COORDINATE_FIELDS, count_fields, fields_of, rate_marker
from . import headers
from .headers import FEW_FIELDS, children
from .reshaping import as_rows

# The headers under which a name that is no cell of the row is offered as the body's.
KEY, LIST_KEY, RECOGNISED = "entry", "listed under", "recognised as"
# A number that lies under this many keys is no longer about the row.
DEEPEST_IN_A_ROW = 2
# Six rates, and perhaps Table 2b's four numbers.
RATES_OF_ONE_PLANET = (6, 10)


class Spot(NamedTuple):
    """Where a node hangs in the tree."""

    key: str = ""
    #: The keys that lead to it, without bodies' names and positions: the same for all of a table.
    site: tuple[str, ...] = ()
    #: Words for messages.
    place: str = "the top level"
    #: The key of the list that it is in.
    listed_under: str = ""
    inherited: tuple[tuple[str, Any], ...] = ()


@dataclass
class Part:
    """`body` is the key of the Sun, a planet or a large moon, and otherwise ""."""

    spot: Spot
    cells: Pairs
    body: str = ""
    #: Whether it is a row by itself. If not, it may add to one.
    is_orbit: bool = False
    #: Cells that give the name, or the body that it circles, where the row's own do not.
    labels: Pairs = field(default_factory=Pairs)
    #: As in a Record.
    recognised_from: tuple[str, ...] = ()

    @property
    def numbers(self) -> list[float]:
        """Its plain numbers."""
        return [n for _, cell in self.cells if (n := number_in(cell)) is not None]

    @property
    def name(self) -> str:
        """What a cell of its own calls it."""
        names = (c for h, c in self.cells if isinstance(c, str) and "body" in fields_of(h))
        return next((name for name in names if number_in(name) is None), "")


#: A child that is no body: its key or number, the node itself, and what it holds.
Group = tuple[str, list[Any], Part]


class Finder:
    """Walks a tree from the leaves up. Cells rise until they reach a node that is a body."""

    def __init__(self, request: Request, is_source: bool) -> None:
        self.mapping, self.is_source = request.mapping, is_source
        self.parts: list[Part] = []
        #: By length: the bodies of the latest list that had one item for each.
        self._rosters: dict[int, list[str]] = {}
        #: The lengths of those that were lists of distances, and named no body.
        self._nameless_rosters: set[int] = set()

    def find(self, tree: list[Any], file_name: str) -> list[Part]:
        """Every part. A file that is named after a planet is about that planet."""
        root = self._walk(tree, Spot(file_name if body_in(file_name) in PLANETS else ""))
        if root and root.is_orbit:
            self._emit(root)
        return self.parts

    def _walk(self, node: list[Any], spot: Spot) -> Part | None:
        """What is left over for the parent; None if the node is a body."""
        node, first = as_rows(node), len(self.parts)
        spot = spot._replace(
            inherited=(*headers.shared_facts(node, self.is_source), *spot.inherited)
        )
        own, groups, rows = Part(spot, Pairs()), list[Group](), list[Part]()
        for number, (key, child) in enumerate(children(node), 1):
            if _is_planets_number(key, child):
                self._add_planets_number(spot, key, child)
            elif not isinstance(child, list):
                self._add_leaf(own, key, number, child)
            elif (
                not body_in(key)
                and not self._roster_in(child)
                and (cells := self._one_field(key, number, child))
            ):
                own.cells += cells
            elif group := self._walk(child, _below(spot, key, number)):
                is_repeat = any(key == other for other, _, _ in groups[-20:])
                groups.append((str(number) if is_repeat or not key else key, child, group))
            elif self.parts and self.parts[-1].is_orbit:
                rows.append(self.parts[-1])
        own.body = self._body_of(own)
        if self.is_source and not own.body:
            groups = self._without_stray_rates(groups, first)
        absorbed = self._share_out(own, groups, rows)
        if type(node) is list and len(rows) == len(node) > 1:
            self._rosters[len(node)] = [row.body for row in rows]
        if not own.body and not any(group.is_orbit for _, _, group in absorbed):
            absorbed = [group for group in absorbed if not self._join_roster(*group)]
        if len(absorbed) > MOST_NUMBERS:  # a long list is no part of a row
            absorbed = [group for group in absorbed if group[2].is_orbit]
        for key, _, group in absorbed:
            own.cells += self._as_group(
                key, group, beside_orbit=len(absorbed) > 1 or headers.names_orbit(own.cells)
            )
        return self._finish(own, self.parts[first:])

    def _add_planets_number(self, spot: Spot, key: str, cell: Any) -> None:
        header = headers.without_body(key) or spot.key
        terms = headers.single_field(header, cell) if isinstance(cell, Polynomial) else None
        cells = terms or Pairs([(header, cell)])
        self.parts.append(Part(spot._replace(key=""), cells, body_in(key)))

    def _add_leaf(self, own: Part, key: str, number: int, cell: Any) -> None:
        if is_known(key) and not self.is_source:  # a damaged row
            spot = _below(own.spot, key, number)
            self.parts.append(Part(spot, Pairs(), body_in(key), labels=Pairs([(KEY, key)])))
        elif not self.is_source or _may_matter(key, cell):
            own.cells.append((key or str(number), cell))

    def _one_field(self, key: str, number: int, child: list[Any]) -> Pairs | None:
        if len(child) in self._rosters and len(child) > 2 and type(child) is list:
            return None
        cells = headers.single_field(key or str(number), child)
        return None if cells and _holds_planets(child) else cells

    def _roster_in(self, child: list[Any]) -> bool:
        """Whether this is a list of the planets' names or distances. If so it is remembered."""
        if type(child) is not list or not 2 < len(child) <= 2 * len(PLANETS):
            return False
        firsts = (
            cell[0] if isinstance(cell, list) and 0 < len(cell) < 5 else cell for cell in child
        )
        numbers = [number for cell in firsts if (number := number_in(cell)) is not None]
        bodies = [body_key(c) if isinstance(c, str) and is_known(c) else "" for c in child]
        if len(numbers) == len(child):
            bodies = planets_by_size(numbers)
        if found := sum(body in PLANETS for body in bodies) > len(child) / 2:
            self._rosters[len(child)] = bodies
            if len(numbers) == len(child):
                self._nameless_rosters.add(len(child))
        return found

    def _body_of(self, own: Part) -> str:
        """By a cell that gives its name, by its first text, or by its key."""
        texts = [(h, c) for h, c in own.cells if isinstance(c, str) and number_in(c) is None]
        names = [cell for header, cell in texts if "body" in fields_of(header) and is_known(cell)]
        if own.name and not names and not isinstance(own.name, Name):
            return body_key(own.spot.key) if is_known(own.spot.key) else ""
        others = [c for h, c in texts if not fields_of(h) and body_key(c) != "sun"]
        if names:
            return body_key(names[0])
        if is_known(own.spot.key) or sum(map(is_known, others[:20])) > 2:
            return body_key(own.spot.key) if is_known(own.spot.key) else ""
        return body_key(others[0]) if others and is_known(others[0]) else body_in(own.spot.key)

    def _without_stray_rates(self, groups: list[Group], first: int) -> list[Group]:
        """Among several planets, rates under a name such as `jupRates` say whose they are."""
        owners = [_whose_rates(group.numbers) for _, _, group in groups]
        planets = {*owners, *(part.body for part in self.parts[first:])} & {*PLANETS}
        if len(planets) < 2:
            return groups
        kept, numbers = [], count(1)
        for (key, child, group), owner in zip(groups, owners, strict=True):
            if owner and len(group.numbers) in RATES_OF_ONE_PLANET:
                spot, labels = group.spot._replace(key="rates", site=()), Pairs([(KEY, owner)])
                name = group.spot.key or f"{next(numbers)} of the rates"
                self.parts.append(
                    Part(spot, group.cells, owner, labels=labels, recognised_from=(name,))
                )
            else:
                kept.append((key, child, group))
        return kept

    def _share_out(self, own: Part, groups: list[Group], rows: list[Part]) -> list[Group]:
        """Emit the groups that are rows by themselves. Returns those that belong to this node."""
        orbits = [group for _, _, group in groups if group.is_orbit]
        if len(orbits) > 1 or headers.names_orbit(own.cells):
            orbits = [g for g in orbits if g.name or not headers.are_unmarked_rates(g.cells)]
        apart = orbits if self._stand_apart(own, orbits, rows, groups) else []
        layouts = {_layout(row) for row in (*apart, *rows)}
        leaving, kept = {id(group) for group in apart}, []
        for key, child, group in groups:
            if id(group) in leaving or (layouts and self._is_sibling(group, layouts, own)):
                rows.append(self._emit(group))
            else:
                kept.append((key, child, group))
        return kept

    def _stand_apart(
        self, own: Part, orbits: list[Part], rows: list[Part], groups: list[Group]
    ) -> bool:
        if len(orbits) != 1:
            named = [h for orbit in orbits[:3] for h, _ in orbit.cells if fields_of(h)]
            alike = len({_layout(orbit) for orbit in orbits}) < len(orbits)
            return not own.body or alike or len(set(named)) < len(named)
        if orbits[0].name and not planet_of(orbits[0].numbers):
            return True
        if headers.names_orbit(own.cells):
            return headers.names_orbit(orbits[0].cells)
        numbers = len(own.numbers) + sum(len(group.numbers) for _, _, group in groups)
        return not own.body and (bool(rows) or numbers > MOST_NUMBERS)

    def _is_sibling(self, group: Part, layouts: set[tuple[str, ...]], own: Part) -> bool:
        """A row's siblings are rows too, however damaged: none may vanish in silence."""
        if self.is_source or own.body in PLANETS:
            return (
                _layout(group) in layouts
                and len(group.numbers) > FEW_FIELDS
                and any(isinstance(c, str) and number_in(c) is None for _, c in group.cells)
            )
        return not group.spot.key or self._count(group.cells) >= FEW_FIELDS

    def _join_roster(self, key: str, child: list[Any], group: Part) -> bool:
        """Hand out a list that runs parallel to the planets, an item to each."""
        items = as_rows(child)
        bodies = self._rosters.get(len(items)) if type(items) is list and group.cells else None
        for number, (body, item) in enumerate(zip(bodies or (), items, strict=False), 1):
            cells = Pairs([(key, item)])
            if isinstance(item, list):
                numbered = Pairs((k or str(n), c) for n, (k, c) in enumerate(children(item), 1))
                cells = headers.single_field(key, item) or headers.regrouped(key, numbered)
            if body in PLANETS and all(number_in(cell) is not None for _, cell in cells):
                part = Part(group.spot._replace(key="", site=()), cells, body)
                if len(items) in self._nameless_rosters:
                    part.recognised_from = (f"{number} of the lists",)
                self.parts.append(part)
        return bool(bodies)

    def _as_group(self, key: str, group: Part, beside_orbit: bool) -> Pairs:
        if not group.is_orbit and (len(group.cells) > MOST_NUMBERS or not group.numbers):
            return Pairs()
        if not group.is_orbit:
            group.cells = Pairs(c for c in group.cells if c[0].count(".") < DEEPEST_IN_A_ROW)
        if beside_orbit and not rate_marker(key) and headers.are_unmarked_rates(group.cells):
            return headers.as_rates(group.cells)
        return headers.regrouped(key, group.cells)

    def _finish(self, own: Part, inner: list[Part]) -> Part | None:
        if len(own.cells) > MOST_COLUMNS and self.is_source:
            own.cells = Pairs(cell for cell in own.cells if fields_of(cell[0]))
        are_rates = bool(rate_marker(own.spot.key)) or (
            own.body in PLANETS and headers.are_unmarked_rates(own.cells)
        )
        if self._count(own.cells) > FEW_FIELDS:
            own.is_orbit = not are_rates
        else:
            own.is_orbit = planet_of(own.numbers) is not None
        if not own.body:
            return own
        if own.body in PLANETS:
            for moon in (part for part in inner if part.body not in PLANETS):
                moon.labels.append(("parent", own.body))
        if own.cells or not inner:
            self._label(own)
            self.parts.append(own)
        return None

    def _emit(self, part: Part) -> Part:
        """Take a group that nothing names as a body for a row."""
        part.is_orbit, spot = True, part.spot
        if is_known(spot.listed_under) and not part.name:
            part.body = body_key(spot.listed_under)
        elif not part.name and (planet := planet_of(part.numbers)) and not self._has(planet, spot):
            part.body, part.labels = planet, Pairs([(RECOGNISED, planet)])
            part.recognised_from = (spot.key,)
        if not part.labels and (spot.key or spot.listed_under):
            part.labels.append((KEY, spot.key) if spot.key else (LIST_KEY, spot.listed_under))
        if self.is_source and not part.name and not part.body:
            texts = (c for _, c in part.cells if isinstance(c, str) and number_in(c) is None)
            if text := next((text for text in texts if not isinstance(text, Name)), ""):
                part.labels = Pairs([(KEY, text)])
        self.parts.append(part)
        return part

    def _has(self, planet: str, spot: Spot) -> bool:
        """Whether a neighbour is that planet already, as Saturn is beside its rings."""
        neighbours = (part for part in self.parts[-50:] if part.spot.site == spot.site)
        return bool(spot.key) and any(
            part.body == planet and is_known(part.spot.key) for part in neighbours
        )

    def _label(self, own: Part) -> None:
        key = own.spot.key
        if is_known(own.name):
            own.labels += [(KEY, key)] if key and not self.is_source else []
            return
        if own.is_orbit and not is_known(key) and body_in(key) == own.body:  # only a word of it
            planet = planet_of(own.numbers) or own.body
            own.body = own.body if (own.body, planet) == ("emb", "earth") else planet
            own.recognised_from = (key,)
        own.labels.append(("body" if own.name else KEY, key if is_known(key) else own.body))

    def _count(self, cells: Pairs) -> int:
        """How many fields the cells name. In a program, only numbers count, and no coordinates."""
        if self.is_source:
            cells = Pairs(c for c in cells if number_in(c[1]) is not None and _is_element(c[0]))
        return count_fields((header for header, _ in cells), self.mapping)


def _is_planets_number(key: str, cell: Any) -> bool:
    """As in MARS_A = 1.52, a: {mars: 1.52} or marsE = 0.093 + 0.00008 * T."""
    return (isinstance(cell, Polynomial) or number_in(cell) is not None) and body_in(key) in PLANETS


def _whose_rates(numbers: list[float]) -> str | None:
    """The planet whose speed is among the numbers, unless they are a whole orbit."""
    owner = planet_by_speed(numbers[:MOST_NUMBERS])
    return owner if owner and not planet_of(numbers) else None


def _holds_planets(node: list[Any]) -> bool:
    """Whether a key anywhere within is a planet, whatever field the node itself is called."""
    return any(
        isinstance(child, list) and (body_in(key) in PLANETS or _holds_planets(child))
        for key, child in children(node)
    )


def _is_element(header: str) -> bool:
    return not fields_of(header) or not fields_of(header) <= {*COORDINATE_FIELDS}


def _may_matter(key: str, cell: Any) -> bool:
    """Most of a program's names are variables."""
    return bool(fields_of(key) or is_known(cell)) if isinstance(cell, Name) else cell is not None


def _below(spot: Spot, key: str, number: int) -> Spot:
    place = f"entry {key[:60]!r}" if key else f"entry {number}"
    step = re.sub(r"\d+", "", headers.without_body(spot.key))
    under = "" if key else spot.key or spot.listed_under
    return Spot(key, (*spot.site, step), place, under, spot.inherited)


def _layout(part: Part) -> tuple[str, ...]:
    return tuple(header for header, _ in part.cells)

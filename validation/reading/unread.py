"""Numbers beside a table that may bear on the planets' places, and that were not read.

There are three kinds: a cell's higher powers of time, published numbers of a kind that the rows
lack (such as Table 2b), and a program's further terms for the outer planets.
"""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from kepler.columns import TABLE_2B
from kepler.constants import DAYS_PER_CENTURY

from ..core.bodies import PLANETS
from ..published.fields import DRIFT_FIELDS, SPEED_FIELDS, role_of
from ..published.likeness import GIANTS
from ..published.tables import published_tables
from .cells import Lines, Place, number_in, place_of
from .formats.source import Program, Token
from .meaning.elements import Reading
from .outline.numbers import Numbers
from .outline.statements import (
    Atom,
    Block,
    Bracket,
    Statement,
    blocks_in,
    in_context,
    statements_of,
)

# It takes so many digits to tell a published number, and so many such numbers, to rule out chance.
DIGITS_OF_A_TERM, DIGITS_OF_A_RATE, FEWEST_PUBLISHED = 4, 5, 2
# A program's own constants, such as 0.5 and 180, have fewer digits or no fraction.
DIGITS_OF_A_COEFFICIENT = 3
# With more numbers than this for each giant, a list is of their moons.
MOST_TERMS_A_GIANT = 6
_NUMERAL = re.compile(r"(?<![\w.])\d*\.\d+(?:[eE][-+]?\d{1,3})?")
_WAVE = re.compile(r"(?i)d?(sin|cos)(d|f|_?deg)?")


class _Literal(NamedTuple):
    """A number with a fraction, as it stands in a file. Its sign is left out."""

    value: Decimal
    place: Place

    @property
    def digits(self) -> int:
        return len(self.value.normalize().as_tuple().digits)

    def is_rounded(self, published: float) -> bool:
        last_digit = Decimal(1).scaleb(int(self.value.normalize().as_tuple().exponent))
        return abs(float(self.value) - abs(published)) < float(last_digit)


def unread_places(reading: Reading, data_files: Sequence[Lines]) -> list[Place]:
    """Where they stand, in order. `data_files` has the table's files, if it is in no program."""
    read = {
        (cell.place.line, abs(cell.numeral.value))
        for row in reading.cells.values()
        for cell in row.values()
        if cell.place and cell.numeral
    }

    def unread(literals: Iterator[_Literal]) -> list[_Literal]:
        return [one for one in literals if (one.place.line, one.value) not in read]

    literals = [one for lines in data_files for one in unread(_literals_in_text(lines))]
    terms = []
    for program in reading.programs:
        literals += unread(_literals_among(program.tokens, program))
        table = Numbers(reading, program, free=())
        terms += unread(_further_terms(statements_of(program), program, table, is_on_giant=False))
    found = (one.place for one in (*_published_among(literals, reading), *terms))
    powers = (place_of(cell) for cell in reading.further_terms if number_in(cell) != 0)
    return sorted({*filter(None, powers), *found})


def _published_among(literals: Sequence[_Literal], reading: Reading) -> list[_Literal]:
    """Those that are a published rate, period or term of Table 2b which a planet's row lacks."""
    lacking = set(_lacking_numbers(reading))
    found = [
        one
        for one in literals
        if any(one.digits >= digits and one.is_rounded(value) for value, digits in lacking)
    ]
    return found if len({one.value for one in found}) >= FEWEST_PUBLISHED else []


def _lacking_numbers(reading: Reading) -> Iterator[tuple[float, int]]:
    """Yield each with the digits that it takes to tell it."""
    for body, row in reading.cells.items():
        given = {
            role_of(field) for field, cell in row.items() if cell.value or field not in TABLE_2B
        }
        for values in (t.values[body] for t in published_tables().values() if body in t.values):
            yield from ((values[f], DIGITS_OF_A_TERM) for f in TABLE_2B if f not in given)
            rates = [values[field] for field in DRIFT_FIELDS if role_of(field) not in given]
            if given.isdisjoint(map(role_of, ("period", *SPEED_FIELDS))):
                speed = values["mean_motion"]
                rates += [values["period"], speed, speed / DAYS_PER_CENTURY]
            yield from ((rate, DIGITS_OF_A_RATE) for rate in rates)


def _further_terms(
    statements: Sequence[Statement], program: Program, table: Numbers, is_on_giant: bool
) -> Iterator[_Literal]:
    """The amplitudes of sines in a block that names a giant, and the numbers of a list of giants.

    `is_on_giant` says whether the block round these statements names one.
    """
    for statement in statements:
        tokens = list(_tokens_of(statement.atoms))
        named = set() if table.bodies_in(statement) else _planets_named(tokens)
        has_wave = any(_WAVE.fullmatch(token.text) for token in tokens)
        literals = [
            n for n in _literals_among(tokens, program) if n.digits >= DIGITS_OF_A_COEFFICIENT
        ]
        is_for_giants = {"jupiter", "saturn"} <= named <= set(GIANTS)
        is_a_list_of_terms = is_for_giants and len(literals) <= MOST_TERMS_A_GIANT * len(named)
        if is_a_list_of_terms or (has_wave and (is_on_giant or not named.isdisjoint(GIANTS))):
            yield from literals
        for block in blocks_in(statement.atoms):
            inner = (one for one in block.statements if not table.bodies_in(one))
            within = named.union(*(_planets_named(list(_tokens_of(one.atoms))) for one in inner))
            yield from _further_terms(block.statements, program, table, bool(within & set(GIANTS)))


def _tokens_of(atoms: Sequence[Atom]) -> Iterator[Token]:
    """A statement's own tokens, without those of its blocks, or the angle of a sine or cosine."""
    for _, before, atom, _ in in_context(atoms):
        if isinstance(atom, Bracket):
            yield from () if _WAVE.fullmatch(before) else _tokens_of(atom.atoms)
        elif not isinstance(atom, Block):
            yield atom


def _planets_named(tokens: Sequence[Token]) -> set[str]:
    text = " ".join(token.text for token in tokens).lower()
    return {body for body in PLANETS if body != "emb" and body in text}


def _literals_among(tokens: Sequence[Token], program: Program) -> Iterator[_Literal]:
    for token in tokens:
        if token.kind in ("number", "string") and _NUMERAL.fullmatch(token.text.lstrip("-")):
            yield _Literal(abs(Decimal(token.text)), program.code.lines.place(token.start))


def _literals_in_text(lines: Lines) -> Iterator[_Literal]:
    for found in _NUMERAL.finditer(lines.text):
        yield _Literal(Decimal(found[0]), lines.place(found.start()))

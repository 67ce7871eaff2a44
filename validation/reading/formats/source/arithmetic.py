"""Sums and products of literals, constants and a time variable, as cells."""

import math
import re
from collections import Counter
from dataclasses import dataclass, replace

from ...document import UNKNOWN, Cell, Polynomial, Sign
from ...vocabulary import units_in
from .tokens import Token

_CONSTANTS = {"pi": math.pi, "mpi": math.pi, "π": math.pi, "tau": math.tau, "twopi": math.tau}
# A constant that converts from a unit, and so tells the unit of the literal beside it.
_FROM_UNIT = {
    "au": re.compile(r"(one)?au((to|in|2)?(k?m|\w*meters?))?|k?mperau|astronomicalunit"),
    "deg": re.compile(r"(deg(rees?)?|d)(to|2)r(ad\w*)?|(to)?rad(ian)?s?|radperdeg|deg"),
    "arcsec": re.compile(r"(arcsec\w*|as)(to|2)(r|rad\w*|deg\w*)"),
}
_TIME = re.compile(r"(?i)t|cy|centuries")
_POWER = re.compile(r"(?i)\w*?(\D[2-5]|sq|sqr|squared?|cub|cubed?)|t{2,}")
_AS_PYTHON = str.maketrans("dD", "ee", "_'")
# A sum with more terms is a series, and no element.
MOST_TERMS = 8


@dataclass(frozen=True)
class Term:
    """A product: its value, the literal that someone typed, and the names in it."""

    value: float
    literal: Cell | None = None
    names: tuple[str, ...] = ()
    #: Those that are applied to it, as in `7.0.to_radians()`. Its value is without them.
    methods: tuple[str, ...] = ()
    sign: Sign | None = None


Sum = tuple[Term, ...]


def number_cell(token: Token) -> Cell:
    """A number as it stands."""
    cell = Cell(
        token.text, token.lines, token.start, min(float(token.text.translate(_AS_PYTHON)), 1e308)
    )
    end = token.start + len(token.text)
    if end < token.end and token.lines.text[end] == "_":  # may be a unit, as in C++'s 11.86_yr
        cell.factors = (token.lines.text[end : token.end],)
    return cell


def literal(token: Token) -> Sum:
    """A number within an expression."""
    cell = number_cell(token)
    return (Term(cell.number or 0.0, cell, methods=cell.factors),)


def name(word: str) -> Sum:
    """A constant or a variable."""
    known = _CONSTANTS.get(word.lower().replace("_", ""))
    return (Term(known),) if known else (Term(1.0, None, (word,)),)


def signed(terms: Sum, sign: Token, is_operator: bool) -> Sum:
    """A lone term remembers the sign that is nearest to its literal."""
    if len(terms) > 1 or terms[0].sign or not terms[0].literal:
        return terms
    return (replace(terms[0], sign=Sign(sign.lines.place(sign.start), sign.text, is_operator)),)


def with_method(terms: Sum, method: str) -> Sum:
    """The same, with a note of a method or member that is passed over."""
    return tuple(replace(term, methods=(*term.methods, method)[:MOST_TERMS]) for term in terms)


def negated(terms: Sum, sign: Token) -> Sum:
    """A sign that stands before a literal on its line becomes part of it."""
    first, cell = terms[0], terms[0].literal
    if cell and cell.lines and re.fullmatch("- *", cell.lines.text[sign.start : cell.offset]):
        text = cell.lines.text[sign.start : cell.offset] + cell
        first = replace(first, literal=Cell(text, cell.lines, sign.start, -(cell.number or 0.0)))
    return tuple(replace(term, value=-term.value) for term in (first, *terms[1:]))


def product(left: Sum, right: Sum, divide: bool) -> Sum:
    """Multiplied out. A sum with a bare variable, such as (jd - J2000), counts as one variable."""
    left, right = (_as_factor(side) for side in (left, right))
    if len(left) * len(right) > MOST_TERMS or (divide and (len(right) > 1 or not right[0].value)):
        return name(UNKNOWN)
    return tuple(_term_product(a, b, divide) for a in left for b in right)


def _term_product(a: Term, b: Term, divide: bool) -> Term:
    typed = a.literal if divide else _more_precise(a.literal, b.literal)
    return Term(
        a.value / b.value if divide else a.value * b.value,
        typed,
        (*a.names, *(f"/{n}" if divide else n for n in b.names))[:MOST_TERMS],
        (*a.methods, *b.methods)[:MOST_TERMS],
        a.sign if typed is a.literal else b.sign,
    )


def power(base: Sum, exponent: Sum) -> Sum:
    """10 ** 6, or T ** 2."""
    times = exponent[0].value
    if len(base) > 1 or len(exponent) > 1 or exponent[0].names or abs(times) > 40 or times % 1:
        return name(UNKNOWN)
    if not 1e-6 < abs(base[0].value) < 1e6 or (base[0].names and times < 1):
        return name(UNKNOWN)
    return (Term(base[0].value ** times, None, base[0].names * min(int(times), MOST_TERMS)),)


def as_value(terms: Sum) -> Cell | Polynomial | None:
    """A number, or a value with its rate and any further terms. None for any other expression."""
    if len(terms) > MOST_TERMS or any(term.names and not term.literal for term in terms):
        return None
    fewest = min((term.names for term in terms), key=len)
    shared = Counter(word for word in fewest if not _TIME.fullmatch(word))
    by_variables: dict[tuple[str, ...], list[Term]] = {}
    for term in terms:
        if shared - Counter(term.names):
            return None
        variables = tuple(sorted((Counter(term.names) - shared).elements()))
        by_variables.setdefault(variables, []).append(term)
    cells = [_cell(by_variables.pop((), []), shared)]
    if by_variables:
        rate = by_variables.pop(next(filter(_is_linear, by_variables), ()), [])
        cells += [_cell(like, shared) for like in (rate, *by_variables.values())]
    if not all(math.isfinite(cell.number or 0.0) for cell in cells):
        return Cell("inf")
    return cells[0] if len(cells) == 1 else Polynomial(cells)


def _is_linear(variables: tuple[str, ...]) -> bool:
    """Not T * T, nor T2 or Tsquared, nor a function such as a sine."""
    is_repeated = len(set(variables)) < len(variables)
    return not is_repeated and not any(
        word == UNKNOWN or _POWER.fullmatch(word) for word in variables
    )


def _cell(terms: list[Term], constants: Counter[str]) -> Cell:
    value = sum(term.value for term in terms)
    typed = terms[0].literal if len(terms) == 1 else None
    cell = (
        Cell(typed, typed.lines, typed.offset, value) if typed else Cell(repr(value), number=value)
    )
    if typed and typed.number and value:
        cell.scale = value / typed.number
    methods = [method for term in terms for method in term.methods if method[0] != "_"]
    applied = (*constants.elements(), *methods)
    cell.conversions = tuple(sorted(word for word in applied if not word.startswith("#")))
    if typed:
        cell.factors, cell.sign = tuple(sorted(terms[0].names + terms[0].methods)), terms[0].sign
    if cell.scale == 1 and constants.total() == 1:
        cell.unit = _unit_of(next(iter(constants)))
    return cell


def _unit_of(constant: str) -> str:
    word = constant.lower().replace("_", "")
    if word.startswith("#"):  # EDN's tags
        return word[1:] if units_in(word[1:]) else ""
    return next((unit for unit, names in _FROM_UNIT.items() if names.fullmatch(word)), "")


def _as_factor(terms: Sum) -> Sum:
    is_variable = len(terms) > 1 and any(term.names and not term.literal for term in terms)
    return name("t") if is_variable else terms


def _more_precise(first: Cell | None, second: Cell | None) -> Cell | None:
    """Of 1000 * 1.524, the element is 1.524."""
    is_round = first is None or bool(re.fullmatch(r"-?(10*|2|180|360|3600)(\.0*)?", first))
    return second if is_round and second is not None else first

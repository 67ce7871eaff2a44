"""The values in one statement: literals, names, calls and brackets, with arithmetic done."""

import datetime as dt
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ...document import UNKNOWN, Cell, Lines, Name, Pairs
from . import arithmetic
from .arithmetic import Sum
from .tokens import Token

_DATE_CALLS = {"utc": 1, "date": 1, "datetime": 0}  # what is added to the month
_FUNCTIONS = {"sin", "cos", "tan", "sqrt", "atan", "asin", "acos", "exp", "log", "pow"}


class Group(NamedTuple):
    """What stands between a pair of brackets, parsed already."""

    text: str
    start: int
    lines: Lines
    value: Any
    #: For round brackets that hold nothing but arithmetic: that sum.
    terms: Sum | None
    #: Its words and strings, which may name a body, as in `if (planet == "mars")`.
    words: str
    kind: str = "group"


Atom = Token | Group


class Expressions:
    """Reads the atoms from left to right. Values that merely stand side by side are several."""

    def __init__(self, atoms: Sequence[Atom]) -> None:
        self.atoms, self.at = atoms, 0
        self._has_stray_operator = False

    def all(self) -> list[Any]:
        """Each a Sum, a Cell or a tree."""
        values = []
        while self.at < len(self.atoms):
            value = self._sum()
            if value is not None:
                values.append(value)
        if self._has_stray_operator and sum(isinstance(value, tuple) for value in values) > 1:
            return [arithmetic.name(UNKNOWN)]  # its pieces are not the value
        return values

    def _peek(self, *texts: str) -> Token | None:
        atom = self.atoms[self.at] if self.at < len(self.atoms) else None
        return (
            atom if isinstance(atom, Token) and atom.kind == "sign" and atom.text in texts else None
        )

    def _sum(self) -> Any:
        total = self._product()
        while isinstance(total, tuple) and (sign := self._peek("+", "-")):
            before = self.at
            term = self._product(follows_a_term=True)
            if not isinstance(term, tuple):
                self.at = max(before + 1, self.at - 1)
                break
            if _begins_a_value(sign) and term[0].names == total[0].names:  # as in [1 -2]
                self.at = before
                break
            total = (*total, *term)[: arithmetic.MOST_TERMS + 1]
        return total

    def _product(self, follows_a_term: bool = False) -> Any:
        minus, signs = None, []
        while sign := self._peek("+", "-"):
            self.at += 1
            signs.append(sign)
            minus = (None if minus else sign) if sign.text == "-" else minus
        value = self._primary()
        while operator := self._peek("*", "/", ".*", "./", "**", "^", "%"):
            self.at += 1
            other = self._signed(self._power)
            if isinstance(value, tuple) and isinstance(other, tuple):
                value = _apply(operator.text, value, other)
            elif isinstance(other, list):  # a constant times a list, whose unit its values tell
                value = other
        if not signs or not isinstance(value, tuple):
            return value
        value = arithmetic.signed(value, signs[-1], follows_a_term and len(signs) == 1)
        return arithmetic.negated(value, minus) if minus else value

    def _power(self) -> Any:
        base = self._primary()
        if not self._peek("**", "^"):
            return base
        self.at += 1
        exponent = self._signed(self._primary)
        both = isinstance(base, tuple) and isinstance(exponent, tuple)
        return arithmetic.power(base, exponent) if both else None

    def _signed(self, read: Callable[[], Any]) -> Any:
        sign = self._peek("-")
        if sign:
            self.at += 1
        value = read()
        if not sign or not isinstance(value, tuple):
            return value
        return arithmetic.negated(arithmetic.signed(value, sign, is_operator=False), sign)

    def _primary(self) -> Any:
        if self.at >= len(self.atoms):
            return None
        atom = self.atoms[self.at]
        self.at += 1
        if isinstance(atom, Group):
            return self._after(atom.terms or atom.value, "")
        if atom.kind == "number":
            return self._after(arithmetic.literal(atom), "")
        if atom.kind == "string":
            return Cell(atom.text, atom.lines, atom.start)
        if atom.kind == "word":
            return self._after(arithmetic.name(atom.text), atom.text)
        self._has_stray_operator |= atom.text in ("*", "/", "?", "|", "%")
        return self._tagged() if atom.text == "#" else None

    def _tagged(self) -> Any:
        """EDN's `#deg 7.005`."""
        if self.at + 1 >= len(self.atoms) or self.atoms[self.at + 1].text == "#":
            return None
        tag = self.atoms[self.at]
        if tag.kind != "word":
            return None
        self.at += 1
        value = self._signed(self._primary)
        if isinstance(value, tuple) and value[0].literal:
            return arithmetic.product(value, arithmetic.name(f"#{tag.text}"), divide=False)
        return value

    def _after(self, value: Any, word: str) -> Any:
        """Members, calls and indices. `word` is the last name, if the value is still a name."""
        while self.at < len(self.atoms):
            atom, following = self.atoms[self.at], self.atoms[self.at + 1 : self.at + 2]
            if self._peek(".", "::", "->") and following and following[0].kind == "word":
                self.at += 2
                if word:
                    word = following[0].text
                    value = arithmetic.name(word)
                    continue
                if isinstance(value, tuple):
                    value = arithmetic.with_method(value, following[0].text)
                if self.at < len(self.atoms) and isinstance(call := self.atoms[self.at], Group):
                    self.at += 1  # a method, as in 7.0.to_radians() or builder(...).add(...)
                    value = _chained(value, following[0].text, call)
            elif isinstance(atom, Group) and word:
                self.at += 1
                if atom.text != "[" or (isinstance(atom.value, list) and len(atom.value) > 1):
                    value, word = _call(word, atom), ""
            else:
                break
        return value


def as_value(value: Any) -> Any:
    """A finished expression as the tree holds it: a cell, a name, a tree, or None."""
    if not isinstance(value, tuple):
        return value
    if len(value) == 1 and len(value[0].names) == 1 and not value[0].literal:
        return Name(value[0].names[0]) if value[0].value == 1 else None
    return arithmetic.as_value(value)


def _apply(operator: str, left: Sum, right: Sum) -> Sum:
    if operator == "%":  # only ever brings an angle within a turn
        return left
    if operator in ("**", "^"):
        return arithmetic.power(left, right)
    return arithmetic.product(left, right, divide="/" in operator)


def _begins_a_value(sign: Token) -> bool:
    text = sign.lines.text
    return text[sign.start - 1].isspace() and not text[sign.end : sign.end + 1].isspace()


def _call(function: str, arguments: Group) -> Any:
    """A function of one number, such as radians(x), is taken for a change of unit."""
    if function.lower() in _FUNCTIONS:
        return arithmetic.name(UNKNOWN)
    if arguments.terms:
        return arithmetic.product(arguments.terms, arithmetic.name(function), divide=False)
    items = arguments.value
    if function.lower() in _DATE_CALLS and (date := _date(function, items)):
        return date
    return items[0] if type(items) is list and len(items) == 1 else items


def _date(function: str, items: Any) -> Cell | None:
    """Date.UTC(2000, 0, 1, 12), whose months count from 0, or datetime(2000, 1, 1, 12)."""
    cells = [cell for _, cell in items] if isinstance(items, Pairs) else items
    numbers: Any = [int(c.number) for c in cells if isinstance(c, Cell) and c.number is not None]
    if len(numbers) < 3:
        return None
    numbers[1] += _DATE_CALLS[function.lower()] if function != "date" else 0
    try:
        return Cell(dt.datetime(*numbers[:6]).isoformat())
    except (ValueError, OverflowError):
        return None


def _chained(value: Any, method: str, call: Group) -> Any:
    if not call.value:
        return value
    pairs = value if isinstance(value, Pairs) else Pairs([("", value)])
    pairs.append(
        (method, call.value[0] if type(call.value) is list and len(call.value) == 1 else call.value)
    )
    return pairs

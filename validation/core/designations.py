"""Matching the names of one asteroid or comet, however MPC, SBDB and Horizons spell it."""

import re
from collections.abc import Iterable
from typing import NamedTuple, Self

# Such as "c/1995 o1".
_COMET = r"[cpdxai]/-?\d{1,4} [a-z]{1,2}\d*(?:-[a-z]\w*)?"
# A provisional designation has a year; 954 Li has a number. Old ones are written A801 AA.
_ASTEROID = r"(?:1[89]\d\d|20\d\d|a[89]\d\d) [a-z]{2}\d*|\d{4} (?:p-l|t-[123])"
_DESIGNATION = re.compile(rf"(?<![\w/])(?:{_COMET}|{_ASTEROID})(?!\w)")
# The number that starts a name: "433", "(433)", or a comet's "1p", "0009p" or "73p-b".
_NUMBER = re.compile(r"\(?0*(\d+(?:[pdi](?![a-z])(?:-[a-z]{1,2}\b)?)?)\)?(?=$|[ /])")


class Identity(NamedTuple):
    """A small body's number, designations and names, as far as they are known."""

    number: str = ""
    designations: frozenset[str] = frozenset()
    names: frozenset[str] = frozenset()

    def matches(self, other: "Identity") -> bool:
        """Whether two are one body: by number if both have one, else designation, else name."""
        if self.number and other.number:
            return self.number == other.number
        if self.designations and other.designations:
            return bool(self.designations & other.designations)
        return bool(self.names & other.names)


class Key(str):
    """A body's key that remembers the rest of what it was called."""

    identity: Identity

    def __new__(cls, key: str, identity: Identity | None = None) -> Self:
        self = super().__new__(cls, key)
        self.identity = identity or identity_of([key])
        return self


def identity_of(spellings: Iterable[str]) -> Identity:
    """Collect the number, designations and names in lower-case spellings of one body.

    "(29075) 1950 da" has a number and a designation; "hale-bopp (c/1995 o1)" a name and a
    designation.
    """
    number, designations, names = "", set(), set()
    for spelling in spellings:
        for designation in _DESIGNATION.findall(spelling):
            designations.add(re.sub("^a(?=[89])", "1", designation))  # "a801 aa" is "1801 aa"
        rest = _DESIGNATION.sub("", spelling).strip()
        if found := _NUMBER.match(rest):
            number, rest = number or found[1], rest[found.end() :]
        for part in re.split(r"[()]", rest):
            if re.fullmatch(r"\d+[pdi]", part):  # as in "halley (1p)"
                number = number or part
            elif (name := part.strip(" /")) and not name.isdecimal():
                names.add(name)
    return Identity(number, frozenset(designations), frozenset(names))


def known_as(key: str, available: Iterable[str]) -> str:
    """The one key among `available` that means the same body; failing that, the key itself."""
    others = list(available)
    if key in others:
        return others[others.index(key)]
    same = [other for other in others if is_same_body(key, other)]
    return same[0] if len(same) == 1 else key


def is_same_body(first: str, second: str) -> bool:
    """Whether two keys mean one body."""
    ours, theirs = (key if isinstance(key, Key) else Key(key) for key in (first, second))
    return first == second or ours.identity.matches(theirs.identity)

"""Bodies' names: from the many ways to write one to a single lower-case key."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from pathlib import Path

from .designations import Key, identity_of, known_as
from .errors import InputError, did_you_mean
from .wording import listing, printable, quoted

Pair = tuple[str, str]
EARTH_MARS: Pair = ("earth", "mars")


@lru_cache(maxsize=16_384)
def folded(text: str) -> str:
    """Letters and digits only, in lower case and without accents."""
    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if c.isalnum())


_NAMES = tomllib.loads(Path(__file__).with_name("bodies.toml").read_text(encoding="utf-8"))
PLANETS = tuple(_NAMES["planets"])
_KEYS: dict[str, str] = {
    folded(name): key for key, names in _NAMES["planets"].items() for name in [key, *names]
}
_KEYS |= {folded(name): "sun" for name in _NAMES["sun"]}
#: The small bodies that tables list by their names alone.
NUMBERS: dict[str, int] = _NAMES["numbers"]
_KEYS |= {folded(name): "moon" for name in _NAMES["moon"]}
_MOONS = {folded(name) for name in _NAMES["moons"]}
# "1 Ceres" or "(1) Ceres", but not the designations "2004 MN4" and "6344 P-L".
# The usual names in catalogues: "1 ceres (a801 aa)", "12345 (1999 ab12)" and "(2004 mn4)".
_PLAIN_ASTEROID = re.compile(
    r"\d+ (?![a-z]{2}\d*\b)([a-z][a-z\d]+)(?: \([a\d]\d{3} \w+\))?"
    r"|(\d{4,}) \(\d{4} \w+\)|\((\d{4} [a-z]{2}\d*)\)|(\d{4} [a-z]{2}\d*)"
)
_NUMBERED = re.compile(r"\(?(\d+)\)? (?![a-z]{2}\d*$|[pt]-[l123]$)(.+)")


@lru_cache(maxsize=16_384)
def body_key(name: str) -> str:
    """The key of a name: "EM Bary" is emb, "La Terre" earth, "1 Ceres (A801 AA)" ceres."""
    if name.isascii() and name.isalnum() and name.lower() not in NUMBERS:  # kept quick
        return _KEYS.get(name.lower(), name.lower())
    text = _tidy(name)
    text = re.sub(r"(?<=\S) \([^()]*\)$", "", text)
    text = re.sub(r"^\(([^()]*)\)$", r"\1", text)
    if numbered := _NUMBERED.fullmatch(text):
        # The asteroid 85 Io keeps its number, to tell it from the moon.
        is_namesake = folded(numbered[2]) in _MOONS or _KEYS.get(folded(numbered[2])) == "moon"
        text = " ".join(numbered.groups()) if is_namesake else numbered[2]
    if folded(_tidy(name)) in _KEYS:  # "Earth (Moon barycentre)" is not Earth
        text = _tidy(name)
    for spelling in (text, _without_article(text), re.sub(r" barycent(er|re)$", "", text)):
        if folded(spelling) in _KEYS:
            return _KEYS[folded(spelling)]
    return also_called(text, [name, str(NUMBERS.get(text, ""))])


def small_body_key(name: str) -> str | None:
    """`body_key` without the other names, and None for a known body. Quick for "1 Ceres"."""
    found = _PLAIN_ASTEROID.fullmatch(name.lower())
    key = "".join(found.groups("")) if found and name.isascii() else ""
    if key and key not in _KEYS and key not in _MOONS:
        return key
    return None if is_known(name) else str(body_key(name))


def also_called(key: str, spellings: Iterable[str]) -> str:
    """A small body's key, with what else it is called."""
    return key if key in PLANETS else Key(key, identity_of([*map(_tidy, spellings), key]))


def is_sun_or_moon(name: str) -> bool:
    """Whether the name is of a body that does not circle the Sun."""
    key = body_key(name)
    return key in ("sun", "moon") or folded(_without_article(key)) in _MOONS


@lru_cache(maxsize=16_384)
def is_known(name: str) -> bool:
    """Whether the name is of the Sun, a planet or a large moon."""
    return body_key(name) in PLANETS or is_sun_or_moon(name)


@lru_cache(maxsize=4096)
def body_in(identifier: str) -> str:
    """The Sun, planet or moon that a word of an identifier names, as in `marsOrbit`; or ""."""
    if is_known(identifier):
        return body_key(identifier)
    words = re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", identifier))
    known = [body_key(word) for word in words if len(word) > 2 and is_known(word)]
    joined = (first + second for first, second in pairwise(words))
    if known[:2] == ["earth", "moon"] or any(is_known(w) and body_key(w) == "emb" for w in joined):
        return "emb"
    return next((body for body in known if body in PLANETS), next(iter(known), ""))


def label(body: str) -> str:
    """The key as it is shown to people."""
    return "EMB" if body == "emb" else body.capitalize() if body.isalpha() else body


def in_a_sentence(body: str) -> str:
    """As in "Mars" and "the Moon"."""
    return f"the {label(body)}" if body in ("sun", "moon") else label(body)


def pair_label(pair: Pair) -> str:
    """As in "Earth–Mars"."""
    return "–".join(map(label, pair))


def unknown_body(body: str, owner: str, available: Sequence[str]) -> InputError:
    """The error for a body that `owner` does not have."""
    return InputError(
        f"{owner} has no body {quoted(body)}.{did_you_mean(body, available)} "
        f"It has {listing(available)}."
    )


def not_compared_notes(reasons: Mapping[str, str], opening: str = "Not compared") -> list[str]:
    """A sentence for each reason why bodies were left out."""
    return [
        f"{opening} ({reason}): {listing(label(b) for b in reasons if reasons[b] == reason)}."
        for reason in dict.fromkeys(reasons.values())
    ]


def find_body(name: str, available: Iterable[str]) -> str:
    """The key of a name, as one of the available bodies spells it if any does."""
    key = body_key(name)
    return key if key in PLANETS else known_as(key, available)


def parse_bodies(names: str | Iterable[str]) -> tuple[str, ...]:
    """Keys from "mars,earth" or a list of names."""
    words = names.split(",") if isinstance(names, str) else names
    keys = tuple(dict.fromkeys(body_key(word) for word in words if word.strip()))
    if not keys:
        raise InputError("--bodies is empty. Name some, like --bodies mars,earth.")
    return keys


def parse_pair(text: str, available: Sequence[str]) -> Pair:
    """Two keys from "earth-mars". Names may hold hyphens themselves, so every split is tried."""
    splits = [
        (find_body(text[: dash.start()], available), find_body(text[dash.end() :], available))
        for dash in re.finditer("[-–,]", text)
    ]
    first, second = max(
        splits, key=lambda pair: sum(is_known(b) or b in available for b in pair), default=("", "")
    )
    if not first or not second or first == second:
        raise InputError(f"{quoted(text)} is not a pair. Name two bodies, like earth-mars.")
    return EARTH_MARS if (second, first) == EARTH_MARS else (first, second)


def _tidy(name: str) -> str:
    text = re.sub(r"\x1b\[[0-9;]*m|[\x00\u200b\ufeff]", "", unicodedata.normalize("NFKC", name))
    return printable(" ".join(text.lower().split()))


def _without_article(text: str) -> str:
    article, _, rest = text.partition(" ")
    return rest if rest and article in _NAMES["articles"] else text

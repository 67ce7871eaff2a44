"""Bodies' names: from the many ways to write one to a single lower-case key."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from pathlib import Path

from .designations import Identity, Key, identity_of, known_as
from .errors import InputError, did_you_mean
from .wording import listing, printable, quoted

Pair = tuple[str, str]
EARTH_MARS: Pair = ("earth", "mars")
MOON_PERIOD_DAYS = 27.32


@lru_cache(maxsize=16_384)
def folded(text: str) -> str:
    """Keep only the letters and digits, in lower case and without accents."""
    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if c.isalnum())


_NAMES = tomllib.loads(Path(__file__).with_name("bodies.toml").read_text(encoding="utf-8"))
PLANETS: tuple[str, ...] = tuple(_NAMES["planets"])
_KEYS: dict[str, str] = {
    folded(name): key for key, names in _NAMES["planets"].items() for name in [key, *names]
}
_KEYS |= {folded(name): "sun" for name in _NAMES["sun"]}
_KEYS |= {folded(name): "moon" for name in _NAMES["moon"]}
_MOONS = {folded(name) for name in _NAMES["moons"]}
#: The numbers of the asteroids that tables list by their names alone.
NUMBERS: dict[str, int] = _NAMES["numbers"]

# The usual names in catalogues. The one group that matches is the key.
_PLAIN_ASTEROID = re.compile(
    r"\d+ (?![a-z]{2}\d*\b)([a-z][a-z\d]+)(?: \([a\d]\d{3} \w+\))?"  # 1 ceres (a801 aa)
    r"|(\d{4,}) \(\d{4} \w+\)"  # 12345 (1999 ab12)
    r"|\((\d{4} [a-z]{2}\d*)\)"  # (2004 mn4)
    r"|(\d{4} [a-z]{2}\d*)"  # 2004 mn4
)
# "1 ceres" or "(1) ceres", but not the designations "2004 mn4" and "6344 p-l".
_NUMBERED = re.compile(r"\(?(\d+)\)? (?![a-z]{2}\d*$|[pt]-[l123]$)(.+)")
# Horizons' "juno (spacecraft) (-61)". Either mark will do, since all negative ids are spacecraft.
_SPACECRAFT = re.compile(r"(.+?)(?: \(spacecraft\)(?: \(-\d+\))?|(?: spacecraft)? \(-\d+\))")
# Within an identifier, a shorter word such as "io" seldom means a body.
_SHORTEST_NAME = 3


@lru_cache(maxsize=16_384)
def body_key(name: str) -> str:
    """The key of a name: "EM Bary" is emb, "La Terre" earth, "1 Ceres (A801 AA)" ceres."""
    is_one_word = name.isascii() and name.isalnum()
    if is_one_word and name.lower() not in NUMBERS:  # the common case, kept quick
        return _KEYS.get(name.lower(), name.lower())
    text = _tidy(name)
    if spacecraft := _SPACECRAFT.fullmatch(text):
        return only_itself(f"{spacecraft[1]} (spacecraft)")
    if folded(text) not in _KEYS:  # "Earth (Moon barycentre)" must keep its brackets
        text = _without_number(_without_brackets(text))
    for spelling in (text, _without_article(text), re.sub(r" barycent(er|re)$", "", text)):
        if folded(spelling) in _KEYS:
            return _KEYS[folded(spelling)]
    return also_called(text, [name, str(NUMBERS.get(text, ""))])


def small_body_key(name: str) -> str | None:
    """The key of an asteroid or comet; None for the Sun, a planet or a large moon.

    It equals what `body_key` gives. But it is a plain string, without the body's number and other
    designations, and so is much quicker for a catalogue's usual names, such as "1 Ceres".
    """
    found = _PLAIN_ASTEROID.fullmatch(name.lower())
    key = "".join(found.groups("")) if found and name.isascii() else ""
    if key and key not in _KEYS and key not in _MOONS:
        return key
    return None if is_known(name) else str(body_key(name))


def only_itself(key: str) -> str:
    """A key that no other spelling matches, for a spacecraft or moon named like an asteroid."""
    return Key(key, Identity())


def also_called(key: str, spellings: Iterable[str]) -> str:
    """Attach a small body's other spellings to its key, so that `known_as` can match them."""
    if key in PLANETS or key.endswith("(spacecraft)"):
        return key
    return Key(key, identity_of([*map(_tidy, spellings), key]))


def is_sun_or_moon(name: str) -> bool:
    """Whether the name is of the Sun, the Moon, or a large moon of another planet."""
    key = body_key(name)
    return key in ("sun", "moon") or folded(_without_article(key)) in _MOONS


@lru_cache(maxsize=16_384)
def is_known(name: str) -> bool:
    """Whether the name is of the Sun, a planet or a large moon."""
    return body_key(name) in PLANETS or is_sun_or_moon(name)


@lru_cache(maxsize=4096)
def body_in(identifier: str) -> str:
    """Find the Sun, planet or moon that a word of an identifier names; "" if there is none.

    `marsOrbit` gives mars, and `EARTH_MOON_BARY` emb. A planet is preferred to the Sun or a moon.
    """
    if is_known(identifier):
        return body_key(identifier)
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", identifier)
    words = re.findall(r"[^\W\d_]+", spaced)
    known = [body_key(word) for word in words if len(word) >= _SHORTEST_NAME and is_known(word)]
    joined = (first + second for first, second in pairwise(words))
    if known[:2] == ["earth", "moon"] or any(body_key(two) == "emb" for two in joined):
        return "emb"
    candidates = [body for body in known if body in PLANETS] or known
    return candidates[0] if candidates else ""


def label(body: str) -> str:
    """Write a key as it is shown to people: "Mars" or "EMB", but "2004 mn4" as it is."""
    if body == "emb":
        return "EMB"
    return body.capitalize() if body.isalpha() else body


def in_a_sentence(body: str) -> str:
    """Write a key with an article where it needs one: "Mars", but "the Moon"."""
    return f"the {label(body)}" if body in ("sun", "moon") else label(body)


def pair_label(pair: Pair) -> str:
    """Write a pair as it is shown to people, such as "Earth–Mars"."""
    return "–".join(map(label, pair))


def unknown_body(body: str, owner: str, available: Sequence[str]) -> InputError:
    """The error for a body that `owner` does not have."""
    return InputError(
        f"{owner} has no body {quoted(body)}.{did_you_mean(body, available)} "
        f"It has {listing(available)}."
    )


def not_compared_notes(reasons: Mapping[str, str], opening: str = "Not compared") -> list[str]:
    """Write a sentence for each reason why bodies were left out. `reasons` is by body.

    For example: "Not compared (not in DE440): Ceres and Vesta."
    """
    labels: dict[str, list[str]] = {}
    for body, reason in reasons.items():
        labels.setdefault(reason, []).append(label(body))
    return [f"{opening} ({reason}): {listing(names)}." for reason, names in labels.items()]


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
    """Put a name in lower case with single spaces, without colour codes or invisible marks."""
    text = re.sub(r"\x1b\[[0-9;]*m|[\x00\u200b\ufeff]", "", unicodedata.normalize("NFKC", name))
    return printable(" ".join(text.lower().split()))


def _without_brackets(text: str) -> str:
    """Turn "mars (499)" into "mars", and "(2004 mn4)" into "2004 mn4"."""
    text = re.sub(r"(?<=\S) \([^()]*\)$", "", text)
    return re.sub(r"^\(([^()]*)\)$", r"\1", text)


def _without_number(text: str) -> str:
    """Turn "1 ceres" into "ceres". The asteroid "85 io" keeps its number, since Io is a moon."""
    numbered = _NUMBERED.fullmatch(text)
    if not numbered:
        return text
    number, name = numbered.groups()
    is_named_like_a_moon = folded(name) in _MOONS or _KEYS.get(folded(name)) == "moon"
    return f"{number} {name}" if is_named_like_a_moon else name


def _without_article(text: str) -> str:
    article, _, rest = text.partition(" ")
    return rest if rest and article in _NAMES["articles"] else text

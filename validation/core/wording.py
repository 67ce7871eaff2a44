"""Numbers and names as they are written for people."""

import math
import re
import unicodedata
from collections.abc import Iterable

_UNPRINTABLE = re.compile(
    "[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
_SUBSTITUTES = {"″": '"', "′": "'", "–": "-", "−": "-", "°": " deg", "×": "x", "±": "+/-"}
_SUBSTITUTES |= {"ϖ": "varpi", "“": '"', "”": '"', "’": "'", "─": "-", "█": "#", "▒": "+", "·": "."}
# Numbers outside this range are written with an exponent.
_SMALLEST_PLAIN, _LARGEST_PLAIN = 1e-6, 1e15


def figure(value: float, digits: int = 3) -> str:
    """Write a number with at least `digits` significant digits: "0.0123", "12.3" or "12,346"."""
    if value == 0:
        return "0"
    if not _SMALLEST_PLAIN <= abs(value) < _LARGEST_PLAIN:
        return f"{value:.{digits - 1}e}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    return f"{value:,.{decimals}f}"


def element_text(value: float | str | None) -> str:
    """Write a value of a recorded row: a number with all the digits that a table has, or a text."""
    return f"{value:.13g}" if isinstance(value, float) else value or "none"


def rounded_up(value: float) -> float:
    """The next number above the value that has three significant digits: 0.1412 gives 0.142."""
    if value <= 0:
        return 0.0
    last_digit = 10.0 ** (math.floor(math.log10(value)) - 2)
    return (math.floor(value / last_digit) + 1) * last_digit


def share(fraction: float) -> str:
    """Write a percentage, with enough decimals never to round to 0% or 100%: "99.999%"."""
    if fraction in (0, 1):
        return f"{fraction:.0%}"
    percent_from_edge = 100 * min(fraction, 1 - fraction)
    # The 1e-6 keeps the rounding in 1 - fraction from adding a decimal.
    decimals = max(2, math.ceil(-math.log10(percent_from_edge) - 1e-6))
    return f"{fraction:.{decimals}%}"


def angle_up_to(arcsec: float) -> str:
    """Write an angle in ″, ′ or °, rounded up to a tenth: 61 arcseconds are "1.1′"."""
    if arcsec < 60:
        mark, size = "″", 1
    elif arcsec < 3600:
        mark, size = "′", 60
    else:
        mark, size = "°", 3600
    tenths = max(1, math.ceil(round(10 * arcsec / size, 6)))
    return f"{tenths / 10:g}{mark}"


def sexagesimal(degrees: float, decimals: int = 1, *, in_hours: bool = False) -> str:
    """Write an angle as "-23° 13′ 41.2″" or, in hours with one decimal more, as "19h 02m 36.12s".

    What rounds to a whole turn is written as 0.
    """
    marks, turn = ("hms", 24) if in_hours else ("°′″", 360)
    if in_hours:
        decimals += 1
    # A tick is the last decimal of a second. Rounding only once carries 59.99″ into the minutes.
    ticks_a_second = 10**decimals
    ticks = round(abs(degrees) * turn / 360 * 3600 * ticks_a_second)
    sign = "-" if degrees < 0 and ticks else ""
    whole, ticks = divmod(ticks, 3600 * ticks_a_second)
    minutes, ticks = divmod(ticks, 60 * ticks_a_second)
    width = len("00.") + decimals if decimals else len("00")
    seconds = f"{ticks / ticks_a_second:0{width}.{decimals}f}"
    return f"{sign}{whole % turn}{marks[0]} {minutes:02}{marks[1]} {seconds}{marks[2]}"


def listing(words: Iterable[str], conjunction: str = "and", most: int = 12) -> str:
    """The words as "a, b and c", cut short if there are many."""
    items = list(words)
    if len(items) > most:
        items[most:] = [f"{len(items) - most:,} more"]
    return f" {conjunction} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def counted(count: int, noun: str) -> str:
    """Write a count with its noun: "1 date" or "2 dates"."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def shortened(text: str, longest: int) -> str:
    """The text, cut short with "..." if it is long."""
    return text if len(text) <= longest else text[:longest] + "..."


def quoted(value: object, longest: int = 60) -> str:
    """A user's value in quotes, cut short if it is long."""
    return repr(shortened(str(value), longest))


def printable(text: str) -> str:
    """The text without the control characters that steer a terminal or spoil XML."""
    return _UNPRINTABLE.sub("\ufffd", text)


def encodable(text: str, encoding: str) -> str:
    """The text with plain substitutes for what a console in this encoding cannot show."""
    return "".join(
        c if c.isascii() or c.encode(encoding, "ignore") else _substitute(c) for c in text
    )


def _substitute(character: str) -> str:
    if character in _SUBSTITUTES:
        return _SUBSTITUTES[character]
    if greek := re.fullmatch(
        r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, "")
    ):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].capitalize()
    return unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode() or "?"

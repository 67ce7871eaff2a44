"""Angles in degrees or hours, minutes and seconds, wherever they are typed."""

import re
from decimal import Decimal
from typing import NamedTuple

from ..core.errors import InputError
from ..core.wording import quoted

SEXAGESIMAL = re.compile(
    r"(?P<sign>[-+−]?) *(?P<whole>\d+) *(?P<mark>[hd°º: ]) *(?P<minutes>\d\d?(?:\.\d*)?)"
    r"(?:(?: *[m'′:] *| +)(?:(?P<seconds>\d\d?(?:\.\d*)?) *(?:s|\"|″|''|′′)?)?)?"
)


class Angle(NamedTuple):
    """An angle in its own hours or degrees."""

    size: float
    #: What a step in its last digit is worth.
    last_digit: float
    #: The digits of its whole hours or degrees, and the mark after them, such as "h", "°" or ":".
    whole: str
    mark: str


def read_sexagesimal(text: str) -> Angle | None:
    """Read "21h 08m 39.4s", "-18° 20′ 41″", "21:08:39" or "51 30.5"; None for any other text."""
    if not (found := SEXAGESIMAL.fullmatch(text)):
        return None
    minutes, seconds = found["minutes"], found["seconds"]
    if max(float(minutes), float(seconds or 0)) > 60 or (seconds and "." in minutes):
        raise InputError(
            f"{quoted(text.strip())} is no angle. Its minutes and seconds must be 60 at most, and "
            "only the last may have decimals."
        )
    size = int(found["whole"]) + float(minutes) / 60 + float(seconds or 0) / 3600
    step = 10.0 ** int(Decimal(seconds or minutes).as_tuple().exponent) / (3600 if seconds else 60)
    return Angle(
        -size if found["sign"] in ("-", "−") else size, step, found["whole"], found["mark"]
    )

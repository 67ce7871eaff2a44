"""The numbers of --site."""

import re

from ...core.errors import InputError
from ...core.wording import counted, quoted
from ...published.units import DEGREE, METRE
from .numbers import Number, numbers_in, unknown_words_in
from .tidying import tidied

# From below the Dead Sea to the edge of space.
LOWEST_M, HIGHEST_M = -1000.0, 100_000.0
_EXAMPLE = "Write LAT,LON[,METRES], like 51.5,-0.1167 or 51°30′N,0°07′W,35."
# Labels that say nothing more. Any other unknown word may be a hemisphere, or hide some digits.
_LABELS = re.compile(r"(?i)geo|height|elevation(_m)?|lng|wgs84(\.latlon)?|np\.float64")


def parse_site(text: str) -> tuple[float, float, float]:
    """Latitude and longitude in degrees, north and east positive, and the height in metres."""
    try:
        return _site_of([number for part in _parts_of(text) for number in _numbers_of(part)])
    except InputError as problem:
        cause = str(problem).partition(". ")[0]
        raise InputError(f"--site is {quoted(text)}, but {cause}. {_EXAMPLE}") from None


def _parts_of(text: str) -> list[str]:
    """Split at the commas. NMEA's "5130.0,N,00007.0,W" gives "51°30.0 N" and "000°07.0 W"."""
    text = re.sub(r", ?([NSEW]) ?(?=,|$)", r" \1", tidied(text))
    text = re.sub(r"(?<![\d.])(\d{2,3})(\d\d(?:\.\d+)? ?[NSEW])\b", r"\1°\2", text)
    if packed := re.search(r"(?<![\d.])0\d{3,}", text):
        raise InputError(f"{quoted(packed[0])} seems to hold both degrees and minutes")
    return [part for part in text.split(",") if part.strip()]


def _numbers_of(part: str) -> tuple[Number, ...]:
    for word in unknown_words_in(part):
        if not _LABELS.fullmatch(word):
            raise InputError(f"{quoted(word)} is not understood")
    if not (numbers := numbers_in(part)):
        raise InputError(f"{quoted(part.strip())} has no number")
    return numbers


def _site_of(numbers: list[Number]) -> tuple[float, float, float]:
    if len(numbers) not in (2, 3):
        raise InputError(f"that holds {counted(len(numbers), 'number')}")
    latitude, longitude, *rest = numbers
    if not _is_angle(latitude, "latitude", ("N", "S")) or abs(latitude.size) > 90:
        raise InputError("the latitude comes first, in degrees from -90 to 90")
    if not _is_angle(longitude, "longitude", ("E", "W")) or abs(longitude.size) > 360:
        raise InputError("the longitude comes second, in degrees east from -360 to 360")
    return latitude.signed_size, longitude.signed_size, _metres(rest[0]) if rest else 0.0


def _is_angle(number: Number, name: str, compass: tuple[str, str]) -> bool:
    is_called_so = number.name in (None, name) and number.compass in (None, *compass)
    return is_called_so and number.unit in (None, DEGREE)


def _metres(height: Number) -> float:
    unit = height.unit or METRE
    metres = height.size * unit.factor / METRE.factor
    if unit.kind != "length" or not LOWEST_M <= metres <= HIGHEST_M:
        raise InputError(f"the height must be from {LOWEST_M:,.0f} to {HIGHEST_M:,.0f} m")
    return metres

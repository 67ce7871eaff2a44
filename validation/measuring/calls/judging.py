"""How near a call's results come to the planets, in whatever convention suits them best."""

from functools import cache
from statistics import median_high
from typing import NamedTuple

import numpy as np

from kepler.constants import DAYS_PER_YEAR, J2000_JD, Array

from ...core.convention import Convention, Origin
from ...core.errors import InputError
from ...core.options import ReadingOptions
from ...core.source import Source
from ...models.code.function import FunctionModel
from ...models.code.program import Call
from ...references.reference import Reference
from ..detection import NONSENSE, Sample, Space, trials
from ..sides import true_km

#: The quick planets come first, since they show a wrong time best.
WITNESSES = (
    *("mars", "venus", "mercury", "jupiter", "saturn", "earth", "emb"),
    *("uranus", "neptune", "pluto", "sun", "moon"),
)
# The middle error of three is not moved by one planet that has a wrong number.
ENOUGH_WITNESSES = 3
# Near J2000, where even a rough engine is near and the equinox matters little. They are uneven,
# so that no planet is met at the same place each time.
DATES = J2000_JD + DAYS_PER_YEAR * np.array([-9.7, -7.1, -3.9, -1.3, 0.8, 3.2, 6.6, 9.5])
_FREE = ("origin", "frame", "axes", "km_per_unit")


class Nearness(NamedTuple):
    """A call's error as a fraction of the distance, and how many coordinates it gives."""

    error: float
    coordinates: int

    @property
    def is_borne_out(self) -> bool:
        """A wrong time or a wrong body leaves an error as large as the distance itself."""
        return self.error < NONSENSE


def nearness_of_call(
    name: str, call: Call, options: ReadingOptions, wanted: tuple[str, ...] | None
) -> Nearness | None:
    """None if it gives no planet's position."""
    witnesses: list[tuple[Array, Nearness]] = []
    for body in WITNESSES:
        try:
            model = FunctionModel(name, call, options, wanted, {body: float(DATES[0])})
            given = model.positions_km(body, DATES)
        except InputError:
            continue
        if any(np.array_equal(given, earlier) for earlier, _ in witnesses):
            return Nearness(np.inf, 0)  # it takes no notice of the body
        error = min(_least_error(reading, body) for reading in (model, *model.other_readings))
        witnesses.append((given, Nearness(error, model.gives.coordinates)))
        if len(witnesses) == ENOUGH_WITNESSES:
            break
    return median_high(nearness for _, nearness in witnesses) if witnesses else None


def _least_error(model: Source, body: str) -> float:
    """Each body has a convention of its own, since scenes scale each orbit as they please."""
    given = model.positions_km(body, DATES) / model.convention.km_per_unit
    if not given.any():
        return np.inf
    is_from_earth = body in ("sun", "moon")
    start = Convention(Origin.EARTH if is_from_earth else Origin.SUN, model.convention.frame)
    space = Space(model.gives, start, _FREE, is_coarse=True)
    tried = trials({body: Sample(DATES, given)}, _true_km, space)
    return min((trial.error for trial in tried), default=np.inf)


def _true_km(body: str, jd: Array, convention: Convention) -> Array:
    return _true_km_on_our_dates(body, convention.origin)


@cache
def _true_km_on_our_dates(body: str, origin: Origin) -> Array:
    """From DE440, since the user's own reference may have neither the planets nor the dates."""
    return true_km(Reference(), body, DATES, Convention(origin))

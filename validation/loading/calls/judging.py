"""How near a call's results come to the planets, in whatever convention suits them best."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import islice
from statistics import median_high
from typing import NamedTuple

import numpy as np

from kepler.constants import DAYS_PER_YEAR, J2000_JD, Array

from ...core.convention import Convention, Origin
from ...core.options import ReadingOptions
from ...measuring.sides import true_km
from ...reading.document import Request
from ...references.reference import Reference
from ...running.call import Call
from ...running.failures import CallError
from ..detection import NONSENSE, Sample, Space, trials
from ..engine import Engine, engine_of_call

#: The bodies by which a call is judged. The quick planets come first: they show a wrong time best.
WITNESSES = (
    *("mars", "venus", "mercury", "jupiter", "saturn", "earth", "emb"),
    *("uranus", "neptune", "pluto", "sun", "moon"),
)
# The middle error of three is not moved by one planet that has a wrong number.
ENOUGH_WITNESSES = 3
# Near J2000, where even a rough engine is near and the equinox matters little. They are uneven,
# so that no planet is met at the same place each time.
DATES = J2000_JD + DAYS_PER_YEAR * np.array([-9.7, -7.1, -3.9, -1.3, 0.8, 3.2, 6.6, 9.5])
# Light is left out, as it makes no gross difference.
_FREE = ("origin", "frame", "axes", "km_per_unit")


class Nearness(NamedTuple):
    """A call's error as a fraction of the distance, and how many coordinates it gives."""

    error: float
    coordinates: int

    @property
    def is_near(self) -> bool:
        """Whether the call can be the right one.

        A wrong time or a wrong body leaves an error as large as the distance itself.
        """
        return self.error < NONSENSE


NOWHERE_NEAR = Nearness(np.inf, 0)


@dataclass(frozen=True)
class Judge:
    """Compares calls with DE440, with the user's options for reading their answers."""

    name: str
    options: ReadingOptions
    request: Request

    def median_nearness(self, call: Call) -> Nearness | None:
        """Judge the call by the middle one of three bodies. None if it answers for no body."""
        found = list(islice(self._nearness_by_body(call), ENOUGH_WITNESSES))
        return median_high(found) if found else None

    def worst_nearness(self, call: Call) -> Nearness | None:
        """Judge the call by the body that it gets most wrong. None if it answers for no body."""
        return max(self._nearness_by_body(call), default=None)

    def error_of(self, call: Call, body: str) -> float | None:
        """Find the call's relative error for one body. None if it gives that no position."""
        if (model := self._model_for(call, body)) is None:
            return None
        return min((_least_error(model, body, km) for km in _positions(model, body)), default=None)

    def model_of(self, call: Call, trial_dates: Mapping[str, float], name: str = "") -> Engine:
        """Make a model of the call, for the bodies in `trial_dates`."""
        return engine_of_call(name or self.name, call, self.options, self.request, trial_dates)

    def _model_for(self, call: Call, body: str) -> Engine | None:
        """Make a model of the call for one body. None if the call fails for that."""
        try:
            return self.model_of(call, {body: float(DATES[0])})
        except CallError:
            return None

    def _nearness_by_body(self, call: Call) -> Iterator[Nearness]:
        """Judge each body that the call answers for.

        It ends early once two are not near, since that settles the median and the worst.
        """
        seen: list[Array] = []
        misses = 0
        for body in WITNESSES:
            if (model := self._model_for(call, body)) is None:
                continue
            given = _positions(model, body)
            if given and any(np.array_equal(given[0], earlier) for earlier in seen):
                # It takes no notice of the body. Two misses outvote any that was near.
                yield from (NOWHERE_NEAR, NOWHERE_NEAR)
                return
            seen += given[:1]
            errors = [_least_error(model, body, positions) for positions in given]
            nearness = Nearness(min(errors), model.gives.coordinates) if errors else NOWHERE_NEAR
            yield nearness
            misses += not nearness.is_near
            if misses > ENOUGH_WITNESSES // 2:
                return


def _positions(model: Engine, body: str) -> list[Array]:
    """Get the positions on DATES in the model's own unit, once for each reading of its angles.

    The list is empty if the model fails, or gives only zeros.
    """
    try:
        given = [reading.positions_km(body, DATES) for reading in model.readings()]
    except CallError:
        return []
    return [km / model.convention.km_per_unit for km in given if km.any()]


def _least_error(model: Engine, body: str, given: Array) -> float:
    """Return the body's relative error in the convention that suits it best.

    Each body gets a convention of its own, since scenes scale each orbit as they please.
    """
    is_from_earth = body in ("sun", "moon")
    start = Convention(Origin.EARTH if is_from_earth else Origin.SUN, model.convention.frame)
    space = Space(model.gives, start, _FREE, is_coarse=True)
    tried = trials({body: Sample(DATES, given)}, _true_km, space)
    return min((trial.error for trial in tried), default=np.inf)


def _true_km(body: str, jd: Array, convention: Convention) -> Array:
    """Return the truth as `trials` asks for it. The dates are always DATES, so it is cached."""
    return _true_km_on_our_dates(body, convention.origin)


@cache
def _true_km_on_our_dates(body: str, origin: Origin) -> Array:
    """Ask DE440, since the user's own reference may have neither the planets nor the dates."""
    return true_km(Reference(), body, DATES, Convention(origin))

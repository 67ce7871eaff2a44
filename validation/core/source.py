"""The one question that models and references answer: where is this body on these dates?"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kepler.constants import Array

from .bodies import in_a_sentence, label, unknown_body
from .convention import Convention, Gives
from .dates import format_date, format_span
from .errors import InputError, NotCoveredError
from .grounds import Grounds
from .span import SAME_DATE_DAYS
from .wording import listing

# Far beyond any orbit in any unit, yet small enough to square twice.
LARGEST_COORDINATE = 1e30
STAND_IN_NOTE = (
    "The model has no Earth, so its Earth–Moon barycentre (emb) stands in for it in distances "
    "and sky angles. The true Earth is still Earth's centre."
)

#: Takes a body and a slice of the dates that `Source.on` was given, and returns positions in km.
PositionsOf = Callable[[str, slice], Array]
#: Where a model's unit of length comes from: its file, an option, its numbers' size, or a default.
UnitSource = Literal["file", "option", "size", "default"]


class Moon(NamedTuple):
    """How a model gives the Moon. `scale` is for one that has it in another unit than the rest."""

    is_from_earth: bool = True
    scale: float = 1.0


class Source(ABC):
    """A model or a reference: anything that gives the positions of bodies on dates.

    Positions are in the source's own convention, but in km, or unit vectors if it has no distances.
    A subclass implements `positions_km`, and sets those attributes below that apply to it.
    """

    #: "table", "function", "positions", "peer" or "ephemeris".
    kind: str
    #: A slow source is called from the main thread only, a few dates at a time.
    slow = False
    #: The dates for which its author vouches, if any are stated.
    valid_jd: tuple[float, float] | None = None
    #: Bodies that it was asked for and does not know.
    unknown_bodies: tuple[str, ...] = ()
    #: By body, how a function failed for one that was not needed.
    failures: Mapping[str, str] = MappingProxyType({})
    #: By planet, what is wrong in a row of a table that had to be left out.
    broken: Mapping[str, str] = MappingProxyType({})
    #: A catalogue's rows that were passed over, since the reference has no small body.
    unread_bodies: Sequence[str] = ()
    convention = Convention()
    gives = Gives.XYZ
    moon = Moon()
    #: How its unit of length is known. None for a scene's own unit, which has to be measured.
    unit_from: UnitSource | None = "file"
    #: Whether it is built in, so that its convention is known.
    is_built_in = False
    #: Whether its origin is surely the Sun, so that --origin earth asks for the view from Earth.
    counts_from_the_sun = False
    #: The same file with its times or angles in other units, where it does not say which.
    other_readings: Sequence["Source"] = ()
    #: The options that tell this reading from `other_readings`, such as {"angle_unit": "rad"}.
    choices: Mapping[str, str] = MappingProxyType({})
    #: How it was read.
    grounds = Grounds()
    #: If its convention was detected from its positions, the options that would declare it.
    pinning_options: Sequence[str] = ()
    #: If detection found that no convention fits, the sentence that says so.
    misfit = ""

    def __init__(self, name: str, bodies: Sequence[str], notes: Sequence[str] = ()) -> None:
        self.name = name
        self.bodies = tuple(bodies)
        self.notes = list(notes)

    def declare(self, convention: Convention) -> None:
        """Set the convention in which its positions are to be understood."""
        self.convention = convention

    def has(self, body: str) -> bool:
        """Whether it can say where the body is. The body at its origin counts too."""
        return body == self.convention.origin or self.key_of(body) is not None

    def key_of(self, body: str) -> str | None:
        """Its own key for a body, or None if it has none. "earth" may give "emb"."""
        if body == "earth":
            return self.earth
        return body if body in self._body_set else None

    def keys_of(self, bodies: Iterable[str] | None) -> list[str]:
        """Its own keys for those of the bodies that it has; for None, all of its own."""
        keys = self.bodies if bodies is None else filter(None, map(self.key_of, bodies))
        return list(dict.fromkeys(keys))

    def stand_in_notes(self, bodies: Iterable[str]) -> list[str]:
        """A note if Earth is among the bodies, and the Earth–Moon barycentre stands in for it."""
        stands_in = self.earth == "emb" and self.convention.origin != "earth"
        return [STAND_IN_NOTE] if stands_in and "earth" in bodies else []

    def coordinates_notes(self) -> list[str]:
        """A note if it gives less than a whole position."""
        is_whole = self.gives in (Gives.XYZ, Gives.SPHERICAL)
        return [] if is_whole else [f"It gives {self.gives}, and nothing else is compared."]

    @property
    def bodies(self) -> tuple[str, ...]:
        """Its own keys."""
        return self._bodies

    @bodies.setter
    def bodies(self, bodies: Iterable[str]) -> None:
        self._bodies = tuple(bodies)
        self._body_set = frozenset(self._bodies)
        #: What serves as Earth: Earth itself or, failing that, the Earth–Moon barycentre.
        self.earth = next((body for body in ("earth", "emb") if body in self._body_set), None)

    @abstractmethod
    def positions_km(self, body: str, jd_tdb: Array) -> Array:
        """The body's positions, of shape (n, 3). Raises NotCoveredError for dates that it lacks."""

    def own_dates(self, body: str) -> Array | None:
        """The sorted dates to which it is limited, or None if it takes any."""
        return None

    def on(self, jd_tdb: Array) -> PositionsOf:
        """Return a function that looks up positions on these dates, by body and slice.

        A subclass can override this to share work between bodies.
        """
        return lambda body, part: self.positions_km(body, jd_tdb[part])

    def validity_notes(self, start_jd: float, end_jd: float) -> list[str]:
        """A note if these dates reach beyond the stated validity."""
        if self.valid_jd is None or self.valid_jd[0] <= start_jd <= end_jd <= self.valid_jd[1]:
            return []
        wider = " fitted-1550-2650 covers all of DE440." if self.name == "fitted" else ""
        return [f"Used beyond its stated validity, which is {format_span(*self.valid_jd)}.{wider}"]


class Samples(Source):
    """Positions known on certain dates only. They are never interpolated."""

    kind = "positions"

    def __init__(
        self, name: str, samples: Mapping[str, tuple[Array, Array]], notes: Sequence[str] = ()
    ) -> None:
        super().__init__(name, list(samples), notes)
        self.samples = samples

    def own_dates(self, body: str) -> Array:
        return self.samples[body][0]

    def positions_km(self, body: str, jd_tdb: Array) -> Array:
        dates, positions = self.samples[body]
        index, found = locate(dates, jd_tdb)
        if not found.all():
            raise NotCoveredError(
                f"{self.name} has no position of {label(body)} on "
                f"{format_date(jd_tdb[~found][0])}. Use one of its {len(dates):,} dates, "
                f"{format_span(dates[0], dates[-1])}; they are not interpolated."
            )
        return positions[index] * self.convention.km_per_unit


def require_bodies(bodies: Sequence[str], models: Sequence[Source]) -> None:
    """Refuse a body that was asked for and that none of the models has."""
    for body in bodies:
        if not any(model.has(body) for model in models):
            raise unknown_body(body, models[0].name, models[0].bodies)


def has_only_sun_or_moon(model: Source) -> bool:
    """Whether the model has no body that circles the Sun."""
    return set(model.bodies) <= {"sun", "moon"}


def optional_bodies(model: Source) -> frozenset[str]:
    """The bodies that a check skips unless they are named: the Sun and the Moon.

    There are none in a model that has nothing else.
    """
    return frozenset(() if has_only_sun_or_moon(model) else ("sun", "moon"))


def require_orbits(model: Source) -> None:
    """Refuse a model of the Sun and the Moon alone, for a job that needs elements."""
    if has_only_sun_or_moon(model):
        has = listing(map(in_a_sentence, model.bodies))
        raise InputError(
            f"{model.name} has only {has}, and elements are for bodies that circle the Sun. Give "
            "a model with a planet, or measure this one with `kepler report`."
        )


def at_the_origin(model: Source, body: str) -> InputError:
    """The error for a body that is where the model looks from, or nearly so."""
    return InputError(
        f"{model.name} is taken as {model.convention.describe()}, so {label(body)} is at or near "
        "its origin, and cannot be compared. Name another body, or give another --origin."
    )


def locate(dates: Array, wanted: Array) -> tuple[NDArray[np.intp], NDArray[np.bool_]]:
    """For each wanted date: its index among the sorted dates, and whether it is there at all."""
    index = np.minimum(np.searchsorted(dates, wanted - SAME_DATE_DAYS), len(dates) - 1)
    return index, np.abs(dates[index] - wanted) <= SAME_DATE_DAYS

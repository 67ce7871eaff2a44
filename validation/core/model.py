"""A model: a source of positions, the convention that they are in, and how it was read."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from kepler import Table
from kepler.constants import Array

from .bodies import in_a_sentence, label, unknown_body
from .convention import Convention, Frame, Gives, Origin
from .dates import format_span
from .errors import InputError
from .grounds import Grounds
from .source import Source, TableSource
from .wording import listing

#: Where a model's unit of length comes from: its file, an option, its numbers' size, or a default.
UnitSource = Literal["file", "option", "size", "default"]
#: Why a body in `Provenance.failures` is not measured.
FUNCTION_FAILS = "the function fails for it"


@dataclass(frozen=True)
class Provenance:
    """A record of how a model was read. Reports show it, and a check compares it with before."""

    notes: Sequence[str] = ()
    #: What each column and row was taken for, and the doubts.
    grounds: Grounds = field(default_factory=Grounds)
    #: The units taken for times and angles that state none, such as {"angle_unit": "rad"}.
    units_taken: Mapping[str, str] = field(default_factory=dict)
    #: None for a scene's own unit, which was measured.
    length_unit_from: UnitSource | None = "file"
    is_built_in: bool = False
    #: What a built-in table or a peer is, in a sentence or two.
    about: str = ""
    #: The call that was found for a function of which only the name was given.
    found_call: str = ""
    #: If a table has terms beyond its rates, which are not measured: sentences for the verdict.
    linear_only: str = ""

    #: Bodies that a function did not know, or whose rows in a catalogue were not read.
    skipped: Sequence[str] = ()
    #: By body, why one that the code answers to cannot be measured.
    left_out: Mapping[str, str] = field(default_factory=dict)
    #: By planet, what is wrong in a row of a table that had to be left out.
    broken: Mapping[str, str] = field(default_factory=dict)
    #: By body, how a function failed for one that was not needed.
    failures: Mapping[str, str] = field(default_factory=dict)

    #: The options that would declare all that was detected from its positions.
    detected_options: Sequence[str] = ()
    #: Another convention that its positions fit better.
    likelier: Convention | None = None
    #: Sentences to say that no convention fits it, or that another would do far better.
    hints: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class Model:
    """What is measured. `loading` settles all of this, and nothing changes it afterwards.

    Its positions are from the origin and in the frame and axes of its convention, but always in km,
    or unit vectors if it gives no distances. The Moon's are always from Earth.
    """

    source: Source
    kind: Literal["table", "function", "command", "positions", "peer", "ephemeris"]
    convention: Convention = field(default_factory=Convention)
    gives: Gives = Gives.XYZ
    #: Its elements, if it is a table.
    table: Table | None = None
    #: The dates for which its author vouches, if any are stated.
    valid_jd: tuple[float, float] | None = None
    #: A slow model is asked for so many dates at a time, and from the main thread only.
    dates_at_once: int | None = None
    provenance: Provenance = field(default_factory=Provenance)

    @classmethod
    def of_table(cls, table: Table) -> "Model":
        """The model of a table that needs no reading, such as a built-in one."""
        convention = Convention(frame=Frame(table.frame))
        return cls(TableSource(table), "table", convention, table=table, valid_jd=table.valid_jd)

    def with_notes(self, *notes: str) -> "Model":
        """A copy with these notes after its own."""
        every_note = [*self.provenance.notes, *notes]
        return replace(self, provenance=replace(self.provenance, notes=every_note))

    @property
    def name(self) -> str:
        """What messages and reports call it."""
        return self.source.name

    @property
    def is_slow(self) -> bool:
        """Whether it is far slower than a table, so that searches give it fewer dates."""
        return self.dates_at_once is not None

    @property
    def is_run(self) -> bool:
        """Whether it is a user's own code, which can be asked for any date."""
        return self.kind in ("function", "command")

    @cached_property
    def bodies(self) -> tuple[str, ...]:
        """Its own keys."""
        return self.source.bodies

    def positions_km(self, body: str, jd_tdb: Array) -> Array:
        """The positions of one of its own bodies, of shape (n, 3)."""
        return self.source.positions_km(body, jd_tdb)

    def own_dates(self, body: str) -> Array | None:
        """The sorted dates to which it is limited, or None if it takes any."""
        return self.source.coverage(body).dates

    @cached_property
    def earth(self) -> str | None:
        """What serves as Earth: "earth" or, failing that, the Earth–Moon barycentre, "emb"."""
        return next((body for body in ("earth", "emb") if body in self.bodies), None)

    @property
    def looks_from_earth(self) -> bool:
        """Whether Earth is its origin."""
        return self.convention.origin is Origin.EARTH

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
        if self.earth != "emb" or self.looks_from_earth or "earth" not in bodies:
            return []
        return [
            "The model has no Earth, so its Earth–Moon barycentre (emb) stands in for it in "
            "distances and sky angles. The true Earth is still Earth's centre."
        ]

    def coordinates_notes(self) -> list[str]:
        """A note if it gives less than a whole position."""
        is_whole = self.gives in (Gives.XYZ, Gives.SPHERICAL)
        return [] if is_whole else [f"It gives {self.gives}, and nothing else is compared."]

    def validity_notes(self, start_jd: float, end_jd: float) -> list[str]:
        """A note if these dates reach beyond the stated validity."""
        if self.valid_jd is None or self.valid_jd[0] <= start_jd <= end_jd <= self.valid_jd[1]:
            return []
        wider = " fitted-1550-2650 covers all of DE440." if self.name == "fitted" else ""
        return [f"Used beyond its stated validity, which is {format_span(*self.valid_jd)}.{wider}"]

    @cached_property
    def _body_set(self) -> frozenset[str]:
        return frozenset(self.bodies)


def require_bodies(bodies: Sequence[str], models: Sequence[Model]) -> None:
    """Refuse a body that was asked for and that none of the models has."""
    for body in bodies:
        if not any(model.has(body) for model in models):
            raise unknown_body(body, models[0].name, models[0].bodies)


def has_only_sun_or_moon(model: Model) -> bool:
    """Whether the model has no body that circles the Sun."""
    return set(model.bodies) <= {"sun", "moon"}


def require_orbits(model: Model) -> None:
    """Refuse a model of the Sun and the Moon alone, for a job that needs elements."""
    if has_only_sun_or_moon(model):
        has = listing(map(in_a_sentence, model.bodies))
        raise InputError(
            f"{model.name} has only {has}, and elements are for bodies that circle the Sun. Give "
            "a model with a planet, or measure this one with `kepler report`."
        )


def at_the_origin(model: Model, body: str) -> InputError:
    """The error for a body that is where the model looks from, or nearly so."""
    return InputError(
        f"{model.name} is taken as {model.convention.describe()}, so {label(body)} is at or near "
        "its origin, and cannot be compared. Name another body, or give another --origin."
    )

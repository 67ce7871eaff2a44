"""Sources that stand in front of another, and bring its positions to what a `Model` promises."""

from dataclasses import dataclass, replace

from kepler.constants import Array

from ..core.convention import Convention, Origin
from ..core.coverage import Coverage
from ..core.errors import InputError
from ..core.model import Model
from ..core.rotations import Turn
from ..core.source import Source
from ..measuring.sides import true_km
from ..references.reference import Reference


@dataclass(frozen=True)
class Adapter:
    """Passes every question on to another source. A subclass changes one answer."""

    inner: Source

    @property
    def name(self) -> str:
        return self.inner.name

    @property
    def bodies(self) -> tuple[str, ...]:
        return self.inner.bodies

    def coverage(self, body: str) -> Coverage:
        return self.inner.coverage(body)

    def positions_km(self, body: str, jd_tdb: Array) -> Array:
        return self.inner.positions_km(body, jd_tdb)


@dataclass(frozen=True)
class Rescaled(Adapter):
    """For positions in another unit than km: those of every body, or `only` of one."""

    factor: float
    only: str | None = None

    def positions_km(self, body: str, jd_tdb: Array) -> Array:
        given = self.inner.positions_km(body, jd_tdb)
        return given * self.factor if self.only in (None, body) else given


@dataclass(frozen=True)
class SeenFromEarth(Adapter):
    """Subtracts the source's own Earth from each position. The Sun becomes a body."""

    earth: str

    @property
    def bodies(self) -> tuple[str, ...]:
        return (*self.inner.bodies, "sun")

    def positions_km(self, body: str, jd_tdb: Array) -> Array:
        if body == "moon":  # it is from Earth already
            return self.inner.positions_km(body, jd_tdb)
        earth = self.inner.positions_km(self.earth, jd_tdb)
        return -earth if body == "sun" else self.inner.positions_km(body, jd_tdb) - earth


@dataclass(frozen=True)
class MoonFromEarth(Adapter):
    """For a Moon that is given from the Sun. Without an Earth of its own, it borrows the truth."""

    earth: str | None
    convention: Convention
    reference: Reference

    def positions_km(self, body: str, jd_tdb: Array) -> Array:
        given = self.inner.positions_km(body, jd_tdb)
        if body != "moon":
            return given
        if self.earth and self.inner.coverage(self.earth).includes(jd_tdb).all():
            return given - self.inner.positions_km(self.earth, jd_tdb)
        true_earth = true_km(self.reference, "earth", jd_tdb, self.convention)
        return given - Turn(self.convention, jd_tdb).to_own(true_earth)


@dataclass(frozen=True)
class WithoutMoon(Adapter):
    """For a function that answers to any name, and whose "moon" is no Moon."""

    @property
    def bodies(self) -> tuple[str, ...]:
        return tuple(body for body in self.inner.bodies if body != "moon")


def innermost(source: Source) -> Source:
    """The source behind all adapters."""
    return innermost(source.inner) if isinstance(source, Adapter) else source


def in_convention(model: Model, convention: Convention) -> Model:
    """The same numbers, taken to be in another convention."""
    factor = convention.km_per_unit / model.convention.km_per_unit
    source = model.source if factor == 1 else Rescaled(model.source, factor)
    return replace(model, source=source, convention=convention)


def seen_from_earth(model: Model) -> Model:
    """A model that counts from the Sun, made to look from its own Earth."""
    if model.earth is None:
        raise InputError(
            f"{model.name} counts from the Sun, and has no Earth to look from. Add one, or "
            "leave out --origin earth."
        )
    convention = replace(model.convention, origin=Origin.EARTH)
    return replace(model, source=SeenFromEarth(model.source, model.earth), convention=convention)


def about_the_sun(model: Model) -> Model:
    """Undo `seen_from_earth` for a table. Any other model is returned as it is."""
    if not model.table or not isinstance(model.source, SeenFromEarth):
        return model
    convention = replace(model.convention, origin=Origin.SUN)
    return replace(model, source=model.source.inner, convention=convention)

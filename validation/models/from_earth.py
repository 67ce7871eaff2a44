"""A model that is known to count from the Sun, asked to look from Earth."""

from dataclasses import replace

from kepler.constants import Array

from ..core.convention import Origin
from ..core.errors import InputError
from ..core.source import Source
from .table import TableModel


class SeenFromEarth(Source):
    """Subtracts the model's own Earth from each position. The Sun becomes a body."""

    def __init__(self, model: Source) -> None:
        if model.earth is None:
            raise InputError(
                f"{model.name} counts from the Sun, and has no Earth to look from. Add one, or "
                "leave out --origin earth."
            )
        super().__init__(model.name, (*model.bodies, "sun"), model.notes)
        self.from_the_sun, self._earth = model, model.earth
        self.kind, self.slow, self.is_built_in = model.kind, model.slow, model.is_built_in
        self.valid_jd, self.grounds = model.valid_jd, model.grounds
        self.convention = replace(model.convention, origin=Origin.EARTH)

    def positions_km(self, body: str, jd_tdb: Array) -> Array:
        if body == "moon":  # it is from Earth already
            return self.from_the_sun.positions_km(body, jd_tdb)
        earth = self.from_the_sun.positions_km(self._earth, jd_tdb)
        return -earth if body == "sun" else self.from_the_sun.positions_km(body, jd_tdb) - earth


def table_in(model: Source) -> TableModel | None:
    """Return the model's table, even if it is seen from Earth. None if it is no table."""
    inner = model.from_the_sun if isinstance(model, SeenFromEarth) else model
    return inner if isinstance(inner, TableModel) else None

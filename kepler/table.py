"""A table of elements: one row a body."""

from collections.abc import Mapping

from numpy.typing import ArrayLike

from . import fast
from .columns import Row, elements_from_row
from .constants import Array
from .elements import Elements
from .guards import finite
from .periodic import Term

#: The planes and equinoxes that elements can be in. Without a suffix they are those of J2000.
FRAMES = tuple(
    plane + equinox
    for equinox in ("", "-of-date", "-b1950")
    for plane in ("ecliptic", "equatorial")
)


class Table:
    """Elements by body. `rows` keeps the numbers as published; `elements` is what they mean.

    `frame` is the one that its elements, and so its positions, are in. Nothing is converted.
    """

    def __init__(
        self,
        name: str,
        rows: Mapping[str, Row],
        *,
        terms: Mapping[str, tuple[Term, ...]] | None = None,
        valid_jd: tuple[float, float] | None = None,
        frame: str = "ecliptic",
    ) -> None:
        if frame not in FRAMES:
            raise ValueError(f"frame is {frame!r}, but it must be one of {', '.join(FRAMES)}")
        self.name = name
        self.frame = str(frame)
        self.rows = {body: dict(row) for body, row in rows.items()}
        self.valid_jd = valid_jd
        self.elements: dict[str, Elements] = {
            body: elements_from_row(row, (terms or {}).get(body, ())) for body, row in rows.items()
        }

    @property
    def bodies(self) -> tuple[str, ...]:
        """The bodies, in the table's order."""
        return tuple(self.rows)

    @property
    def terms(self) -> dict[str, tuple[Term, ...]]:
        """The periodic terms of the bodies that have any."""
        return {body: elements.terms for body, elements in self.elements.items() if elements.terms}

    def positions_km(self, body: str, jd_tdb: ArrayLike) -> Array:
        """Positions from the Sun, in its frame: shape (n, 3) for n Julian dates, (3,) for one."""
        if body not in self.elements:
            raise KeyError(f"{self.name} has no {body!r}; it has {', '.join(self.bodies)}")
        dates = finite("jd_tdb", jd_tdb)
        return fast.positions_km(self.elements[body], dates.ravel()).reshape(*dates.shape, 3)

    def __repr__(self) -> str:
        return f"<Table {self.name!r} of {len(self.rows)} bodies>"

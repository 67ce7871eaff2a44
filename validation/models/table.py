"""An element table as a model."""

import copy
import hashlib
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from kepler import Table
from kepler.constants import Array

from ..core.bodies import label
from ..core.convention import Convention, Frame
from ..core.dates import format_span
from ..core.errors import InputError
from ..core.grounds import Topic
from ..core.outline import Outline
from ..core.source import Source

if TYPE_CHECKING:
    from ..reading.cells import Place
    from ..reading.meaning.elements import Reading
    from .table_file import TableFile


class TableModel(Source):
    """A table, with how its file was understood."""

    kind = "table"
    counts_from_the_sun = True
    file: "TableFile | None" = None

    def __init__(
        self,
        table: Table,
        notes: Sequence[str] = (),
        *,
        format_name: str = "built in",
        reading: "Reading | None" = None,
        fit: dict[str, Any] | None = None,
    ) -> None:
        super().__init__(table.name, table.bodies, notes)
        self.table, self.valid_jd = table, table.valid_jd
        self.format_name, self.reading, self.fit = format_name, reading, fit
        if reading:
            self.grounds, self.broken = reading.grounds, reading.broken
        self.is_built_in = format_name == "built in"
        self.is_article = self.is_built_in and table.name == "article"
        if self.is_built_in and table.name == "schlyter":
            self.convention = Convention(frame=Frame.ECLIPTIC_OF_DATE)

    def declare(self, convention: Convention) -> None:
        """Take the table as being in this convention. For a built-in one, add a note on that.

        It has its uses there too: JPL's Pluto can be taken as from the barycentre.
        """
        if self.is_built_in and convention != self.convention:
            self.notes.append(
                f"Its positions are {self.convention.describe()}. The options convert nothing: "
                f"they only have it taken as {convention.describe()}."
            )
        super().declare(convention)

    def positions_km(self, body: str, jd_tdb: Array) -> Array:
        try:
            return self.table.positions_km(body, jd_tdb)
        except ValueError as error:
            raise InputError(
                f"{self.name}: within {format_span(jd_tdb.min(), jd_tdb.max())} the rates carry "
                f"{label(body)} off any ellipse: {error}. Check the rates, or stay nearer "
                "the epoch."
            ) from None

    def cut_down(self, bodies: Sequence[str]) -> "TableModel":
        """Return a copy that has these bodies only."""
        smaller = copy.copy(self)
        rows = {body: self.table.rows[body] for body in bodies}
        smaller.table = Table(self.name, rows, terms=self.table.terms, valid_jd=self.valid_jd)
        smaller.bodies = smaller.table.bodies
        return smaller

    def outline(self, measured: set[str], left_out: set[str]) -> Outline | None:
        """The text round its numbers, without those of these bodies; None if it has no file."""
        if self.reading is None:
            return None
        from ..reading.outline import outline_of

        return outline_of(self.reading, measured, left_out)

    @cached_property
    def unread_places(self) -> list["Place"]:
        """Where numbers stand beside it that may bear on the planets, and that were not read."""
        if self.reading is None or self.file is None:
            return []
        from ..reading.unread import unread_places

        return unread_places(self.reading, [] if self.reading.programs else self.file.texts())

    @property
    def states_epoch(self) -> bool:
        """Whether its file or an option says which date its numbers are for."""
        if epoch := self.grounds.others.get(Topic("epoch")):
            return not epoch.is_guess
        is_dated = all("epoch_jd" in row for row in self.table.rows.values())
        return self.is_built_in or (is_dated and self.format_name != "recovered")

    def recorded_rows(self, bodies: Iterable[str]) -> dict[str, dict[str, Any]]:
        """The numbers that a baseline keeps, with a digest in place of any periodic terms."""
        rows: dict[str, dict[str, Any]] = {}
        for body in bodies:
            rows[body] = dict(sorted(self.table.rows[body].items()))
            if terms := self.table.elements[body].terms:
                digest = hashlib.sha256(repr([list(term) for term in terms]).encode()).hexdigest()
                rows[body]["terms"] = f"{len(terms)} terms, {digest[:8]}"
        return rows

"""What a fit gives."""

from dataclasses import dataclass
from typing import Any

from ..core.source import TableSource


@dataclass(frozen=True)
class Fitted(TableSource):
    """A fitted table. It can be given wherever a model is taken, and to `write_table`."""

    #: The ephemeris, and each body's errors on the dates that the fit did not use.
    fit: dict[str, Any]
    notes: list[str]

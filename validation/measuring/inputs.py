"""Everything that a measurement starts from."""

from dataclasses import dataclass

from ..core.model import Model
from ..core.options import Progress, no_progress
from ..core.span import Span
from ..references.reference import Reference


@dataclass(frozen=True)
class Inputs:
    """The models, the truth, and the dates and bodies on which to compare them."""

    models: tuple[Model, ...]
    reference: Reference
    span: Span
    #: None for all that each model has.
    bodies: tuple[str, ...] | None = None
    progress: Progress = no_progress
    #: Bodies that are measured only if `bodies` names them.
    left_out: frozenset[str] = frozenset()
    #: Whether a file's dates beyond the ephemeris are refused, rather than left out and counted.
    needs_every_date: bool = False

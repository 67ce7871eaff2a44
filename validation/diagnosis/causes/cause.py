"""What every cause is, and an account of a model's output as a set of them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, ClassVar, Self

from kepler.columns import Row
from kepler.constants import Array

from ...core.convention import Convention
from ..method import Method

if TYPE_CHECKING:
    from ..evidence import Evidence


@dataclass(frozen=True)
class Cause:
    """A supposed mistake. It is tested by predicting the model's output with the mistake in it.

    A cause overrides the one step of that prediction in which it acts, lists its forms, and says
    its sentence.
    """

    #: Its `cause` in the JSON.
    name: ClassVar[str]
    #: Causes of one slot exclude each other.
    slot: ClassVar[str]
    #: How many numbers were fitted to make it work.
    fitted_numbers: ClassVar[int] = 0

    @classmethod
    def forms(cls, bodies: Sequence["Evidence"], account: "Account") -> Iterable[Self]:
        """The forms that are worth trying on top of the account."""
        return [cls()]

    def refitted(self, bodies: Sequence["Evidence"], others: "Account") -> Self:
        """With its numbers fitted again, beside other causes."""
        return self

    def sentence(self) -> str:
        """What the model does and what it should do. It follows "The model's" or "Mars's"."""
        raise NotImplementedError

    def details(self) -> dict[str, Any]:
        """Its further JSON keys."""
        return {}

    # The steps of the prediction.

    def convention(self, convention: Convention) -> Convention:
        """How the model speaks."""
        return convention

    def clock(self, jd: Array, body: "Evidence") -> Array:
        """The dates for which the model really computes."""
        return jd

    def body(self, body: str) -> str:
        """The body that it really computes."""
        return body

    def moved(self, km: Array, body: "Evidence") -> Array:
        """What else happens to its positions."""
        return km

    def method(self, method: Method) -> Method:
        """An engine's steps."""
        return method

    def as_used(self, body: str, row: Row) -> Row:
        """What an engine makes of its numbers."""
        return row

    def undone(self, body: str, row: Row) -> Row:
        """A table's row as it should have been."""
        return row

    def corrected(self, body: str, row: Row) -> Row | None:
        """The row for a corrected table, or None if no change of numbers mends this cause."""
        return None


@dataclass(frozen=True)
class Account:
    """How a model's output is supposed to come about."""

    declared: Convention
    causes: tuple[Cause, ...] = ()
    #: An engine's supposed elements. Without them, the prediction starts from the ephemeris.
    rows: Mapping[str, Row] | None = None

    def plus(self, *causes: Cause) -> "Account":
        """With these causes in place of any in their slots. The order is that of the slots."""
        slots = {cause.slot for cause in causes}
        kept = (cause for cause in self.causes if cause.slot not in slots)
        return replace(self, causes=tuple(sorted((*kept, *causes), key=lambda cause: cause.slot)))

    def minus(self, *causes: Cause) -> "Account":
        """Without these causes."""
        return replace(self, causes=tuple(cause for cause in self.causes if cause not in causes))

    @property
    def convention(self) -> Convention:
        """The declared one, as the causes change it."""
        convention = self.declared
        for cause in self.causes:
            convention = cause.convention(convention)
        return convention

    @property
    def method(self) -> Method:
        """An engine's steps."""
        method = Method()
        for cause in self.causes:
            method = cause.method(method)
        return method

    def undone(self, body: str, row: Row) -> Row:
        """A table's row without the mix-ups."""
        for cause in self.causes:
            row = cause.undone(body, row)
        return row

    def as_used(self, body: str, row: Row) -> Row:
        """An engine's row with them."""
        for cause in reversed(self.causes):
            row = cause.as_used(body, row)
        return row

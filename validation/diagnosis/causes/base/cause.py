"""What a cause is. There are three kinds, and each has one method to write.

OutputCause    `output` says what the model's output really is: a convention, or a clock
TableCause     `corrected` puts a row of the table right
StepCause      `steps` swaps one step of a correct engine for the faulty one
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

from kepler.columns import Row
from kepler.constants import Array

from ....core.convention import Convention
from ...track import Track
from .method import Method

if TYPE_CHECKING:
    from .account import Account


class Kind(StrEnum):
    """What a finding amounts to."""

    MISTAKE = "mistake"
    ROUNDING = "rounding"
    HARMLESS = "harmless"
    CONVENTION = "convention"
    SIMPLIFICATION = "simplification"


@dataclass(frozen=True)
class Cause:
    """A supposed reason for an error. Subclass one of the three kinds below."""

    #: Its `cause` in the JSON.
    name: ClassVar[str]
    #: What it is about, such as "frame". Two causes of one slot cannot both be true.
    slot: ClassVar[str]
    #: What it is if it matters; the audit decides whether it does.
    kind: ClassVar[Kind] = Kind.MISTAKE
    #: How many numbers were fitted to make it work.
    fitted_numbers: ClassVar[int] = 0
    #: So many bodies must bear it out. One body's own number can pass for some causes.
    fewest_bodies: ClassVar[int] = 1
    #: Whether it can be seen in the model itself, so that it needs no test.
    is_seen: ClassVar[bool] = False

    #: The one body that has it, or None if all share it.
    only: str | None = field(default=None, kw_only=True)

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: "Account") -> Iterable[Self]:
        """The variants that are worth trying on top of the account."""
        return [cls()]

    def sentence(self) -> str:
        """What the model does, and the remedy. It follows "The model's" or "Mars's"."""
        raise NotImplementedError

    def details(self) -> dict[str, Any]:
        """Its further JSON keys."""
        return {}


class Output(NamedTuple):
    """What a model's output for one body really is."""

    #: The body that is asked about, or "" for what most bodies share.
    body: str
    convention: Convention
    #: The name under which the model has this body, and the body that it then computes.
    source: str
    computed: str
    #: By how much the orbit is blown up.
    scale: float = 1.0
    #: Each turns the dates that were asked for into those for which the model computes.
    clocks: tuple[Callable[[Array, Track], Array], ...] = ()
    #: Each moves the true positions to where the model has them.
    moves: tuple[Callable[[Array, Track], Array], ...] = ()


class OutputCause(Cause):
    """It lies before or after the orbit is worked out, so any model can have it."""

    def output(self, output: Output) -> Output:
        """Say what the output really is, as in `output._replace(scale=2)`."""
        raise NotImplementedError


class TableCause(Cause):
    """It lies in the numbers of a table."""

    def corrected(self, body: str, row: Row) -> Row:
        """The row as it should have been."""
        raise NotImplementedError


class StepCause(Cause):
    """It lies in an engine's code. To test it, the engine's elements must be known."""

    def steps(self, method: Method) -> Method:
        """The engine's steps, with the faulty one among them."""
        raise NotImplementedError


class Clock(OutputCause):
    """An output cause that is a wrong clock."""

    def clock(self, jd: Array, track: Track) -> Array:
        """The dates for which the model really computes."""
        raise NotImplementedError

    def output(self, output: Output) -> Output:
        return output._replace(clocks=(*output.clocks, self.clock))


class Fitted(Cause):
    """Mixed into a cause whose numbers depend on the other causes, as the size of a shift does."""

    def refitted(self, tracks: Sequence[Track], others: "Account") -> Self:
        """With its numbers fitted again, beside other causes."""
        raise NotImplementedError


def are_alike(first: Cause, second: Cause) -> bool:
    """Whether two causes are the same news to the user, so that they are no rivals."""
    if first.slot == "axes":  # each order of the axes is news of its own
        return first == second
    return (first.name, first.slot) == (second.name, second.slot)

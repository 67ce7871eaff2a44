"""What has been shown about a model so far."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from .causes import Account, Cause
from .causes.output.time_shift import UnstatedEpoch
from .causes.table.element import numbers_among
from .columns import row_key
from .copies.comparison import Comparison
from .expected import is_exact
from .proposal import Proposal
from .subject import Subject


@dataclass(frozen=True)
class Explanation:
    """The causes that the audit has confirmed, and those that it left open."""

    subject: Subject
    #: With the confirmed causes.
    account: Account
    possible: tuple[Proposal, ...] = ()

    #: Of a table: the published table that it copies, and the dates at which rows are osculating.
    comparison: Comparison | None = None
    osculating: Mapping[str, float] = field(default_factory=dict)

    #: The fields that are wrong in most rows, and so are no single number's fault.
    off_throughout: tuple[str, ...] = ()

    #: Of an engine: the explanation of its table, which was read or recovered.
    table_explanation: "Explanation | None" = None
    #: The bodies that follow their rows closely enough to predict what a correction would do.
    reproduced: frozenset[str] = frozenset()
    #: By body, the RMS gap to a table that was read, where the causes found leave one.
    gaps: Mapping[str, float] = field(default_factory=dict)
    #: Of an engine's table: the causes that its code allows for, and that so are no findings.
    made_good: frozenset[Cause] = frozenset()
    #: Of an engine's table: the rows that its code is shown to use with no further terms.
    rows_without_more: frozenset[str] = frozenset()
    #: Of an engine's table: whether its code has shown from which date it counts.
    is_epoch_settled: bool = False

    #: Confirmed causes that turned out too slight to be findings. No figure has them corrected.
    slight: frozenset[Cause] = frozenset()
    #: The rows that their corrections would make worse.
    left_alone: frozenset[str] = frozenset()

    @classmethod
    def at_the_start(cls, subject: Subject, known: Sequence[Cause] = ()) -> "Explanation":
        """The one to start from, with no causes but these."""
        return cls(subject, Account(subject.model.convention).plus(*known))

    @property
    def of_the_rows(self) -> "Explanation | None":
        """The explanation of the model's rows: this one, or that of an engine's table."""
        return self if self.subject.table else self.table_explanation

    @property
    def causes(self) -> tuple[Cause, ...]:
        """The confirmed ones, with those of an engine's table."""
        causes = self.account.causes + (
            self.table_explanation.causes if self.table_explanation else ()
        )
        return tuple(cause for cause in causes if cause not in self.slight | self.made_good)

    @property
    def has_read_table(self) -> bool:
        """Whether it is of an engine whose table was read from its files."""
        return (
            self.table_explanation is not None and not self.table_explanation.subject.is_recovered
        )

    @property
    def is_epoch_in_doubt(self) -> bool:
        """Whether a table states no epoch, and may well have another than we assumed."""
        causes = (*self.causes, *(proposal.cause for proposal in self.possible))
        return any(isinstance(cause, UnstatedEpoch) for cause in causes)

    def has_impossible_row(self, body: str) -> bool:
        """Whether a body's row gives no orbit as it was typed."""
        numbers = (number for number in numbers_among(self.causes) if number.is_impossible)
        bodies = {number.body for number in numbers}
        return row_key(body, bodies) in bodies

    def may_have_unread(self, body: str) -> bool:
        """Whether numbers that were not read may belong to a table's row."""
        return body not in self.rows_without_more and bool(self.subject.unread)

    def supposing(self, proposal: Proposal) -> "Explanation":
        """The explanation if a possible cause were true, with any others that it needs."""
        if self.table_explanation and any(
            proposal is own for own in self.table_explanation.possible
        ):
            return replace(self, table_explanation=self.table_explanation.supposing(proposal))
        needed = [own.cause for own in self.possible if own.cause in proposal.account.causes]
        account = self.account.plus(proposal.cause, *needed)
        if self.reproduced or proposal.account.rows is None:
            return replace(self, account=account)
        # An engine without rows so far: the proposal's own count wherever they are exact.
        account = replace(proposal.account, causes=account.causes)
        exact = (track.body for track in proposal.tracks if is_exact(track, account))
        return replace(self, account=account, reproduced=frozenset(exact))

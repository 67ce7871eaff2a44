"""What has been shown about a model so far."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from .causes import Account, Cause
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

    #: Of an engine: the bodies that the account's rows reproduce, and those rows as a table.
    reproduced: frozenset[str] = frozenset()
    recovered: "Explanation | None" = None
    #: The fields in which most of those rows are far from any published one.
    off_throughout: tuple[str, ...] = ()

    #: Confirmed causes that turned out too slight to be findings. No figure has them corrected.
    slight: frozenset[Cause] = frozenset()

    @property
    def of_table(self) -> "Explanation | None":
        """That of the model's numbers: itself for a table, and else the recovered one, if any."""
        return self if self.subject.table else self.recovered

    @property
    def causes(self) -> tuple[Cause, ...]:
        """The confirmed ones, with those of an engine's recovered table."""
        causes = self.account.causes + (self.recovered.causes if self.recovered else ())
        return tuple(cause for cause in causes if cause not in self.slight)

    def supposing(self, proposal: Proposal) -> "Explanation":
        """The explanation if a possible cause were true, with any others that it needs."""
        if self.recovered and any(proposal is own for own in self.recovered.possible):
            return replace(self, recovered=self.recovered.supposing(proposal))
        needed = [own.cause for own in self.possible if own.cause in proposal.account.causes]
        account = self.account.plus(proposal.cause, *needed)
        if self.reproduced or proposal.account.rows is None:
            return replace(self, account=account)
        # An engine without rows so far: the proposal's own count wherever they are exact.
        account = replace(proposal.account, causes=account.causes)
        exact = (track.body for track in proposal.tracks if is_exact(track, account))
        return replace(self, account=account, reproduced=frozenset(exact))

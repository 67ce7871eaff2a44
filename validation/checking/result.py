"""What a check found."""

from dataclasses import asdict, dataclass, field
from typing import Any, Literal

Status = Literal["ok", "better", "new", "worse", "gone", "over"]


@dataclass(frozen=True)
class Comparison:
    """One figure against its limit. `before` is the recorded error, or the budget."""

    against: Literal["baseline", "budget"]
    subject: str
    metric: str
    statistic: str
    status: Status
    before: float | None = None
    after: float | None = None
    worst_date: str | None = None

    @property
    def passed(self) -> bool:
        """Whether it is within its limit. An improvement or a new body passes too."""
        return self.status in ("ok", "better", "new")

    @property
    def ratio(self) -> float | None:
        """`after` divided by `before`; None if either is missing or `before` is 0."""
        return self.after / self.before if self.before and self.after is not None else None


@dataclass(frozen=True)
class ElementChange:
    """A number of the table that is not the recorded one."""

    body: str
    element: str
    before: float | str | None
    after: float | str | None


@dataclass(frozen=True)
class ReadingChange:
    """Something that would now be read otherwise than the baseline has it. It fails the check."""

    #: "column", "row", "epoch", "file", "table", "angle unit" or "moon".
    kind: str
    #: A column's header, or a row's key or position.
    name: str
    before: str
    after: str
    #: For a column, the rows in which it changed.
    bodies: list[str] = field(default_factory=list)

    @property
    def subject(self) -> str:
        """As in "column peri"."""
        return f"{self.kind} {self.name}".strip()


@dataclass
class CheckResult:
    """Every comparison of one check."""

    model: str
    comparisons: list[Comparison] = field(default_factory=list)
    changed_elements: list[ElementChange] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    updated: bool = False
    changed_reading: list[ReadingChange] = field(default_factory=list)
    #: By body, why no comparison covers it.
    not_covered: dict[str, str] = field(default_factory=dict)
    #: For a check without a baseline, the options that would declare the detected convention.
    options: list[str] = field(default_factory=list)
    #: By planet, what is wrong in a row of the table that had to be left out. It fails the check.
    broken: dict[str, str] = field(default_factory=dict)

    @property
    def passed(self) -> bool:
        """Whether every comparison passed, and the model is whole and still read as it was."""
        is_read_well = not self.changed_reading and not self.broken
        return is_read_well and all(c.passed for c in self.comparisons)

    def to_dict(self) -> dict[str, Any]:
        """The document that --json prints."""
        comparisons = [asdict(c) | {"ratio": c.ratio, "passed": c.passed} for c in self.comparisons]
        return {"format": 1, "passed": self.passed} | asdict(self) | {"comparisons": comparisons}

"""What differs between two models, such as two versions of one table."""

import math

from ...core.bodies import in_a_sentence, label
from ...core.wording import element_text, figure, listing
from ...measuring.report import ModelResult, Report, bodies_of
from ..text.blocks import Block, Grid

#: Tables that differ in more numbers than this are no versions of each other.
MOST_NUMBERS_LISTED = 12


class Differences:
    """The bodies whose errors differ between an earlier model and a later one."""

    def __init__(self, old: ModelResult, new: ModelResult) -> None:
        self.old, self.new = old, new
        self.shared = [body for body in bodies_of([old]) if body in new.bodies]
        differing = (body for body in self.shared if _shown(old, body) != _shown(new, body))
        #: The body whose error changes by the largest factor is first.
        self.changed = sorted(differing, key=self._factor, reverse=True)

    @classmethod
    def of(cls, report: Report) -> "Differences | None":
        """The differences, for a report of just two models that can be held against each other."""
        if len(report.models) != 2:
            return None
        old, new = report.models
        is_alike = (old.gives.has_distance and new.gives.has_distance) or (
            old.gives == new.gives and old.convention.origin == new.convention.origin
        )
        share_a_body = old.bodies.keys() & new.bodies.keys()
        return cls(old, new) if is_alike and share_a_body and have_same_dates(old, new) else None

    def in_words(self) -> str:
        """Say which bodies got better and which worse, and by how much the most changed one."""
        old, new = self.old, self.new
        better = [body for body in self.shared if body in self.changed and self._gains(body)]
        worse = [body for body in self.shared if body in self.changed and body not in better]
        same = [body for body in self.shared if body not in self.changed]
        kinds = {"better": better, "worse": worse, "as good": same}
        parts = [f"{kind} for {_named(bodies)}" for kind, bodies in kinds.items() if bodies]
        text = f"Beside “{old.name}”, “{new.name}” is {'; '.join(parts)}."
        if self.changed:
            body, most = self.changed[0], "Most of all, the" if self.changed[1:] else "The"
            text += f" {most} largest error of {in_a_sentence(body)} {self._change(body)}."
        for one, other in ((old, new), (new, old)):
            if own := [body for body in one.bodies if body not in other.bodies]:
                text += f" Only “{one.name}” has {_named(own)}."
        return text

    def tables(self) -> list[Block]:
        """The numbers that differ, if they are few, and the errors of the bodies that do."""
        numbers = self._numbers()
        headers = ["Body", "Number", self.old.name, self.new.name]
        blocks: list[Block] = []
        if 0 < len(numbers) <= MOST_NUMBERS_LISTED:
            blocks.append(Grid(headers, numbers, text_columns=2))
        if rows := [self._errors_of(body) for body in self.shared if body in self.changed]:
            unit = self.old.unit.strip()
            headers = [
                f"{what} {unit}, {n}" for what in ("Max", "RMS") for n in ("first", "second")
            ]
            blocks.append(Grid(["Body", *headers], rows))
        return blocks

    def _errors_of(self, body: str) -> list[str]:
        """A row with its largest error in each model, and then its RMS in each."""
        (old_max, old_rms), (new_max, new_rms) = _shown(self.old, body), _shown(self.new, body)
        return [label(body), old_max, new_max, old_rms, new_rms]

    def _numbers(self) -> list[list[str]]:
        """A row for each element that differs; no row if the two tables have other columns."""
        old, new = self.old.elements or {}, self.new.elements or {}
        bodies = [body for body in self.shared if body in old and body in new]
        if any(old[body].keys() != new[body].keys() for body in bodies):
            return []
        texts = (
            [label(body), column, element_text(old[body][column]), element_text(new[body][column])]
            for body in bodies
            for column in old[body]
        )
        return [row for row in texts if row[2] != row[3]]

    def _change(self, body: str) -> str:
        """As in "falls from 2,949,802 km to 64,271 km"."""
        before, after = (model.lead(body) for model in (self.old, self.new))
        unit = self.old.unit
        if figure(before.max) == figure(after.max):
            rms = f"from {figure(before.rms)}{unit} to {figure(after.rms)}{unit}"
            return f"stays {figure(after.max)}{unit}, while its RMS goes {rms}"
        verb = "falls" if after.max < before.max else "rises"
        return f"{verb} from {figure(before.max)}{unit} to {figure(after.max)}{unit}"

    def _gains(self, body: str) -> bool:
        """Whether its largest error falls or, if that stays, its RMS."""
        before, after = self.old.lead(body), self.new.lead(body)
        is_same_max = figure(before.max) == figure(after.max)
        return after.rms < before.rms if is_same_max else after.max < before.max

    def _factor(self, body: str) -> float:
        """How many times larger its largest error is in the one model than in the other."""
        smaller, larger = sorted(model.lead(body).max for model in (self.old, self.new))
        return larger / smaller if smaller else math.inf


def have_same_dates(one: ModelResult, other: ModelResult) -> bool:
    """Whether two models were measured on the same dates, for each body that both have."""
    shared = one.bodies.keys() & other.bodies.keys()
    return all(one.date_digests[body] == other.date_digests[body] for body in shared)


def _named(bodies: list[str]) -> str:
    return listing(map(in_a_sentence, bodies))


def _shown(model: ModelResult, body: str) -> tuple[str, str]:
    """A body's largest and RMS error, to the digits that a report shows."""
    return figure(model.lead(body).max), figure(model.lead(body).rms)

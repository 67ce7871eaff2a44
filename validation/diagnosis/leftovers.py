"""What remains of each body's error when the confirmed causes are corrected, and why."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

from kepler.columns import Row

from ..core.bodies import PLANETS
from .audit.measuring import Measurement
from .causes import Kind
from .causes.table.missing_period import with_true_speed
from .columns import row_key
from .corrected import corrected_row
from .expected import FAR_WORSE, LARGEST_TERM, expected_km
from .explanation import Explanation
from .published_error import has_long_term_means, has_speed
from .track import Track

# A period is worth a word if it cuts the error so many times, and is the cause if by the second.
PERIOD_HELPS, PERIOD_EXPLAINS = 1.5, 10.0
# A small body has drifted from its elements once it is off by this share of its distance.
DRIFTED = 1e-3


class Reason(Enum):
    """What an error that remains comes from."""

    EXPECTED = auto()
    #: It is as small as a simple model's, but the model has no elements to expect an error of.
    SMALL = auto()
    LONG_TERM_MEANS = auto()
    OSCULATING = auto()
    NO_PERIOD = auto()
    UNEXPLAINED = auto()


@dataclass(frozen=True)
class Leftover:
    """One body's remaining error."""

    explanation: Explanation
    track: Track

    @property
    def body(self) -> str:
        """Whose it is."""
        return self.track.body

    @cached_property
    def in_table(self) -> Track | None:
        """The same body in the model's table, typed or recovered; None if it has no row."""
        tracks = numbers.subject.measured if (numbers := self.explanation.of_the_rows) else {}
        return tracks.get(row_key(self.body, tracks))

    @cached_property
    def row(self) -> Row | None:
        """The body's corrected elements."""
        numbers = self.explanation.of_the_rows
        return numbers.account.row(self.in_table) if numbers and self.in_table else None

    @cached_property
    def rms_km(self) -> float:
        """The error."""
        return Measurement(self.explanation).corrected(self.body).km

    @cached_property
    def expected_km(self) -> float:
        """The error that it has through no mistake."""
        return expected_km(self.track, self.explanation.account, self.row)

    @cached_property
    def with_period_km(self) -> float:
        """The error if it had a period, where a planet's row has none."""
        numbers = self.explanation.of_the_rows
        if numbers is None or self.in_table is None or numbers.may_have_unread(self.in_table.body):
            return self.rms_km
        timed = with_true_speed(numbers.account, self.in_table).minus(*numbers.account.causes)
        causes = (*self.explanation.causes, *timed.causes)
        return Measurement(self.explanation).error(self.body, causes).km

    @property
    def may_be_unread_terms(self) -> bool:
        """Whether a table's error may come of numbers that were not read: a term, or a speed."""
        if self.track.row is None or not self.explanation.may_have_unread(self.body):
            return False
        return self.rms_km < LARGEST_TERM * self.track.size_km or not has_speed(self.track.row)

    @property
    def wants_period(self) -> bool:
        """Whether one would help."""
        return self.with_period_km * PERIOD_HELPS < self.rms_km

    @property
    def is_far_off_by_rounding(self) -> bool:
        """Whether it is far worse than expected as long as its digits are too few."""
        others = (cause for cause in self.explanation.causes if cause.kind is not Kind.ROUNDING)
        km = Measurement(self.explanation).error(self.body, others).km
        return km > FAR_WORSE * self.expected_km >= self.rms_km

    @property
    def osculating_jd(self) -> float | None:
        """The date around which its row is true, if it is one that drifts."""
        numbers, track = self.explanation.of_the_rows, self.in_table
        if not numbers or not track or (jd := numbers.osculating.get(track.body)) is None:
            return None
        row = corrected_row(numbers.account, track)
        return jd + row.get("epoch_jd", track.epoch_jd) - track.epoch_jd

    @cached_property
    def reason(self) -> Reason:
        """Only an error far beyond the expected one can be unexplained."""
        is_large = self.rms_km > FAR_WORSE * self.expected_km
        if self.body in PLANETS:  # what is expected is the error of mean elements
            has_drifted = self.osculating_jd is not None and self.rms_km > self.expected_km
        else:  # the expected error allows for its drift
            is_visible = self.rms_km > DRIFTED * self.track.size_km
            has_drifted = self.row is not None and is_visible and not is_large
        if has_drifted and self.body not in self.explanation.gaps:
            return Reason.OSCULATING
        if is_large:
            lacks_period = self.with_period_km * PERIOD_EXPLAINS < self.rms_km
            return Reason.NO_PERIOD if lacks_period else Reason.UNEXPLAINED
        if self.row is None:
            return Reason.SMALL
        return (
            Reason.LONG_TERM_MEANS if has_long_term_means(self.body, self.row) else Reason.EXPECTED
        )


def leftovers_of(explanation: Explanation) -> list[Leftover]:
    """In order from the Sun. What an engine would make of a repaired row is not known."""
    tracks = sorted(explanation.subject.measured.values(), key=lambda track: track.size_km)
    known = (
        track for track in tracks if track.table or not explanation.has_impossible_row(track.body)
    )
    return [Leftover(explanation, track) for track in known]

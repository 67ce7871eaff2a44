"""Today's windows against the recorded ones."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ..measuring.windows import Windows
from .regression import floor_of, status_of
from .result import Comparison, Era, Status

#: The largest error in a window may grow by this share, or by the tolerance if larger.
WINDOW_TOLERANCE = 0.25


class _Window(NamedTuple):
    """One window that has dates, with its largest error then and now."""

    number: int
    before: float
    after: float


def compare_windows(body: str, then: Windows, now: Windows, tolerance: float) -> Comparison:
    """Compare the window in which the body's error grew most."""
    floor = floor_of(now.metric)

    def severity(window: _Window) -> tuple[bool, float]:
        is_worse = _status(window, now.metric, tolerance) == "worse"
        return is_worse, window.after / max(window.before, floor)

    worst = max(_side_by_side(then, now), key=severity)
    status: Status = "worse" if severity(worst)[0] else "ok"
    years = now.years(worst.number, worst.number)
    return Comparison(
        "baseline", body, now.metric, "window", status, worst.before, worst.after, years=years
    )


def changed_eras(body: str, then: Windows, now: Windows, tolerance: float) -> Iterator[Era]:
    """Yield each run of windows in which the body got worse, or better."""
    windows = _side_by_side(then, now)
    for status, alike in groupby(windows, lambda window: _status(window, now.metric, tolerance)):
        if status != "ok":
            numbers, before, after = zip(*alike, strict=True)
            years = now.years(numbers[0], numbers[-1])
            yield Era(body, now.metric, status, years, max(before), max(after))


def _side_by_side(then: Windows, now: Windows) -> list[_Window]:
    """A window that the baseline has no figure for counts as one in which there was no error."""
    pairs = enumerate(zip(then.max, now.max, strict=True))
    return [_Window(n, before or 0.0, after) for n, (before, after) in pairs if after is not None]


def _status(window: _Window, metric: str, tolerance: float) -> Status:
    """Judge a window. It may grow by WINDOW_TOLERANCE; a fall counts from the usual tolerance."""
    has_grown = window.after > window.before
    allowed = max(tolerance, WINDOW_TOLERANCE) if has_grown else tolerance
    return status_of(metric, window.before, window.after, allowed)

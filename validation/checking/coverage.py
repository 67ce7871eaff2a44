"""The bodies and years of which a check says something, and those of which it says nothing."""

from collections.abc import Collection, Sequence

from ..core.bodies import PLANETS, label
from ..core.model import FUNCTION_FAILS, Model
from ..core.wording import listing
from ..measuring.inputs import Inputs
from ..measuring.report import ModelResult
from ..measuring.windows import WINDOWS
from .result import CheckResult, Comparison

_EARTH = {"earth", "emb"}


def add_coverage(result: CheckResult, inputs: Inputs, now: ModelResult) -> None:
    """Add to the result which bodies its comparisons cover, and what they leave out."""
    result.dates_by_body = _covered_bodies(inputs.models[0], now, result.comparisons)
    result.not_covered = _uncovered_bodies(inputs, now, result.dates_by_body)
    result.notes += notes_on_gaps(now, result.dates_by_body)


def _covered_bodies(
    model: Model, now: ModelResult, comparisons: Sequence[Comparison]
) -> dict[str, int]:
    """The model's bodies that were compared, alone or in a pair, each with its number of dates.

    A new body has no limit yet, and one that has gone was not measured.
    """
    subjects = {c.subject for c in comparisons if c.status != "new" and c.after is not None}
    pairs = (result for key, result in now.pairs.items() if key in subjects)
    dates = {body: result.span.dates for result in pairs for body in model.keys_of(result.pair)}
    dates |= {body: count for body, count in now.dates_by_body.items() if body in subjects}
    return {body: dates[body] for body in model.bodies if body in dates}


def notes_on_gaps(now: ModelResult, bodies: Collection[str]) -> list[str]:
    """A note if a file's dates, or listed ones, leave out so much that a window has no date."""
    gaps = {body: own.max.count(None) for body, own in now.windows.items() if body in bodies}
    if now.span.step_days or not any(gaps.values()):
        return []
    whose = listing(label(body) for body, count in gaps.items() if count)
    return [
        f"Up to {max(gaps.values())} of the {WINDOWS} windows of the span have no date for "
        f"{whose}, so nothing is checked there."
    ]


def _uncovered_bodies(
    inputs: Inputs, now: ModelResult, compared: Collection[str]
) -> dict[str, str]:
    """Find the planets, and the model's other bodies, that no comparison covers, with reasons.

    For example: {"pluto": "not in the model", "venus": "in no budget or baseline"}.
    """
    model = inputs.models[0]
    covered = set(compared)
    if covered & _EARTH or model.looks_from_earth:
        covered |= _EARTH
    planets = (model.key_of(body) or body for body in PLANETS if body != "emb")
    asked = set(model.keys_of(inputs.bodies))

    reasons = dict.fromkeys(planets, "not in the model")
    for body in model.bodies:
        if body in asked:
            reasons[body] = now.not_compared.get(body, "in no budget or baseline")
        else:
            reasons[body] = "left out by --bodies"
    reasons |= dict.fromkeys(model.provenance.broken, "its row is broken")
    reasons |= dict.fromkeys(model.provenance.failures, FUNCTION_FAILS)
    return {str(body): reason for body, reason in reasons.items() if body not in covered}

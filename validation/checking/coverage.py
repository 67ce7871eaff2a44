"""The bodies of which a check says nothing."""

from collections.abc import Sequence

from ..core.bodies import PLANETS
from ..core.convention import Origin
from ..measuring.inputs import Inputs
from ..measuring.report import ModelResult
from .result import Comparison

_EARTH = {"earth", "emb"}


def uncovered_bodies(
    inputs: Inputs, now: ModelResult | None, comparisons: Sequence[Comparison]
) -> dict[str, str]:
    """Find the planets, and the model's other bodies, that no comparison covers, with reasons.

    For example: {"pluto": "not in the model", "venus": "in no budget or baseline"}.
    """
    model = inputs.models[0]
    covered = _bodies_in(comparisons, now)
    if covered & _EARTH or model.convention.origin is Origin.EARTH:
        covered |= _EARTH
    planets = (model.key_of(body) or body for body in PLANETS if body != "emb")
    asked = set(model.keys_of(inputs.bodies))
    unmeasured = now.not_compared if now else {}

    reasons = dict.fromkeys(planets, "not in the model")
    for body in model.bodies:
        if body in asked:
            reasons[body] = unmeasured.get(body, "in no budget or baseline")
        else:
            reasons[body] = "left out by --bodies"
    reasons |= dict.fromkeys(model.broken, "its row is broken")
    reasons |= dict.fromkeys(model.failures, "the function fails for it")
    return {str(body): reason for body, reason in reasons.items() if body not in covered}


def _bodies_in(comparisons: Sequence[Comparison], now: ModelResult | None) -> set[str]:
    """The bodies that were compared, alone or in a pair. A new body has no limit yet."""
    subjects = {comparison.subject for comparison in comparisons if comparison.status != "new"}
    pairs = (result.pair for key, result in (now.pairs if now else {}).items() if key in subjects)
    return subjects.union(*pairs)

"""A look of a few milliseconds: whether a diagnosis is likely to find something."""

from ..core.bodies import PLANETS
from ..measuring.plan import Plan
from .causes import Account
from .expected import FAR_WORSE, expected_km
from .subject import Subject


def far_worse_than_expected(plan: Plan) -> list[str]:
    """The planets whose error is far beyond the expected one."""
    subject = Subject.of(plan)
    account = Account(subject.model.convention)
    tracks = (subject.glanced(body) for body in subject.dates if body in PLANETS)
    return [t.body for t in tracks if account.rms_km(t) > FAR_WORSE * expected_km(t, account)]

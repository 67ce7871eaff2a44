"""A look of a few milliseconds: whether a diagnosis is likely to find something."""

from ..core.bodies import PLANETS
from ..measuring.plan import Plan
from .causes import Account
from .form import FAR_WORSE, limit_km
from .subject import Subject


def far_worse_than_form(plan: Plan) -> list[str]:
    """The planets whose error is far beyond what the model's form allows."""
    subject = Subject.of(plan)
    account = Account(subject.model.convention)
    tracks = (subject.glanced(body) for body in subject.dates if body in PLANETS)
    return [t.body for t in tracks if account.rms_km(t) > FAR_WORSE * limit_km(t, account)]

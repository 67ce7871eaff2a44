"""The steps of a diagnosis, which claims only what has been checked."""

from collections.abc import Sequence

from ..core.model import require_bodies
from ..measuring.chunks import in_parallel
from ..measuring.inputs import Inputs
from ..measuring.plan import Plan
from .audit.weighing import weigh
from .causes.table.element import WrongNumber
from .explanation import Explanation
from .findings import Diagnosis
from .inquiry import explain
from .leftovers import leftovers_of
from .own_tables import tables_of
from .patch.making import add_patch
from .subject import Subject
from .track import Track
from .verdict import judge
from .wording.diagnosis import in_words


def diagnose_plan(
    plan: Plan, repairs: Sequence[WrongNumber] = (), with_patch: bool = False
) -> Diagnosis:
    """Say why the plan's model is wrong. `repairs` were needed to give its rows an orbit."""
    subject = Subject.of(plan)
    from_kernel = [t for t in subject.measured.values() if plan.reference.own_dates(t.body) is None]
    in_parallel(Track.recheck, from_kernel)
    # Settle the convention, propose causes, and have the audit confirm them, round by round.
    explanation = explain(Explanation.at_the_start(subject, repairs), tables_of(subject))
    # Measure what correcting each would do, and what would remain.
    weights = weigh(explanation)
    leftovers = leftovers_of(weights.explanation)
    # Give the verdict, and find the words.
    found = in_words(plan, weights, leftovers, judge(weights, leftovers))
    if with_patch:
        add_patch(found, weights.explanation)
    return found


def plan_of(inputs: Inputs) -> Plan:
    """The bodies and dates on which the first model is to be diagnosed."""
    require_bodies(inputs.bodies or (), inputs.models)
    return Plan(inputs.models[0], inputs)

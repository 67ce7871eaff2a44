"""`kepler diagnose`: say why a model is wrong, and claim only what has been checked."""

from typing import Unpack

from kepler.columns import Row

from ..core.bodies import parse_bodies
from ..core.options import Options
from ..core.source import Source, require_bodies
from ..measuring.inputs import Inputs, load_inputs
from ..measuring.plan import Plan
from ..models.code.naming import Code
from ..models.code.sighting import engine_in
from ..models.from_earth import table_in
from ..models.loading import ModelLike
from ..reading.meaning.elements import IncompleteTableError
from .audit.weighing import weigh
from .causes import Account
from .findings import Diagnosis
from .incomplete import diagnose_incomplete
from .inquiry import explain
from .leftovers import leftovers_of
from .patch.making import add_patch
from .subject import Subject
from .verdict import judge
from .wording.diagnosis import in_words


def diagnose(model: ModelLike = "article", **options: Unpack[Options]) -> Diagnosis:
    """Say why a model is wrong. The options are those of `compare`."""
    try:
        inputs = load_inputs([model], options, find_calls=True)
    except IncompleteTableError as incomplete:
        names = options.get("bodies")
        return diagnose_incomplete(incomplete, parse_bodies(names) if names else ())
    inputs.progress("Trying causes", 0.0)
    found = diagnose_plan(plan_of(inputs), with_patch=True)
    found.code_check = _code_check(inputs.models[0])
    return found


def diagnose_plan(plan: Plan, with_patch: bool = False) -> Diagnosis:
    """`diagnose`, for a model whose bodies and dates have been chosen."""
    # Settle the convention, propose causes, and have the audit confirm them, round by round.
    explanation = explain(Subject.of(plan))
    # Measure what correcting each would do, and what would remain.
    weights = weigh(explanation)
    leftovers = leftovers_of(weights.explanation)
    # Give the verdict, and find the words.
    found = in_words(plan, weights, leftovers, judge(weights, leftovers))
    if with_patch:
        subject, account = explanation.subject, Account(explanation.account.convention)

        def rms_km(body: str, row: Row) -> float:
            return account.rms_km(subject.measured[body], row)

        add_patch(found, subject.model, rms_km)
    return found


def _code_check(model: Source) -> str | None:
    """The command for the function in a table's file that looks like its engine, if any does."""
    table = table_in(model)
    if not table or not table.file or not (name := engine_in(table.file.path)):
        return None
    return f"kepler diagnose {Code(str(table.file.path), name).to_paste()}"


def plan_of(inputs: Inputs) -> Plan:
    """That of the first model."""
    require_bodies(inputs.bodies or (), inputs.models)
    return Plan(inputs.models[0], inputs)

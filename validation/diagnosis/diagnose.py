"""`kepler diagnose`: say why a model is wrong, and claim only what has been checked."""

from collections.abc import Sequence
from typing import Unpack

import numpy as np

from ..core.bodies import parse_bodies
from ..core.errors import InputError
from ..core.options import Options
from ..core.source import Source, require_bodies
from ..core.span import Span
from ..measuring.inputs import Inputs, load_inputs
from ..measuring.plan import Plan
from ..models.code.naming import Code
from ..models.code.sighting import engine_in
from ..models.from_earth import table_in
from ..models.loading import ModelLike, file_named
from ..reading.meaning.elements import IncompleteTableError
from .audit.weighing import weigh
from .causes.table.element import WrongNumber
from .explanation import Explanation
from .findings import Diagnosis
from .incomplete import diagnose_incomplete
from .inquiry import explain
from .leftovers import leftovers_of
from .own_tables import tables_of
from .patch.making import add_patch
from .repair import has_only_orbits, repaired
from .subject import Subject
from .verdict import judge
from .wording.diagnosis import in_words


def diagnose(model: ModelLike = "article", **options: Unpack[Options]) -> Diagnosis:
    """Say why a model is wrong. The options are those of `compare`."""
    try:
        inputs, repairs = _loaded(model, options)
    except IncompleteTableError as incomplete:
        names = options.get("bodies")
        return diagnose_incomplete(incomplete, parse_bodies(names) if names else ())
    inputs.progress("Trying causes", 0.0)
    found = diagnose_plan(plan_of(inputs), repairs, with_patch=True)
    found.code_check = _code_check(inputs.models[0])
    return found


def diagnose_plan(
    plan: Plan, repairs: Sequence[WrongNumber] = (), with_patch: bool = False
) -> Diagnosis:
    """`diagnose`, for a model whose bodies and dates have been chosen."""
    # Settle the convention, propose causes, and have the audit confirm them, round by round.
    subject = Subject.of(plan)
    explanation = explain(Explanation.at_the_start(subject, repairs), tables_of(subject))
    # Measure what correcting each would do, and what would remain.
    weights = weigh(explanation)
    leftovers = leftovers_of(weights.explanation)
    # Give the verdict, and find the words.
    found = in_words(plan, weights, leftovers, judge(weights, leftovers))
    if with_patch:
        add_patch(found, weights.explanation)
    return found


def _loaded(model: ModelLike, options: Options) -> tuple[Inputs, Sequence[WrongNumber]]:
    """Open the model. If a slip has made a row of its file impossible, that is put right first."""
    span = Span.parse(options.get("start"), options.get("end"), options.get("step"))
    ends = np.array(span.with_defaults()[:2])
    try:
        inputs = load_inputs([model], options, find_calls=True)
    except InputError:
        if not (file := file_named(model, options)) or not (repair := repaired(file, ends)):
            raise
    else:
        table = table_in(inputs.models[0])
        file = table.file if table and not has_only_orbits(table, ends) else None
        if not file or not (repair := repaired(file, ends)):
            return inputs, ()
    return load_inputs([repair.model], options), repair.numbers


def _code_check(model: Source) -> str | None:
    """The command for the function in a table's file that looks like its engine, if any does."""
    table = table_in(model)
    if not table or not table.file or not (name := engine_in(table.file.path)):
        return None
    return f"kepler diagnose {Code(str(table.file.path), name).to_paste()}"


def plan_of(inputs: Inputs) -> Plan:
    """The bodies and dates on which the first model is to be diagnosed."""
    require_bodies(inputs.bodies or (), inputs.models)
    return Plan(inputs.models[0], inputs)

"""All that was found, put together as the diagnosis that the user gets."""

import math
from collections.abc import Sequence

from ...core.bodies import not_compared_notes
from ...core.convention import Convention, Frame
from ...measuring.plan import Plan
from ..audit.measuring import Measurement
from ..audit.proof import corrected_table
from ..audit.weighing import Weights
from ..causes import StepCause
from ..causes.output.single_precision import SinglePrecision
from ..causes.table.element import numbers_among
from ..copies.comparison import is_turned_over
from ..explanation import Explanation
from ..findings import Diagnosis
from ..leftovers import Leftover
from ..published_error import moves_its_ellipse
from ..verdict import Judgement
from .beliefs import doubt_with_errors, on_doubts
from .findings import finding_of, possible_finding_of
from .remarks import on_differences, remains_of, remarks_on
from .summary import summary


def in_words(
    plan: Plan, weights: Weights, leftovers: Sequence[Leftover], judgement: Judgement
) -> Diagnosis:
    """Everything but the patch."""
    explanation, possible = weights.explanation, weights.open_proposals
    subject, numbers = explanation.subject, explanation.of_the_rows
    comparison = numbers.comparison if numbers else None
    findings = [finding_of(weighed) for weighed in weights.confirmed]
    found = Diagnosis(subject.model.name, sorted(findings, key=lambda f: -(f.rms_before_km or 0)))
    found.verdict = judgement.verdict
    found.summary = summary(
        found.model,
        bool(subject.table),
        judgement,
        findings,
        comparison,
        plan.not_compared,
        _is_faithful(explanation),
    )
    found.possible = [possible_finding_of(w, one, possible) for one, w in weights.possible]
    found.doubts = [
        doubt_with_errors(explanation, doubt) for doubt in subject.model.provenance.grounds.doubts
    ]
    found.remainder = [*on_doubts(explanation, found.doubts), *remarks_on(explanation, leftovers)]
    # A number of an engine's that is hardly wrong may only be the fit's, so it is just listed.
    recovered = explanation.table_explanation.causes if explanation.table_explanation else ()
    slight = [weighed for weighed in weights.slight if weighed.cause not in recovered]
    found.remainder += (finding_of(weighed).message for weighed in slight)
    if numbers and comparison:
        blamed = [*explanation.causes, *(w.cause for w in slight), *(p.cause for p in possible)]
        blamed += (twin for number in numbers_among(blamed) for twin in number.twins)
        found.remainder += on_differences(comparison, numbers.subject.measured, blamed)
        found.copy_of = comparison.to_dict()
    found.corrected, found.uncorrected = corrected_table(explanation)
    # A convention under which nothing fits is only a guess.
    if findings or len(judgement.far_off) < len(leftovers):
        found.options = explanation.account.convention.options(_taken_for(explanation))
    found.notes = _notes(plan, explanation)
    _add_errors(found, explanation, leftovers)
    found.remains = {left.body: remains_of(left) for left in leftovers}
    return found


def _taken_for(explanation: Explanation) -> Convention:
    """The convention that the model has when no option is given."""
    model = explanation.subject.model
    if model.provenance.is_built_in:
        return model.convention
    knows_unit = model.provenance.length_unit_from in ("file", "size")
    frame = Frame(model.table.frame) if model.table else Frame.ECLIPTIC
    return Convention(frame=frame, km_per_unit=model.convention.km_per_unit if knows_unit else 1.0)


def _notes(plan: Plan, explanation: Explanation) -> list[str]:
    notes, most = plan.notes + not_compared_notes(plan.not_compared), explanation.subject.most_dates
    if explanation.has_read_table and explanation.table_explanation:
        table = explanation.table_explanation.subject.model
        notes += [
            f"Its table was read from {table.name}.",
            *(map(str, table.provenance.grounds.doubts) if explanation.gaps else ()),
        ]
    if any(len(jd) > most for jd in plan.dates.values()):
        notes.append(f"The errors are measured on {most:,} dates spread over the span.")
    if any(isinstance(cause, SinglePrecision) for cause in explanation.causes):
        notes.append("The dates are at all hours of the day, since some bugs hide at midnight.")
    return notes


def _add_errors(found: Diagnosis, explanation: Explanation, leftovers: Sequence[Leftover]) -> None:
    measurement, bodies = Measurement(explanation), {left.body for left in leftovers}
    for body in filter(bodies.__contains__, measurement.tracks):
        before, after = measurement.as_it_is(body), measurement.corrected(body)
        if math.inf not in (before.km, after.km):
            was_km = None if explanation.has_impossible_row(body) else before.km
            found.rms_km[body] = (was_km, after.km)
        if before.arcsec is not None and after.arcsec is not None:
            found.rms_arcsec[body] = (before.arcsec, after.arcsec)


def _is_faithful(explanation: Explanation) -> bool:
    """Whether the model has all of its original as published, however little that matters."""
    rows = explanation.of_the_rows
    if rows is None or any(isinstance(cause, StepCause) for cause in explanation.slight):
        return False
    subject = rows.subject
    if any(is_turned_over(body, cells) for body, cells in subject.cells.items()):
        return False
    # Without its table, an engine that has no rates may be one that ignores them.
    recovered = subject.table.rows.values() if subject.table and subject.is_recovered else None
    return recovered is None or any(map(moves_its_ellipse, recovered))

"""A table that lacks elements gives no positions. Its numbers can still be held against others."""

from collections.abc import Collection

from ..reading.meaning.elements import IncompleteTableError
from .audit.weighing import weigh_without_positions
from .columns import row_key
from .copies.comparison import Comparison
from .copies.suspects import slips_in
from .findings import Diagnosis
from .patch.making import add_no_patch
from .verdict import judge_without_positions
from .wording.findings import finding_of
from .wording.remarks import on_differences
from .wording.summary import summary


def diagnose_incomplete(incomplete: IncompleteTableError, asked: Collection[str]) -> Diagnosis:
    """For the bodies that were asked for; for none, all."""
    reading = incomplete.reading
    wanted = {row_key(body, reading.cells) for body in asked}
    bodies = [body for body in reading.cells if not wanted or body in wanted]
    comparison = Comparison(reading.copy, reading.cells, {}) if reading.copy else None
    numbers = slips_in(reading, bodies)
    confirmed = [weigh_without_positions(number) for number in numbers if not number.is_doubted]
    doubted = [weigh_without_positions(number) for number in numbers if number.is_doubted]
    judgement, findings = judge_without_positions(reading, confirmed), [*map(finding_of, confirmed)]
    lack = f"{incomplete.lack} So its numbers are only held against published ones."
    found = Diagnosis(
        reading.name,
        findings,
        remainder=[lack, *(on_differences(comparison, bodies, numbers) if comparison else ())],
        notes=reading.notes,
        possible=[*map(finding_of, doubted)],
        copy_of=comparison.to_dict() if comparison else None,
        summary=summary(reading.name, True, judgement, findings, comparison),
        verdict=judgement.verdict,
        doubts=[doubt.to_dict() | {"rms_km_if_believed": {}} for doubt in reading.grounds.doubts],
    )
    add_no_patch(found, "the table gives no positions, so no measurement can confirm the change")
    return found

"""What correcting a table's wrong numbers, one after another, does to the claim."""

import math
from dataclasses import replace

from kepler import Table

from ..core.bodies import EARTH_MARS
from ..core.model import Model
from ..measuring.compare import measure_pairs
from ..measuring.inputs import Inputs
from ..measuring.report import PairResult
from .causes import Kind
from .findings import Diagnosis, Finding
from .subject import MEASURED_DATES


def claim_after_each_correction(
    inputs: Inputs, diagnosis: Diagnosis, claim_percent: float
) -> list[tuple[Finding, PairResult]]:
    """Earth–Mars again after each wrong number of Earth or Mars is put right, largest first."""
    model, effects = inputs.models[0], list[tuple[Finding, PairResult]]()
    if not model.table or model.looks_from_earth or "mars" not in model.bodies:
        return effects
    start, end, step = inputs.span.with_defaults()
    every = math.ceil((end - start) / step / MEASURED_DATES)
    if every > 1 and inputs.span.dates is None:
        inputs = replace(inputs, span=replace(inputs.span, step_days=every * step))
    rows = {body: dict(row) for body, row in model.table.rows.items()}
    for finding in diagnosis.by_gain():
        if (
            finding.body in (*EARTH_MARS, "emb")
            and finding.kind is not Kind.HARMLESS
            and finding.details.get("element") in rows[finding.body]
            and not finding.details["needs"]
        ):
            rows[finding.body][finding.details["element"]] = finding.details["suggested"]
            table = Table(model.name, rows, terms=model.table.terms)
            corrected = replace(Model.of_table(table), convention=model.convention)
            of_mars = replace(inputs, models=(corrected,), bodies=("mars",))
            effects += [(finding, pair) for pair in measure_pairs(of_mars, claim_percent)]
    return effects

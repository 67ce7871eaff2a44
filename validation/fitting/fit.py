"""`kepler fit`: the best table for a span."""

import math
from dataclasses import replace
from functools import partial
from typing import Unpack

from kepler import Table

from ..core.bodies import label, not_compared_notes
from ..core.errors import InputError
from ..core.options import Options
from ..core.source import require_bodies, require_orbits
from ..core.wording import figure
from ..measuring.inputs import load_inputs
from ..measuring.plan import Plan
from ..models.from_earth import table_in
from ..models.loading import ModelLike
from ..models.table import TableModel
from .body import fit_body

MOST_TERMS = 200
TERMS_FOR_A_TARGET = 60


def fit(
    model: ModelLike | None = None,
    *,
    terms: int | None = None,
    target_km: float | None = None,
    **options: Unpack[Options],
) -> TableModel:
    """Fit every body of the reference, or those of `model`, starting from its elements.

    Each body gets up to `terms` periodic terms; with `target_km`, only as many as it takes to
    bring its maximum error below that. The result is a model, with the table in `.table` and
    its errors in `.fit`.
    """
    if terms is None:
        terms = 0 if target_km is None else TERMS_FOR_A_TARGET
    if not 0 <= terms <= MOST_TERMS:
        raise InputError(f"--terms is {terms}, but it must be from 0 to {MOST_TERMS}.")
    if target_km is not None and not 0 < target_km < math.inf:
        raise InputError("--target must be a length above zero, like 5000km.")
    inputs = load_inputs([] if model is None else [model], options)
    reference = inputs.reference
    source = (table_in(inputs.models[0]) or inputs.models[0]) if inputs.models else reference
    require_bodies(inputs.bodies or (), [source])
    require_orbits(source)
    starts = source.table.elements if isinstance(source, TableModel) else {}
    # Only the reference's dates matter: the model gives bodies and a start, no more.
    chosen = Plan(source, replace(inputs, left_out=frozenset({"moon", "sun"})))
    if "moon" in chosen.dates:
        raise InputError("The Moon circles Earth, so no table fits it. Leave it out of --bodies.")
    plan = Plan(reference, replace(inputs, bodies=tuple(chosen.dates)))
    notes = [*reference.notes, *not_compared_notes(chosen.not_compared)]

    fitted = {}
    for body, jd in plan.dates.items():
        done = partial(inputs.progress, f"Fitting {label(body)}")
        done(0.0)
        try:
            fitted[body] = fit_body(
                reference,
                body,
                jd,
                start=starts.get(body),
                most_terms=terms,
                target_km=target_km,
                done=done,
            )
        except ValueError as error:
            raise InputError(
                f"Cannot fit {label(body)}: {error}. Use more dates: a shorter --step or a longer "
                "span, or leave it out with --bodies."
            ) from None
        if target_km and fitted[body].max_km > target_km:
            notes.append(
                f"{label(body)} misses the target: {figure(fitted[body].max_km)} km with "
                f"{len(fitted[body].terms)} terms. Allow more with --terms, or shorten the span."
            )
    table = Table(
        "fit",
        {body: result.row for body, result in fitted.items()},
        terms={body: result.terms for body, result in fitted.items()},
        valid_jd=(
            max(float(jd[0]) for jd in plan.dates.values()),
            min(float(jd[-1]) for jd in plan.dates.values()),
        ),
    )
    errors = {
        body: {"max_km": round(r.max_km, 3), "rms_km": round(r.rms_km, 3), "dates": r.test_dates}
        for body, r in fitted.items()
    }
    return TableModel(
        table,
        notes,
        format_name="fit",
        fit={"ephemeris": reference.name, "errors_on_unused_dates": errors},
    )

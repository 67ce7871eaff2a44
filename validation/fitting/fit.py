"""Fitting a table to the reference, body by body."""

from dataclasses import replace
from functools import partial

from kepler import Table

from ..core.bodies import label, not_compared_notes
from ..core.errors import InputError
from ..core.model import Model, require_bodies, require_orbits
from ..core.wording import figure
from ..measuring.inputs import Inputs
from ..measuring.plan import Plan
from .body import fit_body
from .fitted import Fitted


def fit_table(inputs: Inputs, terms: int, target_km: float | None) -> Fitted:
    """Fit the bodies of the inputs' model or, if there is none, those of the reference.

    Each gets up to `terms` periodic terms, and no more than it takes to reach `target_km`.
    """
    reference = inputs.reference
    truth = Model(reference, "ephemeris")
    source = inputs.models[0] if inputs.models else truth
    require_bodies(inputs.bodies or (), [source])
    require_orbits(source)
    starts = source.table.elements if source.table else {}
    # The first plan picks the model's bodies, and the second gives them the reference's dates.
    chosen = Plan(source, replace(inputs, left_out=frozenset({"moon", "sun"})))
    if "moon" in chosen.dates:
        raise InputError("The Moon circles Earth, so no table fits it. Leave it out of --bodies.")
    plan = Plan(truth, replace(inputs, bodies=tuple(chosen.dates)))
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
        except InputError:
            raise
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
    return Fitted(table, {"ephemeris": reference.name, "errors_on_unused_dates": errors}, notes)

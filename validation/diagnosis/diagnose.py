"""`kepler diagnose`: causes that all bodies share, then each body's own, then what is left."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Unpack

import numpy as np

from kepler import J2000_JD, Table
from kepler.columns import elements_from_row, has_rates
from kepler.elements import third_law_period_days

from ..core.bodies import PLANETS, label, not_compared_notes
from ..core.errors import InputError
from ..core.frames import elements_to_ecliptic, lengths
from ..core.options import Options
from ..core.source import require_bodies
from ..core.span import thinned
from ..core.wording import figure, listing
from ..measuring.inputs import Inputs, load_inputs
from ..measuring.plan import Plan
from ..models.loading import ModelLike
from ..models.table import TableModel
from .conventions import BARYCENTRIC, CONVENTIONS, Cause, Trial, best_explanation, mixup_causes
from .evidence import Evidence
from .findings import Diagnosis, Finding, cause_finding, number_finding
from .limits import FAR_WORSE
from .mixups import PERIHELION, Mixup
from .numbers import find_wrong_numbers, refit, rounded
from .repair import Repair

SEARCH_DATES = 300
MEASURED_DATES, MEASURED_DATES_IF_SLOW = 100_000, 3000
FEWEST_DATES = 4
# The Sun takes twelve years to circle the barycentre; over less, chance can mimic it.
JUPITER_PERIOD_DAYS = 4333


def diagnose(model: ModelLike = "article", **options: Unpack[Options]) -> Diagnosis:
    """Say why a model is wrong. The options are those of `compare`."""
    return diagnose_inputs(load_inputs([model], options))


def diagnose_inputs(inputs: Inputs) -> Diagnosis:
    """`diagnose` for the first of models that are loaded already."""
    model = inputs.models[0]
    require_bodies(inputs.bodies or (), [model])
    plan = Plan(model, replace(inputs, left_out=frozenset({"moon", "sun"})))
    if min(map(len, plan.dates.values())) < FEWEST_DATES:
        raise InputError(
            f"A diagnosis needs {FEWEST_DATES} dates or more of each body. Widen the span."
        )
    most = MEASURED_DATES_IF_SLOW if model.slow else MEASURED_DATES
    # Hypotheses are tried on a few dates; the figures that are reported come from many.
    search, measured = (
        {
            body: Evidence(model, plan.reference, body, thinned(jd, count))
            for body, jd in plan.dates.items()
        }
        for count in (SEARCH_DATES, most)
    )
    inputs.progress("Trying shared causes", 0.0)
    bodies = list(search.values())
    shared = Trial((), Repair(), ())
    if len(bodies) > 1 or not isinstance(model, TableModel):
        shared = best_explanation(bodies, [*mixup_causes(bodies), *CONVENTIONS], Repair())
    findings = _cause_findings(shared, Repair(), list(measured.values()), None)
    repairs = {}
    for done, body in enumerate(search, 1):
        inputs.progress(f"Diagnosing {label(body)}", done / len(search))
        own, repairs[body] = _diagnose_body(search[body], measured[body], shared.repair)
        findings += own
    findings.sort(key=lambda finding: -finding.rms_before_km)

    notes = plan.notes + not_compared_notes(plan.not_compared)
    if any(len(jd) > most for jd in plan.dates.values()):
        notes.append(f"The errors are measured on {most:,} dates spread over the span.")
    corrected, uncorrected = (
        _correct(model, repairs) if isinstance(model, TableModel) else (None, [])
    )
    return Diagnosis(
        model.name, findings, _remainder(measured, repairs), notes, corrected, uncorrected
    )


def far_worse_than_form(inputs: Inputs, model: TableModel) -> list[str]:
    """The bodies for which a diagnosis is likely to find something. It takes a few milliseconds."""
    dates = Plan(model, inputs).dates
    bodies = (
        Evidence(model, inputs.reference, body, thinned(jd, SEARCH_DATES))
        for body, jd in dates.items()
    )
    return [
        b.body
        for b in bodies
        if b.body in PLANETS and b.rms_km(Repair()) > FAR_WORSE * (b.limit_km or b.plain_limit_km)
    ]


def _diagnose_body(
    search: Evidence, measured: Evidence, base: Repair
) -> tuple[list[Finding], Repair]:
    if _is_osculating(search, base):
        return [], base
    # In a table, one body's time shift, unit or mirror image is a wrong number, and found so.
    conventions = [c for c in CONVENTIONS if search.row is None or c.slot == "frame"]
    unused = [c for c in conventions if getattr(base, c.slot) == getattr(Repair(), c.slot)]
    mixups = [c for c in mixup_causes([search]) if all(m.cause != c.name for m in base.mixups)]
    if search.body in ("earth", "emb"):
        mixups = [cause for cause in mixups if not _rests_on_the_plane(cause)]
    found = best_explanation([search], [*mixups, *unused], base)
    mend = find_wrong_numbers(search, base)
    if found.causes and mend and found.rms_km[0] > max(2 * mend.rms_km, search.limit_km):
        found = Trial((), base, ())  # the numbers explain it better
    elif found.causes:
        mend = find_wrong_numbers(search, found.repair)
    findings, repair = _cause_findings(found, base, [measured], search.body), found.repair
    if mend and measured.row:
        best = rounded(
            measured,
            repair,
            replace(refit(measured, repair, mend.values), alternatives=mend.alternatives),
        )
        row, before = repair.mend(measured.row), measured.rms_km(repair)
        alone = {
            n: search.rms_km(replace(repair, numbers=((n, v),))) for n, v in best.values.items()
        }
        greater_first = sorted(alone, key=alone.__getitem__)
        findings += [number_finding(search.body, row, n, best, before) for n in greater_first]
        repair = best.applied_to(repair)
    barycentric = Trial((BARYCENTRIC,), replace(repair, origin=BARYCENTRIC.name), ())
    gain = 2 if np.ptp(search.jd) > JUPITER_PERIOD_DAYS else 20
    if not repair.origin and measured.rms_km(barycentric.repair) < measured.rms_km(repair) / gain:
        return findings + _cause_findings(
            barycentric, repair, [measured], search.body
        ), barycentric.repair
    return findings, repair


def _rests_on_the_plane(cause: Cause) -> bool:
    """Earth's tilt is nil and its node arbitrary, so adding or shrinking those proves nothing."""
    columns = cause.detail.columns if isinstance(cause.detail, Mixup) else ()
    return cause.name == PERIHELION or columns in (("node_deg",), ("i_deg",))


def _cause_findings(
    found: Trial, base: Repair, bodies: Sequence[Evidence], body: str | None
) -> list[Finding]:
    if not found.causes:
        return []
    errors = {b.body: (b.rms_km(base), b.rms_km(found.repair)) for b in bodies}
    helped = [name for name, (before, after) in errors.items() if after < before / 2] or list(
        errors
    )
    before, after = (
        math.sqrt(np.mean([errors[name][side] ** 2 for name in helped])) for side in (0, 1)
    )
    if not after < before:  # the few dates of the search misled
        return []
    company = len(found.causes) - 1
    return [
        cause_finding(cause, found.repair, body, helped, (before, after), company)
        for cause in found.causes
    ]


def _is_osculating(body: Evidence, repair: Repair) -> bool:
    """Right at their epoch and true to the third law: such elements drift, but are no mistake."""
    if body.row is None or has_rates(body.row):
        return False
    elements = elements_from_row(repair.mend(body.row))
    errors = lengths(body.errors_km(repair))
    nearest = int(np.abs(body.jd - elements.epoch_jd).argmin())
    lawful = abs(elements.period_days / third_law_period_days(elements.a_km) - 1) < 1e-6
    return lawful and body.body not in PLANETS and bool(errors[nearest] < 0.01 * errors.mean())


def _remainder(bodies: dict[str, Evidence], repairs: dict[str, Repair]) -> list[str]:
    groups: dict[str, list[str]] = {}
    for name, body in bodies.items():
        rms = body.rms_km(repairs[name])
        limit = body.limit_km if body.row and body.limit_km else body.plain_limit_km
        if _is_osculating(body, repairs[name]):
            verdict = (
                "These elements are right at their epoch and drift from there, as osculating "
                "elements do; `kepler fit` makes better ones for the span"
            )
        elif rms > FAR_WORSE * limit:
            verdict = (
                "No cause that was tried explains this large error. There may be three or more "
                "wrong numbers, or a fault in the method; kepler steps shows each step's value"
            )
        elif body.row is None:
            verdict = "What remains is no more than a plain table's error, and has no known cause"
        else:
            verdict = "What remains is the limit of the model's form, and no mistake"
        groups.setdefault(verdict, []).append(f"{label(name)} {figure(rms)} km")
    return [f"{verdict}. RMS error: {listing(errors)}." for verdict, errors in groups.items()]


def _correct(model: TableModel, repairs: dict[str, Repair]) -> tuple[Table, list[str]]:
    """The mended table, and the causes that its numbers cannot express."""
    rows, left = dict(model.table.rows), []
    for body, repair in repairs.items():
        row = rows[body] = repair.mend(rows[body])
        if repair.days:
            row["epoch_jd"] = row.get("epoch_jd", J2000_JD) + repair.days
        turned = repair.frame == "equatorial-frame" and not has_rates(row)
        if turned:
            rows[body] = elements_to_ecliptic(row)
        left += [repair.frame * (not turned), repair.origin, "light-time" * bool(repair.seen_from)]
        left += ["axes"] * (repair.axes != Repair().axes)
    return Table(model.name, rows, terms=model.table.terms, valid_jd=model.valid_jd), list(
        filter(None, dict.fromkeys(left))
    )

"""`kepler diagnose`: say why a model is wrong."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Unpack

from kepler import J2000_JD, Table

from ..core.bodies import label, not_compared_notes, parse_bodies
from ..core.convention import Convention, Frame
from ..core.errors import InputError
from ..core.grounds import Doubt
from ..core.options import Options
from ..core.source import Source, optional_bodies, require_bodies, require_orbits
from ..core.wording import counted, listing
from ..measuring.inputs import Inputs, load_inputs
from ..measuring.plan import Plan
from ..models.from_earth import table_in
from ..models.loading import ModelLike
from ..models.table import TableModel
from ..published.copies import Copy
from ..reading.meaning.elements import IncompleteTableError
from .case import Case
from .causes import Account
from .engines import recover
from .examination import Examination
from .findings import Diagnosis
from .originals import other_differences, suspects
from .patch.making import add_no_patch, add_patch
from .remarks import Kind, Leftover
from .rules import FAR_WORSE
from .tables import differences_by_body, wrong_number
from .wrong_numbers import number_finding


def diagnose(model: ModelLike = "article", **options: Unpack[Options]) -> Diagnosis:
    """Say why a model is wrong. The options are those of `compare`."""
    try:
        inputs = load_inputs([model], options)
    except IncompleteTableError as incomplete:
        return _of_incomplete_table(incomplete, options)
    return diagnose_inputs(inputs, with_patch=True)


def diagnose_inputs(inputs: Inputs, with_patch: bool = False) -> Diagnosis:
    """`diagnose` for the first of models that are loaded already."""
    case, plan = _case(inputs, inputs.models[0])
    model = case.model
    examination = Examination(case, inputs.progress)
    found = examination.run()
    found.notes = plan.notes + not_compared_notes(plan.not_compared)
    if any(len(jd) > case.most_dates for jd in plan.dates.values()):
        found.notes.append(
            f"The errors are measured on {case.most_dates:,} dates spread over the span."
        )
    knows_unit = model.unit_from in ("file", "size") and model.kind != "function"
    unit = model.convention.km_per_unit if knows_unit else 1.0
    usual = model.convention if model.is_ours else Convention(km_per_unit=unit)
    # A convention under which nothing fits is only a guess.
    if found.findings or not all(left.is_unexplained for left in examination.leftovers):
        found.options = examination.convention.options(usual)
    kind = "table" if isinstance(model, TableModel) else "engine"
    _summarise(found, examination.copy, kind, examination.leftovers)
    _mention_doubts(found, model.grounds.doubts)
    if with_patch:
        add_patch(found, model, examination.rms_km)
    return found


def far_worse_than_form(inputs: Inputs, model: Source) -> list[str]:
    """The bodies for which a diagnosis is likely to find something. It takes a few milliseconds."""
    case, _ = _case(inputs, model)
    account = Account(case.model.convention)
    return [body.body for body in case.sampled if body.rms_km(account) > FAR_WORSE * body.limit_km]


def elements_of(inputs: Inputs) -> TableModel:
    """The elements that the first model, which is no table, is found to use."""
    model = inputs.models[0]
    require_orbits(model)
    recovery = recover(_case(inputs, model)[0].searched, Account(model.convention))
    if recovery is None or not recovery.rows:
        raise InputError(
            f"{model.name} is no table, and no Keplerian elements reproduce it exactly (that takes "
            "twenty dates over twenty years). Give a table, or make one with `kepler fit`."
        )
    notes = [*model.notes, "These elements were recovered from its output."]
    if causes := [cause.name for cause in recovery.verdict.account.causes]:
        notes.append(
            f"It does not use them plainly ({listing(causes)}); `kepler diagnose` says how."
        )
    table = TableModel(Table(model.name, recovery.rows), notes, form="recovered")
    if recovery.is_of_date:
        table.convention = Convention(frame=Frame.ECLIPTIC_OF_DATE)
    return table


def _case(inputs: Inputs, model: Source) -> tuple[Case, Plan]:
    require_bodies(inputs.bodies or (), inputs.models)
    model = table_in(model) or model  # its numbers are about the Sun, wherever it looks from
    plan = Plan(model, replace(inputs, left_out=optional_bodies(model)))
    return Case(model, plan.reference, plan.dates), plan


def _of_incomplete_table(incomplete: IncompleteTableError, options: Options) -> Diagnosis:
    """Without positions, its numbers can still be held against the published ones."""
    reading, names = incomplete.reading, options.get("bodies")
    wanted = (
        {"emb" if b == "earth" and b not in reading.cells else b for b in parse_bodies(names)}
        if names
        else reading.cells
    )
    found = Diagnosis(reading.name, notes=reading.notes)
    slips = differences_by_body(reading.copy, reading.cells)
    rows, blamed = {body: row for body, row in reading.cells.items() if body in wanted}, set()
    for body, cells in rows.items():
        epoch_jd = cells["epoch"].value if "epoch" in cells else J2000_JD
        plain = [slip for slip in slips.get(body, ()) if not slip.is_plausible]
        for slip in plain or suspects(body, cells, epoch_jd):
            wrong = wrong_number(slip, None, cells)
            found.add(number_finding(wrong, None, cells, (None, None), False, True))
            blamed.add((body, slip.field))
    found.remainder = [f"{incomplete.lack} So its numbers are only held against published ones."]
    found.remainder += other_differences(reading.copy, rows, blamed) if reading.copy else []
    _summarise(found, reading.copy, "table", [])
    if reading.copy and not (found.findings or found.possible or reading.copy.differences):
        found.summary = f"As far as it could be compared, this is {reading.copy.original.title}."
    _mention_doubts(found, reading.grounds.doubts, has_unknown=bool(reading.unknown))
    add_no_patch(found, "the table gives no positions, so no measurement can confirm the change")
    return found


def _mention_doubts(found: Diagnosis, doubts: Sequence[Doubt], has_unknown: bool = False) -> None:
    """A table that may be misread, or was not read whole, gets no all-clear."""
    if not (doubts or has_unknown):
        return
    why = f"its reading has {counted(len(doubts), 'doubt')}" if doubts else "a number is unknown"
    if found.findings or found.possible:
        found.summary += f" Also, {why}: see the notes."
    else:
        found.summary = f"{found.model} cannot be cleared, since {why}: see the notes."


def _summarise(found: Diagnosis, copy: Copy | None, kind: str, left: Sequence[Leftover]) -> None:
    unexplained = [label(one.evidence.body) for one in left if one.is_unexplained]
    mistakes = counted(len(found.findings), "mistake")
    if copy:
        found.copy_of = {"table": copy.original.name, "differences": len(copy.differences)}
    if copy and not found.findings and not found.possible and not unexplained:
        how = "copied correctly" if kind == "table" else "correctly implemented"
        others = f"with {counted(len(copy.differences), 'number')} from elsewhere or unexamined"
        found.summary = f"This is {copy.original.title}, {others if copy.differences else how}."
    elif copy and found.findings:
        found.summary = f"This {kind} is {copy.original.title}, except for {mistakes}."
    elif found.findings:
        found.summary = f"{found.model} has {mistakes}."
    elif found.possible:
        found.summary = f"The error of {found.model} has possible causes, but the data prove none."
    elif unexplained:
        found.summary = f"{found.model} is far off for {listing(unexplained)}, for no known cause."
    elif any(one.kind is not Kind.FORM or one.wants_period for one in left):
        found.summary = f"The error of {found.model} comes from its kind of elements."
    else:
        found.summary = f"No mistake was found in {found.model}."

"""`kepler diagnose`: say why a model is wrong."""

from collections.abc import Sequence
from typing import Unpack

import numpy as np

from ..core.bodies import parse_bodies
from ..core.errors import InputError
from ..core.model import Model
from ..core.options import Options
from ..core.span import Span
from ..diagnosis.causes.table.element import WrongNumber
from ..diagnosis.diagnose import diagnose_plan, plan_of
from ..diagnosis.findings import Diagnosis
from ..diagnosis.incomplete import diagnose_incomplete
from ..diagnosis.repair import has_only_orbits, repaired
from ..loading.inputs import load_inputs
from ..loading.opening import ModelLike, file_named
from ..loading.table import table_in
from ..measuring.inputs import Inputs
from ..reading.meaning.elements import IncompleteTableError
from ..running.naming import Code
from ..running.sighting import engine_in


def diagnose(model: ModelLike = "article", **options: Unpack[Options]) -> Diagnosis:
    """Say why a model is wrong. The options are those of `compare`."""
    try:
        inputs, repairs = _loaded(model, options)
    except IncompleteTableError as incomplete:
        names = options.get("bodies")
        return diagnose_incomplete(incomplete, () if names is None else parse_bodies(names))
    inputs.progress("Trying causes", 0.0)
    found = diagnose_plan(plan_of(inputs), repairs, with_patch=True)
    found.code_check = _code_check(inputs.models[0])
    return found


def _loaded(model: ModelLike, options: Options) -> tuple[Inputs, Sequence[WrongNumber]]:
    """Open the model. If a slip has made a row of its file impossible, that is put right first."""
    ends = np.array(Span.parse(options).with_defaults()[:2])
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
    return load_inputs([repair.table], options), repair.numbers


def _code_check(model: Model) -> str | None:
    """The command for the function in a table's file that looks like its engine, if any does."""
    table = table_in(model)
    if not table or not table.file or not (name := engine_in(table.file.path)):
        return None
    return f"kepler diagnose {Code(str(table.file.path), name).to_paste()}"

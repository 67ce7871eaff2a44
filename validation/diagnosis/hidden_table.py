"""The elements that an engine hides, for `kepler tables`."""

from kepler import Table

from ..core.errors import InputError
from ..core.source import require_orbits
from ..core.wording import listing
from ..measuring.inputs import Inputs
from ..models.table import TableModel
from .diagnose import plan_of
from .explanation import Explanation
from .inquiry import explain
from .subject import Subject


def elements_of(inputs: Inputs) -> TableModel:
    """Recover the elements that the first model, an engine, uses."""
    model = inputs.models[0]
    require_orbits(model)
    explanation = explain(Explanation.at_the_start(Subject.of(plan_of(inputs))))
    recovered = explanation.table_explanation.subject if explanation.table_explanation else None
    if recovered is None or recovered.table is None:
        raise InputError(
            f"{model.name} is not a table, and no Keplerian elements were found that reproduce it. "
            "Either it has none, or it has fewer than twenty dates over twenty years. Give a "
            "table, or make one with `kepler fit`."
        )
    notes = [*model.notes, "These elements were recovered from its output."]
    if causes := listing(cause.name for cause in explanation.account.causes):
        notes.append(f"Its output also differs from them, by {causes}; see `kepler diagnose`.")
    table = TableModel(Table(model.name, recovered.table.rows), notes, format_name="recovered")
    table.convention = recovered.model.convention
    return table

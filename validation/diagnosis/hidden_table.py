"""The elements that an engine hides, for `kepler tables`."""

from ..core.errors import InputError
from ..core.model import Model, require_orbits
from ..core.wording import listing
from ..loading.table import RECOVERED, LoadedTable
from ..measuring.inputs import Inputs
from .diagnose import plan_of
from .explanation import Explanation
from .inquiry import explain
from .subject import Subject


def elements_of(inputs: Inputs) -> Model:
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
    notes = [*model.provenance.notes, "These elements were recovered from its output."]
    if causes := listing(cause.name for cause in explanation.account.causes):
        notes.append(f"Its output also differs from them, by {causes}; see `kepler diagnose`.")
    return LoadedTable(recovered.table, RECOVERED, notes).as_model()

"""`kepler tables`: a model's elements, as it has them or as they are recovered from it."""

from ..core.options import Options
from ..core.source import require_bodies
from ..measuring.inputs import load_inputs
from ..models.from_earth import table_in
from ..models.loading import ModelLike
from ..models.table import TableModel


def load_table(model: ModelLike, options: Options) -> TableModel:
    """Load the model's table, or recover an engine's, with the bodies that the options name."""
    inputs = load_inputs([model], options)
    source = inputs.models[0]
    table = table_in(source)
    require_bodies(inputs.bodies or (), [table or source])
    if table is None:
        from ..diagnosis.hidden_table import elements_of

        table = elements_of(inputs)
    elif table is not source:
        table.notes.append("Elements are about the Sun, so --origin earth is not used here.")
    return table.cut_down(table.keys_of(inputs.bodies))

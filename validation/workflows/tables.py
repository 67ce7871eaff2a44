"""`kepler tables`: a model's elements, as it has them or as they are recovered from it."""

from ..core.options import Options
from ..core.source import require_bodies
from ..measuring.inputs import load_inputs
from ..models.loading import ModelLike
from ..models.table import TableModel


def load_table(model: ModelLike, options: Options) -> TableModel:
    """Cut down to the bodies that the options name."""
    inputs = load_inputs([model], options)
    table = inputs.models[0]
    require_bodies(inputs.bodies or (), [table])
    if not isinstance(table, TableModel):
        from ..diagnosis.diagnose import elements_of

        table = elements_of(inputs)
    return table.cut_down(table.keys_of(inputs.bodies))

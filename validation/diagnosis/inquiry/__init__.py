"""The rounds of a diagnosis. In each, some evidence makes proposals and the audit judges them.

The order matters. In a table, what all rows share comes first (`shared`), then each row (`table`),
and last whatever else could explain a number that was blamed (`rivals`). For an engine, its table
comes first and its code second (`own_table`). Only if no table can be read are its rows recovered
from its output (`engine`).
"""

from collections.abc import Sequence

from ..explanation import Explanation
from .engine import with_engine_explained
from .table import with_table_explained


def explain(start: Explanation, tables: Sequence[Explanation] = ()) -> Explanation:
    """All that can be shown about the model. `tables` were read from an engine's files."""
    if start.subject.table is None:
        return with_engine_explained(start, tables)
    return with_table_explained(start)

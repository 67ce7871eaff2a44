"""The rounds of a diagnosis. In each, some evidence makes proposals and the audit judges them.

The order matters. What all bodies share comes first (`shared`). A table's rows come next
(`table`). An engine's rows must first be recovered, and are then taken as a table (`engine`).
"""

from ..causes import Account
from ..explanation import Explanation
from ..refitting.shared import in_a_table
from ..subject import Subject
from .engine import with_engine_explained
from .shared import with_shared_causes
from .table import with_rows_explained


def explain(subject: Subject) -> Explanation:
    """All that can be shown about the model."""
    start = Explanation(subject, Account(subject.model.convention))
    if subject.table is None:
        return with_engine_explained(start)
    return with_rows_explained(with_shared_causes(start, in_a_table))

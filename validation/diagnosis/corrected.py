"""The table that a diagnosis hands back: the model's numbers, less the confirmed causes."""

from kepler import Table

from .explanation import Explanation


def corrected_table(explanation: Explanation) -> tuple[Table | None, list[str]]:
    """The table, and the causes that no change of its numbers removes. None if it has no rows."""
    numbers = explanation.of_table
    if numbers is None or (table := numbers.subject.table) is None:
        return None, []
    account, rows, left = numbers.account.minus(*explanation.slight), {}, []
    for body in table.rows:
        row = account.row_in(table.rows, body)
        for cause in account.causes_of(body):
            if (changed := cause.corrected(row)) is None:
                left.append(cause.name)
            row = changed or row
        rows[body] = row
    terms = {account.source(body): terms for body, terms in table.terms.items()}
    corrected = Table(table.name, rows, terms=terms, valid_jd=table.valid_jd)
    return corrected, list(dict.fromkeys(left))

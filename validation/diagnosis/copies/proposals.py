"""What the published numbers say of one row of a table, as proposals for the audit."""

from collections.abc import Container, Iterable
from dataclasses import replace

from kepler.columns import elements_from_row, every_column

from ...core.convention import Frame, Origin
from ...published.fields import ANGLES, by_field, gap
from ...reading.meaning.typed import contradicted
from ..causes import Account, Clock
from ..causes.base.digits import FEWEST_DECIMALS
from ..causes.table.element import WrongNumber, numbers_among
from ..causes.table.table_2b import Table2b
from ..proposal import Proposal, numbers_together, together
from ..subject import Subject
from .comparison import Comparison, cells_left_by, published_number
from .suspects import suspects

# A spare angle that is further than this from what the others imply contradicts them.
CONTRADICTS_DEG = 1.0


def in_table_2b(
    subject: Subject, account: Account, comparison: Comparison | None, unsure: Container[str]
) -> list[Proposal]:
    """JPL's further terms are missing, or misused. Without a copy, that is possible at most.

    The `unsure` bodies may have them in numbers that were not read.
    """
    rows = {body: row for body, track in subject.measured.items() if (row := account.row(track))}
    rows = {body: row for body, row in rows.items() if body not in unsure or row.get("c")}
    if comparison:
        fault = Table2b.seen_in(rows, comparison.originals)
    else:
        fault = Table2b.suspected_in(rows, cells_left_by(subject, account))
    proposals = together([fault] if fault else [], account, [])
    return [replace(proposal, is_doubted=not comparison) for proposal in proposals]


def miscopied(
    subject: Subject, account: Account, body: str, comparison: Comparison
) -> list[Proposal]:
    """The plain slips in a copy. A spare angle that repeats the others' fault is their twin."""
    denied = contradicted(subject.cells.get(body, {}))
    numbers = (
        number
        for number in comparison.wrong_numbers(body)
        if number.is_miscopied and (not number.typed_cell.is_spare or number.field in denied)
    )
    return _proposed(subject, account, body, numbers)


def from_elsewhere(
    subject: Subject, account: Account, body: str, comparison: Comparison
) -> list[Proposal]:
    """The other differences of a copy. They may be sound, so they must be shown to do harm."""
    numbers = (number for number in comparison.wrong_numbers(body) if not number.is_miscopied)
    return _proposed(subject, account, body, numbers)


def rounded(
    subject: Subject, account: Account, body: str, comparison: Comparison
) -> list[Proposal]:
    """Where a copy has too few of the original's digits."""
    return _proposed(subject, account, body, comparison.rounded_numbers(body))


def suspected(subject: Subject, account: Account, body: str) -> list[Proposal]:
    """In a row that is no copy, and that is in the terms of the published tables."""
    track, convention = subject.for_numbers(body)[0], account.convention
    is_plain = (convention.frame, convention.origin) == (Frame.ECLIPTIC, Origin.SUN)
    if not is_plain or any(isinstance(cause, Clock) for cause in account.causes):
        return []
    cells = cells_left_by(subject, account).get(body, {})
    return _proposed(subject, account, body, suspects(body, cells, account.row(track)))


def contradictions(subject: Subject, account: Account, body: str) -> list[Proposal]:
    """Spare angles that deny the others. Only the program knows whether it uses them."""
    cells, row = subject.cells.get(body, {}), account.row(subject.measured[body])
    if row is None or not contradicted(cells):
        return []
    implied, numbers = by_field(every_column(elements_from_row(row))), []
    for field in contradicted(cells):
        cell = cells[field]
        if abs(miss := gap(field, cell.value, implied[field])) > CONTRADICTS_DEG:
            right = round(cell.value - miss, max(cell.decimals, FEWEST_DECIMALS))
            number = published_number(body, field, cell, right, row, "the row's other angles")
            numbers.append(replace(number, is_miscopied=True))
    return numbers_together(numbers, account, [], is_doubted=True)


def with_twins(subject: Subject, account: Account, body: str) -> Account:
    """Give a body's wrong angle the spare cells that agreed with it, as L does with M."""
    cells, track = subject.cells.get(body, {}), subject.measured[body]
    numbers = [n for n in numbers_among(account.causes_of(body)) if n.field in ANGLES]
    if not numbers:
        return account
    typed, right = account.minus(*numbers).row(track), account.row(track)
    if typed is None or right is None:
        return account
    before, after = (by_field(every_column(elements_from_row(row))) for row in (typed, right))
    twins = []
    for field, cell in ((field, cell) for field, cell in cells.items() if cell.is_spare):
        was_off, is_off = (abs(gap(field, cell.value, row[field])) for row in (before, after))
        if was_off <= CONTRADICTS_DEG and is_off > max(was_off, cell.number.rounding):
            value = cell.value + gap(field, after[field], cell.value)
            twins.append(published_number(body, field, cell, value, None, "the other angles"))
    return account.plus(replace(numbers[0], twins=tuple(twins))) if twins else account


def _proposed(
    subject: Subject, account: Account, body: str, numbers: Iterable[WrongNumber]
) -> list[Proposal]:
    """Without the numbers that another cause has changed already."""
    rows = subject.table.rows if subject.table else {}
    typed, now = rows[account.output_of(body).source], account.row_in(rows, body)
    new = [
        replace(number, was_typed=not subject.is_recovered)
        for number in numbers
        if now.get(number.column) == typed.get(number.column) and not account.excludes(number)
    ]
    return numbers_together(new, account.of_body(body), [subject.for_numbers(body)[1]])

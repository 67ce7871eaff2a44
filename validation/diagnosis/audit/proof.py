"""The one proof behind `--diff`, `--out` and every "corrected" figure: no body may be worse.

A row's corrections are applied together, and measured on the user's dates, as the user's program
would take them. A row that is worse for them stays as it was typed in the patch, in the written
table and in the figures.
"""

from dataclasses import replace

from kepler import Table

from ...core.convention import Origin
from ...core.grounds import By, Topic
from ..causes import Clock, OutputCause
from ..causes.output.swapped_rows import SwappedRows
from ..causes.output.time_shift import UnstatedEpoch
from ..columns import row_key
from ..corrected import corrected_rows
from ..explanation import Explanation
from .measuring import Measurement


def proven(explanation: Explanation) -> Explanation:
    """Mark the rows that are to be left alone."""
    table = explanation.table_explanation and proven(explanation.table_explanation)
    explanation = replace(explanation, table_explanation=table, left_alone=frozenset())
    if (numbers := explanation.of_the_rows) is None:
        return explanation
    measurement = Measurement(explanation)
    others = [cause for cause in explanation.causes if not measurement.changes_a_row(cause)]
    worse = {
        row_key(body, numbers.subject.dates)
        for body in measurement.tracks
        if measurement.corrected(body).km > measurement.error(body, others).km
    }
    is_from_earth = explanation.account.convention.origin is Origin.EARTH
    if worse and is_from_earth:  # it may be Earth's corrections that do the harm
        worse.add(row_key("earth", numbers.subject.dates))
    return replace(explanation, left_alone=frozenset(worse) | numbers.left_alone)


def corrected_table(explanation: Explanation) -> tuple[Table | None, list[str]]:
    """The table that was proved, and the causes that no change of its numbers removes."""
    numbers = explanation.of_the_rows
    if numbers is None or (table := numbers.subject.table) is None:
        return None, []
    subject, account = numbers.subject, numbers.account.minus(*explanation.slight)
    if numbers is explanation:  # the file must not state an epoch that we only guessed
        account = account.minus(*(c for c in account.causes if isinstance(c, UnstatedEpoch)))
    changes = filter(Measurement(explanation).changes_a_row, account.causes)
    typed = corrected_rows(account.minus(*changes), subject)
    rows = corrected_rows(account, subject)
    rows |= {body: typed[body] for body in explanation.left_alone & typed.keys()}
    if numbers is explanation and _is_epoch_assumed(numbers):
        rows = {b: {n: v for n, v in row.items() if n != "epoch_jd"} for b, row in rows.items()}
    terms = {account.output_of(body).source: terms for body, terms in table.terms.items()}
    uncorrected = [
        cause.name
        for cause in account.causes
        if isinstance(cause, OutputCause) and not isinstance(cause, Clock | SwappedRows)
    ]
    uncorrected += [UnstatedEpoch.name] if explanation.is_epoch_in_doubt else []
    frame = subject.model.convention.frame
    return Table(table.name, rows, terms=terms, valid_jd=table.valid_jd, frame=frame), uncorrected


def _is_epoch_assumed(numbers: Explanation) -> bool:
    """Whether all rows are taken to be for one date, that nothing in the file bears out."""
    subject = numbers.subject
    epoch = subject.model.provenance.grounds.others.get(Topic("epoch"))
    is_shared = len({track.epoch_jd for track in subject.measured.values()}) == 1
    has_own = any({"epoch", "perihelion_time"} & row.keys() for row in subject.cells.values())
    is_assumed = epoch is not None and (epoch.by is By.DEFAULT or numbers.is_epoch_in_doubt)
    return is_assumed and is_shared and not has_own

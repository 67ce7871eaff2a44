"""A document's records as a table of elements: the stage that all formats share."""

import re
from collections import defaultdict

from kepler import J2000_JD, Table
from kepler.columns import RATE

from ..core.bodies import label
from ..core.dates import FARTHEST_JD, format_date, parse_date
from ..core.errors import InputError, raise_all
from ..core.files import TABLE_FORMAT
from ..core.options import ReadingOptions
from ..core.wording import listing, printable, quoted
from .columns import Column
from .document import Document, require_table_size
from .entries import Entry, describe_columns, read_entries
from .rows import canonical_row, impossible_values, periodic_terms
from .units import UnitSettler
from .vocabulary import meaning_of


def read_table(document: Document, options: ReadingOptions) -> tuple[Table, list[Column]]:
    """The table, and what each column was taken for. Assumptions go to the document's notes."""
    path, notes = document.path, document.notes
    require_table_size(path, document.size or path.stat().st_size)
    valid_jd = _stored_validity(document)
    entries, problems = read_entries(document, options.get("columns") or {})
    raise_all(problems + [problem for entry in entries for problem in impossible_values(entry)])
    if not entries:
        raise InputError(f"{path} has no body that circles the Sun. Add a planet or an asteroid.")
    UnitSettler(entries, options, path, notes).settle()

    epoch_jd = _common_epoch(document, entries, options)
    rows, terms = {}, {}
    assumed = defaultdict(list)
    for entry in entries:
        try:
            rows[entry.body], assumptions = canonical_row(entry, epoch_jd)
            terms[entry.body] = periodic_terms(entry.texts.get("terms"))
        except (ValueError, ArithmeticError) as error:
            problems.append(f"{entry.where}: {error}. Mend the row, or remove it.")
            continue
        for assumption in assumptions:
            assumed[assumption].append(label(entry.body))
    raise_all(problems)
    rates = {name for row in rows.values() for name in row if name.endswith(RATE)}
    if partial := [label(body) for body, row in rows.items() if not rates <= row.keys()]:
        assumed["Rates that are not given are taken as zero"] = partial
    for assumption, bodies in assumed.items():
        notes.append(assumption + ("." if len(bodies) == len(rows) else f": {listing(bodies)}."))

    columns = describe_columns(entries, document.first.headers)
    if unknown := [
        quoted(c.header)
        for c in columns
        if c.header and not c.field and not meaning_of(c.header).claims
    ]:
        notes.append(f"Not understood, and so not used: {listing(unknown)}.")
    notes[:] = dict.fromkeys(notes)
    return Table(printable(path.name), rows, terms=terms, valid_jd=valid_jd), columns


def _common_epoch(
    document: Document, entries: list[Entry], options: ReadingOptions
) -> float | None:
    """The epoch for rows that have none: from --epoch, or else from a title or comment."""
    given = options.get("epoch")
    epoch_jd = None if given is None else parse_date(given)
    if all("epoch" in entry.values for entry in entries):
        if given is not None:
            document.notes.append("The file states its own epoch, so --epoch is not used.")
        return None
    if given is not None:
        return epoch_jd
    for remark in document.remarks:
        if (stated := _epoch_in(remark)) is not None:
            document.notes.append(
                f"The epoch {format_date(stated)} is taken from the file's heading."
            )
            return stated
    if any(e.values["epoch"].number != J2000_JD for e in entries if "epoch" in e.values):
        raise_all(
            [
                f"{entry.where}: it has no epoch, though other rows do. Add it, or give --epoch."
                for entry in entries
                if not {"epoch", "perihelion_time"} & entry.values.keys()
            ]
        )
    return None


def _epoch_in(remark: str) -> float | None:
    found = re.search(r"(?i)\bepoch\b[\s:=]*(?:is |of )?(.{1,60})", remark)
    words = found[1].split() if found else []
    for count in range(min(5, len(words)), 0, -1):
        text = " ".join(words[:count]).rstrip(".,;:)")
        try:
            return parse_date("J2000" if text in ("2000", "2000.0") else text)
        except InputError:
            continue
    return None


def _stored_validity(document: Document) -> tuple[float, float] | None:
    stored = document.stored
    if stored.get("format", TABLE_FORMAT) != TABLE_FORMAT:
        raise InputError(
            f"{document.path} is in table format {quoted(stored['format'])}, and this version "
            f"reads format {TABLE_FORMAT}. Upgrade kepler-validation."
        )
    match stored.get("valid_jd"):
        case None:
            return None
        case [int() | float() as start, int() | float() as end] if (
            -FARTHEST_JD < start <= end < FARTHEST_JD
        ):
            return float(start), float(end)
    raise InputError(f"{document.path}: valid_jd must be two Julian dates. Mend it, or remove it.")

"""A document's records as a table of elements: the stage that all formats share."""

import re
import shlex
from collections import defaultdict
from dataclasses import dataclass, field, replace

from kepler import J2000_JD, Table
from kepler.columns import RATE

from ...core.bodies import PLANETS, label
from ...core.dates import FARTHEST_JD, format_date, parse_date
from ...core.designations import is_same_body
from ...core.errors import InputError, raise_all
from ...core.files import TABLE_FORMAT
from ...core.grounds import By, Choice, Grounds, Topic
from ...core.options import ReadingOptions
from ...core.wording import listing, printable, quoted
from ...published.copies import Copy, find_copy
from ..document import Document, Request, number_in, require_table_size
from ..formats.headers import HIGHER_POWER
from ..vocabulary import meaning_of
from .columns import Column, alternatives
from .entries import Entry, describe_columns, read_entries
from .grounds import grounds_of
from .rows import canonical_row, periodic_terms
from .typed import Typed, contradicted, typed_cells
from .units import UnitSettler

# Nobody types a catalogue, so its cells are not kept.
MOST_TYPED_ROWS = 1000


@dataclass(frozen=True)
class Reading:
    """How a file was understood."""

    name: str
    form: str
    columns: list[Column]
    #: By body, then by field.
    cells: dict[str, dict[str, Typed]]
    copy: Copy | None
    notes: list[str]
    is_source: bool
    grounds: Grounds = field(default_factory=Grounds)

    def cells_of(self, field: str) -> list[Typed]:
        """That field's cell in every row that has it."""
        return [row[field] for row in self.cells.values() if field in row]


class IncompleteTableError(InputError):
    """The table gives no positions, but what it has can still be shown and checked."""

    def __init__(self, lack: str, reading: Reading) -> None:
        super().__init__(
            f"{lack} Without that there are no positions, but `kepler tables` shows the numbers "
            "that it has, and `kepler diagnose` checks them."
        )
        self.lack, self.reading = lack, reading


def read_table(
    document: Document, request: Request, options: ReadingOptions
) -> tuple[Table, Reading]:
    """The table, and how it was understood. Assumptions go to the document's notes."""
    path, notes = document.path, document.notes
    require_table_size(path, document.size or path.stat().st_size)
    valid_jd = _stored_validity(document)
    entries = read_entries(document, request, options.get("epoch") is not None)
    if not entries:
        raise InputError(f"{path} has no body that circles the Sun. Add a planet or an asteroid.")
    planets = [entry for entry in entries if entry.body in PLANETS]
    if all(entry.is_incomplete for entry in planets or entries):
        raise _incomplete(document, planets or entries, options)
    entries = _sound_entries(document, entries, request)
    stated = {entry.body: entry.values for entry in entries}
    entries = _with_units(document, entries, request, options)
    reading = _reading(document, entries)
    grounds = grounds_of([e for e in entries if e.body in reading.cells], stated, options)
    notes += _disagreements(entries, reading)
    for entry in entries:
        entry.values = {name: v for name, v in entry.values.items() if name not in entry.spare}
    epoch_jd, epoch_by = _common_epoch(document, entries, options, reading.copy)
    table = _table(document, entries, epoch_jd, valid_jd)
    notes[:] = dict.fromkeys(notes)
    grounds = grounds.plus(Topic("epoch"), Choice(_epochs_in_words(table), epoch_by))
    grounds = grounds.plus(Topic("table"), _table_chosen(document, request))
    return table, replace(reading, grounds=grounds)


def _epochs_in_words(table: Table) -> str:
    first, *others = {elements.epoch_jd for elements in table.elements.values()}
    return "each row's own" if others else format_date(first)


def _table_chosen(document: Document, request: Request) -> Choice:
    by = By.OPTION if request.table else By.VALUES if document.has_other_tables else By.FILE
    return Choice(f"number {document.table}", by)


def _sound_entries(document: Document, entries: list[Entry], request: Request) -> list[Entry]:
    """A planet's fault is an error. Other rows never block those that are sound."""
    sound = [entry for entry in entries if not entry.problems]
    faulty = [entry for entry in entries if entry.problems]
    has_planets = any(entry.body in PLANETS for entry in sound)

    def blocks(entry: Entry) -> bool:
        if request.bodies and entry.body:
            return any(is_same_body(entry.body, b) for b in (*request.bodies, "earth", "emb"))
        is_open = "an ellipse needs" in " ".join(entry.problems)
        return entry.body in PLANETS or not (has_planets or is_open)

    raise_all([p for entry in faulty if not sound or blocks(entry) for p in entry.problems])
    if faulty:
        names = listing(label(entry.body) or "one without a name" for entry in faulty)
        first = faulty[0].problems[0]
        document.notes.append(f"Skipped rows that are no whole ellipse: {names}. See {first}")
    return sound


def _with_units(
    document: Document, entries: list[Entry], request: Request, options: ReadingOptions
) -> list[Entry]:
    """The entries with their units settled; only the planets, if the others' are in doubt."""

    def settled(chosen: list[Entry]) -> list[Entry]:
        """On copies, so that an attempt that fails leaves nothing behind."""
        copies, notes = [replace(entry, values=dict(entry.values)) for entry in chosen], list[str]()
        UnitSettler(copies, options, document.path, notes).settle()
        document.notes += notes
        return copies

    try:
        return settled(entries)
    except InputError as error:
        planets = [entry for entry in entries if entry.body in PLANETS]
        if not planets or not set(request.bodies or ()) <= set(PLANETS):
            raise
        others = listing(label(entry.body) for entry in entries if entry.body not in PLANETS)
        document.notes.append(f"Skipped rows whose units are not clear: {others}. See {error}")
        return settled(planets)


def _incomplete(document: Document, entries: list[Entry], options: ReadingOptions) -> InputError:
    first = min(entries, key=lambda entry: len(entry.problems[0]))
    lack = f"{document.path}: {first.problems[0].removeprefix(f'{first.where}: ')}"
    entries = [entry for entry in entries if entry.body and entry.values]
    if not entries:
        return InputError(lack)
    UnitSettler(entries, options, document.path, document.notes).settle_what_can_be()
    return IncompleteTableError(lack, _reading(document, entries))


def _reading(document: Document, entries: list[Entry]) -> Reading:
    kept = entries if len(entries) <= MOST_TYPED_ROWS else [e for e in entries if e.body in PLANETS]
    cells = typed_cells(kept)
    copy = find_copy({b: {f: cell.number for f, cell in row.items()} for b, row in cells.items()})
    planets = [entry for entry in entries if entry.body in PLANETS]
    headers = planets[0].headers if planets else document.first.headers
    further = dict.fromkeys(h for entry in planets for h in entry.headers if h not in headers)
    columns = describe_columns(entries, [*headers, *further])
    unknown = [
        c.header for c in columns if c.header and not c.field and not meaning_of(c.header).claims
    ]
    if any(HIGHER_POWER in header for header in unknown):
        document.notes.append("Terms after the rate, such as those in T², are not used.")
    if document.is_source:  # a program's rows hold much else, of which only numbers could matter
        first = entries[0]
        row = {h: c for e in (*planets, first) for h, c in zip(e.headers, e.cells, strict=True)}
        document.notes += [
            f"{quoted(h)} holds a date, and is not used. If it is the epoch, say so: --column "
            f"{shlex.quote(f'{h}=epoch')}."
            for h in unknown
            if re.match(r"\d{4}-\d\d-\d\d", str(row.get(h))) and "epoch" not in first.values
        ]
        unknown = [header for header in unknown if number_in(row.get(header))]
    if unknown := [header for header in unknown if HIGHER_POWER not in header]:
        document.notes.append(f"Not understood, and so not used: {listing(map(quoted, unknown))}.")
    return Reading(
        _name(document), document.form, columns, cells, copy, document.notes, document.is_source
    )


def _disagreements(entries: list[Entry], reading: Reading) -> list[str]:
    """A note for each spare column that contradicts those from which the positions come."""
    bodies = defaultdict(list)
    for entry in (entry for entry in entries if entry.body in reading.cells):
        for spare in contradicted(reading.cells[entry.body]):
            used = next(f for f in alternatives(spare) if f in entry.values and f != spare)
            bodies[entry.columns[used].header, entry.columns[spare].header].append(
                label(entry.body)
            )
    return [
        f"{quoted(used)} and {quoted(spare)} disagree for {listing(names)}. The first is used; "
        f"--column {shlex.quote(f'{used}=ignore')} takes the second."
        for (used, spare), names in bodies.items()
    ]


def _table(
    document: Document,
    entries: list[Entry],
    epoch_jd: float | None,
    valid_jd: tuple[float, float] | None,
) -> Table:
    rows, terms, problems = {}, {}, []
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
        whose = "." if len(bodies) == len(rows) else f": {listing(bodies)}."
        document.notes.append(assumption + whose)
    return Table(_name(document), rows, terms=terms, valid_jd=valid_jd)


def _common_epoch(
    document: Document, entries: list[Entry], options: ReadingOptions, copy: Copy | None
) -> tuple[float | None, By]:
    """The epoch for rows that have none, and its grounds: --epoch, a heading, or the original."""
    given = options.get("epoch")
    epoch_jd = None if given is None else parse_date(given)
    if all("epoch" in entry.values for entry in entries):
        if given is not None:
            document.notes.append("The file states its own epoch, so --epoch is not used.")
        return None, By.FILE
    if given is not None:
        return epoch_jd, By.OPTION
    for remark in document.remarks:
        if (stated := _epoch_in(remark)) is not None:
            document.notes.append(
                f"The epoch {format_date(stated)} is taken from the file's heading."
            )
            return stated, By.FILE
    usual_jd = copy.original.epoch_jd if copy else J2000_JD
    peers = [entry for entry in entries if entry.body in PLANETS or not copy]
    if any(e.values["epoch"].number != usual_jd for e in peers if "epoch" in e.values):
        raise_all(
            [
                f"{entry.where}: it has no epoch, though other rows do. Add it, or give --epoch."
                for entry in entries
                if not {"epoch", "perihelion_time"} & entry.values.keys()
            ]
        )
    is_dated = any(
        "perihelion_time" in e.values and "mean_longitude" not in e.values for e in peers
    )
    if copy and not is_dated:
        document.notes.append(
            f"The numbers are those of {copy.original.title}, so its epoch is taken: "
            f"{format_date(usual_jd)} (--epoch changes that)."
        )
        return usual_jd, By.VALUES
    is_each_dated = all({"epoch", "perihelion_time"} & entry.values.keys() for entry in peers)
    return None, By.FILE if is_each_dated else By.DEFAULT


def _name(document: Document) -> str:
    return printable(document.path.name or document.path.resolve().name)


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

"""Each module reads one family of files into a Document. The content picks it, not the name."""

import re
from pathlib import Path

from ...core.errors import InputError
from ...core.files import first_bytes, is_kernel
from ...core.wording import listing
from ..document import MOST_SOURCE_BYTES, Document, Record, Request, number_in
from ..vocabulary import count_fields
from . import catalogues, delimited, ini, jpl, mpcorb, paths, source, trees, workbook
from .decoding import TextFile
from .headers import FEW_FIELDS
from .horizons import read_horizons
from .source.tokens import PLAIN, language_of

MOST_FILES = 300
_HAS_KEYS = re.compile(r"^[^#\n]*\{|^\[[\w ]+\] *$|^[ \t]*[\w.]+ *= *[-\d[]", re.MULTILINE)


def read_document(path: Path, request: Request) -> Document:
    """The records of a file, or of a folder with a file a body."""
    if path.is_dir():
        return _read_folder(path, request)
    head = first_bytes(path, 8)
    if head.startswith(b"PK\x03\x04"):
        return workbook.read(path, request.mapping)
    if is_kernel(path):
        raise InputError(f"{path} is a JPL kernel, not a model. Give it with --ephemeris.")
    file = TextFile(path)
    if not file.head.strip():
        raise InputError(f"{path} is empty. It needs a header, and a row for each body.")
    if "\x00\x00" in file.head or head.startswith((b"\xd0\xcf\x11\xe0", b"%PDF", b"\x1f\x8b")):
        raise InputError(f"{path} is neither text nor an xlsx workbook. Save it as CSV or xlsx.")
    document = _read_text(file, request)
    document.notes[:0] = file.notes
    return document


def _read_text(file: TextFile, request: Request) -> Document:
    """A program is tried as source first, and anything else as data first."""
    language = language_of(file.path)
    if language and (found := source.read(file, language, request)):
        return found
    try:
        document = _read_data(file, request)
    except InputError:
        if not language:
            raise
    else:
        if not language or _is_plainly_data(document, request):
            return document
    raise source.no_table(file, language)


def _is_plainly_data(document: Document, request: Request) -> bool:
    """A list of variables can look like a header, but the line below it has no numbers."""
    first = document.first
    is_named = count_fields(first.headers, request.mapping) > FEW_FIELDS
    has_numbers = any(number_in(cell) is not None for cell in first.cells)
    return not document.is_source and is_named and has_numbers and not first.problem


def _read_data(file: TextFile, request: Request) -> Document:
    try:
        document = trees.read(file, request)
    except InputError:
        # It only looked like JSON or TOML.
        if found := _as_ini(file, request) or _as_keys_and_values(file, request):
            return found
        raise
    return (
        document
        or mpcorb.read(file, request.bodies)
        or catalogues.read_comets(file)
        or catalogues.read_xephem(file)
        or jpl.read(file)
        or _as_ini(file, request)
        or _as_keys_and_values(file, request)
        or delimited.read(file, request.mapping)
    )


def _as_ini(file: TextFile, request: Request) -> Document | None:
    if trees.is_announced(file.path) or file.size > MOST_SOURCE_BYTES or "[" not in file.head:
        return None
    tree = ini.parse(file)
    return paths.read_source(file.path, "INI", tree, request) if tree else None


def _as_keys_and_values(file: TextFile, request: Request) -> Document | None:
    is_grid = file.path.suffix.lower() in (".csv", ".tsv") or trees.is_announced(file.path)
    if (
        is_grid
        or language_of(file.path)
        or file.size > MOST_SOURCE_BYTES
        or not _HAS_KEYS.search(file.head)
    ):
        return None
    return source.read(file, PLAIN, request)


def _read_folder(folder: Path, request: Request) -> Document:
    try:
        paths = sorted(p for p in folder.iterdir() if p.is_file() and not p.name.startswith("."))
    except OSError as error:
        raise InputError(
            f"Cannot read {folder}: {error.strerror}. Check its permissions."
        ) from None
    if len(paths) > MOST_FILES:
        raise InputError(f"{folder} has over {MOST_FILES} files. Give the folder of the bodies.")
    records: list[Record] = []
    notes, skipped = [], []
    for path in paths:
        try:
            horizons = read_horizons(path)
            document = horizons.elements() if horizons else read_document(path, request)
            records += [
                record._replace(place=f"{path.name}, {record.place_in_words}")
                for record in document.records
            ]
            notes += [f"{path.name}: {note}" for note in document.notes]
        except InputError:
            skipped.append(path.name)
    if not records:
        raise InputError(f"No file in the folder {folder} holds elements. Name the file itself.")
    if skipped:
        notes.append(f"Skipped files in which no table could be read: {listing(skipped)}.")
    return Document(folder, "a file a body", records, notes, size=1, is_source=True)

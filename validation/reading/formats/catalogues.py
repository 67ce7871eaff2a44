"""Orbits a line each: the Minor Planet Center's CometEls.txt, and XEphem's .edb."""

import re

from ...core.wording import listing, quoted
from ..document import Document, Lines, Record, require_table_size
from .decoding import TextFile

_COMET = re.compile(
    r"^[ \d]{4}[CPDXAI].{7}  [-\d ]{4} \d\d [ \d]\d\.\d{4} [ \d]\d\.\d{6}  \d\.", re.M
)
_COMET_COLUMNS = {
    "q (au)": slice(30, 39),
    "e": slice(41, 49),
    "Arg. peri. (deg)": slice(51, 59),
    "Node (deg)": slice(61, 69),
    "Incl. (deg)": slice(71, 79),
}
_PERIHELION, _PACKED_NAME, _NAME = slice(14, 29), slice(0, 12), slice(102, 158)

_XEPHEM = re.compile(r"^[^,#\n]+,e(?:\|\w)?(?:,[^,\n]*){7}, *\d+/ *[\d.]+/-?\d+", re.MULTILINE)
_XEPHEM_HEADERS = (
    *("Incl. (deg)", "Node (deg)", "Arg. peri. (deg)", "a (au)", "n (deg/day)", "e", "M (deg)"),
    *("Epoch", "Equinox"),
)


def read_comets(file: TextFile) -> Document | None:
    """The orbits, or None for another kind of file. Times of perihelion are in TT."""
    if not _COMET.search(file.head):
        return None
    require_table_size(file.path, file.size)
    headers, records = ("Name", "Perihelion time", *_COMET_COLUMNS), []
    for number, line in enumerate(file.lines(), 1):
        if line.strip() and not line.startswith(("#", "```")):
            name = re.split(r"\s{2,}", line[_NAME].strip())[0] or line[_PACKED_NAME].strip()
            texts = (line[columns] for columns in _COMET_COLUMNS.values())
            cells = [name, "-".join(line[_PERIHELION].split())]
            cells += Lines(file.path, line, number).find(texts)
            problem = "the line is cut short or shifted out of CometEls's columns. Copy it again."
            is_whole = _COMET.match(line) and len(line) >= 79
            records.append(Record(number, headers, cells, "" if is_whole else problem))
    return Document(file.path, "MPC's comets", records)


def read_xephem(file: TextFile) -> Document | None:
    """The lines of type e, or None for another kind of file."""
    if not _XEPHEM.search(file.head):
        return None
    require_table_size(file.path, file.size)
    records, skipped = [], []
    for number, line in enumerate(file.lines(), 1):
        if line.count(",") < 2 or line.lstrip().startswith(("#", "*")):
            continue
        names, kind, *fields = Lines(file.path, line, number).find(line.split(","))
        if not kind.startswith("e"):
            skipped.append(quoted(names))
            continue
        row = dict(zip(_XEPHEM_HEADERS, fields, strict=False))
        if not row.get("n (deg/day)", "").strip("0."):  # XEphem then works it out, as we do
            row.pop("n (deg/day)", None)
        if date := re.match(r"(\d+)/ *(\d+)(\.\d*)?/(-?\d+)", row.get("Epoch", "")):
            row["Epoch"] = f"{date[4]}-{date[1]}-{date[2]}{(date[3] or '').rstrip('.')}"
        problem = "" if "Equinox" in row else "the line is cut short. Copy it again."
        records.append(
            Record(number, ("Name", *row), [names.split("|")[0], *row.values()], problem)
        )
    notes = [f"Skipped lines that are no ellipse: {listing(skipped)}."] if skipped else []
    return Document(file.path, "XEphem", records, notes)

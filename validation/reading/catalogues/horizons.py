"""Output of JPL Horizons, as text, CSV or the API's JSON: the header's facts and the rows."""

import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from kepler.constants import AU_KM, SECONDS_PER_DAY, Array

from ...core.bodies import body_key
from ...core.clocks import civil_to_tdb
from ...core.dates import FARTHEST_JD, format_date
from ...core.errors import InputError
from ...core.wording import quoted
from ..cells import Cell, Lines, Node
from ..document import Document, Record
from ..formats.source import language_of
from ..limits import require_table_size
from ..opening import open_text

_STARS = re.compile(r"^\*{20,}\s*$", re.MULTILINE)
_OPENING = re.compile(r'\s*(\*{20}|API |JPL/HORIZONS|Target body|\{\s*"|<pre>)')
# At the start of a line, even within JSON.
_SIGNS = re.compile(r"(?:^|\\n) *(?:\$\$SOE|Target body name:)", re.MULTILINE)
_API = re.compile(
    r'\A\s*API VERSION|"source": *"NASA/JPL Horizons API"|\A\s*\{[^\n]*horizons\.html'
)
_DELTA_T = re.compile(r"del_?T *= *(\S+)")
_ELEMENTS = ("A", "EC", "IN", "OM", "W", "MA", "PR")


class HorizonsFile:
    """One table between $$SOE and $$EOE, and the header above it."""

    def __init__(self, path: Path, text: str, in_json: bool) -> None:
        self.path, self._in_json = path, in_json
        self._header, _, rest = text.partition("$$SOE")
        table, end, after = rest.partition("$$EOE")
        if not end:
            raise self._refuse("has no whole table between $$SOE and $$EOE", "Download it again")
        if "$$SOE" in after:
            raise self._refuse("holds several Horizons tables", "Save each to a file of its own")
        self.target = self._fact("Target body name")
        self.body = body_key(self.target)
        labels = ([part.strip() for part in _STARS.split(self._header) if part.strip()] or [""])[-1]
        lines = enumerate(table.split("\n"), self._header.count("\n") + 1)
        self._table = Lines(path, table, self._header.count("\n") + 1)
        self._rows: list[tuple[int, list[str]]] = []
        if "," in labels:
            self.columns = _csv_cells(labels)
            self._rows = [(number, _csv_cells(line)) for number, line in lines if line.strip()]
        else:
            time, _, others = labels.partition("\n")
            self.columns = time.split()[:1] + others.split()
            for number, line in lines:
                if date := re.match(r"\s*(-?\d+\.\d+) = ", line):
                    self._rows.append((number, [date[1], *_DELTA_T.findall(line)]))
                elif self._rows:
                    self._rows[-1][1].extend(re.sub(r"\b[A-Za-z_]++ ?=", " ", line).split())
            if "delta-T" not in self.columns and _DELTA_T.search(table):
                self.columns.insert(1, "delta-T")
        if not self._rows:
            raise self._refuse("has no rows of vectors or elements", "Ask Horizons for VECTORS")

    def numbers(self, column: str) -> Array:
        """One column, every cell of it finite."""
        index, values = self.columns.index(column), []
        for line, cells in self._rows:
            try:
                values.append(float(cells[index] if len(cells) == len(self.columns) else "nan"))
            except ValueError:
                values.append(np.nan)
            if not np.isfinite(values[-1]):
                raise self._refuse(f"has a damaged row at line {line}", "Download it again")
        return np.array(values)

    def dates_tdb(self) -> Array:
        """The rows' dates. TT is within 2 ms of TDB, and counts as it."""
        scale = self.columns[0]
        if scale not in ("JDTDB", "JDCT", "JDTT", "JDUT", "JDUTC"):
            raise self._refuse(f"has its dates as {quoted(scale)}", "Ask for TIME_TYPE=TDB")
        jd = self.numbers(scale)
        if np.abs(jd).max() >= FARTHEST_JD:
            raise self._refuse("has an impossible date", "Download it again")
        if not scale.startswith("JDUT"):
            return jd
        if "delta-T" in self.columns:
            return jd + self.numbers("delta-T") / SECONDS_PER_DAY
        return civil_to_tdb(jd)

    def sources(self) -> tuple[str, str]:
        """The ephemerides from which the target and the centre come, or "" where none is named."""
        found = (
            re.search(rf"^{line} body name.*\{{source: *([^}}\n]*)", self._header, re.MULTILINE)
            for line in ("Target", "Center")
        )
        target, centre = (source[1].strip() if source else "" for source in found)
        return target, centre

    def km_per_length_unit(self) -> float:
        """From "Output units"."""
        return AU_KM if self._units()[0] == "au" else 1.0

    def is_equatorial(self) -> bool:
        """True for the ICRF's equator and False for the J2000 ecliptic. Others are refused."""
        frame = f"{self._fact('Reference frame')} {self._fact('Coordinate syste?m', '')}".lower()
        if re.search("fk4|1950|body|of date", frame) or not re.search("icrf|j2000", frame):
            raise self._refuse(
                f"is in the frame {quoted(frame.strip())}",
                "Ask for REF_SYSTEM=ICRF with REF_PLANE=ECLIPTIC or FRAME",
            )
        return "ecliptic" not in frame

    def origin(self, allow_barycentre: bool) -> str:
        """ "sun" or "barycentre". Other centres are refused."""
        centre, site = self._fact("Center body name"), self._fact("Center-site name", "BODY CENTER")
        if site.upper() == "BODY CENTER" and centre.endswith("(10)"):
            return "sun"
        if centre.endswith("(0)") and allow_barycentre:
            return "barycentre"
        raise self._refuse(
            f"is centred on {centre} ({site}), not on the Sun", "Ask for CENTER=500@10"
        )

    def require_geometric(self) -> None:
        """Refuse states that include light time or aberration."""
        kind = self._fact("Output type")
        if not kind.upper().startswith("GEOMETRIC"):
            raise self._refuse(f"holds {kind}, not geometric ones", "Ask for VEC_CORR=NONE")

    def elements(self) -> Document:
        """The first row of an ELEMENTS table."""
        if not set(_ELEMENTS) <= set(self.columns):
            raise self._refuse("lacks some of the elements", "Download it again")
        self.origin(allow_barycentre=False)
        length, time = self._units()
        epoch_jd = float(self.dates_tdb()[0])
        units = (f" ({length})", "", " (deg)", " (deg)", " (deg)", " (deg)", f" ({time})")
        row: dict[str, Node] = {"Target name": self.target, "Epoch (JD)": epoch_jd}
        row |= {
            n.replace("W", "w") + unit: self._first_cell(n)
            for n, unit in zip(_ELEMENTS, units, strict=True)
        }
        row["Reference frame"] = "equatorial" if self.is_equatorial() else "ecliptic"
        record = Record(self._rows[0][0], tuple(row), list(row.values()))
        first = f"Of {len(self._rows):,} rows, the first is used: {format_date(epoch_jd)}."
        return Document(
            self.path, "Horizons elements", [record], [first] if len(self._rows) > 1 else []
        )

    def _first_cell(self, column: str) -> Cell:
        number, (_, cells) = float(self.numbers(column)[0]), self._rows[0]
        cell = self._table.find(cells)[self.columns.index(column)]
        if isinstance(cell, Cell) and not self._in_json:
            return replace(cell, number=number)
        return Cell(str(cell), number=number)

    def _units(self) -> tuple[str, str]:
        units = re.match(r"(au|km)-(d|s)\b", self._fact("Output units").lower())
        if not units:
            raise self._refuse("is in unknown units", "Ask for OUT_UNITS=KM-S or AU-D")
        return units[1], units[2]

    def _fact(self, name: str, default: str | None = None) -> str:
        if found := re.search(rf"^{name} *:([^{{\n]*)", self._header, re.MULTILINE):
            return " ".join(found[1].split())
        if default is None:
            raise self._refuse(f"lacks the header line {name!r}", "Save Horizons' whole output")
        return default

    def _refuse(self, fault: str, remedy: str) -> InputError:
        return InputError(f"{self.path} {fault}. {remedy}.")


def read_horizons(path: Path) -> HorizonsFile | None:
    """The file, or None if it is not from Horizons."""
    file = open_text(path)
    if not _SIGNS.search(file.head) and not _API.search(file.head):
        return None
    if not _OPENING.match(file.head) and language_of(path):  # a program that quotes Horizons
        return None
    require_table_size(path, file.size, "Ask Horizons for fewer dates.")
    text = file.text()
    if in_json := text.lstrip().startswith("{"):
        try:
            answer = json.loads(text)
            text = str(answer.get("error") or answer.get("message") or answer["result"])
        except (ValueError, KeyError, RecursionError):
            raise InputError(f"{path} is not a whole answer of Horizons. Fetch it again.") from None
    if "$$SOE" not in text:
        said = [line.strip() for line in text.split("\n") if re.match(r"(?!API ).*\w", line)]
        complaint = " ".join(" ".join(said[-2:] if "Target body" in text else said).split())
        raise InputError(
            f"{path} is a reply of Horizons without a table. It says: {quoted(complaint, 400)}. "
            "Correct the request, and ask again."
        )
    return HorizonsFile(path, text, in_json)


def _csv_cells(line: str) -> list[str]:
    return [cell.strip() for cell in line.strip().removesuffix(",").split(",")]

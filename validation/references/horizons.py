"""The text that JPL Horizons writes, plain or as CSV: its header's facts, and its rows."""

import re
from pathlib import Path

import numpy as np

from kepler.constants import AU_KM, SECONDS_PER_DAY, Array

from ..core.bodies import body_key, is_known, only_itself
from ..core.clocks import civil_to_tdb
from ..core.dates import FARTHEST_JD
from ..core.errors import InputError
from ..core.wording import printable, quoted

_STARS = re.compile(r"^\*{20,}\s*$", re.MULTILINE)
_DELTA_T = re.compile(r"del_?T *= *(\S+)")


class HorizonsFile:
    """One table between $$SOE and $$EOE, and the header above it."""

    def __init__(self, path: Path, text: str) -> None:
        self.path = path
        self._header, _, rest = text.partition("$$SOE")
        table, end, after = rest.partition("$$EOE")
        if not end:
            raise self.refusal("has no whole table between $$SOE and $$EOE", "Download it again")
        if "$$SOE" in after:
            raise self.refusal("holds several Horizons tables", "Save each to a file of its own")
        self.target = self._fact("Target body name")
        self.body = _body_of(self.target)
        labels = ([part.strip() for part in _STARS.split(self._header) if part.strip()] or [""])[-1]
        #: The text of the table, and the line of the file on which that begins.
        self.table, self.first_line = table, self._header.count("\n") + 1
        lines = enumerate(table.split("\n"), self.first_line)
        #: Each row's line, and its cells.
        self.rows: list[tuple[int, list[str]]] = []
        if "," in labels:
            self.columns = _csv_cells(labels)
            self.rows = [(number, _csv_cells(line)) for number, line in lines if line.strip()]
        else:
            time, _, others = labels.partition("\n")
            self.columns = time.split()[:1] + others.split()
            for number, line in lines:
                if date := re.match(r"\s*(-?\d+\.\d+) = ", line):
                    self.rows.append((number, [date[1], *_DELTA_T.findall(line)]))
                elif self.rows:
                    self.rows[-1][1].extend(re.sub(r"\b[A-Za-z_]++ ?=", " ", line).split())
            if "delta-T" not in self.columns and _DELTA_T.search(table):
                self.columns.insert(1, "delta-T")
        if not self.rows:
            raise self.refusal("has no rows of vectors or elements", "Ask Horizons for VECTORS")

    def numbers(self, column: str) -> Array:
        """The numbers of one column. A cell that is no finite number is refused."""
        index, values = self.columns.index(column), []
        for line, cells in self.rows:
            try:
                values.append(float(cells[index] if len(cells) == len(self.columns) else "nan"))
            except ValueError:
                values.append(np.nan)
            if not np.isfinite(values[-1]):
                raise self.refusal(f"has a damaged row at line {line}", "Download it again")
        return np.array(values)

    def dates_tdb(self) -> Array:
        """The rows' dates. TT is within 2 ms of TDB, and counts as it."""
        scale = self.columns[0]
        if scale not in ("JDTDB", "JDCT", "JDTT", "JDUT", "JDUTC"):
            raise self.refusal(f"has its dates as {quoted(scale)}", "Ask for TIME_TYPE=TDB")
        jd = self.numbers(scale)
        if np.abs(jd).max() >= FARTHEST_JD:
            raise self.refusal("has an impossible date", "Download it again")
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
        """The km in the unit of its lengths."""
        return AU_KM if self.units()[0] == "au" else 1.0

    def is_equatorial(self) -> bool:
        """True for the ICRF's equator and False for the J2000 ecliptic. Others are refused."""
        frame = f"{self._fact('Reference frame')} {self._fact('Coordinate syste?m', '')}".lower()
        if re.search("fk4|1950|body|of date", frame) or not re.search("icrf|j2000", frame):
            raise self.refusal(
                f"is in the frame {quoted(frame.strip())}",
                "Ask for REF_SYSTEM=ICRF with REF_PLANE=ECLIPTIC or FRAME",
            )
        return "ecliptic" not in frame

    def origin(self, allow_barycentre: bool) -> str:
        """The centre, "sun" or "barycentre". Other centres are refused."""
        centre, site = self._fact("Center body name"), self._fact("Center-site name", "BODY CENTER")
        if site.upper() == "BODY CENTER" and centre.endswith("(10)"):
            return "sun"
        if centre.endswith("(0)") and allow_barycentre:
            return "barycentre"
        raise self.refusal(
            f"is centred on {centre} ({site}), not on the Sun", "Ask for CENTER=500@10"
        )

    def require_geometric(self) -> None:
        """Refuse states that include light time or aberration."""
        kind = self._fact("Output type")
        if not kind.upper().startswith("GEOMETRIC"):
            raise self.refusal(f"holds {kind}, not geometric ones", "Ask for VEC_CORR=NONE")

    def units(self) -> tuple[str, str]:
        """The units of length and of time: "au" or "km", and "d" or "s"."""
        units = re.match(r"(au|km)-(d|s)\b", self._fact("Output units").lower())
        if not units:
            raise self.refusal("is in unknown units", "Ask for OUT_UNITS=KM-S or AU-D")
        return units[1], units[2]

    def _fact(self, name: str, default: str | None = None) -> str:
        if found := re.search(rf"^{name} *:([^{{\n]*)", self._header, re.MULTILINE):
            return " ".join(found[1].split())
        if default is None:
            raise self.refusal(f"lacks the header line {name!r}", "Save Horizons' whole output")
        return default

    def refusal(self, fault: str, remedy: str) -> InputError:
        """The error for a fault of this file."""
        return InputError(f"{self.path} {fault}. {remedy}.")


def _body_of(target: str) -> str:
    """The target's key. A moon keeps its id, since "Metis (516)" is not the asteroid 9 Metis."""
    is_a_moon = re.fullmatch(r"\D.* \([4-9](?:\d\d|\d{4})\)", target) and not is_known(target)
    return only_itself(printable(target.lower())) if is_a_moon else body_key(target)


def _csv_cells(line: str) -> list[str]:
    return [cell.strip() for cell in line.strip().removesuffix(",").split(",")]

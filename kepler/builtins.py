"""The tables that ship with the engine. Each file in tables/ names its source."""

import csv
import tomllib
from pathlib import Path

from .constants import DAYS_PER_CENTURY
from .periodic import Term
from .table import Table

FOLDER = Path(__file__).with_name("tables")
BUILTIN_NAMES = (
    "article",
    "jpl-1800-2050",
    "jpl-3000bc-3000ad",
    "asteroids",
    "fitted",
    "jpl-1992",
    "schlyter",
    "fitted-1550-2650",
)

# JPL's spans run to the end of their last year.
_VALID_JD = {
    "jpl-1800-2050": (2_378_496.5, 2_470_172.5),
    "jpl-1992": (2_378_496.5, 2_470_172.5),
    "jpl-3000bc-3000ad": (625_697.5, 2_817_152.5),
}


def builtin(name: str) -> Table:
    """A built-in table, by one of BUILTIN_NAMES. "schlyter" is in the ecliptic of date."""
    if name not in BUILTIN_NAMES:
        raise ValueError(f"no built-in table {name!r}; there are {', '.join(BUILTIN_NAMES)}")
    return _read_toml(name) if name.startswith("fitted") else read_csv_table(name)


def read_csv_table(name: str) -> Table:
    """One of the CSV files in tables/, with its rates in degrees per century."""
    rows = {
        body: dict(canonical(column, float(text)) for column, text in cells.items())
        for body, cells in printed_rows(name).items()
    }
    frame = "ecliptic-of-date" if name == "schlyter" else "ecliptic"
    return Table(name, rows, valid_jd=_VALID_JD.get(name), frame=frame)


def printed_rows(name: str) -> dict[str, dict[str, str]]:
    """Read one of the CSV files in tables/ as text, by body and header, so every digit is kept."""
    lines = (FOLDER / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    return {cells.pop("body"): cells for cells in rows}


def canonical(column: str, value: float) -> tuple[str, float]:
    """Convert a published column and its value to degrees and centuries.

    For example, ("i_arcsec_per_century", 36.0) becomes ("i_deg_per_century", 0.01).
    """
    if "_arcsec" in column:
        return column.replace("_arcsec", "_deg"), value / 3600
    if column.endswith("_per_day"):
        return column.replace("_per_day", "_per_century"), value * DAYS_PER_CENTURY
    return column, value


def _read_toml(name: str) -> Table:
    stored = tomllib.loads((FOLDER / f"{name}.toml").read_text(encoding="utf-8"))
    rows = stored["bodies"]
    terms = {body: tuple(Term(**term) for term in row.pop("terms")) for body, row in rows.items()}
    return Table(name, rows, terms=terms, valid_jd=tuple(stored["valid_jd"]))

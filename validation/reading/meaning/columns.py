"""Which column holds which field, judged from all the headers together."""

import shlex
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from kepler.columns import TABLE_2B

from ..core.bodies import folded
from ..core.errors import InputError, did_you_mean
from ..core.wording import listing, quoted
from .vocabulary import (
    FIELDS,
    HAS_RATE,
    MAYBE,
    NAME,
    SUSPECT,
    UNITS,
    Claim,
    Meaning,
    Unit,
    fields_of,
    meaning_of,
)

RATE = "_rate"
MAPPED = -1
POSITION_FIELDS = ("body", "date", "x", "y", "z")
TABLE_FIELDS = tuple(field for field in FIELDS if field not in POSITION_FIELDS[1:])
# A table needs one field of each group.
NEEDED = (
    ("body",),
    ("a", "q"),
    ("e",),
    ("i",),
    ("node",),
    ("arg_perihelion", "long_perihelion"),
    ("mean_anomaly", "mean_longitude", "true_anomaly", "perihelion_time"),
)


@dataclass(frozen=True)
class Column:
    """One column and what it was taken for. A rate's field ends in RATE; an unused one is ""."""

    header: str
    index: int
    field: str = ""
    unit: Unit | None = None
    per: Unit | None = None
    tier: int = NAME

    @property
    def unit_name(self) -> str | None:
        """As in "deg per century"."""
        words = [self.unit and self.unit.name, self.per and f"per {self.per.name}"]
        return " ".join(filter(None, words)) or None

    @property
    def label(self) -> str:
        """The field in words."""
        if not self.field:
            return "not used"
        base: str = FIELDS[self.field.removesuffix(RATE)]["label"]
        return f"the rate of {base}" if self.field.endswith(RATE) else base


def holds_positions(headers: Sequence[str], mapping: Mapping[str, str]) -> bool:
    """Whether these are the columns of a file of positions rather than of elements."""
    fields = {field for header in (*headers, *mapping.values()) for field in fields_of(header)}
    return len(fields & {"x", "y", "z"}) >= 2 and not {"e", "i"} <= fields


def count_fields(headers: Iterable[str], mapping: Mapping[str, str]) -> int:
    """How many different things the headers name: a measure of how like a header row they are."""
    mapped = {key.casefold() for key in mapping if not key.isdecimal()}
    known = {h for h in headers if h.casefold() in mapped or fields_of(h) - set(TABLE_2B)}
    return len(known)


def require_mapping_used(mapping: Mapping[str, str], layouts: Collection[Sequence[str]]) -> None:
    """Refuse a --column whose header is in no row."""
    headers = list(dict.fromkeys(header for layout in layouts for header in layout))
    for key in mapping:
        if not any(_indices_of(key, layout) for layout in layouts):
            raise InputError(
                f"--column names {quoted(key)}, but there is no such column."
                f"{did_you_mean(key, headers)} There are {listing(map(quoted, headers), most=30)}."
            )


def assign(
    headers: Sequence[str], mapping: Mapping[str, str], allowed: Collection[str]
) -> dict[str, Column]:
    """Columns by field. Stronger claims go first, so `Omega` beside `node` is not a second node."""
    meanings = [meaning_of(header) for header in headers]
    for key, target in mapping.items():
        for index in _indices_of(key, headers):
            meanings[index] = _mapped(target, meanings[index], allowed)
    for index, header in enumerate(headers):  # "a1" beside "a0" is its rate
        if header.endswith("1") and header[:-1] + "0" in headers and not meanings[index].claims:
            ignored = any(index in _indices_of(key, headers) for key in mapping)
            twin = meanings[headers.index(header[:-1] + "0")]
            claims = tuple(c for c in twin.claims if c.field in HAS_RATE and not ignored)
            meanings[index] = Meaning(claims, rate=True, unit=twin.unit)

    columns: dict[str, Column] = {}
    bids = sorted(
        (claim.tier, claim.rank, index, claim.field)
        for index, meaning in enumerate(meanings)
        for claim in meaning.claims
        if claim.field in allowed and claim.tier < SUSPECT
    )
    winners: dict[str, tuple[int, int]] = {}
    taken = set()
    for tier, rank, index, base in bids:
        meaning = meanings[index]
        end = RATE if meaning.rate and base != "mean_motion" else ""
        column = Column(headers[index], index, base + end, meaning.unit, meaning.per, tier)
        if index in taken:
            continue
        if rival := columns.get(column.field):
            if winners[column.field] == (tier, rank):
                _require_different_units(rival, column)
        elif tier < MAYBE or not any(other + end in columns for other in _alternatives(base)):
            columns[column.field], winners[column.field] = _with_day_count(column), (tier, rank)
            taken.add(index)
    return columns


def missing_fields(
    columns: Mapping[str, Column], headers: Sequence[str], needed: Iterable[Sequence[str]]
) -> list[str]:
    """A sentence for each needed thing that no column gives, with the option that would."""
    used = {column.index for column in columns.values()}
    unknown = [header for index, header in enumerate(headers) if index not in used and header]
    sentences = []
    for group in (group for group in needed if not any(field in columns for field in group)):
        what = listing((FIELDS[field]["label"] for field in group), "or")
        if "mean_anomaly" in group:
            what = f"the phase, that is where on its orbit the body is ({what})"
        header, field = _likeliest(group, headers, unknown)
        remedy = f"--column {shlex.quote(f'{header}={field}')}"
        if header == "HEADER":
            sentences.append(f"no column gives {what}. Add one, or name it with {remedy}.")
        else:
            sentences.append(f"no column gives {what}. If {quoted(header)} does, say so: {remedy}.")
    if sentences and unknown:
        sentences.append(f"columns not understood: {listing(map(quoted, unknown), most=20)}.")
    return sentences


def _alternatives(field: str) -> Sequence[str]:
    return next((group for group in NEEDED if field in group), ())


def _indices_of(key: str, headers: Sequence[str]) -> list[int]:
    """Exactly as spelled if possible, since `Omega` is not `omega`; else loosely or by number."""
    exact = [index for index, header in enumerate(headers) if header == key.strip()]
    if not exact and key.strip().isdecimal():
        return [int(key) - 1] if 1 <= int(key) <= len(headers) else []
    return exact or [i for i, header in enumerate(headers) if folded(header) == folded(key) != ""]


def _mapped(target: str, own: Meaning, allowed: Collection[str]) -> Meaning:
    if target.strip().lower() in ("ignore", "skip", "none", "-"):
        return Meaning()
    meaning = meaning_of(target)
    claims = sorted(c for c in meaning.claims if c.field in allowed and c.tier < SUSPECT)
    if not claims:
        raise InputError(
            f"--column names the field {quoted(target)}, which is unknown."
            f"{did_you_mean(target, allowed)} Use ignore or one of {listing(allowed, 'or', 30)}; "
            "add _rate for a rate, or a unit as in a_km."
        )
    field = claims[0].field
    own_unit = own.unit if own.unit and own.unit.kind == FIELDS[field]["kind"] else None
    own_per = own.per if meaning.rate or field == "mean_motion" else None
    unit = meaning.unit or own_unit or (UNITS["mjd"] if "mjd" in target.lower() else None)
    return Meaning((Claim(MAPPED, 0, field),), meaning.rate, unit, meaning.per or own_per)


def _with_day_count(column: Column) -> Column:
    """In a header such as "MJD", the name is the unit."""
    if column.unit is None and FIELDS.get(column.field, {}).get("kind") == "date":
        for name in ("mjd", "jd"):
            if name in folded(column.header):
                return replace(column, unit=UNITS[name])
    return column


def _require_different_units(first: Column, second: Column) -> None:
    """The same thing in two units is common and harmless; twice in one is a real doubt."""
    if (first.unit, first.per) == (second.unit, second.per) and first.field not in (
        "body",
        "epoch",
    ):
        raise InputError(
            f"columns {first.index + 1} ({quoted(first.header)}) and {second.index + 1} "
            f"({quoted(second.header)}) both look like {first.label}. Say what one of them is, "
            f"as in --column {second.index + 1}=ignore."
        )


def _likeliest(group: Sequence[str], headers: Sequence[str], unknown: list[str]) -> tuple[str, str]:
    for header in headers:
        for claim in meaning_of(header).claims:
            if claim.tier == SUSPECT and claim.field in group:
                return header, claim.field
    for header in unknown:
        for field in group:
            spellings = [folded(name) for name in FIELDS[field]["names"] if len(name) > 3]
            if not fields_of(header) and did_you_mean(folded(header)[:60], spellings):
                return header, field
    return "HEADER", group[0]

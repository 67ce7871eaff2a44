"""Which column holds which field: by --column, then by a sure name, then by the values."""

import shlex
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from kepler.columns import TABLE_2B

from ...core.bodies import folded
from ...core.errors import InputError, did_you_mean
from ...core.wording import listing, quoted
from ...published.fields import HAS_RATE, RATE
from ..resemblance import SPEED_FIELDS
from ..vocabulary import (
    COORDINATE_FIELDS,
    FIELDS,
    GUESS,
    MAPPED,
    NAME,
    UNITS,
    VALUES,
    Claim,
    Meaning,
    meaning_of,
)
from .columns import Column, alternatives, field_label
from .vote import DRIFT_FIELDS, ELEMENT_FIELDS, Ballot, Vote, is_convincing

# Far beyond any angle or period: such an `m` is a mass.
LARGEST_GUESS = 1e13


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
    headers: Sequence[str], mapping: Mapping[str, str], allowed: Collection[str], vote: Vote
) -> dict[str, Column]:
    """Columns by field. Stronger claims go first, so `Omega` beside `node` is not a second node."""
    sheet = _Sheet(headers, mapping, allowed, vote)
    sheet.take_claims((MAPPED, NAME))
    sheet.take_by_values(ELEMENT_FIELDS)
    sheet.take_claims((GUESS,), rates=False)
    sheet.take_rates_of_named_columns()
    sheet.take_by_values(DRIFT_FIELDS)
    sheet.take_claims((GUESS,))
    sheet.take_rates_in_step()
    sheet.take_epoch()
    return sheet.columns


class _Sheet:
    """The columns that have been given a field so far, and those that are still free."""

    def __init__(
        self,
        headers: Sequence[str],
        mapping: Mapping[str, str],
        allowed: Collection[str],
        vote: Vote,
    ) -> None:
        self.headers, self.allowed, self.vote = headers, allowed, vote
        self.columns: dict[str, Column] = {}
        self.meanings = [_meaning_beside(header, set(headers)) for header in headers]
        if "declination" in allowed and "de" in headers:  # in a table, the rate of e
            self.meanings[list(headers).index("de")] = meaning_of("dec")
        self.free = dict.fromkeys(range(len(headers)))
        for key, target in mapping.items():
            for index in _indices_of(key, headers):
                self.meanings[index] = _mapped(target, self.meanings[index], allowed)
                if not self.meanings[index].claims:
                    self.free.pop(index, None)

    def take_claims(self, tiers: Collection[int], rates: bool = True) -> None:
        bids = sorted(
            (claim.tier, claim.rank, index, claim.field)
            for index in self.free
            for claim in self.meanings[index].claims
            if claim.field in self.allowed and claim.tier in tiers
        )
        winners: dict[str, tuple[int, int]] = {}
        for tier, rank, index, base in bids:
            end = RATE if self.meanings[index].rate and base != "mean_motion" else ""
            if index not in self.free or (end and not rates):
                continue
            if winners.get(base + end) == (tier, rank):
                self._settle_rivals(self.columns[base + end], index)
            elif base + end not in self.columns and (
                tier < GUESS or self._may_guess(index, base, end, rank)
            ):
                self._take(index, base + end, tier)
                winners[base + end] = (tier, rank)

    def take_by_values(self, fields: Sequence[str]) -> None:
        are_drifts = fields is DRIFT_FIELDS
        indices = [i for i in self.free if are_drifts or not self.meanings[i].rate]
        ballots = [b for b in self.vote.ballots(self.headers, indices, fields) if self._admits(b)]
        # Where ω's rate is nearly ϖ's, it is that of the angle which the table has.
        ballots.sort(key=lambda b: (not self._is_hinted(b), self._lacks_element_of(b.field)))
        for ballot in ballots:
            if ballot.index in self.free and self._is_wanted(ballot.field):
                is_hinted = self._is_hinted(ballot)
                if not is_hinted and alternatives(ballot.field):
                    self._require_no_tie(ballot, ballots)
                self._take(ballot.index, ballot.field, GUESS if is_hinted else VALUES)

    def take_rates_of_named_columns(self) -> None:
        """`periDot` is the rate of whatever `peri` has turned out to be."""
        stems = {
            self.meanings[column.index].stem: column
            for column in self.columns.values()
            if column.field in HAS_RATE
        }
        for index in list(self.free):
            meaning = self.meanings[index]
            base = (
                stems.get(meaning.stem) if meaning.rate and not meaning.stem.isdecimal() else None
            )
            if base and base.field + RATE not in self.columns:
                self._take(index, base.field + RATE, base.tier)

    def take_rates_in_step(self) -> None:
        """Rates without names stand in the order of their elements, be they zero or mistyped."""
        speed = next((self.columns[f] for f in SPEED_FIELDS if f in self.columns), None)
        phase = speed and self.columns.get(speed.field.removesuffix(RATE))
        if not speed or not phase or speed.tier != VALUES:
            return
        step = speed.index - phase.index
        found = [
            c.index - self.columns[f.removesuffix(RATE)].index
            for f, c in self.columns.items()
            if f.endswith(RATE) and f.removesuffix(RATE) in self.columns
        ]
        if found.count(step) < 2:
            return
        for field in (f for f in HAS_RATE if f in self.columns and f + RATE not in self.columns):
            index = self.columns[field].index + step
            if (
                index in self.free
                and self.headers[index] in self.vote.numbers
                and self._is_wanted(field + RATE)
            ):
                self._take(index, field + RATE, VALUES)

    def take_epoch(self) -> None:
        for index in list(self.free):
            if (
                "epoch" not in self.columns
                and self.vote.is_epoch(self.headers[index])
                and not self.headers[index].startswith("variable.")
            ):
                self._take(index, "epoch", VALUES)

    def _take(self, index: int, field: str, tier: int) -> None:
        header, meaning = self.headers[index], self.meanings[index]
        fit = (
            self.vote.fit(header, field)
            if field in (*ELEMENT_FIELDS, *DRIFT_FIELDS, "mean_motion")
            else None
        )
        column = Column(
            header,
            index,
            field,
            meaning.unit,
            meaning.per,
            tier,
            fit if fit and fit.has_majority else None,
        )
        self.columns[field] = _with_day_count(column)
        del self.free[index]

    def _is_wanted(self, field: str) -> bool:
        if field in SPEED_FIELDS:
            return not self.columns.keys() & {*SPEED_FIELDS, "mean_motion"} and not self._has_free(
                "mean_motion"
            )
        return field not in self.columns

    def _lacks_element_of(self, field: str) -> bool:
        return field.endswith(RATE) and field.removesuffix(RATE) not in self.columns

    def _has_free(self, field: str) -> bool:
        return any(
            c.field == field and not c.rank for i in self.free for c in self.meanings[i].claims
        )

    def _is_hinted(self, ballot: Ballot) -> bool:
        meaning = self.meanings[ballot.index]
        end = RATE if meaning.rate else ""
        return any(claim.field + end == ballot.field for claim in meaning.claims)

    def _admits(self, ballot: Ballot) -> bool:
        """One planet cannot overrule a name; nor can any number make an L of an M."""
        meaning, base = self.meanings[ballot.index], ballot.field.removesuffix(RATE)
        # Table 2b's `s` ends a header just as seconds do.
        if meaning.unit and meaning.unit.kind != FIELDS[base]["kind"] and base not in TABLE_2B:
            return False
        if self._is_hinted(ballot):
            return True
        claims = [claim for claim in meaning.claims if claim.field not in COORDINATE_FIELDS]
        named = {claim.field for claim in claims}
        is_sure = any(claim.tier < GUESS for claim in claims)
        if named and (is_sure or ballot.fit.voters < 2 or named & set(alternatives(base))):
            return False
        return is_convincing(ballot)

    def _may_guess(self, index: int, base: str, end: str, rank: int) -> bool:
        header = self.headers[index]
        numbers = self.vote.numbers.get(header, {}).values()
        if FIELDS[base]["kind"] in ("angle", "time") and any(n > LARGEST_GUESS for n in numbers):
            return False
        if base == "period":
            return not self.vote.contradicts(header, base) or (
                self.vote.fit(header, base).voters < 3 and header == "P"
            )
        return not rank or not any(other + end in self.columns for other in alternatives(base))

    def _require_no_tie(self, best: Ballot, ballots: Iterable[Ballot]) -> None:
        if any(field in self.columns for field in alternatives(best.field)):
            return
        for other in ballots:
            is_rival = other.field == best.field and other.index != best.index
            if (
                is_rival
                and other.index in self.free
                and self.vote.are_tied(self.headers, best, other)
            ):
                first, second = (quoted(self.headers[b.index]) for b in (best, other))
                raise InputError(
                    f"by their values, both {first} and {second} could be "
                    f"{field_label(best.field)}. Say which, as in --column "
                    f"{shlex.quote(f'{self.headers[best.index]}={best.field}')}."
                )

    def _settle_rivals(self, first: Column, index: int) -> None:
        """The same thing in two units is common and harmless; twice in one is a real doubt."""
        header, meaning = self.headers[index], self.meanings[index]
        same_unit = (first.unit, first.per) == (meaning.unit, meaning.per)
        if (
            not same_unit
            or first.field in ("body", "epoch", "parent")
            or any("cal" in h for h in (header, first.header))
        ):
            return
        numbers = self.vote.numbers
        if header != first.header and numbers.get(header, 0) == numbers.get(first.header):
            return
        raise InputError(
            f"columns {first.index + 1} ({quoted(first.header)}) and {index + 1} "
            f"({quoted(header)}) both look like {first.label}. Say what one of them is, "
            f"as in --column {index + 1}=ignore."
        )


def _meaning_beside(header: str, headers: Collection[str]) -> Meaning:
    """`a1` beside `a0` is its rate."""
    meaning = meaning_of(header)
    if header.endswith("1") and header[:-1] + "0" in headers and not meaning.claims:
        twin = meaning_of(header[:-1] + "0")
        if claims := tuple(claim for claim in twin.claims if claim.field in HAS_RATE):
            return replace(twin, claims=claims, rate=True)
    return meaning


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
    claims = sorted(claim for claim in meaning.claims if claim.field in allowed)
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
    return Meaning((Claim(MAPPED, 0, field),), meaning.rate, unit, meaning.per or own_per, own.stem)


def _with_day_count(column: Column) -> Column:
    """In a header such as "MJD", the name is the unit."""
    if column.unit is None and FIELDS.get(column.field, {}).get("kind") == "date":
        for name in ("mjd", "jd"):
            if name in folded(column.header):
                return replace(column, unit=UNITS[name])
    return column

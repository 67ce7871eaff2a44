"""A table's own numbers: beside the original, beside each other, and against the ephemeris."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from kepler import J2000_JD
from kepler.columns import TABLE_2B, Row, elements_from_row, every_column, has_rates

from ..core.bodies import PLANETS
from ..published.copies import Copy, find_copy
from ..published.fields import by_field, gap
from ..reading.meaning.typed import Typed, TypedCells, contradicted
from .causes import IN_A_TABLE, Account, Cause
from .causes.conventions import OfConvention
from .causes.mixups import Mixup, PerihelionLongitudeAsArgument
from .causes.table_2b import published_terms
from .evidence import Evidence
from .limits import form_limit_km, has_speed
from .numbers import NumberSearch, breaks_third_law
from .originals import Difference, column_worth, field_of, slips_in_copy, suspects
from .osculating import osculating_epoch
from .rules import BELIED, COLLAPSE, COLLAPSE_OF_FEW, FAR_WORSE, is_within_form, judge
from .search import Search
from .wrong_numbers import WrongNumber, column_for


class Kinship(Enum):
    """How a row stands to the published sets."""

    #: It is one of theirs, but for any slips.
    COPIED = auto()
    #: The table is a copy, and this row is not.
    FOREIGN = auto()
    UNKNOWN = auto()


@dataclass
class RowResult:
    """What is wrong with one row, beyond the causes that all share."""

    account: Account
    #: With everything mended.
    row: Row
    own_causes: list[Cause] = field(default_factory=list)
    wrong: list[WrongNumber] = field(default_factory=list)
    #: Numbers that help, but leave too much unexplained to be blamed.
    doubtful: list[WrongNumber] = field(default_factory=list)
    osculating_jd: float | None = None


def is_form_or_drift(body: Evidence, account: Account, rms_km: float) -> bool:
    """Osculating elements drift far beyond the limit of mean ones, through no mistake."""
    if is_within_form(body, account, rms_km):
        return True
    return body.body in PLANETS and osculating_epoch(body, account) is not None


def copy_after(
    account: Account, rows: Mapping[str, Row], cells: TypedCells
) -> tuple[Copy | None, TypedCells]:
    """The set that the table copies, judged by the cells that no shared cause has changed."""
    kept = {}
    for body, row in cells.items():
        undone = account.undone(body, rows[body]) if body in rows else {}
        changed = {field_of(c) for c, value in undone.items() if value != rows[body].get(c)}
        kept[body] = {name: cell for name, cell in row.items() if name not in changed}
    numbers = {body: {n: cell.number for n, cell in row.items()} for body, row in kept.items()}
    return find_copy(numbers), kept


def differences_by_body(copy: Copy | None, cells: TypedCells) -> dict[str, list[Difference]]:
    """The slips in a copy."""
    found: dict[str, list[Difference]] = {}
    for difference in slips_in_copy(copy, cells) if copy else ():
        found.setdefault(difference.body, []).append(difference)
    return found


def wrong_number(
    difference: Difference, row: Row | None, cells: Mapping[str, Typed]
) -> WrongNumber:
    """The same in the row's canonical column."""
    body, name, right, authority, _, last_digit = difference
    column = column_for(name, row)
    value = cells[name].value / column_worth(column)
    suggested = float(f"{right / column_worth(column):.13g}")
    if name == "q" and row:
        value, suggested = row[column], row[column] * right / cells[name].value
    return WrongNumber(
        body, column, value, suggested, authority, typed_as=(name, right), last_digit=last_digit
    )


class RowDiagnosis:
    """`wide` has dates on which a wrong number must show; `asked` has those of the user."""

    def __init__(
        self,
        wide: Evidence,
        asked: Evidence,
        account: Account,
        cells: Mapping[str, Typed],
        is_recovered: bool,
    ) -> None:
        assert wide.row is not None
        self.wide, self.asked, self.cells, self.is_recovered = wide, asked, cells, is_recovered
        self.body, self.typed = wide.body, wide.row
        self.result = RowResult(account, account.undone(self.body, wide.row))

    def run(self, slips: Sequence[Difference], kinship: Kinship, are_osculating: bool) -> RowResult:
        """`slips` are its differences from the original. `are_osculating` is said of most rows."""
        result, is_copied = self.result, kinship is Kinship.COPIED
        may_drift = are_osculating or kinship is Kinship.FOREIGN or self.body not in PLANETS
        if may_drift and not is_copied and not self.wide.terms:
            result.osculating_jd = osculating_epoch(
                self.wide, result.account, not self.is_recovered, are_osculating
            )
        if self.wide.terms or (result.osculating_jd and self.body in PLANETS):
            return result
        if self._is_beyond_form() and self._take_own_mixup():
            slips = [slip for slip in slips if not self._was_changed(slip.field)]
        slips = [slip for slip in slips if slip.field not in self._sound_terms()]
        for slip in (slip for slip in slips if not slip.is_plausible):
            self._mend(wrong_number(slip, result.row, self.cells))
        if plausible := [slip for slip in slips if slip.is_plausible]:
            is_copied = self._mend_if_harmful(plausible)
        if not is_copied or not has_rates(self.typed):
            self._mend_by_fitting(is_copied)
        result.wrong += self._contradictions()
        return result

    def _is_beyond_form(self) -> bool:
        sides = (self.wide, self.asked)
        return all(
            side.rms_km(self.result.account, self.result.row) > side.limit_km for side in sides
        )

    def _take_own_mixup(self) -> bool:
        """One body can have a mix-up of its own, but no axes, unit or clock."""
        account = self.result.account
        kinds = [kind for kind in IN_A_TABLE if issubclass(kind, Mixup) and kind.slot != "rate"]
        verdict = judge(Search([self.wide], account, kinds, free=()), is_within_form)
        causes = [cause for cause in verdict.account.causes if cause not in account.causes]
        if not causes and self._repeats_perihelion():
            causes = [PerihelionLongitudeAsArgument(-1)]
        # Earth's tilt is nil and its node arbitrary, so changing their unit proves nothing.
        if not causes or (self.body in ("earth", "emb") and causes[0].name == "angle-unit"):
            return False
        self.result.account, self.result.own_causes = account.plus(*causes), causes
        self.result.row = self.result.account.undone(self.body, self.typed)
        return True

    def _repeats_perihelion(self) -> bool:
        """The argument is the longitude beside it again, and the error says that it is wrong."""
        both = [
            self.cells[n].value for n in ("arg_perihelion", "long_perihelion") if n in self.cells
        ]
        mended = self.result.account.plus(PerihelionLongitudeAsArgument(-1))
        is_repeated = len(both) == 2 and both[0] == both[1]
        return is_repeated and self.wide.rms_km(mended) <= self.wide.limit_km

    def _was_changed(self, name: str) -> bool:
        column = column_for(name, self.typed)
        return self.result.row.get(column) != self.typed.get(column)

    def _mend(self, wrong: WrongNumber) -> None:
        self.result.wrong.append(wrong)
        if wrong.column in self.result.row:
            self.result.row = {**self.result.row, wrong.column: wrong.suggested}

    def _mend_if_harmful(self, differences: Sequence[Difference]) -> bool:
        """What may be from elsewhere is blamed only if the original collapses the error."""
        result = self.result
        wrongs = [wrong_number(one, result.row, self.cells) for one in differences]
        mended = {**result.row, **{w.column: w.suggested for w in wrongs if w.column in result.row}}
        before, after = (self.wide.rms_km(result.account, row) for row in (result.row, mended))
        if is_harmful := self._is_beyond_form() and before > COLLAPSE * after:
            result.row, result.wrong = mended, result.wrong + wrongs
        return is_harmful

    def _mend_by_fitting(self, is_copied: bool) -> None:
        """Suspects first, since two slips can cancel, and then whatever collapses the error."""
        result, before = self.result, (self.result.row, list(self.result.wrong))
        epoch_jd = result.row.get("epoch_jd", J2000_JD)
        is_plain = all(
            isinstance(cause, Mixup) or cause.slot in ("axes", "length")
            for cause in result.account.causes
        )
        is_plain = is_plain and result.account.convention.frame == "ecliptic"
        if is_plain and not is_copied:
            for suspect in suspects(self.body, self.cells, epoch_jd):
                if not self._was_changed(suspect.field):
                    self._mend(wrong_number(suspect, result.row, self.cells))
        has_suspects = len(result.wrong) > len(before[1])
        if has_suspects or self._is_beyond_form():
            self._fit(is_copied)
        was_km, now_km = (
            self.wide.rms_km(result.account, self._with_speed(row))
            for row in (before[0], result.row)
        )
        if has_suspects and now_km > BELIED * was_km:
            result.row, result.wrong = before
            if self._is_beyond_form():
                self._fit(is_copied)

    def _fit(self, is_copied: bool) -> None:
        result = self.result
        row = self._with_speed(result.row)
        limit_km = form_limit_km(self.wide.reference, self.body, self.wide.jd, row)
        search = NumberSearch(self.wide, result.account, row)
        before = search.rms_km({})
        mended = {wrong.column for wrong in result.wrong}
        columns = [c for c in result.row if c not in {*mended, "epoch_jd", *self._sound_terms()}]
        if is_copied:  # all that it has from elsewhere is its speed, or what it worked out
            columns = [
                c for c in columns if c in ("period_days", "arg_perihelion_deg", "mean_anomaly_deg")
            ]
        if before <= limit_km or not columns or not (mend := search.find(columns, limit_km)):
            return
        exact = NumberSearch(self.wide.densest, result.account, row)
        best = exact.rounded(exact.refit(mend.values))
        is_enough = mend.rms_km <= FAR_WORSE * limit_km
        if self.body not in PLANETS:  # its true elements are not known, so it must be plain
            is_enough = mend.rms_km <= limit_km and before > COLLAPSE_OF_FEW * limit_km
        elif row != result.row:  # the drift for want of a period may hide the gain
            mended_km = self.wide.rms_km(result.account, {**result.row, **best.values})
            is_enough = is_enough and mended_km < self.wide.rms_km(result.account, result.row)
        for name in sorted(best.values, key=lambda name: search.rms_km({name: best.values[name]})):
            value = best.values[name]
            lawless = name == "period_days" and breaks_third_law(row, {**row, **best.values})
            wrong = WrongNumber(
                self.body,
                name,
                row[name],
                value,
                "",
                mend.alternatives[name],
                lawless,
                needs=self._causes_bearing_on(name),
            )
            if is_enough:
                self._mend(wrong)
            elif self.body in PLANETS or before > COLLAPSE * limit_km:
                result.doubtful.append(wrong)

    def _causes_bearing_on(self, column: str) -> tuple[str, ...]:
        """Those whose mending changes the column too, as a wrong year changes every period."""
        row = self.result.row
        return tuple(
            cause.name
            for cause in self.result.account.causes
            if not isinstance(cause, OfConvention)
            and (cause.corrected(self.body, row) or row).get(column) != row.get(column)
        )

    def _sound_terms(self) -> list[str]:
        """Table 2b's columns that are unused or as published. They stand in no other table."""
        published = published_terms(self.body)
        return [n for n in TABLE_2B if self.result.row.get(n, 0.0) in (0.0, published[n])]

    def _with_speed(self, row: Row) -> Row:
        """A planet's missing period is no wrong number, so the true one stands in for it."""
        if has_speed(row) or self.body not in PLANETS:
            return row
        return {**row, "period_days": self.wide.period_days}

    def _contradictions(self) -> Iterator[WrongNumber]:
        """Spare columns that deny the others, once those have been found to be right."""
        result = self.result
        if (
            not contradicted(self.cells)
            or result.wrong
            or result.own_causes
            or self._is_beyond_form()
        ):
            return
        implied = by_field(every_column(elements_from_row(result.row)))
        for name in contradicted(self.cells):
            cell = self.cells[name]
            if abs(miss := gap(name, cell.value, implied[name])) > 1:
                right = round(cell.value - miss, max(cell.decimals, 3))
                yield wrong_number(
                    Difference(self.body, name, right, "the row's other angles"),
                    result.row,
                    self.cells,
                )

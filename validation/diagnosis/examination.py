"""The course of one diagnosis: causes that all bodies share, then each row, then what is left."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from kepler import Table
from kepler.columns import Row

from ..core.bodies import PLANETS, label
from ..core.convention import Convention, Frame
from ..core.options import Progress
from ..core.wording import listing
from ..measuring.detection import FIELDS
from ..models.table import TableModel
from ..published.copies import Copy
from ..published.sets import Published
from ..reading.meaning.typed import TypedCells
from .case import Case
from .causes import IN_A_TABLE, IN_ANY_MODEL, Account, Cause
from .causes.conventions import OfConvention, in_frame
from .causes.mixups import Mixup
from .causes.table_2b import Table2b
from .engines import Recovery, recover
from .evidence import Evidence
from .findings import Diagnosis, Finding
from .originals import original_of_each_row, other_differences, typed_from_rows
from .osculating import osculating_epoch
from .remarks import Leftover, on_few_dates, remarks_on
from .rules import MOST_SLIPS_A_ROW, Verdict, is_within_form, judge
from .search import Search
from .tables import (
    Kinship,
    RowDiagnosis,
    RowResult,
    copy_after,
    differences_by_body,
    is_form_or_drift,
)
from .wrong_numbers import number_finding

#: By body: the RMS error before a cause is mended, and after.
Gains = Mapping[str, tuple[float, float]]


class Examination:
    """Fills in a diagnosis."""

    def __init__(self, case: Case, progress: Progress) -> None:
        self.case, self.progress = case, progress
        self.start = Account(case.model.convention)
        self.found = Diagnosis(case.model.name)
        self.convention = case.model.convention
        self.copy: Copy | None = None
        self.leftovers: list[Leftover] = []
        self.last_words: list[str] = []

    def run(self) -> Diagnosis:
        """The findings, possible causes and remarks."""
        self.progress("Trying shared causes", 0.0)
        if isinstance(self.case.model, TableModel):
            self._of_table()
        elif recovery := recover(self.case.searched, self.start):
            self._of_engine(recovery)
        else:
            self._of_positions()
        self.found.findings.sort(key=lambda finding: -(finding.rms_before_km or 0.0))
        self.found.remainder += remarks_on(
            self.leftovers, not isinstance(self.case.model, TableModel)
        )
        self.found.remainder += self.last_words
        after = {left.evidence.body: left.rms_km for left in self.leftovers}
        for name, body in self.case.measured.items():
            if math.inf not in (errors := (body.rms_km(self.start), after.get(name, math.inf))):
                self.found.rms_km[name] = errors
        return self.found

    def rms_km(self, body: str, row: Row) -> float:
        """A table's error with this row, in the convention found and with nothing else mended."""
        return self.case.measured[body].rms_km(Account(self.convention), row)

    def _of_positions(self) -> None:
        """A model that is not Keplerian, or too few dates to tell: only the ephemeris is known."""
        verdict = judge(Search(self.case.searched, self.start, IN_ANY_MODEL), is_within_form)
        self._add_verdict(verdict, self._gains(self.start, verdict.account))
        self.leftovers = [Leftover(body, verdict.account) for body in self.case.measured.values()]
        self.last_words = on_few_dates(self.case.measured) or [
            "No set of Keplerian elements was found to reproduce it exactly, so nothing can be "
            "said of its numbers or of bugs in its code."
        ]

    def _of_table(self) -> None:
        kinds, free = (
            (*IN_ANY_MODEL, *IN_A_TABLE),
            [n for n in FIELDS if n not in ("km_per_unit", "light")],
        )
        verdict = judge(Search(self.case.searched, self.start, kinds, free), is_form_or_drift)
        near = [body.near_epoch for body in self.case.searched if body.near_epoch]
        if (
            near
            and not verdict.account.causes
            and any(b.rms_km(self.start) > b.limit_km for b in near)
        ):
            # Far from the epoch, drift may have hidden it.
            again = judge(Search(near, self.start, kinds, free), is_form_or_drift)
            verdict = again if again.account.causes else verdict
        verdict.account = self._without_drift_as_rate(verdict.account)
        self._add_verdict(verdict, self._gains(self.start, verdict.account))
        model = self.case.model
        assert isinstance(model, TableModel)
        shared, undecided = len(self.found.findings), len(self.found.possible)
        self._of_rows(self.case, verdict.account, model.reading.cells if model.reading else None)
        if len(self.found.findings) > shared and not any(x.is_unexplained for x in self.leftovers):
            del self.found.possible[:undecided]  # the rows have settled it

    def _without_drift_as_rate(self, account: Account) -> Account:
        """Osculating elements drift, and several planets may by chance drift alike."""
        plain = account.minus(*(cause for cause in account.causes if cause.slot == "rate"))
        return plain if plain != account and _are_osculating(self.case, plain, True) else account

    def _of_engine(self, recovery: Recovery) -> None:
        """Run its own numbers through the right steps, and go on as with a table."""
        account, convention = recovery.verdict.account, recovery.verdict.account.convention
        own_frame = Convention(
            frame=Frame.ECLIPTIC_OF_DATE if recovery.is_of_date else Frame.ECLIPTIC
        )
        if recovery.is_of_date and convention.frame.equinox == "j2000":
            account = in_frame(account, Frame(f"{convention.frame}-of-date"))
        table = TableModel(Table(self.found.model, recovery.rows), form="recovered")
        table.convention = own_frame
        case = self.case.for_table(table)
        spoken = Account(
            self.start.declared, tuple(c for c in account.causes if isinstance(c, OfConvention))
        )
        mended = {
            body: evidence.rms_km(Account(own_frame)) for body, evidence in case.measured.items()
        }
        gains = {
            body: (self.case.measured[body].rms_km(self.start), km) for body, km in mended.items()
        }
        hidden = [
            c
            for c in account.causes
            if not isinstance(c, OfConvention) and self._is_hidden(c, account, mended)
        ]
        self._add_verdict(Verdict(account.minus(*hidden), recovery.verdict.possible), gains)
        self.found.remainder += [
            f"Its {cause.sentence()} That hides under its own error." for cause in hidden
        ]
        self._of_rows(case, Account(own_frame), None, recovery)
        others = [body for name, body in self.case.measured.items() if name not in recovery.rows]
        self.leftovers += [Leftover(body, spoken) for body in others]
        self.last_words += on_few_dates(self.case.measured) if recovery.verdict.possible else []

    def _is_hidden(self, cause: Cause, account: Account, own_km: Mapping[str, float]) -> bool:
        """Whether the cause moves no body by half as much as the engine's form does anyway."""
        bodies = (body for body in self.case.searched if body.body in own_km)
        return all(body.effect_km(account, cause) < own_km[body.body] / 2 for body in bodies)

    def _of_rows(
        self,
        case: Case,
        account: Account,
        cells: TypedCells | None,
        recovery: Recovery | None = None,
    ) -> None:
        assert isinstance(case.model, TableModel)
        rows: dict[str, Row] = dict(case.model.table.rows)
        was_typed = cells is not None or recovery is None
        self.copy, cells = copy_after(account, rows, cells or typed_from_rows(rows))
        if recovery and recovery.original is None:
            self.copy = self.copy if self.copy and not self.copy.differences else None
        originals = original_of_each_row(self.copy, cells) if self.copy else {}
        if originals and (terms := Table2b.seen_in({b: rows[b] for b in case.measured}, originals)):
            before, account = account, account.plus(terms)
            gains = {n: (b.rms_km(before), b.rms_km(account)) for n, b in case.measured.items()}
            self.found.findings.append(
                _cause_finding(terms, None, {n: g for n, g in gains.items() if g[0] != g[1]}, False)
            )
        slips = differences_by_body(self.copy, cells)
        results, are_osculating = {}, _are_osculating(case, account, recovery is None)
        for done, (body, measured) in enumerate(case.measured.items(), 1):
            self.progress(f"Diagnosing {label(body)}", done / len(case.measured))
            kinship = self._kinship(body, originals, body in slips)
            diagnosis = RowDiagnosis(
                *case.for_numbers(body), account, cells.get(body, {}), recovery is not None
            )
            results[body] = diagnosis.run(slips.get(body, ()), kinship, are_osculating)
            self._add_row(measured, account, results[body], cells, was_typed)
        self._correct(case.model, account, results)
        if self.copy:
            blamed = {
                (w.body, w.typed_field) for r in results.values() for w in r.wrong + r.doubtful
            }
            examined = {body: row for body, row in cells.items() if body in results}
            self.last_words += other_differences(self.copy, examined, blamed)

    def _kinship(self, body: str, originals: Mapping[str, Published], has_slips: bool) -> Kinship:
        if self.copy is None or body not in originals or body not in originals[body].values:
            return Kinship.UNKNOWN
        differing = self.copy.differing(body)
        if has_slips or not differing or originals[body] is not self.copy.original:
            return Kinship.COPIED
        return Kinship.FOREIGN if len(differing) > MOST_SLIPS_A_ROW else Kinship.UNKNOWN

    def _add_row(
        self, body: Evidence, shared: Account, result: RowResult, cells: TypedCells, was_typed: bool
    ) -> None:
        assert body.row is not None
        undone = result.account.undone(body.body, body.row)
        before, after = body.rms_km(result.account), body.rms_km(result.account, result.row)
        gains = {body.body: (body.rms_km(shared), before)}
        self.found.findings += [
            _cause_finding(cause, body.body, gains, False) for cause in result.own_causes
        ]
        own = cells.get(body.body, {})
        for wrong in result.wrong:
            is_joint = len(result.wrong) > 1
            self.found.add(number_finding(wrong, undone, own, (before, after), is_joint, was_typed))
        doubted = body.rms_km(
            result.account, {**result.row, **{w.column: w.suggested for w in result.doubtful}}
        )
        self.found.possible += [
            number_finding(
                wrong, undone, own, (after, doubted), len(result.doubtful) > 1, was_typed
            )
            for wrong in result.doubtful
        ]
        self.leftovers.append(Leftover(body, result.account, result.row, result.osculating_jd))

    def _correct(
        self, model: TableModel, shared: Account, results: Mapping[str, RowResult]
    ) -> None:
        """The mended table, and the causes that its numbers cannot express."""
        rows: dict[str, Row] = dict(model.table.rows)
        left = []
        for body, row in rows.items():
            result = results.get(body, RowResult(shared, shared.undone(body, row)))
            rows[body] = result.row
            for cause in (c for c in result.account.causes if type(c).undone is Cause.undone):
                mended = cause.corrected(body, rows[body])
                rows[body] = mended or rows[body]
                left += [] if mended else [cause.name]
        self.found.corrected = Table(
            model.name, rows, terms=model.table.terms, valid_jd=model.valid_jd
        )
        self.found.uncorrected = list(dict.fromkeys(left))

    def _gains(self, before: Account, after: Account) -> Gains:
        return {name: (b.rms_km(before), b.rms_km(after)) for name, b in self.case.measured.items()}

    def _add_verdict(self, verdict: Verdict, gains: Gains) -> None:
        causes = verdict.account.causes
        self.convention = verdict.account.convention
        only = next(iter(gains)) if len(gains) == 1 else None
        self.found.findings += [
            _cause_finding(c, only if isinstance(c, Mixup) else None, gains, len(causes) > 1)
            for c in causes
        ]
        for cause, trial in verdict.possible:
            rivals = [
                other.name
                for other, _ in verdict.possible
                if other != cause and other not in trial.causes
            ]
            own = gains if trial.account.rows else self._gains(verdict.account, trial.account)
            finding = _cause_finding(cause, None, own, len(trial.causes) > 1)
            doubt = listing([*rivals, "a wrong number"] if len(gains) < 3 else rivals, "or")
            sentence = f"Possibly {finding.sentence[0].lower()}{finding.sentence[1:]}" + (
                f" The data would also fit {doubt}." if doubt else ""
            )
            self.found.possible.append(
                replace(finding, sentence=sentence, details=finding.details | {"rivals": rivals})
            )


def _are_osculating(case: Case, account: Account, knows_epoch: bool) -> bool:
    """One planet that is right at its epoch and then drifts may just have a wrong period."""
    planets = [case.for_numbers(body)[0] for body in case.measured if body in PLANETS]
    epochs = [osculating_epoch(body, account, knows_epoch) for body in planets]
    return 2 * sum(epoch is not None for epoch in epochs) >= len(planets)


def _cause_finding(cause: Cause, body: str | None, gains: Gains, is_joint: bool) -> Finding:
    """The errors are over the bodies that it helps."""
    finite = {name: pair for name, pair in gains.items() if math.inf not in pair}
    helped = [name for name, (before, after) in finite.items() if after < before / 2] or list(
        finite
    )
    before, after = (_rms([finite[name][side] for name in helped]) for side in (0, 1))
    whose = f"{label(body)}'s" if body else "The model's"
    bodies = (
        "" if body else listing(map(label, helped)) if len(helped) < 5 else f"{len(helped)} bodies"
    )
    return Finding(
        cause.name,
        body,
        before,
        after,
        f"{whose} {cause.sentence()}",
        cause.details(),
        bodies,
        is_joint,
    )


def _rms(values: Sequence[float]) -> float | None:
    return math.sqrt(np.mean(np.square(values))) if values else None

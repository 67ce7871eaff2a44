"""What a diagnosis found."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from kepler import Table

from ..core.bodies import label
from ..core.notebook import html_table
from ..core.wording import figure
from .causes import Kind
from .causes.table.element import WrongNumber


@dataclass(frozen=True)
class Finding:
    """One cause. `body` is None if all bodies share it; `details` are its further JSON keys.

    The errors are None where the correction cannot be measured, as in a table without positions.
    """

    cause: str
    body: str | None
    rms_before_km: float | None
    rms_after_km: float | None
    #: What is wrong, and the remedy.
    sentence: str
    details: dict[str, Any] = field(default_factory=dict)
    #: Whose errors those are, if not one body's; and whether they need other findings too.
    bodies: str = ""
    is_joint: bool = False
    #: The number in the file, if changing that alone is the remedy.
    edit: WrongNumber | None = None
    #: Whether it is about a number that we may have read wrongly ourselves.
    is_doubted: bool = False
    kind: Kind = Kind.MISTAKE

    @property
    def gain(self) -> float:
        """How many times it cuts the error."""
        return (
            self.rms_before_km / self.rms_after_km
            if self.rms_before_km and self.rms_after_km
            else 1.0
        )

    @property
    def message(self) -> str:
        """The sentence, with what correcting it gains."""
        if self.rms_before_km is None or self.rms_after_km is None:
            return self.sentence
        before, after = figure(self.rms_before_km), figure(self.rms_after_km)
        opening = "With the other findings, the" if self.is_joint else "The"
        whose = f" of {self.bodies}" if self.bodies else ""
        if self.gain < 1.01 and self.kind in (Kind.CONVENTION, Kind.SIMPLIFICATION):
            return self.sentence  # taken in other terms, it is no better and no worse a model
        if self.gain < 0.99:
            return (
                f"{self.sentence} {opening} RMS error{whose} rises from {before} km to {after} km."
            )
        if self.gain < 1.01:
            return f"{self.sentence} It makes little difference to the error{whose}, {before} km."
        return f"{self.sentence} {opening} RMS error{whose} falls from {before} km to {after} km."

    def to_dict(self) -> dict[str, Any]:
        """Its entry in the JSON's `findings`."""
        names = ("cause", "kind", "body", "rms_before_km", "rms_after_km", "message")
        return {name: getattr(self, name) for name in names} | self.details


class Remains(NamedTuple):
    """What is left of one body's error after the corrections."""

    #: A few words, such as "as expected" or "unexplained".
    reason: str
    #: None for a body without elements, of which no error can be expected.
    expected_km: float | None


@dataclass
class Diagnosis:
    """The findings, largest first, and what remains when they are corrected."""

    model: str
    findings: list[Finding] = field(default_factory=list)
    #: Remarks on what is no mistake, and on what is unexplained.
    remainder: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    #: The corrected table; an engine's was read or recovered. None if there is no such table.
    corrected: Table | None = None
    #: Causes that no change of a table's numbers can correct.
    uncorrected: list[str] = field(default_factory=list)
    #: Causes that the data neither prove nor rule out.
    possible: list[Finding] = field(default_factory=list)
    #: The words that declare the convention found.
    options: list[str] = field(default_factory=list)
    copy_of: dict[str, Any] | None = None
    #: The first thing to say.
    summary: str = ""
    #: Each body's RMS error in the model's own convention: as it is, and after the corrections.
    #: The first is None for a row that gives no orbit as it was typed.
    rms_km: dict[str, tuple[float | None, float]] = field(default_factory=dict)
    #: The proved edits as a unified diff. Bytes that are not UTF-8 are surrogate escapes.
    patch: str = ""
    #: A sentence for each finding that the patch leaves out.
    not_patched: list[str] = field(default_factory=list)
    #: How to apply the patch, where `git apply` in the working folder will not do.
    patch_notes: list[str] = field(default_factory=list)
    #: "mistakes", "unexplained", "undecided" or "sound".
    verdict: str = "undecided"
    #: The same as `rms_km`, for a model that gives only angles.
    rms_arcsec: dict[str, tuple[float, float]] = field(default_factory=dict)
    #: Those of the reading, each with the errors that the program has if it believes its file.
    doubts: list[dict[str, Any]] = field(default_factory=list)
    #: For a table whose file seems to hold its engine too, the command that would check that.
    code_check: str | None = None
    #: By body, in order from the Sun.
    remains: dict[str, Remains] = field(default_factory=dict)

    def _repr_html_(self) -> str:
        rows = [[finding.kind, finding.cause, finding.message] for finding in self.by_gain()]
        rows += [["possible", finding.cause, finding.message] for finding in self.possible]
        rows += [["remark", "", text] for text in self.remainder]
        findings = html_table(self.summary, ["Kind", "Cause", ""], rows)
        return findings + (html_table("", *self.errors_by_body()) if self.remains else "")

    def errors_by_body(self) -> tuple[list[str], list[list[str]]]:
        """Headers, and a row a body: its error, and what the corrections leave of it.

        A column that would be empty, or would only repeat the errors, is left out.
        """

        def cells(errors: Mapping[str, tuple[float | None, float]], which: int) -> list[str]:
            found = (errors[body][which] if body in errors else None for body in self.remains)
            return ["" if error is None else figure(error) for error in found]

        columns = {"Body": [label(body) for body in self.remains]}
        for unit, errors in (("″", self.rms_arcsec), ("km", self.rms_km)):
            columns[f"RMS {unit}"] = cells(errors, 0)
            if cells(errors, 1) != cells(errors, 0):
                columns[f"Corrected {unit}"] = cells(errors, 1)
        remains = self.remains.values()
        columns["Expected km"] = [figure(r.expected_km) if r.expected_km else "" for r in remains]
        columns["What remains"] = [r.reason for r in remains]
        shown = {header: column for header, column in columns.items() if any(column)}
        return list(shown), [list(row) for row in zip(*shown.values(), strict=True)]

    def by_gain(self) -> list[Finding]:
        """The findings in the order for people: those that cut the error most times first."""
        return sorted(self.findings, key=lambda finding: -finding.gain)

    def to_dict(self) -> dict[str, Any]:
        """The document that --json prints."""
        return {
            "format": 1,
            "model": self.model,
            "verdict": self.verdict,
            "summary": self.summary,
            "findings": [finding.to_dict() for finding in self.findings],
            "possible": [finding.to_dict() for finding in self.possible],
            "bodies": {body: self._errors_of(body) for body in self.rms_km},
            "doubts": self.doubts,
            "options": self.options,
            "copy_of": self.copy_of,
            "remainder": self.remainder,
            "notes": self.notes,
            "code_check": self.code_check,
        }

    def _errors_of(self, body: str) -> dict[str, float | None]:
        errors = dict(zip(("rms_before_km", "rms_after_km"), self.rms_km[body], strict=True))
        if body in self.rms_arcsec:
            errors["rms_before_arcsec"], errors["rms_after_arcsec"] = self.rms_arcsec[body]
        return errors

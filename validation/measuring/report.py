"""The result of a comparison, and its JSON, which is also the baseline of `kepler check`."""

import json
from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from ..core.asked import Asked
from ..core.bodies import PLANETS, Pair, label, not_compared_notes, pair_label
from ..core.convention import Convention, Gives
from ..core.files import REPORT_FORMAT, signature
from ..core.grounds import Grounds
from ..core.notebook import html_table
from ..core.version import VERSION
from ..core.wording import figure
from .curves import Envelope, Kept, PairCurves
from .holds import Hold, Run
from .lookup import Distance
from .metrics import lead_metric
from .spacing import follows_orbits
from .statistics import Stretch, Summary
from .windows import Windows


@dataclass(frozen=True)
class Dates:
    """The dates that were measured. The step is None where they are a file's own, or listed."""

    start_jd: float
    end_jd: float
    step_days: float | None
    dates: int


@dataclass(frozen=True)
class PairResult:
    """The error in the distance between two bodies."""

    pair: Pair
    span: Dates
    error_km: Summary
    error_percent: Summary
    share_within_claim: float
    longest_failure: Stretch | None
    curves: PairCurves | None = field(default=None, repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """Its part of the report's JSON."""
        return {
            "error_km": asdict(self.error_km),
            "error_percent": asdict(self.error_percent),
            "share_within_claim": self.share_within_claim,
            "longest_failure": self.longest_failure and asdict(self.longest_failure),
            "dates": self.span.dates,
        }


@dataclass
class ModelResult:
    """One model's errors: `bodies["mars"]["position_km"].max`, `pairs["earth-mars"]`."""

    name: str
    kind: str
    span: Dates
    convention: Convention = field(default_factory=Convention)
    gives: Gives = Gives.XYZ
    #: The units in which its times and angles were read, where it did not say.
    units_taken: dict[str, str] = field(default_factory=dict)
    #: That no convention fits, or that another would do far better.
    hints: list[str] = field(default_factory=list)
    bodies: dict[str, dict[str, Summary]] = field(default_factory=dict)
    pairs: dict[str, PairResult] = field(default_factory=dict)
    dates_by_body: dict[str, int] = field(default_factory=dict)
    #: By body or pair, a fingerprint of its dates.
    date_digests: dict[str, str] = field(default_factory=dict, repr=False)
    #: By body, its largest error in each era.
    windows: dict[str, Windows] = field(default_factory=dict, repr=False)
    #: By body or pair, the longest time from one of its dates to the next.
    gap_days: dict[str, float] = field(default_factory=dict, repr=False)
    #: When each of the budgets holds.
    holds: list[Hold] = field(default_factory=list, compare=False)
    not_compared: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    elements: dict[str, dict[str, Any]] | None = None
    grounds: Grounds = field(default_factory=Grounds, repr=False)
    #: If the table has further terms, which are not measured: sentences that say so.
    linear_only: str = ""
    article_date: Distance | None = None
    #: A metric of the worst body, and its maximum for JPL's Table 1 on the same span.
    table_1: tuple[str, float] | None = field(default=None, compare=False)
    #: What a built-in table or a peer is.
    about: str = ""

    # The rest is for the pages, and is by body.
    #: The size of its leading error, and of that on the sky, over time: by metric.
    curves: dict[str, dict[str, Envelope]] = field(default_factory=dict, repr=False, compare=False)
    #: Its RMS radial, along-track and cross-track error.
    split_km: dict[str, list[float]] = field(default_factory=dict, repr=False, compare=False)
    #: Its longest run within each rung of the ladder.
    ladder: dict[str, list[Run | None]] = field(default_factory=dict, repr=False, compare=False)
    #: Its errors date by date. Pairs have them too.
    kept: dict[str, Kept] = field(default_factory=dict, repr=False, compare=False)

    def coarse_gap_days(self, subjects: Collection[str], *, on_sky: bool = False) -> float | None:
        """The longest gap in the dates of these bodies or pairs, if too long for their orbits.

        With `on_sky`, Earth's orbit must be followed too.
        """
        gaps = []
        for subject in subjects:
            bodies = self.pairs[subject].pair if subject in self.pairs else (subject,)
            if not follows_orbits(self.gap_days[subject], [*bodies, "earth"] if on_sky else bodies):
                gaps.append(self.gap_days[subject])
        return max(gaps, default=None)

    def share_dates(self, subjects: Collection[str]) -> bool:
        """Whether these bodies or pairs were all measured on the same dates."""
        return len({self.date_digests[subject] for subject in subjects}) == 1

    @property
    def is_built_in(self) -> bool:
        """Whether it is a built-in table or a peer, and not the user's own model."""
        return bool(self.about)

    def label_of(self, subject: str) -> str:
        """Write the key of a body or a pair as it is shown to people."""
        return pair_label(self.pairs[subject].pair) if subject in self.pairs else label(subject)

    def summaries(self) -> dict[str, dict[str, Summary]]:
        """Every statistic: by body or pair, then by metric."""
        return self.bodies | {
            key: {"error_km": pair.error_km, "error_percent": pair.error_percent}
            for key, pair in self.pairs.items()
        }

    def lead(self, body: str) -> Summary:
        """The body's position error in km or, for a model of angles, its angle's in arcseconds."""
        return self.bodies[body][lead_metric(self.bodies[body])]

    @property
    def unit(self) -> str:
        """The unit of `lead`, as it follows a number."""
        return " km" if self.gives.has_distance else "″"

    @property
    def worst_body(self) -> str:
        """The body with the largest error, by `lead`."""
        return max(self.bodies, key=lambda body: self.lead(body).max)

    @property
    def worst_on_sky(self) -> tuple[str, float] | None:
        """The body and its arcseconds, if any sky angle was measured."""
        sky = {b: e["sky_arcsec"].max for b, e in self.bodies.items() if "sky_arcsec" in e}
        return max(sky.items(), key=lambda item: item[1], default=None)

    @property
    def warnings(self) -> list[str]:
        """What stands at the top of a report: the doubts on the reading, and the hints."""
        return [*map(str, self.grounds.doubts), *self.hints]

    @property
    def _every_note(self) -> list[str]:
        return list(dict.fromkeys(self.hints + self.notes))

    def remarks(self) -> list[str]:
        """The notes, and a sentence for each reason why bodies were not compared."""
        return self._every_note + not_compared_notes(self.not_compared)

    def to_dict(self) -> dict[str, Any]:
        """Its entry in the report's `models`."""
        return {
            "name": self.name,
            "kind": self.kind,
            "span": asdict(self.span),
            "convention": self.convention.to_dict() | self.units_taken,
            "gives": str(self.gives),
            "linear_only": bool(self.linear_only),
            "doubts": [doubt.to_dict() for doubt in self.grounds.doubts],
            "notes": self._every_note,
            "not_compared": self.not_compared,
            "bodies": {
                body: {metric: asdict(summary) for metric, summary in metrics.items()}
                for body, metrics in self.bodies.items()
            },
            "pairs": {key: pair.to_dict() for key, pair in self.pairs.items()},
            "holds": [hold.to_dict() for hold in self.holds],
            "dates_by_body": self.dates_by_body,
            "date_digests": self.date_digests,
            "windows": {body: asdict(self.windows[body]) for body in self.bodies},
            "article_date": self.article_date and self.article_date.to_dict(),
            "elements": self.elements,
            "reading": self.grounds.to_dict(),
        }


@dataclass(frozen=True)
class Report:
    """What `compare` found."""

    ephemeris: dict[str, Any]
    span: Dates
    claim_percent: float
    #: The span, bodies and pairs as they were asked for, None where left open.
    request: dict[str, Any]
    models: list[ModelResult]
    #: Whether the user named a bound.
    is_about_claim: bool = field(default=False, compare=False)
    #: The command that would make it again, which the job adds for its pages.
    asked: Asked = field(default_factory=Asked, compare=False, repr=False)

    def _repr_html_(self) -> str:
        caption = f"Largest errors against {self.ephemeris['name']}"
        return html_table(caption, *maxima(self.models))

    def to_dict(self) -> dict[str, Any]:
        """The document of report.json: in a stable order, without times or paths."""
        return {
            "format": REPORT_FORMAT,
            "generator": signature("report"),
            "version": VERSION,
            "ephemeris": self.ephemeris,
            "span": asdict(self.span),
            "claim_percent": self.claim_percent,
            "request": self.request,
            "models": [model.to_dict() for model in self.models],
        }

    def to_json(self) -> str:
        """The text of report.json."""
        return json.dumps(self.to_dict(), indent=2, allow_nan=False) + "\n"


def bodies_of(models: Sequence[ModelResult]) -> list[str]:
    """Every model's bodies: the planets from the Sun outwards, then the others."""
    bodies = dict.fromkeys(body for model in models for body in model.bodies)
    order = ("sun", *PLANETS[:4], "moon", *PLANETS[4:])
    return [body for body in order if body in bodies] + [b for b in bodies if b not in order]


def rows_of_bodies(models: Sequence[ModelResult]) -> dict[str, list[str]]:
    """The rows of a table that the models share, each with the bodies that it shows.

    A model without Earth shows its barycentre there: {"Earth / EMB": ["earth", "emb"], ...}.
    """
    shown = {body for m in models for body in m.bodies if body != "emb" or "earth" not in m.bodies}
    rows: dict[str, list[str]] = {}
    for body in filter(shown.__contains__, bodies_of(models)):
        rows.setdefault("earth" if body == "emb" else body, []).append(body)
    return {" / ".join(map(label, bodies)): bodies for bodies in rows.values()}


def maxima_by_row(models: Sequence[ModelResult]) -> dict[str, list[float | None]]:
    """For each of those rows, every model's largest error; None if it lacks the body."""
    return {
        name: [next((m.lead(b).max for b in bodies if b in m.bodies), None) for m in models]
        for name, bodies in rows_of_bodies(models).items()
    }


def maxima(models: Sequence[ModelResult]) -> tuple[list[str], list[list[str]]]:
    """The largest errors as headers and rows of text, with a column for each model."""
    rows = [
        [name, *("" if error is None else figure(error) for error in errors)]
        for name, errors in maxima_by_row(models).items()
    ]
    return ["Body", *(f"{m.name}, {m.unit.strip()}" for m in models)], rows

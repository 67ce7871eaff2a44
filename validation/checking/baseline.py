"""Writing a baseline, which is a report's JSON; reading one, and refusing one that is damaged."""

import json
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..core.convention import Convention, Gives, Origin, parse_convention
from ..core.dates import FARTHEST_JD
from ..core.errors import InputError
from ..core.files import REPORT_FORMAT, signature, unreadable, write_file
from ..core.grounds import Doubt, Grounds
from ..core.outline import Outline
from ..core.span import Span
from ..core.wording import listing
from ..measuring.metrics import BODY_METRICS, PAIR_METRICS, measurable
from ..measuring.report import Report
from ..measuring.windows import WINDOWS, Windows

#: Figures by body or pair, then metric, then "max" or "rms".
Figures = dict[str, dict[str, dict[str, float]]]
STATISTICS = ("max", "rms")
# Numbers beyond these can only be damage.
_SMALLEST_UNIT_KM, _LARGEST_UNIT_KM = 1e-40, 1e40
_SHORTEST_STEP_DAYS = 1e-9


@dataclass(frozen=True)
class Baseline:
    """One model's recorded errors, and how they were measured."""

    #: What messages call it: its path, or the name of the model that stands in for a file.
    title: str
    is_stored: bool
    model_name: str
    #: How many models the file records.
    model_count: int
    #: The reference's name and identity.
    ephemeris: tuple[str, str]
    span: Span
    claim_percent: float
    #: What the options asked for, which an update asks for again.
    requested_span: Span
    #: Whether its dates were listed in Python. They are not stored, so they must be given again.
    has_listed_dates: bool
    requested_bodies: tuple[str, ...] | None
    requested_pairs: tuple[str, ...]
    bodies: Figures
    pairs: Figures
    #: On how many dates each body was measured.
    dates: dict[str, int]
    #: By body or pair, the fingerprint of its dates. Empty in an older baseline, as `windows` is.
    digests: dict[str, str]
    windows: dict[str, Windows]
    elements: dict[str, dict[str, float | str]]
    #: None in a baseline from before conventions were recorded. It means ours, in any unit.
    convention: Convention | None
    #: The units taken for times and angles that stated none.
    units_taken: dict[str, str]
    #: Empty in a baseline from before readings were recorded.
    grounds: Grounds
    #: None in a baseline from before doubts were recorded.
    doubts: list[Doubt] | None
    #: The text round a table's numbers. A report has none, so that it can be published.
    outline: Outline | None

    @property
    def chosen_bodies(self) -> list[str]:
        """The bodies of its --bodies or, if it was recorded without that, all that it has."""
        return list(self.requested_bodies or self.bodies)


def write_baseline(path: Path, report: Report, outline: Outline | None) -> None:
    """Write the report of one model as its baseline, over a file that `read_baseline` accepts."""
    document = _document(report, outline)
    if path.name == "report.json":  # so that a report in the same folder does not replace it
        document["generator"] = signature("baseline")
    write_file(path, json.dumps(document, indent=2, allow_nan=False) + "\n", mark="")


def baseline_of(report: Report, outline: Outline | None) -> Baseline:
    """What `read_baseline` would give, if the report of one model were written as a baseline."""
    name = report.models[0].name
    return _parse(_document(report, outline), name, title=name, is_stored=False)


def read_baseline(path: Path, model_name: str) -> Baseline:
    """Read the record of a baseline's only model or, if it has several, the one of this name."""
    try:
        document = json.loads(path.read_bytes())
        version = document["format"]
        if isinstance(version, int) and version > REPORT_FORMAT:
            raise InputError(
                f"{path} is in format {version}, newer than this version's {REPORT_FORMAT}. "
                "Upgrade kepler-validation, or delete the file and record it again with --update."
            )
        if version != REPORT_FORMAT:
            raise ValueError
        return _parse(document, model_name, title=str(path), is_stored=True)
    except FileNotFoundError:
        raise InputError(
            f"There is no baseline {path}. Record one with: kepler check MODEL --baseline "
            f"{path} --update"
        ) from None
    except OSError as error:
        raise unreadable(path, error) from None
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError):
        raise InputError(
            f"{path} is not a baseline, or is damaged, and was left alone. Restore it from "
            "version control, or move it away and record a new one with --update."
        ) from None


def _document(report: Report, outline: Outline | None) -> dict[str, Any]:
    document = report.to_dict()
    if outline and outline.parts:
        document["models"][0]["outline"] = outline.to_dict()
    return document


def _parse(document: dict[str, Any], model_name: str, title: str, is_stored: bool) -> Baseline:
    models, request = document["models"], document["request"]
    named = [model for model in models if model["name"] == model_name]
    if len(models) > 1 and not named:
        raise InputError(
            f"{title} records {listing(model['name'] for model in models)}, but not {model_name}. "
            "Record a baseline of its own with --update."
        )
    model = (named or models)[0]
    terms = model.get("convention")
    convention = None if terms is None else _convention(terms)
    bodies = _body_figures(model, convention or Convention())
    return Baseline(
        title=title,
        is_stored=is_stored,
        model_name=str(model["name"]),
        model_count=len(models),
        ephemeris=(str(document["ephemeris"]["name"]), str(document["ephemeris"]["identity"])),
        span=_span(document["span"] if len(models) == 1 else model["span"]),
        claim_percent=_number(document["claim_percent"]),
        requested_span=_span(request),
        has_listed_dates=bool(request.get("dates")),
        requested_bodies=None if request["bodies"] is None else tuple(map(str, request["bodies"])),
        requested_pairs=tuple(map(str, request["pairs"])),
        bodies=bodies,
        pairs={
            pair: _figures(stored, needed=PAIR_METRICS, known=PAIR_METRICS)
            for pair, stored in model["pairs"].items()
        },
        dates={body: int(model["dates_by_body"][body]) for body in bodies},
        digests={subject: str(own) for subject, own in model.get("date_digests", {}).items()},
        windows={b: _windows(model["windows"][b]) for b in bodies} if "windows" in model else {},
        elements={body: _elements(row) for body, row in (model["elements"] or {}).items()},
        convention=convention,
        units_taken={n: str(terms[n]) for n in ("time_unit", "angle_unit") if n in (terms or ())},
        grounds=Grounds.from_dict(model["reading"]) if "reading" in model else Grounds(),
        doubts=[_doubt(stored) for stored in model["doubts"]] if "doubts" in model else None,
        outline=Outline.from_dict(model["outline"]) if "outline" in model else None,
    )


def _doubt(stored: dict[str, Any]) -> Doubt:
    return Doubt(str(stored["kind"]), str(stored["message"]))


def _windows(stored: dict[str, Any]) -> Windows:
    largest = [None if error is None else _number(error) for error in stored["max"]]
    if len(largest) != WINDOWS or stored["metric"] not in BODY_METRICS:
        raise ValueError
    start, end = (_number(stored[key], -FARTHEST_JD, FARTHEST_JD) for key in ("start_jd", "end_jd"))
    return Windows(stored["metric"], start, end, largest)


def _body_figures(model: dict[str, Any], convention: Convention) -> Figures:
    """Read each body's figures, which must include all that such a model is measured by."""
    gives = Gives(model.get("gives", Gives.XYZ))
    from_earth = convention.origin is Origin.EARTH
    bodies = {}
    for body, stored in model["bodies"].items():
        needed = measurable(gives, from_earth=from_earth or body == "moon", has_earth=False)
        bodies[body] = _figures(stored, needed, known=BODY_METRICS)
    if not bodies:
        raise ValueError
    return bodies


def _elements(row: dict[str, Any]) -> dict[str, float | str]:
    """Read one body's row. Its periodic terms are stored as a digest, which is text."""
    return {
        name: value if name == "terms" else _number(value, lowest=-math.inf)
        for name, value in row.items()
    }


def _convention(stored: dict[str, Any]) -> Convention:
    try:
        fields = parse_convention(
            {name: stored[name] for name in ("origin", "frame", "axes", "light")}
        )
    except InputError:  # its message would blame an option
        raise ValueError from None
    km_per_unit = _number(stored["km_per_unit"], _SMALLEST_UNIT_KM, _LARGEST_UNIT_KM)
    return Convention(**fields, km_per_unit=km_per_unit)


def _figures(
    stored: dict[str, Any], needed: tuple[str, ...], known: tuple[str, ...]
) -> dict[str, dict[str, float]]:
    """Read the `needed` metrics, and any other `known` ones that are stored."""
    return {
        metric: {statistic: _number(stored[metric][statistic]) for statistic in STATISTICS}
        for metric in known
        if metric in needed or metric in stored
    }


def _span(stored: dict[str, Any]) -> Span:
    def read(key: str, lowest: float) -> float | None:
        return None if stored[key] is None else _number(stored[key], lowest, FARTHEST_JD)

    start, end = read("start_jd", -FARTHEST_JD), read("end_jd", -FARTHEST_JD)
    try:
        return Span(start, end, read("step_days", _SHORTEST_STEP_DAYS))
    except InputError:  # its message would blame --start and --end
        raise ValueError from None


def _number(value: Any, lowest: float = 0.0, highest: float = math.inf) -> float:
    """Read a finite number within bounds. NaN or infinity in a baseline would let anything pass."""
    if isinstance(value, bool) or not (math.isfinite(value) and lowest <= value <= highest):
        raise ValueError
    return float(value)

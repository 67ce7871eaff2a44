"""Reading a baseline, which is a report's JSON, and refusing one that cannot be trusted."""

import json
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..core.convention import Convention, Gives, Origin, parse_convention
from ..core.dates import FARTHEST_JD
from ..core.errors import InputError
from ..core.files import REPORT_FORMAT, unreadable
from ..core.grounds import Grounds
from ..core.span import Span
from ..core.wording import listing
from ..measuring.metrics import BODY_METRICS, PAIR_METRICS, measurable
from ..measuring.settling import Terms

#: Figures by body or pair, then metric, then "max" or "rms".
Figures = dict[str, dict[str, dict[str, float]]]
STATISTICS = ("max", "rms")


@dataclass(frozen=True)
class Baseline:
    """One model's recorded errors, and how they were measured."""

    path: Path
    models: int
    ephemeris: tuple[str, str]
    span: Span
    claim_percent: float
    requested_span: Span
    requested_bodies: tuple[str, ...] | None
    requested_pairs: tuple[str, ...]
    bodies: Figures
    pairs: Figures
    dates: dict[str, int]
    elements: dict[str, dict[str, float | str]]
    terms: Terms
    #: Empty in a baseline from before readings were recorded.
    grounds: Grounds


def read_baseline(path: Path, model_name: str) -> Baseline:
    """The baseline's only model or, if it has several, the one of this name."""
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
        return _parse(path, document, model_name)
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


def _parse(path: Path, document: dict[str, Any], model_name: str) -> Baseline:
    models, request = document["models"], document["request"]
    named = [model for model in models if model["name"] == model_name]
    if len(models) > 1 and not named:
        raise InputError(
            f"{path} records {listing(model['name'] for model in models)}, but not {model_name}. "
            "Record a baseline of its own with --update."
        )
    model = (named or models)[0]
    terms, gives = _terms(model.get("convention")), Gives(model.get("gives", Gives.XYZ))
    from_earth = terms.recorded is not None and terms.recorded.origin is Origin.EARTH
    bodies = {
        body: _figures(stored, measurable(gives, from_earth or body == "moon", False), BODY_METRICS)
        for body, stored in model["bodies"].items()
    }
    if not bodies:
        raise ValueError
    return Baseline(
        path,
        len(models),
        (str(document["ephemeris"]["name"]), str(document["ephemeris"]["identity"])),
        _span(document["span"] if len(models) == 1 else model["span"]),
        _number(document["claim_percent"]),
        _span(request),
        None if request["bodies"] is None else tuple(map(str, request["bodies"])),
        tuple(map(str, request["pairs"])),
        bodies,
        {
            pair: _figures(stored, PAIR_METRICS, PAIR_METRICS)
            for pair, stored in model["pairs"].items()
        },
        {body: int(model["dates_by_body"][body]) for body in bodies},
        {
            body: {
                name: value if name == "terms" else _number(value, -math.inf)
                for name, value in row.items()
            }
            for body, row in (model["elements"] or {}).items()
        },
        terms,
        Grounds.from_dict(model["reading"]) if "reading" in model else Grounds(),
    )


def _terms(stored: dict[str, Any] | None) -> Terms:
    """A baseline without a convention means ours, in whatever unit the model is loaded."""
    if stored is None:
        return Terms(recorded=Convention(), has_recorded_unit=False)
    try:
        fields = parse_convention(
            {name: stored[name] for name in ("origin", "frame", "axes", "light")}
        )
    except InputError:
        raise ValueError from None
    convention = Convention(**fields, km_per_unit=_number(stored["km_per_unit"], 1e-40, 1e40))
    choices: dict[str, str] = {
        name: str(stored[name]) for name in ("time_unit", "angle_unit") if name in stored
    }
    return Terms(recorded=convention, recorded_choices=choices)


def _figures(
    stored: dict[str, Any], needed: tuple[str, ...], known: tuple[str, ...]
) -> dict[str, dict[str, float]]:
    return {
        metric: {statistic: _number(stored[metric][statistic]) for statistic in STATISTICS}
        for metric in known
        if metric in needed or metric in stored
    }


def _span(stored: dict[str, Any]) -> Span:
    lowest = {"start_jd": -FARTHEST_JD, "end_jd": -FARTHEST_JD, "step_days": 1e-9}
    return Span(
        *(
            None if stored[k] is None else _number(stored[k], low, FARTHEST_JD)
            for k, low in lowest.items()
        )
    )


def _number(value: Any, lowest: float = 0.0, highest: float = math.inf) -> float:
    """NaN or infinity in a baseline would let anything pass."""
    if isinstance(value, bool) or not (math.isfinite(value) and lowest <= value <= highest):
        raise ValueError
    return float(value)

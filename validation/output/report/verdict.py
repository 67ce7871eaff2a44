"""The first thing that a report says: how wrong the model is, and whether a claim holds."""

from ...core.bodies import label, pair_label
from ...core.dates import format_date, format_span
from ...core.wording import figure, rounded_up, share
from ...measuring.report import Dates, ModelResult, PairResult, Report
from ..text.blocks import Block, Grid, Paragraph


def verdict(report: Report) -> list[Block]:
    """The first model in words, and several in one table. The claim leads if it was asked about."""
    first = report.models[0]
    claims = [_on_pair(first.name, pair, report.claim_percent) for pair in first.pairs.values()]
    if claims and (day := first.article_date) and day.reference_km and day.error_percent:
        claims[0] += (
            f"On the article's own date, {format_date(day.jd_tdb)} 0h TDB, its table gives "
            f"{day.model_km:,.0f} km and {day.reference} gives {day.reference_km:,.0f} km: "
            f"{figure(abs(day.error_percent))}% off.",
        )
    errors = _on_positions(first)
    (opening, *details), *others = [*claims, errors] if claim_leads(report) else [errors, *claims]
    paragraphs = [" ".join(sentences) for sentences in (details, *others) if sentences]
    blocks: list[Block] = [Paragraph(opening, True), *map(Paragraph, paragraphs)]
    return [*blocks, _verdicts(report)] if len(report.models) > 1 else blocks


def claim_leads(report: Report) -> bool:
    """The claim is the article's, so others hear of it first only if they ask."""
    return report.is_about_claim or report.models[0].article_date is not None


def dates_word(span: Dates) -> str:
    """ "days" if there is one date a day."""
    return "days" if span.step_days == 1 else "dates"


def describe_span(span: Dates) -> str:
    """The ends, the step and the count."""
    step = (
        "on the files' own dates" if span.step_days is None else f"in steps of {span.step_days:g} d"
    )
    return f"{format_span(span.start_jd, span.end_jd)} {step}: {span.dates:,} dates"


def _on_pair(name: str, pair: PairResult, claim_percent: float) -> tuple[str, ...]:
    span, errors, days = pair.span, pair.error_percent, dates_word(pair.span)
    holds = pair.share_within_claim
    how_often = "all" if holds == 1 else f"only {share(holds)} of" if holds else "none of the"
    claim = (
        f"{name}: the claim that the {pair_label(pair.pair)} distance is less than "
        f"{claim_percent:g}% off is {'true' if holds == 1 else 'false'}."
    )
    if span.dates == 1:
        return claim, f"On {errors.worst_date}, the only date, it is {figure(errors.max, 4)}% off."
    opening = (
        f"{claim} It holds on {how_often} {span.dates:,} {days} from "
        f"{format_span(span.start_jd, span.end_jd)}."
    )
    details = (
        f"The median error is {figure(errors.median)}% and the worst is {figure(errors.max, 4)}%, "
        f"on {errors.worst_date}. "
    )
    if stretch := pair.longest_failure:
        details += (
            f"At its longest the claim fails for {stretch.dates:,} {days} in a row, from "
            f"{stretch.start} to {stretch.end}. "
        )
    bound = figure(rounded_up(errors.max))
    return opening, details + f"The smallest bound that would be true is {bound}%."


def _on_positions(model: ModelResult) -> tuple[str, ...]:
    body = model.worst_body
    worst = model.lead(body)
    sentences = [
        f"{model.name}: the largest error is {label(body)}'s, {figure(worst.max)}{model.unit} on "
        f"{worst.worst_date}."
    ]
    if model.gives.has_distance and (sky := model.worst_on_sky):
        sentences[0] += f" On the sky it is {label(sky[0])}'s, {_angle(sky[1])}."
    if model.table_1 is not None:
        metric, theirs = model.table_1
        ours = model.bodies[body][metric].max
        size = f"{figure(theirs)} km" if metric == "position_km" else f"{_angle(theirs)} on the sky"
        times = f"{figure(max(ours, theirs) / max(min(ours, theirs), 1e-9), 2)} times"
        how = f"{times} {'worse' if ours > theirs else 'better'}"
        how = "about as good" if theirs / 1.1 < ours < theirs * 1.1 else how
        how = "far better" if ours < theirs / 1e6 else how
        sentences.append(
            f"On the same span JPL's Table 1 has {label(body)} up to {size} off, so this is {how}."
        )
    if not model.pairs:
        sentences.append("No distance was measured, so the claim is not judged.")
    return tuple(sentences)


def _verdicts(report: Report) -> Grid:
    pairs = {key: pair.pair for model in report.models for key, pair in model.pairs.items()}

    def row(model: ModelResult) -> list[str]:
        body, sky = model.worst_body, model.worst_on_sky
        return [
            model.name,
            f"{label(body)}, {figure(model.lead(body).max)}{model.unit}",
            f"{label(sky[0])}, {_angle(sky[1])}" if sky else "",
            *(_holds(model.pairs[key]) if key in model.pairs else "" for key in pairs),
        ]

    claims = (f"{pair_label(pair)} within {report.claim_percent:g}%" for pair in pairs.values())
    return Grid(["Model", "Worst", "Worst on the sky", *claims], list(map(row, report.models)))


def _holds(pair: PairResult) -> str:
    answer = "true" if pair.share_within_claim == 1 else "false"
    return f"{answer}: up to {figure(pair.error_percent.max)}%"


def _angle(arcsec: float) -> str:
    return f"{figure(arcsec / 3600)}°" if arcsec >= 3600 else f"{figure(arcsec)}″"

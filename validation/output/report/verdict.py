"""The verdict on a claim such as "less than a percent", in plain words."""

from ...core.bodies import label, pair_label
from ...core.dates import format_date, format_span
from ...core.wording import figure, rounded_up, share
from ...measuring.report import Dates, ModelResult, PairResult, Report
from ..text.blocks import Block, Paragraph


def verdict(report: Report) -> list[Block]:
    """A paragraph for each model and pair, the very first of them strong."""
    blocks: list[Block] = []
    for model in report.models:
        for pair in model.pairs.values():
            opening, details = _on_pair(model.name, pair, report.claim_percent)
            blocks += (
                [Paragraph(f"{opening} {details}")]
                if blocks
                else [Paragraph(opening, True), Paragraph(details)]
            )
        if not model.pairs:
            blocks.append(Paragraph(_on_positions(model), strong=not blocks))
        if (day := model.article_date) and day.reference_km and day.error_percent is not None:
            blocks.append(
                Paragraph(
                    f"On the article's own date, {format_date(day.jd_tdb)} 0h TDB, its table gives "
                    f"{day.model_km:,.0f} km and {day.reference} gives {day.reference_km:,.0f} km: "
                    f"{figure(abs(day.error_percent))}% off."
                )
            )
    return blocks


def dates_word(span: Dates) -> str:
    """ "days" if there is one date a day."""
    return "days" if span.step_days == 1 else "dates"


def describe_span(span: Dates) -> str:
    """The ends, the step and the count."""
    step = (
        "on the files' own dates" if span.step_days is None else f"in steps of {span.step_days:g} d"
    )
    return f"{format_span(span.start_jd, span.end_jd)} {step}: {span.dates:,} dates"


def _on_pair(name: str, pair: PairResult, claim_percent: float) -> tuple[str, str]:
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


def _on_positions(model: ModelResult) -> str:
    worst = model.lead(model.worst_body)
    return (
        f"{model.name}: the largest error is {label(model.worst_body)}'s, "
        f"{figure(worst.max)}{model.unit} on {worst.worst_date}. No distance was measured, so the "
        "claim is not judged."
    )

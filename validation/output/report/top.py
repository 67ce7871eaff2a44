"""The top of a report: its verdicts, a few key figures, and any doubts."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...core.bodies import in_a_sentence, label, pair_label
from ...core.convention import Origin
from ...core.dates import format_date
from ...core.wording import figure, rounded_up, share
from ...measuring.lookup import Distance
from ...measuring.report import ModelResult, PairResult, Report
from ..text.blocks import Block, Caution, KeyFigures, Paragraph
from .budgets import hold_in_words
from .differences import Differences, have_same_dates
from .spans import date_in, dates_word, from_to, too_coarse

if TYPE_CHECKING:
    from ...diagnosis.findings import Diagnosis

# Two errors within this factor are about as good.
_ALIKE = 1.1
_ARCSEC_A_DEGREE = 3600
# A factor beyond this would be meaningless, since one of the errors is as good as zero.
_BEYOND_COMPARE = 1e6
# The Earth–Mars distance that the article holds its own against, as it quotes it.
_WOLFRAM_ALPHA_KM = 246_200_000


def claim_leads(report: Report) -> bool:
    """Whether the verdict is on the claim: for the article's table, or if --claim was given."""
    first = report.models[0]
    is_article = first.article_date is not None
    return bool(first.pairs) and (report.is_about_claim or is_article)


def verdicts(report: Report, strips: Sequence[Block]) -> list[Block]:
    """What the report comes to. The first paragraph leads, and is on what the user asked for.

    That is when each budget holds, or else the claim if --claim was given, or else what differs
    between two models. The first model's own verdict is always among them. `strips` show where
    the budgets hold, and follow the sentences on those.
    """
    first, differences = report.models[0], Differences.of(report)
    between_two = [differences.in_words()] if differences else []
    own = [_own_verdict(report)]
    on_budgets = [hold_in_words(first, hold) for hold in first.holds]
    others = own + between_two if report.is_about_claim else between_two + own
    lead, *rest = on_budgets + others
    blocks: list[Block] = [Paragraph(f"{lead} {first.linear_only}".strip(), strong=True)]
    blocks += map(Paragraph, rest)
    return [*blocks[: len(on_budgets)], *strips, *blocks[len(on_budgets) :]]


def _own_verdict(report: Report) -> str:
    """Whether the claim holds, if that leads; else how large the first model's worst error is."""
    first = report.models[0]
    if claim_leads(report):
        return _on_claim(first, _claimed_pair(report), report.claim_percent)
    not_judged = " No distance was measured, so the claim is not judged."
    return _on_positions(first) + (not_judged if report.is_about_claim else "")


def _claimed_pair(report: Report) -> PairResult:
    """The distance that the verdict is on: the first that --pair names, else Earth–Mars."""
    pairs = report.models[0].pairs
    return next(pairs[key] for key in (*report.request["pairs"], *pairs) if key in pairs)


def key_figures(report: Report, diagnosis: "Diagnosis | None") -> KeyFigures:
    """The first model's worst errors, and what its diagnosis came to."""
    first = report.models[0]
    distances = [_of_distance(pair, report) for pair in first.pairs.values()]
    if (day := first.article_date) and day.error_percent is not None:
        on_the_day = (
            f"error on the article's own date, {format_date(day.jd_tdb)}, against {day.reference}"
        )
        distances.append((f"{figure(abs(day.error_percent))}%", on_the_day))
    positions = _of_positions(first, with_table_1=not claim_leads(report))
    items = distances + positions if claim_leads(report) else positions + distances
    return KeyFigures([*items, _of_diagnosis(diagnosis)] if diagnosis else items)


def cautions(report: Report) -> list[Caution]:
    """The reasons not to take the figures at their word.

    They are the doubts on how each model was read, hints that it has another convention, and
    that only its linear part was measured. For the first model the verdict says the last.
    """
    first, *others = report.models
    if not others:
        return [Caution(text) for text in first.warnings]
    texts = [f"{model.name}: {text}" for model in report.models for text in model.warnings]
    texts += [f"{model.name}: {model.linear_only}" for model in others if model.linear_only]
    if not all(have_same_dates(first, model) for model in others):
        texts.append(
            "The models were measured on different dates, so a smaller error proves little."
        )
    return list(map(Caution, texts))


def claim_in_detail(model: ModelResult, pair: PairResult, claim_percent: float) -> Paragraph:
    """The median, the longest failure, the bound that would hold, and the article's own date."""
    errors, days = pair.error_percent, dates_word(pair.span)
    where = f" on these {pair.span.dates:,} dates" if _skips_days(model, pair) else ""
    sentences = [
        f"The median error in the {pair_label(pair.pair)} distance is {figure(errors.median, 4)}% "
        f"and the worst is {figure(errors.max, 4)}%, so the smallest bound that would be true"
        f"{where} is {figure(rounded_up(errors.max))}%."
    ]
    if (stretch := pair.longest_failure) and stretch.dates > 1:
        start, end = date_in(pair.span, stretch.start), date_in(pair.span, stretch.end)
        sentences.append(
            f"At its longest it is {claim_percent:g}% off or more for {stretch.dates:,} {days} in "
            f"a row, from {start} to {end}."
        )
    if model.article_date and pair is model.pairs["earth-mars"]:
        sentences.append(_on_the_articles_date(model.article_date))
    return Paragraph(" ".join(sentences).strip())


def _on_the_articles_date(day: Distance) -> str:
    """Reconcile the error that the article gives for its date with ours."""
    if day.reference_km is None or day.error_percent is None:
        return ""
    own_percent = 100 * (day.model_km / _WOLFRAM_ALPHA_KM - 1)
    wolframs_percent = 100 * (_WOLFRAM_ALPHA_KM / day.reference_km - 1)
    return (
        f"On {format_date(day.jd_tdb)} the table gives {day.model_km:,.0f} km: “Drawing the Solar "
        f"System” finds that {figure(own_percent)}% off, against Wolfram Alpha's "
        f"{_WOLFRAM_ALPHA_KM:,.0f} km, but that is itself {figure(wolframs_percent)}% above "
        f"{day.reference}'s {day.reference_km:,.0f} km at 0h TDB, against which the table is "
        f"{figure(day.error_percent)}% off."
    )


def _angle(arcsec: float) -> str:
    """As in "830″", or from one degree "5.53°"."""
    degrees = arcsec / _ARCSEC_A_DEGREE
    return f"{figure(degrees)}°" if degrees >= 1 else f"{figure(arcsec)}″"


def _on_claim(model: ModelResult, pair: PairResult, claim_percent: float) -> str:
    """A claim is false if one date breaks it, but true only on dates that follow the orbits."""
    span, within = pair.span, pair.share_within_claim
    gap_days = model.coarse_gap_days(["-".join(pair.pair)])
    outcome = "false" if within < 1 else "not settled" if gap_days else "true"
    claim = (
        f"The claim that the {pair_label(pair.pair)} distance is less than {claim_percent:g}% off "
        f"is {outcome} for “{model.name}”"
    )
    if span.dates == 1:
        return f"{claim} {from_to(span)}, the only date."
    if gap_days:
        how_often = {0.0: "none of ", 1.0: ""}.get(within, f"only {share(within)} of ")
        text = f"{claim}. It holds on {how_often}these {span.dates:,} dates {from_to(span)}."
        return f"{text} {too_coarse(gap_days, span)}"
    if within == 1 and _skips_days(model, pair):
        return f"{claim} on these {span.dates:,} dates {from_to(span)}."
    how_often = {0.0: "none of the", 1.0: "all"}.get(within, f"only {share(within)} of")
    return f"{claim}. It holds on {how_often} {span.dates:,} {dates_word(span)} {from_to(span)}."


def _skips_days(model: ModelResult, pair: PairResult) -> bool:
    """Whether its dates are over a day apart, so that a larger error may lie between them."""
    return round(model.gap_days["-".join(pair.pair)], 2) > 1


def _on_positions(model: ModelResult) -> str:
    body, span = model.worst_body, model.span
    gap_days = model.coarse_gap_days(model.bodies, on_sky=model.convention.origin is Origin.EARTH)
    where = f", on these {span.dates:,} dates" if gap_days else ""
    when = from_to(span, model.windows[body].start_jd, model.windows[body].end_jd)
    text = (
        f"The largest error of {model.name} is {in_a_sentence(body)}'s, "
        f"{figure(model.lead(body).max)}{model.unit}{where}"
    )
    if model.table_1:
        metric, theirs = model.table_1
        how = _compared(model.bodies[body][metric].max, theirs)
        on_sky = " on the sky" if metric == "sky_arcsec" else ""
        text += f". That is {how} JPL's Table 1 for {label(body)}{on_sky}"
    text += f", {when}."
    return f"{text} {too_coarse(gap_days, span)}" if gap_days else text


def _compared(ours: float, theirs: float) -> str:
    """As in "34 times worse than"."""
    if ours * _BEYOND_COMPARE < theirs:
        return "far better than"
    if theirs * _BEYOND_COMPARE < ours:
        return "far worse than"
    if ours > _ALIKE * theirs:
        return f"{figure(ours / theirs, 2)} times worse than"
    if theirs > _ALIKE * ours:
        return f"{figure(theirs / ours, 2)} times better than"
    return "about as good as"


def _of_distance(pair: PairResult, report: Report) -> tuple[str, str]:
    errors = pair.error_percent
    when = date_in(pair.span, errors.worst_date)
    what = f"largest error in the {pair_label(pair.pair)} distance, on {when}"
    is_in_verdict = claim_leads(report) and pair is _claimed_pair(report)
    if not is_in_verdict and pair.span.dates > 1:
        what += (
            f"; within {report.claim_percent:g}% on {share(pair.share_within_claim)} of "
            f"{dates_word(pair.span)}"
        )
    return f"{figure(errors.max)}%", what


def _of_positions(model: ModelResult, with_table_1: bool) -> list[tuple[str, str]]:
    body = model.worst_body
    worst = model.lead(body)
    where = "in position" if model.gives.has_distance else "in angle, in arcseconds"
    what = f"largest error {where}: {label(body)}, on {date_in(model.span, worst.worst_date)}"
    items = [(f"{figure(worst.max)}{model.unit}", what)]
    if model.table_1 and with_table_1:
        metric, theirs = model.table_1
        size = f"{figure(theirs)} km" if metric == "position_km" else _angle(theirs)
        on_sky = " on the sky" if metric == "sky_arcsec" else ""
        items.append((size, f"largest error of JPL's Table 1 for {label(body)}{on_sky}"))
    if model.gives.has_distance and model.worst_on_sky:
        seen, arcsec = model.worst_on_sky
        unit = ", in arcseconds" if arcsec < _ARCSEC_A_DEGREE else ""
        when = date_in(model.span, model.bodies[seen]["sky_arcsec"].worst_date)
        items.append((_angle(arcsec), f"largest error on the sky{unit}: {label(seen)}, on {when}"))
    return items


def _of_diagnosis(diagnosis: "Diagnosis") -> tuple[str, str]:
    if count := sum(finding.kind == "mistake" for finding in diagnosis.findings):
        return str(count), f"{'mistake' if count == 1 else 'mistakes'} found by the diagnosis"
    has_convention = any(finding.kind == "convention" for finding in diagnosis.findings)
    terms = ", in the model's own convention" if has_convention else ""
    return str(diagnosis.verdict), f"is what the diagnosis concludes{terms}"

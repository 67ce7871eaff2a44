"""The first thing that a diagnosis says. Only a sound model is told that it is right."""

from collections.abc import Collection, Sequence

from ...core.bodies import in_a_sentence
from ...core.wording import counted, listing
from ..causes import Kind
from ..copies.comparison import Comparison
from ..findings import Finding
from ..verdict import Judgement, Verdict

_OTHER_KINDS = {
    Kind.ROUNDING: "rounded number",
    Kind.HARMLESS: "harmless difference",
    Kind.SIMPLIFICATION: "simplification",
}


def summary(
    name: str,
    is_table: bool,
    judgement: Judgement,
    findings: Sequence[Finding],
    comparison: Comparison | None,
    not_measured: Collection[str] = (),
    is_faithful: bool = True,
) -> str:
    """One to three sentences. Only a model that `is_faithful` is called a correct copy."""
    far_off, obstacles = (
        listing(map(in_a_sentence, judgement.far_off)),
        listing(judgement.obstacles),
    )
    if judgement.verdict is Verdict.MISTAKES:
        opening = f"{name} has {counted(judgement.mistakes, 'mistake')}."
        if comparison:
            opening += f" Its numbers are from {comparison.original.title}."
        lead = f": {judgement.lead}" if judgement.lead else ""
        rest = (
            f" After the corrections, a large error remains for {far_off}{lead}." if far_off else ""
        )
        return opening + (rest or (f" There may be more: {obstacles}." if obstacles else ""))
    if judgement.verdict is Verdict.UNEXPLAINED:
        lead = f": {judgement.lead}" if judgement.lead else ", for no known cause"
        return f"{name} is far off for {far_off}{lead}."
    if judgement.verdict is Verdict.UNDECIDED:
        return f"{name} cannot be called right or wrong, since {obstacles}."
    sentences = [_all_clear(name, is_table, findings, comparison, is_faithful)]
    sentences += ["The code that uses the table was not run."] if is_table else []
    sentences += (
        [f"Not measured: {listing(map(in_a_sentence, not_measured))}."] if not_measured else []
    )
    return " ".join(sentences)


def _all_clear(
    name: str,
    is_table: bool,
    findings: Sequence[Finding],
    comparison: Comparison | None,
    is_faithful: bool,
) -> str:
    counts = {noun: sum(f.kind is kind for f in findings) for kind, noun in _OTHER_KINDS.items()}
    others = listing(counted(count, noun) for noun, count in counts.items() if count)
    if comparison and is_faithful and not others and not comparison.copy.differences:
        how = "copied correctly" if is_table else "correctly implemented"
        return f"This is {comparison.original.title}, {how}."
    source = f" Its numbers are mostly from {comparison.original.title}." if comparison else ""
    return f"No mistake was found in {name}{', only ' if others else ''}{others}.{source}"

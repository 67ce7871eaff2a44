"""Bugs that are smaller than the gap between two good tables, so that only a fit shows them."""

from dataclasses import replace

from ..causes import SUBTLE, Account, are_alike
from ..expected import EXACT, rounding_km
from ..proposal import Proposal
from ..refitting.search import RIVAL
from ..subject import Subject
from .fit import RowFit
from .rows import AS_WELL, most_telling


def subtle_cause(subject: Subject, account: Account) -> list[Proposal]:
    """The one under which the most telling body is fitted best, if it is not exact already."""
    bodies = [body for body in subject.measured if body in (account.rows or ())]
    if not bodies:
        return []
    body = most_telling(subject, bodies)
    searched, held_out = subject.for_numbers(body)
    plain = RowFit(searched, account, body)
    noise_km = max(EXACT * searched.size_km, AS_WELL * rounding_km(searched, account))
    if not plain.is_possible or account.rms_km(searched) <= noise_km:
        return []
    if plain.rms_km(plain.free) <= noise_km:
        return []
    without, proposals = account.with_rows({body: plain.free}), []
    for cause in (
        cause for cause_type in SUBTLE for cause in cause_type.variants([searched], account)
    ):
        fit = replace(plain, account=account.plus(cause))
        fitted = fit.account.with_rows({body: fit.fitted(plain.free, plain.free)})
        proposals.append(Proposal(cause, fitted, without, [held_out]))
    best, *others = sorted(proposals, key=lambda proposal: proposal.account.rms_km(searched))
    as_well_km = RIVAL * best.account.rms_km(searched)
    rivals = (p for p in others if p.account.rms_km(searched) < as_well_km)
    return [replace(best, rivals=tuple(p for p in rivals if not are_alike(p.cause, best.cause)))]

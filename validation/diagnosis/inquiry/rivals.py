"""A number is blamed only if nothing that the whole table shares explains it as well.

The rivals are an epoch that the file does not state, a shared cause that is possible, numbers that
were not read, and whatever is wrong in the same element of most rows. Only a plain slip in the
digits of a published number has none.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from kepler.constants import Array

from ...core.bodies import PLANETS
from ...core.convention import Frame
from ...published.fields import role_of
from ..causes import Account, Cause, Kind
from ..causes.base.mixup import Mixup
from ..causes.output.time_shift import TimeShift, UnstatedEpoch
from ..causes.table.element import WrongNumber, numbers_among
from ..epochs import miss_deg, possible_epochs
from ..expected import LARGEST_TERM, expected_km, is_as_expected
from ..explanation import Explanation
from ..proposal import Proposal, together
from ..refitting.search import RIVAL
from ..track import Track


def without_rivalled_numbers(found: Explanation) -> Explanation:
    """Withdraw the blame from each number that has a rival. Most stay as possible causes."""
    found = _against_another_epoch(found)
    found = _against_most_rows(found)
    for rival in found.possible:
        if rival.cause.only is None and not isinstance(rival.cause, TimeShift):
            found = _only_possible(found, _explained_by(rival, found), rival)
    return _only_possible(found, [n for n in _open_numbers(found) if _may_be_made_up_for(n, found)])


def _may_be_made_up_for(number: WrongNumber, found: Explanation) -> bool:
    """Whether only a fit finds it wrong, and by no more than terms that were not read could add."""
    if not number.is_fitted or not found.may_have_unread(number.body):
        return False
    track = found.subject.for_numbers(number.body)[1]
    return found.account.minus(number).rms_km(track) < LARGEST_TERM * track.size_km


def _open_numbers(found: Explanation) -> list[WrongNumber]:
    """The blamed numbers that something else could explain."""
    numbers = numbers_among(found.account.causes)
    return [number for number in numbers if not (number.is_plain_slip or number.is_impossible)]


def _only_possible(found: Explanation, causes: Sequence[Cause], *rivals: Proposal) -> Explanation:
    """Move these causes from the confirmed to the possible."""
    subject, account, possible = found.subject, found.account.minus(*causes), list(found.possible)
    for body in dict.fromkeys(cause.only for cause in causes):
        own = [cause for cause in causes if cause.only == body]
        tracks = [subject.for_numbers(body)[1]] if body else subject.planets.held_out
        possible += (
            replace(proposal, rivals=rivals) for proposal in together(own, account, tracks)
        )
    return replace(found, account=account, possible=tuple(possible))


def _against_another_epoch(found: Explanation) -> Explanation:
    """If the rows as typed are right for some other date, the file may be meant for that."""
    subject, account, numbers = found.subject, found.account, _open_numbers(found)
    if subject.states_epoch or found.is_epoch_settled:
        return found
    planets = [track for body, track in subject.measured.items() if body in PLANETS]
    mixups = [cause for cause in account.causes if isinstance(cause, Mixup)]
    fitted_epoch = [cause for cause in account.causes if isinstance(cause, UnstatedEpoch)]
    if fitted_epoch and mixups:  # among all dates, some will suit a false mix-up
        return _only_possible(found, [*fitted_epoch, *mixups, *numbers])
    if fitted_epoch or not planets:  # nothing says exactly which date the numbers are for
        return _only_possible(found, numbers)
    if account.convention.frame not in (Frame.ECLIPTIC, Frame.ECLIPTIC_OF_DATE):
        return found

    typed = account.minus(*numbers, *mixups)
    rows = {track.body: typed.row(track) or {} for track in planets}
    epochs, does_assumed_fit = possible_epochs(rows, subject.cells, planets[0].epoch_jd)
    if not len(epochs):
        return found
    if does_assumed_fit:
        # The assumed epoch fits too, so doubt only the angles whose correction would do harm at
        # one of the other epochs.
        harmed = {t.body for t in planets if _is_ever_better(t, typed, account, epochs)}
        angles = (number for number in numbers if number.column.endswith("_deg"))
        doubted: list[Cause] = [number for number in angles if number.body in harmed]
        if not doubted:
            return found
    else:
        doubted = [*mixups, *(n for n in numbers_among(account.causes) if not n.is_impossible)]
    rival = _epoch_as_rival(found, typed, float(epochs[0]), planets[0].epoch_jd)
    others = (one for one in found.possible if not isinstance(one.cause, TimeShift))
    return _only_possible(replace(found, possible=(rival, *others)), doubted, rival)


def _is_ever_better(track: Track, typed: Account, corrected: Account, epochs: Array) -> bool:
    """Whether a row's angles are nearer as typed than as corrected, at any of these epochs."""
    before, after = (
        miss_deg(track.body, one.row(track) or {}, epochs) for one in (typed, corrected)
    )
    return bool((before < after).any())


def _epoch_as_rival(found: Explanation, typed: Account, jd: float, assumed_jd: float) -> Proposal:
    """In an engine whose elements were recovered, another epoch is a wrong clock."""
    days = jd - assumed_jd
    shift = TimeShift(days) if found.subject.is_recovered else UnstatedEpoch(days, assumed_jd)
    return Proposal(shift, typed.plus(shift), typed, tracks=())


def _against_most_rows(found: Explanation) -> Explanation:
    """Blame no number of an element that is wrong in most rows. That is one bug, or a choice."""
    numbers = [number for number in _open_numbers(found) if number.body in PLANETS]
    typed = found.account.minus(*numbers)
    harmful = [
        n for n in numbers if not is_as_expected(found.subject.for_numbers(n.body)[1], typed)
    ]
    wrong, rounded = (
        Counter(role_of(number.field) for number in harmful if number.kind is kind)
        for kind in (Kind.MISTAKE, Kind.ROUNDING)
    )
    planets = len(found.subject.measured.keys() & PLANETS)
    # A rounded number could be hiding the same fault, so its row has no vote.
    roles = {role for role, count in wrong.items() if 2 * count > max(planets - rounded[role], 2)}
    shared = [number for number in numbers if role_of(number.field) in roles]
    bodies = {number.body for number in shared}
    fitted_beside = [number for number in numbers if number.is_fitted and number.body in bodies]
    fields = tuple(dict.fromkeys(number.field for number in shared))
    account = found.account.minus(*shared, *fitted_beside)
    return replace(found, account=account, off_throughout=fields)


def _explained_by(rival: Proposal, found: Explanation) -> list[WrongNumber]:
    """The numbers in place of which a possible shared cause would do about as well."""
    explained = []
    for number in _open_numbers(found):
        track = found.subject.for_numbers(number.body)[1]
        enough_km = max(RIVAL * found.account.rms_km(track), expected_km(track, found.account))
        without = found.account.minus(number)
        if without.plus(rival.cause).rms_km(track) <= enough_km < without.rms_km(track):
            explained.append(number)
    return explained

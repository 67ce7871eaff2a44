"""What must hold of every diagnosis of a planted case, whatever it finds."""

import erfa
import numpy as np
from engine_bugs import buggy_engine
from planting import of_date, reference

import validation

# A 32-bit date is corrected by moving each output to the date that it is for, so there the two
# measurements are not quite on the same dates.
SAME, NEARLY_THE_SAME = 1e-4, 0.02
JPL = "jpl-1800-2050"


def faults_of(case, found):
    """A sentence for each: a false finding, a false all-clear, or a figure that is not measured."""
    faults = [f"FALSE {finding.message}" for finding in case.score(found.findings)[1]]
    if case.is_far_off and found.verdict == "sound":
        faults.append(f"CLEARED {found.summary}")
    has_bug_left = not any(body is None for _, body, _ in case.score(found.findings)[0])
    if case.right and case.debugged and has_bug_left:
        return faults  # there is no such half-corrected engine to measure
    return faults or list(_wrong_figures(case, found))


def _wrong_figures(case, found):
    """A report measures the model again, corrected by hand as the findings say."""
    model, tolerance = _corrected(case, found)
    flags, values = found.options[::2], found.options[1::2]
    declared = {flag[2:].replace("-", "_"): v for flag, v in zip(flags, values, strict=True)}
    usual = {"origin": "sun", "light": "none", "frame": "ecliptic"}
    if not found.rms_arcsec:
        usual |= {"axes": "x,y,z"} | ({"length_unit": "km"} if callable(model) else {})
    runs = [validation.series(model, **span, **(usual | declared)) for span in _spans(case, found)]
    for body, (_, claimed) in (found.rms_arcsec or found.rms_km).items():
        errors = [
            _arcsec(model, body, run[body]["jd_tdb"], declared.get("frame"))
            if found.rms_arcsec
            else run[body]["position_km"]
            for run in runs
        ]
        true = np.sqrt(np.mean(np.square(errors), axis=1))
        if not np.isclose(claimed, true, rtol=tolerance, atol=0.1).any():
            yield f"FIGURE {body}: {claimed:.6g} after the corrections, but {true} was measured"


def _spans(case, found):
    """The dates asked for and, if an engine's clock is off, those that its outputs are of."""
    yield case.options
    days = sum(finding.details.get("days", 0.0) for finding in found.findings)
    if days and callable(case.model):
        jd = next(iter(validation.series(JPL, **case.options).values()))["jd_tdb"] + days
        yield case.options | {"start": f"JD{jd[0]}", "end": f"JD{jd[-1] + 1e-6}"}


def _arcsec(engine, body, jd, frame):
    """By ERFA, for an engine of ecliptic angles from the Sun."""
    true = reference().positions_km(body, jd)
    true = of_date(true, jd) if frame == "ecliptic-of-date" else true
    given = (np.radians(engine(body, jd)[name]) for name in ("longitude", "latitude"))
    return np.degrees(erfa.seps(*given, *erfa.c2s(true))) * 3600


def _corrected(case, found):
    if not callable(case.model):
        return found.corrected, SAME
    details = {finding.cause: finding.details for finding in found.findings}
    is_debugged = case.debugged and case.planted[-1][0] in details
    engine = case.debugged if is_debugged else case.model
    if is_debugged and case.right:
        engine = buggy_engine(found.corrected.rows)
    days = details.get("time-shift", {}).get("days", 0.0)
    factors = details.get("scaled-orbits", {}).get("factors")

    def corrected(body, jd):
        output = engine(body, jd - days)
        return output / factors[body] if factors else output

    return corrected, NEARLY_THE_SAME if "single-precision" in details else SAME

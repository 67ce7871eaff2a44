"""What must hold of every diagnosis of a planted case, whatever it finds."""

import erfa
import numpy as np
from planting import of_date, reference

import validation

# A function's clock is mended by its dates, and a fitted cause by its fitted numbers, so the two
# measurements are not quite on the same dates or of the same model.
SAME, NEARLY_THE_SAME = 1e-4, 0.02


def faults_of(case, found):
    """A sentence for each: a false finding, a false all-clear, or a figure that is not measured."""
    faults = [f"FALSE {finding.message}" for finding in case.score(found.findings)[1]]
    if case.is_far_off and found.verdict == "sound":
        faults.append(f"CLEARED {found.summary}")
    return faults or list(_wrong_figures(case, found))


def _wrong_figures(case, found):
    """A report measures the model again, mended by hand as the findings say."""
    model, tolerance = _mended(case, found)
    flags, values = found.options[::2], found.options[1::2]
    declared = {flag[2:].replace("-", "_"): v for flag, v in zip(flags, values, strict=True)}
    usual = {"origin": "sun", "light": "none", "frame": "ecliptic"}
    if not found.rms_arcsec:
        usual |= {"axes": "x,y,z"} | ({"length_unit": "km"} if callable(model) else {})
    series = validation.series(model, **case.options, **(usual | declared))
    for body, (_, claimed) in (found.rms_arcsec or found.rms_km).items():
        errors = series[body]
        if found.rms_arcsec:
            errors = _arcsec(model, body, errors["jd_tdb"], declared.get("frame"))
        true = np.sqrt(np.mean((errors if found.rms_arcsec else errors["position_km"]) ** 2))
        if not np.isclose(claimed, true, rtol=tolerance, atol=0.1):
            yield f"FIGURE {body}: {claimed:.6g} after the mends, but {true:.6g} was measured"


def _arcsec(engine, body, jd, frame):
    """By ERFA, for an engine of ecliptic angles from the Sun."""
    true = reference().positions_km(body, jd)
    true = of_date(true, jd) if frame == "ecliptic-of-date" else true
    given = (np.radians(engine(body, jd)[name]) for name in ("longitude", "latitude"))
    return np.degrees(erfa.seps(*given, *erfa.c2s(true))) * 3600


def _mended(case, found):
    if not callable(case.model):
        return found.corrected, SAME
    details = {finding.cause: finding.details for finding in found.findings}
    is_debugged = case.debugged and case.planted[0][0] in details
    engine = case.debugged if is_debugged else case.model
    days = details.get("time-shift", {}).get("days", 0.0)
    factors = details.get("scaled-orbits", {}).get("factors")

    def mended(body, jd):
        output = engine(body, jd - days)
        return output / factors[body] if factors else output

    return mended, NEARLY_THE_SAME if days or "single-precision" in details else SAME

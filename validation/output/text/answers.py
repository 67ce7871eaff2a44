"""What `position`, `distance`, `steps` and `fit` print."""

from typing import TYPE_CHECKING

from kepler import AU_KM

from ...core.bodies import label, pair_label
from ...core.convention import Origin
from ...core.dates import format_moment
from ...core.wording import figure
from ...fitting.fitted import Fitted
from ...measuring.lookup import Distance, Position
from .blocks import Block, Grid, Paragraph

if TYPE_CHECKING:
    from ..steps.values import StepValues


def position_blocks(found: Position) -> list[Block]:
    """The model's position above the reference's."""
    origin = Origin(found.origin).in_words
    title = f"{label(found.bodies[0])} on {format_moment(found.jd_tdb)}, from {origin}"
    if found.model_deg:
        return [Paragraph(f"{title}, in the model's frame", strong=True), *_angle_blocks(found)]
    title += ", J2000 ecliptic"
    sides = [(found.model, found.model_km), (found.reference, found.reference_km)]
    rows = [[name, *(f"{km:,.0f}" for km in xyz)] for name, xyz in sides if xyz]
    error = [] if found.error_km is None else [Paragraph(f"Error: {figure(found.error_km)} km")]
    return [Paragraph(title, strong=True), Grid(["", "x km", "y km", "z km"], rows), *error]


def _angle_blocks(found: Position) -> list[Block]:
    sides = [(found.model, found.model_deg), (found.reference, found.reference_deg)]
    rows = [
        [name, *("" if a is None else f"{a:.6f}" for a in angles)]
        for name, angles in sides
        if angles
    ]
    grid = Grid(["", "Longitude or RA, °", "Latitude or Dec, °"], rows)
    if found.error_arcsec is None:
        return [grid]
    return [grid, Paragraph(f"Error: {figure(found.error_arcsec)}″")]


def distance_blocks(found: Distance) -> list[Block]:
    """The model's distance above the reference's."""
    sides = [(found.model, found.model_km), (found.reference, found.reference_km)]
    rows = [[name, f"{km:,.0f}", f"{km / AU_KM:.6f}"] for name, km in sides if km is not None]
    title = f"{pair_label((found.bodies[0], found.bodies[1]))} on {format_moment(found.jd_tdb)}"
    blocks: list[Block] = [Paragraph(title, strong=True), Grid(["", "km", "au"], rows)]
    if found.error_km is not None and found.error_percent is not None:
        blocks.append(
            Paragraph(f"Error: {figure(found.error_km)} km, {figure(found.error_percent)}%")
        )
    return blocks


def steps_blocks(steps: "StepValues") -> list[Block]:
    """Each step with its value."""
    rows = [[name, f"{value:.12g}", ""] for name, value in steps.elements.items()]
    rows += [
        [name, f"{degrees:.9f}°", f"{radians:.11f} rad"]
        for name, (degrees, radians) in steps.angles().items()
    ]
    rows.append(["radius", f"{steps.radius_km:,.3f} km", f"{steps.radius_km / AU_KM:.11f} au"])
    points = [[name, *(f"{km:,.3f}" for km in xyz)] for name, xyz in steps.points().items()]
    return [
        Paragraph(
            f"{label(steps.body)} in {steps.model} on {format_moment(steps.jd_tdb)}", strong=True
        ),
        Grid(["On this date", "Value", ""], rows),
        Grid(["The point", "x km", "y km", "z km"], points),
    ]


def fit_blocks(fitted: Fitted) -> list[Block]:
    """Each body's errors on the dates that the fit did not use."""
    record = fitted.fit
    errors = record["errors_on_unused_dates"]
    rows = [
        [
            label(body),
            str(len(fitted.table.terms.get(body, ()))),
            figure(e["max_km"]),
            figure(e["rms_km"]),
            f"{e['dates']:,}",
        ]
        for body, e in errors.items()
    ]
    title = f"Errors against {record['ephemeris']}, on dates that the fit did not use"
    return [
        Paragraph(title, strong=True),
        Grid(["Body", "Terms", "Max km", "RMS km", "Dates"], rows),
    ]

"""The map as a picture, seen from the ecliptic's north."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from kepler import AU_KM

from ...core.bodies import label
from ...core.dates import format_date
from ...core.wording import figure as number
from ..plotting import body_colour, house_style, new_figure, png_bytes, svg_bytes
from .scene import Snapshot

INNER_SYSTEM_AU = 4.0
SUN_COLOUR = "#f0c000"


def still_map(scene: Snapshot, as_svg: bool) -> bytes:
    """Draw the scene as a PNG or an SVG, with each body's error in the legend."""
    errors = {b: at.error_km for b, at in scene.positions.items() if at.error_km is not None}
    title = f"{scene.model} on {format_date(scene.jd)}, seen from the north of the ecliptic"
    if errors:
        worst = max(errors, key=errors.__getitem__)
        title += f": {label(worst)} is furthest off, by {number(errors[worst])} km"
    panels = _panels(scene)
    with house_style():
        figure = new_figure(title, 7.5 if len(panels) == 1 else 12, 7)
        for place, (name, bodies) in enumerate(panels.items(), 1):
            axes = figure.add_subplot(1, len(panels), place)
            axes.set_title(name, loc="left")
            _draw_panel(axes, scene, bodies)
        if errors:
            marks = [Line2D([], [], marker="o", ls="", color=body_colour(body)) for body in errors]
            marks.append(Line2D([], [], marker="o", ls="", mfc="none", mec="black", ms=12))
            labels = [f"{label(body)[:30]}: {number(km)} km off" for body, km in errors.items()]
            labels.append(f"position in {scene.reference}")
            columns = 2 if len(panels) == 1 else 5
            figure.legend(marks, labels, loc="outside lower center", ncols=columns, fontsize=9)
        return svg_bytes(figure, "map") if as_svg else png_bytes(figure, "map")


def _panels(scene: Snapshot) -> dict[str, list[str]]:
    """The bodies of each panel, by its title: inner and outer apart, unless they were chosen."""
    au = {body: np.linalg.norm(at.model_km or 0) / AU_KM for body, at in scene.positions.items()}
    inner = [body for body in au if au[body] < INNER_SYSTEM_AU]
    outer = [body for body in au if body not in inner]
    if scene.are_chosen or not inner or not outer:
        return {"": list(au)}
    return {"Inner system": inner, "Outer system": outer}


def _draw_panel(axes: Axes, scene: Snapshot, bodies: list[str]) -> None:
    reach = 0.0
    sun = (scene.sun_km[0] / AU_KM, scene.sun_km[1] / AU_KM)
    axes.plot(*sun, "o", color=SUN_COLOUR, ms=10)
    axes.annotate("Sun", sun, (0, 7), textcoords="offset points", ha="center", fontsize=8)
    for body in bodies:
        place = scene.positions[body]
        x, y, _ = np.array(place.model_km) / AU_KM
        orbit = scene.orbits_km[body] / AU_KM
        axes.plot(orbit[:, 0], orbit[:, 1], color=body_colour(body), lw=0.9)
        axes.plot(x, y, "o", color=body_colour(body), ms=6, zorder=4)
        reach = max(reach, abs(x), abs(y), np.abs(orbit[:, :2]).max(initial=0))
        if place.reference_km:
            true_x, true_y, _ = np.array(place.reference_km) / AU_KM
            axes.plot(true_x, true_y, "o", mfc="none", mec="black", ms=12, mew=0.8, zorder=4)
            reach = max(reach, abs(true_x), abs(true_y))
        # Labels point away from the Sun, but the barycentre's makes way for Earth's.
        angle = np.arctan2(-y, -x) if body == "emb" and "earth" in bodies else np.arctan2(y, x)
        axes.annotate(
            label(body)[:30],
            (x, y),
            (28 * np.cos(angle), 16 * np.sin(angle)),
            textcoords="offset points",
            ha="center",
            va="center",
            fontsize=9,
            bbox={"facecolor": "white", "alpha": 0.8, "lw": 0, "pad": 0.5},
        )
    limits = (-1.22 * reach or -1, 1.22 * reach or 1)
    axes.set(
        xlim=limits,
        ylim=limits,
        aspect="equal",
        xlabel="x, au (towards the equinox)",
        ylabel="y, au",
    )
    axes.grid(False)

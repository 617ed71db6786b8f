"""A value of each loaded strip of a cycle, painted over the pinion's flank."""

from collections.abc import Callable

import numpy as np

from hobbing.numerics.points import Array
from reports.colors import Scale, even_scale
from reports.html.blocks import Drawing
from reports.html.pictures.flank import painted_map
from reports.scene.members import Member, flat
from reports.scene.paint import PRESSURE_GRID, Field, Paint, resampled

ON_TIP = -1  # in place of a strip's tooth, where a tip cuts its contact short


def strip_scale(
    title: str, values: list[Array], colors: tuple[str, ...], film: bool
) -> Scale | None:
    """A `film` grows without limit where the load fades, and those places matter least."""
    known = np.concatenate(values).astype(float)
    if not len(known := known[np.isfinite(known)]):
        return None
    scale = even_scale(
        title, known.min(), np.percentile(known, 90) if film else known.max(), colors
    )
    return Scale(title, scale.levels, scale.colors, known.max() > scale.levels[-1])


def strip_map(
    pinion: Member,
    stored: dict[str, Array],
    name: str,
    scale: Scale,
    worst: Callable[[Array, Array], Array] = np.fmax,
    marked: tuple[float, float] | None = None,
) -> Drawing:
    """Interpolated between the strips' centres. Of unlike teeth, the `worst` is shown."""
    from scipy.interpolate import griddata
    from scipy.spatial import QhullError

    places, known = resampled(flat(pinion.flank), PRESSURE_GRID), np.isfinite(stored[name])
    centres = np.column_stack([stored["pinion_z_mm"], stored["pinion_radius_mm"]])
    teeth, values = stored.get("tooth", np.zeros(len(known))), np.full(PRESSURE_GRID, np.nan)
    for tooth in np.unique(teeth[known]):
        own = known & (teeth == tooth)
        if tooth == ON_TIP:  # these lie in a line, so each is painted over its own width
            reach = np.abs(np.diff(places, axis=1)).max(axis=(0, 1))
            reach = np.maximum(reach, np.abs(np.diff(places, axis=0)).max(axis=(0, 1)))
            for centre, width, value in zip(
                centres[own], stored["width_mm"][own], stored[name][own], strict=True
            ):
                covered = (np.abs(places - centre) <= reach * [0.5, 1] + [width / 2, 0]).all(
                    axis=-1
                )
                values[covered] = worst(values[covered], value)
            continue
        try:
            values = worst(values, griddata(centres[own], stored[name][own], places, rescale=True))
        except (QhullError, ValueError):  # they span no area
            continue
    low, span = scale.levels[0], scale.levels[-1] - scale.levels[0]
    paint = Paint(name, scale, (-1.0, *np.subtract(scale.levels[1:-1], low) / span, 2.0), "")
    field = Field(places, np.minimum((values - low) / span, 1))
    return painted_map(pinion, scale.label, field, paint, marked)

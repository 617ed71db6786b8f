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
TIP_REACH = 0.03  # of the face and of the flank's height, over which such a strip is painted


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
    from scipy.spatial import KDTree, QhullError

    places, known = resampled(flat(pinion.flank), PRESSURE_GRID), np.isfinite(stored[name])
    centres = np.column_stack([stored["pinion_z_mm"], stored["pinion_radius_mm"]])
    teeth, values = stored.get("tooth", np.zeros(len(known))), np.full(PRESSURE_GRID, np.nan)
    for tooth in np.unique(teeth[known]):
        own = known & (teeth == tooth)
        if tooth == ON_TIP:
            size = np.ptp(places, axis=(0, 1)) * TIP_REACH
            near = KDTree(centres[own] / size).query(places / size, 16, distance_upper_bound=1)[1]
            for each in np.moveaxis(np.append(stored[name][own], np.nan)[near], -1, 0):
                values = worst(values, each)
            continue
        try:
            values = worst(values, griddata(centres[own], stored[name][own], places, rescale=True))
        except (QhullError, ValueError):  # they span no area
            continue
    low, span = scale.levels[0], scale.levels[-1] - scale.levels[0]
    paint = Paint(name, scale, (-1.0, *np.subtract(scale.levels[1:-1], low) / span, 2.0), "")
    field = Field(places, np.minimum((values - low) / span, 1))
    return painted_map(pinion, scale.label, field, paint, marked)

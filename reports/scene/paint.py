"""What is painted on a flank: the marking pattern, or the pressure. All cases share a scale."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hobbing.points import Array
from reports.colors import MARKING, Scale, rising_scale
from reports.results import Results
from reports.scene.members import MEMBERS, Member, flat

# A gap grows as the square of distance, so its root interpolates well. Levels reach this many
# times the root of the marking thickness, so that a steep edge still lies in its true place.
GAP_REACH = 4.0
UNLOADED_BELOW = 0.02  # of the pressure scale


@dataclass(frozen=True, eq=False)
class Field:
    """Levels (rows, columns) from 0 to 1, at `places` (rows, columns, 2) of z and radius."""

    places: Array
    levels: Array


@dataclass(frozen=True)
class Paint:
    """`bounds` are the levels of a field at which the bands of `scale` begin and end."""

    name: str
    scale: Scale
    bounds: tuple[float, ...]

    def colors(self, levels: Array) -> NDArray[np.uint8]:
        return Scale("", self.bounds, self.scale.colors).lookup(levels)


def paints(results: Results) -> dict[str, Paint]:
    """The pattern, and the pressure if the study has a load."""
    thickness = results.study["contact"]["marking_thickness"]
    shares = np.linspace(0, 1, len(MARKING) + 1)
    scale = Scale("Least gap (µm)", tuple(shares * thickness * 1000), MARKING)
    found = {"pattern": Paint("pattern", scale, tuple(np.sqrt(shares) / GAP_REACH))}
    names = (
        f"cases/{case}/loaded/{member}/pressure_map_mpa"
        for case in range(len(results.summary["cases"] or ()))
        for member in MEMBERS
    )
    peaks = [np.nan_to_num(results.arrays[name]).max() for name in names if name in results.arrays]
    if peaks:
        scale = rising_scale("Highest pressure (MPa)", max(peaks))
        bounds = np.maximum(np.divide(scale.levels, scale.levels[-1]), UNLOADED_BELOW)
        found["pressure"] = Paint("pressure", scale, tuple(bounds))
    return found


def field(results: Results, paint: Paint, case: int, member: Member) -> Field | None:
    """On the grid that it was stored on; None if the case has no contact."""
    if paint.name == "pattern":
        gap = results.arrays.get(f"cases/{case}/{member.name}/separation_mm")
        if gap is None:
            return None
        share = np.nan_to_num(gap, nan=np.inf) / results.study["contact"]["marking_thickness"]
        return Field(flat(member.flank), np.sqrt(np.clip(share / GAP_REACH**2, 0, 1)))
    path = f"cases/{case}/loaded/{member.name}"
    if (pressure := results.arrays.get(f"{path}/pressure_map_mpa")) is None:
        return None
    z, radii = (results.arrays[f"{path}/map_{name}_mm"] for name in ("z", "radius"))
    places = np.stack(np.meshgrid(z, radii, indexing="ij"), axis=-1)
    return Field(places, pressure.T / paint.scale.levels[-1])


def flank_levels(results: Results, paint: Paint, case: int, member: Member) -> Array | None:
    """The field on the member's flank grid."""
    found = field(results, paint, case, member)
    if found is None or paint.name == "pattern":
        return found and found.levels
    radii = flat(member.flank)[..., 1]
    rows = np.interp(member.z, found.places[:, 0, 0], np.arange(len(found.levels)))
    levels = np.zeros_like(radii)
    order = np.argsort(found.places[0, :, 1])
    for index, row in enumerate(rows):
        for source, weight in ((int(row), 1 - row % 1), (int(np.ceil(row)), row % 1)):
            known = order[np.isfinite(found.levels[source, order])]
            if len(known):
                along = found.places[source, known, 1], found.levels[source, known]
                levels[index] += weight * np.interp(radii[index], *along)
    return levels

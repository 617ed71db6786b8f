"""What is painted on a flank: the marking pattern, or the pressure. All cases share a scale."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hobbing.numerics.points import Array
from reports.colors import MARKING, Scale, rising_scale
from reports.results import Results
from reports.scene.members import Member, flat

# A gap grows as the square of distance, so its root interpolates well. Levels reach this many
# times the root of the marking thickness, so that a steep edge still lies in its true place.
GAP_REACH = 3.0
UNLOADED_BELOW = 0.02  # of the pressure scale
PRESSURE_GRID = (97, 57)


@dataclass(frozen=True, eq=False)
class Field:
    """Levels (rows, columns) from 0 to 1, at `places` (rows, columns, 2) of z and radius.

    Rows and columns divide those of the member's flank grid evenly.
    """

    places: Array
    levels: Array


@dataclass(frozen=True)
class Paint:
    """`bounds` are the levels of a field at which the bands of `scale` begin and end.

    The moving contact is drawn in `contact_color`, which stands out from them all.
    """

    name: str
    scale: Scale
    bounds: tuple[float, ...]
    contact_color: str

    def colors(self, levels: Array) -> NDArray[np.uint8]:
        return Scale("", self.bounds, self.scale.colors).lookup(levels)


def paints(results: Results) -> dict[str, Paint]:
    """The pattern, and the pressure if the study has a load."""
    thickness = results.study["contact"]["marking_thickness"]
    shares = np.linspace(0, 1, len(MARKING) + 1)
    scale = Scale("Least gap (µm)", tuple(shares * thickness * 1000), MARKING)
    found = {"pattern": Paint("pattern", scale, tuple(np.sqrt(shares) / GAP_REACH), "#ff7a1a")}
    if loaded := [case.loaded for case in results.typed.cases if case.loaded]:
        # A peak on an edge can be several times the rest, and would leave few colours for it.
        peak = max(each.max_pressure_mpa for each in loaded)
        sound = max(each.max_pressure_off_edge_mpa or 0 for each in loaded) or peak
        scale = rising_scale("Highest pressure (MPa)", sound, peak)
        inner = np.maximum(np.divide(scale.levels[:-1], scale.levels[-1]), UNLOADED_BELOW)
        found["pressure"] = Paint("pressure", scale, (*inner, 2.0), "#19c3f0")
    return found


def field(results: Results, paint: Paint, case: int, member: Member) -> Field | None:
    """None if the case has no contact."""
    if paint.name == "pressure":
        return _pressure(results, f"cases/{case}/loaded/{member.name}", member, paint.scale)
    gap = results.arrays.get(f"cases/{case}/{member.name}/separation_mm")
    if gap is None:
        return None
    share = np.nan_to_num(gap, nan=np.inf) / results.study["contact"]["marking_thickness"]
    return Field(flat(member.flank), np.sqrt(np.clip(share / GAP_REACH**2, 0, 1)))


def _pressure(results: Results, path: str, member: Member, scale: Scale) -> Field | None:
    """The stored pixels, carried out to the flank's true outline."""
    if (pressure := results.arrays.get(f"{path}/pressure_map_mpa")) is None:
        return None
    z, radii = (results.arrays[f"{path}/map_{name}_mm"] for name in ("z", "radius"))
    places = resampled(flat(member.flank), PRESSURE_GRID)
    values = np.zeros(PRESSURE_GRID)
    for row, column in enumerate(np.interp(places[:, 0, 0], z, np.arange(len(z)))):
        for source, weight in ((int(column), 1 - column % 1), (int(np.ceil(column)), column % 1)):
            if (known := np.isfinite(pressure[:, source])).any():
                along = radii[known], pressure[known, source]
                values[row] += weight * np.interp(places[row, :, 1], *along)
    return Field(places, np.minimum(values / scale.levels[-1], 1))


def resampled(grid: Array, shape: tuple[int, int]) -> Array:
    """A grid (rows, columns, ...) interpolated linearly to so many rows and columns."""
    for count in shape:
        places = np.linspace(0, len(grid) - 1, count)
        below = np.minimum(places.astype(int), len(grid) - 2)
        share = (places - below).reshape(-1, *[1] * (grid.ndim - 1))
        grid = ((1 - share) * grid[below] + share * grid[below + 1]).swapaxes(0, 1)
    return grid

"""CSV grids of flank points with their normals, as a measuring machine wants them."""

import csv
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from hobbing.numerics.points import Array
from hobbing.shape.profile import FORM, TIP, above_fillet, profile
from hobbing.shape.sections import Sections
from hobbing.sides import SIDES, Side
from hobbing.solid.finished_sections import creases, finished_sections
from reports.cad.body import Body
from reports.files import replacing

COLUMNS = ("member", "flank", "section", "point", "x_mm", "y_mm", "z_mm", "nx", "ny", "nz")


def write(path: Path, bodies: Sequence[Body], sections: int, points: int) -> None:
    """The reference tooth's two sides, from face end to face end and from fillet to tip.

    If any point is off the generated flank, a last column names each point's piece.
    """
    rows = []
    for body in bodies:
        half = body.tooth.gear.face_width / 2
        cut = finished_sections(body.tooth, np.linspace(-half, half, sections))
        for side in SIDES:
            along = above_fillet(cut, side, points)
            for crease in FORM + creases(body.tooth, side)[1]:  # the nearest point moves onto it
                free = (along > FORM) & (along < TIP)
                nearest = np.where(free, np.abs(along - crease), np.inf).argmin(axis=1)
                along[free & (np.arange(points) == nearest[:, None])] = crease
            grid = profile(cut, side, along)
            values = np.dstack([body.placed(grid.position), grid.normal @ body.pose[:3, :3].T])
            pieces = _pieces(cut, side, along, grid.radius)
            rows += [
                [body.name, side, *at, *(f"{value:z.9f}" for value in values[at]), pieces[at]]
                for at in np.ndindex(sections, points)
            ]
    header = COLUMNS if all(row[-1] == "flank" for row in rows) else (*COLUMNS, "piece")
    with replacing(path) as temporary, temporary.open("w", newline="", encoding="ascii") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerows([header, *(row[: len(header)] for row in rows)])


def _pieces(cut: Sections, side: Side, along: Array, radius: Array) -> np.ndarray:
    """The name of the piece that gives each point (n, k) its normal."""
    pieces = cut.pieces(side)
    low, high = (end[:, None] for end in pieces["hob end"])
    below = np.where(np.not_equal(*pieces["recut"]), "recut", "fillet")[:, None]
    above = np.where((low < high) & (radius > low), "hob end", "flank")
    return np.where((along >= FORM) & cut.has_flank(side)[:, None], above, below)

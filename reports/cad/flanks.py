"""CSV grids of flank points with their normals, as a measuring machine wants them."""

import csv
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from hobbing.sides import SIDES
from reports.cad.body import Body
from reports.files import replacing

COLUMNS = ("member", "flank", "section", "point", "x_mm", "y_mm", "z_mm", "nx", "ny", "nz")


def write(path: Path, bodies: Sequence[Body], sections: int, points: int) -> None:
    """The reference tooth's two flanks, from face end to face end and from fillet to tip."""
    with replacing(path) as temporary, temporary.open("w", newline="", encoding="ascii") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(COLUMNS)
        for body in bodies:
            half = body.tooth.gear.face_width / 2
            cut = body.tooth.sections(np.linspace(-half, half, sections))
            for side in SIDES:
                flank = cut.flank(side, np.linspace(0, 1, points))
                values = np.dstack(
                    [body.placed(flank.position), flank.normal @ body.pose[:3, :3].T]
                )
                table.writerows(
                    [body.name, side, *index, *(f"{value:z.9f}" for value in values[index])]
                    for index in np.ndindex(sections, points)
                )

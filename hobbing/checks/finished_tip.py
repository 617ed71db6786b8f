"""Whether a tooth's modifications leave it a top land."""

from functools import lru_cache

import numpy as np

from hobbing.errors import GeometryError, InputFault
from hobbing.numerics.points import Array
from hobbing.sides import SIDES
from hobbing.tooth import Tooth


@lru_cache(maxsize=32)
def _tip_corners(tooth: Tooth) -> tuple[Array, Array, Array]:
    """Radius and z of the tip along the face, and the angle that its land spans."""
    drive, coast = (tooth.survey.flank(side, [1.0]) for side in SIDES)
    return drive.radius, drive.z, tooth.gear.outward * (coast.angle - drive.angle)


def require_top_land(tooth: Tooth) -> None:
    radius, z, land = _tip_corners(tooth.as_cut)
    taken = sum(finish.removed(radius, z) / finish.base_radius for finish in tooth.finish)
    # A tooth that is cut pointed is warned of already.
    if not tooth.survey.pointed.any() and np.any(taken > land):
        worst = np.argmax(taken - land)
        lost, had = (np.ravel(angle * radius)[worst] for angle in (taken, land))
        reason = (
            f"at z = {z.flat[worst]:.4g} mm they take "
            f"{lost:.3g} mm off a tip that is {had:.3g} mm thick. Use less than "
            f"{np.floor(100 * had / lost):.0f} % of these amounts."
        )
        raise GeometryError(InputFault(reason, key=f"{tooth.gear.name}.modifications"))

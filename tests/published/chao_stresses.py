"""Chao's loaded examples, and the mesh stiffness of ISO 6336-1."""

import json
import math
from pathlib import Path

from meshing.loaded.model import ElasticPair, Mounted
from meshing.loaded.position import solve
from meshing.material import Material
from meshing.pair import Mounting, assemble
from tests.support import make_tooth

CHAO = json.loads((Path(__file__).parent / "chao2010_stresses.json").read_text())
AISI_1045 = Material(205000, 0.29)
TORQUE = 200e3


def chao_pair(gear="concave", axes="parallel", spherical_radii=(None, None), **_):
    return assemble(
        make_tooth(33, helix=15, form="convex", radius=spherical_radii[0]),
        make_tooth(
            47, helix=15 if axes == "crossed" else -15, form=gear, radius=spherical_radii[1]
        ),
    )


def chao_contact(row, refinement=1.0):
    elastic = ElasticPair(chao_pair(**row), (AISI_1045, AISI_1045), refinement=refinement)
    mounting = Mounting(*map(math.radians, row.get("misalignment", (0, 0))))
    return solve(Mounted(elastic, mounting), 0.0, TORQUE)


def iso_stiffness(pinion_teeth, gear_teeth, contact_ratio):
    """Theoretical single and mesh stiffness, N/(mm um), by ISO 6336-1 method B.

    For solid steel spur gears without shift, 20 degrees, a dedendum of 1.25 modules and 300 N/mm.
    The standard multiplies both by C_M = 0.8 to meet measurements.
    """
    single = 0.975 / (0.04723 + 0.15551 / pinion_teeth + 0.25791 / gear_teeth)
    return single, single * (0.75 * contact_ratio + 0.25)

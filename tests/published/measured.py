"""Three measurements on real spur teeth, and the same experiments on ours. Nothing is fitted.

The figures are second-hand. They come through molanocortes/OpenPhysicsAI, whose data are CC BY 4.0,
and which also supplies the sizes that the papers leave out.

- Munro, Palmer and Morrish 2001, Proc. IMechE C 215: the stiffness of one tooth pair.
- Lisle, Shaw and Frazer 2017, Mech. Mach. Theory 111: strain gauges in the root of a large tooth.
- NASA TM-107223, figure 4: the root strain of the gear noise rig's test gears.
"""

import math

import numpy as np

import tca
from meshing.loaded.model import Mounted
from meshing.loaded.position import solve
from meshing.rating.plane.model import Elasticity
from meshing.rating.plane.outline import outline_of
from meshing.rating.plane.root import Setup, load_at, settle
from tca.design.design import Design
from tca.stages.loaded.stage import elastic_pair
from tca.stages.rating.stage import mesh_of

MUNRO = {"half a pitch from the pitch point": 12.93, "at the pitch point": 14.25}  # N/(mm um)
MUNRO_LOADS = 26, 520  # N/mm
LISLE = {"gauge A": 115.7, "gauge B, at the peak": 118.8}  # MPa, to 1.5 %
NASA_MICROSTRAIN = 971


def _past_pitch_point(design, turn):
    """The pinion's angle at which its reference tooth is so far past the pitch point."""
    mesh = mesh_of(design)
    return turn - mesh.members[0].thickness_angle(mesh.working_radius(0)) / 2


def munro_stiffness(bore=168.15):
    """As the authors reduce it. A relief of half a millimetre takes a pair out of contact, and the
    difference between one loaded pair and two cancels the give of the rig."""
    gear = {"teeth": 54, "face_width": 11, "profile_shift": 0.1434, "bore_diameter": bore}
    gear |= {"tip_diameter": 212.344, "root_diameter": 190.575, "tool": {"tip_radius_factor": 0.25}}
    crowned = {"lead_crowning": "3.5 um"}
    long, short = (crowned | {"tip_relief": {"amount": 0.5, "length": mm}} for mm in (13, 7))

    def step(pinion_flank, gear_flank, pitches, pairs):
        """In the transmission error (um), from the light load to the heavy one."""
        study = tca.Study(
            pair={"module": 3.738, "pressure_angle": 18, "center_distance": 203.2},
            pinion=gear | {"modifications": pinion_flank},
            gear=gear | {"modifications": gear_flank},
            material={"youngs_modulus": 207000},
        )
        design = Design(study)
        mounted, base = Mounted(elastic_pair(design)), design.gears[0].base_radius("drive")
        angle = _past_pitch_point(design, pitches * 2 * math.pi / 54)
        light, heavy = (solve(mounted, angle, load * 11 * base) for load in MUNRO_LOADS)
        assert len(light.pair_forces) == len(heavy.pair_forces) == pairs
        return 1e3 * base * (light.error - heavy.error)

    two, one = step(crowned, crowned, 0.5, 2), step(long, crowned, 0.5, 1)
    load, rig = MUNRO_LOADS[1] - MUNRO_LOADS[0], 2 * two - one
    return load / (one - rig), load / (step(short, short, 0, 1) - rig)


def lisle_stress():
    """In plane stress, with 15 kN on a face of 10 mm from an anvil at a radius of 635 mm. Gauge A
    lies 130.7 mm along the outline from the tip."""
    tooth = {"teeth": 23, "face_width": 10, "profile_shift": 0.08577, "tip_diameter": 1283.593}
    tooth |= {"tool": {"addendum_factor": 1.58212, "tip_radius_factor": 0.2992}}
    tooth |= {"rim_thickness": 125}
    design = Design(tca.Study(pair={"module": 50}, pinion=tooth, gear=tooth))
    flank = mesh_of(design).members[0].flanks["drive"]
    outline = outline_of(design.tooth(design.gears[0]), "drive")
    load = load_at(outline, 635, -1500 * flank.normal(flank.roll_at(635)))
    found = settle(outline, load, Setup(Elasticity(0.3, False))).solution
    below_load = np.abs(np.diff(found.positions)).argmax() + 1
    points, stress = found.positions[below_load:], found.stress[below_load:]
    to_first = flank.roll_at(1283.593 / 2) ** 2 - flank.roll_at(abs(points[0])) ** 2
    arc = to_first / (2 * flank.base_radius) + np.cumsum(np.abs(np.diff(points, prepend=points[0])))
    return float(np.interp(130.7, arc, stress)), found.tension.stress


def nasa_microstrain():
    """The driven gear's highest root stress over Young's modulus, at 20 degrees of its roll."""
    base = 28 * 3.175 / 2 * math.cos(math.radians(20))
    relief = {"amount": "25.4 um", "start_diameter": 2 * base * math.hypot(1, math.radians(24.5))}
    gear = {"teeth": 28, "face_width": 6.35, "tip_diameter": 94.9452, "bore_diameter": 25.4}
    gear |= {"tool": {"tip_radius_factor": 0.4}, "modifications": {"tip_relief": relief}}
    keys = {"pinion": gear, "gear": gear, "material": {"youngs_modulus": 206800}}
    design = Design(tca.Study(pair={"module": 3.175}, **keys))
    angle = _past_pitch_point(design, math.tan(math.radians(20)) - math.radians(20))
    return solve(Mounted(elastic_pair(design)), angle, 61e3).root_stresses[1, 0] / 0.2068

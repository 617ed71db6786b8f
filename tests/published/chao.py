"""The gears of Chao 2010, with his printed figures and those of an independent solution."""

import json
import math
from functools import cache
from pathlib import Path

import numpy as np

from hobbing.tools.hob.cutter import Hob
from meshing.pair import Mounting, assemble
from meshing.rigid.contact import analyse
from meshing.rigid.solver import Solver
from reports.records.case import Case
from reports.records.tables import column_values
from tca.stages.contact.values import with_contact
from tests.support import make_gear, make_tooth

FIGURES = json.loads((Path(__file__).parent / "chao2010_geometry_and_contact.json").read_text())
# Independent limits of horizontal misalignment on parallel axes, in degrees, by the gear's form.
SKEW_LIMITS = {"convex": (-4.33, 4.56), "cylindrical": (-2.40, 2.57), "concave": (-0.94, 1.14)}
EDGE_END = 13.4403  # his l_b where the straight edge meets the tip round


def chapter_3_gear(form, teeth=22, helix=15, hob_radius=30.0, **more):
    """Table 3.1."""
    return make_gear(teeth, helix=helix, form=form, tool=Hob(hob_radius), **more)


def blade_length(l_b):
    """His l_b counts from where the blade's two edges would meet, ours from the pitch cylinder."""
    return math.pi / math.sin(math.radians(20)) - np.asarray(l_b)


@cache
def chapter_4_pair(gear_form, gear_hand="left", radius=None):
    """Tables 4.1 and 4.4: a right-hand gear crosses the axes."""
    helix = 15 if gear_hand == "right" else -15
    return assemble(
        make_tooth(33, helix=15, form="convex"),
        make_tooth(47, helix=helix, form=gear_form, radius=radius),
    )


def mounting(vertical=0.0, horizontal=0.0, distance=0.0, shift=0.0):
    return Mounting(math.radians(vertical), math.radians(horizontal), distance, shift)


def solved(case, gear_radius=None):
    """Our values of one of FIGURES["contact"], under its keys."""
    solver = Solver(chapter_4_pair(case["gear_form"], case["gear_hand"], gear_radius))
    contact = analyse(solver, mounting(*case["errors"]))
    ellipses = contact.path.ellipses
    ratios = np.interp(
        np.radians(np.arange(-10, 6)),
        contact.path.pinion_angle,
        ellipses.semi_major / ellipses.semi_minor,
    )
    return column_values(with_contact(Case(), contact.summary, solver.pair, solver.side)) | {
        "ellipse_ratio_minus10_to_5_deg": ratios.mean()
    }

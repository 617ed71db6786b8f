"""A quick estimate for crowned teeth: the pair that carries when rigid takes the whole load."""

import math
from typing import NamedTuple

import numpy as np

from hobbing.errors import ConvergenceError
from meshing.elastic.hertz import point_contact
from meshing.material import Material, contact_modulus
from meshing.pair import Mounting
from meshing.rigid.faces import working_points
from meshing.rigid.records import FACE_EDGES, FAILED, POINT_CONTACT
from meshing.rigid.solver import Solver


class Estimate(NamedTuple):
    """The highest Hertz pressure, and the least distance from the pattern to a face end.

    Both are NaN unless the whole path is a point of tangency.
    """

    pressure: float
    face_margin: float
    contact_ratio: float


def estimate(
    solver: Solver, mounting: Mounting, torque: float, materials: tuple[Material, Material]
) -> Estimate:
    """The pattern is the marking compound's or the loaded ellipse's, whichever is longer."""
    row, at = solver.summarise(mounting, with_backlash=False)[0], solver.positions
    if row["contact_type"] == FAILED:
        raise ConvergenceError(f"the search for first touch did not converge at {mounting}")
    if row["contact_type"] != POINT_CONTACT or row["path_edges"] & FACE_EDGES or at["edges"].any():
        return Estimate(math.nan, math.nan, float(row["contact_ratio"]))
    pinion = solver.pair.pinion
    points = working_points(pinion, solver.side, at["u"], at["z"])
    force = torque / np.abs(points.radius * points.local_normal[:, 1])
    least, greatest = at["least_curvature"], at["greatest_curvature"]
    hertz = point_contact(least, greatest, force, contact_modulus(materials))

    angle, error = at["angle"], at["error"]
    neighbours = (
        np.interp(angle + turn, angle, error, left=-np.inf, right=-np.inf)
        for turn in (-pinion.gear.pitch_angle, pinion.gear.pitch_angle)
    )
    lead = error - np.maximum(*neighbours)
    # The pressure at a handover lies between two positions.
    fine = np.linspace(angle[0], angle[-1], 2001)
    carries = np.interp(fine, angle, np.minimum(lead, 1.0)) >= 0
    pressure = np.interp(fine[carries], angle, hertz.pressure).max()

    marked = np.sqrt(2 * solver.marking_thickness / least)
    along_face = np.sqrt(least / at["band_curvature"])  # of the major axis
    margin = at["face_margin"] - along_face * np.maximum(marked, hertz.semi_major)
    return Estimate(float(pressure), float(margin.min()), float(row["contact_ratio"]))

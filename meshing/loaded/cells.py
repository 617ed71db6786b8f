"""The strips' pressure cut into cells, for pictures, files and the meshes of exported decks."""

import math
from typing import NamedTuple

import numpy as np

from hobbing.numerics.points import Array
from meshing.loaded.strips.valley import Rows

ACROSS = 11  # odd, so that one lies on the peak


class Cells(NamedTuple):
    """Arrays (strips, ACROSS). `radius` and `z` have a last axis for the pinion and the gear.

    `corners` (strips, ACROSS, 4, 3) lie in the fixed frame.
    """

    forces: Array
    area: Array
    pressure: Array
    radius: Array
    z: Array
    corners: Array


def cut_into_cells(strips: Rows) -> Cells:
    t = np.linspace(-1, 1, ACROSS + 1)
    lean, arch, half = (strips[name][:, None] for name in ("lean", "arch", "half"))
    passed = np.arcsin(t) - np.sqrt(1 - t * t) * (lean + arch * t)
    area = np.outer(2 * strips["half_width"] * strips["length"], np.diff(t) / 2)
    # What a sharp edge's cell would carry above the rounded edge's peak passes to its neighbours.
    total = strips["force"][:, None]
    most = np.maximum(strips["pressure"][:, None] * area[:, :1], total / ACROSS) * range(ACROSS + 1)
    forces = np.diff(
        np.clip(total * (passed / math.pi + 0.5), np.maximum(total - most[:, ::-1], 0), most)
    )
    pressure = np.minimum(forces / area, strips["pressure"][:, None])
    edges = (half * (t - lean / 2))[..., None]
    middles = (edges[:, 1:] + edges[:, :-1]) / 2
    radius, z = (
        strips[name][:, None] + middles * strips[f"{name}_rate"][:, None]
        for name in ("radius", "z")
    )
    line = strips["point"][:, None] + edges * strips["across"][:, None]
    start, end = line - strips["along"][:, None] / 2, line + strips["along"][:, None] / 2
    corners = np.stack([start[:, :-1], start[:, 1:], end[:, 1:], end[:, :-1]], axis=2)
    return Cells(forces, area, pressure, radius, z, corners)

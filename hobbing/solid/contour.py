"""A gear's transverse outline as lines and arcs, on the metal or offset from it."""

import cmath
import math
from typing import NamedTuple

import numpy as np

from hobbing.numerics.points import Complex
from hobbing.solid.biarcs import Arc, fit_arcs
from hobbing.solid.finished_sections import finished_sections
from hobbing.solid.outline import smooth_parts, surface
from hobbing.tooth import Tooth

LEAST_SAMPLES = 1025  # on each flank and fillet, at which the arcs are checked
DISC_SAMPLES = 257
# In modules. Between nearer points, the patches' own error would pass for curvature.
LEAST_DISC_CHORD = 1e-3
NO_LENGTH = 1e-7  # modules
INSIDE = 2e-5  # of a part


class Run(NamedTuple):
    """Points and unit normals in the section's plane. A land is given by its two ends."""

    points: Complex
    normals: Complex


def contour(tooth: Tooth, z: float, tolerance: float, offset: float = 0.0) -> list[Arc]:
    """The closed outline at `z`, counter-clockwise from the start of a top land.

    It is moved `offset` away from the metal, which must not exceed `largest_offset`, and goes
    round the corners on arcs. On a pointed tooth it starts above the ridge.
    """
    gear = tooth.gear
    turn = cmath.exp(1j * gear.pitch_angle)
    # So many that the chords between them sag by a few hundredths of the tolerance.
    samples = max(LEAST_SAMPLES, math.ceil(10 * math.sqrt(gear.module / tolerance)))
    up, down = (_curves(tooth, z, samples, rising) for rising in (True, False))
    runs = [
        _land(gear.outward, up[-1].points[-1], down[0].points[0]),
        *down,
        _land(gear.outward, down[-1].points[-1], up[0].points[0] * turn),
        *(Run(run.points * turn, run.normals * turn) for run in up),
    ]
    normals_after = [run.normals[0] for run in runs[1:]] + [runs[0].normals[0] * turn]

    pitch: list[Arc] = []
    for (points, normals), onward in zip(runs, normals_after, strict=True):
        moved = points + offset * normals
        if len(points) == 2:
            pitch.append(Arc(moved[0], moved[1], cmath.phase(points[1] / points[0])))
        else:
            pitch += fit_arcs(moved, 1j * gear.outward * normals, tolerance)
        corner = points[-1] + offset * onward
        pitch.append(Arc(moved[-1], corner, cmath.phase(onward / normals[-1])))
    pitch = [arc for arc in pitch if abs(arc.end - arc.start) > NO_LENGTH * gear.module]
    return [arc.turned(turn**index) for index in range(gear.teeth) for arc in pitch]


def largest_offset(tooth: Tooth, z: float) -> float:
    """Radius of the largest disc that can touch every point of the outline without cutting it.

    The fillet's curvature usually sets it, but so may the narrowest part of the space.
    """
    gear = tooth.gear
    turn = cmath.exp(1j * gear.pitch_angle)
    runs = _curves(tooth, z, DISC_SAMPLES, True) + _curves(tooth, z, DISC_SAMPLES, False)
    points, normals = np.hstack(runs)
    largest = math.inf
    for others in (points / turn, points, points * turn):
        chord = others - points[:, None]
        length, height = np.abs(chord), (chord * normals[:, None].conj()).real
        ahead = (height > 0) & (length > LEAST_DISC_CHORD * gear.module)
        largest = (length[ahead] ** 2 / (2 * height[ahead])).min(initial=largest)
    return float(largest)


def _curves(tooth: Tooth, z: float, count: int, rising: bool) -> list[Run]:
    """The pieces that lead up to the tip, or those that lead down from it."""
    sections, curves = finished_sections(tooth, z), []
    for piece, start, end in smooth_parts(tooth):
        if piece.kind in ("fillet", "flank", "chamfer") and piece.rising == rising:
            along = np.linspace(start, end, count)
            points = surface(sections, piece, along)
            if piece.kind == "flank" and np.ptp(points.radius) < NO_LENGTH * tooth.gear.module:
                continue
            if piece.kind == "flank" and tooth.finish[piece.side].profile_breaks:
                # On a crease the normal is the mean of two, so each part takes its own from inside.
                inside = along[[0, -1]] + (end - start) * np.array([INSIDE, -INSIDE])
                points.local_normal[:, [0, -1]] = surface(sections, piece, inside).local_normal
            direction = np.exp(1j * points.angle[0])
            normal = points.local_normal[0, :, 0] + 1j * points.local_normal[0, :, 1]
            curves.append(Run(points.radius[0] * direction, normal / np.abs(normal) * direction))
    return curves


def _land(outward: int, start: complex, end: complex) -> Run:
    ends = np.array([start, end])
    return Run(ends, outward * ends / np.abs(ends))

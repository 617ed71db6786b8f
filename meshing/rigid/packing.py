"""From teeth and mountings to the kernels' records."""

from functools import lru_cache
from itertools import pairwise

import numpy as np

from hobbing.points import Array
from hobbing.sides import Side, other
from hobbing.tooth import Tooth
from meshing.pair import Mounting, Pair
from meshing.rigid.cycle import curvature_survey
from meshing.rigid.records import FLANK, MESH, Record

# In modules: terms below this are left out of a doubly curved flank, for speed. A helicoid keeps
# them all, because telling a line of contact takes its curvature to many digits.
NEGLIGIBLE = 1e-9
BOUNDARY_PIECES = 48
# Least over greatest relative curvature. Below this a contact ellipse is over 22 times as long as
# it is wide.
CONFORMING = 2e-3


@lru_cache(maxsize=32)
def _packed_flank(tooth: Tooth, side: Side) -> Record:
    gear, patch = tooth.gear, tooth.flanks[side]
    flank = np.zeros((), FLANK)
    values = patch.coefficients[:2].T * [1, -gear.sign(side)]
    rows, columns, _ = values.shape
    flank["coefficients"][:rows, :columns] = values
    size = (np.abs(values) * [1, gear.pitch_radius]).max(axis=2) / gear.module
    counts = size > (NEGLIGIBLE if rows > 2 else 0)
    terms = (counts * np.arange(1, columns + 1)).max(axis=1)
    flank["row_terms"][:rows] = terms
    flank["rows"], flank["columns"] = np.flatnonzero(terms)[-1] + 1, terms.max()
    low, high = patch.profile_range
    flank["u_middle"], flank["u_half"] = (low + high) / 2, (high - low) / 2
    flank["half_face"], flank["outward"] = gear.face_width / 2, gear.outward
    breaks, cubics = _boundaries(tooth, side)
    flank["pieces"] = len(cubics)
    flank["breaks"][: len(breaks)], flank["boundaries"][: len(cubics)] = breaks, cubics
    return flank


def _boundaries(tooth: Tooth, side: Side) -> tuple[Array, Array]:
    """Form and tip lines as cubics (pieces, 4, 4) in z, with a break at every kink."""
    half = tooth.gear.face_width / 2
    ends = np.unique([-half, *tooth.kinks, half])
    pieces = 1 if tooth.gear.feed.straight else BOUNDARY_PIECES
    stretches = [
        np.linspace(low, high, int(np.ceil(pieces * (high - low) / (2 * half))) + 1)[1:]
        for low, high in pairwise(ends)
    ]
    breaks = np.concatenate([[-half], *stretches])
    offsets = np.diff(breaks)[:, None] * np.array([0, 0.25, 0.75, 1])
    sections = tooth.sections((breaks[:-1, None] + offsets).ravel())
    curves = [sections.joints[side].flank, sections.tip[side]]
    curves += [sections.form_radius(side), sections.tip_radius]
    values = np.stack(curves, axis=1).reshape(-1, 4, 4)
    cubics = np.linalg.solve(offsets[..., None] ** np.arange(3, -1, -1), values)
    return breaks, cubics.swapaxes(1, 2)


def frames(pair: Pair, mountings: Array, side: Side) -> Array:
    """Transforms (n, 3, 4) from the pinion to the gear, mirrored into the kernels' one case."""
    pinion, gear = pair.pinion.gear, pair.gear.gear
    into_gear = np.array([-gear.outward, gear.outward * gear.sign(side), 1])[:, None]
    axes = pair.pinion_axes(mountings) * [1, -pinion.sign(side), 1]
    return into_gear * np.concatenate([axes, -pair.gear_center(mountings)[..., None]], axis=-1)


def bare_mesh(driver: Tooth, driven: Tooth, side: Side) -> Record:
    """An array of one mesh, not yet placed."""
    mesh = np.zeros(1, MESH)
    mesh["pinion"], mesh["gear"] = _packed_flank(driver, side), _packed_flank(driven, side)
    mesh["module"], mesh["pitch"] = driver.gear.module, driver.gear.pitch_angle
    mesh["ratio"] = driver.gear.teeth / driven.gear.teeth
    mesh["overlap"] = abs(driver.gear.twist) * driver.gear.face_width
    middle = driven.flanks[side].points(0.0, 0.0)
    mesh["arm"] = middle.radius * abs(middle.local_normal[1])
    return mesh


def meshes(pair: Pair, side: Side) -> Record:
    """Fresh records (2,) for the working flanks and the idle ones."""
    both = np.zeros(2, MESH)
    for index, flank in enumerate((side, other(side))):
        both[index] = bare_mesh(pair.pinion, pair.gear, flank)[0]
        both["conforming"][index], both["localised"][index] = _character(pair, flank)
    return both


@lru_cache(maxsize=32)
def _character(pair: Pair, side: Side) -> tuple[bool, bool]:
    """Whether the flanks conform, and whether their gap surely has one minimum, as designed.

    Teeth that wrap round each other can also meet far from the line of action, so they are never
    taken to have one minimum.
    """
    mesh = bare_mesh(pair.pinion, pair.gear, side)
    mesh["frame"] = frames(pair, np.array([Mounting()]), side)
    half = min(pair.pinion.gear.face_width, pair.gear.gear.face_width) / 2
    turns = np.linspace(-1, 1, 9) * pair.pinion.gear.pitch_angle
    ratios = np.full((len(turns), 17), np.nan)
    curvature_survey(mesh, turns, np.linspace(-half, half, 17), ratios)
    found, middle = ratios[np.isfinite(ratios)], ratios[np.isfinite(ratios[:, 8]), 8]
    conforming = not (middle.size and np.median(middle) > CONFORMING)
    localised = not conforming and found.min() > CONFORMING and pair.gear.gear.outward > 0
    return conforming, bool(localised)

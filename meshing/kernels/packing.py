"""From teeth and mountings to the kernels' records."""

import math
import mmap
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hobbing.fillets.swept import SweptRoot
from hobbing.numerics.cells import taylor_cells
from hobbing.numerics.patch import Patch
from hobbing.numerics.points import Array
from hobbing.numerics.table import MAX_PROFILE_NODES, Bicubic
from hobbing.shape.finish import AMOUNTS, Finish
from hobbing.shape.sections import Sections
from hobbing.sides import Side, other
from hobbing.tooth import Tooth
from meshing.kernels.cycle import curvature_survey
from meshing.kernels.faces import datum_radius, leaves_stock, recut_start
from meshing.kernels.records import (
    AT_TIP,
    CELL_DEGREE,
    CELLS,
    FLANK_FACE,
    MAX_PIECES,
    MESH,
    NODES_PER_PITCH,
    RAMP,
    SHARP,
    SMOOTH,
    STARTS,
    WHOLE,
    Record,
)
from meshing.kernels.touch.lattice import packed_lattice
from meshing.pair import Mounting, Pair

# In modules: terms below this are left out of a doubly curved flank, for speed. A helicoid keeps
# them all, because telling a line of contact takes its curvature to many digits.
NEGLIGIBLE = 1e-9
BOUNDARY_PIECES = 48
# Least over greatest relative curvature. Below this a contact ellipse is over 22 times as long as
# it is wide.
CONFORMING = 2e-3
CREASE = 0.02  # radians between two faces, from which their joint is an edge
SAMPLES = np.array([0, 0.25, 0.75, 1])  # of a piece
# The most that rounding a relief's crease removes: in modules, in mm, and of the relief's amount.
ROUNDING = 2e-6, 1e-5, 1e-3
FOOT = 1e-5  # modules
MOST_STARTS = 64
ROUGH_FROM = 4  # inflections of the maps, from which a lattice is quicker than further starts
STEEPEST_ROUGH = math.radians(45)  # of shafts: beyond it a section crosses the mate's, lengthways
BRANCH_STRIDE = 6  # nodes
RIPPLE = 5e-4  # modules of a recut table's error

Fields = dict[str, Any]  # of a FLANK record; an array fills the start of its field


@lru_cache(maxsize=32)
def _packed_flank(tooth: Tooth, side: Side) -> Fields:
    gear, surface = tooth.gear, tooth.flanks[side]
    low, high = surface.profile_range
    half = gear.face_width / 2
    fields: Fields = {"u_middle": (low + high) / 2, "u_half": (high - low) / 2, "face": WHOLE}
    fields |= {"half_face": half, "outward": gear.outward, "faces": 1, "extents": [[-half, half]]}
    fields |= {"by_u_half": 2 / (high - low), "by_half_face": 1 / half}
    if isinstance(surface, Bicubic):
        return fields | _packed_tables(tooth, side, surface)
    return fields | _packed_patch(tooth, side, surface)


def _packed_patch(tooth: Tooth, side: Side, patch: Patch) -> Fields:
    gear = tooth.gear
    values = patch.coefficients[:2].T * [1, -gear.sign(side)]
    rows, columns, _ = values.shape
    size = (np.abs(values) * [1, gear.pitch_radius]).max(axis=2) / gear.module
    counts = size > (NEGLIGIBLE if rows > 2 else 0)
    terms = (counts * np.arange(1, columns + 1)).max(axis=1)
    breaks, sections = _pieces(tooth)
    limits = [sections.joints[side].flank, sections.tip[side]]
    limits += [sections.form_radius(side), sections.tip_form_radius(side)]
    fields: Fields = {"coefficients": values, "row_terms": terms}
    fields |= {"rows": np.flatnonzero(terms)[-1] + 1, "columns": terms.max()}
    if rows > 2:
        fields |= _packed_cells(
            values * (np.arange(columns) < terms[:, None])[..., None], tooth, patch
        )
    return fields | _boundaries(breaks, [limits] * 3 + [[gear.feed.rise(sections.z)] * 4])


@lru_cache(maxsize=2)
def _pieces(tooth: Tooth) -> tuple[Array, Sections]:
    """Where the boundaries of both sides break, and the tooth at their `_samples`."""
    half = tooth.gear.face_width / 2
    pieces = 1 if tooth.gear.feed.straight else BOUNDARY_PIECES
    stretches = [
        np.linspace(low, high, int(np.ceil(pieces * (high - low) / (2 * half))) + 1)[1:]
        for low, high in pairwise(np.unique([-half, *tooth.kinks, half]))
    ]
    breaks = np.concatenate([[-half], *stretches])
    return breaks, tooth.sections(_samples(breaks))


def _packed_cells(series: Array, tooth: Tooth, patch: Patch) -> Fields:
    """Nothing where the cells would differ from the series by more than half its least term."""
    gear, powers = tooth.gear, np.arange(CELL_DEGREE + 1)
    cells, left = taylor_cells(np.moveaxis(series, 2, 0), CELLS, CELL_DEGREE)
    if (left * [1, gear.pitch_radius]).max() > NEGLIGIBLE / 2 * gear.module:
        return {}
    units = (gear.face_width / 2) ** powers[:, None] * (np.ptp(patch.profile_range) / 2) ** powers
    return {"celled": True, "cells": cells / units}


def _packed_tables(tooth: Tooth, side: Side, flank: Bicubic) -> Fields:
    """Each cell of the tables along the face is one piece of the boundaries."""
    assert isinstance(tooth.root, SweptRoot)
    root, module = tooth.root.tables[side], tooth.gear.module
    breaks = np.unique(flank.z)
    z = _samples(breaks)
    sections, datum = tooth.sections(z), datum_radius(tooth, side, z)
    form, tip = sections.joints[side].flank, sections.tip[side]
    start = np.full_like(z, min(recut_start(tooth, side), tip.max() + module))
    has_flank, has_recut = (
        inside.reshape(-1, 4)[:, 1:3].any(axis=1) for inside in (form < tip, start < form)
    )
    turned = sections.fillet(side, [1.0]).normal - sections.flank(side, [0.0]).normal
    bend = np.linalg.norm(turned, axis=-1).reshape(-1, 4)[:, 1:3].mean(axis=1)
    joints = np.where(has_flank, np.where(has_recut & (bend < CREASE), SMOOTH, SHARP), AT_TIP)

    # Where no flank is left its two limits cross, and part the more the further a flank is.
    away = np.maximum(breaks[:-1][has_flank] - z[:, None], z[:, None] - breaks[1:][has_flank])
    crossed = form + away.min(axis=1, initial=module * 1e3).clip(0)
    bounds = (crossed, tip), (start, form), (np.minimum(start, crossed), tip)
    curves = [[low, high, low + datum, high + datum] for low, high in bounds]
    curves.append([datum, *root.points([[0.0], [1.0]], z).radius, tooth.gear.feed.rise(z)])

    tables = np.zeros((2, len(flank.z), MAX_PROFILE_NODES, 4))
    for face, table in enumerate((flank, root)):
        tables[face, :, : table.nodes.shape[1]] = -tooth.gear.sign(side) * table.nodes[:, :, 1]
    return _boundaries(breaks, curves) | {
        "tabulated": True,
        "faces": 1 + has_recut.any(),
        "extents": [_extent(breaks, has_flank), _extent(breaks, has_recut)],
        "joints": joints,
        "table_rows": np.flatnonzero(np.diff(flank.z) > 0),
        "table_columns": [flank.nodes.shape[1], root.nodes.shape[1]],
        "tables": tables,
    }


def _extent(breaks: Array, chosen: ArrayLike) -> Array:
    """The sections between which the chosen pieces lie."""
    pieces = np.flatnonzero(chosen)
    return breaks[[pieces[0], pieces[-1] + 1]] if pieces.size else np.zeros(2)


def _samples(breaks: Array) -> Array:
    """The sections (4 pieces,) through which each piece's cubics pass."""
    return (breaks[:-1, None] + np.diff(breaks)[:, None] * SAMPLES).ravel()


def _boundaries(breaks: Array, curves: list[list[Array]]) -> Fields:
    """Cubics in z for each face's four curves, which are given at `_samples`."""
    powers = np.arange(3, -1, -1)
    values = np.reshape(curves, (len(curves), 4, -1, 4)).swapaxes(1, 2)
    cubics = values @ np.linalg.inv(SAMPLES[:, None] ** powers).T
    cubics /= np.diff(breaks)[:, None, None] ** powers
    steps = np.linspace(breaks[0], breaks[-1], MAX_PIECES + 1)
    piece_from = np.searchsorted(breaks[1:-1], steps, side="right")
    return {
        "pieces": len(breaks) - 1,
        "breaks": breaks,
        "piece_from": piece_from,
        "boundaries": cubics,
    }


def _packed_finish(finish: Finish) -> Fields:
    gear, ramps = finish.gear, np.zeros(len(finish.ramps), RAMP)
    for index, (along_face, start, run, amount, parabolic) in enumerate(finish.ramps):
        rounding = min(ROUNDING[0] * gear.module, ROUNDING[1], ROUNDING[2] * amount)
        band, foot = 0.0 if parabolic else 4 * rounding / amount, FOOT * gear.module / abs(run)
        ramps[index] = along_face, start, 1 / run, amount, band, foot, 0, 0, 0
    fields: Fields = {name: getattr(finish.modifications, name) for name in AMOUNTS} | {
        "active": True,
        "follows_datum": not gear.feed.straight,
        "crease_bend": 1.0,
        "base_radius": finish.base_radius,
        "by_base": 1 / finish.base_radius,
        "knee": finish.knee,
        "middle_roll": (finish.form_roll + finish.tip_roll) / 2,
        "by_span": 1 / (finish.tip_roll - finish.form_roll),
        "by_face": 1 / gear.face_width,
        "ramp_count": len(ramps),
        "ramps": ramps,
    }
    if grid := finish.grid:
        fields |= {"rows": len(grid.roll), "columns": len(grid.z), "map_nodes": grid.nodes}
        fields |= {"map_roll": grid.roll, "map_z": grid.z}
    return fields


def frames(pair: Pair, mountings: Array, side: Side) -> Array:
    """Transforms (n, 3, 4) from the pinion to the gear, mirrored into the kernels' one case."""
    pinion, gear = pair.gears
    into_gear = np.array([-gear.outward, gear.outward * gear.sign(side), 1])[:, None]
    axes = pair.pinion_axes(mountings) * [1, -pinion.sign(side), 1]
    return into_gear * np.concatenate([axes, -pair.gear_center(mountings)[..., None]], axis=-1)


def bare_mesh(driver: Tooth, driven: Tooth, side: Side) -> Record:
    """An array of one mesh, not yet placed."""
    mesh = _blank_meshes(1)
    _fill(mesh, driver, driven, side)
    return mesh


def _blank_meshes(count: int) -> Record:
    """Pages come from the system as they are touched. NumPy would ask for huge ones, and clearing
    those takes longer than a solve."""
    return np.frombuffer(mmap.mmap(-1, count * MESH.itemsize, access=mmap.ACCESS_COPY), MESH)


def _fill(mesh: Record, driver: Tooth, driven: Tooth, side: Side) -> None:
    """Most of a record is room for the largest tables, so only what is used is written."""
    for member, tooth in (("pinion", driver), ("gear", driven)):
        _write(mesh[member], _packed_flank(tooth.as_cut, side))
        if tooth.modifications[side]:
            _write(mesh[member]["finish"], _packed_finish(tooth.finish[side]))
            mesh["finished"] = True
    mesh["module"], mesh["pitch"] = driver.gear.module, driver.gear.pitch_angle
    mesh["ratio"] = driver.gear.teeth / driven.gear.teeth
    mesh["twist"] = -driver.gear.sign(side) * driver.gear.twist
    mesh["arm"] = _arm(driven.as_cut, side)


def _plan_search(mesh: Record, pair: Pair, side: Side) -> None:
    """Choose how the highest of several peaks is found."""
    teeth = {"pinion": pair.pinion, "gear": pair.gear}
    finished = {name: tooth for name, tooth in teeth.items() if tooth.modifications[side]}
    waves = sum(_inflections(tooth, side) for tooth in finished.values())
    swept = pair.pinion.swept or pair.gear.swept
    mesh["starts"] = min(STARTS + waves, MOST_STARTS)
    mesh["stride"] = 1 if swept else NODES_PER_PITCH // (8 if waves else 2)
    if waves >= ROUGH_FROM and abs(pair.shaft_angle) <= STEEPEST_ROUGH:
        mesh["rough"], mesh["starts"], mesh["stride"] = True, STARTS, 1
        for name, tooth in finished.items():
            _write(mesh[name]["finish"]["lattice"], packed_lattice(tooth, side))
    elif swept and not mesh["localised"] and not any(_rippled(t, side) for t in teeth.values()):
        mesh["branched"], mesh["stride"] = True, BRANCH_STRIDE


def _rippled(tooth: Tooth, side: Side) -> bool:
    """A table rounds a second crease with ripples, whose peaks come and go between two nodes."""
    root = tooth.root
    return isinstance(root, SweptRoot) and root.tables[side].error > RIPPLE * tooth.gear.module


@lru_cache(maxsize=32)
def _inflections(tooth: Tooth, side: Side) -> int:
    """The most times that a map turns from hollow to full, up the profile and along the face. Each
    hollow may part two minima of the gap."""
    count, grid, module = 0, tooth.finish[side].grid, tooth.gear.module
    if grid is None:
        return 0
    for axis, places in enumerate((grid.roll[1:-1], grid.z[1:-1])):
        slopes = np.moveaxis(grid.nodes[1:-1, 1:-1, 1 + axis], axis, 1)
        hollow = np.diff(slopes) * np.diff(places) < -8 * ROUNDING[0] * module
        count += int(np.diff(hollow).sum(axis=1).max())
    return count


def _write(record: Record, fields: Fields) -> None:
    for name, value in fields.items():
        record[name][(0, *map(slice, np.shape(value)))] = value


@lru_cache(maxsize=32)
def _arm(tooth: Tooth, side: Side) -> float:
    middle = tooth.flanks[side].points(0.0, 0.0)
    return float(middle.radius * abs(middle.local_normal[1]))


def meshes(pair: Pair, side: Side) -> Record:
    """Fresh records (2,) for the working flanks and the idle ones."""
    both, teeth = _blank_meshes(2), (pair.pinion, pair.gear)
    as_cut = *(tooth.as_cut for tooth in teeth), pair.center_distance, pair.shaft_angle
    pinion, gear = pair.gears
    crossed = pinion.helix_angle + gear.outward * gear.helix_angle != 0
    for index, flank in enumerate((side, other(side))):
        _fill(both[index : index + 1], pair.pinion, pair.gear, flank)
        both["conforming"][index], localised = _character(*as_cut, flank)
        finishes = [tooth.finish[flank] for tooth in teeth if tooth.modifications[flank]]
        localised &= all(finish.modifications.convex for finish in finishes)
        both["localised"][index], both["crossed"][index] = localised, crossed
        both["followable"][index] = localised and not any(finish.ramps for finish in finishes)
        _plan_search(both[index : index + 1], pair, flank)
    return both


@lru_cache(maxsize=32)
def _character(
    pinion: Tooth, gear: Tooth, distance: float, shaft_angle: float, side: Side
) -> tuple[bool, bool]:
    """Whether the cut flanks conform, and whether their gap surely has one minimum, as designed.

    Teeth that wrap round each other can also meet far from the line of action, so they are never
    taken to have one minimum. Nor are those on which a short hob has left stock. Any other recut
    falls away from the flank, so the flank alone is surveyed.
    """
    pair, mesh = Pair(pinion, gear, distance, shaft_angle), bare_mesh(pinion, gear, side)
    mesh["frame"] = frames(pair, np.array([Mounting()]), side)
    half = min(each.face_width for each in pair.gears) / 2
    stock = leaves_stock(pair.pinion, side) or leaves_stock(pair.gear, side)
    mesh["pinion"]["face"] = mesh["gear"]["face"] = WHOLE if stock else FLANK_FACE
    turns = np.linspace(-1, 1, 9) * pair.pinion.gear.pitch_angle
    ratios = np.full((len(turns), 17), np.nan)
    curvature_survey(mesh, turns, np.linspace(-half, half, 17), ratios)
    found, middle = ratios[np.isfinite(ratios)], ratios[np.isfinite(ratios[:, 8]), 8]
    conforming = not (middle.size and np.median(middle) > CONFORMING)
    localised = not conforming and found.min() > CONFORMING and not pair.gears[1].internal
    return conforming, bool(localised) and not stock

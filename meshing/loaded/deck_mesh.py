"""Meshes of both members that are fine where they touch, for a solver that has no half-space."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from hobbing.numerics.points import Array
from hobbing.shape.profile import lengths, profile, samples_from
from meshing.compliance.mesh import Divisions, Segment, segment
from meshing.compliance.outline import flank_foot
from meshing.compliance.sector import Sector, around, index_in, join
from meshing.loaded.cells import cut_into_cells
from meshing.loaded.contact import LoadedContact

# Elements along and across a patch of contact.
ALONG, ACROSS = 10, 6
# Least and largest element lengths in modules, along the face and up the flank.
FACE_SIZES, FLANK_SIZES = (0.12, 0.45), (0.03, 0.2)
GROWTH = 0.4  # of an element's length per length away from the contact
MOST_SLICES, MOST_FLANK_ELEMENTS = 48, 36
NEARLY_TOUCHING = 1.5  # wind-ups: a tooth pair that starts this close may come into contact
SURVEY_SECTIONS = 129

Patch = tuple[float, float, float]  # an interval that needs fine elements, and their length


@dataclass(frozen=True, eq=False)
class RefinedPair:
    """`pairs` are the tooth pairs that touch or nearly touch at `contact`'s position."""

    contact: LoadedContact
    sectors: tuple[Sector, Sector]
    pairs: tuple[int, ...]


def refined_pair(contact: LoadedContact, more_teeth: int = 0) -> RefinedPair:
    """`more_teeth` on each side of each sector show what its free ends do."""
    mounted = contact.mounted
    facing = np.array(mounted.pairs_at(contact.angle))
    angles = contact.angle + facing * mounted.elastic.pair.pinion.gear.pitch_angle
    turns = mounted.survey(angles, SURVEY_SECTIONS)[1]["turn"].max(axis=1)
    near = facing[contact.rigid_error - turns < NEARLY_TOUCHING * contact.wind_up]
    pairs = tuple(sorted({*contact.pair_forces, *near.tolist()}))
    pinion, gear = (_sector(contact, member, pairs, more_teeth) for member in (0, 1))
    return RefinedPair(contact, (pinion, gear), pairs)


def _sector(contact: LoadedContact, member: int, pairs: Sequence[int], more_teeth: int) -> Sector:
    elastic, strips = contact.mounted.elastic, contact.strips
    tooth, refinement = elastic.teeth[member], elastic.refinement
    gear = tooth.gear
    loaded = {pair: strips["pair"] == pair for pair in contact.pair_forces}
    sections = cut_into_cells(strips).z[..., member]
    spans = [(sections[own].min(), sections[own].max()) for own in loaded.values()]
    half, unit = gear.face_width / 2, gear.module * math.cos(gear.helix_angle)
    patches = [(low, high, (high - low) / ALONG) for low, high in spans]
    z = _stations(-half, half, patches, np.multiply(FACE_SIZES, unit), MOST_SLICES, refinement)

    # The sector's cut ends are free, so they are kept a rim's thickness away from the load.
    rim = abs(gear.root_radius - tooth.rim_radius) / gear.root_radius / gear.pitch_angle
    guards = max(1, math.ceil(rim - 0.25)) + more_teeth
    carrying = [elastic.tooth_numbers(pair)[member] for pair in loaded]
    touching = [elastic.tooth_numbers(pair)[member] for pair in pairs]
    first, last = min(min(carrying) - guards, *touching), max(max(carrying) + guards, *touching)
    full = Divisions().refined(refinement)
    idle = segment(
        tooth, z, replace(full, flank=max(2, full.flank // 3), root=max(3, full.root // 2))
    )
    segments = dict.fromkeys(around(range(first, last + 1), gear.teeth), idle)
    for pair, at in zip(pairs, touching, strict=True):
        own = loaded.get(pair)
        segments[index_in(segments, at)] = (
            segment(tooth, z, full) if own is None else _fine_tooth(contact, member, own, z, full)
        )
    return join(segments)


def _fine_tooth(
    contact: LoadedContact, member: int, own: NDArray[np.bool_], z: Array, full: Divisions
) -> Segment:
    elastic, cells = contact.mounted.elastic, cut_into_cells(contact.strips[own])
    radius, along = cells.radius[..., member].ravel(), cells.z[..., member].ravel()
    tooth = elastic.teeth[member]
    # Each loaded cell's place up the flank, as a share of the flank's length in its section.
    sections, side, outward = tooth.sections(along), elastic.side, tooth.gear.outward
    flank = profile(sections, side, samples_from(flank_foot(tooth, sections, side)))
    climbed = lengths(flank)
    rows = zip(outward * radius, outward * flank.radius, climbed, strict=True)
    shares = np.array([np.interp(*row) for row in rows]) / climbed[:, -1]
    length = climbed[:, -1].mean()
    width = 2 * contact.strips["half_width"][own].max() / length
    patch = (shares.min(), shares.max(), width / ACROSS)
    sizes = np.multiply(FLANK_SIZES, tooth.gear.module / length)
    stations = _stations(0, 1, [patch], sizes, MOST_FLANK_ELEMENTS, elastic.refinement)
    return segment(tooth, z, replace(full, flank=len(stations) - 1), stations)


def _stations(
    start: float, end: float, patches: Sequence[Patch], sizes: Array, most: int, refinement: float
) -> Array:
    """Nodes from `start` to `end` whose spacing is each patch's within it and grows away."""
    x = np.linspace(start, end, 1001)
    size = np.full(x.shape, sizes[1])
    for low, high, fine in patches:
        away = np.maximum(np.maximum(low - x, x - high), 0)
        size = np.minimum(size, max(fine, sizes[0]) + GROWTH * away)
    passed = np.concatenate([[0], np.cumsum(2 * np.diff(x) / (size[1:] + size[:-1]))])
    count = max(4, round(min(passed[-1], most) * refinement))
    return np.interp(np.linspace(0, passed[-1], count + 1), passed, x)

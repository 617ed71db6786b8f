"""Mounted solids clear each other through the mesh cycle, and collide after a small turn."""

import numpy as np
import pytest

from hobbing.solid.mesh import solid
from hobbing.tools.shaper import Shaper
from meshing.pair import assemble, rotation
from meshing.phase import centered_poses
from tests.independent.solids import overlap
from tests.support import make_tooth

# Each tooth is thinned by this much, which leaves as much normal backlash on either side.
PLAY = 0.02
TOLERANCE = 0.008
ASYMMETRIC = {"angle": (30, 20), "profile_shift": 0.5}

PAIRS = {
    "spur": ((18, {}), (25, {})),
    "helix 30 with shift": (
        (15, {"helix": 30, "profile_shift": 0.4}),
        (22, {"helix": -30, "profile_shift": 0.2}),
    ),
    "convex and concave": (
        (22, {"helix": 15, "form": "convex"}),
        (33, {"helix": -15, "form": "concave"}),
    ),
    "asymmetric with shift": ((20, ASYMMETRIC), (27, ASYMMETRIC)),
    # The shifts move the line of contact along the face, which must be wide enough to hold it.
    "crossed": (
        (20, {"helix": 25, "face": 36.0, **ASYMMETRIC}),
        (27, {"helix": 10, "face": 36.0, **ASYMMETRIC}),
    ),
    "ring": (
        (20, {"angle": (30, 20)}),
        (50, {"angle": (30, 20), "profile_shift": -0.5, "internal": True, "tool": Shaper(25)}),
    ),
}


@pytest.mark.parametrize("name", PAIRS)
def test_mating_solids_overlap_only_when_turned_past_their_backlash(name):
    teeth = [
        make_tooth(count, **{"face": 10.0, "thickness_reduction": PLAY} | keys)
        for count, keys in PAIRS[name]
    ]
    pair, gear = assemble(*teeth), teeth[1].gear
    meshes, poses = [solid(tooth, TOLERANCE) for tooth in teeth], centered_poses(pair)

    def shared(pinion_angle, lead):
        turns = -pinion_angle, gear.outward * pair.ratio * pinion_angle + lead
        placed = []
        for mesh, pose, turn in zip(meshes, poses, turns, strict=True):
            turned = pose.copy()
            turned[:3, :3] = pose[:3, :3] @ rotation(2, turn)
            placed.append(mesh.copy().apply_transform(turned))
        return overlap(*placed)

    for pinion_angle in np.arange(3) * teeth[0].gear.pitch_angle / 3:
        assert shared(pinion_angle, 0.0) == 0
    for direction in (-1, 1):
        assert shared(0.0, direction * 2 * PLAY / gear.pitch_radius) > 1e-4

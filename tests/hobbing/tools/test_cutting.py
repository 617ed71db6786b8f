"""The generated tooth against a hob that is moved through its whole motion by brute force."""

import numpy as np
import pytest

from hobbing.solid.outline import pieces, trace
from tests.hobbing.survey import gear_of
from tests.independent.hobbing_machine import Machine
from tests.support import cached_cut

MICROMETRE = 1e-3

# The machine, the face width, and whether any section is undercut.
CUTS = {
    "convex": (Machine(33, 4, 30, 68.3, helix=15), 20, False),
    "concave": (Machine(47, 4, 30, -97.3, helix=-15), 20, False),
    "undercut at the ends": (Machine(22, 4, 30, 45.5, helix=15), 20, True),
    "undercut throughout": (Machine(12, 4, 30, 24), 20, True),
    "steep": (Machine(24, 2, 28, 120, helix=45), 10, True),
    "left-hand hob of three starts": (Machine(24, 2, 28, 60, -30, shift=0.3, starts=-3), 16, True),
    "pointed": (Machine(14, 4, 20, -30, helix=10, shift=0.6), 20, False),
}


@pytest.mark.parametrize("name", CUTS)
def test_the_hob_touches_the_whole_cut_surface_and_enters_it_nowhere(name):
    machine, face, undercut = CUTS[name]
    tooth = cached_cut(gear_of(machine, face))
    sections = tooth.sections(np.linspace(-face / 2, face / 2, 5))
    assert sections.joints.drive.undercut.any() == undercut
    assert sections.pointed.any() == (name == "pointed")
    for piece in pieces(tooth.gear):
        radius, angle = trace(sections, piece, np.linspace(0, 1, 9))
        depth = machine.deepest(radius, angle, sections.z[:, None])
        assert depth.max() < MICROMETRE, piece
        if piece.kind != "top land":
            assert depth.min() > -MICROMETRE, piece


@pytest.mark.parametrize("extra", [-2 * MICROMETRE, 2 * MICROMETRE])
def test_the_machine_notices_two_micrometres_of_stock(extra):
    machine, face, _ = CUTS["convex"]
    flank = cached_cut(gear_of(machine, face)).sections([-7.0, 3.0]).flank("drive", [0.2, 0.8])
    x, y, z = np.moveaxis(flank.position + extra * flank.normal, -1, 0)
    depth = machine.deepest(np.hypot(x, y), np.arctan2(y, x), z)
    assert depth == pytest.approx(extra, rel=0.01)


def test_the_flank_that_trimming_drops_is_really_cut_away():
    machine, face, _ = CUTS["undercut throughout"]
    tooth = cached_cut(gear_of(machine, face))
    joint = tooth.sections(face / 2).joints.drive.flank
    cusp = tooth.envelope.singular_parameter("drive", face / 2)
    dropped = tooth.envelope.edge("drive", cusp + (joint - cusp) * [-0.5, 0, 0.5], face / 2)
    assert machine.deepest(dropped.radius, dropped.angle, dropped.z).min() > 10 * MICROMETRE

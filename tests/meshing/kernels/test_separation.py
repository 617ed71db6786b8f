"""The pattern's search, against a look at every angle."""

import math
from pathlib import Path

import numpy as np
import pytest

import tca
from meshing.kernels.separation import sweep_separation
from meshing.pair import Mounting
from meshing.rigid import marking
from meshing.rigid.contact import analyse
from meshing.rigid.solver import Solver
from tca.design.design import Design

STUDY = Path(tca.__file__).parent / "examples/convex-concave.toml"


def at_every_angle(meshes, angles, errors, u, z, least):
    each = np.empty((len(angles), *least.shape))
    for index, found in enumerate(each):
        sweep_separation(meshes, angles[index : index + 1], errors[index : index + 1], u, z, found)
    least[:] = each.min(axis=0)


@pytest.mark.parametrize("degrees", [0.5, 3])
def test_the_pattern_marks_the_points_that_some_angle_marks(monkeypatch, degrees):
    solver = Solver(Design(tca.load_study(STUDY)).pair)
    mounting, film = Mounting(0, math.radians(degrees)), solver.marking_thickness
    searched = analyse(solver, mounting).patterns
    monkeypatch.setattr(marking, "sweep_separation", at_every_angle)
    for found, least in zip(searched, analyse(solver, mounting).patterns, strict=True):
        assert (least < film).sum() > 10
        assert found[least < film] == pytest.approx(least[least < film], abs=0.05 * film)
        assert np.abs(found - least)[least < 3 * film].max() < 2 * film

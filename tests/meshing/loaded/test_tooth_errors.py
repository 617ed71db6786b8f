"""Errors of manufacture in the gap, the forces on the bearings, and bearings that yield."""

import math
from functools import partial

import numpy as np
import pytest

import tca
from meshing.loaded.cycle import run_cycle
from meshing.loaded.model import PERFECT, Mounted, ToothErrors
from meshing.loaded.position import solve
from meshing.loaded.revolution import _errors_in, loaded_revolution, worst_meshes
from meshing.pair import Mounting
from meshing.rigid.revolution import revolution
from meshing.rigid.solver import Solver
from tca.design.design import Design
from tca.stages.loaded.record import values_of
from tca.stages.loaded.stage import elastic_pair

TORQUE = 6e4


def design(pinion=None, gear=None, **tables):
    keys = {
        "pair": {"module": 2, "backlash": 0.15},
        "pinion": {"teeth": 20, "face_width": 14} | (pinion or {}),
        "gear": {"teeth": 30, "face_width": 14} | (gear or {}),
        "load": {"torque": TORQUE / 1e3},
        "loaded": {"refinement": 0.5, "positions": 9},
    }
    return Design(tca.Study(**keys | tables))


def pitches(teeth, seed):
    return {"pitch": np.random.default_rng(seed).normal(0, 0.002, teeth).tolist()}


def test_a_common_advance_only_turns_the_gear():
    elastic = elastic_pair(design())
    even, ahead = (
        solve(Mounted(elastic, errors=ToothErrors(advances=(turn,))), 0.05, TORQUE)
        for turn in (0.0, 3e-4)
    )
    assert ahead.error - even.error == pytest.approx(3e-4, rel=1e-6)
    assert ahead.rigid_error - even.rigid_error == pytest.approx(3e-4, rel=1e-6)
    assert ahead.pressure == pytest.approx(even.pressure, rel=1e-6)


def test_a_proud_pair_takes_load_as_the_stiffer_of_two_springs_would():
    elastic, turn = elastic_pair(design()), 1e-4
    even = solve(Mounted(elastic), math.pi / 40, TORQUE)
    (first, one), (_, other) = even.pair_forces.items()
    errors = ToothErrors(advances=tuple(np.roll([turn, 0, 0, 0], first)))
    proud = solve(Mounted(elastic, errors=errors), math.pi / 40, TORQUE)
    # Each pair yields by its own force, and the rims by both, so more moves than between springs.
    springs = turn / even.wind_up * one * other / (one + other)
    assert 1 < (proud.pair_forces[first] - one) / springs < 2
    assert proud.forces.sum() == pytest.approx(even.forces.sum(), rel=1e-3)


def test_a_cycle_of_several_pitches_with_no_error_is_that_of_one():
    elastic = elastic_pair(design())
    one, three = (
        run_cycle(elastic, Mounting(), TORQUE, errors=errors).summary
        for errors in (PERFECT, ToothErrors(0.0, (0.0,) * 3, 3))
    )
    for name in ("max_pressure_off_edge", "root_stress", "contact_ratio", "mean_wind_up"):
        assert getattr(three, name) == pytest.approx(getattr(one, name), rel=0.01)


@pytest.mark.parametrize("flank", ["drive", "coast"])
def test_under_a_light_load_each_mesh_has_its_rigid_error(flank):
    errors = {"errors": pitches(20, 1)}, {"errors": pitches(30, 2)}
    made = design(*errors, contact={"flank": flank})
    solver, elastic = Solver(made.pair, flank), elastic_pair(made)
    solver.summarise(Mounting(), with_backlash=False)
    rigid = revolution(made.pair, flank, solver.meshes[:1], 0.0).error
    even = run_cycle(elastic, Mounting(), TORQUE, 3, halvings=0)
    for mesh in (0, 17, 43):
        own, common = _errors_in(even, mesh)
        contact = solve(Mounted(elastic, errors=own), even.pitch / 4, 1.0)
        found = contact.error + common
        assert found == pytest.approx(rigid[mesh, rigid.shape[1] // 4], abs=1e-6)


@pytest.mark.release
def test_the_meshes_that_rank_worst_hold_the_worst_of_all():
    made = design({"errors": pitches(20, 1) | {"runout": 0.01}}, {"errors": pitches(30, 2)})
    cycle = partial(run_cycle, elastic_pair(made), Mounting(), TORQUE, 9, 4)
    even = cycle(PERFECT)
    some, every = (loaded_revolution(even, cycle, meshes) for meshes in (None, list(range(60))))
    assert len(worst_meshes(even)) < 25
    assert some.transmission_error == pytest.approx(every.transmission_error, rel=0.01)
    for name in ("max_pressure", "max_pressure_off_edge", "root_stress"):
        ours, all_of_them = (
            np.max([getattr(each.summary, name) for each in whole.cycles], axis=0)
            for whole in (some, every)
        )
        assert ours == pytest.approx(all_of_them, rel=0.01)
        assert np.any(ours > 1.02 * getattr(even.summary, name))


def test_runout_moves_no_load_and_adds_its_whole_size_to_the_error():
    case = tca.run(design({"errors": {"runout": 0.02}}).study).typed.cases[0]
    worst, even = case.revolution.loaded, case.loaded
    assert worst.max_pressure_mpa == even.max_pressure_mpa
    assert worst.transmission_error_um == pytest.approx(20 + even.transmission_error_um, rel=0.01)


@pytest.mark.parametrize(
    ("flank", "internal"), [("drive", False), ("coast", False), ("drive", True)]
)
def test_the_mesh_forces_are_those_of_the_closed_forms(flank, internal):
    relief = {"tip_relief": {"amount": 0.02, "length": 1}}
    helix = {"helix_angle": 20, "hand": "right", "modifications": relief}
    mate = {"internal": True, "teeth": 70} if internal else {"hand": "left"}
    made = design(helix | {"profile_shift": 0.4}, helix | mate, contact={"flank": flank})
    found = values_of(run_cycle(elastic_pair(made), Mounting(), TORQUE, 5, halvings=0))
    pinion = made.gears[0]
    working = made.pair.center_distance * 20 / 50
    angle = math.acos(pinion.base_radius(flank) / working)
    axial = TORQUE / pinion.pitch_radius * math.tan(math.radians(20))
    assert found["tangential_force_n"] == pytest.approx(TORQUE / working, rel=3e-3)
    assert found["radial_force_n"] == pytest.approx(TORQUE / working * math.tan(angle), rel=0.015)
    # Turned clockwise about +z, a right-hand screw moves toward -z.
    assert found["axial_force_n"] == pytest.approx(-axial if flank == "drive" else axial, rel=0.01)


@pytest.mark.parametrize("offset", [0, 25, -80])
def test_bearings_sag_and_tilt_as_two_springs_do(offset):
    def retreat(**bearings):
        shaft = {"span": 100, "offset": offset, "diameter": 25} | bearings
        return np.array(elastic_pair(design({"shaft": shaft})).shafts[0].retreat(np.full(20, 50.0)))

    near, far = 1e3 * (0.5 + offset / 100), 1e3 * (0.5 - offset / 100)  # the reactions
    added = retreat(bearing_stiffness="400 N/µm") - retreat()
    expected = (near**2 + far**2) / 1e3 / 4e5, (near - far) / 4e5 / 100, 0
    assert added == pytest.approx(expected, rel=1e-6, abs=1e-12)

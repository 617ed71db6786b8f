"""The arrays against the code that takes one pair at a time."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tca
from meshing.lubrication.loss import loss_factor
from meshing.shifts import pinion_share
from tca.sizing.candidate import Candidate
from tca.sizing.search import Search
from tests.tca.sizing.briefs import SOFT, every_candidate, requirements, space_of

RING = {"gear.internal": True, "size.ratio": 3.3, "size.center_distance": 50}
SPECTRUM = [
    {"torque": 120, "speed": 300, "share": 0.001},
    {"torque": 80, "share": 0.5},
    {"torque": -60, "speed": 4000, "share": 0.499},
]
VARIANTS = [
    RING,
    {"size.ratio": 0.45},
    {"material": SOFT},
    {"pinion.material": SOFT, "material": None, "gear.material.name": "18CrNiMo7-6"},
    {"load.spectrum": SPECTRUM},
    {"contact.flank": "both", "load.coast_torque": 130},
    {"capacity.edition": 2006},
    {"capacity.flank_correction": "optimized", "capacity.limited_pitting": True},
    {"capacity.mesh_misalignment": 0.002, "capacity.base_pitch_deviation": 0.003},
    {"rating.application_factor": 1.4, "rating.dynamic_factor": 1.1},
    {"rating.contact_face_load_factor": 1.05, "rating.transverse_load_factor": 1.0},
    {"pinion.tool.kind": "shaper", "gear.tool.tip_radius_factor": 0.2},
    {"pinion.tip_chamfer": 0.15, "gear.rim_thickness": 6, "capacity.gear.web_thickness": 4},
    {"size.allow_undercut": True, "size.balanced_sliding": False, "size.module": [3, 4]},
    {"pair.pressure_angle": 25, "pair.backlash": 0.4},
    {"pinion.modifications.lead_crowning": 0.012, "pinion.thickness_reduction": 0.1},
    {
        f"{m}.{k}": v
        for m in ("pinion", "gear")
        for k, v in (("addendum_factor", 1.25), ("tool.addendum_factor", 1.5))
    },
]


def sound(space, count, seed=0):
    found = list(every_candidate(space))
    for index in np.random.default_rng(seed).permutation(len(found))[:count]:
        if found[index][0].is_sound:
            yield found[index]


@settings(max_examples=60)
@given(
    st.lists(st.sampled_from(VARIANTS), max_size=2),
    st.sampled_from([0, 7, 20, 33]),
    st.sampled_from([3, 40, 400]),
    st.sampled_from([20, 1500, 20000]),
    st.integers(3, 9),
    st.sampled_from([1, 5000]),
)
def test_the_screen_never_rejects_what_the_rating_accepts(
    variants, helix, torque, speed, grade, life
):
    changes = {"size.helix_angle": helix, "load.torque": torque, "load.speed": speed}
    changes |= {"capacity.accuracy_class": grade, "capacity.life": life}
    for variant in variants:
        changes |= variant
    changes |= RING if RING in variants else {}
    for candidate, most in sound(space_of(changes), 6):
        rated = candidate.safeties()
        assert rated is None or ((rated <= most) | np.isinf(rated)).all(), candidate.choice


def test_the_screen_is_close_enough_to_be_of_use():
    shares = [each.safeties() / most for each, most in sound(space_of(), 30)]
    assert len(shares) == 30
    assert (np.median(shares, axis=0) > [0.88, 0.8]).all()


@pytest.mark.parametrize(
    "changes",
    [{}, RING, {"pair.pressure_angle": {"drive": 28, "coast": 19}}, {"size.ratio": 0.45}],
)
def test_the_arrays_hold_the_nominal_geometry(changes):
    space = space_of({"size.helix_angle": 14} | changes)
    assert space.blocks
    for block in space.blocks:
        sets, balanced = block.sets, block.sets.balanced_shift()
        for row in range(len(sets)):
            mesh = Candidate(space.brief, block.choice(row, 20.0)).mesh
            gears, total = (mesh.pinion, mesh.gear), sets.tight_shift_sum[row]
            lands = [tooth.top_land / sets.module for tooth in mesh.members]
            assert sets.top_lands[:, row] == pytest.approx(lands)
            assert sets.allowances[:, row] == pytest.approx([g.thickness_allowance for g in gears])
            assert sets.loss_factor("drive")[row] == pytest.approx(loss_factor(mesh, "drive"))
            for side in ("drive", "coast"):
                assert sets.contact_ratio(side)[row] == pytest.approx(mesh.path(side).contact_ratio)
                form = mesh.members[0].form_rolls[side]
                assert sets.form_rolls(side)[0, row] == pytest.approx(form)
            assert min(map(mesh.clearance, (0, 1))) > 0.22 * sets.module
            if (sets.addenda[:, row] == 1).all():
                share = pinion_share(*gears, total, mesh.center_distance)
                assert balanced[row] == pytest.approx(share, abs=1e-3)


def test_a_candidate_is_rated_as_its_written_study_is():
    candidate, _ = next(sound(space_of({"size.helix_angle": 12, "pinion.bore_diameter": 25}), 5))
    members = tca.rate(tca.Study(**candidate.written)).typed.capacity.members.values()
    least = np.min([(each.pitting_safety, each.bending_safety) for each in members], axis=0)
    assert candidate.safeties() == pytest.approx(least, rel=1e-3)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"size.objective": "mass", "size.center_distance": {"min": 69, "max": 71}},
        RING | {"size.objective": "efficiency", "size.helix_angle": 15, "load.torque": 120},
    ],
)
def test_the_first_to_be_run_is_the_best_that_the_standard_accepts(changes):
    space = space_of(changes)
    search, required = Search(space), space.brief.required
    first = space.candidate(search.promising(np.ones(len(space), bool)))
    accepted = [
        each
        for each, _ in every_candidate(space)
        if each.is_sound and (each.safeties() >= required).all()
    ]

    def objective(each):
        mass = each.choice.width * sum(
            g.pitch_radius**2 for g in (each.mesh.pinion, each.mesh.gear)
        )
        values = {"face_width": each.choice.width, "mass": mass}
        return values.get(space.brief.objective, loss_factor(each.mesh, "drive"))

    assert 0 < len(accepted) < space.considered
    assert objective(first) == pytest.approx(min(map(objective, accepted)))
    assert search.ratings < space.considered / 4


def test_what_the_study_gives_is_held():
    held = {"pinion.teeth": 21, "pinion.profile_shift": 0.0, "gear.hand": "right"}
    held |= {"gear.face_width": 31, "pair.module": 2, "size.module": None, "pair.backlash": 0.2}
    changes = held | {"size.center_distance": None, "size.helix_angle": 10, "load.torque": 30}
    found = [tca.Study(**each.written) for each, _ in every_candidate(space_of(changes))]
    assert len(found) > 1
    for study in found:
        pinion, gear = study.pinion, study.gear
        assert (pinion.teeth, pinion.profile_shift, pinion.hand) == (21, 0, "left")
        assert (pinion.face_width, gear.face_width, study.pair.backlash) == (31, 31, 0.2)


def test_two_held_shifts_set_the_centre_distance():
    shifts = {"pinion.profile_shift": 0.4, "gear.profile_shift": 0.2, "size.center_distance": None}
    candidate, _ = next(every_candidate(space_of(shifts)))
    tight = tca.Study(**candidate.written).changed({"pair.center_distance": None})
    distance = tca.check(tight).typed.pair.center_distance_mm
    assert candidate.choice.distance == pytest.approx(distance, abs=1e-3)


def test_a_whole_ratio_may_have_a_common_factor():
    space = space_of({"size.ratio": 2, "size.ratio_tolerance": 0})
    assert set(space.pairs["ratio"]) == {2}
    assert (np.gcd(*space_of().brief.teeth) == 1).all()


@pytest.mark.parametrize(
    "changes",
    [
        {"size.teeth.max": 500, "size.ratio_tolerance": 0.25, "size.module": None},
        {"size.center_distance": {"max": 5000}, "size.module": None, "size.ratio_tolerance": 0.1},
    ],
)
def test_a_space_past_the_limit_is_refused(changes):
    wide = {"size.helix_angle": {"min": 0, "max": 45}}
    with pytest.raises(tca.InputError, match="the limit is") as refused:
        tca.size(requirements(changes | wide))
    assert refused.value.faults[0].key == "size"

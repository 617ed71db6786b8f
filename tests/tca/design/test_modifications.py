"""Modifications from the study's keys to its results."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

import tca
from hobbing.errors import InputError
from meshing.rigid.solver import Solver
from tca.design.design import Design
from tca.stages.contact.values import ARCSECONDS

# Rack-cut pairs, solved by an independent search over the whole flank.
REFERENCE = json.loads((Path(__file__).parents[2] / "independent/modified_pairs.json").read_text())


def study(**modifications):
    pinion = {"teeth": 24, "face_width": 30, "thickness_reduction": 0.15}
    return tca.Study(
        pair={"module": 3},
        pinion=pinion | {"modifications": modifications},
        gear={"teeth": 61, "face_width": 28},
    )


@pytest.mark.parametrize("known", REFERENCE, ids=lambda known: known["id"])
def test_reference_pairs(known):
    design = Design(tca.Study(**known["study"]))
    rows = Solver(design.pair).summarise(design.mountings)
    errors, leads = rows["transmission_error"], rows["leads"][:, 0, 0]
    assert errors * ARCSECONDS == pytest.approx(known["transmission_error_arcsec"], abs=0.05)
    assert leads * ARCSECONDS == pytest.approx(known["lead_at_zero_arcsec"], abs=0.05)


def test_a_run_gives_transmission_error_as_a_length_with_its_harmonics():
    results = tca.run(study(profile_crowning="8 um", lead_crowning="10 um"))
    case, base_radius = results.typed.cases[0], 91.5 * math.cos(math.radians(20))
    size = case.transmission_error_um
    assert (case.contact_type, case.faults) == ("point", ())
    assert size == pytest.approx(1e3 * base_radius * case.transmission_error_arcsec / ARCSECONDS)
    parabola = 4 * size / (math.pi * np.arange(1, 6)) ** 2
    assert case.transmission_error_harmonics_um == pytest.approx(parabola, 0.02)


def test_zero_amounts_are_the_unmodified_pair_and_no_amount_recuts():
    plain = Design(study()).pair
    zeros = study(tip_relief={"amount": 0, "length": 3}, end_relief={"amount": 0}, twist=0)
    assert Design(zeros).pair is plain
    assert Design(study(twist=0.01)).pair.pinion.as_cut is plain.pinion


def test_a_flank_overrides_key_by_key():
    shared = {"amount": 0.02, "start_diameter": 75, "shape": "parabolic"}
    own = {"tip_relief": {"amount": 0.01}, "lead_crowning": 0}
    pinion = Design(study(tip_relief=shared, lead_crowning=0.005, coast=own)).pair.pinion
    radii, z = [37.5, 39, 37], [0, 0, 15]
    assert pinion.finish.drive.removed(radii, z) == pytest.approx([0, 0.02, 0.005], abs=1e-9)
    assert pinion.finish.coast.removed(radii, z) == pytest.approx([0, 0.01, 0], abs=1e-9)


def test_a_sweep_varies_a_modification():
    amounts = [0, "5 um", "10 um"]
    vary = {"pinion.modifications.profile_crowning": amounts}
    swept = study().changed({"sweep": {"vary": vary, "compute": ["contact"]}})
    rows = tca.run(swept).arrays["sweep/values/transmission_error_um"]
    alone = [tca.run(study(profile_crowning=amount)).typed.cases[0] for amount in amounts]
    assert rows == pytest.approx([case.transmission_error_um for case in alone], abs=1e-6)
    assert rows[0] < 1e-6 and 1 < rows[1] < rows[2]


@pytest.mark.parametrize(
    ("modifications", "message"),
    [
        ({"lead_crowning": 10}, r'lead_crowning = 10.*"10 um"'),
        ({"drive": {"twist": -2}}, r'drive\.twist = -2: .*"-2 um"'),
        ({"tip_relief": {"amount": -0.01, "length": 2}}, "amount = -0.01.*material removed"),
        ({"tip_relief": {"amount": 0.02}}, "Add length or start_diameter"),
        ({"tip_relief": {"amount": 0.02, "length": 30}}, r"length = 30: .*up to 15\.\d+ mm"),
        ({"coast": {"root_relief": {"amount": 0.02, "length": 30}}}, r"coast\.root_relief\.length"),
        ({"tip_relief": {"amount": 0.02, "start_diameter": 79}}, r"= 79: .*68\.\d+.* and 78\.000"),
        ({"root_relief": {"amount": 0.02, "end_diameter": 60}}, "end_diameter = 60: .*between"),
        ({"end_relief": {"amount": 0.02, "length": 16}}, "length = 16: .*15 mm"),
        ({"profile_crowning": 0.6, "lead_crowning": 0.6}, "off a tip that is 1.98 mm thick"),
    ],
)
def test_bad_modifications_are_refused(modifications, message):
    with pytest.raises(InputError, match=message):
        tca.check(study(**modifications))

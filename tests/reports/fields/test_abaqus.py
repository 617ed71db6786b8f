"""The exported deck, solved by CalculiX."""

import numpy as np
import pytest

from meshing.compliance import hexahedra
from meshing.loaded.deck_mesh import refined_pair
from meshing.loaded.model import Mounted
from meshing.loaded.position import solve
from meshing.pair import Mounting
from reports.fields.abaqus import write_deck
from tests.independent import calculix
from tests.meshing.loaded.pairs import BRONZE, PAIRS, STEEL, elastic
from tests.support import system_program


@pytest.mark.release
def test_calculix_agrees_on_a_coarse_deck(tmp_path):
    """Misaligned, on the coast flank and with unlike materials, so that every sign counts.

    On meshes this coarse, facets add to the wind-up and root stress is rough.
    """
    program = system_program("ccx")
    model = elastic("convex-concave", "coast", (STEEL, BRONZE))
    contact = solve(Mounted(model, Mounting(0.03, 0.008)), 0.0, 2e5)
    write_deck(refined_pair(contact), "coarse", tmp_path / "pair.inp")
    answer = calculix.run(program, tmp_path / "pair.inp")
    assert answer.pinion_turn * model.pair.ratio == pytest.approx(contact.wind_up, rel=0.05)
    assert len(answer.pair_forces) == 2
    assert answer.pair_forces == pytest.approx(contact.pair_forces, rel=0.05)
    assert answer.root_stresses[:, 0] == pytest.approx(contact.root_stresses[:, 0], rel=0.1)


@pytest.mark.parametrize("name", PAIRS)
def test_every_kind_of_pair_gives_sound_sectors_whose_flanks_hold_the_contact(name):
    model = elastic(name)
    contact = solve(Mounted(model), 0.03, 2000 * model.pair.pinion.gear.pitch_radius)
    refined = refined_pair(contact)
    assert set(contact.pair_forces) <= set(refined.pairs)
    peak = contact.pressure.argmax()
    for member, (sector, pose) in enumerate(zip(refined.sectors, contact.poses, strict=True)):
        assert hexahedra.least_jacobians(sector.points[sector.hexahedra]).min() > 0
        assert len(np.unique(sector.points.round(6), axis=0)) == len(sector.points)
        tooth = model.tooth_numbers(contact.strips["pair"][peak])[member]
        faces = sector.hexahedra[sector.flank_cells(tooth, "drive")][:, [0, 1, 5, 4]]
        centres = sector.points[faces].mean(axis=1) @ pose[:3, :3].T + pose[:3, 3]
        nearest = np.linalg.norm(centres - contact.strips["point"][peak], axis=1).min()
        assert nearest < 0.5 * model.module


def test_a_title_cannot_add_keywords_and_lines_keep_to_both_solvers_limits(tmp_path):
    contact = solve(Mounted(elastic("spur")), 0.0, 2e5)
    write_deck(refined_pair(contact), "*INCLUDE,\n*INCLUDE ü" * 30, tmp_path / "pair.inp")
    text = (tmp_path / "pair.inp").read_text(encoding="ascii")
    assert "*INCLUDE" not in text
    assert "run in CalculiX only" in text
    lines = text.splitlines()
    assert max(map(len, lines)) <= 132
    rows = [line.split(",") for line in lines[2:] if not line.startswith("*")]
    assert max(map(len, rows)) <= 16
    assert max(len(value.strip()) for row in rows for value in row) <= 20

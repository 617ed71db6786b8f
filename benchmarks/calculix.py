"""Loaded contact of Chao's convex-concave pair at 200 N m, beside CalculiX on the exported decks.

Needs ccx on the path, and runs for some ten minutes a deck. `--refinement 0.5` makes the decks
coarse and quick.
"""

import argparse
import math
import resource
import shutil
import tempfile
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

import numpy as np

import tca
from meshing.loaded.contact import LoadedContact
from meshing.loaded.deck_mesh import refined_pair
from meshing.loaded.model import ElasticPair, Mounted
from meshing.loaded.position import solve
from meshing.pair import Mounting
from reports.fields.abaqus import write_deck
from tca.design.design import Design
from tca.stages.contact.values import ARCSECONDS
from tca.stages.loaded.stage import elastic_pair, torque_of
from tests.independent import calculix

STUDY = Path(str(files("tca.examples") / "loaded.toml"))
# A case and the pinion's angle in degrees. At 0 two tooth pairs share the load.
DECKS = ((0, 0.0), (1, 0.0))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--refinement", type=float, default=1.0)
    parser.add_argument("--decks", type=int, default=len(DECKS))
    options = parser.parse_args()
    design = Design(tca.load_study(STUDY))
    program = shutil.which("ccx")
    if program is None:
        raise SystemExit("ccx is not on the path.")

    print("| Case, pinion angle | Value | Here | CalculiX | Difference |\n|---|---|---|---|---|")
    elastic = elastic_pair(design)
    meshed = replace(elastic, refinement=options.refinement)
    seconds = []
    for case, degrees in DECKS[: options.decks]:
        contact = _contact(design, elastic, case, degrees)
        answer, took = in_calculix(program, _contact(design, meshed, case, degrees))
        seconds.append(took)
        for name, ours, theirs in compared(contact, answer):
            place = f"{design.study.case_names[case]}, {degrees:g}°"
            print(f"| {place} | {name} | {ours:.4g} | {theirs:.4g} | {ours / theirs - 1:+.1%} |")
    print(f"\nCalculiX's quickest position took {min(seconds):.0f} s of processor time.")


def in_calculix(program: str, contact: LoadedContact) -> tuple[calculix.Answer, float]:
    """CalculiX's answer, and the processor time that it took."""
    with tempfile.TemporaryDirectory() as folder:
        deck = Path(folder) / "pair.inp"
        write_deck(refined_pair(contact), "benchmark", deck)
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        answer = calculix.run(program, deck)
    return answer, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def compared(contact: LoadedContact, answer: calculix.Answer) -> list[tuple[str, float, float]]:
    wind_up = answer.pinion_turn * contact.mounted.elastic.pair.ratio
    shares = (
        forces[contact.heaviest_pair] / sum(forces.values())
        for forces in (contact.pair_forces, answer.pair_forces)
    )
    roots = np.stack([contact.root_stresses[:, 0], answer.root_stresses[:, 0]], axis=1)
    return [
        ("Wind-up (arcsec)", contact.wind_up * ARCSECONDS, wind_up * ARCSECONDS),
        ("Share of the heavier pair", next(shares), next(shares)),
        ("Pinion root stress (MPa)", *roots[0]),
        ("Gear root stress (MPa)", *roots[1]),
        ("Peak pressure (MPa)", contact.pressure.max(), answer.peak_pressure),
    ]


def _contact(design: Design, elastic: ElasticPair, case: int, degrees: float) -> LoadedContact:
    mounted = Mounted(elastic, Mounting(*design.mountings[case]))
    contact = solve(mounted, math.radians(degrees), torque_of(design))
    assert contact is not None
    return contact


if __name__ == "__main__":
    main()

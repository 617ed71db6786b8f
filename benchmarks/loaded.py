"""Loaded contact of Chao's convex-concave pair at 200 N m, beside CalculiX on the exported decks.

Needs ccx on the path, and runs for some ten minutes a deck. `--refinement 0.5` makes the decks
coarse and quick, and `--decks 0` leaves CalculiX out.
"""

import argparse
import math
import resource
import shutil
import tempfile
import time
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

import numpy as np

import tca
from benchmarks.process import run_tca
from meshing.elastic.contact import LoadedContact
from meshing.elastic.cycle import run_cycle
from meshing.elastic.model import ElasticPair, Mounted
from meshing.elastic.position import solve
from meshing.elastic.refined import refined_pair
from meshing.pair import Mounting
from reports.decks.abaqus import write_deck
from tca.design import Design
from tca.stages.case_values import ARCSECONDS
from tca.stages.loaded import elastic_pair, torque_of
from tests.reports.decks import calculix

STUDY = Path(str(files("tca.examples") / "loaded.toml"))
# A case and the pinion's angle in degrees. At 0 two tooth pairs share the load.
DECKS = ((0, 0.0), (1, 0.0))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--refinement", type=float, default=1.0)
    parser.add_argument("--decks", type=int, default=len(DECKS))
    options = parser.parse_args()
    design = Design(tca.load_study(STUDY))
    first_cycle, further_cycle = speed(design)
    program = shutil.which("ccx")
    if program is None or not options.decks:
        print("\nCalculiX was not run.")
        return

    print("\n| Case, pinion angle | Value | Here | CalculiX | Difference |\n|---|---|---|---|---|")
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
    positions = design.study.loaded.positions
    scaled = min(seconds) * positions
    print(
        f"\nCalculiX's quickest position took {min(seconds):.0f} s of processor time. Scaled to "
        f"{positions} positions, that is {scaled / first_cycle:.0f} times the first cycle here, "
        f"with both FE models, and {scaled / further_cycle:.0f} times a further one."
    )


def speed(design: Design) -> tuple[float, float]:
    """Print the times, and return those of the first cycle and of a further one."""
    with tempfile.TemporaryDirectory() as folder:
        # The first run compiles the kernels.
        whole = [run_tca("run", STUDY, "-o", folder, "--no-report") for _ in range(2)][-1]
    elastic, positions = elastic_pair(design), design.study.loaded.positions
    marks = [time.process_time()]
    _ = elastic.compliances
    marks.append(time.process_time())
    for mounting in design.mountings:
        cycle = run_cycle(elastic, Mounting(*mounting), torque_of(design), positions)
        assert cycle is not None
        _ = cycle.summary
        marks.append(time.process_time())
    models, first, further = np.diff(marks)
    print("| Step | Seconds |\n|---|---|")
    print(f"| Both FE models (processor) | {models:.1f} |")
    print(f"| {positions} positions with both FE models (processor) | {models + first:.1f} |")
    print(f"| A further mounting (processor) | {further:.2f} |")
    print(f"| `tca run --no-report`, two cases (wall clock, {whole[1]:.0f} MB) | {whole[0]:.1f} |")
    return models + first, further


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

"""Loaded contact of four pairs, beside CalculiX on the exported decks.

Needs ccx on the path, and runs for two to ten minutes a deck. Name decks to solve only those.
`--keep` stores CalculiX's answers for the validation page, which has no time to solve them.
"""

import argparse
import json
import math
import resource
import shutil
import tempfile
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from typing import Any, NamedTuple

import tca
from meshing.loaded.contact import LoadedContact
from meshing.loaded.deck_mesh import refined_pair
from meshing.loaded.model import Mounted
from meshing.loaded.position import solve
from meshing.pair import Mounting
from reports.fields.abaqus import write_deck
from reports.files import replacing
from tca.design.design import Design
from tca.stages.contact.values import ARCSECONDS
from tca.stages.loaded.stage import elastic_pair, torque_of
from tests.independent import calculix

ANSWERS = Path(calculix.__file__).with_suffix(".json")
VALUES = (
    "Wind-up (arcsec)",
    "Share of the heaviest pair",
    "Pinion root stress (MPa)",
    "Gear root stress (MPa)",
    "Peak pressure (MPa)",
)

RELIEF = {"tip_relief": {"amount": "20 um", "length": 2, "shape": "parabolic"}}
CROWNED = {**RELIEF, "lead_crowning": "12 um"}
CHAO = tca.load_study(Path(str(files("tca.examples") / "loaded.toml")))
HELICAL = tca.Study(
    pair={"module": 3},
    pinion={"teeth": 23, "face_width": 24, "helix_angle": 20, "hand": "right"}
    | {"modifications": CROWNED},
    gear={"teeth": 41, "face_width": 24, "helix_angle": 20, "hand": "left"}
    | {"modifications": RELIEF},
    case=[{"horizontal_misalignment": 0.03}],
    load={"torque": 200},
)
RING = tca.Study(
    pair={"module": 3},
    pinion={"teeth": 25, "face_width": 18, "modifications": CROWNED},
    gear={"teeth": 64, "face_width": 18, "internal": True, "modifications": RELIEF},
    load={"torque": 200},
)
ASYMMETRIC = tca.Study(
    pair={"module": 3, "pressure_angle": {"drive": 30, "coast": 20}},
    pinion={"teeth": 24, "face_width": 18},
    gear={"teeth": 37, "face_width": 18},
    load={"torque": 200},
)


class Deck(NamedTuple):
    """A study's case at one angle of the pinion. `refinement` is the deck's: ours is always 1."""

    study: tca.Study
    case: int
    degrees: float
    refinement: float

    def contact(self, refinement: float = 1.0) -> LoadedContact:
        design = Design(self.study)
        elastic = replace(elastic_pair(design), refinement=refinement)
        mounted = Mounted(elastic, Mounting(*design.mountings[self.case]))
        contact = solve(mounted, math.radians(self.degrees), torque_of(design))
        assert contact is not None
        return contact


# At these angles two tooth pairs share the load, and no peak is on an edge, where it has no limit.
DECKS = {
    "convex-concave": Deck(CHAO, 0, 0.0, 1.0),
    "convex-concave, misaligned": Deck(CHAO, 1, 0.0, 1.0),
    "helical": Deck(HELICAL, 0, 0.0, 0.8),
    "ring": Deck(RING, 0, 0.0, 1.0),
    "asymmetric": Deck(ASYMMETRIC, 0, 4.0, 1.0),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("decks", nargs="*", metavar="DECK", help=" | ".join(DECKS))
    parser.add_argument("--refinement", type=float, help="of every deck; 0.5 is coarse and quick")
    parser.add_argument("--more-teeth", type=int, default=0, help="on each side of each sector")
    parser.add_argument("--keep", action="store_true")
    options = parser.parse_args()
    if unknown := set(options.decks) - set(DECKS):
        parser.error(f"there is no deck {unknown.pop()!r}")
    program = shutil.which("ccx")
    if program is None:
        raise SystemExit("ccx is not on the path.")

    for name in options.decks or DECKS:
        deck = DECKS[name]
        answer = in_calculix(
            program, deck, options.refinement or deck.refinement, options.more_teeth
        )
        print(f"{name}: {answer['bricks']} bricks, {answer['seconds']} s of processor time")
        for value, ours, theirs in zip(VALUES, here(deck), answer["values"], strict=True):
            print(f"  {value:28}{ours:8.4g}{theirs:8.4g}{ours / theirs - 1:+8.1%}", flush=True)
        if options.keep:
            answers = kept() | {name: answer}
            with replacing(ANSWERS) as file:
                file.write_text(json.dumps(answers, indent=1) + "\n")


def kept() -> dict[str, dict[str, Any]]:
    return dict(json.loads(ANSWERS.read_text()))


def here(deck: Deck) -> list[float]:
    """Our `VALUES`."""
    contact = deck.contact()
    share = contact.pair_forces[contact.heaviest_pair] / contact.forces.sum()
    roots = contact.root_stresses[:, 0]
    return [contact.wind_up * ARCSECONDS, share, *roots, contact.pressure.max()]


def in_calculix(program: str, deck: Deck, refinement: float, more_teeth: int = 0) -> dict[str, Any]:
    """CalculiX's `VALUES`, with the size of its mesh and the processor time that it took."""
    contact = deck.contact(refinement)
    model = refined_pair(contact, more_teeth)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "pair.inp"
        write_deck(model, "benchmark", path)
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        answer = calculix.run(program, path)
    values = [
        answer.pinion_turn * contact.mounted.elastic.pair.ratio * ARCSECONDS,
        answer.pair_forces[contact.heaviest_pair] / sum(answer.pair_forces.values()),
        *answer.root_stresses[:, 0],
        answer.peak_pressure,
    ]
    return {
        "refinement": refinement,
        "bricks": sum(len(sector.hexahedra) for sector in model.sectors),
        "seconds": round(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before),
        "values": [float(f"{value:.4g}") for value in values],
    }


if __name__ == "__main__":
    main()

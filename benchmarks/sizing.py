"""CPU time and memory of `tca size`, and how near its first design is to the best.

python -m benchmarks.sizing [screen] [cylindrical] [convex] [brute]
"""

import resource
import sys
import time
import tomllib

import numpy as np

import tca
from tca.progress import silent
from tca.sizing.brief import Brief
from tca.sizing.candidate import Candidate
from tca.sizing.search import Search
from tca.sizing.space import Space
from tca.sizing.trial import tried

SERVICE = {
    "load": {"torque": 250, "speed": 1500},
    "material": {"name": "18CrNiMo7-6"},
    "capacity": {"life": 20000, "required_pitting_safety": 1.1, "required_bending_safety": 1.5},
}
WIDE = {
    "ratio": 3.1,
    "center_distance": {"min": 90, "max": 190},
    "helix_angle": {"min": 0, "max": 25},
    "module": [1.5, 2, 2.5, 3, 4],
}
SPUR = {"ratio": 3.1, "center_distance": 125, "module": [2.5, 3], "helix_angle": 0}
SMALL = [
    {"size": SPUR},
    {"size": SPUR | {"helix_angle": 15, "center_distance": 140, "objective": "mass"}},
    {"size": SPUR | {"center_distance": 60, "module": [2, 2.5]}, "gear": {"internal": True}},
]
SAMPLE = 1000


def screen() -> None:
    """Up to the best candidate that ISO 6336 accepts, against rating every one."""
    start = time.process_time()
    space = Space(Brief(tca.Study(size=WIDE, **SERVICE)))
    screened = time.process_time() - start
    search = Search(space)
    search.promising(np.ones(len(space), bool))
    seconds = time.process_time() - start

    start, shares = time.process_time(), []
    for index in np.random.default_rng(0).integers(len(space), size=SAMPLE).tolist():
        shares.append(space.candidate(index).safeties() / space.passed["most"][:, index])
    each = (time.process_time() - start) / SAMPLE
    print(
        f"{space.considered:,} candidates: {seconds:.1f} s, of which {screened:.1f} s to screen "
        f"and the rest for {search.ratings:,} ratings. Peak memory {_megabytes():.0f} MB.\n"
        f"One by one, at {1e3 * each:.2f} ms: {each * space.considered:.0f} s, or "
        f"{each * space.considered / seconds:.0f} times as long.\n"
        f"Rated over screened safety, pitting and bending: median {np.median(shares, axis=0)}, "
        f"highest {np.max(shares, axis=0)}."
    )


def whole(name: str, study: tca.Study) -> None:
    """The whole search. Each design is then run afresh."""
    start = time.process_time()
    sizing = tca.size(study).typed.sizing
    assert sizing is not None
    print(f"{name}: {time.process_time() - start:.0f} s, {_megabytes():.0f} MB. {sizing.effort}")
    for design in sizing.designs:
        verdict = tca.run(tca.Study(**tomllib.loads(design.study))).typed.verdict
        teeth = f"{design.pinion_teeth}/{design.gear_teeth}"
        print(
            f"  module {design.module_mm:g}, {teeth}, {design.mass_kg:.1f} kg: {verdict.headline}"
        )
        assert verdict.status == design.status != "fail"


def brute() -> None:
    """In small spaces, rate every candidate that would better design 1. Of each pair, run the
    widest that the standard accepts."""
    for keys in SMALL:
        study = tca.Study(**SERVICE, **keys).changed({"size.designs": 1})
        best = tca.size(study).summary["sizing"]["designs"][0]
        space, widest, count = Space(Brief(study)), {}, 0
        for block in space.blocks:
            for rows, widths in block.chunks(np.ones(len(block.sets), bool)):
                sizes = widths * block.columns["density"][rows] / best["mass_kg"]
                sizes = widths / best["face_width_mm"] if "mass" not in str(keys) else sizes
                better = sizes < 1 - 1e-9
                for row, width, size in zip(
                    rows[better], widths[better], sizes[better], strict=True
                ):
                    candidate, count = (
                        Candidate(space.brief, block.choice(row, float(width))),
                        count + 1,
                    )
                    if candidate.is_sound and (candidate.safeties() >= space.brief.required).all():
                        widest[block, row] = candidate, size
        passed = [size for each, size in widest.values() if not tried(each, silent).fault]
        print(
            f"{space.considered} candidates, {count} better than design 1. "
            f"Of {len(widest)} pairs run, these passed, by their size over that of design 1: "
            f"{np.round(passed, 3).tolist()}"
        )


def _megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def cylindrical() -> None:
    whole("The same space, to three designs", tca.Study(size=WIDE, **SERVICE))


def convex() -> None:
    size, mounting = {"ratio": 3.1, "form": "convex"}, {"vertical_misalignment": 1.5}
    whole("A convex pinion at 1.5 degrees", tca.Study(size=size, mounting=mounting, **SERVICE))


if __name__ == "__main__":
    parts = {"screen": screen, "cylindrical": cylindrical, "convex": convex, "brute": brute}
    for part in sys.argv[1:] or parts:
        parts[part]()

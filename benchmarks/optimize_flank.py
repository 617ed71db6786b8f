"""What optimising under load gains, whether a coarse grid does better, and the processor time.

`python -m benchmarks.optimize_flank [WORD]` runs the studies whose name holds the word.
"""

import itertools
import math
import sys
import time
from pathlib import Path

import numpy as np

import tca
from tca.design.design import Design
from tca.optimizers.flank.limits import goal_of
from tca.optimizers.flank.loaded_search import Search
from tca.optimizers.flank.loaded_trial import ERROR, Service
from tca.optimizers.flank.variables import LENGTH, Flanks
from tca.stages.loaded.stage import elastic_pair

EXAMPLES = Path(tca.__file__).parent / "examples"
SPUR = tca.load_study(EXAMPLES / "optimize-flank.toml")
RADII = tca.load_study(EXAMPLES / "optimize-radius.toml")


def both(**keys: object) -> dict[str, object]:
    return {
        f"{member}.{key}": value for member in ("pinion", "gear") for key, value in keys.items()
    }


HELICAL = both(helix_angle=20, face_width=30) | {"pinion.hand": "right", "gear.hand": "left"}
CONVEX = {"pinion.form": "convex", "pinion.spherical_radius": 400, "optimize.vary": "tip_relief"}
LARGER = {"pair.module": 5, "pinion.teeth": 19, "gear.teeth": 61, "load.torque": 900}
STUDIES = {
    "Spur 25/40": SPUR,
    "Spur 25/40, aligned, relief alone": SPUR.changed(
        {"case": None, "optimize.vary": "tip_relief"}
    ),
    "Helical 25/40": SPUR.changed(HELICAL | {"load.torque": 300}),
    "Convex 25/40": SPUR.changed(CONVEX | {"case": [{}, {"horizontal_misalignment": 0.2}]}),
    "Spur 19/61, module 5": SPUR.changed(LARGER | both(face_width=45)),
    "Radii": RADII,
    "Radii and relief": RADII.changed({"optimize.vary": ["spherical_radius", "tip_relief"]}),
}


def best_of_grid(study: tca.Study) -> tuple[float, int, Flanks]:
    """The least transmission error in um among a grid's designs that keep the same limits."""
    design, table = Design(study), study.optimize
    assert table is not None and design.torque is not None
    service = Service(design.mountings, [design.torque])
    cycles = service.cycles(design)
    flanks, before = Flanks(design, table.members, cycles), service.trial(design, cycles)
    levels = {
        "tip_relief": np.array([0.6, 0.8, 1, 1.3]) * flanks.deflection,
        LENGTH: np.array([0.25, 0.5, 0.75, 1]) * flanks.long_relief,
        "lead_crowning": np.array([0.1, 0.25, 0.5]) * flanks.deflection,
    }
    variables, goal = list(flanks.variables(table.vary)), goal_of(table, before, before)
    search = Search(design, variables, service, elastic_pair(design).compliances, lambda: None)
    trials = [search.trial(at) for at in itertools.product(*(levels[v.name] for v in variables))]
    kept = [1e3 * each.worst(ERROR) for each in trials if each and not goal.breach(each.values)]
    return min(kept, default=math.nan), len(trials), flanks


def main(word: str = "") -> None:
    for name, study in ((name, study) for name, study in STUDIES.items() if word in name):
        start = time.process_time()
        results = tca.optimize(study)
        seconds, found = time.process_time() - start, results.summary["optimum"]
        cases = [case["loaded"] for case in tca.run(tca.Study(**results.study)).summary["cases"]]
        radii = {key: value for key, value in found.items() if key.endswith("radius_mm")}
        print(f"{name}: {seconds:.0f} s, {found.get('pinion_flank', {}) | radii}")
        for key in ("transmission_error_{}_um", "stress_{}_mpa", "root_stress_{}_mpa"):
            before, after = found[key.format("before")], found[key.format("after")]
            change = 100 * (after / before - 1)
            print(f"  {key.replace('_{}', '')}: {before:.4g} to {after:.4g} ({change:+.0f} %)")
        error = max(case["transmission_error_um"] for case in cases)
        print(f"  fresh run: {error:.4g} um, on an edge {[c['peak_on_edge'] for c in cases]}")
        if not radii:
            least, count, flanks = best_of_grid(study)
            print(f"  best of {count} on a grid: {least:.4g} um")
            print(f"  classical: {1e3 * flanks.deflection:.1f} um, {flanks.long_relief:.2f} mm")
        sys.stdout.flush()


if __name__ == "__main__":
    main(*sys.argv[1:])

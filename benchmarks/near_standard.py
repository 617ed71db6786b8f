"""The two routes to a safety factor on 30 seeded pairs, and just outside the standard's range."""

import numpy as np

import tca
from benchmarks.markdown import table
from tests.independent.near_standard import CHANGES, least_safeties, routes, seeded_pair

PAIRS = 30
TEXT = """\
### The two routes on {count} seeded pairs

Aligned pairs of 19 to 33 pinion teeth and classes 4 to 8, some with tip relief or lead crowning.
Each figure is the lesser gear's. The loaded route has the errors of the class.

{pairs}

{spread}

Each pair is then changed too little to matter, but so that the standard no longer covers it. The
table has the largest move of the study's least safety, over all pairs.

{moves}
"""


def section() -> str:
    rows, ratios, moves = [], {"Spur": [], "Helical": []}, []
    for seed in range(PAIRS):
        keys = seeded_pair(seed)
        study, pinion = tca.Study(**keys), keys["pinion"]
        iso, loaded = found = np.array(routes(study))
        changed = [least_safeties(study.changed(change(study))) for change in CHANGES.values()]
        moves.append(np.abs(changed / found.min(axis=0) - 1))
        ratios["Helical" if pinion["helix_angle"] else "Spur"].append(loaded / iso)
        sizes = pinion["teeth"], keys["gear"]["teeth"], keys["pair"]["module"], pinion["face_width"]
        rows.append(
            [
                "{}/{}, m {:g}, b {}".format(*sizes),
                f"{pinion['helix_angle']}°",
                keys["capacity"]["accuracy_class"],
                ", ".join(name.split("_")[1] for name in pinion["modifications"]),
                *(f"{safety:.2f}" for safety in found.T.ravel()),
            ]
        )
    head = ["Pair", "Helix", "Class", "Modified", "S_H, ISO", "Loaded", "S_F, ISO", "Loaded"]
    spread = [
        [kind, *("{:.2f}, {:.2f}, {:.2f}".format(*q) for q in np.quantile(r, [0, 0.5, 1], 0).T)]
        for kind, r in ratios.items()
    ]
    largest = zip(CHANGES, np.max(moves, axis=0), strict=True)
    return TEXT.format(
        count=PAIRS,
        pairs=table(head, rows),
        spread=table(["Loaded over ISO: least, median, most", "S_H", "S_F"], spread),
        moves=table(
            ["Change", "Pitting", "Bending"],
            [[name, *(f"{100 * each:.2f} %" for each in move)] for name, move in largest],
        ),
    )


if __name__ == "__main__":
    print(section())

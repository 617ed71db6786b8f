"""A seeded survey of spherical gears against a brute-force machine, with the time of each cut.

python -m benchmarks.cutting [gears [seed]]
"""

import sys

import numpy as np

from tests.hobbing.survey import outcome, random_machines

KINDS = ("envelope", "swept", "severed", "refused")


def main(count: int = 100, seed: int = 1) -> None:
    """A cut that does not converge ends it. "refused" is a tooth that the machine leaves."""
    found = [outcome(machine, face, sections=4) for machine, face in random_machines(count, seed)]
    print("| Tooth | Gears | Flank error | Error below it | Median cut (s) | Longest cut (s) |")
    print("|---|---|---|---|---|---|")
    for kind in KINDS:
        rows = np.array([each[1:] for each in found if each.kind == kind]).reshape(-1, 3)
        flank, fillet, longest = rows.max(axis=0, initial=0.0)
        median = np.median(rows[:, 2]) if len(rows) else 0.0
        print(
            f"| {kind} | {len(rows)} | {flank:.0e} | {fillet:.0e} | {median:.2f} | {longest:.2f} |"
        )
    print("\nErrors are in modules, and times are CPU seconds.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

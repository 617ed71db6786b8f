"""ISO 6336's whole calculation, in processor time on one thread."""

import tca
from benchmarks.markdown import table
from benchmarks.rating import each_seconds
from tca.stages.capacity.standard import by_the_standard
from tca.stages.rating.stage import rating_of
from tests.published import iso6336

REPEATS = 50


def main() -> None:
    studies = {name: tca.Study(**row.study) for name, row in iso6336.ROWS.items()}
    studies["Helical ring, 2019"] = studies["NREL planet and ring"].changed(
        {"capacity.edition": 2019}
        | {f"{member}.helix_angle": 2 for member in ("pinion", "gear")}
        | {f"{member}.hand": "right" for member in ("pinion", "gear")}
    )
    steps = [{"torque": 130 - 5 * k, "speed": 1500, "share": 0.05} for k in range(20)]
    studies["FZG type C, 20 steps"] = studies["FZG type C"].changed({"load.spectrum": steps})
    rows = []
    for name, study in studies.items():
        ours, stresses = (
            min(each_seconds(work, [study] * REPEATS)) for work in (by_the_standard, rating_of)
        )
        rows.append([name, f"{1e3 * ours:.2f} ms", f"{ours / stresses:.1f}"])
    print(table(["Pair", "From a checked study to all factors", "Over the five formulas"], rows))


if __name__ == "__main__":
    main()

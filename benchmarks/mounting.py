"""What the Python API takes for a design that it has cut already, in processor time."""

import time
from pathlib import Path
from statistics import median

import tca
from benchmarks.markdown import table

EXAMPLES = Path(tca.__file__).parent / "examples"
REPEATS = 9


def seconds(study: tca.Study, changes: dict[str, object], function=tca.run) -> float:
    start = time.process_time()
    function(study.changed(changes))
    return time.process_time() - start


def mountings(study: tca.Study, error: str, size: float) -> list[float]:
    sizes = (size * (1 + step / 20) for step in range(REPEATS + 1))
    return [seconds(study, {"case": [{error: each}]}) for each in sizes]


def main() -> None:
    spherical = tca.load_study(EXAMPLES / "convex-concave.toml")
    rated = tca.load_study(EXAMPLES / "asymmetric.toml")
    spur = rated.changed({"load": None})
    tca.run(spherical.changed({"pinion.teeth": 35}))  # loads the libraries and the kernels
    torques = [seconds(rated, {"load": {"torque": 50 + n}}, tca.rate) for n in range(REPEATS + 1)]
    times = {
        "A mounting: spherical pair, point contact": mountings(spherical, "axial_shift", 0.1),
        "A mounting: spur pair, line contact": mountings(spur, "center_distance_error", 0.1),
        "A mounting: wider spur pair, edge contact": mountings(
            spur.changed({"gear.face_width": spur.gear.face_width + 1}),
            "horizontal_misalignment",
            0.1,
        ),
        "A torque: `tca.rate` with plane FE": torques,
    }
    rows = (
        [name, *(f"{1e3 * each:,.0f} ms" for each in (first, median(later), min(later)))]
        for name, (first, *later) in times.items()
    )
    print(table(["What changes", "First call", "Later calls, median", "Quickest"], rows))


if __name__ == "__main__":
    main()

"""A run of both flanks beside a run of each, in processor time and with nothing cached."""

import os
import subprocess
import sys
import tempfile

from benchmarks.markdown import table

EXAMPLES = ("tilted-drive", "vehicle-stage")  # the latter at one torque, the same on each flank
# A small run first, so that imports and the loading of kernels are not counted.
RUN = """
import pathlib, sys, time, tca
tca.run(tca.Study(
    pair={"module": 2}, pinion={"teeth": 19, "face_width": 6}, gear={"teeth": 20, "face_width": 6},
    load={"torque": 5}, loaded={"positions": 3, "refinement": 0.5},
))
study = tca.load_study(pathlib.Path(tca.__file__).parent / "examples" / f"{sys.argv[1]}.toml")
if study.load:
    study = study.changed({"load": {"torque": 160, "speed": 4000}})
start = time.process_time()
tca.run(study.changed({"contact.flank": sys.argv[2]}))
print(time.process_time() - start)
"""


def seconds(example: str, flank: str) -> float:
    with tempfile.TemporaryDirectory() as cache:
        command = [sys.executable, "-c", RUN, example, flank]
        settings = os.environ | {"TCA_CACHE_DIR": cache}
        return float(subprocess.run(command, env=settings, capture_output=True, check=True).stdout)


def main() -> None:
    rows = []
    for example in EXAMPLES:
        drive, coast, both = (seconds(example, flank) for flank in ("drive", "coast", "both"))
        times = (f"{each:.1f} s" for each in (drive, coast, both))
        rows.append([f"`{example}`", *times, f"{2 * both / (drive + coast):.2f}"])
    print(table(["Example", "Drive", "Coast", "Both", "Both over one"], rows))


if __name__ == "__main__":
    main()

"""Formula and finite-element ratings, in seconds of processor time on one thread."""

import statistics
import time

import tca
from hobbing.tooth import cut
from meshing.nominal import PINION
from meshing.rating import fe
from meshing.rating.formulas import FORMULAS
from tca.design.design import Design
from tca.stages.rating.fe import setup_of
from tca.stages.rating.stage import loading_of, rating_of

TEETH = (18, 20, 23, 28, 30, 35, 40, 50, 70, 80, 100)
ANGLES = (20, 22, 24, 26, 28, 30)
REPEATS = 5


def dogan_studies() -> list[tca.Study]:
    """The 66 teeth of Dogan 2024, Table 3."""
    gear = {"face_width": 1, "tool": {"tip_radius_factor": 0.3}}
    return [
        tca.Study(
            pair={"module": 3.18, "pressure_angle": {"drive": angle, "coast": 20}},
            pinion={"teeth": teeth, **gear},
            gear={"teeth": teeth, **gear},
            load={"normal_force": 100},
            rating={"fe": {"load_point": "tip"}},
        )
        for teeth in TEETH
        for angle in ANGLES
    ]


def each_seconds(work, studies: list[tca.Study]) -> list[float]:
    """From a checked study, with nothing kept from one to the next."""
    seconds = []
    for study in studies:
        start = time.process_time()
        work(Design(study))
        seconds.append(time.process_time() - start)
    return seconds


def one_formula(design: Design) -> None:
    FORMULAS["modified_iso"](loading_of(design, PINION))


def finite_elements(design: Design) -> None:
    loading = loading_of(design, PINION)
    fe.rate(loading, cut(loading.gear), setup_of(design, PINION), "tip")


def main() -> None:
    studies = dogan_studies()
    finite_elements(Design(studies[0]))
    print("| Rating, over Dogan's 66 teeth | Median | Slowest | All 66 |\n|---|--:|--:|--:|")
    for name, work in (
        ("One formula, one gear", one_formula),
        ("Five formulas, both gears, geometry and contact stress", rating_of),
    ):
        seconds = list(map(min, *(each_seconds(work, studies) for _ in range(REPEATS))))
        cells = (statistics.median(seconds), max(seconds), sum(seconds))
        print(f"| {name} | {' | '.join(f'{1e3 * cell:.2f} ms' for cell in cells)} |")
    seconds = each_seconds(finite_elements, studies)
    cells = (statistics.median(seconds), max(seconds), sum(seconds))
    name = "Finite elements: cut, meshed and refined"
    print(f"| {name} | {' | '.join(f'{cell:.2f} s' for cell in cells)} |")


if __name__ == "__main__":
    main()

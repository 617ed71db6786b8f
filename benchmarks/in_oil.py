"""Scuffing and micropitting in processor time: by the standards, and beside a loaded cycle."""

import time
from collections.abc import Callable

import tca
from benchmarks.markdown import table
from meshing.capacity.in_oil.from_contact import rate_contact_in_oil
from meshing.capacity.in_oil.standard import rate_in_oil
from meshing.pair import Mounting
from tca.design.design import Design
from tca.stages.capacity.cases import as_made
from tca.stages.capacity.in_oil import flanks_of
from tca.stages.capacity.inputs import service_of
from tests.published import scuffing

SPUR = tca.Study(**scuffing.in_oil(scuffing.FZG_C, micropitting_stage=10))
STUDIES = {
    "FZG type C": SPUR,
    "The same, spherical": SPUR.changed({"pinion.form": "convex", "pinion.spherical_radius": 300}),
    "NREL helical": tca.Study(**scuffing.NREL_HELICAL),
}


def least_seconds(work: Callable[[], object], repeats: int) -> float:
    seconds = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        seconds.append(time.process_time() - start)
    return min(seconds)


def row(name: str, study: tca.Study) -> list[str]:
    design = Design(study)
    service, flanks, teeth = service_of(design), flanks_of(design), as_made(design, Mounting())
    torque = service.steps[0].torque * service.runs[0].factors.overall
    standard = "Not covered"
    if not service.drive.out_of_scope:
        standard = f"{1e3 * least_seconds(lambda: rate_in_oil(service, flanks), 50):.2f} ms"
    cycles = teeth.cycles(torque)
    solve = least_seconds(lambda: [cycle.summary for cycle in teeth.cycles(torque)], 3)
    added = least_seconds(lambda: rate_contact_in_oil(service, flanks, lambda _: cycles), 10)
    each = (f"{1e3 * seconds / len(cycles):.1f} ms" for seconds in (solve, added))
    return [name, standard, *each, f"{100 * added / solve:.0f} %"]


if __name__ == "__main__":
    head = ["Pair", "The standards' three", "A cycle, as made", "Both modes on it", "Added"]
    print(table(head, [row(*each) for each in STUDIES.items()]))

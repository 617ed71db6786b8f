"""An optimum under load: pressure, Harris map and flanks before and after, and what it trades."""

from collections.abc import Iterator

import numpy as np

from hobbing.sides import MEMBERS
from reports.colors import BLUE, MUTED, VERMILION, rising_scale
from reports.drawing.charts import Axis, Cells, Chart, Curve
from reports.html.blocks import Block, Cell, Grid, Table, Text
from reports.html.pictures.deviation import Deviation, deviation_charts
from reports.html.pictures.harris import HARRIS_NOTE, harris_chart
from reports.records.searches.optimum import Optimum
from reports.results import Results
from reports.scene.members import group
from reports.words import fixed, short

STATES = ("before", "after")


def loaded_blocks(results: Results, optimum: Optimum) -> Iterator[Block]:
    states = [name for name in STATES if f"optimum/{name}/pressure_map_mpa" in results.arrays]
    if not states:
        return
    yield Text("Highest pressure on the pinion’s flank", "heading")
    yield Text("At the highest torque, in the mounting that pressed most before.")
    yield Grid(list(_pressure_maps(results, optimum, states)))
    maps = {name: group(results, f"optimum/{name}/harris") for name in states}
    through = [f(each["transmission_error_um"]) for each in maps.values() for f in (np.min, np.max)]
    yield Text("Harris map", "heading")
    yield Text(f"In the mounting with the largest transmission error before. {HARRIS_NOTE}")
    yield Grid([harris_chart(name.capitalize(), each, through) for name, each in maps.items()])
    for member, varied in zip(MEMBERS, (optimum.pinion_flank, optimum.gear_flank), strict=True):
        stored = {
            n: Deviation.stored(results.arrays, f"optimum/{n}/{member}/deviation") for n in states
        }
        if varied:
            flanks = {name: flank for name, flank in stored.items() if flank}
            yield Text(f"The {member}’s working flank", "heading")
            yield Grid(deviation_charts(member.capitalize(), flanks), 3)
    if "optimum/tried/pressure_mpa" in results.arrays:
        yield Text("What it trades, and what it tolerates", "heading")
        yield Grid([_trade(results, optimum), *_grinding(optimum)])


def _pressure_maps(results: Results, optimum: Optimum, states: list[str]) -> Iterator[Chart]:
    stored = {name: group(results, f"optimum/{name}") for name in states}
    peak = max(float(np.nanmax(each["pressure_map_mpa"])) for each in stored.values())
    scale = rising_scale("MPa", min(peak, 1.2 * (optimum.stress_after_mpa or peak)), peak)
    for name, each in stored.items():
        pressure = np.where(each["pressure_map_mpa"] > 0, each["pressure_map_mpa"], np.nan)
        cells = Cells(each["map_z_mm"], each["map_radius_mm"], pressure, scale)
        axes = Axis("Along the face, z (mm)"), Axis("Radius (mm)")
        yield Chart(name.capitalize(), *axes, [], cells=cells)


def _trade(results: Results, optimum: Optimum) -> Chart:
    tried = group(results, "optimum/tried")
    error, pressure, meets = (
        tried[key] for key in ("transmission_error_um", "pressure_mpa", "meets_limits")
    )
    chosen = np.array([[optimum.transmission_error_after_um], [optimum.stress_after_mpa]], float)
    kept = np.hstack([np.array([error[meets], pressure[meets]]), chosen])
    kept = kept[:, np.lexsort(kept[::-1])]
    front = kept[:, kept[1] <= np.minimum.accumulate(kept[1])]
    near = (error <= 1.5 * front[0].max()) & (pressure <= 1.1 * front[1].max())
    curves = [
        Curve(
            error[near & ~meets], pressure[near & ~meets], "breaks a limit", MUTED, 0, (), "cross"
        ),
        Curve(error[near & meets], pressure[near & meets], "keeps them", BLUE, 0, (), "circle"),
        Curve(front[0], front[1], "best found", BLUE, 1.5),
        Curve(chosen[0], chosen[1], "chosen", VERMILION, 0, marker="star"),
    ]
    axes = Axis("Worst transmission error (µm)", through=[0]), Axis("Worst pressure (MPa)")
    note = "Designs that the search tried near the best, before their amounts were rounded."
    return Chart("Pressure against transmission error", *axes, curves, note)


def _grinding(optimum: Optimum) -> Iterator[Table]:
    def cells(error: float | None, pressure: float | None, on_edge: bool) -> list[str | Cell]:
        where = Cell("yes", "caution") if on_edge else "no"
        return [fixed(error or 0, 2), fixed(pressure or 0, 0), where]

    if not optimum.grinding_errors:
        return
    rows = [["None", *cells(optimum.transmission_error_after_um, optimum.stress_after_mpa, False)]]
    for each in optimum.grinding_errors:
        name = each.modification.replace("_", " ").capitalize()
        found = cells(each.transmission_error_um, each.pressure_mpa, each.peak_on_edge)
        rows.append([f"{name} {short(each.error_um, signed=True)} µm", *found])
    head = ["Grinding error", "Transmission error (µm)", "Pressure (MPa)", "Peak on an edge"]
    yield Table(head, rows, "One amount at a time. Tip relief is wrong on both gears alike.")

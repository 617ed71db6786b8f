"""The oil film and the flash temperature over the flank, and the efficiency."""

from reports.colors import HEAT, VIRIDIS
from reports.drawing.charts import Axis, Chart, Curve, series
from reports.html.blocks import Block, Cell, Grid, Key, Section, Text
from reports.html.cases import case_table, featured, for_each_case, selection_note
from reports.html.pictures.strip_map import strip_map, strip_scale
from reports.html.tables import record_rows
from reports.records.lubrication import Lubrication
from reports.results import Results
from reports.scene.members import group, members
from reports.words import fixed

LEAD = (
    "At the study’s torque and speed, along the loaded contact. Below a specific film of about 1 "
    "the flanks’ roughness carries much of the load, and above about 3 hardly any."
)
FORMULAS = (
    "The film is Dowson and Higginson’s in line contact and Hamrock and Dowson’s in point contact: "
    "smooth, flooded and isothermal, for pressures from 200 MPa and rolling up to 15 m/s. The "
    "flash temperature is Blok’s, for steel. Friction, unless given, is that of ISO/TR 14179-2. "
    "Edges have no film or flash temperature here; the safety factors take them in."
)
DRY = "At the study’s torque and speed, with the given friction and no oil."
DRY_FORMULAS = "The flash temperature is Blok’s, and is given for steel alone."
MAPS = {
    "film_um": ("Film thickness (µm)", VIRIDIS),
    "flash_temperature_k": ("Flash temperature (K)", HEAT),
}


def section(results: Results) -> Section | None:
    records = [case.lubrication for case in results.typed.cases]
    if not (first := next(filter(None, records), None)):
        return None
    stored = {i: group(results, f"cases/{i}/lubrication") for i, r in enumerate(records) if r}
    efficiency = Lubrication.field(lambda each: each.efficiency)
    rows = record_rows(records, (efficiency, lambda r: Cell(f"{fixed(100 * r.efficiency, 2)} %")))
    dry = first.viscosity_mpa_s is None
    taken = f" Defaults taken: {' '.join(first.assumptions)}" * bool(first.assumptions)
    blocks: list[Block] = [case_table(results, rows, DRY_FORMULAS if dry else FORMULAS + taken)]
    pinion = members(results)[0]
    scales = {
        name: scale
        for name, (title, colors) in MAPS.items()
        if (scale := strip_scale(title, [c[name] for c in stored.values()], colors, "film" in name))
    }

    def maps(index: int) -> list[Block]:
        drawn = [
            strip_map(pinion, stored[index], *each) for each in scales.items() if index in stored
        ]
        return [Grid(drawn)] if drawn else []

    if scales:
        blocks += [Text("On the pinion’s flank", "heading"), *selection_note(results)]
        blocks += [Grid([Key(scale) for scale in scales.values()]), *for_each_case(results, maps)]
    shown = [index for index in featured(results) if index in stored] or list(stored)[:1]
    curves = [
        Curve(
            stored[i]["pinion_angle_deg"],
            100 * stored[i]["efficiency"],
            results.typed.cases[i].name,
            *series(k),
        )
        for k, i in enumerate(shown)
    ]
    chart = Chart(
        "Efficiency through the cycle", Axis("Pinion angle (°)"), Axis("Efficiency (%)"), curves
    )
    if dry:
        return Section("Loss", "Friction loss, running dry", DRY, [*blocks, Grid([chart])])
    return Section("Oil", "Oil film, heat and efficiency", LEAD, [*blocks, Grid([chart])])

"""The oil film and the flash temperature over the flank, and the efficiency."""

from collections.abc import Iterator

import numpy as np

from hobbing.numerics.points import Array
from reports.colors import HEAT, VIRIDIS, Scale, even_scale
from reports.drawing.charts import Axis, Chart, Curve, series
from reports.html.blocks import Block, Cell, Drawing, Grid, Key, Section, Text
from reports.html.cases import case_table, featured, for_each_case, selection_note
from reports.html.pictures.flank import painted_map
from reports.html.tables import record_rows
from reports.records.lubrication import Lubrication
from reports.results import Results
from reports.scene.members import Member, flat, group, members
from reports.scene.paint import PRESSURE_GRID, Field, Paint, resampled
from reports.words import fixed

LEAD = (
    "At the study’s torque and speed, along the loaded contact. Below a specific film of about 1 "
    "the flanks’ roughness carries much of the load, and above about 3 hardly any."
)
FORMULAS = (
    "The film is Dowson and Higginson’s in line contact and Hamrock and Dowson’s in point contact: "
    "smooth, flooded and isothermal, for pressures from 200 MPa and rolling up to 15 m/s. The "
    "flash temperature is Blok’s, for steel. Friction, unless given, is that of ISO/TR 14179-2 for "
    "mineral oil. Edges have no film or flash temperature."
)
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
    taken = f" Defaults taken: {' '.join(first.assumptions)}" * bool(first.assumptions)
    blocks: list[Block] = [case_table(results, rows, FORMULAS + taken)]
    scales, pinion = dict(_scales(list(stored.values()))), members(results)[0]

    def maps(index: int) -> list[Block]:
        drawn = [_map(pinion, stored[index], *each) for each in scales.items() if index in stored]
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
    return Section("Oil", "Oil film, heat and efficiency", LEAD, [*blocks, Grid([chart])])


def _scales(cases: list[dict[str, Array]]) -> Iterator[tuple[str, Scale]]:
    for name, (title, colors) in MAPS.items():
        values = np.concatenate([case[name] for case in cases]).astype(float)
        if len(values := values[np.isfinite(values)]):
            # A film grows without limit where the load fades, and those places matter least.
            top = np.percentile(values, 90) if name == "film_um" else values.max()
            scale = even_scale(title, values.min(), top, colors)
            yield name, Scale(title, scale.levels, scale.colors, values.max() > scale.levels[-1])


def _map(pinion: Member, stored: dict[str, Array], name: str, scale: Scale) -> Drawing:
    """Interpolated between the strips' centres."""
    from scipy.interpolate import griddata
    from scipy.spatial import QhullError

    known, places = np.isfinite(stored[name]), resampled(flat(pinion.flank), PRESSURE_GRID)
    centres = np.column_stack([stored["pinion_z_mm"], stored["pinion_radius_mm"]])[known]
    try:
        values = griddata(centres, stored[name][known], places, rescale=True)
    except (QhullError, ValueError):  # they span no area
        values = np.full(PRESSURE_GRID, np.nan)
    top = scale.levels[-1]
    paint = Paint(name, scale, (-1.0, *np.divide(scale.levels[1:-1], top), 2.0), "")
    return painted_map(pinion, scale.label, Field(places, np.minimum(values / top, 1)), paint)

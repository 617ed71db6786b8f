"""Root stress by formulas beside finite elements, and nominal contact stress."""

from collections import defaultdict

from reports.html.blocks import Block, Cell, Grid, Section, Table, Text
from reports.html.root_drawings import METHODS, field_drawings, section_drawing
from reports.html.tables import comparison
from reports.html.words import ABSENT, Record, fixed, short, value_text
from reports.results import Results
from reports.scene.members import MEMBERS

LOAD_POINTS = {"single_contact": "single contact", "tip": "tip"}
SIZES = {
    "section_thickness_mm": "Section (mm)",
    "moment_arm_mm": "Arm (mm)",
    "fillet_radius_mm": "Fillet radius (mm)",
    "load_angle_deg": "Load angle (°)",
}
FE_ROWS = {
    "stress_mpa": "Tension",
    "tension_radius_mm": "Tension peaks at radius",
    "compressive_stress_mpa": "Compression",
    "compression_radius_mm": "Compression peaks at radius",
    "change": "Change at the last refinement",
}
PAIR_ROWS = {
    "contact_stress_mpa": "Nominal contact stress, ISO 6336-2",
    "contact_ratio": "Transverse contact ratio",
    "load_factor": "Load factors on root stress",
    "flank": "Loaded flank",
}
COMPARED = (
    "Each formula is set against finite elements that are loaded where that formula has its load. "
    "“Single contact” is the point of single-tooth contact nearest the tip."
)


def section(results: Results) -> Section | None:
    if not (rating := results.summary.get("rating")):
        return None
    title = "Rating: root and contact stress"
    rated = any(entry["stress_mpa"] for name in MEMBERS for entry in rating[name].values())
    if not rated and rating["contact_stress_mpa"] is None:
        lead = f"No rating formula applies to this pair. {rating['contact']['reason']}"
        return Section("Rating", title, lead, [])
    by_fe = {name.capitalize(): _fe_column(rating[name]["fe"]) for name in MEMBERS}
    tables = [
        comparison("The pair", {"": rating}, PAIR_ROWS, rating["contact"]["reason"] or ""),
        comparison("2D finite elements", by_fe, FE_ROWS),
    ]
    blocks: list[Block] = [Grid([table for table in tables if table.rows])]
    blocks += [table for name in MEMBERS if (table := _methods(name, rating[name])).rows]
    blocks.append(Text("\n".join([COMPARED, *_refusals(rating)]), "list"))
    blocks.append(Grid([found for name in MEMBERS if (found := section_drawing(results, name))]))
    return Section("Rating", title, rating["note"], [*blocks, *field_drawings(results)])


def _fe_column(entry: Record) -> Record:
    change = entry.get("refinement_change")
    return {**entry, "change": None if change is None else f"{fixed(100 * change, 2)} %"}


def _methods(member: str, entries: Record) -> Table:
    rows: list[list[str | Cell]] = []
    for method, entry in entries.items():
        if entry["stress_mpa"] is None:
            continue
        ratio = entry.get("ratio_to_fe")
        rows.append(
            [
                METHODS.get(method, method),
                fixed(entry["stress_mpa"], 1),
                ABSENT if ratio is None else f"{fixed(100 * (ratio - 1), 1, signed=True)} %",
                f"{short(entry['force_n'], 4)} {entry['force']}",
                LOAD_POINTS[entry["load_point"]],
                *(value_text(key, entry.get(key)) for key in SIZES),
            ]
        )
    head = [f"{member.capitalize()} root", "Stress (MPa)", "Against FE", "Force (N)", "Load at"]
    note = ""
    if factor := (vaghela := entries["vaghela"]).get("multiplication_factor"):
        stress = fixed(vaghela["multiplied_stress_mpa"], 1)
        note = f"With his multiplication factor of {fixed(factor, 3)}, Vaghela gives {stress} MPa."
    if standard := entries["din_c"].get("standard_stress_mpa"):
        stress = fixed(standard, 1)
        note += f" With its own force and contact ratio factor, DIN 3990 gives {stress} MPa."
    return Table([*head, *SIZES.values()], rows, note.strip())


def _refusals(rating: Record) -> list[str]:
    methods: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for member in MEMBERS:
        for method, entry in rating[member].items():
            if entry["reason"]:
                methods[entry["reason"]][METHODS.get(method, method)].append(member)
    return [
        "; ".join(name if who[1:] else f"{name} ({who[0]})" for name, who in names.items())
        + f": no value. {reason}"
        for reason, names in methods.items()
    ]

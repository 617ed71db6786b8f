"""A summary as tables in the terminal."""

from typing import Any

from reports.units import split_unit
from tca.cli.describe_rating import describe_rating
from tca.cli.tables import number, print_table

Summary = dict[str, Any]

CASES_ACROSS = 5
GEOMETRY_ROWS = {
    "pitch_radius_mm": "Pitch radius",
    "tip_radius_mm": "Tip radius",
    "root_radius_mm": "Root radius",
    "min_top_land_mm": "Least top land",
    "undercut": "Undercut",
    "undercut_z_mm": "  begins at z",
    "pointed": "Pointed",
    "pointing_z_mm": "  begins at z",
    "widest_face_mm": "Widest sound face",
}
CASE_ROWS = {
    "contact_type": "Contact",
    "contact_ratio": "Contact ratio",
    "kinematic_error_arcsec": "Kinematic error",
    "transmission_error_arcsec": "Transmission error",
    "pinion_z_start_mm": "Path starts at z",
    "pinion_z_end_mm": "Path ends at z",
    "ellipse_semi_major_mm": "Ellipse semi-major",
    "ellipse_semi_minor_mm": "Ellipse semi-minor",
    "band_width_mm": "Band width",
    "backlash_mm": "Normal backlash",
}
LOADED_ROWS = {
    "max_pressure_mpa": "Peak pressure",
    "max_pressure_off_edge_mpa": "  away from edges",
    "contact_ratio": "Contact ratio",
    "transmission_error_arcsec": "Transmission error",
    "mean_mesh_stiffness_n_per_um": "Mesh stiffness",
    "pinion_root_stress_mpa": "Pinion root stress",
    "gear_root_stress_mpa": "Gear root stress",
}
DIGITS = {"MPa": 0, "N/um": 1, "arcsec": 2}


def describe_geometry(summary: Summary) -> None:
    _print_columns("Teeth", {name: summary[name] for name in ("pinion", "gear")}, GEOMETRY_ROWS)
    pair = summary["pair"]
    print(
        f"Centre distance {pair['center_distance_mm']:.3f} mm, "
        f"shaft angle {pair['shaft_angle_deg']:.6g} deg\n"
    )


def describe_run(summary: Summary) -> None:
    describe_geometry(summary)
    for first in range(0, len(summary["cases"]), CASES_ACROSS):
        cases = {case["name"]: case for case in summary["cases"][first : first + CASES_ACROSS]}
        _print_columns("Unloaded", cases, CASE_ROWS)
        loaded = {name: case["loaded"] or {} for name, case in cases.items()}
        _print_columns("Loaded", loaded, LOADED_ROWS)
    if tolerance := summary["tolerance"]:
        rows = []
        for key, limits in tolerance["limited_by"].items():
            name = split_unit(key)[0].replace("_", " ").replace("center", "centre").capitalize()
            ends = map(number, tolerance[key] or (None, None))
            rows.append(
                [_label(name, key), *ends, ", ".join(dict.fromkeys(limits)).replace("_", " ")]
            )
        print_table(["Tolerance, each error alone", "lowest", "highest", "limited by"], rows)
        print("These ranges assume enough backlash: a pair may jam within them.\n")
    describe_rating(summary)


def _label(name: str, key: str) -> str:
    unit = split_unit(key)[1]
    return f"{name} ({unit})" if unit else name


def _print_columns(title: str, columns: dict[str, Summary], names: dict[str, str]) -> None:
    """One column for each record. A row that applies to none of them is left out."""
    rows = []
    for key, name in names.items():
        values, digits = (
            [column.get(key) for column in columns.values()],
            DIGITS.get(split_unit(key)[1], 3),
        )
        if any(value is not None for value in values):
            ends = (value if isinstance(value, list) else [value] for value in values)
            rows.append(
                [_label(name, key), *(", ".join(number(v, digits) for v in e) for e in ends)]
            )
    if rows:
        print_table([title, *columns], rows)

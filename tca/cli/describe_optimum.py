"""An optimum as tables in the terminal."""

from typing import Any

from tca.cli.tables import number, print_table

Summary = dict[str, Any]

MEMBER_ROWS = {
    "stress_{}_mpa": "tension (MPa)",
    "compressive_stress_{}_mpa": "compression (MPa)",
    "reversed_stress_{}_mpa": "tension, torque reversed (MPa)",
    "top_land_{}_mm": "top land (mm)",
}


def describe_optimum(summary: Summary) -> None:
    optimum = summary["optimum"]
    DESCRIBERS[optimum["objective"]](optimum)
    print(f"Limits that bind: {', '.join(optimum['active_constraints']) or 'none'}\n")


def change_row(label: str, record: Summary, key: str, digits: int) -> list[str]:
    """A value before and after; `key` has a gap for those two words."""
    before, after = (record[key.format(word)] for word in ("before", "after"))
    change = f"{100 * (after / before - 1):+.1f} %" if before and after is not None else "-"
    return [label, number(before, digits), number(after, digits), change]


def _describe_root(optimum: Summary) -> None:
    rows = [change_row("Drive contact ratio", optimum, "contact_ratio_{}", 3)]
    for name in ("pinion", "gear"):
        rows += [
            change_row(f"{name.capitalize()} {label}", optimum[name], key, 1 if "mpa" in key else 3)
            for key, label in MEMBER_ROWS.items()
        ]
    print_table(["Root, at equal torque", "before", "after", "change"], rows)
    if "drive_pressure_angle_deg" in optimum:
        print(
            f"Drive pressure angle of least stress: {optimum['drive_pressure_angle_deg']:.2f} deg\n"
            f"Largest that the limits allow: {optimum['largest_drive_pressure_angle_deg']:.2f} deg "
            f"({optimum['largest_angle_limit']})"
        )
    for name in ("pinion", "gear"):
        if fillet := optimum[name].get("fillet"):
            print(f"Least radius of the {name}'s Bezier fillet: {fillet['least_radius_mm']:.3f} mm")


def _describe_radii(optimum: Summary) -> None:
    row = change_row("Highest Hertz pressure (MPa)", optimum, "stress_{}_mpa", 0)
    print_table([f"Contact, at {optimum['torque_nm']:.4g} N m", "before", "after", "change"], [row])
    for name in ("pinion", "gear"):
        if radius := optimum.get(f"{name}_spherical_radius_mm"):
            print(f"Spherical radius of the {name}: {radius:.6g} mm")


DESCRIBERS = {"root_stress": _describe_root, "contact_pressure": _describe_radii}

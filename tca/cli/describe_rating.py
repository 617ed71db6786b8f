"""A rating as tables in the terminal."""

from collections import defaultdict
from typing import Any

from tca.cli.tables import number, print_table

Summary = dict[str, Any]

HEADER = ("MPa", "vs FE", "force (N)", "load at", "section", "arm", "fillet")
LENGTHS = ("section_thickness_mm", "moment_arm_mm", "fillet_radius_mm")
FORCES = {"normal": "Fn", "tangential": "Ft"}
LOAD_POINTS = {"single_contact": "single", "tip": "tip"}


def describe_rating(summary: Summary) -> None:
    rating = summary["rating"]
    if not rating:
        return
    reasons = defaultdict(list)
    for name in ("pinion", "gear"):
        entries = rating[name]
        rows = [_row(method, entry) for method, entry in entries.items()]
        if any(entry["stress_mpa"] is not None for entry in entries.values()):
            print_table([f"{name.capitalize()} root", *HEADER], rows)
            _describe_extras(entries)
        for method, entry in entries.items():
            if entry["reason"]:
                reasons[entry["reason"]].append((name, method))
    if rating["contact_ratio"] is not None:
        print(f"Transverse contact ratio {rating['contact_ratio']:.3f} ({rating['flank']} flank)")
    if rating["contact_stress_mpa"] is not None:
        print(f"Nominal contact stress {rating['contact_stress_mpa']:.0f} MPa (ISO 6336-2)")
    if reasons.get(rating["contact"]["reason"]) and len(reasons) == 1:
        print(f"No rating method applies. {rating['contact']['reason']}\n")
        return
    if rating["contact"]["reason"]:
        print(f"No contact stress: {rating['contact']['reason']}")
    for reason, cases in reasons.items():
        print(f"No {_listed(cases)}: {reason}")
    if rating["load_factor"] != 1:
        print(f"Root stresses include load factors of {rating['load_factor']:.4g} in all.")
    print("Fn is the normal force and Ft a tangential one. Lengths are in mm.")
    print('"single" is the point of single-tooth contact nearest the tip.')
    print(f"{rating['note']}\n")


def _row(method: str, entry: Summary) -> list[str]:
    if entry["stress_mpa"] is None:
        return [method, *["-"] * len(HEADER)]
    ratio = entry.get("ratio_to_fe")
    return [
        method,
        number(entry["stress_mpa"], 1),
        "-" if ratio is None else f"{100 * (ratio - 1):+.1f} %",
        f"{entry['force_n']:.5g} {FORCES[entry['force']]}",
        LOAD_POINTS[entry["load_point"]],
        *(number(entry.get(key), 3) for key in LENGTHS),
    ]


def _describe_extras(entries: Summary) -> None:
    fe, vaghela = entries["fe"], entries["vaghela"]
    if standard := entries["din_c"].get("standard_stress_mpa"):
        print(
            f"With DIN 3990's own force and contact ratio factor, din_c gives {standard:.1f} MPa."
        )
    if fe["stress_mpa"] is None:
        return
    print(
        f"FE tension peaks at radius {fe['tension_radius_mm']:.2f} mm; compression, "
        f"{fe['compressive_stress_mpa']:.1f} MPa, at {fe['compression_radius_mm']:.2f} mm.\n"
        f"The last refinement changed them by {100 * fe['refinement_change']:.2f} % at most."
    )
    if vaghela.get("multiplication_factor"):
        print(
            f"Vaghela's multiplication factor, {vaghela['multiplication_factor']:.3f}, "
            f"gives {vaghela['multiplied_stress_mpa']:.1f} MPa."
        )
    print()


def _listed(cases: list[tuple[str, str]]) -> str:
    """Methods by name, with the member where the reason holds for only one."""
    members = defaultdict(list)
    for name, method in cases:
        members[method].append(name)
    return ", ".join(
        method if len(names) == 2 else f"{method} ({names[0]})" for method, names in members.items()
    )

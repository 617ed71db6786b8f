"""The bores that loaded contact holds rigid, in words for wherever stiffness is shown."""

from collections.abc import Mapping
from typing import Any

from reports.results import Results


def bore_is_assumed(table: Mapping[str, Any]) -> bool:
    """Whether a gear's table in the study leaves its bore, or a ring's outside, to the default."""
    return table.get("rim_thickness") is None and table.get("bore_diameter") is None


def bore_note(results: Results) -> str:
    held, keys = [], []
    for name in ("pinion", "gear"):
        table, diameter = results.study[name], 2 * results.arrays[f"{name}/tooth/rim_radius_mm"]
        assumed = bore_is_assumed(table)
        part, key = ("outside", "rim_thickness") if table["internal"] else ("bore", "bore_diameter")
        held.append(f"the {name}'s {part} of {diameter:.5g} mm{' (assumed)' * assumed}")
        keys += [f"{name}.{key}"] * assumed
    remedy = f" Set {' and '.join(keys)}: stiffness can differ twofold." if keys else ""
    return results.typed.said(
        f"Mesh stiffness and wind-up hold rigid {' and '.join(held)}.{remedy}"
    )

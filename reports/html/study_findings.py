"""The verdict on what only some studies have: stress, a sweep, an optimum."""

from collections.abc import Iterator

import numpy as np

from reports.html.blocks import Status
from reports.html.cases import cases
from reports.html.finding import Finding, cases_where, unformed
from reports.html.words import Record, label, percent, short
from reports.results import Results
from reports.scene.members import MEMBERS

CAVEAT = "These are stresses, not safety factors."


def _plane_stress(results: Results) -> tuple[float, str]:
    """The higher root stress by 2D finite elements, or zero, and its member."""
    rating = results.summary.get("rating")
    return max(((rating and rating[name]["fe"]["stress_mpa"]) or 0.0, name) for name in MEMBERS)


def _loaded_stress(results: Results, loaded: list[Record]) -> Finding:
    named = len(cases(results)) > 1

    def worst(*keys: str) -> tuple[float, str, str]:
        """The highest value, its key, and where it is."""
        value, key, name = max(
            (case["loaded"][key] or 0.0, key, case["name"]) for case in loaded for key in keys
        )
        return value, key, f" in “{name}”" * named

    peak, _, peak_case = worst("max_pressure_mpa")
    away, _, _ = worst("max_pressure_off_edge_mpa")
    root, key, root_case = worst(*(f"{name}_root_stress_mpa" for name in MEMBERS))
    contact, details = f"{short(peak)} MPa", [f"Pressure is highest{peak_case}."] * named
    on_edge = any(
        c["loaded"]["peak_on_edge"] and c["loaded"]["max_pressure_mpa"] == peak for c in loaded
    )
    if on_edge:
        contact = (
            f"{short(away)} MPa ({short(peak)} on an edge)" if away else f"{contact} on an edge"
        )
        details = [f"The edge peak{peak_case} depends on the grid."]
    member = key.split("_")[0]
    if (plane := _plane_stress(results))[0] > root:
        (root, member), root_case = plane, ", by 2D finite elements"
    details += [f"Root stress is highest on the {member}{root_case}.", CAVEAT]
    statement = f"Contact {contact}, root {short(root)} MPa."
    return Finding("Stress", "caution" if on_edge else "plain", statement, " ".join(details))


def stress_finding(results: Results) -> Finding | None:
    if loaded := cases_where(results, lambda case: case["loaded"]):
        return _loaded_stress(results, loaded)
    if rating := results.summary.get("rating"):
        root, member = _plane_stress(results)
        parts = [f"root {short(root)} MPa on the {member}"] if root else []
        if rating["contact_stress_mpa"]:
            parts.insert(0, f"nominal contact {short(rating['contact_stress_mpa'])} MPa")
        if parts:
            statement = ", ".join(parts)
            return Finding("Stress", "plain", f"{statement[0].upper()}{statement[1:]}.", CAVEAT)
    if results.study.get("load") or unformed(results):
        return None
    return Finding("Stress", "plain", "Not calculated: the study gives no load.")


def _by_word(results: Results) -> Iterator[str]:
    """Edge contact for each value of an input that is a word, as when forms are compared."""
    on_edge = results.arrays["sweep/contact_type"] == "edge"
    for name in results.summary["sweep"]["inputs"]:
        if (column := results.arrays[f"sweep/inputs/{name}"]).dtype.kind == "U":
            groups = {word: on_edge[column == word] for word in np.unique(column)}
            counts = (f"{word}, {short(g.sum())} of {short(len(g))}" for word, g in groups.items())
            yield f"{label(name)}: {'; '.join(counts)}."


def sweep_finding(results: Results) -> Finding | None:
    if not (sweep := results.summary.get("sweep")):
        return None
    edge, jammed = sweep.get("edge_contact_fraction"), sweep.get("jammed_fraction")
    statement = f"{short(sweep['count'])} row{'s' * (sweep['count'] > 1)}."
    if edge is not None:
        statement = f"Edge contact in {percent(edge) if edge else 'none'} of {statement}"
    details = list(_by_word(results)) if edge else []
    details += [f"{percent(jammed)} of all rows jam."] if jammed else []
    for flaw in ("undercut", "pointed"):
        if f"sweep/values/gear.{flaw}" in results.arrays:
            either = np.fmax(*(results.arrays[f"sweep/values/{name}.{flaw}"] for name in MEMBERS))
            details += (
                [f"Teeth are {flaw} in {short(rows)}."] if (rows := (either == 1).sum()) else []
            )
    details += [f"The solve failed in {short(sweep['failed'])}."] if sweep["failed"] else []
    status: Status = "caution" if edge or details else "plain" if edge is None else "good"
    if edge is None and details:
        statement = f"{details.pop(0)[:-1]} of {statement}"
    return Finding("Sweep", status, statement, " ".join(details))


def optimum_finding(results: Results) -> Finding | None:
    optimum = results.summary.get("optimum") or {}
    before, after = optimum.get("stress_before_mpa"), optimum.get("stress_after_mpa")
    if not (before and after):
        return None
    change = short(100 * (after / before - 1), signed=True)
    what = "Root stress" if "pinion" in optimum else "Contact pressure"
    statement = f"{what} goes from {short(before, 4)} to {short(after, 4)} MPa ({change} %)."
    detail = "The rest of this report describes the improved design."
    return Finding("Optimised", "good" if after < before else "plain", statement, detail)

"""The first screen: what the results come to, in plain words."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from reports.html.blocks import Status
from reports.html.cases import cases, edge_text, jams
from reports.html.words import Record, inward, listed, percent, quoted, short, span
from reports.results import Results
from reports.scene.members import MEMBERS

SHORTFALL = 1e-5  # of a contact ratio that still counts as 1
CAVEAT = "These are stresses, not safety factors."


@dataclass(frozen=True)
class Finding:
    topic: str
    status: Status
    statement: str
    detail: str = ""


def findings(results: Results) -> list[Finding]:
    topics = (_optimum, _cutting, _contact, _backlash, _tolerance, _stress, _sweep)
    return [found for topic in topics if (found := topic(results))]


def headline(results: Results) -> Finding:
    """The whole in one sentence. It judges geometry: no stress is compared with a strength."""
    if _unformed(results):
        return Finding("", "bad", "This pair cannot be cut: the tool leaves no whole tooth.")
    flaws = _flaws(results)
    faults = [
        f"{words} {_share(results, found)}"
        for words, found in (
            ("loses contact", _where(results, lambda case: case["contact_type"] == "none")),
            ("jams", _where(results, lambda case: jams(results, case))),
            ("runs on an edge", _where(results, lambda case: case["contact_type"] == "edge")),
        )
        if found
    ]
    if flaws:
        more = f", and the pair {listed(faults)}" if faults else ""
        return Finding("", "bad", f"{listed(flaws).capitalize()}{more}.")
    if faults:
        return Finding("", "bad", f"The pair can be cut, but it {listed(faults)}.")
    if not cases(results):
        return Finding("", "good", "The pair can be cut.")
    sound = f"The pair can be cut, and runs without edge contact {_share(results, cases(results))}"
    if share := (results.summary.get("sweep") or {}).get("bad_fraction"):
        return Finding(
            "", "caution", f"{sound}. In the sweep, {percent(share)} of rows have a fault."
        )
    if _where(results, lambda case: (case["loaded"] or {}).get("peak_on_edge")):
        return Finding("", "caution", "The pair can be cut. Under load, pressure peaks on an edge.")
    if count := len(results.summary["warnings"]):
        return Finding("", "caution", f"{sound}, with {count} warning{'s' * (count > 1)}.")
    return Finding("", "good", f"{sound}.")


def _where(results: Results, test: Callable[[Record], object]) -> list[Record]:
    return [case for case in cases(results) if test(case)]


def _share(results: Results, some: list[Record]) -> str:
    total = len(cases(results))
    if len(some) == total:
        return {1: "as mounted", 2: "in both cases"}.get(total, f"in all {total} cases")
    return f"in {len(some)} of {total} cases"


def _names(some: list[Record]) -> str:
    return quoted(case["name"] for case in some)


def _unformed(results: Results) -> bool:
    return any(warning["code"] == "no_whole_tooth" for warning in results.summary["warnings"])


def _flaws(results: Results) -> list[str]:
    flaws = []
    for name in MEMBERS:
        if found := [flaw for flaw in ("undercut", "pointed") if results.summary[name][flaw]]:
            flaws.append(f"the {name} is {listed(found)}")
    return flaws


def _cutting(results: Results) -> Finding:
    widths = {name: results.summary[name]["widest_face_mm"] for name in MEMBERS}
    limits = [
        f"the {name} up to {short(inward(width, 4), 4)} mm wide "
        f"(it is {short(results.study[name]['face_width'], 5)})"
        for name, width in widths.items()
        if width
    ]
    detail = f"The teeth are sound on {listed(limits)}." if limits else ""
    if flaws := _flaws(results):
        return Finding("Cutting", "bad", f"{listed(flaws).capitalize()}.", detail)
    if any(warning["code"] == "thin_tip" for warning in results.summary["warnings"]):
        return Finding("Cutting", "caution", "No undercut, but a top land is thin.", detail)
    return Finding("Cutting", "good", "No undercut and no pointed tips.", detail)


def _pattern_place(results: Results, index: int) -> Iterator[str]:
    gap = results.arrays.get(f"cases/{index}/pinion/separation_mm")
    if gap is None:
        return
    z = results.arrays["pinion/tooth/z_mm"]
    marked = z[np.nanmin(gap, axis=1) <= results.study["contact"]["marking_thickness"]]
    if len(marked) > 1:
        share, middle = np.ptp(marked) / np.ptp(z), (marked[0] + marked[-1]) / 2
        place = f"centred at z = {short(middle, 2, signed=True)} mm"
        place = "centred" if abs(middle) < 0.03 * np.ptp(z) else place
        part = f"about {5 * max(round(20 * share), 1)} % of the pinion’s face, {place}"
        subject = f"In “{cases(results)[index]['name']}” it" if cases(results)[1:] else "It"
        yield f"{subject} marks {'the pinion’s whole face' if share > 0.98 else part}."


def _contact(results: Results) -> Finding | None:
    if not cases(results) or _unformed(results):
        return None
    lost, edge, line, point = (
        [case for case in cases(results) if case["contact_type"] == kind]
        for kind in ("none", "edge", "line", "point")
    )
    clipped = [case for case in point if case["pattern_clipped"]]
    brief = _where(results, lambda case: (case["contact_ratio"] or 1) < 1 - SHORTFALL)
    details = list(_pattern_place(results, 0))
    if lost:
        details.append(f"The teeth lose contact in {_names(lost)}.")
    if edge:
        edges = edge_text([name for case in edge for name in case["edges"]])
        details.append(f"It lies on {edges} in {_names(edge)}.")
    if clipped:
        details.append(f"The pattern runs off a face end in {_names(clipped)}.")
    if brief:
        details.append(f"The contact ratio is below 1 in {_names(brief)}.")
    status: Status = "bad" if lost or edge else "caution" if clipped or brief else "good"
    kinds = (("point", point), ("line", line), ("edge", edge), ("no", lost))
    parts = [f"{kind} contact {_share(results, some)}" for kind, some in kinds if some]
    return Finding("Contact", status, f"{'; '.join(parts).capitalize()}.", " ".join(details))


def _backlash(results: Results) -> Finding | None:
    known = _where(results, lambda case: case["backlash_mm"] is not None)
    if not known:
        return None
    least = min(known, key=lambda case: case["backlash_mm"])
    if jammed := _where(results, lambda case: jams(results, case)):
        depth = short(-least["backlash_mm"])
        return Finding("Backlash", "bad", f"Jams in {_names(jammed)}, by up to {depth} mm.")
    if least["backlash_mm"] < 1e-3 * results.summary["pair"]["module_mm"]:
        detail = "Real gears need some: thin the teeth or part the gears."
        return Finding("Backlash", "plain", f"Next to none in {_names([least])}.", detail)
    return Finding("Backlash", "good", f"At least {short(least['backlash_mm'])} mm.")


def _tolerance(results: Results) -> Finding | None:
    if not (tolerance := results.summary.get("tolerance")):
        return None
    tilt, skew = (tolerance[f"{way}_misalignment_deg"] for way in ("vertical", "horizontal"))
    if tilt is None or skew is None:
        reasons = (w["message"] for w in results.summary["warnings"] if w["code"] == "no_tolerance")
        return Finding("Misalignment", "caution", next(reasons, "No tolerance is given."))
    others = [
        f"{name} {span(*ends, 'mm')}"
        for key, name in (("center_distance_error", "centre distance"), ("axial_shift", "axially"))
        if (ends := tolerance[f"{key}_mm"]) and any(ends)
    ]
    detail = f"Each error alone{''.join(f'; {other}' for other in others)}."
    if not any(tilt + skew):
        statement = "None is tolerated: any tilt or skew moves contact to a face end."
        return Finding("Misalignment", "caution", statement, detail)
    statement = f"Tolerates {span(*tilt, '°')} vertical, {span(*skew, '°')} horizontal."
    return Finding("Misalignment", "plain", statement, detail)


def _loaded_stress(loaded: list[Record], named: bool) -> Finding:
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
    details += [f"Root stress is highest on the {key.split('_')[0]}{root_case}.", CAVEAT]
    statement = f"Contact {contact}, root {short(root)} MPa."
    return Finding("Stress", "caution" if on_edge else "plain", statement, " ".join(details))


def _stress(results: Results) -> Finding | None:
    if loaded := _where(results, lambda case: case["loaded"]):
        return _loaded_stress(loaded, len(cases(results)) > 1)
    if rating := results.summary.get("rating"):
        roots = [(v, n) for n in MEMBERS if (v := (rating[n].get("fe") or {}).get("stress_mpa"))]
        parts = [f"root {short(max(roots)[0])} MPa on the {max(roots)[1]}"] if roots else []
        if rating["contact_stress_mpa"]:
            parts.insert(0, f"nominal contact {short(rating['contact_stress_mpa'])} MPa")
        if parts:
            statement = ", ".join(parts)
            return Finding("Stress", "plain", f"{statement[0].upper()}{statement[1:]}.", CAVEAT)
    if results.study.get("load") or _unformed(results):
        return None
    return Finding("Stress", "plain", "Not calculated: the study gives no load.")


def _sweep(results: Results) -> Finding | None:
    if not (sweep := results.summary.get("sweep")):
        return None
    edge, jammed = sweep.get("edge_contact_fraction"), sweep.get("jammed_fraction")
    statement = f"{short(sweep['count'])} row{'s' * (sweep['count'] > 1)}."
    if edge is not None:
        statement = f"Edge contact in {percent(edge) if edge else 'none'} of {statement}"
    details = [f"{percent(jammed)} jam."] if jammed else []
    for flaw in ("undercut", "pointed"):
        if f"sweep/values/gear.{flaw}" in results.arrays:
            either = np.fmax(*(results.arrays[f"sweep/values/{name}.{flaw}"] for name in MEMBERS))
            details += (
                [f"Teeth are {flaw} in {short(rows)}."] if (rows := (either == 1).sum()) else []
            )
    details += [f"{short(sweep['failed'])} could not be solved."] if sweep["failed"] else []
    status: Status = "caution" if edge or details else "plain" if edge is None else "good"
    return Finding("Sweep", status, statement, " ".join(details))


def _optimum(results: Results) -> Finding | None:
    optimum = results.summary.get("optimum") or {}
    before, after = optimum.get("stress_before_mpa"), optimum.get("stress_after_mpa")
    if not (before and after):
        return None
    change = short(100 * (after / before - 1), signed=True)
    statement = f"Stress goes from {short(before, 4)} to {short(after, 4)} MPa ({change} %)."
    detail = "The rest of this report describes the improved design."
    return Finding("Optimised", "good" if after < before else "plain", statement, detail)

"""The first screen: what the results come to, in plain words."""

from collections.abc import Iterator

import numpy as np

from reports.html.blocks import Status
from reports.html.cases import cases, edge_text, jams
from reports.html.finding import Finding, case_names, cases_where, share_of_cases, unformed
from reports.html.study_findings import optimum_finding, stress_finding, sweep_finding
from reports.html.words import inward, listed, percent, short, span
from reports.results import Results
from reports.scene.members import MEMBERS

SHORTFALL = 1e-5  # of a contact ratio that still counts as 1


def findings(results: Results) -> list[Finding]:
    topics = (
        optimum_finding,
        _cutting,
        _contact,
        _interference,
        _backlash,
        _tolerance,
        stress_finding,
        sweep_finding,
    )
    return [found for topic in topics if (found := topic(results))]


def headline(results: Results) -> Finding:
    """The whole in one sentence. It judges geometry: no stress is compared with a strength."""
    if unformed(results):
        return Finding("", "bad", "This pair cannot be cut: the tool leaves no whole tooth.")
    flaws = _flaws(results)
    faults = [
        f"{words} {share_of_cases(results, found)}"
        for words, found in (
            ("loses contact", cases_where(results, lambda case: case["contact_type"] == "none")),
            ("jams", cases_where(results, lambda case: jams(results, case))),
            ("runs on an edge", cases_where(results, lambda case: case["contact_type"] == "edge")),
        )
        if found
    ]
    faults += ["has tooth interference"] * bool(_interference(results))
    if flaws:
        more = f", and the pair {listed(faults)}" if faults else ""
        return Finding("", "bad", f"{listed(flaws).capitalize()}{more}.")
    if faults:
        return Finding("", "bad", f"The pair can be cut, but it {listed(faults)}.")
    count = len(results.summary["warnings"])
    warned = f", with {count} warning{'s' * (count > 1)}" * bool(count)
    if not cases(results):
        subject = "The improved pair" if results.summary.get("optimum") else "The pair"
        return Finding("", "caution" if count else "good", f"{subject} can be cut{warned}.")
    everywhere = share_of_cases(results, cases(results))
    sound = f"The pair can be cut, and runs without edge contact {everywhere}"
    if share := (results.summary.get("sweep") or {}).get("bad_fraction"):
        return Finding(
            "", "caution", f"{sound}. In the sweep, {percent(share)} of rows have a fault."
        )
    if cases_where(results, lambda case: (case["loaded"] or {}).get("peak_on_edge")):
        return Finding("", "caution", "The pair can be cut. Under load, pressure peaks on an edge.")
    return Finding("", "caution" if count else "good", f"{sound}{warned}.")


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
    if not cases(results) or unformed(results):
        return None
    lost, edge, line, point = (
        [case for case in cases(results) if case["contact_type"] == kind]
        for kind in ("none", "edge", "line", "point")
    )
    clipped = [case for case in point if case["pattern_clipped"]]
    brief = cases_where(results, lambda case: (case["contact_ratio"] or 1) < 1 - SHORTFALL)
    details = [w["message"] for w in results.summary["warnings"] if w["code"] == "face_narrowed"]
    details += _pattern_place(results, 0)
    if lost:
        details.append(f"The teeth lose contact in {case_names(lost)}.")
    if edge:
        edges = edge_text([name for case in edge for name in case["edges"]])
        details.append(f"Contact lies on {edges} in {case_names(edge)}.")
    if clipped:
        details.append(f"The pattern runs off a face end in {case_names(clipped)}.")
    if brief:
        details.append(f"The contact ratio is below 1 in {case_names(brief)}.")
    status: Status = "bad" if lost or edge else "caution" if clipped or brief else "good"
    kinds = (("point", point), ("line", line), ("edge", edge), ("no", lost))
    parts = [f"{kind} contact {share_of_cases(results, some)}" for kind, some in kinds if some]
    return Finding("Contact", status, f"{'; '.join(parts).capitalize()}.", " ".join(details))


def _interference(results: Results) -> Finding | None:
    for warning in results.summary["warnings"]:
        if warning["code"].startswith("tip_in_") or warning["code"].endswith("_interference"):
            return Finding(
                "Interference",
                "bad",
                "A tip runs into the mate, or a tool into a tooth.",
                warning["message"],
            )
    return None


def _backlash(results: Results) -> Finding | None:
    known = cases_where(results, lambda case: case["backlash_mm"] is not None)
    if not known:
        return None
    least = min(known, key=lambda case: case["backlash_mm"])
    if jammed := cases_where(results, lambda case: jams(results, case)):
        depth = short(-least["backlash_mm"])
        statement = f"Jams in {case_names(jammed)}, by {'up to ' * (len(jammed) > 1)}{depth} mm."
        return Finding("Backlash", "bad", statement, "Thin the teeth, or part the gears.")
    if least["backlash_mm"] < 1e-3 * results.summary["pair"]["module_mm"]:
        detail = "Real gears need some: thin the teeth or part the gears."
        return Finding("Backlash", "plain", f"Next to none in {case_names([least])}.", detail)
    return Finding("Backlash", "good", f"At least {short(least['backlash_mm'])} mm.")


def _tolerance(results: Results) -> Finding | None:
    if not (tolerance := results.summary.get("tolerance")):
        return None
    tilt, skew = (tolerance[f"{way}_misalignment_deg"] for way in ("vertical", "horizontal"))
    if tilt is None or skew is None:
        reasons = (w["message"] for w in results.summary["warnings"] if w["code"] == "no_tolerance")
        return Finding("Misalignment", "caution", next(reasons, "No tolerance is given."))
    others = [
        f"{name} {span(ends, 'mm')}"
        for key, name in (
            ("center_distance_error", "centre distance"),
            ("axial_shift", "axial shift"),
        )
        if (ends := tolerance[f"{key}_mm"]) and any(ends)
    ]
    detail = f"Each error alone, jamming aside{''.join(f'; {other}' for other in others)}."
    if not any(tilt + skew):
        statement = "None is tolerated: any tilt or skew moves contact to a face end."
        return Finding("Misalignment", "caution", statement, detail)
    statement = f"Tolerates {span(tilt, '°')} vertical, {span(skew, '°')} horizontal."
    return Finding("Misalignment", "plain", statement, detail)

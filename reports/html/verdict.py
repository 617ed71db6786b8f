"""The first screen: what the results come to, in plain words."""

from collections.abc import Iterator

import numpy as np

from reports.html.blocks import Status
from reports.html.finding import Finding, case_names, cases_where, messages, share_of_cases
from reports.html.study_findings import optimum_finding, stress_finding, sweep_finding
from reports.html.words import inward, listed, percent, short, span
from reports.results import Results
from reports.scene.members import MEMBERS

EDGES = {"form": "form line", "face_low": "−z end", "face_high": "+z end"}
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
    if messages(results, "no_whole_tooth"):
        return Finding("", "bad", "This pair cannot be cut: the tool leaves no whole tooth.")
    flaws = _flaws(results)
    faults = [
        f"{words} {share_of_cases(results, found)}"
        for words, found in (
            ("loses contact", cases_where(results, lambda case: case.contact_type == "none")),
            ("jams", cases_where(results, lambda case: case.jams(results.typed.pair.module_mm))),
            ("runs on an edge", cases_where(results, lambda case: case.contact_type == "edge")),
        )
        if found
    ]
    faults += ["has tooth interference"] * bool(_interference(results))
    if flaws:
        more = f", and the pair {listed(faults)}" if faults else ""
        return Finding("", "bad", f"{listed(flaws).capitalize()}{more}.")
    if faults:
        return Finding("", "bad", f"The pair can be cut, but it {listed(faults)}.")
    count = len(results.typed.warnings)
    warned = f", with {count} warning{'s' * (count > 1)}" * bool(count)
    if not results.typed.cases:
        subject = "The improved pair" if results.typed.optimum else "The pair"
        return Finding("", "caution" if count else "good", f"{subject} can be cut{warned}.")
    everywhere = share_of_cases(results, results.typed.cases)
    sound = f"The pair can be cut, and runs without edge contact {everywhere}"
    if share := results.typed.sweep and results.typed.sweep.bad_fraction:
        return Finding(
            "", "caution", f"{sound}. In the sweep, {percent(share)} of rows have a fault."
        )
    if cases_where(results, lambda case: case.loaded and case.loaded.peak_on_edge):
        return Finding("", "caution", "The pair can be cut. Under load, pressure peaks on an edge.")
    return Finding("", "caution" if count else "good", f"{sound}{warned}.")


def _flaws(results: Results) -> list[str]:
    found = {
        name: ["undercut"] * teeth.undercut + ["pointed"] * teeth.pointed
        for name, teeth in results.typed.members.items()
    }
    return [f"the {name} is {listed(flaws)}" for name, flaws in found.items() if flaws]


def _cutting(results: Results) -> Finding:
    widths = {name: results.typed.members[name].widest_face_mm for name in MEMBERS}
    limits = [
        f"the {name} up to {short(inward(width, 4), 4)} mm wide "
        f"(it is {short(results.study[name]['face_width'], 5)})"
        for name, width in widths.items()
        if width
    ]
    detail = f"The teeth are sound on {listed(limits)}." if limits else ""
    if flaws := _flaws(results):
        return Finding("Cutting", "bad", f"{listed(flaws).capitalize()}.", detail)
    if messages(results, "thin_tip"):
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
        subject = f"In “{results.typed.cases[index].name}” it" if results.typed.cases[1:] else "It"
        yield f"{subject} marks {'the pinion’s whole face' if share > 0.98 else part}."


def _contact(results: Results) -> Finding | None:
    if not results.typed.cases or messages(results, "no_whole_tooth"):
        return None
    lost, edge, line, point = (
        [case for case in results.typed.cases if case.contact_type == kind]
        for kind in ("none", "edge", "line", "point")
    )
    clipped = [case for case in point if case.pattern_clipped]
    brief = cases_where(results, lambda case: (case.contact_ratio or 1) < 1 - SHORTFALL)
    details = messages(results, "face_narrowed")
    details += _pattern_place(results, 0)
    if lost:
        details.append(f"The teeth lose contact in {case_names(lost)}.")
    if edge:
        parts = (name.split("_", 1) for name in dict.fromkeys(n for c in edge for n in c.edges))
        edges = listed([f"the {member}’s {EDGES.get(name, name)}" for member, name in parts])
        details.append(f"Contact lies on {edges} in {case_names(edge)}.")
    if clipped:
        details.append(f"The pattern runs off a face end in {case_names(clipped)}.")
    if brief:
        details.append(f"The contact ratio is below 1 in {case_names(brief)}.")
    status: Status = "bad" if lost or edge else "caution" if clipped or brief else "good"
    kinds = (("point", point), ("line", line), ("edge", edge), ("no", lost))
    said = [f"{kind} contact {share_of_cases(results, some)}" for kind, some in kinds if some]
    return Finding("Contact", status, f"{'; '.join(said).capitalize()}.", " ".join(details))


def _interference(results: Results) -> Finding | None:
    if not (found := messages(results, "tip_in_", "_interference")):
        return None
    statement = "A tip runs into the mate, or a tool into a tooth."
    return Finding("Interference", "bad", statement, found[0])


def _backlash(results: Results) -> Finding | None:
    known = cases_where(results, lambda case: case.backlash_mm is not None)
    if not known:
        return None
    least = min(known, key=lambda case: case.backlash_mm or 0)
    backlash = least.backlash_mm or 0
    if jammed := cases_where(results, lambda case: case.jams(results.typed.pair.module_mm)):
        depth = short(-backlash)
        statement = f"Jams in {case_names(jammed)}, by {'up to ' * (len(jammed) > 1)}{depth} mm."
        return Finding("Backlash", "bad", statement, "Thin the teeth, or part the gears.")
    if backlash < 1e-3 * results.typed.pair.module_mm:
        detail = "Real gears need some: thin the teeth or part the gears."
        return Finding("Backlash", "plain", f"Next to none in {case_names([least])}.", detail)
    return Finding("Backlash", "good", f"At least {short(backlash)} mm.")


def _tolerance(results: Results) -> Finding | None:
    if not (tolerance := results.typed.tolerance):
        return None
    tilt, skew = tolerance.vertical_misalignment_deg, tolerance.horizontal_misalignment_deg
    if tilt is None or skew is None:
        reasons = iter(messages(results, "no_tolerance"))
        return Finding("Misalignment", "caution", next(reasons, "No tolerance is given."))
    others = [
        f"{name} {span(ends, 'mm')}"
        for ends, name in (
            (tolerance.center_distance_error_mm, "centre distance"),
            (tolerance.axial_shift_mm, "axial shift"),
        )
        if ends and any(ends)
    ]
    detail = f"Each error alone, jamming aside{''.join(f'; {other}' for other in others)}."
    if not any(tilt + skew):
        statement = "None is tolerated: any tilt or skew moves contact to a face end."
        return Finding("Misalignment", "caution", statement, detail)
    statement = f"Tolerates {span(tilt, '°')} vertical, {span(skew, '°')} horizontal."
    return Finding("Misalignment", "plain", statement, detail)

"""The first screen: what the results come to, in plain words."""

from collections.abc import Iterator

import numpy as np

from hobbing.sides import SIDES
from reports.results import Results
from reports.scene.members import members
from reports.verdict.capacity_findings import safety_finding
from reports.verdict.finding import Finding, Status, case_names, messages, share_of_cases
from reports.verdict.fit_findings import fit_finding, misfits, tolerance_finding
from reports.verdict.study_findings import optimum_finding, stress_finding, sweep_finding
from reports.words import inward, listed, percent, short

EDGES = {"form": "form line", "face_low": "−z end", "face_high": "+z end"}
TOOL_FAULTS = {
    "short_hob": "a short hob leaves stock",
    "cutting_interference": "the cutter trims the ring’s teeth",
}
SHORTFALL = 1e-5  # of a contact ratio that still counts as 1


def findings(results: Results) -> list[Finding]:
    topics = optimum_finding, safety_finding, fit_finding, tolerance_finding, _cutting, _contact
    return [
        found for topic in (*topics, stress_finding, sweep_finding) if (found := topic(results))
    ]


def headline(results: Results) -> Finding:
    """The whole in one sentence. Faults of geometry come first, then too low a safety."""
    if messages(results, "no_whole_tooth"):
        return Finding("", "bad", "This pair cannot be cut: the tool leaves no whole tooth.")
    flaws, cases = _flaws(results), results.typed.cases
    found = misfits(results)
    for words, kind in (("loses contact", "none"), ("runs on an edge", "edge")):
        if some := [case for case in cases if case.contact_type == kind]:
            found[words] = some
    faults = [w + f" {share_of_cases(results, some)}" * bool(some) for w, some in found.items()]
    if flaws:
        more = f", and the pair {listed(faults)}" if faults else ""
        return Finding("", "bad", f"{listed(flaws).capitalize()}{more}.")
    if faults:
        return Finding("", "bad", f"The pair can be cut, but it {listed(faults)}.")
    if low := messages(results, "safety_too_low"):
        return Finding("", "bad", f"The pair will not last as required. {low[0]}")
    count = len(results.typed.warnings)
    warned = f", with {count} warning{'s' * (count > 1)}" * bool(count)
    if not cases:
        subject = "The improved pair" if results.typed.optimum else "The pair"
        return Finding("", "caution" if count else "good", f"{subject} can be cut{warned}.")
    sound = "The pair can be cut, and runs without edge contact " + share_of_cases(results, cases)
    if share := results.typed.sweep and results.typed.sweep.bad_fraction:
        sound += f". In the sweep, {percent(share)} of rows have a fault."
        return Finding("", "caution", sound)
    if any(case.loaded and case.loaded.peak_on_edge for case in cases):
        return Finding("", "caution", "The pair can be cut. Under load, pressure peaks on an edge.")
    return Finding("", "caution" if count else "good", f"{sound}{warned}.")


def _flaws(results: Results) -> list[str]:
    recut = {m.name for side in SIDES for m in members(results, side) if "recut" in m.zones}
    flaws = []
    for name, teeth in results.typed.members.items():
        found = {"undercut": teeth.undercut, "recut": name in recut, "pointed": teeth.pointed}
        if words := listed([flaw for flaw, occurs in found.items() if occurs]):
            flaws.append(f"the {name} is {words}")
    return flaws + [words for code, words in TOOL_FAULTS.items() if messages(results, code)]


def _cutting(results: Results) -> Finding:
    limits = [
        f"the {name} up to {short(inward(width, 4), 4)} mm wide "
        f"(it is {short(results.study[name]['face_width'], 5)})"
        for name, teeth in results.typed.members.items()
        if (width := teeth.widest_face_mm)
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
    brief = [case for case in results.typed.cases if (case.contact_ratio or 1) < 1 - SHORTFALL]
    details = list(_pattern_place(results, 0))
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

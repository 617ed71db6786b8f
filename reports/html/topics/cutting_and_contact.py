"""What the first screen says of cutting the teeth, and of where they touch."""

from collections.abc import Iterator

import numpy as np

from hobbing.sides import SIDES
from reports.html.topics.topic import Topic, case_names, has, status_on
from reports.results import Results
from reports.scene.members import members
from reports.verdict.verdict import share_of_cases
from reports.words import inward, listed, short

EDGES = {"form": "form line", "face_low": "−z end", "face_high": "+z end"}
TOOL_FAULTS = {
    "short_hob": "a short hob leaves stock",
    "feed_marks": "feed marks are deep",
    "generating_flats": "generating flats are deep",
    "cutting_interference": "the cutter trims the ring’s teeth",
}


def _flaws(results: Results) -> list[str]:
    recut = {m.name for side in SIDES for m in members(results, side) if "recut" in m.zones}
    flaws = []
    for name, teeth in results.typed.members.items():
        found = {"undercut": teeth.undercut, "recut": name in recut, "pointed": teeth.pointed}
        if words := listed([flaw for flaw, occurs in found.items() if occurs]):
            flaws.append(f"the {name} is {words}")
    return flaws + [words for code, words in TOOL_FAULTS.items() if has(results, code)]


def cutting_topic(results: Results) -> Topic:
    limits = [
        f"the {name} up to {short(inward(width, 4), 4)} mm wide "
        f"(it is {short(results.study[name]['face_width'], 5)})"
        for name, teeth in results.typed.members.items()
        if (width := teeth.widest_face_mm)
    ]
    detail = f"The teeth are sound on {listed(limits)}." if limits else ""
    statement = "No undercut and no pointed tips."
    if flaws := _flaws(results):
        statement = f"{listed(flaws).capitalize()}."
    elif has(results, "thin_tip"):
        statement = "No undercut, but a top land is thin."
    return Topic("Cutting", status_on(results, "Teeth"), statement, detail)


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


def contact_topic(results: Results) -> Topic | None:
    if not results.typed.cases or has(results, "no_whole_tooth"):
        return None
    lost, edge, line, point = (
        [case for case in results.typed.cases if case.contact_type == kind]
        for kind in ("none", "edge", "line", "point")
    )
    clipped = [case for case in point if case.pattern_clipped]
    low = {w.case for w in results.typed.warnings if w.code == "contact_ratio_below_one"}
    brief = [case for case in results.typed.cases if case.name in low]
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
        details.append(f"The contact ratio is too low in {case_names(brief)}.")
    status, total = status_on(results, "Contact"), len(results.typed.cases)
    kinds = (("point", point), ("line", line), ("edge", edge), ("no", lost))
    said = [f"{kind} contact {share_of_cases(len(some), total)}" for kind, some in kinds if some]
    return Topic("Contact", status, f"{'; '.join(said).capitalize()}.", " ".join(details))

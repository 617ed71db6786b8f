"""What the first screen says of whether the pair will last."""

from reports import capacity_rows
from reports.flanks import cases_by_flank
from reports.html.topics.topic import Topic, case_names, status_on
from reports.results import Results
from reports.words import fixed


def safety_topic(results: Results) -> Topic | None:
    if not (capacity := results.typed.capacity):
        return None
    status = status_on(results, "Safety factors and lubrication")
    refusals, cases = capacity_rows.refusals(capacity), cases_by_flank(results.typed)
    if not (governing := capacity.governing):
        return Topic(
            "Safety",
            status if status != "good" else "plain",
            "No safety factor was found.",
            " ".join(refusals),
        )
    details, doubts = [], []
    members = [m for each in (capacity, capacity.coast) if each for m in each.members.values()]
    for mode in ("pitting", "bending"):
        if found := [s for m in members if (s := getattr(m, f"{mode}_safety", 0))]:
            details.append(f"{mode} {fixed(min(found), 2)}")
    if in_oil := capacity_rows.in_oil_words(capacity):
        details.append(in_oil)
    details = [f"By ISO 6336:{capacity.edition}: {', '.join(details)}."] if details else refusals
    rated = [m for c in cases if c.capacity for m in c.capacity.members.values() if m]
    if unrated := [case for case in cases if not case.capacity]:
        doubts.append(f"There is no safety factor for {case_names(unrated)}.")
    if any(member and member.bending_reason for member in [*members, *rated]):
        doubts.append("A root is outside a method’s range, and has no bending safety by it.")
    return Topic("Safety", status, governing.sentence, " ".join([*details, *doubts]))

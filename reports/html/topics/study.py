"""What the first screen says of what only some studies have: stress, a sweep, an optimum."""

from collections.abc import Iterator

import numpy as np

from hobbing.sides import MEMBERS
from reports.diagnosis_words import advice, finding
from reports.html.topics.topic import Topic, has, status_on
from reports.records.loaded import Loaded
from reports.records.sweep import Sweep
from reports.results import Results
from reports.words import label, percent, short


def _caveat(results: Results) -> str:
    if results.typed.capacity:
        return "These are at the nominal load."
    return "These are stresses, not safety factors."


def _plane_stress(results: Results) -> tuple[float, str, str]:
    """The higher root stress by 2D finite elements, or zero; its member; and where it is from."""
    rated = results.typed.rating.members.items() if results.typed.rating else ()
    found = ((ways["fe"].stress_mpa or 0, name, ", by 2D finite elements") for name, ways in rated)
    return max(found, default=(0, "", ""))


def _loaded_stress(results: Results, loaded: list[tuple[Loaded, str]]) -> Topic:
    """Each case comes with the words that place it."""
    peak, where = max(loaded, key=lambda each: each[0].max_pressure_mpa)
    away = max(case.max_pressure_off_edge_mpa or 0 for case, _ in loaded)
    root, member, root_case = max(
        _plane_stress(results),
        *((case.pinion_root_stress_mpa, "pinion", words) for case, words in loaded),
        *((case.gear_root_stress_mpa, "gear", words) for case, words in loaded),
    )
    highest = short(peak.max_pressure_mpa)
    contact, detail = f"{highest} MPa", f"Pressure is highest{where}. " * bool(where)
    if peak.peak_on_edge:
        contact = f"{short(away)} MPa ({highest} on an edge)" if away else f"{contact} on an edge"
        detail = f"The edge peak{where} depends on how the edge is rounded. "
    detail += f"Root stress is highest on the {member}{root_case}. {_caveat(results)}"
    statement = f"Contact {contact}, root {short(root)} MPa."
    return Topic(
        "Stress", status_on(results, "Loaded contact and rating", "plain"), statement, detail
    )


def stress_topic(results: Results) -> Topic | None:
    cases = results.typed.cases
    if loaded := [(c.loaded, f" in “{c.name}”" * (len(cases) > 1)) for c in cases if c.loaded]:
        return _loaded_stress(results, loaded)
    if rating := results.typed.rating:
        root, member, _ = _plane_stress(results)
        parts = [f"root {short(root)} MPa on the {member}"] if root else []
        if rating.contact_stress_mpa:
            parts.insert(0, f"nominal contact {short(rating.contact_stress_mpa)} MPa")
        if statement := ", ".join(parts):
            return Topic(
                "Stress", "plain", f"{statement[0].upper()}{statement[1:]}.", _caveat(results)
            )
    if results.study.get("load") or results.typed.diagnosis or has(results, "no_whole_tooth"):
        return None
    return Topic("Stress", "plain", "Not calculated: the study gives no load.")


def _by_word(results: Results, sweep: Sweep) -> Iterator[str]:
    """Edge contact for each value of an input that is a word, as when forms are compared."""
    on_edge = results.arrays["sweep/contact_type"] == "edge"
    for name in sweep.inputs:
        if (column := results.arrays[f"sweep/inputs/{name}"]).dtype.kind == "U":
            groups = {word: on_edge[column == word] for word in np.unique(column)}
            counts = (f"{word}, {short(g.sum())} of {short(len(g))}" for word, g in groups.items())
            yield f"{label(name)}: {'; '.join(counts)}."


def sweep_topic(results: Results) -> Topic | None:
    if not (sweep := results.typed.sweep):
        return None
    edge, jammed = sweep.edge_contact_fraction, sweep.jammed_fraction
    statement = f"{short(sweep.count)} row{'s' * (sweep.count > 1)}."
    if edge is not None:
        statement = f"Edge contact in {percent(edge) if edge else 'none'} of {statement}"
    details = list(_by_word(results, sweep)) if edge else []
    details += [f"{percent(jammed)} of all rows jam."] if jammed else []
    for flaw in ("undercut", "pointed"):
        if f"sweep/values/gear.{flaw}" in results.arrays:
            either = np.fmax(*(results.arrays[f"sweep/values/{name}.{flaw}"] for name in MEMBERS))
            details += (
                [f"Teeth are {flaw} in {short(rows)}."] if (rows := (either == 1).sum()) else []
            )
    details += [f"The solve failed in {short(sweep.failed)}."] if sweep.failed else []
    status = status_on(results, "Sweeps", "plain" if edge is None else "good")
    if edge is None and details:
        statement = f"{details.pop(0)[:-1]} of {statement}"
    return Topic("Sweep", status, statement, " ".join(details))


def optimum_topic(results: Results) -> Topic | None:
    if not (optimum := results.typed.optimum):
        return None
    before, after, unit = optimum.stress_before_mpa, optimum.stress_after_mpa, "MPa"
    if optimum.objective == "transmission_error":
        before, after = optimum.transmission_error_before_um, optimum.transmission_error_after_um
        unit = "µm"
    elif optimum.objective == "first_harmonic":
        before, after, unit = (
            optimum.first_harmonic_before_um,
            optimum.first_harmonic_after_um,
            "µm",
        )
    if not (before and after):
        return None
    change = short(100 * (after / before - 1), signed=True)
    what = optimum.objective.replace("_", " ").capitalize()
    statement = f"{what} goes from {short(before, 4)} to {short(after, 4)} {unit} ({change} %)."
    detail = "The rest of this report describes the improved design."
    status = status_on(results, "Optimisation", "good" if after < before else "plain")
    return Topic("Optimised", status, statement, detail)


def diagnosis_topic(results: Results) -> Topic | None:
    if not results.typed.diagnosis:
        return None
    texts = finding(results.typed), " ".join(advice(results.typed))
    statement, detail = (text.replace("+/-", "±").replace(" deg", "°") for text in texts)
    return Topic("Diagnosis", "plain", statement, detail)

"""The head of the report: what was studied, and the verdict."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from hobbing.sides import SIDES
from reports.flanks import seen_from
from reports.html.cases import design_mounting
from reports.html.topics.cutting_and_contact import contact_topic, cutting_topic
from reports.html.topics.fit import fit_topic, tolerance_topic
from reports.html.topics.safety import safety_topic
from reports.html.topics.study import diagnosis_topic, optimum_topic, stress_topic, sweep_topic
from reports.html.topics.topic import SHOWN, Topic
from reports.html.wording import worded
from reports.records.record import REPORT
from reports.records.tables import rows
from reports.results import Results
from reports.twins import has_both
from reports.verdict.verdict import RANKS
from reports.words import quantity, short

TOPICS = (
    diagnosis_topic,
    optimum_topic,
    safety_topic,
    fit_topic,
    tolerance_topic,
    cutting_topic,
    contact_topic,
    stress_topic,
    sweep_topic,
)
OF_A_FLANK = (optimum_topic, contact_topic, stress_topic)


def headline(results: Results) -> Topic:
    verdict = results.typed.verdict
    return Topic("", SHOWN[verdict.status], verdict.headline)


def findings(results: Results) -> list[Topic]:
    return worded([found for topic in TOPICS for found in _of_each_flank(topic, results)], results)


def _of_each_flank(topic: Callable[[Results], Topic | None], results: Results) -> Iterator[Topic]:
    if topic not in OF_A_FLANK or not has_both(results.typed):
        yield from filter(None, [topic(results)])
        return
    for side in SIDES if results.study.get("load") or topic is contact_topic else SIDES[:1]:
        if found := topic(seen_from(results, side)):
            yield replace(found, topic=f"{found.topic}, {side}")


def overview(results: Results) -> dict[str, Any]:
    """What the first screen says."""
    worst_first = sorted(results.typed.warnings, key=lambda warning: -RANKS[warning.severity])
    return {
        "title": results.study["title"] or "Tooth contact analysis",
        "description": worded(_description(results), results),
        "headline": headline(results),
        "findings": findings(results),
        "warnings": [warning.message for warning in worst_first],
    }


def _description(results: Results) -> list[str]:
    study, parts = results.study, []
    for name in results.typed.members:
        gear = study[name]
        words = [f"{gear['teeth']} teeth", "internal" if gear["internal"] else gear["form"]]
        if helix := gear.get("helix_angle") or 90 - gear.get("lead_angle", 90):
            words.append(f"{short(helix, 5)}° {gear['hand']} hand")
        parts.append(f"{name.capitalize()} {', '.join(words)}{'' if helix else ', spur'}")
    angle = study["pair"]["pressure_angle"]
    angles = angle.values() if isinstance(angle, dict) else [angle]
    parts.append(f"Pressure angle {' / '.join(f'{short(value, 4)}°' for value in angles)}")
    for field, (value,) in rows([results.typed.pair], REPORT):
        parts += [f"{field.label} {quantity(field.key, value, 6)}"] * (abs(value) > 1e-9)
    if mounted := design_mounting(study):
        parts.append(f"By design: {mounted}")
    units = {"torque": "N·m", "power": "kW", "speed": "rpm", "normal_force": "N"}
    load = study.get("load") or {}
    if given := [f"{short(load[key], 5)} {unit}" for key, unit in units.items() if key in load]:
        parts.append(f"Load {', '.join(given)}")
    if steps := len(load.get("spectrum", ())):
        parts.append(f"Spectrum of {steps} step{'s' * (steps > 1)}")
    if study["contact"]["flank"] == "coast":
        parts.append("Coast flanks")
    elif has_both(results.typed):
        torque = load.get("coast_torque")
        parts.append(f"Both flanks, coast {short(torque, 5)} N·m" if torque else "Both flanks")
    return parts

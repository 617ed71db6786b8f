"""What is valid in a study file, but more often a slip than meant."""

from collections.abc import Iterator, Mapping
from typing import Any

from tca.study.members.drawing import two_pitches
from tca.study.reader.faults import shown
from tca.study.reader.quantities import INCH, LENGTH, spelling, unit_of
from tca.study.root import Study
from tca.study.sweep_keys import key_named


def doubts(study: Study, written: Mapping[str, Any]) -> list[str]:
    """One line for each, given the file's own tables as `written`."""
    if study.size:  # it has no gears yet
        return []
    found = [*_bare_inches(study, written), *_fraction(study, written)]
    return [*found, *_equal_hands(study), *_unloaded(study), *_coarser_class(study)]


def _bare_inches(study: Study, written: Mapping[str, Any]) -> Iterator[str]:
    if study.pair.diametral_pitch is None:
        return
    lengths = list(_lengths(written))
    module = study.pair.module_at(study.pinion.helix)
    narrow = any(gear.face_width < module for gear in study.members.values())
    if not narrow and not any(unit_of(value, LENGTH) == INCH for _, value in lengths):
        return
    for key, value in lengths:
        if value and unit_of(value, LENGTH) is None:
            yield (
                f"{key} = {shown(value)} is read as mm, beside diametral_pitch too. "
                f'Write "{value} in" for inches, or "{value} mm".'
            )


def _lengths(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, object]]:
    for name, value in table.items():
        dotted = prefix + spelling(name)
        for each in value if isinstance(value, list) else [value]:
            if isinstance(each, Mapping):
                yield from _lengths(each, f"{dotted}.")
            elif (key := key_named(dotted.removeprefix("sweep.vary."))) and key.units is LENGTH:
                yield dotted, each


def _fraction(study: Study, written: Mapping[str, Any]) -> Iterator[str]:
    pitch = study.pair.diametral_pitch
    pair = next(table for name, table in written.items() if spelling(name) == "pair")
    for name, value in pair.items():
        if spelling(name) == "diametral_pitch" and isinstance(pitch, float):
            numbers = two_pitches(value)
            if numbers and numbers[0] < numbers[1]:
                depth = numbers[0] / numbers[1]
                yield (
                    f"pair.diametral_pitch = {shown(value)} is read as the fraction {pitch:g}. For "
                    f"a stub pitch write {numbers[0]:g}, and give each gear addendum_factor = "
                    f"{depth:g} and tool.addendum_factor = {1.25 * depth:g}."
                )


def _unloaded(study: Study) -> Iterator[str]:
    given = {
        "pinion.shaft": study.pinion.shaft,
        "gear.shaft": study.gear and study.gear.shaft,
        "loaded.torques": study.loaded.torques,
    }
    if study.load is None and study.sweep is None:
        for key in filter(given.get, given):
            yield f"{key} has no effect without a load. Add [load] with a torque in N m."


def _coarser_class(study: Study) -> Iterator[str]:
    for name, gear in study.members.items():
        own = gear.inspection.accuracy_class if gear.inspection else None
        if own and study.capacity and own > (study.capacity.accuracy_class or 0):
            yield (
                f"{name}.inspection.accuracy_class = {own} does not reach the safety factors. "
                f"Give capacity.accuracy_class = {own}."
            )


def _equal_hands(study: Study) -> Iterator[str]:
    pinion, gear = study.pinion, study.gear
    if not gear:
        return
    if study.pair.shaft_angle is None and not gear.internal and pinion.helix == gear.helix != 0:
        yield (
            f'gear.hand = "{gear.hand}", like the pinion\'s, crosses the shafts. Parallel shafts '
            "need opposite hands. If crossed ones are meant, give pair.shaft_angle."
        )

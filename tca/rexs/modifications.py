"""Flank modifications. What hangs on a sign or a side that REXS leaves open is only a comment."""

import math
from collections.abc import Iterator
from typing import Any

from hobbing.gear import Gear
from tca.rexs.draft import Draft
from tca.rexs.geometry import flanks
from tca.rexs.model import Component, Model
from tca.study.reader.quantities import LENGTH

SIGNED = {"profile_slope": "profile_slope", "helix_slope": "lead_slope", "profile_twist": "twist"}
SHAPES = {"": "linear", "linear": "linear", "parabolic": "parabolic", "circular": "parabolic"}
FACES = ("datum_face", "non_datum_face")


def add_modifications(draft: Draft, model: Model, name: str, gear: Component) -> None:
    table, sides = f"{name}.modifications", dict[str, dict[str, Any]]()
    for side, flank in flanks(model, gear).items():
        sides[side] = dict(_of_flank(draft, name, side, model.referenced(flank)))
    for key in dict.fromkeys(key for found in sides.values() for key in found):
        left, right = (sides.get(side, {}).get(key) for side in ("left", "right"))
        if left == right and key not in SIGNED.values():
            draft.offer({f"{table}.{key}": left})
            continue
        unknown = "its sign" if left == right else "which flank is left"
        if left != right and key in SIGNED.values():
            unknown = "its sign, and which flank is left,"
        draft.note(
            "Skipped",
            f"the {name}'s {key}, because {unknown} in REXS is unknown. It stands as a comment in "
            f"[{table}]: settle it from the drawing.",
        )
        given = (
            {"both flanks": left} if left == right else {"left flank": left, "right flank": right}
        )
        for where, value in given.items():
            if value is not None:
                draft.leave_open(f"{table}.{key}", value, f"{where}, as in the model")


def _of_flank(
    draft: Draft, name: str, side: str, components: list[Component]
) -> Iterator[tuple[str, Any]]:
    nominal, types = draft.design.gears[name == "gear"], [each.type for each in components]
    ends = {}
    for each in components:
        if types.count(each.type) > 1:
            found = None
        elif each.type in SIGNED:
            found = SIGNED[each.type], _mm(each, each.type)
        elif each.type in ("tip_relief", "root_relief"):
            found = _relief(draft, nominal, each)
        elif each.type == "helix_crowning":
            found = _lead_crowning(draft, nominal, each)
        elif each.type == "profile_crowning":
            found = _profile_crowning(draft, nominal, each)
        elif (face := each.type.removeprefix("end_relief_")) in FACES:
            sizes = (_mm(each, f"end_relief_{size}_{face}") for size in ("depth", "length"))
            ends[face] = (*sizes, SHAPES.get(each.word("shape_of_relief")))
            continue
        else:
            found = None
        if found is None:
            each.forget_uses()
            draft.note("Skipped", f"{each} on the {name}'s {side} flank: no study key holds it.")
        elif found[1]:
            yield found
    if len(ends) == 2 and len(alike := set(ends.values())) == 1 and (end := alike.pop())[2]:
        if end[0]:
            yield "end_relief", {"amount": end[0], "length": end[1], "shape": end[2]}
    elif ends:
        for each in components:
            if each.type.startswith("end_relief"):
                each.forget_uses()
        draft.note(
            "Skipped", f"the {name}'s end relief, which is not one plain shape at both ends."
        )


def _mm(component: Component, name: str) -> float:
    return component.number(name, units=LENGTH) or 0.0


def _roll(gear: Gear, diameter: float) -> float:
    return math.sqrt(max((diameter / 2) ** 2 - gear.base_radius("drive") ** 2, 0))


def _relief(draft: Draft, gear: Gear, relief: Component) -> tuple[str, Any] | None:
    key, word = relief.type, relief.word("shape_of_relief")
    amount, datum = _mm(relief, f"{key}_depth"), abs(_mm(relief, f"{key}_datum_diameter"))
    if word not in SHAPES:
        return None
    if not amount:
        return key, None
    shape = SHAPES[word]
    if shape != word:
        draft.note(
            "Assumed", f"the {gear.name}'s {key} is {shape}; the model says {word or 'nothing'}."
        )
    if not datum:
        draft.note("Assumed", f"the {gear.name}'s {key}_datum_length is the relief's own length.")
        return key, {"amount": amount, "length": _mm(relief, f"{key}_datum_length"), "shape": shape}
    read_at = abs(_mm(relief, f"{key}_evaluation_reference"))
    if read_at and key == "tip_relief":
        start, read, tip = (_roll(gear, d) for d in (datum, read_at, 2 * gear.tip_radius))
        if (
            0.25 < (share := (read - start) / ((tip - start) or math.nan)) < 4
            and abs(share - 1) > 1e-3
        ):
            amount /= share ** (1 if shape == "linear" else 2)
            draft.note(
                "Assumed", f"the {gear.name}'s {key} runs on from {read_at:g} mm to the tip."
            )
    elif read_at:
        draft.note("Assumed", f"the {gear.name}'s {key} has its depth at the form circle.")
    where = "start_diameter" if key == "tip_relief" else "end_diameter"
    return key, {"amount": amount, where: datum, "shape": shape}


def _lead_crowning(draft: Draft, gear: Gear, crowning: Component) -> tuple[str, Any] | None:
    """A parabola through the model's two points, taken on to the face ends."""
    amounts = []
    for face in FACES:
        z = _mm(crowning, f"coordinate_where_helix_crowning_is_specified_{face}")
        scale = gear.face_width / 2 / max(abs(z), 1e-6) if z else 1
        amounts.append(_mm(crowning, f"helix_crowning_amount_{face}") * scale**2)
    shape = crowning.word("shape_of_helix_crowning")
    centred = math.isclose(*amounts, rel_tol=1e-3) and not _mm(crowning, "helix_highest_point")
    if not centred or shape not in ("", "parabolic", "circular"):
        return None
    if not shape:
        draft.note("Assumed", f"the {gear.name}'s lead crowning is parabolic.")
    return "lead_crowning", amounts[0]


def _profile_crowning(draft: Draft, gear: Gear, crowning: Component) -> tuple[str, Any] | None:
    tip, root = (_mm(crowning, f"profile_crowning_at_{end}") for end in ("tip", "root"))
    if not math.isclose(tip, root, rel_tol=1e-3):
        return None
    draft.note(
        "Assumed", f"the {gear.name}'s profile crowning is a parabola from form circle to tip."
    )
    return "profile_crowning", tip

"""From a stage of a model to the text of a study."""

from typing import NamedTuple

from hobbing.errors import InputError
from tca.rexs.geometry import add_member, first_draft
from tca.rexs.model import Model
from tca.rexs.modifications import add_modifications
from tca.rexs.service import add_factors, add_load, add_lubricant
from tca.rexs.stages import RING, stages, teeth
from tca.rexs.strength import add_capacity, add_material
from tca.rexs.unused import unused
from tca.study.reader.quantities import LENGTH


class Imported(NamedTuple):
    text: str
    notes: list[str]


def stage_list(model: Model) -> list[str]:
    lines = []
    for number, stage in enumerate(stages(model), 1):
        sizes = f"{teeth(stage.pinion):g}/{teeth(stage.gear):g} teeth"
        sizes += ", internal" * (stage.gear.type == RING)
        if module := stage.pinion.number("normal_module", units=LENGTH):
            sizes += f", module {module:g}"
        if distance := stage.component.number("center_distance", units=LENGTH):
            sizes += f", centres {abs(distance):g} mm"
        lines.append(f"{number}  {sizes}  {stage.component.name}".rstrip())
    return lines


def import_stage(model: Model, number: int) -> Imported:
    """`number` counts from 1. What the study would refuse is left out, with a note."""
    model.forget_uses()
    found = stages(model)
    if not 1 <= number <= len(found):
        raise InputError(f"--stage {number}: the model has no such stage. Use 1 to {len(found)}.")
    stage = found[number - 1]
    draft = first_draft(model, stage)
    for name, gear in stage.members.items():
        add_member(draft, model, name, gear)
        add_modifications(draft, model, name, gear)
        add_material(draft, model, name, gear)
    heaviest = add_load(draft, model, stage)
    add_factors(draft, heaviest, stage)
    add_lubricant(draft, heaviest, stage)
    add_capacity(draft, model, stage)
    draft.note("Assumed", "the pinion drives, and both faces are centred on each other.")
    widths = [gear.face_width for gear in draft.design.gears]
    common = stage.component.number("common_face_width", units=LENGTH)
    if common and common < 0.999 * min(widths):
        shift = sum(widths) / 2 - common
        draft.note("Skipped", f"the faces' offset. Add a [[case]] with axial_shift = ±{shift:g}.")
    draft.note("Skipped", "shafts, bearings and the casing.")
    if left := unused(model, stage):
        draft.note("Skipped", "the attributes that are listed at the end of the study.")
    heading = (
        f"Stage {number} of a REXS {model.version} model. "
        f"The pinion is its {stage.pinion}, and the gear its {stage.gear}."
    )
    return Imported(draft.text(heading, left), draft.note_lines())

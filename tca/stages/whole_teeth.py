"""Running the stages that need cut teeth on gears that the tool does not leave whole."""

from dataclasses import replace
from functools import lru_cache

from hobbing.errors import Notice, UnformedToothError
from meshing.rigid.records import CONTACT_TYPES
from meshing.rigid.solver import Solver
from reports.records.summary import Summary
from tca.design import Design, cut_once
from tca.progress import Progress
from tca.stages.part import Part, Stage


def on_whole_teeth(
    stage: Stage, design: Design, summary: Summary, progress: Progress
) -> Part[Summary]:
    """A gear with no flank, of which the geometry stage warns, has no contact. One that loses its
    teeth toward the face ends runs on the rest, or is refused if contact needs those ends."""
    try:
        _ = design.teeth
    except UnformedToothError as error:
        if not error.whole_width:
            return Part(replace(summary, cases=design.cases))
        narrowed, notices = _narrowed(design)
        if not _in_point_contact(narrowed):
            raise
        part = stage(narrowed, summary, progress)
        return replace(part, notices=[*notices, *part.notices])
    return stage(design, summary, progress)


@lru_cache(maxsize=1)
def _narrowed(design: Design) -> tuple[Design, list[Notice]]:
    widths, notices = {}, []
    for gear in design.gears:
        try:
            cut_once(gear)
        except UnformedToothError as error:
            widths[f"{gear.name}.face_width"] = error.whole_width
            message = (
                f"The {gear.name} is analysed as if it were {error.whole_width:g} mm wide. Every "
                "case touches within that width; tolerances, patterns and stresses end there."
            )
            notices.append(Notice("face_narrowed", message))
    return Design(design.study.changed(widths)), notices


@lru_cache(maxsize=1)
def _in_point_contact(design: Design) -> bool:
    """Whether the faces' ends play no part, so that wider teeth would run the same."""
    rows = Solver(design.pair, design.side).summarise(design.mountings)
    return all(CONTACT_TYPES[kind] == "point" for kind in rows["contact_type"])

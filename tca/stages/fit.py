"""Whether the perfectly mounted pair fits, for commands that solve no contact.

These are the closed forms of involute teeth, at mid-face.
"""

import math

from hobbing.errors import Notice
from hobbing.sides import SIDES
from meshing.pair import nominal_mounting
from meshing.rating.interference import jam_notices, root_notices, running_notices
from meshing.rating.nominal import NoActionError, NominalMesh
from reports.records.summary import Summary
from tca.design import Design
from tca.progress import Progress
from tca.stages.part import Part

SAME_ANGLE = 1e-9


def stage(design: Design, summary: Summary, progress: Progress) -> Part[Summary]:
    return Part(summary, notices=notices(design))


def notices(design: Design) -> list[Notice]:
    (pinion, gear), (distance, shaft_angle) = design.gears, design.nominal_mounting
    mesh = NominalMesh(pinion, gear, distance)
    if abs(shaft_angle - pinion.helix_angle - gear.outward * gear.helix_angle) > SAME_ANGLE:
        return root_notices(mesh)  # built-in skew takes up backlash that only contact can tell
    if abs(shaft_angle) > SAME_ANGLE:
        return [*jam_notices(mesh, _crossed_backlash(design)), *root_notices(mesh)]
    try:
        return running_notices(mesh)
    except NoActionError as error:
        return [Notice("no_contact", str(error))]


def _crossed_backlash(design: Design) -> float:
    """Both gears roll on one rack at any distance, so the play is that of two racks."""
    angles = [design.gears[0].pressure_angle[side] for side in SIDES]
    widened = design.nominal_mounting[0] - nominal_mounting(*design.gears, None, None)[0]
    thinned = sum(gear.thickness_reduction for gear in design.gears)
    return (thinned + widened * sum(map(math.tan, angles))) * math.cos(min(angles))

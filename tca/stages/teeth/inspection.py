"""Each gear's data for a drawing, and its inspection sizes."""

import math
from collections.abc import Iterator
from dataclasses import fields, replace

from hobbing.feed import ConicFeed
from hobbing.gear import Gear, TipChamfer
from hobbing.inspection.gauges import Arc, Balls, Span
from hobbing.inspection.measure import Reading, choose_balls, choose_span, measure
from hobbing.shape.finish import FlankMap, Modifications, Relief
from hobbing.sides import SIDES
from hobbing.tools.hob.cutter import Hob
from hobbing.tools.shaper import Shaper
from hobbing.tooth import Tooth
from reports.records.inspection import GearData, Inspection
from reports.records.teeth import Teeth
from tca.stages.part import Part, remembered
from tca.study.members.drawing import InspectionTable
from tca.study.members.gears import GearTable


def inspected(record: Teeth, tooth: Tooth, table: GearTable) -> Teeth:
    """The gauges are those that the study asks for, or gives a size by, or else chosen ones."""
    asked, balls = table.inspection or InspectionTable(), table.over_balls or table.over_pins
    teeth = asked.span_teeth or (table.span.teeth if table.span else None)
    diameter = asked.ball_diameter or (balls.diameter if balls else None)
    sizes = _sizes(tooth, teeth, diameter).record
    return replace(record, inspection=sizes, gear_data=_gear_data(tooth))


@remembered
def _sizes(tooth: Tooth, teeth: int | None, diameter: float | None) -> Part[Inspection]:
    span, spanned = (Span(teeth), measure(tooth, Span(teeth))) if teeth else choose_span(tooth)
    balls = Balls(diameter) if diameter else choose_balls(tooth)[0]
    over_balls, over_pins = (measure(tooth, replace(balls, pins=pins)) for pins in (False, True))
    readings = {
        f"span over {span.teeth} {'spaces' if tooth.gear.internal else 'teeth'}": spanned,
        f"size with {balls.diameter:g} mm balls": over_balls,
    }
    if over_pins.note != over_balls.note:
        readings[f"size with {balls.diameter:g} mm pins"] = over_pins
    notes = [_note(name, reading) for name, reading in readings.items() if reading.note]
    if not tooth.gear.feed.straight:
        notes.insert(0, "Sizes hold at mid-face, z = 0: centre the balls or the span there.")
    found = Inspection(
        span_teeth=None if math.isnan(spanned.size) else span.teeth,
        span_mm=spanned.size,
        ball_diameter_mm=None if math.isnan(over_balls.size) else balls.diameter,
        over_balls_mm=over_balls.size,
        over_pins_mm=over_pins.size,
        tooth_thickness_mm=measure(tooth, Arc()).size,
        notes=tuple(notes),
    )
    return Part(found)


def _note(name: str, reading: Reading) -> str:
    verdict = "cannot be measured" if math.isnan(reading.size) else "needs care"
    return f"The {name} {verdict}: {reading.note}."


def _gear_data(tooth: Tooth) -> GearData:
    gear, feed = tooth.gear, tooth.gear.feed
    radius = None
    if isinstance(feed, ConicFeed):
        radius = feed.spherical_radius if feed.convex else -feed.spherical_radius
    return GearData(
        teeth=gear.teeth,
        internal=gear.internal,
        module_mm=gear.module,
        transverse_module_mm=2 * gear.pitch_radius / gear.teeth,
        pressure_angle_deg={side: math.degrees(gear.pressure_angle[side]) for side in SIDES},
        helix_angle_deg=math.degrees(gear.helix_angle),
        face_width_mm=gear.face_width,
        base_diameter_mm={side: 2 * gear.base_radius(side) for side in SIDES},
        rim_diameter_mm=2 * tooth.rim_radius,
        spherical_radius_mm=radius,
        tool_addendum_factor=gear.tool.addendum_factor,
        tool=_tool(gear),
        finishing=tuple(_finishing(tooth)),
    )


def _tool(gear: Gear) -> str:
    tool, words = gear.tool, "rack"
    if isinstance(tool, Hob):
        hand = "right" if tool.right_hand else "left"
        words = f"ZN hob, pitch radius {tool.pitch_radius:g} mm, {tool.starts}-start, {hand} hand"
    elif isinstance(tool, Shaper):
        words = f"shaper of {tool.teeth} teeth"
    if gear.fillet is not None:
        return f"{words}; the root fillet is drawn, not generated"
    radii = dict.fromkeys(f"{radius:.3f}" for radius in tool.cutter(gear).tip_radii)
    return f"{words}, tip radius {' / '.join(radii)} mm"


def _finishing(tooth: Tooth) -> Iterator[str]:
    gear = tooth.gear
    if gear.thickness_reduction:
        yield f"Thinned by {gear.thickness_reduction:g} mm in a second pass"
    if isinstance(edge := gear.tip_edge, TipChamfer):
        yield f"Tip chamfer {edge.height:g} mm high and {edge.width:g} mm wide"
    elif edge:
        yield f"Tip round of {edge.radius:g} mm"
    drive, coast = map(_modifications, tooth.modifications)
    flanks = {"Both flanks": drive}
    if tooth.modifications.drive != tooth.modifications.coast:
        flanks = {"Drive flank": drive, "Coast flank": coast}
    yield from (f"{name}: {words}" for name, words in flanks.items() if words)


def _modifications(flank: Modifications) -> str:
    def words(value: Relief | FlankMap | float) -> str:
        if isinstance(value, FlankMap):
            return "as in the study"
        if not isinstance(value, Relief):
            return f"{1e3 * value:g} µm"
        extent = f"over {value.length:g}" if value.length else f"from diameter {value.diameter:g}"
        return f"{words(value.amount)} {extent} mm ({'parabolic' if value.parabolic else 'linear'})"

    given = {field.name.replace("_", " "): getattr(flank, field.name) for field in fields(flank)}
    return ", ".join(f"{name} {words(value)}" for name, value in given.items() if value)

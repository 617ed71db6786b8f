"""Each gear's data for a drawing, and its inspection sizes."""

import math
from collections.abc import Iterator
from dataclasses import fields, replace

import numpy as np

from hobbing.feed import ConicFeed
from hobbing.gear import Gear, TipChamfer
from hobbing.inspection.gauges import SECTIONS, Arc, Balls, Gauge, Span
from hobbing.inspection.measure import Reading, choose_balls, choose_span, measure, thinner_size
from hobbing.shape.finish import FlankMap, Modifications, Relief
from hobbing.shape.trace import Trace
from hobbing.sides import SIDES
from hobbing.tools.hob.cutter import Hob
from hobbing.tools.shaper import Shaper
from hobbing.tooth import Tooth
from meshing.capacity.accuracy import EDITIONS, beyond_range, flank_tolerances
from reports.records.inspection import Accuracy, GearData, Inspection
from reports.records.teeth import Teeth
from tca.stages.part import Part, remembered
from tca.study.members.drawing import InspectionTable
from tca.study.root import Study


def inspected(record: Teeth, tooth: Tooth, study: Study) -> Teeth:
    """The gauges are those that the study asks for, or gives a size by, or else chosen ones."""
    table = study.members[tooth.gear.name]
    asked, balls = table.inspection or InspectionTable(), table.over_balls or table.over_pins
    teeth = asked.span_teeth or (table.span.teeth if table.span else None)
    diameter = asked.ball_diameter or (balls.diameter if balls else None)
    skew = table.has_skew_pins and tooth.gear.feed.straight
    sizes = _sizes(tooth, teeth, diameter, skew, table.thickness_tolerance).record
    capacity = study.capacity
    if grade := asked.accuracy_class or (capacity.accuracy_class if capacity else None):
        sizes = _with_class(sizes, tooth.gear, grade, capacity.edition if capacity else 2019)
    return replace(record, inspection=sizes, gear_data=_gear_data(tooth))


def _with_class(sizes: Inspection, gear: Gear, grade: int, rating_edition: int) -> Inspection:
    edition = EDITIONS[rating_edition]
    if beyond := beyond_range(gear, edition):
        return replace(sizes, notes=(*sizes.notes, f"No tolerances are listed. {beyond}"))
    permitted = flank_tolerances(gear, grade, edition)._asdict()
    values = {f"{name}_um": float(round(value, 1)) for name, value in permitted.items()}
    return replace(sizes, accuracy=Accuracy(accuracy_class=grade, edition=edition, **values))


@remembered
def _sizes(
    tooth: Tooth, teeth: int | None, diameter: float | None, skew: bool, tolerance: float | None
) -> Part[Inspection]:
    span, spanned = (Span(teeth), measure(tooth, Span(teeth))) if teeth else choose_span(tooth)
    balls = Balls(diameter) if diameter else choose_balls(tooth)[0]
    over_balls, over_pins = (measure(tooth, replace(balls, pins=pins)) for pins in (False, True))
    readings = {
        f"span over {span.teeth} {'spaces' if tooth.gear.internal else 'teeth'}": spanned,
        f"size with {balls.diameter:g} mm balls": over_balls,
    }
    if over_pins.note != over_balls.note:
        readings[f"size with {balls.diameter:g} mm pins"] = over_pins
    pins, two_pins = replace(balls, pins=True), replace(balls, pins=True, skew=True)
    over_two_pins = measure(tooth, two_pins).size if skew else math.nan
    notes = [_note(name, reading) for name, reading in readings.items() if reading.note]
    if not tooth.gear.feed.straight:
        notes.insert(0, "Sizes hold at mid-face, z = 0: centre the balls or the span there.")
    if tolerance:
        notes.append(f"Of two limits, the second is that of teeth {tolerance:g} mm thinner.")

    def lower(gauge: Gauge) -> float | None:
        return _known(thinner_size(tooth, gauge, tolerance)) if tolerance else None

    sections = _sections(tooth) if not math.isnan(over_balls.size) else ()
    off_middle = tuple(_known(measure(tooth, replace(balls, z=z)).size) for z in sections)
    found = Inspection(
        span_teeth=None if math.isnan(spanned.size) else span.teeth,
        span_mm=spanned.size,
        ball_diameter_mm=None if math.isnan(over_balls.size) else balls.diameter,
        over_balls_mm=over_balls.size,
        over_pins_mm=over_pins.size,
        tooth_thickness_mm=measure(tooth, Arc()).size,
        over_two_pins_mm=_known(over_two_pins),
        lower_span_mm=lower(span),
        lower_over_balls_mm=lower(balls),
        lower_over_pins_mm=lower(pins),
        lower_over_two_pins_mm=lower(two_pins) if skew else None,
        lower_tooth_thickness_mm=lower(Arc()),
        section_z_mm=sections or None,
        section_over_balls_mm=off_middle or None,
        notes=tuple(notes),
    )
    return Part(found)


def _sections(tooth: Tooth) -> tuple[float, ...]:
    """None unless the thickness changes along the face."""
    gear = tooth.gear
    z = tuple(round(share * gear.face_width, 6) for share in SECTIONS)
    modified = (f.removed_at((f.form_roll + f.tip_roll) / 2, [0, *z]) for f in tooth.finish if f)
    return z if not gear.feed.straight or any(np.ptp(each) for each in modified) else ()


def _known(size: float) -> float | None:
    return None if math.isnan(size) else size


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
    def words(value: Relief | FlankMap | Trace | float) -> str:
        if isinstance(value, FlankMap | Trace):
            return "as in the study"
        if not isinstance(value, Relief):
            return f"{1e3 * value:g} µm"
        extent = f"over {value.length:g}" if value.length else f"from diameter {value.diameter:g}"
        return f"{words(value.amount)} {extent} mm ({'parabolic' if value.parabolic else 'linear'})"

    given = {field.name.replace("_", " "): getattr(flank, field.name) for field in fields(flank)}
    return ", ".join(f"{name} {words(value)}" for name, value in given.items() if value)

"""The tables that describe the two gears and their tools."""

import math
from collections.abc import Mapping
from functools import cache
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, PlainSerializer, PlainValidator, TypeAdapter

from tca.study.materials import MaterialTable
from tca.study.members.drawing import (
    BallsTable,
    DiametralPitch,
    InspectionTable,
    PinsTable,
    ProfileShift,
    Size,
    SpanTable,
    two_pitches,
)
from tca.study.members.hob_errors import HobErrorsTable
from tca.study.members.modifications import ModificationsTable
from tca.study.members.shaft import ShaftTable
from tca.study.members.tooth_errors import ToothErrorsTable
from tca.study.reader.quantities import (
    Angle,
    Count,
    Flag,
    Length,
    Number,
    spelling,
    within,
    word,
    words,
)
from tca.study.reader.table import Conflicts, Table, key

MAX_TEETH = 5000
MAX_HELIX_ANGLE = 80
MOST_GASHES = 100
TOOL_ADDENDUM_FACTOR = 1.25

PressureAngle = Annotated[Angle, within(5, 60, "degrees")]
TipRadiusFactor = Annotated[Number, within(0, 2, "modules")]
EdgeSize = Annotated[Length, within(0, 200, "mm")]
Hand = Annotated[
    Literal["right", "left"],
    words("right", "left", rh="right", lh="left", right_hand="right", left_hand="left"),
]


def table_or(table: type[Table], single: Any, *names: str) -> tuple[Any, ...]:
    """Annotations for a key that takes a table, one of `names` or, if given, a `single` number.

    A plain union would report one fault for each of its members.
    """
    adapter = cache(lambda: TypeAdapter(single))

    def read(value: object) -> object:
        if isinstance(value, Mapping | Table):
            return table.model_validate(value)
        if names and (single is None or (isinstance(value, str) and spelling(value).isalpha())):
            return word(value, *names)
        return adapter().validate_python(value)

    def write(value: object) -> object:
        return (
            value.model_dump(mode="json", exclude_none=True) if isinstance(value, Table) else value
        )

    return PlainValidator(read), PlainSerializer(write), single


class PressureAngles(Table):
    drive: PressureAngle = key("Normal pressure angle of the drive flanks")
    coast: PressureAngle = key("Normal pressure angle of the coast flanks")


class TipRadii(Table):
    drive: TipRadiusFactor = key("The round that cuts the drive side's fillet")
    coast: TipRadiusFactor = key("The round that cuts the coast side's fillet")


class PairTable(Table):
    kind: Annotated[Literal["mesh", "coupling"], words("mesh", "coupling")] | None = key(
        "In a coupling, [pinion] is the hub and [gear] the sleeve, whose teeth and internal follow",
        None,
        otherwise="mesh",
    )
    module: Annotated[Length, within(0.01, 200, "mm")] | None = key(
        "Normal module", None, otherwise="required", common=True
    )
    diametral_pitch: DiametralPitch | None = key(
        'Normal diametral pitch, in place of module. In a stub pitch, "4/5", the 5 sets the depth',
        None,
    )
    transverse_module: Annotated[Length, within(0.01, 200, "mm")] | None = key(
        "Reference diameter over teeth, in place of module", None
    )
    circular_pitch: Annotated[Length, within(0.0315, 628, "mm")] | None = key(
        "Normal circular pitch, in place of module", None
    )
    pressure_angle: Annotated[float | PressureAngles, *table_or(PressureAngles, PressureAngle)] = (
        key(
            "Normal pressure angle; a table of drive and coast gives asymmetric teeth",
            20.0,
            common=True,
        )
    )
    center_distance: Annotated[Length, within(1e-3, 1e7, "mm")] | None = key(
        "Distance between the axes", None, otherwise="no backlash before thinning", common=True
    )
    shaft_angle: Annotated[Angle, within(-170, 170, "degrees")] | None = key(
        "Angle between the axes. Opposite hands of one helix angle give parallel axes",
        None,
        otherwise="sum of the signed helix angles",
    )

    backlash: Annotated[Length, within(0, 200, "mm")] | None = key(
        "Normal backlash, shared equally by the gears that give no thickness", None
    )

    @property
    def is_coupling(self) -> bool:
        return self.kind == "coupling"

    def module_at(self, helix: float) -> float:
        """For gears of this helix angle, in degrees."""
        if pitch := self.diametral_pitch:
            return 25.4 / float(pitch.split("/")[0] if isinstance(pitch, str) else pitch)
        if self.transverse_module:
            return self.transverse_module * math.cos(math.radians(helix))
        return self.module or (self.circular_pitch or 0.0) / math.pi

    @property
    def depth_factor(self) -> float:
        """What a stub pitch leaves of the usual addendum and dedendum."""
        pitch, depth = two_pitches(self.diametral_pitch) or (1.0, 1.0)
        return pitch / depth

    def _check_size(self) -> Conflicts:
        return self._one_of(
            "module", "diametral_pitch", "transverse_module", "circular_pitch", required=True
        )


class ToolTable(Table):
    kind: Annotated[Literal["hob", "rack", "shaper"], words("hob", "rack", "shaper")] | None = key(
        "A rack and a shaper cut exact involutes. A ZN hob cuts nearly one",
        None,
        otherwise="hob for a spherical form, shaper for a ring, else rack",
    )
    pitch_radius: Annotated[Length, within(1e-3, 1e5, "mm")] | None = key(
        "Of a hob. It must be smaller than a concave gear's spherical radius",
        None,
        otherwise="7.5 modules",
    )
    length: Annotated[Length, within(1e-3, 1e6, "mm")] | None = key(
        "Of a hob's thread, centred on the line of centres. At least 4 modules",
        None,
        otherwise="endless",
    )
    starts: Annotated[Count, within(1, 20)] | None = key("Threads of a hob", None, otherwise="1")
    hand: Hand | None = key("Of a hob's thread", None, otherwise="right")
    feed: Annotated[Length, within(1e-3, 100, "mm")] | None = key(
        "Of a hob, along the face for a turn of the work. It gives the depth of feed marks", None
    )
    gashes: Annotated[Count, within(3, MOST_GASHES)] | None = key(
        "Of a hob. They give the depth of generating flats", None
    )
    teeth: Annotated[Count, within(6, MAX_TEETH)] | None = key(
        "Of a shaper",
        None,
        otherwise="50, or two thirds of a ring's if fewer; for a sleeve, the nearest that cuts it",
    )
    addendum_factor: Annotated[Number, within(0.1, 3, "modules")] | None = key(
        "The tool's addendum, which is the gear's dedendum. A stub pitch lowers the default",
        TOOL_ADDENDUM_FACTOR,
    )
    tip_radius_factor: (
        Annotated[float | Literal["full"] | TipRadii, *table_or(TipRadii, TipRadiusFactor, "full")]
        | None
    ) = key(
        "Radius of the tool's tip round; a table of drive and coast gives two",
        None,
        otherwise="0.38, or the largest that fits",
    )
    errors: HobErrorsTable | None = key("Errors in the setting of a hob", None, otherwise="none")


class FilletTable(Table):
    radius: Annotated[Length, within(1e-4, 1e3, "mm")] | None = key(
        "A circular fillet of this radius", None
    )
    bezier: tuple[Annotated[Number, within(-10, 10, "modules")], ...] | None = key(
        "A Bezier fillet: six numbers, which tca optimize finds", None
    )

    def _check_shape(self) -> Conflicts:
        return self._one_of("radius", "bezier", required=True)

    def _check_bezier(self) -> Conflicts:
        numbers = self.bezier
        if numbers is not None and (len(numbers) != 6 or min(numbers[1], numbers[4]) <= 0):
            form = "depth, first step (positive) and second step, for drive and then coast"
            yield "bezier", f"this takes six numbers, in modules: {form}. tca optimize finds them."


class ChamferTable(Table):
    height: EdgeSize = key("Radial, from the tip to where the flank ends")
    width: EdgeSize = key("Taken off the normal top land at each side")


def _no_negative_helix(value: object) -> object:
    if isinstance(value, int | float) and value < 0:
        raise ValueError('the sign is set by hand. Give a positive angle and hand = "left".')
    return value


class GearTable(Table):
    teeth: Annotated[Count, within(3, MAX_TEETH, "", "A ring has internal = true.")] = key(
        "Number of teeth", common=True
    )
    face_width: Annotated[Length, within(1e-3, 1e5, "mm")] = key(
        "Width of the teeth along the axis: 0.1 to 200 modules", common=True
    )
    helix_angle: (
        Annotated[Angle, within(0, MAX_HELIX_ANGLE, "degrees"), BeforeValidator(_no_negative_helix)]
        | None
    ) = key("On the reference cylinder", None, otherwise="0", common=True)
    lead_angle: Annotated[Angle, within(90 - MAX_HELIX_ANGLE, 90, "degrees")] | None = key(
        "90 degrees less the helix angle, in its place", None
    )
    hand: Hand | None = key(
        "Of the helix; RH and LH are read too", None, otherwise="required with a helix", common=True
    )
    form: Annotated[
        Literal["cylindrical", "convex", "concave"], words("cylindrical", "convex", "concave")
    ] = key(
        "Convex and concave gears are spherical: the hob follows a curved path",
        "cylindrical",
        common=True,
    )
    spherical_radius: Annotated[Length, within(1e-2, 1e9, "mm")] | None = key(
        "Radius of the pitch surface along the face, at mid-face",
        None,
        otherwise="pitch radius",
        common=True,
    )
    feed_path: Annotated[
        Literal["circular", "parabolic", "elliptical"], words("circular", "parabolic", "elliptical")
    ] = key("The hob's curved path. All have the same curvature at mid-face", "circular")
    feed_axis_ratio: Annotated[Number, within(0.1, 100)] | None = key(
        "An elliptical path's radial over its axial semi-axis", None, otherwise="2"
    )
    profile_shift: ProfileShift = key(
        'Positive thickens the tooth, on a ring too. "fit" is what center_distance needs',
        0.0,
        common=True,
    )
    addendum_factor: Annotated[Number, within(0, 3, "modules")] | None = key(
        "Of the blank at mid-face, from the shifted datum line",
        None,
        otherwise="1, or less with a stub pitch",
    )
    tip_diameter: Annotated[Length, within(1e-3, 1e7, "mm")] | None = key(
        "Of the blank at mid-face, in place of addendum_factor", None
    )
    root_diameter: Size | None = key("At mid-face, in place of tool.addendum_factor", None)
    tip_chamfer: Annotated[float | ChamferTable, *table_or(ChamferTable, EdgeSize)] | None = key(
        "On both tip corners of a tooth; one number is its height and its width",
        None,
        otherwise="sharp",
    )
    tip_round: EdgeSize | None = key(
        "Radius of both tip corners in the transverse section, in place of tip_chamfer",
        None,
        otherwise="sharp",
    )
    min_top_land_factor: Annotated[Number, within(0, 2, "modules")] = key(
        "A narrower top land is warned of", 0.2
    )
    thickness_reduction: Annotated[Length, within(0, 200, "mm")] = key(
        "Normal thinning on the reference circle, which gives backlash. The root circle stays",
        0.0,
        common=True,
    )
    thickness_allowance: Annotated[Length, within(-300, 300, "mm")] | None = key(
        "Normal; negative thins. The tool sinks, so the root deepens. The tip stays",
        None,
        otherwise="0",
    )
    span: SpanTable | None = key("A span over some teeth, in place of thickness_allowance", None)
    over_balls: BallsTable | None = key("A size over two balls, in its place too", None)
    over_pins: PinsTable | None = key("A size over pins, in its place too", None)
    tooth_thickness: Size | None = key(
        "Normal arc on the reference circle, in place of thickness_allowance", None
    )
    chordal_thickness: Size | None = key(
        "Transverse chord on the reference circle, before modifications; in its place too", None
    )
    thickness_tolerance: Annotated[Length, within(0, 200, "mm")] | None = key(
        "Normal: how much thinner a tooth may be. It gives the lower inspection sizes", None
    )
    inspection: InspectionTable | None = key("The gauges of the reported sizes", None)
    bore_diameter: Size | None = key("In place of rim_thickness", None)
    rim_thickness: Annotated[Length, within(1e-3, 1e6, "mm")] | None = key(
        "From the root circle at mid-face to the bore, or to a ring's outside",
        None,
        otherwise="3 modules, or less on a small gear; a ring 5",
    )
    fillet: Annotated[
        Literal["generated"] | FilletTable, *table_or(FilletTable, None, "generated")
    ] = key("As the tool leaves it; or, on a cylindrical gear, a table that draws one", "generated")
    internal: Flag = key(
        "A ring. Of a pair only the gear, with the pinion's helix angle and hand", False
    )
    modifications: ModificationsTable | None = key("Material removed from both flanks", None)
    tool: ToolTable = key("The tool that cuts it", ToolTable())
    errors: ToothErrorsTable = key("Pitch errors and runout", ToothErrorsTable())
    shaft: ShaftTable | None = key(
        "A plain shaft on two bearings, which bends under load. The torque enters at -z",
        None,
        otherwise="rigid",
    )
    material: MaterialTable = key(
        "A gear's own material overrides the shared one, key by key", MaterialTable()
    )

    @property
    def helix(self) -> float:
        """The helix angle in degrees, however it was given; negative for a left hand."""
        angle = 90 - self.lead_angle if self.lead_angle else self.helix_angle or 0.0
        return -angle if angle and self.hand == "left" else angle

    @property
    def tool_kind(self) -> str:
        default = "shaper" if self.internal else "rack" if self.form == "cylindrical" else "hob"
        return self.tool.kind or default

    @property
    def has_skew_pins(self) -> bool:
        """Whether two pins read less than three."""
        return bool(self.teeth % 2 and self.helix and not self.internal)

    def _check_pins(self) -> Conflicts:
        count = self.over_pins.count if self.over_pins else None
        if count == 3 and not self.helix:
            yield "over_pins.count", "a spur gear is measured over two pins. Give that size."
        if count == 2 and self.has_skew_pins and self.form != "cylindrical":
            reason = "two pins have no one size on a spherical helical gear with odd teeth."
            yield "over_pins.count", f"{reason} Give over_balls."

    def _check_helix(self) -> Conflicts:
        yield from self._one_of("helix_angle", "lead_angle")
        if self.helix and self.hand is None:
            yield "hand", 'a helical gear needs its hand. Add hand = "right" or "left".'

    def _check_tip(self) -> Conflicts:
        return self._one_of("addendum_factor", "tip_diameter")

    def _check_shaft(self) -> Conflicts:
        if self.shaft:
            yield from self.shaft.conflicts(self.face_width)

    def _check_rim(self) -> Conflicts:
        return self._one_of("rim_thickness", "bore_diameter")

    def _check_tip_edge(self) -> Conflicts:
        chamfer = self.tip_chamfer
        if chamfer and self.tip_round:
            yield from self._one_of("tip_chamfer", "tip_round")
        if isinstance(chamfer, ChamferTable) and (chamfer.height == 0) != (chamfer.width == 0):
            yield "tip_chamfer", "a chamfer has a height and a width. Make both positive."

    def _check_feed(self) -> Conflicts:
        unused = 'a cylindrical gear has no curved feed. Add form = "convex" or "concave".'
        if self.form == "cylindrical" and self.spherical_radius is not None:
            yield "spherical_radius", unused
        if self.form == "cylindrical" and self.feed_path != "circular":
            yield "feed_path", unused
        if self.feed_axis_ratio is not None and self.feed_path != "elliptical":
            yield "feed_axis_ratio", 'only an ellipse has one. Add feed_path = "elliptical".'
        if self.internal and self.form != "cylindrical":
            yield "form", "a hob cannot reach inside a ring to cut it. Remove form, or internal."

    def _check_tool(self) -> Conflicts:
        owners = {"pitch_radius": "hob", "length": "hob", "starts": "hob", "hand": "hob"}
        owners |= {"feed": "hob", "gashes": "hob", "errors": "hob", "teeth": "shaper"}
        if self.form == "cylindrical" and self.tool.errors and self.tool.errors.path_offset:
            yield "tool.errors.path_offset", "a straight path is the same anywhere. Remove it."
        for name, kind in owners.items():
            if getattr(self.tool, name) is not None and self.tool_kind != kind:
                remedy = f'Remove it, or set the tool\'s kind = "{kind}".'
                yield f"tool.{name}", f"a {self.tool_kind} does not use this key. {remedy}"

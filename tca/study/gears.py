"""The tables that describe the two gears and their tools."""

from collections.abc import Mapping
from functools import cache
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, PlainSerializer, PlainValidator, TypeAdapter

from tca.study.quantities import (
    Angle,
    Count,
    Flag,
    Length,
    Number,
    Stress,
    spelling,
    within,
    word,
    words,
)
from tca.study.table import Conflicts, Table

MAX_TEETH = 5000
MAX_HELIX_ANGLE = 80

PressureAngle = Annotated[Angle, within(5, 60, "degrees")]
TipRadiusFactor = Annotated[Number, within(0, 2, "modules")]
Hand = Annotated[
    Literal["right", "left"],
    words("right", "left", rh="right", lh="left", right_hand="right", left_hand="left"),
]


def table_or(table: type[Table], single: Any, *names: str) -> tuple[Any, Any]:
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

    return PlainValidator(read), PlainSerializer(write)


class PressureAngles(Table):
    drive: PressureAngle
    coast: PressureAngle


class TipRadii(Table):
    drive: TipRadiusFactor
    coast: TipRadiusFactor


class PairTable(Table):
    module: Annotated[Length, within(0.01, 200, "mm")] | None = None
    diametral_pitch: Annotated[Number, within(0.127, 2540, "teeth per inch")] | None = None
    pressure_angle: Annotated[float | PressureAngles, *table_or(PressureAngles, PressureAngle)] = (
        20.0
    )
    center_distance: Annotated[Length, within(1e-3, 1e7, "mm")] | None = None
    shaft_angle: Annotated[Angle, within(-170, 170, "degrees")] | None = None

    @property
    def normal_module(self) -> float:
        return 25.4 / self.diametral_pitch if self.diametral_pitch else self.module or 0.0

    def _check_size(self) -> Conflicts:
        return self._one_of("module", "diametral_pitch", required=True)


class MaterialTable(Table):
    youngs_modulus: (
        Annotated[Stress, within(500, 2e6, "MPa", 'Steel is 206000, or "206 GPa".')] | None
    ) = None
    poisson_ratio: Annotated[Number, within(0, 0.49)] | None = None


class ToolTable(Table):
    kind: Annotated[Literal["hob", "rack", "shaper"], words("hob", "rack", "shaper")] | None = None
    pitch_radius: Annotated[Length, within(1e-3, 1e5, "mm")] | None = None
    starts: Annotated[Count, within(1, 20)] | None = None
    hand: Hand | None = None
    teeth: Annotated[Count, within(6, MAX_TEETH)] | None = None
    addendum_factor: Annotated[Number, within(0.1, 3, "modules")] = 1.25
    tip_radius_factor: (
        Annotated[float | Literal["full"] | TipRadii, *table_or(TipRadii, TipRadiusFactor, "full")]
        | None
    ) = None


class FilletTable(Table):
    radius: Annotated[Length, within(1e-4, 1e3, "mm")] | None = None
    bezier: tuple[Annotated[Number, within(-10, 10, "modules")], ...] | None = None

    def _check_shape(self) -> Conflicts:
        return self._one_of("radius", "bezier", required=True)

    def _check_bezier(self) -> Conflicts:
        numbers = self.bezier
        if numbers is not None and (len(numbers) != 6 or min(numbers[1], numbers[4]) <= 0):
            form = "depth, first step (positive) and second step, for drive and then coast"
            yield "bezier", f"this takes six numbers, in modules: {form}. tca optimize finds them."


def _no_negative_helix(value: object) -> object:
    if isinstance(value, int | float) and value < 0:
        raise ValueError('the sign is set by hand. Give a positive angle and hand = "left".')
    return value


class GearTable(Table):
    teeth: Annotated[Count, within(3, MAX_TEETH, "", "A ring has internal = true.")]
    face_width: Annotated[Length, within(1e-3, 1e5, "mm")]
    helix_angle: (
        Annotated[Angle, within(0, MAX_HELIX_ANGLE, "degrees"), BeforeValidator(_no_negative_helix)]
        | None
    ) = None
    lead_angle: Annotated[Angle, within(90 - MAX_HELIX_ANGLE, 90, "degrees")] | None = None
    hand: Hand | None = None
    form: Annotated[
        Literal["cylindrical", "convex", "concave"], words("cylindrical", "convex", "concave")
    ] = "cylindrical"
    spherical_radius: Annotated[Length, within(1e-2, 1e9, "mm")] | None = None
    feed_path: Annotated[
        Literal["circular", "parabolic", "elliptical"], words("circular", "parabolic", "elliptical")
    ] = "circular"
    feed_axis_ratio: Annotated[Number, within(0.1, 100)] | None = None
    profile_shift: Annotated[Number, within(-3, 3, "modules")] = 0.0
    addendum_factor: Annotated[Number, within(0, 3, "modules")] | None = None
    tip_diameter: Annotated[Length, within(1e-3, 1e7, "mm")] | None = None
    min_top_land_factor: Annotated[Number, within(0, 2, "modules")] = 0.2
    thickness_reduction: Annotated[Length, within(0, 200, "mm")] = 0.0
    rim_thickness: Annotated[Length, within(1e-3, 1e6, "mm")] | None = None
    fillet: Annotated[
        Literal["generated"] | FilletTable, *table_or(FilletTable, None, "generated")
    ] = "generated"
    internal: Flag = False
    tool: ToolTable = ToolTable()
    material: MaterialTable = MaterialTable()

    @property
    def helix(self) -> float:
        """The helix angle in degrees, however it was given; negative for a left hand."""
        angle = 90 - self.lead_angle if self.lead_angle else self.helix_angle or 0.0
        return -angle if angle and self.hand == "left" else angle

    @property
    def tool_kind(self) -> str:
        default = "shaper" if self.internal else "rack" if self.form == "cylindrical" else "hob"
        return self.tool.kind or default

    def _check_helix(self) -> Conflicts:
        yield from self._one_of("helix_angle", "lead_angle")
        if self.helix and self.hand is None:
            yield "hand", 'a helical gear needs its hand. Add hand = "right" or "left".'

    def _check_tip(self) -> Conflicts:
        return self._one_of("addendum_factor", "tip_diameter")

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
        owners = {"pitch_radius": "hob", "starts": "hob", "hand": "hob", "teeth": "shaper"}
        for key, kind in owners.items():
            if getattr(self.tool, key) is not None and self.tool_kind != kind:
                remedy = f'Remove it, or set the tool\'s kind = "{kind}".'
                yield f"tool.{key}", f"a {self.tool_kind} does not use this key. {remedy}"

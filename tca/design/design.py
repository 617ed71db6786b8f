"""A study in internal units: gears, the mounted pair, mountings and load."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from hobbing.errors import GeometryError, InputError, InputFault, Remedy, UnformedToothError
from hobbing.feed import ConicFeed, Feed, StraightFeed
from hobbing.fillets.bezier import BezierFillet, Handles
from hobbing.fillets.circle import CircularFillet
from hobbing.gear import Fillet, Gear, HobErrors, TipChamfer, TipEdge, TipRound, Tool
from hobbing.numerics.points import Array
from hobbing.sides import PerSide, Side, both, other
from hobbing.tools.base import TipRadius
from hobbing.tools.hob.cutter import Hob
from hobbing.tools.rack import Rack
from hobbing.tools.shaper import Shaper
from hobbing.tooth import Tooth, cut
from meshing.capacity.fatigue import Step
from meshing.material import Material
from meshing.pair import Mounting, Pair, nominal_mounting
from meshing.shaft import Shaft
from reports.records.case import Case, MountingErrors
from tca.design.drawing import Drawing, origin_of
from tca.design.finishes import finished_once, modifications_of
from tca.design.maps import require_covering_maps
from tca.design.restating import applicable
from tca.study.members.gears import TOOL_ADDENDUM_FACTOR, GearTable, PairTable
from tca.study.root import Study

# Study units per internal unit, in the order of a Mounting.
MOUNTING_SCALE = np.array([180 / math.pi, 180 / math.pi, 1, 1])
MOUNTING_KEYS = tuple(MountingErrors.declared)

HOB_RADIUS_FACTOR = 7.5
ELLIPSE_AXIS_RATIO = 2.0
MOST_SHAPER_TEETH = 50


def cut_once(gear: Gear) -> Tooth:
    """Designs that share a gear share its tooth, and with it whatever is cached on the tooth."""
    found = _tooth_or_refusal(gear)
    if isinstance(found, GeometryError):
        raise found.with_traceback(None)
    return found


@lru_cache(maxsize=1024)
def _tooth_or_refusal(gear: Gear) -> Tooth | GeometryError:
    try:
        return cut(gear)
    except GeometryError as error:
        return error


# Designs that share a pair share the object, by which stages remember their parts.
_pair_once = lru_cache(maxsize=64)(Pair)


def require_design(study: Study) -> None:
    if study.size:
        reason = (
            "this study holds requirements, and no design yet. Run tca size on it, and use one of "
            "the studies that it writes."
        )
        raise InputError(InputFault(reason, key="size"))


def require_mate(study: Study) -> None:
    require_design(study)
    if not study.gear:
        reason = (
            "this table is missing, and a gear alone can only be checked and exported. "
            "Add [gear] with its teeth and face_width."
        )
        raise InputError(InputFault(reason, key="gear"))


def mounting_of(case: MountingErrors) -> Mounting:
    return Mounting(*[getattr(case, key) for key in MOUNTING_KEYS] / MOUNTING_SCALE)


@dataclass(frozen=True, eq=False)
class Design:
    """Each part is made when it is first asked for.

    It has one working flank, with that flank's load: the study's, unless `flank` is given. A study
    of both flanks gives the design of the drive flanks, which has a `coast`.
    """

    study: Study
    flank: Side | None = None

    def __post_init__(self) -> None:
        require_design(self.study)

    @cached_property
    def gears(self) -> tuple[Gear, Gear]:
        """Whatever needs a pair comes by here, and is refused if there is none."""
        require_mate(self.study)
        pinion, gear = self.members
        return pinion, gear

    @cached_property
    def members(self) -> tuple[Gear, ...]:
        """Both gears, or the pinion alone."""
        study = self.study
        module = study.pair.module_at(study.pinion.helix)
        gears = (gear_of(study.pair, table, name, module) for name, table in study.members.items())
        settled = Drawing(study, self.tooth).settle(*gears)
        return tuple(_as_set(gear, study.members[gear.name]) for gear in settled)

    def tooth(self, gear: Gear) -> Tooth:
        """A member, or a variant of one, cut and finished."""
        table = getattr(self.study, gear.name).modifications
        return finished_once(cut_once(gear), modifications_of(table, gear))

    @cached_property
    def teeth(self) -> tuple[Tooth, Tooth]:
        require_mate(self.study)
        pinion, gear = self.made
        return pinion, gear

    @cached_property
    def made(self) -> tuple[Tooth, ...]:
        """The members' teeth. If neither can be made, the error tells of both."""
        teeth, errors = [], []
        for gear in self.members:
            try:
                teeth.append(self.tooth(gear))
            except GeometryError as error:
                errors.append(error)
        if errors:
            faults = [
                replace(fault, remedies=self.applicable(fault.remedies))
                for error in errors
                for fault in error.faults
            ]
            unformed = all(isinstance(error, UnformedToothError) for error in errors)
            raise (UnformedToothError if unformed else GeometryError)(*faults)
        return tuple(teeth)

    def applicable(self, remedies: tuple[Remedy, ...]) -> tuple[Remedy, ...]:
        """Remedies for the gears as they are cut, in the study's own terms."""
        return tuple(applicable(remedy, self.study, self.members) for remedy in remedies)

    @cached_property
    def nominal_mounting(self) -> tuple[float, float]:
        """Centre distance and shaft angle."""
        table = self.study.pair
        if table.is_coupling:
            return 0.0, 0.0
        angle = None if table.shaft_angle is None else math.radians(table.shaft_angle)
        return nominal_mounting(*self.gears, table.center_distance, angle)

    @cached_property
    def pair(self) -> Pair:
        require_mate(self.study)
        places = self.study.pinion.errors.place, self.study.gear.errors.place
        once: Callable[..., Pair] = _pair_once
        if self.study.pair.is_coupling:
            from tca.design.coupling import coupling_once as once
        pair = once(*self.teeth, *self.nominal_mounting, places, origin_of(self.study))
        require_covering_maps(pair)
        return pair

    @cached_property
    def cases(self) -> tuple[Case, ...]:
        """Named and mounted, with nothing solved."""
        return tuple(
            Case(
                name=name,
                vertical_misalignment_deg=case.vertical_misalignment,
                horizontal_misalignment_deg=case.horizontal_misalignment,
                center_distance_error_mm=case.center_distance_error,
                axial_shift_mm=case.axial_shift,
            )
            for name, case in zip(self.study.case_names, self.study.case, strict=True)
        )

    @cached_property
    def mountings(self) -> Array:
        """One row (cases, 4) for each case."""
        return np.array([mounting_of(case) for case in self.cases])

    @property
    def side(self) -> Side:
        """The flanks that work."""
        return self.flank or ("coast" if self.study.contact.flank == "coast" else "drive")

    def on(self, side: Side) -> "Design":
        """The same gears, with these flanks at work."""
        if side == self.side:
            return self
        twin = Design(self.study, side)
        vars(twin)["gears"] = self.gears
        return twin

    @cached_property
    def coast(self) -> "Design | None":
        """The second design of a study of both flanks."""
        return self.on("coast") if self.study.both_flanks and self.side == "drive" else None

    @property
    def flanks(self) -> tuple["Design", ...]:
        return (self, self.coast) if self.coast else (self,)

    @property
    def is_reversed(self) -> bool:
        """Whether it is that second design."""
        return self.side == "coast" and self.study.both_flanks

    @property
    def opposed_torque(self) -> float:
        """The heaviest on the other flanks, in N mm; zero if they never work."""
        steps = self.on(other(self.side)).spectrum if self.study.both_flanks else ()
        return steps[0].torque if steps else 0.0

    @property
    def materials(self) -> tuple[Material, Material]:
        """As finite elements can take them."""
        pinion, gear = self.given_materials
        return pinion.compressible(), gear.compressible()

    @property
    def given_materials(self) -> tuple[Material, Material]:
        elastic = ("youngs_modulus", "poisson_ratio")
        pinion, gear = (
            Material(**{name: keys[name] for name in elastic if name in keys})
            for keys in self.material_keys
        )
        return pinion, gear

    @cached_property
    def material_keys(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """What the study says of each member's material, in the study's units."""
        study = self.study
        return study.pinion.material.over(study.material), study.gear.material.over(study.material)

    @property
    def shafts(self) -> tuple[Shaft | None, Shaft | None]:
        tables = self.study.pinion.shaft, self.study.gear.shaft
        pinion, gear = (
            Shaft(t.span, t.offset, t.diameter, 1e3 * (t.bearing_stiffness or math.inf))
            if t
            else None
            for t in tables
        )
        return pinion, gear

    @property
    def torque(self) -> float | None:
        """On the pinion, in N mm."""
        load, pinion = self.study.load, self.gears[0]
        if load is None:
            return None
        if self.is_reversed and load.coast_torque:
            return 1e3 * load.coast_torque
        if self.is_reversed and load.reverses:
            return self._heaviest.torque
        if load.normal_force is not None:
            cosines = math.cos(pinion.pressure_angle[self.side]) * math.cos(pinion.helix_angle)
            return load.normal_force * pinion.pitch_radius * cosines
        if load.power is not None and load.speed is not None:
            return 1e6 * load.power / (load.speed * math.pi / 30)
        return self._heaviest.torque if load.torque is None else 1e3 * load.torque

    @property
    def speed(self) -> float | None:
        """Of the pinion at that torque, in rpm."""
        load = self.study.load
        if load and self.is_reversed and load.reverses:
            return (load.coast_torque and load.speed) or self._heaviest.speed
        if load and not (load.torque or load.power or load.normal_force):
            return self._heaviest.speed
        return load.speed if load else None

    @cached_property
    def spectrum(self) -> tuple[Step, ...]:
        """The steps that load these flanks, heaviest first and with like ones joined; or else the
        single load. Where none is reversed, the coast flanks take them all, scaled to their torque.
        """
        load = self.study.load
        if load is None or load.spectrum is None:
            return (Step(self.torque, self.speed, 1.0),) if self.torque and self.speed else ()
        scale = -1.0 if self.is_reversed and load.reverses else 1.0
        if self.is_reversed and load.coast_torque and not load.reverses:
            scale = 1e3 * load.coast_torque / (self.on("drive").torque or 1.0)
        total = sum(step.time(load.speed) for step in load.spectrum)
        times = defaultdict[Any, float](float)
        for step in load.spectrum:
            speed = (load.speed or 0.0) if step.speed is None else step.speed
            torque = 1e6 * step.power / (speed * math.pi / 30) if step.power else 0.0
            times[scale * (1e3 * step.torque if step.torque else torque), speed] += step.time(
                load.speed
            )
        steps = (Step(torque, speed, time / total) for (torque, speed), time in times.items())
        return tuple(
            sorted((step for step in steps if step.torque > 0 and step.share), reverse=True)
        )

    @property
    def _heaviest(self) -> Step:
        return next(step for step in self.spectrum if step.speed)


def gear_of(pair: PairTable, table: GearTable, name: str, module: float) -> Gear:
    helix, angle, depth = math.radians(table.helix), pair.pressure_angle, pair.depth_factor
    drive, coast = (angle, angle) if isinstance(angle, float) else (angle.drive, angle.coast)
    return Gear(
        teeth=table.teeth,
        module=module,
        face_width=table.face_width,
        tool=_tool(table, module, table.tool.addendum_factor or TOOL_ADDENDUM_FACTOR * depth),
        pressure_angle=PerSide(math.radians(drive), math.radians(coast)),
        helix_angle=helix,
        feed=_feed(table, table.teeth * module / (2 * math.cos(helix))),
        profile_shift=0.0 if table.profile_shift == "fit" else table.profile_shift,
        addendum_factor=depth if table.addendum_factor is None else table.addendum_factor,
        tip_diameter=table.tip_diameter,
        thickness_reduction=table.thickness_reduction,
        thickness_allowance=table.thickness_allowance or 0.0,
        internal=table.internal,
        rim_thickness=table.rim_thickness,
        fillet=_fillet(table),
        name=name,
        tip_edge=_tip_edge(table),
    )


def _as_set(gear: Gear, table: GearTable) -> Gear:
    """With the hob's errors. They come last, so that no drawing's size makes up for them."""
    if (given := table.tool.errors) is None:
        return gear
    swivel, pressure = math.radians(given.swivel_angle), math.radians(given.pressure_angle)
    rim = gear.rim_thickness and gear.rim_thickness + given.radial  # the bore stays
    errors = HobErrors(given.radial, swivel, pressure, given.path_offset)
    return replace(gear, hob_errors=errors, rim_thickness=rim)


def _tip_edge(table: GearTable) -> TipEdge | None:
    chamfer = table.tip_chamfer or 0.0
    sizes = (chamfer, chamfer) if isinstance(chamfer, float) else (chamfer.height, chamfer.width)
    if table.tip_round:
        return TipRound(table.tip_round)
    return TipChamfer(*sizes) if any(sizes) else None


def _tool(gear: GearTable, module: float, addendum: float) -> Tool:
    table, given = gear.tool, gear.tool.tip_radius_factor
    tip: TipRadius
    if given is None or isinstance(given, str):
        tip = given
    else:
        tip = both(given) if isinstance(given, float) else PerSide(given.drive, given.coast)
    if gear.tool_kind == "hob":
        radius = table.pitch_radius or HOB_RADIUS_FACTOR * module
        right_hand, length = table.hand != "left", table.length or math.inf
        return Hob(radius, table.starts or 1, right_hand, addendum, tip, length)
    if gear.tool_kind == "shaper":
        fitting = 2 * gear.teeth // 3 if gear.internal else MOST_SHAPER_TEETH
        return Shaper(table.teeth or min(fitting, MOST_SHAPER_TEETH), addendum, tip)
    return Rack(addendum, tip)


def _feed(table: GearTable, pitch_radius: float) -> Feed:
    if table.form == "cylindrical":
        return StraightFeed()
    ellipse = table.feed_axis_ratio or ELLIPSE_AXIS_RATIO
    ratio = {"circular": 1.0, "parabolic": math.inf, "elliptical": ellipse}[table.feed_path]
    return ConicFeed(table.spherical_radius or pitch_radius, table.form == "convex", ratio)


def _fillet(table: GearTable) -> Fillet | None:
    shape = table.fillet
    if isinstance(shape, str):
        return None
    if shape.bezier is not None:
        return BezierFillet(PerSide(Handles(*shape.bezier[:3]), Handles(*shape.bezier[3:])))
    return None if shape.radius is None else CircularFillet(shape.radius)

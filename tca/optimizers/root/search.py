"""Least tensile root stress at equal torque, by drive pressure angle, fillet or both."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from hobbing.errors import ConvergenceError, InputError, InputFault, LimitError, Notice
from hobbing.fillets.bezier import SAMPLES, BezierFillet, BezierRoot
from hobbing.numerics.points import Array
from hobbing.sides import MEMBERS, Side, other
from hobbing.solid.outline import pitch_grid
from hobbing.tooth import Tooth
from meshing.fillet_shapes import Shapes
from meshing.nominal import NominalMesh
from meshing.rating.fe import require_plane
from meshing.rating.method import Loading, OutOfRange
from meshing.rating.plane.boundary import xy
from meshing.rating.plane.root import Settled
from reports.records.searches.optimum import DrawnFillet, Optimum, OptimumRoot
from tca.design.design import Design
from tca.design.restating import restated
from tca.optimizers.outcome import Outcome
from tca.optimizers.root.angle import Effort, least_stress
from tca.optimizers.root.angle_limits import AngleLimits, Changes, require_met
from tca.optimizers.root.fillet import FilletSearch, Found
from tca.progress import Progress, silent
from tca.stages.part import Part
from tca.stages.rating.fe import setup_of, solved
from tca.stages.rating.stage import loading_of, mesh_of, out_of_scope
from tca.study.members.gears import GearTable
from tca.study.searches.optimize import OptimizeTable

CONFIRMING_FINENESS = 2.25  # the searches use 1, or 1.5 without a fillet
WITH_FILLETS, WITHOUT_FILLETS = Effort(4, 3), Effort(9, 8)
UNSHAPED = [0.0, 1.0, 1.0] * 2  # stands for a fillet that is still to be found
NOTABLE_RISE = 0.1
DRAWN_ROOT = Notice(
    "drawn_fillet",
    "A Bezier root is cut by wire, by an end mill or by a form tool, not by a standard hob or "
    "shaper. It clears this mate only.",
)


def optimize(design: Design, progress: Progress) -> Outcome:
    table = design.study.optimize
    assert table is not None
    _require_rated(design)
    # A gauge size would mean another tooth at another angle.
    plain: Changes = dict(restated(design.study, design.gears, "size"))
    fixed = dict(plain)
    if design.study.load and design.study.load.normal_force is not None and design.torque:
        # A normal force would give another torque at another angle.
        fixed |= {"load.normal_force": None, "load.torque": design.torque / 1e3}
    search = RootSearch(Design(design.study.changed(fixed)), table)

    optimum = Optimum(objective="root_stress")
    changes, active, arrays = dict(plain), [], {}
    if "drive_pressure_angle" in table.vary:
        limits = AngleLimits(search.design, table, search.unshaped)
        effort = WITH_FILLETS if search.unshaped else WITHOUT_FILLETS
        best = least_stress(
            limits, lambda angle: search.stress(limits.changes(angle)), effort, progress
        )
        if math.isinf(best.curve[best.angle]):
            raise search.failures[0]
        changes = fixed | limits.changes(best.angle)
        active += [best.limit] if best.limit else []
        optimum = replace(
            optimum,
            drive_pressure_angle_deg=best.angle,
            largest_drive_pressure_angle_deg=limits.largest[0],
            largest_angle_limit=limits.largest[1],
        )
        arrays["optimum/drive_pressure_angle_deg"] = np.array(list(best.curve))
        arrays["optimum/stress_mpa"] = np.nan_to_num(list(best.curve.values()), posinf=np.nan)
    else:
        require_met(design, table)
    if search.unshaped:
        for found, shapes in search.fillets(changes, progress).values():
            changes |= _drawn(shapes, found.shape, getattr(design.study, shapes.gear.name))
            active += shapes.binding(found.shape)

    improved = Design(design.study.changed(changes))
    roots = [_compared(design, improved, member) for member in range(len(MEMBERS))]
    was = max((roots[m] for m in search.members), key=lambda root: root.stress_before_mpa)
    now = max((roots[m] for m in search.members), key=lambda root: root.stress_after_mpa)
    optimum = replace(
        optimum,
        pinion=roots[0],
        gear=roots[1],
        stress_before_mpa=was.stress_before_mpa,
        stress_after_mpa=now.stress_after_mpa,
        compressive_stress_before_mpa=was.compressive_stress_before_mpa,
        compressive_stress_after_mpa=now.compressive_stress_after_mpa,
        contact_ratio_before=mesh_of(design).path("drive").contact_ratio,
        contact_ratio_after=mesh_of(improved).path("drive").contact_ratio,
        active_constraints=tuple(active),
    )
    for label, each in (("before", design), ("after", improved)):
        for tooth in each.teeth:
            outline = pitch_grid(tooth, [0.0], 40, 30, 6)[0, :, :2]
            arrays[f"optimum/{tooth.gear.name}/outline_{label}_mm"] = outline
    notices = [DRAWN_ROOT] if search.unshaped else []
    if removed := " and ".join(key for key, value in plain.items() if value is None):
        message = f"The new study has the thickness allowance in place of {removed}."
        notices.append(Notice("terms_restated", f"{message} Its gear data give the new sizes."))
    return Outcome(changes, Part(optimum, arrays, notices + _costs(roots)))


@dataclass(frozen=True, eq=False)
class RootSearch:
    """Remembers each member's last fillet, from which the next search starts."""

    design: Design
    table: OptimizeTable
    last: dict[int, Found] = field(default_factory=dict)
    failures: list[LimitError | ConvergenceError] = field(default_factory=list)

    @property
    def members(self) -> list[int]:
        return [member for member, name in enumerate(MEMBERS) if name in self.table.members]

    @property
    def unshaped(self) -> Changes:
        members = self.members if "fillet" in self.table.vary else []
        return {f"{MEMBERS[member]}.fillet": {"bezier": UNSHAPED} for member in members}

    def stress(self, changes: Changes) -> float:
        """The higher of the members' stresses, each with its best fillet if fillets vary."""
        try:
            if self.unshaped:
                found = self.fillets(changes, silent, every=False).values()
                return max(fillet.stress for fillet, _ in found)
            design = Design(self.design.study.changed(changes))
            return max(_solved(design, member).solution.tension.stress for member in self.members)
        except (LimitError, ConvergenceError) as error:
            self.failures.append(error)
            return math.inf

    def fillets(
        self, changes: Changes, progress: Progress, every: bool = True
    ) -> dict[int, tuple[Found, Shapes]]:
        """Unless `every`, a member is improved only while it has the higher stress."""
        design = Design(self.design.study.changed(changes | self.unshaped))
        found: dict[int, tuple[Found, Shapes]] = {}
        searched: dict[object, Found] = {}
        enough, point = 0.0, design.study.rating.fe.load_point
        factors = self.table.min_fillet_radius_factor, self.table.max_clearance_factor
        for member in sorted(
            self.members, key=lambda m: -self.last[m].stress if m in self.last else 0
        ):
            shapes = Shapes(_closest(design), member, *factors)
            loading, setup = loading_of(design, member), setup_of(design, member)
            key = (loading.twinned, setup)
            if key not in searched:
                rim = abs(self.design.teeth[member].rim_radius - loading.gear.root_radius)
                start = self.last[member].shape if member in self.last else None
                searched[key] = FilletSearch(loading, setup, point, shapes, rim).run(
                    start, enough, progress
                )
            self.last[member], found[member] = searched[key], (searched[key], shapes)
            enough = 0.0 if every else max(enough, searched[key].stress)
        return found


def _drawn(shapes: Shapes, shape: Array, table: GearTable) -> Changes:
    """A fillet in a study's keys, where the root diameter or the tool's addendum sets the depth."""
    gear, (drive, coast) = shapes.gear, shapes.handles(shape)
    changes: Changes = {"fillet": {"bezier": [round(number, 7) for number in (*drive, *coast)]}}
    sinking = round(shapes.sinking(shapes.curve(shape)), 4)
    if sinking > 0:
        if table.root_diameter is None:
            changes["tool.addendum_factor"] = round(gear.tool.addendum_factor + sinking, 6)
        else:
            deeper = 2 * gear.outward * sinking * gear.module
            changes["root_diameter"] = round(table.root_diameter - deeper, 6)
        if table.rim_thickness is not None:
            changes["rim_thickness"] = round(table.rim_thickness - sinking * gear.module, 6)
    return {f"{gear.name}.{key}": value for key, value in changes.items()}


def _require_rated(design: Design) -> None:
    if design.torque is None:
        raise InputError(
            InputFault("root stress is compared at a torque. Add [load] with one.", key="load")
        )
    try:
        if reason := out_of_scope(design):
            raise OutOfRange(reason)
        for member in range(len(MEMBERS)):
            require_plane(loading_of(design, member), setup_of(design, member))
    except OutOfRange as error:
        raise InputError(
            InputFault(
                "pressure angle and fillet are optimised by plane finite elements, "
                f"which need two cylindrical spur gears. {error}",
                key="optimize.vary",
            )
        ) from None
    design.teeth  # noqa: B018 (refuses what cannot be cut)


def _costs(roots: list[OptimumRoot]) -> list[Notice]:
    """Only tension under one sense of torque is lowered, and other stresses may pay for it."""
    notices = []
    for name, root in zip(MEMBERS, roots, strict=True):
        compression = root.compressive_stress_after_mpa / root.compressive_stress_before_mpa
        reverse = root.reversed_stress_after_mpa / root.reversed_stress_before_mpa
        rises = {
            "root tension": root.stress_after_mpa / root.stress_before_mpa - 1,
            "root compression": compression - 1,
            "root tension under reversed torque": reverse - 1,
        }
        risen = [f"{label} by {100 * up:.0f} %" for label, up in rises.items() if up > NOTABLE_RISE]
        if risen:
            message = (
                f"The optimum raises the {name}'s {', and '.join(risen)}. "
                "Check that before using it in a drive that reverses, or on an idler."
            )
            notices.append(Notice("other_stress_rises", message, member=name))
    return notices


def _closest(design: Design) -> NominalMesh:
    """The pair at whichever of its cases' centre distances puts the tips deepest."""
    mesh = mesh_of(design)
    closer = min(0.0, float((mesh.gear.outward * design.mountings[:, 2]).min()))
    return NominalMesh(mesh.pinion, mesh.gear, mesh.center_distance + mesh.gear.outward * closer)


def _solved(design: Design, member: int, side: Side | None = None, fineness: float = 0) -> Settled:
    assert design.torque is not None
    loading = Loading(mesh_of(design), member, side or design.side, design.torque)
    return solved(loading, setup_of(design, member), design.study.rating.fe.load_point, fineness)


def _compared(before: Design, after: Design, member: int) -> OptimumRoot:
    """Both designs as they are cut, on finer meshes than any search used."""
    factor, both = before.study.rating.load_factor, (before, after)
    forward = [_solved(each, member, fineness=CONFIRMING_FINENESS).solution for each in both]
    reverse = [_solved(each, member, other(each.side)).solution for each in both]
    lands = [max(mesh_of(each).members[member].top_land, 0.0) for each in both]
    return OptimumRoot(
        stress_before_mpa=factor * forward[0].tension.stress,
        stress_after_mpa=factor * forward[1].tension.stress,
        compressive_stress_before_mpa=factor * forward[0].compression.stress,
        compressive_stress_after_mpa=factor * forward[1].compression.stress,
        reversed_stress_before_mpa=factor * reverse[0].tension.stress,
        reversed_stress_after_mpa=factor * reverse[1].tension.stress,
        top_land_before_mm=lands[0],
        top_land_after_mm=lands[1],
        fillet=_fillet(after.teeth[member]),
    )


def _fillet(tooth: Tooth) -> DrawnFillet | None:
    gear, root = tooth.gear, tooth.root
    if not (isinstance(gear.fillet, BezierFillet) and isinstance(root, BezierRoot)):
        return None
    return DrawnFillet(
        bezier=(*gear.fillet.shape.drive, *gear.fillet.shape.coast),
        control_points_mm=tuple((x, y * gear.sign("drive")) for x, y in xy(root.curve.controls)),
        least_radius_mm=1 / root.curve.curvature(SAMPLES).max(),
    )

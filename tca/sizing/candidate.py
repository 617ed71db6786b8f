"""One candidate: as the keys of a study, and as the standard rates it with no tooth cut."""

import math
import tomllib
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from hobbing.gear import Gear
from hobbing.numerics.points import Array
from hobbing.sides import MEMBERS, SIDES
from meshing.capacity.modes import Service
from meshing.capacity.standard import rate
from meshing.nominal import NominalMesh
from meshing.pair import Mounting
from meshing.rating.method import OutOfRange
from meshing.sizing.first_guess import Misfit, Relief, starting_relief
from tca.design.design import Design, gear_of
from tca.design.drawing import origin_of
from tca.sizing.brief import Brief, usual_backlash
from tca.stages.capacity.inputs import service_of
from tca.stages.capacity.standard import by_the_standard
from tca.study.members.modifications import ModificationsTable
from tca.study.root import Study
from tca.study.searches.size import MODULE_KEYS, holds
from tca.study.writing import to_toml

Keys = dict[str, dict[str, Any]]
OTHER_HAND = {"right": "left", "left": "right"}


class Choice(NamedTuple):
    """In a study's units. A convex pinion has a `radius`, and carries over a `spread`."""

    module: float
    pressure_angle: float | None
    helix: float
    teeth: tuple[int, int] = (20, 60)
    distance: float = 0.0
    shifts: tuple[float, float] = (0.0, 0.0)
    addenda: tuple[float, float] = (1.0, 1.0)
    width: float = 1.0
    radius: float | None = None
    spread: float | None = None
    more_backlash: float = 0.0


@dataclass(frozen=True, eq=False)
class Candidate:
    brief: Brief
    choice: Choice

    @cached_property
    def keys(self) -> Keys:
        """What the search chose, but for the modifications."""
        brief, choice, study = self.brief, self.choice, self.brief.study
        pair: dict[str, Any] = {} if holds(study.pair, *MODULE_KEYS) else {"module": choice.module}
        if choice.pressure_angle:
            pair["pressure_angle"] = choice.pressure_angle
        pair["center_distance"] = choice.distance
        if not brief.holds_thickness:
            usual = float(usual_backlash(choice.module, choice.distance))
            pair["backlash"] = round(usual + choice.more_backlash, 2)
        mated = {hand: hand for hand in OTHER_HAND} if study.gear.internal else OTHER_HAND
        hand = study.pinion.hand or mated.get(study.gear.hand or "", "right")
        keys = {"pair": pair}
        for member, (name, table) in enumerate(study.members.items()):
            own: dict[str, Any] = {"teeth": choice.teeth[member]}
            own["face_width"] = table.face_width or choice.width
            if choice.helix and not holds(table, "helix_angle", "lead_angle"):
                own["helix_angle"] = choice.helix
            if choice.helix:
                own["hand"] = mated[hand] if member else hand
            own["profile_shift"] = choice.shifts[member]
            shortened = choice.addenda[member] < study.pair.depth_factor
            if shortened and not holds(table, "addendum_factor", "tip_diameter"):
                own["addendum_factor"] = choice.addenda[member]
            keys[name] = own
        if choice.radius:
            keys["pinion"] |= {"form": "convex", "spherical_radius": choice.radius}
        return keys

    @cached_property
    def modifications(self) -> Keys:
        """A starting relief, unless the study has modifications of its own."""
        if self.brief.holds_modifications:
            return {}
        tip, length, crowning = self.relief
        both = {"tip_relief": {"amount": f"{tip:g} um", "length": length, "shape": "parabolic"}}
        crowned = {"lead_crowning": f"{crowning:g} um"} if crowning else {}
        return {"pinion": {**both, **crowned}, "gear": both}

    @cached_property
    def written(self) -> dict[str, Any]:
        """The keys of its study."""
        keys = tomllib.loads(to_toml(self.brief.study))
        del keys["size"]
        for name, chosen in self.keys.items():
            keys[name] = chosen | keys.get(name, {}) | chosen
        for name, modifications in self.modifications.items():
            keys[name]["modifications"] = modifications
        order = [name for name in Study.model_fields if name in keys]
        return {name: keys[name] for name in order}

    @cached_property
    def like(self) -> tuple[Gear, Gear]:
        """The gears before any thickness or depth is worked out, which cannot be refused."""
        study = self._plain
        pinion, gear = (
            gear_of(study.pair, table, name, self.choice.module)
            for name, table in study.members.items()
        )
        return pinion, gear

    @cached_property
    def mesh(self) -> NominalMesh:
        gears = []
        for gear, table in zip(Design(self._plain).gears, self.brief.tables, strict=True):
            rim = gear.root_radius - table.bore_diameter / 2 if table.bore_diameter else None
            gears.append(replace(gear, rim_thickness=rim or gear.rim_thickness))
        return NominalMesh(gears[0], gears[1], self.choice.distance)

    @cached_property
    def unmodified(self) -> list[Service]:
        """Of each flank that works."""
        return self._services(self._design(self._plain))

    @cached_property
    def misfit(self) -> Misfit:
        study = self.brief.study
        origin = np.array(origin_of(study))
        errors = [(0.0,) * 4, *Design(self._plain).mountings]
        angle = min(self.like[0].pressure_angle[s.drive.side] for s in self.unmodified)
        return Misfit.of([Mounting(*(origin + each)) for each in errors], angle)

    @cached_property
    def relief(self) -> Relief:
        """Rounded as a drawing has it."""
        heaviest = max(self.unmodified, key=lambda service: service.steps[0].torque)
        tip, length, crowning = starting_relief(heaviest, self.misfit, self.choice.spread)
        return Relief(max(round(tip), 1), float(f"{length:.2g}"), math.ceil(crowning))

    @property
    def is_sound(self) -> bool:
        """By the rules that the arrays cannot see for every tool and tip."""
        size, module, teeth = self.brief.size, self.choice.module, self.mesh.members
        ratios = (self.mesh.path(service.drive.side).contact_ratio for service in self.unmodified)
        undercut = any(tooth.undercut(side) for tooth in teeth for side in SIDES)
        return (
            (size.allow_undercut or not undercut)
            and min(tooth.top_land for tooth in teeth) >= size.min_top_land_factor * module
            and min(ratios) >= size.min_contact_ratio
            and min(map(self.mesh.clearance, range(2))) > 0
        )

    def safeties(self) -> Array | None:
        """The least against pitting and against bending. None where the standard gives none."""
        try:
            rated = [rate(service) for service in self._services(self._modified)]
        except OutOfRange:
            return None
        members = [member for flank in rated for member in flank.members]
        bending = (member.bending.safety for member in members if member.bending)
        return np.array([min(m.pitting.safety for m in members), min(bending, default=math.inf)])

    def margin_in_oil(self) -> float:
        """The least safety against scuffing and micropitting, over what is required."""
        oil, table = self.brief.study.lubricant, self.brief.study.capacity
        if not (oil and table and (oil.scuffing_stage or oil.micropitting_stage)):
            return math.inf
        margins = [math.inf]
        for rated in (by_the_standard(flank).record for flank in self._modified.flanks):
            for safety, required in (
                (rated.scuffing_integral_safety, table.required_scuffing_safety),
                (rated.scuffing_flash_safety, table.required_scuffing_safety),
                (rated.micropitting_safety, table.required_micropitting_safety),
            ):
                margins += [] if safety is None else [safety / required]
        return min(margins)

    @cached_property
    def _plain(self) -> Study:
        """Unchecked, and with the involutes of a rack on straight axes, so that nothing is cut."""
        study = self.brief.study
        changes: dict[str, Any] = {"size": None, "mounting": None}
        changes["pair"] = study.pair.model_copy(update=self.keys["pair"])
        plain = dict.fromkeys(["modifications", "bore_diameter"]) | {"form": "cylindrical"}
        for name, table in study.members.items():
            kind = "shaper" if table.tool_kind == "shaper" else "rack"
            tool = table.tool.model_copy(update={"kind": kind, "errors": None})
            changes[name] = table.model_copy(update=self.keys[name] | plain | {"tool": tool})
        return study.model_copy(update=changes)

    @cached_property
    def _modified(self) -> Design:
        tables = {}
        for name, given in zip(MEMBERS, self.brief.tables, strict=True):
            own = given.modifications
            if not self.brief.holds_modifications:
                own = _modifications(self.relief, crowned=name == "pinion")
            tables[name] = getattr(self._plain, name).model_copy(update={"modifications": own})
        return self._design(self._plain.model_copy(update=tables))

    def _design(self, study: Study) -> Design:
        design, mesh = Design(study), self.mesh
        vars(design).update(gears=(mesh.pinion, mesh.gear))
        vars(design).update(nominal_mounting=(mesh.center_distance, 0.0))
        return design

    def _services(self, design: Design) -> list[Service]:
        """They share one mesh, and so all that it has worked out."""
        services = map(service_of, design.flanks)
        return [replace(each, drive=replace(each.drive, mesh=self.mesh)) for each in services]


@lru_cache(maxsize=4096)
def _modifications(relief: Relief, crowned: bool) -> ModificationsTable:
    tip = {"amount": relief.tip / 1e3, "length": relief.length, "shape": "parabolic"}
    keys = {"tip_relief": tip, "lead_crowning": crowned * relief.crowning / 1e3}
    return ModificationsTable.model_validate(keys)

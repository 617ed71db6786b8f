"""The whole study."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import SerializerFunctionWrapHandler, ValidationError, model_serializer

from hobbing.errors import InputError, InputFault
from hobbing.gear import FACE_WIDTH_FACTORS
from reports.files import replacing
from tca.study import coupling, drawing_rules
from tca.study.materials import missing_limits
from tca.study.members.gears import PressureAngles
from tca.study.rating import STORED_AS_ONE
from tca.study.reader.faults import faults_of, refusal
from tca.study.reader.files import files_in, located
from tca.study.reader.keys import names_of
from tca.study.reader.quantities import spelling
from tca.study.reader.table import Conflicts, key
from tca.study.searches.size import OpenGear, OpenPair, SizeTable, sizing_conflicts
from tca.study.sweep import SweepTable
from tca.study.tables import Tables
from tca.study.writing import to_toml


class Study(Tables):
    """Two gears, their tools and their mountings, under the keys and in the units of a study file.

    Tables are given as dictionaries and read back as attributes. Faults raise one `InputError`.
    """

    sweep: SweepTable | None = key("Many mountings or designs in one run", None)
    size: SizeTable | None = key(
        "Requirements for tca size. It holds whatever [pair], [pinion] and [gear] give", None
    )

    def __new__(cls, /, **keys: Any) -> "Study":
        sized = any(spelling(name) == "size" and keys[name] is not None for name in keys)
        return super().__new__(Requirements if sized else cls)

    def __init__(self, /, **keys: Any) -> None:
        try:
            super().__init__(**coupling.with_sleeve_following(keys))
        except ValidationError as error:
            raise refusal(faults_of(error, names_of(type(self)))) from None
        vars(self).update(drawing_rules.without_idle_addenda(self))
        if self.capacity is None:
            vars(self)["rating"] = self.rating.without_stored_ones()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Study) or not super().__eq__(other):
            return False
        return self.capacity is None or self.rating.given == other.rating.given

    def __hash__(self) -> int:
        return hash(tuple(value for _, value in self))

    @property
    def case_names(self) -> list[str]:
        return [case.name or f"case {number}" for number, case in enumerate(self.case, 1)]

    def as_dict(self) -> dict[str, Any]:
        """Plain values, fixed defaults included. `Study(**values)` is an equal study."""
        values = self.model_dump(mode="json", exclude_none=True, by_alias=True)
        if self.capacity is None:
            values["rating"] = STORED_AS_ONE | values["rating"]
        return values

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a study file that reads back as this study, from whatever folder."""
        sweep = self.sweep
        if sweep and sweep.table:
            with files_in(Path.cwd()):
                sweep = sweep.model_copy(update={"table": located(sweep.table)})
        text = to_toml(self.model_copy(update={"sweep": sweep}), Path(path).absolute().parent)
        with replacing(path) as temporary:
            temporary.write_text(text, "utf-8")

    def changed(self, values: Mapping[str, Any]) -> "Study":
        """A checked copy with dotted keys such as "pinion.teeth" set; None removes a key."""
        if self.pair.is_coupling and self.gear and "pinion.teeth" in values:
            values = {"gear.teeth": values["pinion.teeth"], **values}
        touched = {dotted.split(".")[0] for dotted in values}  # the rest need no new check
        keys = dict(self) | self.model_dump(mode="json", include=touched, exclude_none=True)
        keys = self.as_dict() if self.size else keys  # open tables suit no other study
        drawing_rules.keep_given_addenda(self, keys)
        for dotted, value in values.items():
            *tables, last = dotted.split(".")
            table = keys
            for name in tables:
                inner = table.get(name, {})
                if isinstance(inner, float) and last in PressureAngles.model_fields:
                    inner = {"drive": inner, "coast": inner}
                if isinstance(inner, list):
                    raise InputError(
                        InputFault(f"{name} is a list. Give the whole list.", key=dotted)
                    )
                table[name] = dict(inner) if isinstance(inner, dict) else {}
                table = table[name]
            table[last] = value
        return Study(**keys)

    def _check_pinion(self) -> Conflicts:
        if self.pinion.internal and self.gear:
            yield "pinion.internal", "only the gear may be a ring. Swap the two tables."

    def _check_proportions(self) -> Conflicts:
        module = self.pair.module_at(self.pinion.helix)
        low, high = (factor * module for factor in FACE_WIDTH_FACTORS)
        for name, gear in self.members.items():
            if not low <= gear.face_width <= high:
                remedy = f"Use {low:.6g} to {high:.6g} mm."
                yield f"{name}.face_width", f"this is out of scale with the module. {remedy}"
            if gear.thickness_reduction > module:
                remedy = f"Use at most one module, {module:.6g} mm."
                yield f"{name}.thickness_reduction", f"this leaves too little tooth. {remedy}"

    def _check_drawing(self) -> Conflicts:
        return drawing_rules.conflicts(self)

    def _check_speed(self) -> Conflicts:
        load = self.load
        if self.capacity and load is None:
            yield "load", "safety factors need a load. Add [load] with torque and speed."
        elif load and load.speed is None and (self.capacity or self.lubricant):
            if load.spectrum is None:
                what = "safety factors need" if self.capacity else "[lubricant] needs"
                yield "load.speed", f"{what} the pinion's speed. Add it, in rpm."
            elif self.lubricant and (load.torque or load.normal_force):
                yield "load.speed", "[lubricant] needs the speed at this torque. Add it, in rpm."

    def _check_flanks(self) -> Conflicts:
        if self.load and self.load.coast_torque and not self.both_flanks:
            yield (
                "load.coast_torque",
                f"only the {self.contact.flank} flanks work in this study. "
                'Set contact.flank = "both", or remove this key.',
            )
        if self.load and self.load.reverses and self.contact.flank == "coast":
            yield (
                "contact.flank",
                "load.spectrum reverses, so its positive torques work the drive flanks and its "
                'negative ones the coast flanks. Use "both".',
            )

    def _check_observed(self) -> Conflicts:
        if not self.observed:
            return
        if self.pair.is_coupling:
            yield "observed", "a coupling's mark is centred at any misalignment. Remove this table."
        if self.observed.loaded and not self.load:
            yield "observed.loaded", "there is no load. Add [load] with the torque of the test."
        half = self.pinion.face_width / 2
        for side, center in self.observed.centers.items():
            if abs(center) > half:
                remedy = f"Count from the pinion's mid-face: -{half:.6g} to {half:.6g} mm."
                yield f"observed.{side}_center", f"this lies outside the face. {remedy}"

    def _check_strength(self) -> Conflicts:
        if self.capacity:
            own = {name: gear.material for name, gear in self.members.items()}
            for dotted, reason in missing_limits(self.material, **own):
                if not (self.pair.is_coupling and dotted.endswith("contact_limit")):
                    yield dotted, reason

    def _check_coupling(self) -> Conflicts:
        yield from coupling.conflicts(self)
        if self.sweep:
            yield from coupling.sweep_conflicts(self, self.sweep.compute or (), [*self.sweep.vary])

    def _check_webs(self) -> Conflicts:
        for name, gear in self.members.items() if self.capacity else ():
            web = getattr(self.capacity, name).web_thickness
            if web and gear.rim_thickness is None and gear.bore_diameter is None:
                yield (
                    f"capacity.{name}.web_thickness",
                    f"a web needs a rim. Add {name}.rim_thickness.",
                )

    def _check_tooth_errors(self) -> Conflicts:
        module = self.pair.module_at(self.pinion.helix)
        both = all(gear.errors.place for gear in self.members.values())
        mates = {"pinion": None, "gear": self.pinion.teeth if both else None}
        for name, gear in self.members.items():
            found = gear.errors.conflicts(gear.teeth, module, mates[name])
            yield from ((f"{name}.errors.{dotted}", reason) for dotted, reason in found)

    def _check_names(self) -> Conflicts:
        names = self.case_names
        for index, name in enumerate(names):
            if name in names[:index]:
                yield f"case.{index + 1}.name", "an earlier case has this name. Rename one of them."


class Requirements(Study):
    """What `Study` gives for keys with [size]. The rules on gears are checked on each design."""

    pair: OpenPair = key("What both gears share", OpenPair.model_construct())
    pinion: OpenGear = key("The pinion drives", OpenGear.model_construct())
    gear: OpenGear = key("The gear is driven", OpenGear.model_construct())

    @model_serializer(mode="wrap")
    def _as_given(self, dump: SerializerFunctionWrapHandler) -> Any:
        """A default that is given is held, and one that is not given is open."""
        keys = dump(self)
        for name in ("pair", "pinion", "gear"):
            keys[name] = getattr(self, name).model_dump(
                mode="json", exclude_unset=True, exclude_none=True, by_alias=True
            )
        return {name: table for name, table in keys.items() if table != {} or name == "size"}

    def _check_sizing(self) -> Conflicts:
        return sizing_conflicts(self)

    def _check_service(self) -> Conflicts:
        for check in (Study._check_speed, Study._check_flanks, Study._check_strength):
            yield from check(self)

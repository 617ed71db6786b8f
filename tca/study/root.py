"""The whole study."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, ValidationError

from hobbing.errors import InputError
from hobbing.gear import FACE_WIDTH_FACTORS
from tca.study.faults import fault_lines, refusal
from tca.study.gears import GearTable, MaterialTable, PairTable, PressureAngles
from tca.study.loaded import LoadedTable
from tca.study.operation import CaseTable, ContactTable, LoadTable
from tca.study.optimize import OptimizeTable
from tca.study.quantities import Text
from tca.study.rating import RatingTable
from tca.study.sweep import SweepTable
from tca.study.table import Conflicts, Table

MAX_CASES = 200


def _cases(value: object) -> object:
    """Take a lone [case] for a list of one."""
    cases = [value] if isinstance(value, Mapping | CaseTable) else value
    if isinstance(cases, list | tuple) and not 0 < len(cases) <= MAX_CASES:
        raise ValueError(f"there are {len(cases)} cases. Give 1 to {MAX_CASES}, or use [sweep].")
    return cases


class Study(Table):
    """Two gears, their tools and their mountings, under the keys and in the units of a study file.

    Tables are given as dictionaries and read back as attributes. Faults raise one `InputError`.
    """

    title: Text = ""
    pair: PairTable
    pinion: GearTable
    gear: GearTable
    case: Annotated[tuple[CaseTable, ...], BeforeValidator(_cases)] = (CaseTable(name="ideal"),)
    contact: ContactTable = ContactTable()
    load: LoadTable | None = None
    material: MaterialTable = MaterialTable()
    rating: RatingTable = RatingTable()
    optimize: OptimizeTable | None = None
    loaded: LoadedTable = LoadedTable()
    sweep: SweepTable | None = None

    def __init__(self, /, **keys: Any) -> None:
        try:
            super().__init__(**keys)
        except ValidationError as error:
            raise refusal(fault_lines(error)) from None

    @property
    def case_names(self) -> list[str]:
        return [case.name or f"case {number}" for number, case in enumerate(self.case, 1)]

    def as_dict(self) -> dict[str, Any]:
        """Plain values, fixed defaults included. `Study(**values)` is an equal study."""
        return self.model_dump(mode="json", exclude_none=True, by_alias=True)

    def changed(self, values: Mapping[str, Any]) -> Self:
        """A checked copy with dotted keys such as "pinion.teeth" set; None removes a key."""
        touched = {dotted.split(".")[0] for dotted in values}  # the rest need no new check
        keys = dict(self) | self.model_dump(mode="json", include=touched, exclude_none=True)
        for dotted, value in values.items():
            *tables, last = dotted.split(".")
            table = keys
            for name in tables:
                inner = table.get(name, {})
                if isinstance(inner, float) and last in PressureAngles.model_fields:
                    inner = {"drive": inner, "coast": inner}
                if isinstance(inner, list):
                    raise InputError(f"{dotted}: {name} is a list. Give the whole list.")
                table[name] = inner if isinstance(inner, dict) else {}
                table = table[name]
            table[last] = value
        return type(self)(**keys)

    def _check_pinion(self) -> Conflicts:
        if self.pinion.internal:
            yield "pinion.internal", "only the gear may be a ring. Swap the two tables."

    def _check_proportions(self) -> Conflicts:
        module = self.pair.normal_module
        low, high = (factor * module for factor in FACE_WIDTH_FACTORS)
        for name, gear in (("pinion", self.pinion), ("gear", self.gear)):
            if not low <= gear.face_width <= high:
                remedy = f"Use {low:.6g} to {high:.6g} mm."
                yield f"{name}.face_width", f"this is out of scale with the module. {remedy}"
            if gear.thickness_reduction > module:
                remedy = f"Use at most one module, {module:.6g} mm."
                yield f"{name}.thickness_reduction", f"this leaves too little tooth. {remedy}"

    def _check_names(self) -> Conflicts:
        names = self.case_names
        for index, name in enumerate(names):
            if name in names[:index]:
                yield f"case.{index + 1}.name", "an earlier case has this name. Rename one of them."

"""The table that turns on safety factors."""

from functools import partial
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator

from tca.study.reader.quantities import Count, Flag, Length, Number, quantity, within, words
from tca.study.reader.table import Table, key

HOURS = {"h": 1, "hour": 1, "hours": 1, "hr": 1, "s": 1 / 3600, "min": 1 / 60}
HOURS |= {"hrs": 1, "Std": 1, "sec": 1 / 3600, "seconds": 1 / 3600, "minutes": 1 / 60}
HOURS |= {"days": 24, "year": 8760, "years": 8760}
Hours = Annotated[float, BeforeValidator(partial(quantity, units=HOURS))]
Deviation = Annotated[Length, within(0, 1, "mm", 'A bare number is in mm. Write as in "8 um".')]
Safety = Annotated[Number, within(0.5, 10)]
BY_CLASS = "from accuracy_class"


def _edition(year: int) -> int:
    if year not in (2006, 2019):
        raise ValueError("this edition of ISO 6336 is not built in. Use 2019 or 2006.")
    return year


class ServiceTable(Table):
    contacts_per_turn: Annotated[Count, within(1, 20)] = key(
        "How often a flank is loaded in a turn: a sun meets each planet", 1
    )
    reversed_bending: Flag = key("Its teeth bend both ways, as an idler's or a planet's do", False)
    web_thickness: Annotated[Length, within(1e-3, 1e5, "mm")] | None = key(
        "Below a rim of rim_thickness. It softens the mesh", None, otherwise="a solid disc"
    )


class CapacityTable(Table):
    life: Annotated[Hours, within(1e-6, 1e8, "h")] = key("The required life, in hours", common=True)
    edition: Annotated[Count, AfterValidator(_edition), within(2006, 2019)] = key(
        "Of ISO 6336: 2019 or 2006", 2019
    )
    accuracy_class: Annotated[Count, within(1, 11)] | None = key(
        "Of ISO 1328-1, for both gears: its 2013 edition, or under ISO 6336:2006 that of 1995",
        None,
        otherwise="6",
        common=True,
    )
    required_pitting_safety: Safety = key("S_Hmin, against which the result is judged", 1.0)
    required_bending_safety: Safety = key("S_Fmin, against which the result is judged", 1.0)
    required_scuffing_safety: Safety = key("With lubricant.scuffing_stage, by both methods", 1.0)
    required_micropitting_safety: Safety = key("With lubricant.micropitting_stage", 1.0)
    long_life_factor: Annotated[Number, within(0.85, 1)] | None = key(
        "Z_NT and Y_NT at 10^10 cycles. 1 needs the best material, making and oil",
        None,
        otherwise="0.85",
    )
    limited_pitting: Flag = key("Whether some pits are acceptable", False)
    flank_correction: (
        Annotated[
            Literal["none", "suitable", "optimized"],
            words("none", "suitable", "optimized", optimised="optimized"),
        ]
        | None
    ) = key(
        "Sets f_ZCa of helical gears in the 2019 edition: 1.2, 1.07 or 1",
        None,
        otherwise="suitable with a profile relief that suits the load, else none",
    )
    base_pitch_deviation: Deviation | None = key("f_pb", None, otherwise=BY_CLASS)
    profile_form_deviation: Deviation | None = key("f_fα", None, otherwise=BY_CLASS)
    mesh_misalignment: Deviation | None = key(
        "f_ma: the gap across the face from manufacture", None, otherwise=BY_CLASS
    )
    shaft_misalignment: Deviation | None = key(
        "f_sh: that gap from deflection, at the study's torque", None, otherwise="from the shafts"
    )
    pinion: ServiceTable = key("How a gear serves, and its body", ServiceTable())
    gear: ServiceTable = key("How a gear serves, and its body", ServiceTable())

"""The values that a sweep gives for each row."""

from functools import cache

from hobbing.errors import InputError
from tca.design import MEMBERS
from tca.stages.case_values import VALUES
from tca.study.sweep import GROUPS
from tca.sweep.plan import Plan, design_inputs

# Solved with the contact's values, and stored apart from them.
STATES = ("contact_type", "edges", "jammed")

GEAR_VALUES = (
    "pitch_radius_mm",
    "tip_radius_mm",
    "root_radius_mm",
    "min_top_land_mm",
    "undercut",
    "pointed",
    "undercut_z_below_mm",
    "undercut_z_above_mm",
    "pointing_z_below_mm",
    "pointing_z_above_mm",
    "widest_face_mm",
)
PAIR_VALUES = ("pair.center_distance_mm", "pair.shaft_angle_deg")
FE_VALUES = ("stress_mpa", "compressive_stress_mpa")
NEED_LOAD = ("rating", "fe", "loaded")


def groups_of(plan: Plan) -> tuple[str, ...]:
    """What `compute` lists; by default, all that can differ between rows but finite elements."""
    tables = {name.split(".")[0] for name in design_inputs(plan.inputs)}
    has_load = plan.base.load is not None or "load" in tables
    if plan.sweep.compute is None:
        wanted = {
            "geometry": bool(tables & {"pair", *MEMBERS}),
            "contact": True,
            "rating": has_load and bool(tables),
            "loaded": has_load,
        }
        return tuple(group for group in GROUPS if wanted.get(group))
    for group in plan.sweep.compute:
        if group in NEED_LOAD and not has_load:
            raise InputError(
                f'sweep.compute = "{group}": this needs a load. Add [load], or vary "load.torque".'
            )
    return tuple(group for group in GROUPS if group in plan.sweep.compute)


@cache
def columns_of(groups: tuple[str, ...]) -> tuple[str, ...]:
    """A name is the value's dotted path in the summary of a single run."""
    columns: list[str] = []
    if "contact" in groups:
        columns += [*STATES, *VALUES]
    if "loaded" in groups:
        from tca.stages.loaded import KEYS

        columns += [f"loaded.{key}" for key in KEYS]
    if "geometry" in groups:
        columns += [f"{member}.{key}" for member in MEMBERS for key in GEAR_VALUES]
        columns += PAIR_VALUES
    if "rating" in groups:
        from meshing.rating.formulas import FORMULAS

        columns += ["rating.contact_ratio", "rating.contact_stress_mpa"]
        columns += [f"rating.{member}.{way}.stress_mpa" for member in MEMBERS for way in FORMULAS]
    if "fe" in groups:
        columns += [f"rating.{member}.fe.{key}" for member in MEMBERS for key in FE_VALUES]
    return tuple(columns)

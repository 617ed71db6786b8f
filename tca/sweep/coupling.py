"""What each group computes for the rows of a coupling's sweep."""

import math
from collections import defaultdict
from collections.abc import Callable

import numpy as np

from hobbing.errors import TcaError
from hobbing.numerics.points import Array
from hobbing.sides import MEMBERS
from meshing.coupling.rigid import RigidCoupling
from meshing.fit.faults import FAULTS
from meshing.kernels.records import CONTACT_TYPES
from meshing.pair import Mounting
from reports.records.capacity import Bending
from reports.records.case import Case
from reports.records.coupling import CouplingLimits, UnloadedCoupling
from reports.records.loaded import Loaded
from reports.records.tables import column_values, columns
from tca.design.design import Design
from tca.design.tilted import rigid_at
from tca.stages.coupling.contact import with_contact
from tca.stages.coupling.fit import limits_of
from tca.sweep.values import PREPARING, STATES, Reasons, Values

OF_A_CASE = ("kinematic_error_arcsec", "pinion_z_start_mm", "pinion_z_end_mm", "backlash_mm")
NOT_FOUND = ("subsurface", "transmission", "shaft", "matching")  # begin keys of `Loaded`


def contact_columns() -> list[str]:
    own = [*columns(UnloadedCoupling, "coupling."), *columns(CouplingLimits, "coupling.")]
    return [*OF_A_CASE, *own, *STATES]


def loaded_columns() -> list[str]:
    return [f"loaded.{key}" for key in columns(Loaded) if not key.startswith(NOT_FOUND)]


def capacity_columns() -> list[str]:
    return [name for member in MEMBERS for name in columns(Bending, f"case.capacity.{member}.")]


def limits(design: Design) -> Values:
    return column_values(limits_of(design), "coupling.")


def contact(design: Design, mountings: Array) -> tuple[Values, Reasons]:
    def of_row(rigid: RigidCoupling) -> Values:
        case = with_contact(Case(), rigid)
        assert case.coupling is not None
        return (
            {key: getattr(case, key) for key in OF_A_CASE}
            | column_values(case.coupling, "coupling.")
            | {
                "contact_type": CONTACT_TYPES.index(case.contact_type),
                "edges": rigid.edges,
                "faults": sum((word in rigid.faults) << bit for bit, word in enumerate(FAULTS)),
                "standing": rigid.standing,
            }
        )

    return _row_by_row(design, mountings, of_row)


def loaded(design: Design, mountings: Array) -> tuple[Values, Reasons]:
    from tca.stages.coupling.loaded import under_load

    def of_row(rigid: RigidCoupling) -> Values:
        stresses, teeth = under_load(design, rigid).record
        found = column_values(stresses, "loaded.")
        kept = {name: found[name] for name in loaded_columns() if name in found}
        return kept | column_values(teeth, "coupling.")

    return _loaded_rows(design, mountings, of_row)


def capacity(design: Design, mountings: Array) -> tuple[Values, Reasons]:
    from tca.stages.coupling.capacity import rated

    return _loaded_rows(
        design, mountings, lambda rigid: column_values(rated(design, rigid), "case.capacity.")
    )


def _loaded_rows(
    design: Design, mountings: Array, of_row: Callable[[RigidCoupling], Values]
) -> tuple[Values, Reasons]:
    from tca.stages.coupling.loaded import can_be_loaded, elastic_coupling

    with PREPARING:
        _ = elastic_coupling(design).bodies
    return _row_by_row(design, mountings, lambda at: of_row(at) if can_be_loaded(at) else {})


def _row_by_row(
    design: Design, mountings: Array, of_row: Callable[[RigidCoupling], Values]
) -> tuple[Values, Reasons]:
    values: Values = defaultdict(lambda: np.full(len(mountings), np.nan))
    reasons = np.full(len(mountings), "", object)
    for row, mounting in enumerate(Mounting(*each) for each in mountings):
        if mounting.center_distance_error:
            reasons[row] = "center_distance_error: a hub centres itself in its sleeve. Remove it."
            continue
        try:
            for name, value in of_row(rigid_at(design, mounting)).items():
                values[name][row] = value if math.isfinite(value) else math.nan
        except TcaError as error:
            reasons[row] = f"{str(error).rstrip('.')}."
    return values, reasons

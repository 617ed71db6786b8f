"""A coupling's design in each of its mountings, without load."""

from hobbing.errors import UnformedToothError
from meshing.coupling.coupling import Coupling
from meshing.coupling.rigid import RigidCoupling, solve_rigid
from meshing.pair import Mounting
from tca.design.design import Design, mounting_of


def coupling_of(design: Design) -> Coupling:
    assert isinstance(design.pair, Coupling)
    return design.pair


def rigid_at(design: Design, mounting: Mounting) -> RigidCoupling:
    coupling = coupling_of(design)
    return solve_rigid(coupling, coupling.tilt(mounting), design.side)


def mounted(design: Design) -> dict[str | None, RigidCoupling]:
    """Each case by its name, after the design mounting if none of them is that."""
    cases: dict[str | None, RigidCoupling]
    cases = {case.name: rigid_at(design, mounting_of(case)) for case in design.cases}
    designed = rigid_at(design, Mounting())
    return {**({} if designed in cases.values() else {None: designed}), **cases}


def runs_as_well(changed: Design, given: Design) -> bool:
    """Whether no mounting has a fault that it had not. If the given design has no whole tooth, its
    cases may be at fault whatever the teeth, and the design mounting alone counts."""
    try:
        after = mounted(changed)
    except UnformedToothError:
        return False
    try:
        before = mounted(given)
    except UnformedToothError:
        return not rigid_at(changed, Mounting()).faults
    return all(set(after[name].faults) <= set(before[name].faults) for name in before)

"""Root stress by two-dimensional finite elements, on the tooth as it was cut."""

from hobbing.tooth import Tooth
from meshing.elastic.plane.outline import Outline, outline_of
from meshing.elastic.plane.root import Load, Settled, Setup, load_at, settle
from meshing.rating.method import Duty, LoadPoint, require


def require_plane(duty: Duty, setup: Setup) -> None:
    require(duty.gear.helix_angle == 0, "A plane model holds for spur gears only.")
    require(
        setup.teeth < duty.gear.teeth,
        f"The model's {setup.teeth} teeth must be fewer than the gear's. Lower rating.fe.teeth.",
    )


def tooth_load(duty: Duty, outline: Outline, point: LoadPoint) -> Load:
    """The whole normal force, spread evenly over the face width that carries."""
    roll = duty.load_roll(point)
    force = -duty.normal_force / duty.face_width * duty.flank.normal(roll)
    return load_at(outline, duty.flank.radius(roll), force)


def rate(
    duty: Duty, tooth: Tooth, setup: Setup, point: LoadPoint, least_fineness: float = 0.0
) -> Settled:
    """The solution lies in the loaded side's plane."""
    require_plane(duty, setup)
    outline = outline_of(tooth, duty.side)
    return settle(outline, tooth_load(duty, outline, point), setup, least_fineness)

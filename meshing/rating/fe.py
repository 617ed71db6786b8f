"""Root stress by two-dimensional finite elements, on the tooth as it was cut."""

from hobbing.tooth import Tooth
from meshing.rating.method import Loading, LoadPoint, require
from meshing.rating.plane.outline import Outline, outline_of
from meshing.rating.plane.root import Load, Settled, Setup, load_at, settle


def require_plane(loading: Loading, setup: Setup) -> None:
    require(loading.gear.helix_angle == 0, "A plane model holds for spur gears only.")
    require(
        setup.teeth < loading.gear.teeth,
        f"The model's {setup.teeth} teeth must be fewer than the gear's. Lower rating.fe.teeth.",
    )


def tooth_load(loading: Loading, outline: Outline, point: LoadPoint) -> Load:
    """The whole normal force, spread evenly over the face width that carries."""
    roll = loading.load_roll(point)
    force = -loading.normal_force / loading.face_width * loading.flank.normal(roll)
    return load_at(outline, loading.flank.radius(roll), force)


def rate(
    loading: Loading, tooth: Tooth, setup: Setup, point: LoadPoint, least_fineness: float = 0.0
) -> Settled:
    """The solution lies in the loaded side's plane."""
    require_plane(loading, setup)
    outline = outline_of(tooth, loading.side)
    return settle(outline, tooth_load(loading, outline, point), setup, least_fineness)

"""One case under load, over a mesh cycle."""

from reports.records.record import REPORT, SWEEP, Record, detail, result

TENSION = "Largest tensile principal stress in any fillet or root land"
VON_MISES = "Largest there, often on the compressed side"


class Loaded(Record):
    max_pressure_mpa: float = result("Peak pressure", "Edges included", worse="high")
    max_pressure_off_edge_mpa: float | None = result(
        "Peak pressure off edges", "`null` if all the load is on edges", worse="high"
    )
    subsurface_von_mises_mpa: float | None = result(
        "Subsurface von Mises stress",
        "Largest under that peak, in either member, from the pressure alone",
        to=REPORT | SWEEP,
        worse="high",
    )
    subsurface_depth_mm: float | None = result("Depth of that stress", to=REPORT | SWEEP)
    transmission_error_arcsec: float = result(
        "Transmission error", "Peak to peak turn of the gear against ideal gearing", worse="high"
    )
    mean_wind_up_arcsec: float = result(
        "Mean wind-up",
        "Turn of the gear from first touch to the loaded position",
        to=REPORT | SWEEP,
    )
    mean_mesh_stiffness_n_per_um: float = result(
        "Mesh stiffness", "Mean of the normal force over the approach along the normal: a secant"
    )
    contact_ratio: float = result(
        "Contact ratio", "Mean number of tooth pairs that carry load", worse="low"
    )
    pinion_root_stress_mpa: float = result("Pinion root stress", TENSION, worse="high")
    gear_root_stress_mpa: float = result("Gear root stress", TENSION, worse="high")
    pinion_root_von_mises_mpa: float = result(
        "Pinion root von Mises stress", VON_MISES, to=REPORT | SWEEP, worse="high"
    )
    gear_root_von_mises_mpa: float = result(
        "Gear root von Mises stress", VON_MISES, to=REPORT | SWEEP, worse="high"
    )
    peak_on_edge: bool = detail(
        "Peak on an edge", "Whether the peak pressure lies on an [edge](loaded-contact.md#edges)"
    )

"""One case under load, over a mesh cycle."""

from reports.records.record import REPORT, SWEEP, Record, detail, extra, result, stored

TENSION = "Largest tensile principal stress in any fillet or root land"
RIM = "The bore, or a ring's outside. It is held rigid, so it sets part of stiffness and wind-up"
VON_MISES = "Largest there, often on the compressed side"


class UnderLoad(Record):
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
    transmission_error_um: float | None = result(
        "Transmission error",
        "The same along the transverse line of action: times the gear's base radius",
        worse="high",
    )
    transmission_error_harmonics_um: tuple[float, ...] | None = result(
        "Its harmonics", "Amplitudes at 1 to 5 times the mesh frequency", to=SWEEP, worse="high"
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
        "Loaded contact ratio", "Mean number of tooth pairs that carry load", worse="low"
    )
    pattern_center_mm: float | None = detail(
        "Loaded pattern centre at z",
        "Midway between the places on the pinion's face beyond which 0.2 % of the load lies",
    )
    face_load_factor: float | None = result(
        "Face load factor",
        "Highest over mean load along the narrower face, over the cycle: K_Hβ",
        worse="high",
    )
    tangential_force_n: float | None = result(
        "Tangential force", "On the pinion, against its torque: the mean over the cycle"
    )
    radial_force_n: float | None = result("Radial force", "On the pinion, away from the mesh")
    axial_force_n: float | None = result("Axial force", "On the pinion, toward its +z end")
    shaft_misalignment_um: float | None = result(
        "Misalignment by the shafts",
        "Across the pinion's face, along the line of action: positive if the +z end closes",
        sparse=True,
    )
    matching_lead_slope_um: float | None = result(
        "Matching lead slope",
        "That misalignment under an even load: the pinion's `lead_slope` that cancels it",
        sparse=True,
    )
    matching_lead_crowning_um: float | None = result(
        "Matching lead crowning",
        "The bow under an even load: the pinion's `lead_crowning` that cancels it",
        to=REPORT | SWEEP,
        sparse=True,
    )
    shaft_deflection_um: float | None = result(
        "Deflection of the shafts",
        "Mean retreat along the line of action, which wind-up and stiffness leave out",
        to=REPORT | SWEEP,
        sparse=True,
    )
    pinion_root_stress_mpa: float = result("Pinion root stress", TENSION, worse="high")
    gear_root_stress_mpa: float = result("Gear root stress", TENSION, worse="high")
    pinion_root_von_mises_mpa: float = result(
        "Pinion root von Mises stress", VON_MISES, to=REPORT | SWEEP, worse="high"
    )
    gear_root_von_mises_mpa: float = result(
        "Gear root von Mises stress", VON_MISES, to=REPORT | SWEEP, worse="high"
    )
    peak_on_edge: bool = result(
        "Peak on an edge",
        "Whether the peak pressure lies on an [edge](loaded-contact.md#edges)",
        to=SWEEP,
    )
    load_on_face_end: bool | None = result(
        "Load gathered on a face end", "Whether it peaks there, with a K_Hβ over 2", to=SWEEP
    )


class AtTorque(UnderLoad):
    torque_nm: float = detail("Torque", "On the pinion")


class Loaded(UnderLoad):
    pinion_rim_diameter_mm: float | None = result("Pinion rim diameter", RIM, to=SWEEP)
    gear_rim_diameter_mm: float | None = result("Gear rim diameter", RIM, to=SWEEP)
    torques: tuple[AtTorque, ...] | None = extra(
        "At each torque", "With `loaded.torques`: those and the study's own, lightest first"
    )

    arrays = (
        stored("pinion_angle_deg", "The p positions", shape="p"),
        stored(
            "transmission_error_arcsec rigid_error_arcsec",
            "The gear's lead with and without load",
            shape="p",
        ),
        stored(
            "mesh_stiffness_n_per_um max_pressure_mpa max_pressure_off_edge_mpa "
            "subsurface_von_mises_mpa M_root_stress_mpa M_root_von_mises_mpa",
            "The summary's values, at each position",
            shape="p",
        ),
        stored("normal_force_n load_share", "Load on each of the k tooth pairs", shape="p, k"),
        stored(
            "pair_angle_deg",
            "The pinion angle at which the reference pair stands there. Sorted by it, the loads "
            "are one pair's history",
            shape="p, k",
        ),
        stored(
            "face_z_mm face_load_n_per_mm",
            "The mean load along the narrower face, of all tooth pairs",
            shape="20",
        ),
        stored(
            "torque_nm pinion_angle_deg transmission_error_um",
            "With `loaded.torques`: the gear's lead from its highest without load. The first row "
            "is no load",
            shape="torques; angles; both",
            under="harris/",
        ),
        stored(
            "pressure_map_mpa",
            "Highest pressure that each point of the flank meets, interpolated between "
            "positions; NaN off the flank",
            shape="radii, sections",
            under="M/",
        ),
        stored("map_radius_mm map_z_mm", "The map's axes", under="M/"),
        stored(
            "position pair force_n pressure_mpa area_mm2 M_z_mm M_radius_mm",
            "Every loaded cell at every position. The first two are indices",
            shape="cells",
            under="cells/",
        ),
        stored("field_angle_deg", "The position of the largest root stress"),
        stored(
            "points_mm hexahedra surface von_mises_mpa principal_stress_mpa",
            "The loaded teeth and their neighbours at that position, in the fixed frame. First "
            "12 cases only",
            under="M/field/",
        ),
    )

"""The oil film, heat and loss of a loaded case, and the figures of scuffing and micropitting."""

from reports.records.record import REPORT, SWEEP, TABLES, Record, detail, result, stored

OFF_EDGES = "Away from edges; `null` if all the load is on them"
OF_STEP = "Of the step that has that film"


class Lubrication(Record):
    min_film_um: float | None = result(
        "Least film thickness", f"{OFF_EDGES}, and in dry running", worse="low"
    )
    min_specific_film: float | None = result(
        "Least specific film λ", "That film over both flanks' combined Rq", worse="low"
    )
    spectrum_specific_film: float | None = result(
        "Least λ over the spectrum", "In its worst step that turns", worse="low", sparse=True
    )
    spectrum_torque_nm: float | None = result("At the torque", OF_STEP, to=TABLES, sparse=True)
    spectrum_speed_rpm: float | None = result("At the speed", OF_STEP, to=TABLES, sparse=True)
    film_formula: str | None = result("Film formula", "Where the film is least", to=TABLES)
    max_flash_temperature_k: float | None = result(
        "Highest flash temperature", f"Blok's rise over the teeth's own. {OFF_EDGES}", worse="high"
    )
    efficiency: float = result("Mesh efficiency", "From sliding friction alone", worse="low")
    power_loss_w: float = result("Friction loss")
    rigid_power_loss_w: float | None = result(
        "Loss of rigid teeth",
        "By H_V of ISO/TR 14179-2, for an aligned, unmodified involute pair with that friction",
    )
    friction: float = result("Coefficient of friction", "Mean")
    edge_load_share: float = result(
        "Share of the load on edges", "It has no film or flash temperature", to=REPORT | SWEEP
    )
    viscosity_mpa_s: float | None = result(
        "Viscosity", "Dynamic, at the oil's temperature", to=TABLES
    )
    assumptions: tuple[str, ...] = detail("Assumptions", "The defaults that were taken")

    arrays = (
        stored(
            "film_um specific_film flash_temperature_k",
            "Of each loaded strip of the cycle; NaN on an edge",
            shape="strips",
        ),
        stored("M_z_mm M_radius_mm", "Where each lies", shape="strips"),
        stored("pinion_angle_deg efficiency", "At each position", shape="p"),
    )


PLACES = (
    stored("M_z_mm M_radius_mm", "Where each lies", shape="strips"),
    stored("width_mm", "Along the pinion's face", shape="strips"),
    stored("tooth", "Which of the unlike teeth it is on; -1 where a tip cuts it short", "strips"),
)


def shown(label: str, meaning: str = "") -> float:
    """In tables, but not swept."""
    found: float = result(label, meaning, to=TABLES)
    return found


class WorstStep(Record):
    torque_nm: float = shown("Torque", "Of the worst step, without load factors")
    speed_rpm: float = shown("Speed")
    bulk_temperature_c: float = shown("Bulk temperature θ_M")
    friction: float = shown("Friction μ_m", "By this method's own formula")


class IntegralTemperature(WorstStep):
    integral_temperature_c: float = shown("Integral temperature θ_int")
    limit_c: float = shown("Its limit θ_intS")
    mean_flash_k: float = shown("Mean flash θ_fla,int")
    tip_flash_k: float = shown("Flash at the tip θ_flaE", "Of the smaller gear")
    load_n_per_mm: float = shown("Load w_Bt")
    helical_load_factor: float = shown("Helical load factor K_Bγ")
    thermal_flash_factor: float = shown("Thermal flash factor X_M")
    geometry_factor: float = shown("Geometry factor X_BE")
    pressure_angle_factor: float = shown("Pressure angle factor X_αβ")
    run_in_factor: float = shown("Run-in factor X_E")
    approach_factor: float = shown("Approach factor X_Q")
    tip_relief_factor: float = shown("Tip relief factor X_Ca")
    optimal_relief_um: float = shown("Optimal relief C_eff")
    contact_ratio_factor: float = shown("Contact ratio factor X_ε")


class FlashTemperature(WorstStep):
    contact_temperature_c: float = shown("Contact temperature θ_B", "The highest")
    limit_c: float = shown("Its limit θ_S")
    max_flash_k: float = shown("Highest flash θ_fl")
    mean_flash_k: float = shown("Mean flash θ_flm")
    flash_at_points_k: tuple[float, ...] = detail("Flash", "At A, AB, B, C, D, DE and E")
    pinion_diameter_mm: float = shown("At the pinion's diameter", "Where it is hottest")
    load_n_per_mm: float = shown("Load w_Bt")
    lubricant_factor: float = shown("Lubricant factor X_L")
    thermal_flash_factor: float = shown("Thermal flash factor X_M")
    approach_factor: float = shown("Approach factor X_J", "There")
    load_sharing_factor: float = shown("Load sharing factor X_Γ", "There")
    optimal_relief_um: float = shown("Optimal relief C_eff")


class MethodB(WorstStep):
    specific_film: float = shown("Least film over Ra λ_GF")
    permissible_specific_film: float = shown("Permissible λ_GFP")
    material_factor: float = shown("Material factor W_W")
    point: str = result("At the point", "A, at the pinion's root, AB, B, C, D, DE or E", to=TABLES)
    pinion_diameter_mm: float = shown("At the pinion's diameter")
    load_sharing_factor: float = shown("Load sharing factor X_Y")
    nominal_pressure_mpa: float = shown("Nominal pressure p_H")
    pressure_mpa: float = shown("With load factors p_dyn")
    radius_mm: float = shown("Relative radius ρ_n")
    contact_temperature_c: float = shown("Contact temperature θ_B")
    loss_factor: float = shown("Loss factor H_V")
    tip_relief_factor: float = shown("Tip relief factor X_Ca")


class WorstPlace(WorstStep):
    pinion_z_mm: float = shown("At the pinion's z")
    pinion_radius_mm: float = shown("At the pinion's radius")
    on_edge: bool = result("There on an edge", "A tip or a face end", to=TABLES)


class HottestContact(WorstPlace):
    contact_temperature_c: float = result("Highest contact temperature", worse="high")
    limit_c: float = shown("Its limit θ_S")
    edge_temperature_c: float | None = result(
        "With a sharp edge's pressure",
        "Where that is [higher](capacity.md#scuffing-and-micropitting). For information",
        to=TABLES,
    )
    edge_safety: float | None = result("Safety by that", worse="low")

    arrays = (stored("temperature_c", "Of each strip, in the worst step", shape="strips"), *PLACES)


class ThinnestFilm(WorstPlace):
    film_um: float = result("Least film, with its heat", worse="low")
    specific_film: float = shown("That film over Ra λ_GF")
    permissible_specific_film: float = shown("Permissible λ_GFP")

    arrays = (
        stored("specific_film", "Over Ra, of each strip, in the worst step", shape="strips"),
        *PLACES,
    )

"""The oil film, heat and loss of one loaded case."""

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

"""The mesh over all combinations of teeth."""

from reports.records.record import REPORT, Record, detail, extra, result, stored


class RevolutionLoaded(Record):
    """The worst over the teeth of the values that `loaded` has for evenly spaced ones."""

    max_pressure_mpa: float | None = result("Peak pressure", "Edges included", worse="high")
    max_pressure_off_edge_mpa: float | None = result("Peak pressure off edges", worse="high")
    subsurface_von_mises_mpa: float | None = detail("Subsurface von Mises stress")
    transmission_error_arcsec: float | None = result(
        "Transmission error", "Peak to peak over all combinations of teeth", worse="high"
    )
    transmission_error_um: float | None = result(
        "Transmission error", "The same along the transverse line of action", worse="high"
    )
    pinion_root_stress_mpa: float | None = result("Pinion root stress", worse="high")
    gear_root_stress_mpa: float | None = result("Gear root stress", worse="high")
    pinion_root_von_mises_mpa: float | None = detail("Pinion root von Mises stress")
    gear_root_von_mises_mpa: float | None = detail("Gear root von Mises stress")
    meshes_solved: int | None = result(
        "Combinations solved", "Those of the `mesh_cycles` that [rank worst](flanks.md#under-load)"
    )


class Revolution(Record):
    transmission_error_arcsec: float | None = result(
        "Transmission error, all teeth",
        "With pitch errors and runout: peak to peak over all combinations of teeth, without load",
        worse="high",
    )
    transmission_error_um: float | None = result(
        "Transmission error, all teeth", "The same along the transverse line of action", to=REPORT
    )
    mesh_cycles: int | None = detail("Mesh cycles", "The pitches after which it repeats")
    loaded: RevolutionLoaded | None = extra("Under load", "The worst over the teeth")

    arrays = (
        stored("pinion_angle_deg transmission_error_arcsec", "Over one turn of the larger gear"),
        stored(
            "order amplitude_arcsec",
            "The strongest 400 lines of the spectrum of all combinations of teeth, up to 5 times "
            "the mesh frequency. Order 1 is once a turn of the pinion",
        ),
    )

"""The mesh over all combinations of teeth."""

from reports.records.record import REPORT, Record, detail, result, stored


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

    arrays = (
        stored("pinion_angle_deg transmission_error_arcsec", "Over one turn of the larger gear"),
        stored(
            "order amplitude_arcsec",
            "The strongest 400 lines of the spectrum of all combinations of teeth, up to 5 times "
            "the mesh frequency. Order 1 is once a turn of the pinion",
        ),
    )

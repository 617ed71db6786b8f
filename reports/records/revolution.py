"""The mesh over all combinations of teeth."""

from reports.records.record import REPORT, Record, detail, result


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

"""Scuffing and micropitting as two programs print them, for pairs of `iso6336.py`."""

from typing import Any, NamedTuple

from tests.published import iso6336


class Printed(NamedTuple):
    """A figure is a path in `capacity`, its printed value and its gate: kelvins as a number, a
    share as text, and None for one that the formulas do not reproduce."""

    source: str
    study: dict[str, Any]
    figures: list[tuple[str, float, float | str | None]]


def in_oil(study, ra=None, **lubricant):
    material = study["material"] | {"flank_ra": ra}
    return study | {"material": material, "lubricant": study["lubricant"] | lubricant}


FZG_C = in_oil(iso6336.FZG_C, scuffing_stage=6)
NREL_HELICAL = in_oil(
    iso6336.NREL_HELICAL, "0.6 um", scuffing_stage=14, micropitting_stage=10, run_in=True
)
NREL_SUN = in_oil(iso6336.NREL_SUN, "0.6 um", micropitting_stage=10)
ROWS = {
    "FZG type C": Printed(
        "STplus 11.1",
        FZG_C,
        [
            ("scuffing_integral.friction", 0.057, "2 %"),
            ("scuffing_integral.integral_temperature_c", 158.1, 1),
            ("scuffing_integral.limit_c", 151.8, 1),
            ("scuffing_integral_safety", 0.96, "3 %"),
            ("scuffing_flash.friction", 0.059, "2 %"),
            ("scuffing_flash.flash_at_points_k.0", 47, 1),
            ("scuffing_flash.flash_at_points_k.2", 31, 1),
            ("scuffing_flash.flash_at_points_k.4", 29, 1),
            ("scuffing_flash.flash_at_points_k.6", 33, 1),
            ("scuffing_flash.bulk_temperature_c", 72.1, 1),
            ("scuffing_flash.limit_c", 148.2, 1),
            ("scuffing_flash_safety", 1.49, "3 %"),
        ],
    ),
    "NREL helical": Printed(
        "KISSsoft 03/2017",
        NREL_HELICAL,
        [
            ("scuffing_integral.tip_relief_factor", 1.095, "1 %"),
            ("scuffing_integral.integral_temperature_c", 115.75, 1),
            ("scuffing_integral.limit_c", 455.17, None),
            ("scuffing_integral_safety", 3.932, "3 %"),
            ("scuffing_flash.load_sharing_factor", 0.889, "1 %"),
            ("scuffing_flash.limit_c", 451.98, 1),
            ("scuffing_flash.friction", 0.041, None),
            ("scuffing_flash.contact_temperature_c", 169.5, None),
            ("scuffing_flash_safety", 4.156, None),
            ("micropitting.bulk_temperature_c", 85.0, 1),
            ("micropitting.loss_factor", 0.106, "1 %"),
            ("micropitting.nominal_pressure_mpa", 783.1, "1 %"),
            ("micropitting.pressure_mpa", 1014.7, "1 %"),
            ("micropitting_film_um", 0.632, "2 %"),
            ("micropitting_safety", 7.36, "3 %"),
        ],
    ),
    "NREL sun and planet": Printed(
        "KISSsoft 03/2017",
        NREL_SUN,
        [
            ("micropitting.bulk_temperature_c", 78.3, 1),
            ("micropitting_film_um", 0.227, "2 %"),
            ("micropitting_safety", 2.641, "3 %"),
        ],
    ),
}


def compared(row):
    """Each figure's label, its printed value, ours, and its gate."""
    capacity = iso6336.standard(row.study)
    for path, printed, gate in row.figures:
        value, labels = capacity, []
        for step in path.split("."):
            if step.isdigit():
                value, labels[-1] = value[int(step)], f"Flash at {'A.B.D.E'[int(step)]} (K)"
            else:
                field, value = value.declared[step], getattr(value, step)
                labels.append(f"{field.label} ({field.unit})" if field.unit else field.label)
        yield ": ".join(labels), printed, value, gate

"""Root stress beside Orak, Dogan, Vaghela, Yilmaz and a published ISO 6336 rating."""

from collections.abc import Iterator

import numpy as np

import tca
from benchmarks.markdown import table
from meshing.nominal import PINION
from meshing.rating.fe import tooth_load
from meshing.rating.plane.boundary import plan, sector
from meshing.rating.plane.model import build
from meshing.rating.plane.outline import outline_of
from meshing.rating.plane.root import FINENESS, solve
from tca.design.design import Design
from tca.optimizers.root.angle_limits import AngleLimits
from tca.stages.rating.fe import setup_of
from tca.stages.rating.stage import loading_of
from tests.published import spur

BY_ID = {case["id"]: case for case in spur.CASES}
TITLES = {
    "orak_modified_iso": "Orak 2018, modified ISO",
    "orak_standard_iso": "Orak 2018, ISO 6336 B with his force",
    "orak_fe_external": "Orak 2018, FE, external",
    "orak_fe_internal": "Orak 2018, FE, internal",
    "dogan_din_c": "Dogan 2024, DIN C with his force",
    "dogan_fe": "Dogan 2024, FE",
    "dogan_fe_ratio": "Dogan 2024, FE asymmetry ratio",
    "dogan_eq15": "Dogan 2024, eq. 15",
    "vaghela_geometry": "Vaghela 2019, geometry",
    "vaghela_points": "Vaghela 2019, profile points",
    "vaghela_stress_as_computed": "Vaghela 2019, stress with his departures",
    "yilmaz_fe": "Yilmaz 2018, FE",
}
INTRODUCTION = """\
Each row holds every case of its kind that the paper's own data reproduce, and shows the value that
comes nearest to its tolerance. The tests gate all of them.

- Orak's ISO column takes the tangential force as F_n cos(load angle) r_load / r. He does not state
  his shaper or his rim: 50 teeth and 5 modules are used.
- Dogan's DIN column takes F cos(tip pressure angle) and no contact ratio factor.
- Vaghela's load tables use a mate of 47 teeth. His stress table takes the force at the load's
  radius, the cosine of 20 degrees and s / rho as the notch parameter; the `vaghela` method follows
  his stated equations instead."""


def section() -> str:
    parts = [
        "## Root stress",
        "### Published spur gears",
        table(["Source", "Cases", "Value", "Printed", "Here", "Tolerance"], _reproduced()),
        INTRODUCTION,
        "### Published figures that are not reproduced",
        "Where a table has several columns, the last is shown. Vaghela's teeth are pointed from 48 "
        "degrees, and end at their ridge here.",
        table(["Source", "Value", "Printed", "Here", "Reason"], _not_reproduced()),
        "### ISO 6336:2006 method B",
        "KISSsoft 03/2017 reports of the NREL 5 MW gearbox. Lengths are in mm, stresses in MPa, "
        "and pairs of values are pinion / gear.",
        table(["Stage", "Value", "Printed", "Here"], _gearbox()),
        "### Convergence of the plane model",
        "Orak's 20 teeth at 30 and 20 degrees. `tca rate` stops when both stresses change by less "
        "than 0.3 %.",
        table(["Fineness", "Unknowns", "Tension (MPa)", "Compression (MPa)"], _convergence()),
    ]
    return "\n\n".join(parts) + "\n"


def _reproduced() -> Iterator[list[str]]:
    for method, title in TITLES.items():
        cases = [c for c in spur.CASES if c["method"] == method and c["status"] == "reproducible"]
        rows = []
        for case in cases:
            values = spur.values_of(case)
            for key, printed in case["expected"].items():
                tolerance = case["tolerance"][key]
                for theirs, ours in zip(np.ravel(printed), np.ravel(values[key]), strict=True):
                    rows.append((spur.miss(ours, theirs, tolerance), key, theirs, ours, tolerance))
        _, key, theirs, ours, tolerance = max(rows, key=lambda row: row[0])
        allowed = f"{100 * tolerance['rel']:g} %" if "rel" in tolerance else f"{tolerance['abs']:g}"
        yield [title, str(len(cases)), f"`{key}`", _shown(theirs), _shown(ours), allowed]


def _not_reproduced() -> Iterator[list[str]]:
    special = {
        "dogan-maxerr": _dogan_errors,
        "vag-11.3": lambda given: {"sigma_MPa": given["sigma_MPa"] * given["factor"]},
        "vag-optimum": _vaghela_optimum,
        "vag-fe": _vaghela_fe,
    }
    for case in spur.CASES:
        if case["status"] == "reproducible":
            continue
        find = special.get(case["id"])
        values = find(case["inputs"]) if find else spur.values_of(case)
        for key, printed in case["expected"].items():
            ours = values[key]
            if not find and isinstance(printed, list):
                printed, ours = printed[-1], ours[-1]
            source = f"{case['source']} (`{case['id']}`)"
            yield [source, f"`{key}`", _shown(printed), _shown(ours), _reason(case)]


def _reason(case: dict) -> str:
    if case["method"] == "iso_b_internal":
        return {
            16: "His shaper is not stated, and this ring interferes with its mate",
            30: "The tool's round is so small that q_s is outside the standard's range",
        }.get(case["inputs"]["alpha_d_deg"], "Close, but his shaper is not stated")
    return {
        "dogan-maxerr": "His errors are those of Table 4's ratios, not of eq. 14",
        "vag-fe": "His face width is not stated; here it is 10 mm, and the stress is tension. "
        "His Bezier curve is not built: it kinks and cuts into the path of the mate's tip",
        "vag-optimum": "His limits give this angle; his program takes a top land of 0.3 modules",
        "vag-11.3": "The product is misprinted",
        "yilmaz-rim-asym": "A thin rim's stress depends on the span modelled and on the shaper",
        "yilmaz-tip-thin": "The peak moves to the far side of the root",
    }.get(case["id"], case["note"][:1].upper() + case["note"][1:])


def _dogan_errors(_: dict) -> dict:
    errors = []
    for case in (case for case in spur.CASES if case["method"] == "dogan_fe"):
        ours = spur.values_of(case | {"method": "dogan_eq15"})["sigma_MPa"]
        errors += list(100 * np.abs(np.divide(ours, case["expected"]["sigma_MPa"]) - 1))
    return {"max_error_pct": max(errors), "mean_error_pct": np.mean(errors)}


def _vaghela_study(given: dict, angle: float, **tables: object) -> tca.Study:
    both = {"fillet": {"radius": 1.2}, "tool": {"addendum_factor": 1.0}}
    return spur.study_of(given | {"alpha_d_deg": angle}, both, load={"torque": 107.425}, **tables)


def _vaghela_optimum(given: dict) -> dict:
    study = _vaghela_study(given, 20, optimize={"vary": "drive_pressure_angle"})
    return {"alpha_d_deg": AngleLimits(Design(study), study.optimize, {}).largest[0]}


def _vaghela_fe(given: dict) -> dict:
    tables = {"rating": {"fe": {"plane": "stress"}}, "material": {"poisson_ratio": 0.266}}
    stresses = [
        spur.finite_elements(_vaghela_study(given, angle, **tables))["stress_mpa"]
        for angle in (20, 38)
    ]
    return {"von_mises_MPa": stresses, "reduction_pct": 100 * (1 - stresses[1] / stresses[0])}


def _gearbox() -> Iterator[list[str]]:
    for case in spur.GEARBOX:
        ours, stage = spur.gearbox_values(case), case["id"].removeprefix("nrel5mw-")
        for key in ("eps_alpha", "s_Fn", "h_Fe", "rho_F", "sigma_F0", "sigma_H0"):
            yield [stage, f"`{key}`", _shown(case["printed"][key]), _shown(ours[key])]


def _convergence() -> Iterator[list[str]]:
    design = Design(spur.racked(BY_ID["orak-fe-20-30-20"]["inputs"]))
    outline, setup = outline_of(design.teeth[PINION], "drive"), setup_of(design, PINION)
    load = tooth_load(loading_of(design, PINION), outline, "single_contact")
    pieces = sector(outline, setup.teeth, load.parameter)
    for fineness in (0.5, *FINENESS):
        model = build(pieces, plan(pieces, outline.module), fineness)
        solution = solve(model, setup, load.force, outline.module)
        peaks = (solution.tension.stress, solution.compression.stress)
        yield [f"{fineness:g}", str(2 * len(model.nodes)), *map(_shown, peaks)]


def _shown(value: object) -> str:
    return "none" if value is None else " / ".join(f"{each:.5g}" for each in np.ravel(value))


if __name__ == "__main__":
    print(section())

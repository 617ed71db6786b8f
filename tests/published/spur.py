"""The published spur-gear cases, and the product's value for each, under the papers' own names."""

import json
import math
from functools import cache
from pathlib import Path

import numpy as np

from hobbing.sides import MEMBERS
from meshing.nominal import GEAR, PINION
from meshing.rating.vaghela import base_section
from reports.json_values import as_json
from tca import Study
from tca.design.design import Design
from tca.stages.rating.fe import comparison_of
from tca.stages.rating.stage import loading_of, mesh_of, rating_of

DATA = Path(__file__).parent
CASES = json.loads((DATA / "spur_root_stress.json").read_text())["cases"]
GEARBOX = json.loads((DATA / "iso6336_nrel_gearbox.json").read_text())["cases"]


def summarise(design, fe=False):
    return as_json(rating_of(design, fe))


def study_of(given, both=None, ring=None, **tables):
    """A pair from a case's inputs. The rated gear is the pinion, unless there is a `ring`."""
    both = {"face_width": given.get("b_mm", 10), **(both or {})}
    own, mate = given["z"], given.get("z2", given["z"])
    angles = {"drive": given["alpha_d_deg"], "coast": given["alpha_c_deg"]}
    tables.setdefault("load", {"normal_force": given.get("Fn_N") or given.get("F_N", 1)})
    return Study(
        pair={"module": given["m_mm"], "pressure_angle": angles},
        pinion={"teeth": mate if ring else own, **both},
        gear={"teeth": own, "internal": True, **both, **ring} if ring else {"teeth": mate, **both},
        **tables,
    )


def formulas(study, member=PINION):
    return summarise(Design(study))[MEMBERS[member]]


@cache
def finite_elements(study, member=PINION):
    design = Design(study)
    return as_json(comparison_of(design, loading_of(design, member)).entry())


def racked(given, **tables):
    return study_of(given, {"tool": {"tip_radius_factor": given["rho_m"]}}, **tables)


def orak_modified_iso(given):
    rated = formulas(racked(given))["modified_iso"]
    return {
        "beta_c_deg": rated["unloaded_tangent_angle_deg"],
        "h_r_mm": rated["moment_arm_mm"],
        "t_r_mm": rated["section_thickness_mm"],
        "rho_F_mm": rated["fillet_radius_mm"],
        "Y_F": rated["form_factor"],
        "Y_S": rated["stress_correction_factor"],
        "sigma_MPa": rated["stress_mpa"],
    }


def orak_fe_external(given):
    rated = finite_elements(racked(given))
    return {"sigma_MPa": rated["stress_mpa"], "beta_d_deg": rated["tension_tangent_angle_deg"]}


def orak_standard_iso(given):
    """Orak's tangential force is F_n cos(load angle) r_load / r, not the standard's."""
    rating = summarise(Design(racked(given)))
    rated = rating["pinion"]["iso_b"]
    lever = rating["geometry"]["drive"]["pinion"]["highest_single_radius_mm"]
    force = given["Fn_N"] * math.cos(math.radians(rated["load_angle_deg"])) * lever
    force /= given["z"] * given["m_mm"] / 2
    return {"sigma_MPa": rated["stress_mpa"] * force / rated["force_n"]}


def orak_ring(given):
    tool = {"teeth": given["z0"], "tip_radius_factor": given["rho_m"]}
    return study_of(given, ring={"tool": tool, "rim_thickness": given["rim_m"] * given["m_mm"]})


def orak_fe_internal(given):
    return {"sigma_MPa": finite_elements(orak_ring(given), GEAR)["stress_mpa"]}


def iso_b_internal(given):
    rated = formulas(orak_ring(given), GEAR)
    return {
        "sigma_MPa": rated["iso_b"]["stress_mpa"],
        "modified_iso_MPa": rated["modified_iso"]["stress_mpa"],
    }


def dogan_din_c(given):
    return {"sigma_MPa": formulas(racked(given))["din_c"]["stress_mpa"]}


def dogan_fe(given):
    study = racked(given, rating={"fe": {"load_point": "tip"}})
    return {"sigma_MPa": finite_elements(study)["stress_mpa"]}


def dogan_fe_ratio(given):
    symmetric = dogan_fe(given | {"alpha_d_deg": 20})
    return {"K_ad": dogan_fe(given)["sigma_MPa"] / symmetric["sigma_MPa"]}


def dogan_eq15(given):
    return {"sigma_MPa": formulas(racked(given))["dogan"]["stress_mpa"]}


def vaghela_loading(given):
    """His teeth have a drawn fillet, and at his largest angles no rack could cut them."""
    load = {"torque": given.get("torque_Nm", 107.4295866)}
    if "power_kW" in given:
        load = {"power": given["power_kW"], "speed": given["speed_rpm"]}
    fillet = {"radius": given.get("rho_F_m", 0.3) * given["m_mm"]}
    return loading_of(Design(study_of(given, {"fillet": fillet}, load=load)), PINION)


def vaghela_geometry(given):
    loading = vaghela_loading(given)
    for_ratio = vaghela_loading(given | {"z2": given.get("z2_for_eps", loading.mesh.gear.teeth)})
    tooth, roll, radius = loading.tooth, loading.span.highest_single, loading.gear.pitch_radius
    section = base_section(tooth, "drive", roll, math.nan)
    return {
        "eps": for_ratio.contact_ratio,
        "r_hpstc_mm": loading.flank.radius(roll),
        "alpha_F_deg": math.degrees(section.load_angle),
        "alpha_F_rad": section.load_angle,
        "tip_thickness_mm": tooth.top_land,
        "s_Fn_mm": section.thickness,
        "h_Fe_mm": section.moment_arm,
        "r_bd_mm": tooth.flanks.drive.base_radius,
        "r_bc_mm": tooth.flanks.coast.base_radius,
        "s_pitch_mm": radius * tooth.thickness_angle(radius),
        "torque_Nm": loading.torque / 1e3,
        "Ft_N": loading.tangential_force,
    }


def vaghela_stress_as_computed(given):
    """His table departs from his equations three times: the force is taken at the load's radius,
    the cosine is of 20 degrees, and the notch parameter lacks its 2."""
    loading = vaghela_loading(given)
    gear, roll = loading.gear, loading.span.highest_single
    section = base_section(loading.tooth, "drive", roll, gear.fillet.radius / 2)
    form = section.bending(gear.module) / math.cos(math.radians(20))
    force = loading.torque / loading.flank.radius(roll)
    unit = force / (gear.face_width * gear.module)
    return {"sigma_MPa": unit * form * section.stress_correction()}


def vaghela_points(given):
    tooth = vaghela_loading(given).tooth
    drive, coast = tooth.flanks
    points = [coast.point(coast.roll_at(coast.base_radius + step)) for step in range(8)]
    points += [drive.point(drive.roll_at(tooth.tip_radius - step)).conjugate() for step in range(8)]
    return {"xy_mm": [[point.real, point.imag] for point in points]}


def yilmaz_fe(given):
    def stress(variant):
        rounds = dict(zip(("drive", "coast"), variant["rho_m"], strict=True))
        ring = {
            "addendum_factor": given["ha_m"],
            "rim_thickness": variant["rim_m"] * given["m_mm"],
            "tool": {"teeth": given["z0"], "tip_radius_factor": rounds},
        }
        study = study_of(given, ring=ring, rating={"fe": {"plane": "stress", "rim": "free"}})
        return finite_elements(study, GEAR)["stress_mpa"]

    before, after = stress(given["before"]), stress(given["after"])
    return {"reduction_pct": 100 * (1 - after / before), "sigma1_MPa": [before, after]}


def values_of(case):
    """The product's values. A case whose inputs are lists gives lists."""
    method, inputs = globals()[case["method"]], case["inputs"]
    lists = {key: value for key, value in inputs.items() if isinstance(value, list)}
    if not lists:
        return method(inputs)
    rows = [
        method(inputs | dict(zip(lists, row, strict=True)))
        for row in zip(*lists.values(), strict=True)
    ]
    return {key: [row[key] for row in rows] for key in rows[0]}


def miss(ours, printed, tolerance):
    """The largest difference, as a share of a tolerance {"rel": ...} or {"abs": ...}."""
    allowed = tolerance.get("abs", 0) + tolerance.get("rel", 0) * np.abs(printed)
    return float((np.abs(np.subtract(ours, printed)) / allowed).max())


def gearbox_values(case):
    design = Design(Study(**case["study"]))
    rating, mesh = summarise(design), mesh_of(design)
    keys = {
        "Y_F": "form_factor",
        "Y_S": "stress_correction_factor",
        "h_Fe": "moment_arm_mm",
        "s_Fn": "section_thickness_mm",
        "rho_F": "fillet_radius_mm",
        "sigma_F0": "stress_mpa",
    }
    return {
        "eps_alpha": rating["contact_ratio"],
        "eps_beta": rating["geometry"]["overlap_ratio"],
        "d_f": [2 * gear.root_radius for gear in design.gears],
        "d_Ff": [2 * each.flanks.drive.radius(each.form_rolls.drive) for each in mesh.members],
        "s_an": [rating["geometry"][name]["top_land_mm"] for name in MEMBERS],
        **{mark: [rating[name]["iso_b"][key] for name in MEMBERS] for mark, key in keys.items()},
        "sigma_H0": rating["contact_stress_mpa"],
    }

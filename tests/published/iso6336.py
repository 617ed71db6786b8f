"""Published load capacity calculations, as studies and as printed.

A printed figure is text, so that its last digit is known. Two are the pinion's and the gear's.
"""

import math
from typing import Any, NamedTuple

import numpy as np

import tca
from meshing.lubrication.formulas import flash_temperature
from meshing.pair import Mounting
from meshing.rating.virtual import base_helix_angle
from tca.design.design import Design
from tca.stages import lubrication
from tca.stages.capacity.standard import by_the_standard
from tca.stages.rating.stage import mesh_of


class Published(NamedTuple):
    source: str
    study: dict[str, Any]
    printed: dict[str, str]
    rounded_inputs: bool = False


def standard(keys):
    return by_the_standard(Design(tca.Study(**keys))).record


def compared(row):
    """Each figure's declaration, whose it is, its text, our value and how far they may differ."""
    capacity = standard(row.study)
    for key, texts in row.printed.items():
        owners = {"": capacity} if " " not in texts else capacity.members
        for (name, record), text in zip(owners.items(), texts.split(), strict=True):
            if text != "-":
                field = record.declared[key.rstrip("_")]
                digit = 10.0 ** -len(text.partition(".")[2])
                share = 0.02 if row.rounded_inputs else 0.01
                allowed = max(share * float(text), digit * 0.5001)
                yield field, name, text, getattr(record, field.key), allowed


def _gear(teeth, width, shift, tip, addendum=1.25, tip_round=0.38, **more):
    tool = {"addendum_factor": addendum, "tip_radius_factor": tip_round} | more.pop("tool", {})
    keys = {"teeth": teeth, "face_width": width, "profile_shift": shift, "tip_diameter": tip}
    return keys | {"tool": tool} | more


# Both gears are at the upper allowance, as the printed x_E are.
FZG_C = {
    "pair": {"module": 4.5, "center_distance": 91.5},
    "pinion": _gear(16, 14, 0.1818, 82.45, 1.39, 0.25, thickness_allowance=-0.085),
    "gear": _gear(24, 14, 0.1714, 118.35, 1.39, 0.25, thickness_allowance=-0.085),
    "load": {"torque": 130, "speed": 1500},
    "material": {
        "kind": "case-hardened",
        "contact_limit": 1510,
        "bending_limit": 475,
        "youngs_modulus": 210000,
        "density": 7.85,
        "flank_roughness": "1.8 um",
    },
    "lubricant": {"viscosity_40": 90, "viscosity_100": 10.4, "temperature": 60, "density": 0.884},
    "capacity": {
        "life": 20000,
        "accuracy_class": 5,
        "long_life_factor": 1,
        "base_pitch_deviation": "7 um",
        "profile_form_deviation": "8 um",
        "mesh_misalignment": "8 um",
        "shaft_misalignment": "6 um",
    },
}


def _example_1(edition, thinning=(0, 0), **capacity):
    relief = {"tip_relief": {"amount": "70 um", "length": 8}}
    pinion, gear = (
        {"helix_angle": 15.8, "hand": hand, "modifications": relief, "thickness_allowance": thin}
        for hand, thin in zip(("right", "left"), thinning, strict=True)
    )
    shaft = {"span": 125, "diameter": 100}
    return {
        "pair": {"module": 8, "center_distance": 500},
        "pinion": _gear(17, 100, 0.14522, 159.66, 1.4, 0.39, shaft=shaft, **pinion),
        "gear": _gear(103, 100, 0, 872.35, 1.4, 0.39, **gear),
        "load": {"torque": 9000, "speed": 360},
        "material": {
            "kind": "case-hardened",
            "contact_limit": 1500,
            "bending_limit": 500,
            "flank_roughness": "6 um",
            "root_roughness": "18 um",
        },
        "lubricant": {"viscosity_40": 320},
        "capacity": {"life": 50000, "edition": edition, "accuracy_class": 5} | capacity,
    }


def _nrel(module, distance, pinion, gear, load, rating, temperature, /, **capacity):
    return {
        "pair": {"module": module, "center_distance": distance},
        "pinion": pinion,
        "gear": gear,
        "load": dict(zip(("torque", "speed"), load, strict=True)),
        "material": {"name": "18CrNiMo7-6"},
        "lubricant": {"viscosity_40": 220, "viscosity_100": 19, "temperature": temperature},
        "rating": {"application_factor": 1.25, "contact_face_load_factor": 1.15} | rating,
        "capacity": {"life": 175200, "edition": 2006, "accuracy_class": 6} | capacity,
    }


NREL_HELICAL = _nrel(
    14,
    861,
    _gear(24, 360, 0.48, 380.747, helix_angle=10, hand="right", bore_diameter=179.1),
    _gear(95, 360, 0.6691, 1395.376, helix_angle=10, hand="left", bore_diameter=1193.32),
    (40953, 1165.9),
    {},
    80,
    pinion={"web_thickness": 90},
    gear={"web_thickness": 90},
)
# Speeds are against the carrier, and each of the three meshes has a third of the torque.
_PLANET = _gear(17, 491, 0.8021, 905.47, bore_diameter=408.99)
_BOTH_WAYS = {"reversed_bending": True, "web_thickness": 122.75}
_RING = _gear(56, 491, -0.5013, 2475.118, 1.25, 0.3, internal=True, tool={"teeth": 36})
_RING["material"] = {"name": "34CrNiMo6", "flank_roughness": "8 um"}
NREL_SUN = _nrel(
    45,
    863,
    _gear(19, 491, 0.617, 978.808, bore_diameter=482.33),
    _PLANET,
    (999650.9 / 3, 47.763 - 12.1),
    {"mesh_load_factor": 1.1, "dynamic_factor": 1.01},
    75,
    pinion={"contacts_per_turn": 3, "web_thickness": 122.75},
    gear=_BOTH_WAYS,
)
NREL_RING = _nrel(
    45,
    863,
    _PLANET,
    _RING,
    (999650.9 / 3 * 17 / 19, 12.1 * 56 / 17),
    {"mesh_load_factor": 1.1, "dynamic_factor": 1.05},
    75,
    pinion=_BOTH_WAYS,
    gear={"contacts_per_turn": 3},
)


def _printed(text):
    return dict(map(str.strip, entry.split("=")) for entry in text.split(";"))


ROWS = {
    "FZG type C": Published(
        "STplus 11.1, ISO 6336:2019",
        FZG_C,
        _printed("""dynamic_factor=1.03; contact_face_load_factor=1.32; face_load_factor=1.21;
        contact_transverse_load_factor=1.00; transverse_load_factor=1.00; resonance_ratio=0.071;
        single_stiffness_n_per_mm_um=11.5; mesh_stiffness_n_per_mm_um=15.2; zone_factor=2.342;
        elasticity_factor=191.6; contact_ratio_factor=0.924; nominal_contact_stress_mpa=1013.8;
        single_pair_factor=1.075 1.000; lubricant_factor=0.960 0.960; velocity_factor=0.985 0.985;
        roughness_factor=1.037 1.037; contact_stress_mpa=1270.3 1181.6;
        contact_strength_mpa=1480.9 1480.9; pitting_safety=1.166 1.253; form_factor=2.087 1.866;
        stress_correction_factor=1.758 1.856; nominal_root_stress_mpa=210.3 198.5;
        notch_sensitivity_factor=0.994 0.997; surface_factor=0.957 0.957;
        root_stress_mpa=262.2 247.5; root_strength_mpa=903.7 906.1; bending_safety=3.446 3.661"""),
        rounded_inputs=True,
    ),
    "Example 1, 2006": Published(
        "ISO/TR 6336-30:2017, second-hand",
        _example_1(2006),
        _printed("""dynamic_factor=1.003; contact_face_load_factor=1.16; face_load_factor=1.12803;
        contact_transverse_load_factor=1.00; transverse_load_factor=1.00;
        single_stiffness_n_per_mm_um=12.37047; mesh_stiffness_n_per_mm_um=17.46485;
        zone_factor=2.39533; elasticity_factor=189.8117; contact_ratio_factor=0.803;
        helix_factor=1.01944; nominal_contact_stress_mpa=1206.58; single_pair_factor=1.00 1.00;
        pitting_life_factor=0.910 0.962; lubricant_factor=1.04739 1.04739;
        velocity_factor=0.96911 0.96911; roughness_factor=0.96599 0.96599;
        contact_stress_mpa=1301.35 1301.35; contact_strength_mpa=1338.48 1414.53;
        pitting_safety=1.02853 1.08696; form_factor=1.56 1.34; stress_correction_factor=1.82 2.07;
        bending_life_factor=0.89 0.92; notch_sensitivity_factor=0.99 1.00;
        surface_factor=0.96 0.96; size_factor=0.97 0.97; bending_safety=1.86 1.98"""),
    ),
    "Example 1, 2019": Published(
        "ISO/TR 6336-30:2022, second-hand",
        _example_1(2019, (-0.16, -0.16), flank_correction="optimized"),
        _printed("""dynamic_factor=1.00; base_pitch_deviation_um=8.4179;
        nominal_contact_stress_mpa=1207; contact_stress_mpa=1299 1299;
        contact_strength_mpa=1338 1415; pitting_safety=1.03 1.09; nominal_root_stress_mpa=350 339;
        root_stress_mpa=395 382; root_strength_mpa=824 860; bending_safety=2.09 2.25"""),
    ),
    "NREL helical": Published(
        "KISSsoft 03/2017, ISO 6336:2006",
        NREL_HELICAL,
        _printed("""dynamic_factor=1.092; face_load_factor=1.136; resonance_ratio=0.41;
        contact_transverse_load_factor=1.069; transverse_load_factor=1.069;
        single_stiffness_n_per_mm_um=13.832; mesh_stiffness_n_per_mm_um=18.632;
        base_pitch_deviation_um=15.9; profile_form_deviation_um=22.0; zone_factor=2.307;
        contact_ratio_factor=0.827; helix_factor=1.008; nominal_contact_stress_mpa=570.79;
        single_pair_factor=1.00 1.00; pitting_life_factor=0.850 0.881;
        lubricant_factor=1.020 1.020; velocity_factor=1.022 1.022; roughness_factor=1.007 1.007;
        contact_stress_mpa=739.61 739.61; contact_strength_mpa=1338.3 1387.31;
        pitting_safety=1.81 1.88; form_factor=1.18 1.24; stress_correction_factor=2.28 2.35;
        helix_factor_=0.917 0.917; nominal_root_stress_mpa=117.92 127.69;
        bending_life_factor=0.85 0.87; notch_sensitivity_factor=1.001 1.005;
        surface_factor=0.957 0.957; size_factor=0.91 0.91; root_stress_mpa=195.64 211.85;
        root_strength_mpa=637.15 654.72; bending_safety=3.26 3.09"""),
    ),
    "NREL sun and planet": Published(
        "KISSsoft 03/2017, ISO 6336:2006",
        NREL_SUN,
        _printed("""face_load_factor=1.12; contact_transverse_load_factor=1.00;
        transverse_load_factor=1.00; resonance_ratio=0.016; single_stiffness_n_per_mm_um=12.362;
        mesh_stiffness_n_per_mm_um=13.426; base_pitch_deviation_um=31.0;
        profile_form_deviation_um=33.0; zone_factor=2.06; contact_ratio_factor=0.981;
        nominal_contact_stress_mpa=759.92; single_pair_factor=1.04 1.05;
        pitting_life_factor=0.909 0.937; lubricant_factor=1.020 1.020;
        velocity_factor=0.961 0.961; roughness_factor=1.024 1.024;
        contact_stress_mpa=996.13 1002.73; contact_strength_mpa=1368.61 1410.69;
        pitting_safety=1.37 1.41; form_factor=1.56 1.44; stress_correction_factor=2.06 2.14;
        nominal_root_stress_mpa=113.46 108.94; bending_life_factor=0.888 0.906;
        notch_sensitivity_factor=1.003 1.005; size_factor=0.80 0.80; mean_stress_factor=1.00 0.70;
        root_stress_mpa=175.9 168.9; root_strength_mpa=586.11 419.35; bending_safety=3.33 2.48"""),
    ),
    "NREL planet and ring": Published(
        "KISSsoft 03/2017, ISO 6336:2006",
        NREL_RING,
        _printed("""face_load_factor=1.12; contact_transverse_load_factor=1.00;
        transverse_load_factor=1.00; resonance_ratio=0.028; single_stiffness_n_per_mm_um=13.289;
        mesh_stiffness_n_per_mm_um=16.063; base_pitch_deviation_um=35.7;
        profile_form_deviation_um=40.0; zone_factor=2.71; contact_ratio_factor=0.952;
        nominal_contact_stress_mpa=588.62; single_pair_factor=1.00 1.00;
        pitting_life_factor=0.937 0.940; lubricant_factor=1.038 1.038;
        velocity_factor=0.916 0.916; roughness_factor=1.025 1.025;
        work_hardening_factor=1.000 1.135; contact_stress_mpa=758.46 758.46;
        contact_strength_mpa=1368.95 727.36; pitting_safety=1.80 0.96; form_factor=1.14 1.27;
        stress_correction_factor=2.38 2.13; nominal_root_stress_mpa=95.7 95.32;
        bending_life_factor=0.906 0.907; notch_sensitivity_factor=1.005 1.003;
        size_factor=0.80 0.85; root_stress_mpa=154.5 153.89; root_strength_mpa=419.35 429.14;
        bending_safety=2.71 2.79"""),
    ),
}


def loss_factor(keys, evenly_loaded=False):
    """H_V of ISO/TR 14179-2: the friction loss over power and coefficient of friction."""
    design = Design(tca.Study(**keys))
    mesh, (pinion, gear) = mesh_of(design), design.gears
    path = mesh.path("drive")
    pitch_point = mesh.working_radius(0) * math.sin(path.working_pressure_angle)
    recess = (path.spans[0].end - pitch_point) / path.spans[0].step
    spread = recess**2 + (path.contact_ratio - recess) ** 2
    spread = spread / path.contact_ratio if evenly_loaded else 1 - path.contact_ratio + spread
    base_helix = base_helix_angle(pinion, pinion.pressure_angle.drive)
    return math.pi * (1 / pinion.teeth + gear.outward / gear.teeth) / math.cos(base_helix) * spread


def in_oil(keys):
    design = Design(tca.Study(**keys))
    return lubrication.in_oil(design, Mounting(*design.mountings[0]))


def flash_at_single_contact():
    """At both ends of the FZG pair's single contact, with STplus's load and friction."""
    mesh = mesh_of(Design(tca.Study(**FZG_C)))
    span, load = mesh.path("drive").spans[0], 350.4 / math.cos(math.radians(20))
    rolls = [span.lowest_single, span.highest_single]
    radii = np.array([[roll, mesh.facing_roll(1, "drive", roll)] for roll in rolls])
    speeds = radii * 50 * math.pi * np.array([1, 16 / 24])
    half_width = np.sqrt(4 * load / (1 / radii).sum(axis=1) / (math.pi * 115385))
    heat = 0.059 * load * np.abs(speeds[:, 0] - speeds[:, 1])
    return tuple(flash_temperature(heat, half_width, speeds))

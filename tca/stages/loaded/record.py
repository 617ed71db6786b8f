"""A loaded cycle as its record, and several torques' cycles as a Harris map."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from hobbing.numerics.points import Array
from meshing.loaded.contact import LoadedContact
from meshing.loaded.cycle import Cycle
from meshing.loaded.face_load import face_load, mesh_force, pattern_center, shaft_retreat
from meshing.loaded.revolution import LoadedRevolution
from meshing.transmission import HARMONICS, along_line_of_action, harmonics, monotone_periodic
from reports.records.loaded import Loaded
from reports.records.revolution import RevolutionLoaded
from tca.stages.contact.values import ARCSECONDS, DEGREES
from tca.stages.part import Arrays

EVEN_STEPS = 256  # over a pitch, for harmonics


def loaded_record(cycle: Cycle) -> Loaded:
    pinion, gear = cycle.contacts[0].mounted.elastic.teeth
    return Loaded(
        pinion_rim_diameter_mm=2 * pinion.rim_radius,
        gear_rim_diameter_mm=2 * gear.rim_radius,
        **values_of(cycle),
    )


def revolution_record(whole: LoadedRevolution) -> RevolutionLoaded:
    elastic, each = whole.cycles[0].contacts[0].mounted.elastic, list(map(values_of, whole.cycles))
    worst = {
        key: float(np.fmax.reduce([values[key] for values in each]))
        for key in RevolutionLoaded.declared.keys() & each[0].keys()
    }
    turn = whole.transmission_error
    worst["transmission_error_arcsec"] = turn * ARCSECONDS
    worst["transmission_error_um"] = 1e3 * along_line_of_action(elastic.pair, elastic.side, turn)
    return RevolutionLoaded(**worst, meshes_solved=len(each))


def values_of(cycle: Cycle) -> dict[str, Any]:
    """The fields of `UnderLoad`."""
    found, along_face = cycle.summary, face_load(cycle)
    inward, across, along = mesh_force(cycle).tolist()
    return _shaft_values(cycle) | {
        "tangential_force_n": abs(across),
        "radial_force_n": -inward,
        "axial_force_n": along,
        "face_load_factor": along_face.factor,
        "pattern_center_mm": pattern_center(cycle),
        "load_on_face_end": along_face.on_an_end,
        "max_pressure_mpa": found.max_pressure,
        "max_pressure_off_edge_mpa": found.max_pressure_off_edge,
        "subsurface_von_mises_mpa": found.subsurface_stress,
        "subsurface_depth_mm": found.subsurface_depth,
        "transmission_error_arcsec": found.transmission_error * ARCSECONDS,
        "transmission_error_um": float(np.ptp(_micrometres(cycle, lambda at: at.error))),
        "transmission_error_harmonics_um": tuple(error_harmonics(cycle).tolist()),
        "mean_wind_up_arcsec": found.mean_wind_up * ARCSECONDS,
        "mean_mesh_stiffness_n_per_um": found.mean_stiffness / 1e3,
        "contact_ratio": found.contact_ratio,
        "pinion_root_stress_mpa": found.root_stress[0],
        "gear_root_stress_mpa": found.root_stress[1],
        "pinion_root_von_mises_mpa": found.root_von_mises[0],
        "gear_root_von_mises_mpa": found.root_von_mises[1],
        "peak_on_edge": found.peak_on_edge,
    }


def _shaft_values(cycle: Cycle) -> dict[str, Any]:
    retreat, even = shaft_retreat(cycle), shaft_retreat(cycle, even=True)
    if retreat is None or even is None:
        return {}
    face = cycle.contacts[0].mounted.elastic.pair.pinion.gear.face_width
    return {
        "shaft_misalignment_um": -1e3 * retreat.slope * face,
        "matching_lead_slope_um": -1e3 * even.slope * face,
        "matching_lead_crowning_um": -1e3 * even.bow * face**2 / 4,
        "shaft_deflection_um": 1e3 * retreat.mean,
    }


def error_harmonics(cycle: Cycle) -> Array:
    """Amplitudes in um; NaN for those that the longest step between positions cannot show."""
    even = np.arange(EVEN_STEPS) * cycle.pitch / EVEN_STEPS
    amplitudes = harmonics(_error_at(even, cycle, lambda at: at.error))
    shown = 2 * np.arange(1, HARMONICS + 1) * cycle.steps.max() < 0.999 * cycle.pitch
    return np.where(shown, amplitudes, np.nan)


def first_harmonic(cycle: Cycle) -> complex:
    """The first of `error_harmonics`, with its phase."""
    even = np.arange(EVEN_STEPS) * cycle.pitch / EVEN_STEPS
    return complex(2 * np.fft.rfft(_error_at(even, cycle, lambda at: at.error))[1] / EVEN_STEPS)


def harris_arrays(cycles: Mapping[float, Cycle]) -> Arrays:
    """From cycles of one mounting by torque in N mm. The first row is that of no load.

    The error is the gear's lead, from its highest without load. It is given at every angle that
    any torque solved, and at the end of the pitch.
    """
    torques = sorted(cycles)
    lightest = cycles[torques[0]]
    solved = [at.angle for cycle in cycles.values() for at in cycle.contacts]
    angles = np.unique([*solved, lightest.pitch])
    unloaded = _error_at(angles, lightest, lambda at: at.rigid_error)
    loaded = [_error_at(angles, cycles[torque], _without_sag(cycles[torque])) for torque in torques]
    return {
        "torque_nm": np.array([0, *torques]) / 1e3,
        "pinion_angle_deg": angles * DEGREES,
        "transmission_error_um": np.array([unloaded, *loaded]) - unloaded.max(),
    }


def _without_sag(cycle: Cycle) -> Callable[[LoadedContact], float]:
    """Shafts sag far further than teeth yield, so a curve is set only its mean wind-up behind."""
    sag = cycle.mean(lambda at: at.rigid_error - at.error - at.wind_up)
    return lambda at: at.error + sag


def _error_at(angles: Array, cycle: Cycle, error: Callable[[LoadedContact], float]) -> Array:
    """In um, by a curve that follows smooth waves and does not overshoot at corners."""
    solved, period = cycle.curve(lambda at: at.angle), cycle.pitches * cycle.pitch
    return monotone_periodic(angles, solved, _micrometres(cycle, error), period)


def _micrometres(cycle: Cycle, error: Callable[[LoadedContact], float]) -> Array:
    elastic = cycle.contacts[0].mounted.elastic
    return 1e3 * along_line_of_action(elastic.pair, elastic.side, cycle.curve(error))

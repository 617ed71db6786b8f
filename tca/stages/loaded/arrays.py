"""A loaded cycle under the names and in the units of the results file."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from hobbing.sides import MEMBERS
from meshing.loaded.cells import ACROSS, cut_into_cells
from meshing.loaded.contact import LoadedContact
from meshing.loaded.cycle import Cycle
from meshing.loaded.face_load import face_load
from meshing.loaded.fields import field
from meshing.loaded.pattern import pressure_map
from meshing.threads import side_by_side
from tca.stages.contact.values import ARCSECONDS, DEGREES

Arrays = dict[str, NDArray[Any]]


def cycle_arrays(cycle: Cycle) -> Arrays:
    curve = cycle.curve
    angles, roots = curve(lambda at: at.angle), cycle.root_stresses
    forces = curve(lambda at: [at.pair_forces.get(pair, 0.0) for pair in cycle.pairs])
    along = face_load(cycle)
    arrays = {
        "pinion_angle_deg": angles * DEGREES,
        "pair_angle_deg": (angles[:, None] + cycle.pitch * np.array(cycle.pairs)) * DEGREES,
        "transmission_error_arcsec": curve(lambda at: at.error) * ARCSECONDS,
        "rigid_error_arcsec": curve(lambda at: at.rigid_error) * ARCSECONDS,
        "mesh_stiffness_n_per_um": curve(lambda at: at.stiffness) / 1e3,
        "max_pressure_mpa": curve(lambda at: at.pressure.max()),
        "max_pressure_off_edge_mpa": curve(lambda at: at.peak_off_edge),
        "subsurface_von_mises_mpa": curve(lambda at: at.subsurface[0]),
        "normal_force_n": forces,
        "load_share": forces / forces.sum(axis=1, keepdims=True),
        "face_z_mm": along.z,
        "face_load_n_per_mm": along.per_length,
    }
    for index, member in enumerate(MEMBERS):
        pattern = pressure_map(cycle, index)
        arrays |= {
            f"{member}_root_stress_mpa": roots[:, index, 0],
            f"{member}_root_von_mises_mpa": roots[:, index, 1],
            f"{member}/map_z_mm": pattern.z,
            f"{member}/map_radius_mm": pattern.radius,
            f"{member}/pressure_map_mpa": pattern.pressure.astype(np.float32),
        }
    return arrays | {f"cells/{key}": column for key, column in _cells(cycle).items()}


def field_arrays(contact: LoadedContact) -> Arrays:
    def of_member(index: int) -> Arrays:
        found, folder = field(contact, index), f"{MEMBERS[index]}/field"
        return {
            f"{folder}/points_mm": found.points.astype(np.float32),
            f"{folder}/hexahedra": found.sector.hexahedra.astype(np.int32),
            f"{folder}/surface": found.sector.surface.astype(np.int32),
            f"{folder}/von_mises_mpa": found.von_mises.astype(np.float32),
            f"{folder}/principal_stress_mpa": found.principal.astype(np.float32),
        }

    pinion, gear = side_by_side(of_member, 0, 1)
    return {"field_angle_deg": np.array(contact.angle * DEGREES)} | pinion | gear


def _cells(cycle: Cycle) -> Arrays:
    strips = cycle.strips
    cells = cut_into_cells(strips)
    values = {
        "position": strips["position"].astype(np.int16).repeat(ACROSS),
        "pair": (strips["pair"] - cycle.pairs.start).astype(np.int16).repeat(ACROSS),
        "pressure_mpa": cells.pressure,
        "force_n": cells.forces,
        "area_mm2": cells.area,
    }
    for index, member in enumerate(MEMBERS):
        values[f"{member}_z_mm"] = cells.z[..., index]
        values[f"{member}_radius_mm"] = cells.radius[..., index]
    return {key: column.ravel() for key, column in values.items()}

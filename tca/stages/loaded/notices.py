"""Warnings about loaded values that should not be taken at face value."""

import math
from collections.abc import Iterator

import numpy as np

from hobbing.errors import Notice
from hobbing.sides import MEMBERS
from meshing.compliance.outline import least_root_radius
from meshing.loaded.cycle import Cycle
from meshing.loaded.face_load import shaft_retreat
from meshing.loaded.strips.strip import FACE_EDGE, PROFILE_EDGE
from tca.design.design import Design

WIDE_CONTACT = 0.5  # modules across the profile: a third of a tooth's thickness
FEWEST_SLICES = 3  # under the contact, where slices are long
LONG_SLICE = 0.6  # modules
FAR_SAG = 0.1  # modules along the line of action
SHARP_ROOT = 0.05  # modules


def cycle_notices(case: str, cycle: Cycle) -> list[Notice]:
    return [
        *(Notice(code, text, case=case) for code, text in _case_doubts(cycle)),
        *(Notice("sharp_root", text) for text in _sharp_roots(cycle)),
    ]


def rim_notices(design: Design) -> list[Notice]:
    if design.study.rating.fe.rim != "free":
        return []
    message = (
        'rating.fe.rim = "free" applies to the 2D model only. Loaded contact holds the bore, or a '
        "ring's outside, rigid, so its root stress leaves out the bending of a thin rim."
    )
    return [Notice("loaded_rim_held", message)]


def _case_doubts(cycle: Cycle) -> Iterator[tuple[str, str]]:
    summary, contact = cycle.summary, cycle.most_stressed
    elastic = contact.mounted.elastic
    if (retreat := shaft_retreat(cycle)) and retreat.mean > FAR_SAG * elastic.module:
        yield (
            "shaft_sags",
            f"the shafts yield by {retreat.mean:.3g} mm along the line of action. Their tilt is "
            "solved, but not the shorter contact of gears that part so far. Check each shaft's "
            "span and diameter, or add the parting as a center_distance_error.",
        )
    if summary.peak_on_edge:
        away = (
            "All of the load is on edges."
            if math.isnan(summary.max_pressure_off_edge)
            else f"Away from edges the peak is {summary.max_pressure_off_edge:.4g} MPa."
        )
        yield (
            "peak_on_edge",
            f"the peak pressure of {summary.max_pressure:.4g} MPa lies at {_edge_of_peak(cycle)}, "
            f"where it depends on how the edge is rounded. {away}",
        )
    width = 2 * cycle.strips["half_width"].max()
    if width > WIDE_CONTACT * elastic.module:
        yield (
            "wide_contact",
            f"the contact is {width:.3g} mm wide, which is not small beside the tooth, so the "
            "stress below the surface is approximate. Check the load and the material.",
        )
    heaviest = contact.strips["pair"] == contact.heaviest_pair
    for member, model, z in zip(MEMBERS, elastic.compliances, contact.strips["z"].T, strict=True):
        step = model.grid.z[1] - model.grid.z[0]
        length = np.ptp(z[heaviest])
        along = step / math.cos(model.mesh.tooth.gear.helix_angle)
        if along > LONG_SLICE * elastic.module and length < FEWEST_SLICES * step:
            yield (
                "coarse_mesh",
                f"the {member}'s elements are {step:.3g} mm long and the contact only "
                f"{length:.3g} mm, so its root stress comes out too low. Raise loaded.refinement, "
                "or model a narrower face.",
            )


def _edge_of_peak(cycle: Cycle) -> str:
    """The nearest edge, or both of a corner, since each has its own cure."""
    elastic, peak = (
        cycle.contacts[0].mounted.elastic,
        cycle.strips[cycle.strips["pressure"].argmax()],
    )
    distances: dict[str, float] = {}
    for member, tooth, z, radius in zip(
        MEMBERS, elastic.teeth, peak["z"], peak["radius"], strict=True
    ):
        half, side = tooth.gear.face_width / 2, elastic.side
        section = tooth.sections(np.clip(z, -half, half))
        distances |= {
            f"the {member}'s tip": abs(section.tip_form_radius(side)[0] - radius) / PROFILE_EDGE,
            f"the {member}'s form line": abs(section.form_radius(side)[0] - radius) / PROFILE_EDGE,
            f"the {member}'s face end at {'+' if z > 0 else '-'}z": (half - abs(z)) / FACE_EDGE,
        }
    nearest = sorted(distances, key=distances.__getitem__)
    return " and ".join(nearest[: 2 if distances[nearest[1]] < 1 else 1])


def _sharp_roots(cycle: Cycle) -> Iterator[str]:
    elastic = cycle.contacts[0].mounted.elastic
    for member, tooth in zip(MEMBERS, elastic.teeth, strict=True):
        radius = least_root_radius(tooth)
        if radius < SHARP_ROOT * elastic.module:
            yield (
                f"the {member}'s root has a radius of only {radius:.2g} mm, so its loaded root "
                "stress depends on the mesh and comes out too low. Round the tool's tip."
            )

"""One member's plane finite elements: its entry, its field, and the formulas measured by it."""

import cmath
import contextlib
import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hobbing.errors import ConvergenceError, GeometryError, Notice
from hobbing.outline import pitch_grid
from meshing.elastic.plane.boundary import xy
from meshing.elastic.plane.model import Elasticity, principal_stresses
from meshing.elastic.plane.root import Peak, Settled, Setup
from meshing.rating import fe, vaghela
from meshing.rating.formulas import FORMULAS
from meshing.rating.method import Loading, LoadPoint, OutOfRange, thin_rimmed
from tca.design import Design, cut_once
from tca.stages.rating import Summary, refused


def setup_of(design: Design, member: int) -> Setup:
    table = design.study.rating.fe
    elasticity = Elasticity(design.materials[member].poisson_ratio, table.plane == "strain")
    return Setup(elasticity, table.teeth, table.rim == "free")


def solved(
    loading: Loading, setup: Setup, point: LoadPoint, least_fineness: float = 0.0
) -> Settled:
    return _solved(loading.twinned, setup, point, least_fineness)


@lru_cache(maxsize=16)
def _solved(loading: Loading, setup: Setup, point: LoadPoint, least_fineness: float) -> Settled:
    fe.require_plane(loading, setup)
    return fe.rate(loading, cut_once(loading.gear), setup, point, least_fineness)


@dataclass(frozen=True, eq=False)
class Comparison:
    design: Design
    loading: Loading

    def entry(self) -> Summary:
        """The summary's `fe`."""
        if isinstance(self._result, Exception):
            return refused(_sentence(self._result))
        solution, change = self._result
        rating, tension = self.design.study.rating, solution.tension
        return {
            "stress_mpa": tension.stress * rating.load_factor,
            "reason": None,
            "nominal_stress_mpa": tension.stress,
            "compressive_stress_mpa": solution.compression.stress * rating.load_factor,
            "force": "normal",
            "force_n": self.loading.normal_force,
            "load_point": self._point,
            "load_radius_mm": self.loading.flank.radius(self._load_roll),
            "load_angle_deg": math.degrees(self.loading.flank.slope(self._load_roll)),
            **self._place("tension", tension),
            **self._place("compression", solution.compression),
            "refinement_change": change,
            "unknowns": 2 * len(solution.model.nodes),
        }

    def complete(self, entries: Summary) -> None:
        """Add what needs finite elements to one member's entries.

        Each formula is set against a run for its own load point.
        """
        entries["fe"] = self.entry()
        for entry in (entries[method] for method in FORMULAS):
            if entry["stress_mpa"] is not None and entries["fe"]["stress_mpa"] is not None:
                with contextlib.suppress(ConvergenceError):
                    by_fe = self._tension(self.loading, entry["load_point"])
                    entry["ratio_to_fe"] = entry["nominal_stress_mpa"] / by_fe
        entry = entries["vaghela"]
        if entry["stress_mpa"] is not None:
            entry |= {"multiplication_factor": None, "multiplied_stress_mpa": None}
            # The symmetric twin of a sound gear may itself be past cutting or rating.
            with contextlib.suppress(OutOfRange, GeometryError, ConvergenceError):
                twin = vaghela.symmetric_twin(self.loading)
                factor = self._tension(twin, "single_contact") / vaghela.rate(twin).stress
                entry["multiplication_factor"] = factor
                entry["multiplied_stress_mpa"] = factor * entry["stress_mpa"]

    def arrays(self) -> dict[str, NDArray[Any]]:
        loading = self.loading
        if loading.gear.helix_angle != 0:
            return {}
        arrays: dict[str, NDArray[Any]] = {
            "outline_mm": pitch_grid(cut_once(loading.gear), [0.0], 40, 30, 6)[0, :, :2],
            "load_point_mm": self._in_gear_frame(loading.flank.point(self._load_roll)),
            "load_direction": self._in_gear_frame(-loading.flank.normal(self._load_roll)),
        }
        for method, rate in FORMULAS.items():
            with contextlib.suppress(OutOfRange):
                if ends := rate(loading).section.ends:
                    arrays[f"{method}/section_mm"] = self._in_gear_frame(ends)
        if isinstance(self._result, Exception):
            return arrays
        solution = self._result.solution
        model, factor = solution.model, self.design.study.rating.load_factor
        largest, least = principal_stresses(model, self._setup.elasticity, solution.moved)
        return arrays | {
            "fe/points_mm": self._in_gear_frame(model.nodes[: len(largest)]),
            "fe/triangles": model.corners.t.T.astype(np.int32),
            "fe/max_principal_mpa": (factor * largest).astype(np.float32),
            "fe/min_principal_mpa": (factor * least).astype(np.float32),
            "fe/tension_point_mm": self._in_gear_frame(solution.tension.position),
            "fe/compression_point_mm": self._in_gear_frame(solution.compression.position),
        }

    def notices(self) -> list[Notice]:
        gear, result = self.loading.gear, self._result
        if isinstance(result, ConvergenceError):
            message = f"The {gear.name} has no finite-element stress: {result}."
            return [Notice("rating_fe_failed", message)]
        if isinstance(result, Settled) and thin_rimmed(gear) and not self._setup.free_rim:
            message = (
                f"The {gear.name}'s thin rim is held rigid from behind in the plane model, which "
                'lowers its stress. If the rim can bend, set rating.fe.rim = "free".'
            )
            return [Notice("rating_rim_fixed", message)]
        return []

    @cached_property
    def _result(self) -> Settled | OutOfRange | ConvergenceError:
        try:
            return solved(self.loading, self._setup, self._point)
        except (OutOfRange, ConvergenceError) as error:
            return error

    @property
    def _setup(self) -> Setup:
        return setup_of(self.design, self.loading.member)

    @property
    def _point(self) -> LoadPoint:
        return self.design.study.rating.fe.load_point

    @property
    def _load_roll(self) -> float:
        return self.loading.load_roll(self._point)

    def _tension(self, loading: Loading, point: LoadPoint) -> float:
        return solved(loading, self._setup, point).solution.tension.stress

    def _place(self, name: str, peak: Peak) -> Summary:
        """The polar angle counts from the tooth's axis toward its loaded side."""
        radius, angle = cmath.polar(peak.position)
        slope = math.atan2(abs(peak.tangent.imag), abs(peak.tangent.real))
        return {
            f"{name}_radius_mm": radius,
            f"{name}_polar_angle_deg": math.degrees(angle),
            f"{name}_tangent_angle_deg": math.degrees(slope),
        }

    def _in_gear_frame(self, points: ArrayLike) -> NDArray[np.float64]:
        return xy(np.asarray(points, dtype=complex)) * [
            1,
            self.loading.gear.sign(self.loading.side),
        ]


def _sentence(error: Exception) -> str:
    return str(error) if isinstance(error, OutOfRange) else f"It did not converge: {error}."

"""One member's plane finite elements: its entry, its field, and the formulas measured by it."""

import cmath
import contextlib
import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hobbing.errors import ConvergenceError, GeometryError, Notice, Remedy
from hobbing.solid.outline import pitch_grid
from meshing.rating import fe, vaghela
from meshing.rating.formulas import FORMULAS
from meshing.rating.method import Loading, LoadPoint, OutOfRange, thin_rimmed
from meshing.rating.plane.boundary import xy
from meshing.rating.plane.model import Elasticity, principal_stresses
from meshing.rating.plane.root import Peak, Settled, Setup
from reports.records.rating import MethodStress
from tca.design.design import Design, cut_once
from tca.stages.part import Arrays, Part

MODEL_TORQUE = 1e3  # N mm


def setup_of(design: Design, member: int) -> Setup:
    table = design.study.rating.fe
    elasticity = Elasticity(design.materials[member].poisson_ratio, table.plane == "strain")
    return Setup(elasticity, table.teeth, table.rim == "free")


def solved(
    loading: Loading, setup: Setup, point: LoadPoint, least_fineness: float = 0.0
) -> Settled:
    """The model is linear, so it is solved at one torque and scaled to any other."""
    unit = replace(loading.twinned, torque=MODEL_TORQUE)
    found, change = _solved(unit, setup, point, least_fineness)
    scale = loading.torque / MODEL_TORQUE
    return Settled(replace(found, moved=scale * found.moved, stress=scale * found.stress), change)


@lru_cache(maxsize=16)
def _solved(loading: Loading, setup: Setup, point: LoadPoint, least_fineness: float) -> Settled:
    fe.require_plane(loading, setup)
    return fe.rate(loading, cut_once(loading.gear), setup, point, least_fineness)


@dataclass(frozen=True, eq=False)
class Comparison:
    loading: Loading
    setup: Setup
    point: LoadPoint
    load_factor: float

    def entry(self) -> MethodStress:
        if isinstance(self._result, Exception):
            return MethodStress(reason=_sentence(self._result))
        solution, change = self._result
        tension, compression = solution.tension, solution.compression
        return MethodStress(
            stress_mpa=tension.stress * self.load_factor,
            nominal_stress_mpa=tension.stress,
            compressive_stress_mpa=compression.stress * self.load_factor,
            force="normal",
            force_n=self.loading.normal_force,
            load_point=self.point,
            load_radius_mm=self.loading.flank.radius(self._load_roll),
            load_angle_deg=math.degrees(self.loading.flank.slope(self._load_roll)),
            tension_radius_mm=abs(tension.position),
            tension_polar_angle_deg=math.degrees(cmath.phase(tension.position)),
            tension_tangent_angle_deg=_tangent_angle(tension),
            compression_radius_mm=abs(compression.position),
            compression_polar_angle_deg=math.degrees(cmath.phase(compression.position)),
            compression_tangent_angle_deg=_tangent_angle(compression),
            refinement_change=change,
            unknowns=2 * len(solution.model.nodes),
        )

    def beside(self, formulas: dict[str, MethodStress]) -> Part[dict[str, MethodStress]]:
        entries = {method: self._measured(method, formulas[method]) for method in FORMULAS}
        return Part(entries | {"fe": self.entry()}, self._arrays(), self._notices())

    def _measured(self, method: str, entry: MethodStress) -> MethodStress:
        """A formula's entry, set against a run for its own load point."""
        if entry.stress_mpa is None or entry.nominal_stress_mpa is None:
            return entry
        by_fe = factor = math.nan
        if isinstance(self._result, Settled):
            with contextlib.suppress(ConvergenceError):
                by_fe = self._tension(self.loading, cast(LoadPoint, entry.load_point))
        measured = replace(entry, ratio_to_fe=entry.nominal_stress_mpa / by_fe)
        if method != "vaghela":
            return measured
        # The symmetric twin of a sound gear may itself be past cutting or rating.
        with contextlib.suppress(OutOfRange, GeometryError, ConvergenceError):
            twin = vaghela.symmetric_twin(self.loading)
            factor = self._tension(twin, "single_contact") / vaghela.rate(twin).stress
        stress = factor * entry.stress_mpa
        return replace(measured, multiplication_factor=factor, multiplied_stress_mpa=stress)

    def _arrays(self) -> Arrays:
        loading = self.loading
        if loading.gear.helix_angle != 0:
            return {}
        arrays: Arrays = {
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
        model, factor = solution.model, self.load_factor
        largest, least = principal_stresses(model, self.setup.elasticity, solution.moved)
        return arrays | {
            "fe/points_mm": self._in_gear_frame(model.nodes[: len(largest)]),
            "fe/triangles": model.corners.t.T.astype(np.int32),
            "fe/max_principal_mpa": (factor * largest).astype(np.float32),
            "fe/min_principal_mpa": (factor * least).astype(np.float32),
            "fe/tension_point_mm": self._in_gear_frame(solution.tension.position),
            "fe/compression_point_mm": self._in_gear_frame(solution.compression.position),
        }

    def _notices(self) -> list[Notice]:
        gear, result = self.loading.gear, self._result
        if isinstance(result, ConvergenceError):
            message = f"The {gear.name} has no finite-element stress: {result}."
            return [Notice("rating_fe_failed", message, member=gear.name)]
        if isinstance(result, Settled) and thin_rimmed(gear) and not self.setup.free_rim:
            message = (
                f"The {gear.name}'s thin rim is held rigid from behind in the plane model, which "
                "lowers its stress. That is right only if the rim cannot bend."
            )
            key = "rating.fe.rim"
            freed = (Remedy.of({key: "free"}),)
            return [Notice("rating_rim_fixed", message, member=gear.name, key=key, remedies=freed)]
        return []

    @cached_property
    def _result(self) -> Settled | OutOfRange | ConvergenceError:
        try:
            return solved(self.loading, self.setup, self.point)
        except (OutOfRange, ConvergenceError) as error:
            return error

    @property
    def _load_roll(self) -> float:
        return self.loading.load_roll(self.point)

    def _tension(self, loading: Loading, point: LoadPoint) -> float:
        return solved(loading, self.setup, point).solution.tension.stress

    def _in_gear_frame(self, points: ArrayLike) -> NDArray[np.float64]:
        sign = self.loading.gear.sign(self.loading.side)
        return xy(np.asarray(points, dtype=complex)) * [1, sign]


def comparison_of(design: Design, loading: Loading) -> Comparison:
    table, setup = design.study.rating, setup_of(design, loading.member)
    return Comparison(loading, setup, table.fe.load_point, table.load_factor)


def _tangent_angle(peak: Peak) -> float:
    return math.degrees(math.atan2(abs(peak.tangent.imag), abs(peak.tangent.real)))


def _sentence(error: Exception) -> str:
    return str(error) if isinstance(error, OutOfRange) else f"It did not converge: {error}."

"""One design under load, in every mounting and at every torque: the values that a search judges."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hobbing.numerics.points import Array
from meshing.compliance.gear import Compliance
from meshing.loaded.cycle import EVEN_PRESSURE, Cycle, lost_contact, run_cycle
from meshing.loaded.model import Mounted
from meshing.loaded.position import solve
from meshing.pair import Mounting
from meshing.transmission import along_line_of_action
from tca.design.design import Design
from tca.stages.loaded.record import first_harmonic
from tca.stages.loaded.stage import elastic_pair

ERROR, PRESSURE, EDGE = "transmission_error", "contact_pressure", "edge"
HARMONIC = "first_harmonic"
ROOTS = ("pinion_root_stress", "gear_root_stress")

# An amplitude has a corner at zero, where a search is bound. Its parts at these phases have none.
PHASES = np.exp(2j * np.pi * np.arange(16) / 16)

Models = tuple[Compliance, Compliance]
# Each quantity at all mountings, torques and positions. Its largest value is the one that counts.
Values = dict[str, Array]


@dataclass(frozen=True, eq=False)
class Trial:
    """`angles` are the positions of each cycle. `values` are in mm and MPa."""

    design: Design
    angles: list[Array]
    values: Values

    def worst(self, quantity: str) -> float:
        return float(self.values[quantity].max())

    @property
    def peak_on_edge(self) -> bool:
        return self.worst(EDGE) > EVEN_PRESSURE


@dataclass(frozen=True, eq=False)
class Service:
    """What a design must bear: `mountings` (n, 4), each at all `torques` in N mm.

    With `off_edge`, pressure on edges is passed over. `further` adds values of its own.
    The cycles of a service on the `coast` flanks follow these, and are quick with its own models.
    """

    mountings: Array
    torques: Sequence[float]
    off_edge: bool = False
    further: Callable[[Design, list[Cycle]], Values] | None = None
    coast: "tuple[Service, Models] | None" = None

    def cycles(
        self, design: Design, models: Models | None = None, like: Trial | None = None
    ) -> list[Cycle]:
        """As a run solves them; or, to be quick, with the `models` of a similar design, and to be
        smooth, at the positions of one `like` it."""
        elastic, cycles = elastic_pair(design), list[Cycle]()
        if models:
            vars(elastic)["compliances"] = models
        for row, torque in itertools.product(self.mountings, self.torques):
            if like:
                mounted, angles = Mounted(elastic, Mounting(*row)), like.angles[len(cycles)]
                solved = tuple(at for angle in angles if (at := solve(mounted, angle, torque)))
                cycle = Cycle(solved) if len(solved) == len(angles) else None
            else:
                cycle = run_cycle(elastic, Mounting(*row), torque, design.study.loaded.positions)
            if cycle is None:
                raise lost_contact()
            cycles.append(cycle)
        if self.coast:
            service, own = self.coast
            rest = like and replace(like, angles=like.angles[len(cycles) :])
            cycles += service.cycles(design.on("coast"), models and own, rest)
        return cycles

    def trial(self, design: Design, cycles: list[Cycle]) -> Trial:
        each = [self._values(design, cycle) for cycle in cycles]
        values = {name: np.concatenate([found[name] for found in each]) for name in each[0]}
        further = self.further(design, cycles) if self.further else {}
        return Trial(design, [c.curve(lambda at: at.angle) for c in cycles], values | further)

    def _values(self, design: Design, cycle: Cycle) -> Values:
        side, wave = cycle.contacts[0].mounted.elastic.side, first_harmonic(cycle) / 1e3
        error = along_line_of_action(design.pair, side, cycle.curve(lambda at: at.error))
        pressure = cycle.curve(lambda at: at.pressure.max())
        if self.off_edge and not cycle.strips["on_edge"].all():
            pressure = np.nan_to_num(cycle.curve(lambda at: at.peak_off_edge))
        return {
            ERROR: np.subtract.outer(error, error).ravel(),  # the largest is peak to peak
            HARMONIC: np.append((wave * PHASES).real, abs(wave)),
            PRESSURE: pressure,
            EDGE: cycle.edge_excesses,
            **dict(zip(ROOTS, cycle.root_stresses[:, :, 0].T, strict=True)),
        }

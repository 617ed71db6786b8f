"""Spherical radii as variables of a search, with their limits and first guesses.

Flatter teeth press less, and wander further across the face. The variable is the curvature of the
feed path, in which the two gears' crownings add up.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from statistics import mode

from hobbing.checks.remedies import least_spherical_radius
from hobbing.errors import GeometryError, InputFault, LimitError
from hobbing.feed import ConicFeed
from hobbing.gear import Gear
from hobbing.numerics.points import Array
from hobbing.numerics.solve import bisect
from hobbing.sides import MEMBERS
from tca.design.design import Design
from tca.optimizers.flank.crowning import Pattern
from tca.optimizers.flank.variables import Variable
from tca.optimizers.root.angle_limits import Changes

RADIUS = "spherical_radius"
FLATTEST = 1000  # times the least sound radius
MATES = (0.0, 0.25, 0.5, 1.0)  # of the mate's largest curvature, for first guesses

# What happens at each limit, and the remedy.
LIMITS = {
    "face_end": ("the pattern reaches a face end", "Widen the faces, or lessen the errors"),
    "contact_ratio": (
        "the contact ratio falls below optimize.min_contact_ratio",
        "Lower that, or lessen the errors",
    ),
    "whole_tooth": ("the hob leaves no whole tooth", "Lower the helix angle, or narrow the face"),
}


@dataclass(frozen=True, eq=False)
class Radii:
    """Curvatures are named by their member."""

    design: Design
    mountings: Array
    min_contact_ratio: float

    @cached_property
    def convex(self) -> str:
        return MEMBERS[_convex_member(self.design)]

    @cached_property
    def least(self) -> dict[str, float]:
        """Of the gears whose radius may change."""
        return {m: r for m, r in zip(MEMBERS, _least_radii(self.design), strict=True) if r}

    def changes(self, member: str, curvature: float) -> Changes:
        return {f"{member}.{RADIUS}": max(_rounded(1 / curvature), self.least[member])}

    def design_at(self, curvatures: dict[str, float]) -> Design:
        changes = (self.changes(*each).popitem() for each in curvatures.items())
        return Design(self.design.study.changed(dict(changes)))

    def variables(self) -> Iterator[Variable]:
        """A change matters by how it compares with the pair's relative curvature."""
        signs = {"convex": 1, "concave": -1, "cylindrical": 0}
        start = self.design_at(self.guesses[0])
        relative = sum(
            signs[getattr(start.study, gear.name).form] / (radius_of(gear) or 1)
            for gear in start.gears
        )
        scale = max(abs(relative), 1 / (FLATTEST * max(self.least.values())))
        for member, least in self.least.items():
            ends, changes = (1 / (FLATTEST * least), 1 / least), partial(self.changes, member)
            yield Variable(member, (member,), scale, *ends, scale / 250, changes)

    @cached_property
    def guesses(self) -> list[dict[str, float]]:
        """For several mates, the flattest gear whose unloaded pattern keeps the limits."""
        varied = self.convex if self.convex in self.least else next(iter(self.least))
        mates = [
            {mate: max(share, 1 / FLATTEST) / least}
            for mate, least in self.least.items()
            for share in MATES
            if mate != varied
        ]
        found = [self._flattest(varied, mate) for mate in mates or [{}]]
        if all(fault for _, fault in found):
            what, remedy = LIMITS[mode(fault for _, fault in found)]
            own = self.least.get(self.convex)
            held = "Undercut and top land keep" if own else "optimize.members keeps"
            tightest = own or radius_of(self.design.gears[MEMBERS.index(self.convex)])
            raise LimitError(
                InputFault(
                    f"no radii meet the limits. {held} the "
                    f"{self.convex}'s from going below {tightest:.6g} mm, and even there {what}. "
                    f"{remedy}.",
                    key="optimize.vary",
                    value='"spherical_radius"',
                )
            )
        return [curvatures for curvatures, fault in found if not fault]

    def fault(self, design: Design) -> str:
        """The limit that the unloaded pattern breaks; empty if none."""
        try:
            return Pattern(design, self.min_contact_ratio).fault(self.mountings)
        except GeometryError:
            return "whole_tooth"

    def _flattest(self, member: str, mate: dict[str, float]) -> tuple[dict[str, float], str]:
        """Bisect from the curvature that crowns the pair most. That is a concave gear's least."""
        good, bad = 1 / self.least[member], 1 / (FLATTEST * self.least[member])
        if getattr(self.design.study, member).form == "concave":
            good, bad = bad, good

        def fault_at(curvature: float) -> str:
            return self.fault(self.design_at(mate | {member: curvature}))

        if not (fault := fault_at(good)):
            good, _ = bisect(
                lambda at: not fault_at(at), good, bad, 7, between=lambda a, b: math.sqrt(a * b)
            )
        return mate | {member: good}, fault


def radius_of(gear: Gear) -> float | None:
    return gear.feed.spherical_radius if isinstance(gear.feed, ConicFeed) else None


def _convex_member(design: Design) -> int:
    """The index of a convex gear; of one that may change, if there is one."""
    members = design.study.optimize.members if design.study.optimize else MEMBERS
    convex = [i for i, name in enumerate(MEMBERS) if getattr(design.study, name).form == "convex"]
    if not convex:
        raise LimitError(
            InputFault(
                "only a convex gear keeps the contact off the face "
                'ends, and neither is one. Give the pinion form = "convex".',
                key="optimize.vary",
                value='"spherical_radius"',
            )
        )
    return min(convex, key=lambda index: MEMBERS[index] not in members)


def _least_radii(design: Design) -> list[float | None]:
    """The least sound radius of each gear whose radius may change."""
    settings = design.study.optimize
    assert settings is not None
    land = settings.min_top_land_factor * design.gears[0].module
    least = [
        _least_radius(gear, land) if radius_of(gear) and gear.name in settings.members else None
        for gear in design.gears
    ]
    if not any(least):
        raise LimitError(
            InputFault(
                "it names no spherical gear. Name one, or remove it.", key="optimize.members"
            )
        )
    return least


def _least_radius(gear: Gear, top_land: float) -> float:
    radius = least_spherical_radius(gear, gear.face_width / 4, top_land)
    if radius is None:
        raise LimitError(
            InputFault(
                f"at any radius the {gear.name} is undercut, or has less top land than "
                "optimize.min_top_land_factor. Change its profile shift or its teeth.",
                key=f"{gear.name}.spherical_radius",
            )
        )
    return radius


def _rounded(radius: float) -> float:
    """To four digits, so that the study holds the very radius that was tried."""
    return float(f"{radius:.4g}")

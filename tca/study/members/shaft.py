"""The shaft that carries a gear."""

from functools import partial
from typing import Annotated

from pydantic import BeforeValidator

from tca.study.reader.quantities import Length, quantity, within
from tca.study.reader.table import Conflicts, Table, key

STIFFNESSES = {"N/um": 1, "N/μm": 1, "kN/mm": 1, "N/mm": 1e-3, "N/m": 1e-6}
Stiffness = Annotated[float, BeforeValidator(partial(quantity, units=STIFFNESSES))]


class ShaftTable(Table):
    span: Annotated[Length, within(0.1, 1e5, "mm")] = key("Between the middles of the two bearings")
    offset: Annotated[Length, within(-1e5, 1e5, "mm")] = key(
        "Of mid-face from mid-span, toward +z. Beyond half the span the gear is overhung", 0.0
    )
    diameter: Annotated[Length, within(0.01, 1e4, "mm")] = key("Of the plain, solid shaft")
    bearing_stiffness: (
        Annotated[Stiffness, within(0.1, 1e9, "N/um", "A bare number is in N/um.")] | None
    ) = key("Radial, of each bearing, in N/um", None, otherwise="rigid")

    def conflicts(self, face_width: float) -> Conflicts:
        """With the gear that it carries."""
        inside, outside = (self.span - face_width) / 2, (self.span + face_width) / 2
        if inside < abs(self.offset) < outside:
            between = f"at most {inside:.6g} mm, or " if inside >= 0 else "a longer span, or "
            yield (
                "shaft.offset",
                f"a bearing would stand within the gear's face. Use {between}an offset of at "
                f"least {outside:.6g} mm for an overhung gear, either way.",
            )

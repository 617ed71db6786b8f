"""The table that sets load factors and the plane finite-element model."""

from typing import Annotated, Literal

from tca.study.quantities import Count, Number, within, words
from tca.study.table import Conflicts, Table

LoadFactor = Annotated[Number, within(1, 10)]


class PlaneModelTable(Table):
    plane: Annotated[Literal["strain", "stress"], words("strain", "stress")] = "strain"
    load_point: Annotated[
        Literal["single_contact", "tip"], words("single_contact", "tip", hpstc="single_contact")
    ] = "single_contact"
    teeth: Annotated[Count, within(1, 15)] = 3
    rim: Annotated[Literal["fixed", "free"], words("fixed", "free")] = "fixed"

    def _check_teeth(self) -> Conflicts:
        if self.teeth % 2 == 0:
            yield "teeth", "the loaded tooth stands in the middle. Give an odd number."


class RatingTable(Table):
    application_factor: LoadFactor = 1.0  # K_A
    dynamic_factor: LoadFactor = 1.0  # K_V
    face_load_factor: LoadFactor = 1.0  # K_Fbeta
    transverse_load_factor: LoadFactor = 1.0  # K_Falpha
    fe: PlaneModelTable = PlaneModelTable()

    @property
    def load_factor(self) -> float:
        external = self.application_factor * self.dynamic_factor
        return external * self.face_load_factor * self.transverse_load_factor

"""The table that sets load factors and the plane finite-element model."""

from typing import Annotated, Literal

from tca.study.quantities import Count, Number, within, words
from tca.study.table import Conflicts, Table, key

LoadFactor = Annotated[Number, within(1, 10)]


class PlaneModelTable(Table):
    plane: Annotated[Literal["strain", "stress"], words("strain", "stress")] = key(
        "Plane strain suits a wide face, and plane stress a narrow one", "strain"
    )
    load_point: Annotated[
        Literal["single_contact", "tip"], words("single_contact", "tip", hpstc="single_contact")
    ] = key("The highest point of single contact, or the tip", "single_contact")
    teeth: Annotated[Count, within(1, 15)] = key(
        "Teeth in the model, an odd number. It is cut at mid-root, and both cuts are fixed", 3
    )
    rim: Annotated[Literal["fixed", "free"], words("fixed", "free")] = key(
        "Whether the bore, or a ring's outside, may move", "fixed"
    )

    def _check_teeth(self) -> Conflicts:
        if self.teeth % 2 == 0:
            yield "teeth", "the loaded tooth stands in the middle. Give an odd number."


class RatingTable(Table):
    application_factor: LoadFactor = key("K_A: shocks from the driving and the driven machine", 1.0)
    dynamic_factor: LoadFactor = key("K_V: the mesh's own vibration", 1.0)
    face_load_factor: LoadFactor = key("K_Fbeta: uneven load along the face, for root stress", 1.0)
    transverse_load_factor: LoadFactor = key(
        "K_Falpha: uneven load between tooth pairs, for root stress", 1.0
    )
    fe: PlaneModelTable = key("The plane finite-element model", PlaneModelTable())

    @property
    def load_factor(self) -> float:
        external = self.application_factor * self.dynamic_factor
        return external * self.face_load_factor * self.transverse_load_factor

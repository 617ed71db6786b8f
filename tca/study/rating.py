"""The table that sets load factors and the plane finite-element model."""

from typing import Annotated, Any, Literal

from pydantic import SerializerFunctionWrapHandler, model_serializer

from tca.study.reader.quantities import Count, Number, within, words
from tca.study.reader.table import Conflicts, Table, key

LoadFactor = Annotated[Number, within(1, 10)]
CALCULATED = "Under [capacity] it is calculated unless given"
STORED_AS_ONE = dict.fromkeys(
    ("application_factor", "dynamic_factor", "face_load_factor", "transverse_load_factor"), 1.0
)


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
    """A factor that is not given reads 1. Under [capacity] it is calculated, so a dump of this
    table holds the given factors, and those alone."""

    application_factor: LoadFactor = key("K_A: shocks from the driving and the driven machine", 1.0)
    mesh_load_factor: LoadFactor | None = key(
        "K_gamma: uneven sharing between paths, as between planets", None, otherwise="1"
    )
    dynamic_factor: LoadFactor = key(f"K_V: the mesh's own vibration. {CALCULATED}", 1.0)
    face_load_factor: LoadFactor = key(
        f"K_Fbeta: uneven load along the face, for root stress. {CALCULATED}", 1.0
    )
    transverse_load_factor: LoadFactor = key(
        f"K_Falpha: uneven load between tooth pairs, for root stress. {CALCULATED}", 1.0
    )
    contact_face_load_factor: LoadFactor | None = key(
        f"K_Hbeta: along the face, for contact stress. {CALCULATED}", None, otherwise="1"
    )
    contact_transverse_load_factor: LoadFactor | None = key(
        f"K_Halpha: between tooth pairs, for contact stress. {CALCULATED}", None, otherwise="1"
    )
    fe: PlaneModelTable = key("The plane finite-element model", PlaneModelTable())

    @property
    def given(self) -> dict[str, float]:
        return {name: value for name, value in self if name in self.model_fields_set - {"fe"}}

    @property
    def external_factor(self) -> float:
        return self.application_factor * (self.mesh_load_factor or 1)

    @property
    def load_factor(self) -> float:
        overall = self.external_factor * self.dynamic_factor
        return overall * self.face_load_factor * self.transverse_load_factor

    @property
    def contact_load_factor(self) -> float:
        uneven = (self.contact_face_load_factor or 1) * (self.contact_transverse_load_factor or 1)
        return self.external_factor * self.dynamic_factor * uneven

    def without_stored_ones(self) -> "RatingTable":
        """The stored study of a run without [capacity] spells out every default. Its ones were
        never given, and must not stand in for calculated factors if [capacity] is added."""
        if not self.model_fields_set >= {*STORED_AS_ONE, "fe"}:
            return self
        return RatingTable.model_validate({name: value for name, value in self if value != 1})

    @model_serializer(mode="wrap")
    def _given_only(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        return self.given | {name: value for name, value in dump(self).items() if name == "fe"}

"""How finely loaded contact is solved."""

from typing import Annotated

from tca.study.quantities import Count, Number, within
from tca.study.table import Table, key


class LoadedTable(Table):
    positions: Annotated[Count, within(3, 201)] = key("Even steps over one pitch of the pinion", 21)
    # Memory grows as the fifth power of this, and time faster still.
    refinement: Annotated[Number, within(0.5, 1.5)] = key(
        "Scales the tooth meshes, the contact grid and exported decks", 1.0
    )

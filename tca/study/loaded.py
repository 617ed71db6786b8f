"""How finely loaded contact is solved, and at which further torques."""

from typing import Annotated, Any

from pydantic import BeforeValidator

from tca.study.reader.quantities import Count, Number, Torque, within
from tca.study.reader.table import Table, key

MOST_TORQUES = 24


def _listed(value: Any) -> Any:
    torques = [value] if isinstance(value, str | int | float) else value
    if isinstance(torques, list | tuple) and len(torques) > MOST_TORQUES:
        raise ValueError(f"give at most {MOST_TORQUES} torques. For more, sweep load.torque.")
    return torques


Torques = Annotated[tuple[Annotated[Torque, within(0, 1e9, "N m")], ...], BeforeValidator(_listed)]


class LoadedTable(Table):
    positions: Annotated[Count, within(3, 201)] = key("Even steps over one pitch of the pinion", 21)
    refinement: Annotated[Number, within(0.5, 1.5)] = key(
        "Scales the tooth meshes, the contact grid and exported decks", 1.0
    )
    torques: Torques | None = key("Further torques on the pinion, for the Harris map", None)

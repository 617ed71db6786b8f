"""The tables of a gear's flank modifications."""

from typing import Annotated, Literal

from tca.study.members.flank_map import MapFile
from tca.study.members.flank_trace import LeadFile, ProfileFile
from tca.study.reader.quantities import Length, within, words
from tca.study.reader.table import Conflicts, Table, key

MICROMETRES = 'A bare number is mm: write micrometres as "10 um".'

Amount = Annotated[Length, within(-4, 4, "mm", MICROMETRES)]
Depth = Annotated[Length, within(0, 4, "mm", f"It is material removed. {MICROMETRES}")]
Extent = Annotated[Length, within(1e-3, 1e7, "mm")]
Shape = Annotated[Literal["linear", "parabolic"], words("linear", "parabolic")]


class ReliefTable(Table):
    amount: Depth = key("Removed at the relief's end", common=True)
    length: Extent | None = key(
        "Over which it grows: of roll on the profile, or of face", None, common=True
    )
    shape: Shape | None = key("How it grows", None, otherwise="linear")

    @property
    def diameter(self) -> float | None:
        return None


class TipReliefTable(ReliefTable):
    start_diameter: Extent | None = key("At mid-face, in place of length", None)

    @property
    def diameter(self) -> float | None:
        return self.start_diameter

    def _check_extent(self) -> Conflicts:
        return self._one_of("length", "start_diameter")


class RootReliefTable(ReliefTable):
    end_diameter: Extent | None = key("At mid-face, in place of length", None)

    @property
    def diameter(self) -> float | None:
        return self.end_diameter

    def _check_extent(self) -> Conflicts:
        return self._one_of("length", "end_diameter")


class FlankTable(Table):
    tip_relief: TipReliefTable | None = key("Relief toward the tip", None)
    root_relief: RootReliefTable | None = key("Relief toward the form circle", None)
    end_relief: ReliefTable | None = key("Relief toward both face ends", None)
    profile_crowning: Amount | None = key(
        "Removed at the form circle and at the tip, as a parabola", None, otherwise="0"
    )
    lead_crowning: Amount | None = key(
        "Removed at both face ends, as a parabola", None, otherwise="0"
    )
    profile_slope: Amount | None = key(
        "How much more is removed at the tip than at the form circle", None, otherwise="0"
    )
    lead_slope: Amount | None = key(
        "How much more is removed at the +z end than at the -z end", None, otherwise="0"
    )
    twist: Amount | None = key(
        "How much greater the profile slope is at the +z end than at the -z end",
        None,
        otherwise="0",
    )
    map: MapFile | None = key("A grid of what is removed, over diameter or roll length and z", None)
    profile_trace: ProfileFile | None = key(
        "A measured profile, over diameter or roll length, from any zero", None
    )
    lead_trace: LeadFile | None = key("A measured lead, over z, from any zero", None)


class ModificationsTable(FlankTable):
    drive: FlankTable | None = key("For the drive flanks alone; it overrides key by key", None)
    coast: FlankTable | None = key("For the coast flanks alone", None)

"""The table of a hobbing machine's setting errors."""

from typing import Annotated

from tca.study.reader.quantities import Angle, Length, within
from tca.study.reader.table import Table, key

SmallAngle = Annotated[Angle, within(-3, 3, "degrees", 'Minutes are written as "3 arcmin".')]
Offset = Annotated[Length, within(-100, 100, "mm", 'Micrometres are written as "20 um".')]


class HobErrorsTable(Table):
    radial: Offset = key("The hob stands further from the work's axis, so teeth are thicker", 0.0)
    swivel_angle: SmallAngle = key("The hob is swivelled as for a more right-hand helix", 0.0)
    pressure_angle: SmallAngle = key("Added to the pressure angle of both edges of the blade", 0.0)
    path_offset: Offset = key("The curved feed path lies this far toward +z; the blank stays", 0.0)

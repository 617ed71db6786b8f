"""The two forms in which a tooth's surfaces are kept. Both have the same methods."""

from hobbing.numerics.patch import Patch, PatchCurves
from hobbing.numerics.table import Table, TableCurves

Surface = Patch | Table
Curves = PatchCurves | TableCurves  # a surface cut at some sections

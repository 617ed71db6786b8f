"""The two forms in which a tooth's surfaces are kept. Both have the same methods."""

from hobbing.numerics.patch import Patch, PatchCurves
from hobbing.numerics.table import Bicubic, BicubicCurves

Surface = Patch | Bicubic
Curves = PatchCurves | BicubicCurves  # a surface cut at some sections

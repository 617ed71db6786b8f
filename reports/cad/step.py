"""STEP (AP214): one named solid for each body. It needs the `step` extra."""

import contextlib
import errno
import os
from collections.abc import Iterator, Sequence
from importlib import import_module
from pathlib import Path

from hobbing.errors import ConvergenceError, InputError
from reports.cad.body import Body
from reports.files import replacing
from reports.plain import plain_ascii

MOST_TEETH = 1000  # sewing takes time as the square of the count: half a minute at this one


def write(path: Path, bodies: Sequence[Body], tolerances: Sequence[float], title: str) -> None:
    for gear in (body.tooth.gear for body in bodies):
        if gear.teeth > MOST_TEETH:
            remedy = f"STEP takes at most {MOST_TEETH} teeth. Write a mesh or a DXF section."
            raise gear.refusal("teeth", gear.teeth, remedy)
    _require_kernel()
    from OCP.APIHeaderSection import APIHeaderSection_MakeHeader
    from OCP.BRepBuilderAPI import BRepBuilderAPI_Transform
    from OCP.gp import gp_Trsf
    from OCP.IFSelect import IFSelect_RetDone
    from OCP.STEPCAFControl import STEPCAFControl_Writer
    from OCP.TCollection import TCollection_ExtendedString, TCollection_HAsciiString
    from OCP.TDataStd import TDataStd_Name
    from OCP.TDocStd import TDocStd_Document
    from OCP.XCAFDoc import XCAFDoc_DocumentTool

    from reports.cad.brep import brep

    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    shapes = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    for body, tolerance in zip(bodies, tolerances, strict=True):
        pose = gp_Trsf()
        pose.SetValues(*body.pose[:3].ravel())
        placed = BRepBuilderAPI_Transform(brep(body.tooth, tolerance), pose, True).Shape()
        TDataStd_Name.Set_s(shapes.AddShape(placed, False), TCollection_ExtendedString(body.name))

    with _silence(), replacing(path) as temporary:
        writer = STEPCAFControl_Writer()
        if not writer.Transfer(document):
            raise ConvergenceError("the solid could not be put into STEP. Write a mesh instead.")
        header = APIHeaderSection_MakeHeader(writer.ChangeWriter().Model())
        header.SetName(TCollection_HAsciiString(plain_ascii(title, 60)))
        header.SetOriginatingSystem(TCollection_HAsciiString("spherical-tca"))
        if writer.Write(str(temporary)) != IFSelect_RetDone:
            raise OSError(errno.EIO, os.strerror(errno.EIO))


def _require_kernel() -> None:
    try:
        import_module("OCP.collections")
    except ImportError as error:
        raise InputError(
            "STEP needs Open CASCADE 8, which is not installed. In the project's folder, run: "
            'pip install ".[step]" (or, for a packaged copy: pip install "spherical-tca[step]")'
        ) from error


@contextlib.contextmanager
def _silence() -> Iterator[None]:
    """Open CASCADE prints its statistics on standard output."""
    from OCP.Message import Message, Message_Gravity

    levels = [(each, each.GetTraceLevel()) for each in Message.DefaultMessenger_s().Printers()]
    for printer, _ in levels:
        printer.SetTraceLevel(Message_Gravity.Message_Fail)
    try:
        yield
    finally:
        for printer, level in levels:
            printer.SetTraceLevel(level)

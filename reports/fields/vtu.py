"""A VTK grid as the bytes of a VTU file."""

import pyvista
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter


def grid_bytes(grid: pyvista.UnstructuredGrid) -> bytes:
    # VTK does not raise when it fails to write a file, so it writes to memory.
    writer = vtkXMLUnstructuredGridWriter()
    writer.SetInputData(grid)
    writer.SetDataModeToBinary()
    writer.WriteToOutputStringOn()
    writer.Write()
    return writer.GetOutputString().encode()

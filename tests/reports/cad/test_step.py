"""STEP files, read back with Open CASCADE."""

import numpy as np
import pytest
from scipy.interpolate import NdBSpline

from hobbing.solid.mesh import solid
from hobbing.solid.outline import cartesian, smooth_parts, trace
from meshing.pair import assemble
from meshing.phase import centered_poses
from reports.cad import step
from reports.cad.body import Body
from reports.cad.splines import DEGREE, pitch_surfaces
from tests.independent.solids import GEARS
from tests.support import cached_cut, make_tooth

OCP = pytest.importorskip("OCP")


def parts(shape, kind):
    explorer = OCP.TopExp.TopExp_Explorer(shape, kind)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def read_solids(path):
    reader = OCP.STEPControl.STEPControl_Reader()
    assert reader.ReadFile(str(path)) == OCP.IFSelect.IFSelect_RetDone
    reader.TransferRoots()
    return list(parts(reader.OneShape(), OCP.TopAbs.TopAbs_SOLID))


def mass(shape):
    properties = OCP.GProp.GProp_GProps()
    OCP.BRepGProp.BRepGProp.VolumeProperties_s(shape, properties)
    return properties.Mass(), properties.CentreOfMass().Coord()


@pytest.mark.parametrize(
    "name",
    [
        "7 teeth, left hand",
        "8 teeth, pointed throughout",
        "convex, undercut at the ends",
        "concave, pointed at the ends",
        "helical ring",
        "asymmetric, no root land",
        "circular fillet below a straight line",
    ],
)
def test_a_gear_reads_back_as_one_valid_solid_with_the_volume_of_its_mesh(name, tmp_path):
    tooth = cached_cut(GEARS[name])
    step.write(tmp_path / "gear.step", [Body(tooth)], [4e-5], "")
    (shape,) = read_solids(tmp_path / "gear.step")
    assert OCP.BRepCheck.BRepCheck_Analyzer(shape).IsValid()
    assert mass(shape)[0] == pytest.approx(solid(tooth, 4e-3).volume, rel=1e-3)

    kinds = [
        OCP.BRepAdaptor.BRepAdaptor_Surface(OCP.TopoDS.TopoDS.Face(face)).GetType().name
        for face in parts(shape, OCP.TopAbs.TopAbs_FACE)
    ]
    assert (kinds.count("GeomAbs_Plane"), kinds.count("GeomAbs_Cylinder")) == (2, 1)
    assert kinds.count("GeomAbs_BSplineSurface") == len(kinds) - 3
    assert len(kinds) - 3 <= 8 * tooth.gear.teeth * (len(tooth.kinks) + 1)


@pytest.mark.parametrize("name", GEARS)
def test_the_splines_keep_to_their_tolerance_between_their_nodes(name):
    tooth = cached_cut(GEARS[name])
    tolerance = 1e-5 * tooth.gear.module
    for span in pitch_surfaces(tooth, tolerance):
        z = np.linspace(span[0].z_knots[0], span[0].z_knots[-1], 23)
        sections = tooth.sections(z)
        exact = [
            cartesian(*trace(sections, piece, np.linspace(start, end, 101)), z)
            for piece, start, end in smooth_parts(tooth)
        ]
        exact = [grid for grid in exact if np.ptp(grid, axis=1).max() > tolerance]
        for surface, grid in zip(span, exact, strict=True):
            spline = NdBSpline((surface.outline_knots, surface.z_knots), surface.poles, DEGREE)
            along = np.linspace(*surface.outline_knots[[0, -1]], 101)
            fitted = spline(np.stack(np.meshgrid(along, z), axis=-1))
            assert np.linalg.norm(fitted - grid, axis=-1).max() < tolerance


def test_a_pair_is_two_named_solids_in_their_places_and_the_title_stays_text(tmp_path, capfd):
    pair = assemble(make_tooth(8, helix=20, name="pinion"), make_tooth(9, helix=10, name="gear"))
    bodies = map(Body, (pair.pinion, pair.gear), centered_poses(pair))
    step.write(tmp_path / "pair.step", list(bodies), [1e-3] * 2, "Zähne'); ENDSEC; /* \\X2\\")
    assert capfd.readouterr().out == ""
    text = (tmp_path / "pair.step").read_text(encoding="ascii")
    assert "FILE_NAME('Zahne ENDSEC X2'," in text
    assert "PRODUCT('pinion'" in text
    centers = [mass(shape)[1] for shape in read_solids(tmp_path / "pair.step")]
    assert np.array(centers) == pytest.approx(
        np.outer([0, 1], [pair.center_distance, 0, 0]), abs=1e-6
    )

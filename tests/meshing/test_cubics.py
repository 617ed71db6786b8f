"""Our piecewise cubics are SciPy's."""

import numpy as np
from scipy.interpolate import BSpline, PchipInterpolator

from meshing.compliance.splines import face_splines
from meshing.transmission import monotone_periodic

PLACES = np.array([0.0, 0.4, 0.5, 1.3, 2.0, 2.1, 3.5])


def test_face_splines():
    z = np.append(np.linspace(-0.5, 4, 50), PLACES)
    theirs = BSpline.design_matrix(np.clip(z, 0, 3.5), np.pad(PLACES, 3, mode="edge"), 3)
    np.testing.assert_allclose(face_splines(z, PLACES), theirs.toarray(), atol=1e-13)


def test_a_periodic_curve_with_corners_and_a_flat():
    y, at = np.array([1.0, 2, 5, 5, -1, -3, 0.5]), np.append(np.linspace(0, 4, 50), PLACES)
    theirs = PchipInterpolator((PLACES + 4 * np.arange(-1, 2)[:, None]).ravel(), np.tile(y, 3))
    np.testing.assert_allclose(monotone_periodic(at, PLACES, y, 4.0), theirs(at), atol=1e-13)

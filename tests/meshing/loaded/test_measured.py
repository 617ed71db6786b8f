"""Our teeth beside measured ones. `tests/published/measured.py` has the sources and the credit."""

import pytest

from tests.published import measured


def test_a_tooth_pair_is_as_stiff_as_munro_measured():
    """The blank is not published, and that alone is worth 5 %."""
    assert measured.munro_stiffness() == pytest.approx([*measured.MUNRO.values()], rel=0.05)


def test_the_root_is_stressed_as_lisles_gauges_read():
    """The anvil's friction, which lowers the stress, is not modelled."""
    assert measured.lisle_stress() == pytest.approx([*measured.LISLE.values()], rel=0.08)

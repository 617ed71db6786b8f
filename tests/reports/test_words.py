"""The one format of figures."""

import pytest

from reports.words import value_text


@pytest.mark.parametrize(
    ("key", "value", "text"),
    [
        ("speed_rpm", 4000.0, "4000"),
        ("lubrication.efficiency", 0.99137, "99.14 %"),
        ("pitting_safety", 1.2541, "1.25"),
        ("stress_mpa", 1279.6, "1280"),
        ("stress_mpa", 3.421, "3.42"),
        ("stress_mpa", 99.97, "100"),
        ("torque_nm", 0.05, "0.0500"),
        ("span_mm", 1027.1704, "1027.170"),
        ("backlash_mm", -1e-9, "0.000"),
        ("error_um", 0.0, "0.00"),
        ("load_cycles", 1.752e9, "1.75e+09"),
        ("pitting_life_h", float("nan"), "–"),
    ],
)
def test_a_figure_has_the_digits_that_matter(key, value, text):
    assert value_text(key, value) == text

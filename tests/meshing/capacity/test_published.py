"""ISO 6336 factor by factor, against STplus, ISO/TR 6336-30 and KISSsoft.

The tolerance is 1 % or the last printed digit, and 2 % where a printed input is rounded.
"""

import pytest

from tests.published import iso6336


@pytest.mark.parametrize("name", iso6336.ROWS)
def test_a_published_calculation(name):
    figures = list(iso6336.compared(iso6336.ROWS[name]))
    assert len(figures) > 15
    for field, whose, printed, ours, allowed in figures:
        assert ours == pytest.approx(float(printed), abs=allowed), (field.key, whose)

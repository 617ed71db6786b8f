"""Each remedy for a tool works, and none is offered that cannot."""

from dataclasses import replace

import pytest

from hobbing.checks.shaper_interference import shaping_notices
from hobbing.errors import GeometryError
from hobbing.tools.rack import Rack
from hobbing.tools.shaper import Shaper
from hobbing.tooth import cut
from hobbing.trials import with_tool
from tests.support import make_gear


def offered(*remedies):
    return {key.split(".")[-1]: value for remedy in remedies for key, value in remedy.changes}


def refusal(gear):
    with pytest.raises(GeometryError) as raised:
        cut(gear)
    return raised.value.faults[0]


def test_a_ring_whose_space_closes_is_not_told_to_change_its_shaper():
    ring = make_gear(40, 0.8, 5, angle=32, internal=True, tool=Shaper(26))
    fault = refusal(ring)
    assert "closes at a dedendum of 1.177 modules" in fault.reason and len(fault.remedies) == 1
    height = offered(*fault.remedies)["addendum_factor"]
    cut(with_tool(ring, addendum_factor=height))
    refusal(with_tool(ring, addendum_factor=height + 0.002))


def test_a_rack_of_45_degrees_is_pointed_at_a_quarter_of_pi():
    fault = refusal(make_gear(40, angle=45, tool=Rack()))
    assert offered(*fault.remedies) == {"addendum_factor": 0.785}


def test_a_pointed_shaper_is_offered_teeth_that_work():
    gear = make_gear(40, angle=28, tool=Shaper(8))
    cut(with_tool(gear, teeth=offered(*refusal(gear).remedies)["teeth"]))


@pytest.mark.parametrize(("teeth", "shift", "shaper"), [(24, -0.5, 16), (36, 0, 18), (60, 0, 55)])
def test_a_shaper_that_spoils_a_ring_gets_one_warning_whose_remedies_work(teeth, shift, shaper):
    ring = make_gear(teeth, 3, internal=True, profile_shift=shift, tool=Shaper(shaper))
    (notice,) = shaping_notices(ring)
    assert notice.remedies
    for values in map(offered, notice.remedies):
        cured = with_tool(ring, teeth=values.get("teeth", shaper))
        assert not shaping_notices(replace(cured, tip_diameter=values.get("tip_diameter")))

"""Each remedy in a message about a tool works, and none is offered that cannot."""

import re
from dataclasses import replace

import pytest

from hobbing.checks.shaper_interference import shaping_notices
from hobbing.errors import GeometryError
from hobbing.tools.rack import Rack
from hobbing.tools.shaper import Shaper
from hobbing.tooth import cut
from hobbing.trials import with_tool
from tests.support import make_gear


def offered(key, message):
    found = re.search(rf"{key} = (\d+(?:\.\d+)?)", message.split("cure")[-1])
    return found and float(found[1])


def refusal(gear):
    with pytest.raises(GeometryError) as raised:
        cut(gear)
    return str(raised.value)


def test_a_ring_whose_space_closes_is_not_told_to_change_its_shaper():
    ring = make_gear(40, 0.8, 5, angle=32, internal=True, tool=Shaper(26))
    message = refusal(ring)
    assert "closes at a dedendum of 1.177 modules" in message and "tool.teeth" not in message
    height = offered("addendum_factor", message)
    cut(with_tool(ring, addendum_factor=height))
    refusal(with_tool(ring, addendum_factor=height + 0.002))


def test_a_rack_of_45_degrees_is_pointed_at_a_quarter_of_pi():
    assert offered("addendum_factor", refusal(make_gear(40, angle=45, tool=Rack()))) == 0.785


def test_a_pointed_shaper_is_offered_teeth_that_work():
    gear = make_gear(40, angle=28, tool=Shaper(8))
    cut(with_tool(gear, teeth=int(offered("teeth", refusal(gear)))))


@pytest.mark.parametrize(("teeth", "shift", "shaper"), [(24, -0.5, 16), (36, 0, 18), (60, 0, 55)])
def test_a_shaper_that_spoils_a_ring_gets_one_warning_whose_remedies_work(teeth, shift, shaper):
    ring = make_gear(teeth, 3, internal=True, profile_shift=shift, tool=Shaper(shaper))
    (notice,) = shaping_notices(ring)
    count, tip = offered("teeth", notice.message), offered("tip_diameter", notice.message)
    cured = [with_tool(ring, teeth=int(count))] if count else []
    if "together" in notice.message:
        cured = [replace(cured[0], tip_diameter=tip)]
    elif tip:
        cured.append(replace(ring, tip_diameter=tip))
    assert cured and not any(map(shaping_notices, cured))

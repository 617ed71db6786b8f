"""First touch on recut flanks, by following every peak of the turn from node to node.

Creases and hollows give such flanks several peaks, and a search for them all takes some fifteen
climbs. But each moves smoothly, and lasts for many nodes. So the whole face is searched at every
few nodes only, and a peak that is new there is followed both ways.
"""

import math

from meshing.kernels.climb import NOISE, Touch
from meshing.kernels.compiled import kernel
from meshing.kernels.records import LINE, WHOLE, Mesh, Peak, Peaks
from meshing.kernels.steps import Reach
from meshing.kernels.touch.first import climbed, first_touch, keep, line_or_face_end, true_edges

CLOSE = 1e-3  # modules: more than a peak's error rises between two nodes above its chord


@kernel
def solve_node(mesh: Mesh, index: int, before: int, near: Touch, everywhere: bool) -> Touch:
    """Go on with the peaks of the node `before`, and list them at this one."""
    angle, found = mesh.curve.origin + index * mesh.curve.step, mesh.curve.peaks[index]
    old = mesh.curve.peaks[before]
    if before != index:
        found.count = 0
        for each in range(old.count):
            _follow(mesh, angle, old.each[each], index - before, found, False)
    if everywhere or not found.count:
        _search_everywhere(mesh, angle, near, found)
    return _highest(mesh, angle, found, near)


@kernel
def follow_back(mesh: Mesh, index: int, after: int, near: Touch) -> Touch:
    """Add to a node the peaks that were new at the one `after` it."""
    angle, found = mesh.curve.origin + index * mesh.curve.step, mesh.curve.peaks[index]
    later = mesh.curve.peaks[after]
    for each in range(later.count):
        if later.each[each].new:
            _follow(mesh, angle, later.each[each], index - after, found, True)
    return _highest(mesh, angle, found, near)


@kernel
def between_nodes(mesh: Mesh, index: int, offset: float, near: Touch) -> Touch:
    """The touch at `offset` nodes from one, from those peaks on either side that may be highest."""
    curve, found, way = mesh.curve, mesh.search.followed, 1 if offset > 0 else -1
    angle = curve.origin + (index + offset) * curve.step
    doubt = CLOSE * mesh.module / mesh.arm
    for at in (index - way, index + 2 * way):  # where the curve has a kink, a third may top it
        inner = index if at == index - way else index + way
        change = abs(curve.nodes[at].error - curve.nodes[inner].error)
        doubt += change / 2 if change < math.inf else math.inf
    found.count = 0
    for at in (index, index + way):
        peaks = curve.peaks[at]
        for each in range(peaks.count if curve.first <= at <= curve.last else 0):
            peak = peaks.each[each]
            may_top = peak.error > curve.nodes[at].error - doubt
            if may_top and (at == index or not _is_among(mesh, peak, found)):
                _follow(mesh, angle, peak, index + offset - at, found, False)
    if not found.count:
        _search_everywhere(mesh, angle, near, found)
    return _highest(mesh, angle, found, near)


@kernel
def _is_among(mesh: Mesh, peak: Peak, found: Peaks) -> bool:
    for each in range(found.count):
        other = found.each[each]
        alike = other.faces == peak.faces and other.limits == peak.limits
        if alike and abs(other.z - peak.z) < abs(peak.dz) + mesh.module / 10:
            return True
    return False


@kernel
def _follow(mesh: Mesh, angle: float, peak: Peak, nodes: float, found: Peaks, new: bool) -> None:
    """Climb from where a peak is expected, so many nodes on."""
    reach = Reach(4 * mesh.pinion.u_half, mesh.pinion.half_face / mesh.starts)
    u, z = peak.u + nodes * peak.du, peak.z + nodes * peak.dz
    touch = climbed(mesh, angle, peak.faces, Touch(0.0, u, z, peak.mate_u, 0), reach)
    place = keep(mesh, touch, peak.faces, found)
    if place >= 0:
        kept = found.each[place]
        kept.new = new
        if touch.edges == peak.limits and abs(touch.z - peak.z) < reach.z:
            kept.du, kept.dz = (touch.u - peak.u) / nodes, (touch.z - peak.z) / nodes


@kernel
def _search_everywhere(mesh: Mesh, angle: float, near: Touch, found: Peaks) -> None:
    first_touch(mesh, angle, near)
    met = mesh.search.met
    for each in range(met.count):
        peak = met.each[each]
        mesh.probed.mate_z = peak.mate_z
        keep(mesh, Touch(peak.error, peak.u, peak.z, peak.mate_u, peak.limits), peak.faces, found)


@kernel
def _highest(mesh: Mesh, angle: float, found: Peaks, near: Touch) -> Touch:
    """Of peaks that are level, a line counts before an edge, and the flank before a recut."""
    pinion, gear, tie = mesh.pinion, mesh.gear, NOISE * mesh.module / mesh.arm
    best, most = Touch(-math.inf, near.u, near.z, near.mate_u, 0), -math.inf
    for each in range(found.count):
        peak = found.each[each]
        merit = peak.error + tie * ((peak.limits == LINE) + (peak.faces == 0))
        if merit > most:
            pinion.face, gear.face = peak.faces % pinion.faces, peak.faces // pinion.faces
            mesh.probed.mate_z = peak.mate_z
            edges = true_edges(mesh, peak.limits, peak.z)
            best, most = Touch(peak.error, peak.u, peak.z, peak.mate_u, edges), merit
    pinion.face = gear.face = WHOLE
    return line_or_face_end(mesh, angle, best)

"""The envelope of all tooth pairs' error curves: where the gear really stands."""

import math

from hobbing.numerics.points import Array
from meshing.kernels.compiled import kernel
from meshing.kernels.golden import Bracket, golden_trial, narrowed
from meshing.kernels.path import interpolated, pair_touch
from meshing.kernels.records import ANY_EDGE, NODES_PER_PITCH, PROFILE_EDGES, TIE, Mesh

# In modules. Crowned involutes that are misaligned stay conjugate to about this, so a modified
# flank's tip that leads another pair's flank by less is not said to carry.
GRAZE = 1e-4


@kernel
def envelope(mesh: Mesh, angle: float) -> float:
    """The largest error of any pair; -inf if none touches.

    Leaves the carrying pair's own angle in `mesh.search.carrier_angle`, and adds the edges that it
    touches on to `mesh.search.carried_edges`.
    """
    low, high = (
        mesh.curve.origin + mesh.curve.first * mesh.curve.step,
        mesh.curve.origin + mesh.curve.last * mesh.curve.step,
    )
    lowest = angle - mesh.pitch * math.floor((angle - low) / mesh.pitch)
    pairs = math.floor((high - lowest) / mesh.pitch) + 1
    if not mesh.curve.smooth:
        return _scanned_envelope(mesh, lowest, pairs)
    best = -math.inf
    for pair in range(pairs):
        best = max(best, interpolated(mesh, lowest + pair * mesh.pitch))
    return best


@kernel
def _scanned_envelope(mesh: Mesh, lowest: float, pairs: int) -> float:
    """Solve the likeliest pair, then every other whose nodes allow that it does better."""
    likeliest, most = 0, -math.inf
    for pair in range(pairs):
        index = math.floor((lowest + pair * mesh.pitch - mesh.curve.origin) / mesh.curve.step + 0.5)
        if mesh.curve.nodes[index].error > most:
            likeliest, most = pair, mesh.curve.nodes[index].error
    tie = TIE * mesh.module / mesh.arm
    graze = GRAZE * mesh.module / mesh.arm if mesh.finished else 0.0
    best, edges, on_flank, flank_edges = -math.inf, 0, -math.inf, 0
    for offset in range(pairs):
        angle = lowest + (likeliest + offset) % pairs * mesh.pitch
        if _ceiling(mesh, angle) < best - tie - (graze if edges & PROFILE_EDGES else 0.0):
            continue
        touch = pair_touch(mesh, angle)
        # Of two pairs that both carry, the one that is off the edges describes the contact.
        if touch.error > best + tie or (touch.error > best - tie and edges & ANY_EDGE):
            mesh.search.carrier_angle, edges = angle, touch.edges
        if touch.error > on_flank and not touch.edges & PROFILE_EDGES:
            on_flank, flank_edges = touch.error, touch.edges
        best = max(best, touch.error)
    grazes = edges & PROFILE_EDGES and on_flank > best - graze
    mesh.search.carried_edges |= flank_edges if grazes else edges
    return best


@kernel
def _ceiling(mesh: Mesh, angle: float) -> float:
    """A bound on the curve between two nodes: the chords on either side of them, continued."""
    index = math.floor((angle - mesh.curve.origin) / mesh.curve.step)
    nodes = mesh.curve.nodes
    before, left = nodes[index - 1].error, nodes[index].error
    right, after = nodes[index + 1].error, nodes[index + 2].error
    ceiling = max(left, right)
    if ceiling == -math.inf:
        return ceiling
    if min(left, right) == -math.inf:
        return ceiling + abs(ceiling - max(before, after))
    return max(ceiling, min(2 * left - before, 2 * right - after))


@kernel
def _weighted(
    mesh: Mesh, weight: float, reverse: Mesh, reverse_weight: float, angle: float
) -> float:
    value = weight * envelope(mesh, angle)
    return value + reverse_weight * envelope(reverse, -angle) if reverse_weight else value


@kernel
def peak(
    mesh: Mesh, weight: float, reverse: Mesh, reverse_weight: float, refinements: int
) -> tuple[float, float]:
    """Largest value over a pitch of the two flanks' weighted envelopes, and the angle of it.

    `reverse` is the other flank, whose pinion angle counts the other way. Every peak on the nodes
    is refined by golden section, which needs no smoothness at a handover.
    """
    step, tie = mesh.pitch / NODES_PER_PITCH, TIE * mesh.module / mesh.arm
    best, best_angle = -math.inf, 0.0
    before = _weighted(mesh, weight, reverse, reverse_weight, -step)
    here = _weighted(mesh, weight, reverse, reverse_weight, 0.0)
    for index in range(NODES_PER_PITCH):
        after = _weighted(mesh, weight, reverse, reverse_weight, (index + 1) * step)
        angle = index * step
        found = Bracket(angle - step, angle, angle + step, before, here, after)
        if here >= max(before, after) and here - min(before, after) > tie and here < math.inf:
            for _ in range(refinements):
                trial = golden_trial(found.low, found.best, found.high)
                found = narrowed(
                    found, trial, _weighted(mesh, weight, reverse, reverse_weight, trial)
                )
        if found.at_best > best:
            best, best_angle = found.at_best, found.best
        before, here = here, after
    return best, best_angle


@kernel
def record_leads(mesh: Mesh, leads: Array) -> None:
    """The envelope at the nodes of one pitch, as the flanks alone would give it.

    A tip that gouges its mate away from the path of contact pushes the gear further ahead than any
    flank does. That push is left out, so that `clearance` can measure how deep the tip would go.
    """
    highest, nodes = -math.inf, mesh.curve.nodes
    if not mesh.curve.smooth:
        for index in range(mesh.curve.first, mesh.curve.last + 1):
            if nodes[index].error > -math.inf and not nodes[index].edges & PROFILE_EDGES:
                rise = 0.0  # of a sloping curve, from its last node to its end
                for near in (index - 1, index + 1):
                    if not nodes[near].edges & PROFILE_EDGES and nodes[near].error > -math.inf:
                        rise = max(rise, nodes[index].error - nodes[near].error)
                highest = max(highest, nodes[index].error + rise)
    for index in range(NODES_PER_PITCH):
        lead = envelope(mesh, index * mesh.pitch / NODES_PER_PITCH)
        leads[index] = min(lead, highest) if highest > -math.inf else lead

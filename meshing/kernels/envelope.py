"""The envelope of all tooth pairs' error curves: where the gear really stands."""

import math

from meshing.kernels.compiled import inlined, kernel
from meshing.kernels.path import interpolated, pair_touch
from meshing.kernels.records import ANY_EDGE, NODES_PER_PITCH, PROFILE_EDGES, TIE, Record

# In modules. Crowned involutes that are misaligned stay conjugate to about this, so a modified
# flank's tip that leads another pair's flank by less is not said to carry.
GRAZE = 1e-4
GOLDEN = (math.sqrt(5) - 1) / 2


@kernel
def envelope(mesh: Record, angle: float) -> float:
    """The largest error of any pair; -inf if none touches.

    Leaves the carrying pair's own angle in `mesh.carrier_angle`, and adds the edges that it
    touches on to `mesh.carried_edges`.
    """
    low, high = mesh.origin + mesh.first * mesh.step, mesh.origin + mesh.last * mesh.step
    lowest = angle - mesh.pitch * math.floor((angle - low) / mesh.pitch)
    pairs = math.floor((high - lowest) / mesh.pitch) + 1
    if not mesh.smooth:
        return _scanned_envelope(mesh, lowest, pairs)
    best = -math.inf
    for pair in range(pairs):
        best = max(best, interpolated(mesh, lowest + pair * mesh.pitch))
    return best


@inlined
def _scanned_envelope(mesh: Record, lowest: float, pairs: int) -> float:
    """Solve the likeliest pair, then every other whose nodes allow that it does better."""
    likeliest, most = 0, -math.inf
    for pair in range(pairs):
        index = math.floor((lowest + pair * mesh.pitch - mesh.origin) / mesh.step + 0.5)
        if mesh.nodes[index, 0] > most:
            likeliest, most = pair, mesh.nodes[index, 0]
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
            mesh.carrier_angle, edges = angle, touch.edges
        if touch.error > on_flank and not touch.edges & PROFILE_EDGES:
            on_flank, flank_edges = touch.error, touch.edges
        best = max(best, touch.error)
    grazes = edges & PROFILE_EDGES and on_flank > best - graze
    mesh.carried_edges |= flank_edges if grazes else edges
    return best


@kernel
def _ceiling(mesh: Record, angle: float) -> float:
    """A bound on the curve between two nodes: the chords on either side of them, continued."""
    index = math.floor((angle - mesh.origin) / mesh.step)
    row = mesh.nodes
    before, left, right, after = (
        row[index - 1, 0],
        row[index, 0],
        row[index + 1, 0],
        row[index + 2, 0],
    )
    ceiling = max(left, right)
    if ceiling == -math.inf:
        return ceiling
    if min(left, right) == -math.inf:
        return ceiling + abs(ceiling - max(before, after))
    return max(ceiling, min(2 * left - before, 2 * right - after))


@inlined
def _blend(
    mesh: Record, weight: float, reverse: Record, reverse_weight: float, angle: float
) -> float:
    value = weight * envelope(mesh, angle)
    return value + reverse_weight * envelope(reverse, -angle) if reverse_weight else value


@kernel
def peak(
    mesh: Record, weight: float, reverse: Record, reverse_weight: float, refinements: int
) -> tuple[float, float]:
    """Largest value over a pitch of the two flanks' weighted envelopes, and the angle of it.

    `reverse` is the other flank, whose pinion angle counts the other way. Every peak on the nodes
    is refined by golden section, which needs no smoothness at a handover.
    """
    step, tie = mesh.pitch / NODES_PER_PITCH, TIE * mesh.module / mesh.arm
    best, best_angle = -math.inf, 0.0
    before = _blend(mesh, weight, reverse, reverse_weight, -step)
    here = _blend(mesh, weight, reverse, reverse_weight, 0.0)
    for index in range(NODES_PER_PITCH):
        after = _blend(mesh, weight, reverse, reverse_weight, (index + 1) * step)
        value, inner = here, index * step
        if here >= max(before, after) and here - min(before, after) > tie and here < math.inf:
            far, near = inner - step, inner + step
            for _ in range(refinements):
                if abs(far - inner) < abs(near - inner):
                    far, near = near, far
                trial = inner + (1 - GOLDEN) * (far - inner)
                tried = _blend(mesh, weight, reverse, reverse_weight, trial)
                if tried > value:
                    near, inner, value = inner, trial, tried
                else:
                    far = trial
        if value > best:
            best, best_angle = value, inner
        before, here = here, after
    return best, best_angle


@inlined
def record_leads(mesh: Record, leads: Record) -> None:
    """The envelope at the nodes of one pitch, as the flanks alone would give it.

    A tip that gouges its mate away from the path of contact pushes the gear further ahead than any
    flank does. That push is left out, so that `clearance` can measure how deep the tip would go.
    """
    highest, row = -math.inf, mesh.nodes
    if not mesh.smooth:
        for index in range(mesh.first, mesh.last + 1):
            if row[index, 0] > -math.inf and not int(row[index, 4]) & PROFILE_EDGES:
                rise = 0.0  # of a sloping curve, from its last node to its end
                for near in (index - 1, index + 1):
                    if not int(row[near, 4]) & PROFILE_EDGES and row[near, 0] > -math.inf:
                        rise = max(rise, row[index, 0] - row[near, 0])
                highest = max(highest, row[index, 0] + rise)
    for index in range(NODES_PER_PITCH):
        lead = envelope(mesh, index * mesh.pitch / NODES_PER_PITCH)
        leads[index] = min(lead, highest) if highest > -math.inf else lead

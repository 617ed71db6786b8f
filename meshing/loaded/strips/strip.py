"""One strip: where it lies, and the plane contact across it.

A load q per mm covers x = middle + half t, for t from -1 to 1, with the pressure

    p = q / (pi half) (1 + lean T1(t) + arch T2(t)) / sqrt(1 - t²),     T1 = t,  T2 = 2 t² - 1.

Two half-planes yield by -2 / (pi E*) times the integral of p(s) ln|x - s| (Johnson 1985, chapter
2). Under that pressure this is a constant plus w (lean T1 + arch T2 / 2), with the reduced load
w = 2 q / (pi E*). It closes a parabolic gap g if

    lean = -g'(middle) half / w,      arch = -g'' half² / (2 w).

Where the contact ends freely the pressure is zero: 1 + lean t + arch = 0 at that end's t. Two free
ends give Hertz's contact: lean = 0, arch = -1 and half² = 2 w / g''. Where a flank ends inside the
contact, that end is a punch's edge, and the pressure at a distance x from it tends to K / sqrt(x):

    K² = (q (1 + |lean| + arch) / pi)² / (2 half).

Any other gap is replaced by the parabola that has its first three Chebyshev terms over the contact,
so a crease or the start of a relief comes in smoothly. In a Hertz ellipse, w is multiplied by the
narrowing of `settle.py`.
"""

import math

from meshing.kernels.compiled import kernel
from meshing.kernels.finish import near_relief
from meshing.kernels.gap import probe
from meshing.kernels.jets import Jet
from meshing.kernels.records import FORM_PARAMETER, RECUT_FACE, SHARP, TIP_PARAMETER, Record
from meshing.kernels.surfaces import boundary, piece_at, surface
from meshing.loaded.strips.valley import find_valley

Vector = tuple[float, float, float]

# In modules.
LEAST_CURVATURE = 1e-3  # the gap on an edge need not be convex
BESIDE_CREASE = 3e-4
LEAST_FITTED = 1e-3  # over a narrower contact the gap is the valley's own parabola
PROFILE_EDGE, FACE_EDGE = 0.1, 0.25  # pressure this near to a limit or a face end is an edge's
EDGE_RADIUS = 0.1

SAMPLES, SMOOTH_SAMPLES = 6, 3
MOST_FITS, LEAST_SHARE = 10, 0.05
REFIT = 0.1  # half-widths by which the contact's ends may leave the fitted interval
# A punch whose edge is rounded to R touches over a length d of the round. With s² = x / d it has
# p = E* d / (pi R) (s + (1 - s²) artanh s), and far from the edge K = 2 E* d^(3/2) / (3 pi R).
# The peak, at s = 0.834, is this factor times (K² E* / R)^(1/3).
ROUNDED_PUNCH = 1.074


@kernel
def place(mesh: Record, angle: float, strip: Record) -> None:
    """Find the valley in the strip's section, when the reference pair stands at `angle`."""
    find_valley(mesh, angle, strip.z[0], strip.valley)
    strip.valley.turn += strip.advance
    strip.located, strip.z[1] = False, strip.valley.mate_z


@kernel
def _normal(r: Jet, polar: Jet, cos: float, sin: float, sense: float) -> Vector:
    """A flank's unit normal, at a point that lies in the direction (cos, sin)."""
    radial, axial = -r[0] * polar[1], r[0] * (polar[1] * r[2] - polar[2] * r[1])
    k = sense / math.sqrt(radial * radial + r[1] * r[1] + axial * axial)
    return k * (radial * cos - r[1] * sin), k * (radial * sin + r[1] * cos), k * axial


@kernel
def _in_gear(mesh: Record, row: int, vector: Record) -> float:
    frame = mesh.frame
    return float(frame[row, 0] * vector[0] + frame[row, 1] * vector[1] + frame[row, 2] * vector[2])


@kernel
def locate(mesh: Record, angle: float, strip: Record) -> None:
    """Fill in the geometry at the valley."""
    valley, z = strip.valley, strip.z[0]
    r, polar = surface(mesh.pinion, mesh.probed.basis, valley.u, z)
    cos, sin = math.cos(polar[0] - angle), math.sin(polar[0] - angle)
    point, across, lengthwise, normal = strip.point, strip.across, strip.lengthwise, strip.normal
    point[0], point[1], point[2] = r[0] * cos, r[0] * sin, z
    across[0], across[1] = r[1] * cos - point[1] * polar[1], r[1] * sin + point[0] * polar[1]
    lengthwise[0] = r[2] * cos - point[1] * polar[2]
    lengthwise[1] = r[2] * sin + point[0] * polar[2]
    across[2], lengthwise[2] = 0.0, 1.0
    x, y = (
        _in_gear(mesh, 0, point) + mesh.frame[0, 3],
        _in_gear(mesh, 1, point) + mesh.frame[1, 3],
    )
    radius = math.sqrt(x * x + y * y)
    strip.u[0], strip.u_rate[0], strip.z_rate[0] = valley.u, 1.0, 0.0
    strip.u[1], strip.u_rate[1] = valley.mate_u, valley.mate_rate
    strip.z_rate[1] = _in_gear(mesh, 2, across)
    strip.radius[0], strip.radius_rate[0], strip.radius[1] = r[0], r[1], radius
    strip.radius_rate[1] = (x * _in_gear(mesh, 0, across) + y * _in_gear(mesh, 1, across)) / radius

    # An edge has no normal of its own, so the member whose edge is further away gives it.
    edge = _across_profile(mesh, angle, strip)
    if edge < 0:
        edge = int(mesh.pinion.half_face - abs(z) >= mesh.gear.half_face - abs(strip.z[1]))
    if edge == 1:
        normal[0], normal[1], normal[2] = _normal(r, polar, cos, sin, -1.0)
    else:
        r, polar = surface(mesh.gear, mesh.probed.basis, valley.mate_u, valley.mate_z)
        n, frame = _normal(r, polar, x / radius, y / radius, mesh.gear.outward), mesh.frame
        for k in range(3):
            normal[k] = frame[0, k] * n[0] + frame[1, k] * n[1] + frame[2, k] * n[2]
    strip.arms[0] = point[1] * normal[0] - point[0] * normal[1]
    strip.arms[1] = x * _in_gear(mesh, 1, normal) - y * _in_gear(mesh, 0, normal)
    strip.located = True


@kernel
def _across_profile(mesh: Record, angle: float, strip: Record) -> int:
    """Set the limits and the first parabola. Gives the member whose edge is nearest, or -1."""
    valley, limits = strip.valley, strip.limits
    limits[0], limits[1] = valley.low - valley.u, valley.high - valley.u
    edge = 1 if limits[0] == 0 else 0 if limits[1] == 0 else -1
    slope, bend, beside = valley.slope, valley.bend, BESIDE_CREASE * mesh.module
    for member in range(2):
        flank = mesh.gear if member else mesh.pinion
        crease = (_sharp_crease(flank, strip.z[member]) - strip.u[member]) / strip.u_rate[member]
        if abs(crease) < beside and edge < 0:  # the contact lies on the side that rises less
            below = probe(mesh, angle, valley.u - beside, strip.z[0])
            above = probe(mesh, angle, valley.u + beside, strip.z[0])
            upward = below[1] > -above[1]
            turn = above if upward else below
            limits[0 if upward else 1], slope, bend, edge = 0.0, turn.by_u, turn.by_uu, member
        elif limits[0] < crease < limits[1]:
            limits[int(crease > 0)] = crease
    least = LEAST_CURVATURE / mesh.module * (strip.across[0] ** 2 + strip.across[1] ** 2)
    strip.smooth_bend = max(-valley.arm * bend, least)
    strip.parabola[0], strip.parabola[1] = 0.0, -valley.arm * slope
    strip.parabola[2], strip.fitted[0], strip.fitted[1] = strip.smooth_bend, 0.0, 0.0
    return edge


@kernel
def _sharp_crease(flank: Record, z: float) -> float:
    """The `u` at which a recut meets the flank in an edge; NaN where none does."""
    piece = piece_at(flank, z)
    if flank.tabulated and flank.joints[piece] == SHARP:
        top = boundary(flank, piece, RECUT_FACE, TIP_PARAMETER, z)[0]
        if boundary(flank, piece, RECUT_FACE, FORM_PARAMETER, z)[0] < top:
            return top
    return math.nan


@kernel
def orient(strip: Record, course: float) -> None:
    """Lay the strip along a valley that runs at du/dz = `course`."""
    squared = lengthwise = mixed = 0.0
    for k in range(3):
        strip.along[k] = (strip.lengthwise[k] + course * strip.across[k]) * strip.step
        lengthwise += strip.along[k] ** 2
        squared += strip.across[k] ** 2
        mixed += strip.along[k] * strip.across[k]
    strip.length = math.sqrt(lengthwise)
    strip.scale = math.sqrt(squared - mixed * mixed / lengthwise)


@kernel
def press(strip: Record) -> None:
    """The plane contact on the strip's parabola, by the equations at the top of this file."""
    value, slope, bend = strip.parabola[0], strip.parabola[1], strip.parabola[2]
    first, last, w = strip.limits[0], strip.limits[1], strip.reduced_load
    lowest, half = -slope / bend, math.sqrt(2 * w / bend)
    middle, lean, arch = lowest, 0.0, -1.0
    if lowest - half < first or lowest + half > last:
        edge, inward = (first, 1.0) if 2 * lowest < first + last else (last, -1.0)
        rise = inward * (slope + bend * edge)
        # No pressure at the other end: 3/2 bend half² + rise half = w, unless an edge comes first.
        half = min(2 * w / (rise + math.sqrt(rise * rise + 6 * bend * w)), (last - first) / 2)
        middle = edge + inward * half
        lean, arch = -(slope + bend * middle) * half / w, -bend * half * half / (2 * w)
    lowest = min(max(lowest, first), last)
    # The approach is the gap's Chebyshev mean plus w ln(2 / half) and a constant. That mean exceeds
    # the least gap by `excess`, which is w / 2 in Hertz's contact. Its `spread` is its half-width.
    excess = (middle - lowest) * (slope + bend * (middle + lowest) / 2) + bend * half * half / 4
    strip.middle, strip.half, strip.lean, strip.arch = middle, half, lean, arch
    strip.gap = value + (slope + bend * lowest / 2) * lowest
    strip.half_width = half * strip.scale
    strip.spread = strip.half_width * math.exp(0.5 - min(excess / w, 1.0))


@kernel
def refit(mesh: Record, angle: float, strip: Record) -> None:
    """Fit the parabola to the gap under the contact and press again, until it fits.

    Beside a steep relief a wide fit gives a narrow contact and a narrow fit a wide one. So each
    fit after the first goes only part of the way, and less each time that the width turns back.
    Any of these fits is the gap's own, on an interval near the contact's. So the last one may
    stand, and it is the loads that `settle` tests for convergence.
    """
    share, growth = 1.0, 0.0
    for _ in range(MOST_FITS):
        low, high = strip.fitted[0], strip.fitted[1]
        to_low, to_high = strip.middle - strip.half - low, strip.middle + strip.half - high
        if abs(to_low) + abs(to_high) < REFIT * strip.half:
            return
        if strip.half_width < LEAST_FITTED * mesh.module:
            return
        share *= 0.5 if (to_high - to_low) * growth < 0 else 1.0
        low, high, growth = low + share * to_low, high + share * to_high, to_high - to_low
        _fit(mesh, angle, strip, (low + high) / 2, (high - low) / 2)
        press(strip)
        if share < LEAST_SHARE:
            return


@kernel
def _fit(mesh: Record, angle: float, strip: Record, middle: float, half: float) -> None:
    """The parabola with the gap's first three Chebyshev terms over an interval."""
    valley = strip.valley
    mean = first = second = sharpest = 0.0
    samples = SMOOTH_SAMPLES if _is_smooth(mesh, angle, strip, middle, half) else SAMPLES
    for sample in range(samples):
        t = math.cos((sample + 0.5) * math.pi / samples)
        mesh.probed.mate_u = valley.mate_u + valley.mate_rate * (middle + half * t)
        turn = probe(mesh, angle, valley.u + middle + half * t, strip.z[0])
        gap = (valley.turn - strip.advance - turn.value) * valley.arm / samples
        mean, first, second = mean + gap, first + 2 * gap * t, second + 2 * gap * (2 * t * t - 1)
        sharpest = max(sharpest, -turn.by_uu * valley.arm)
    bend = max(4 * second / (half * half), 0.3 * strip.parabola[2])
    slope = first / half - bend * middle
    strip.parabola[0] = mean - bend * half * half / 4 - (slope + bend * middle / 2) * middle
    strip.parabola[1], strip.parabola[2] = slope, bend
    # A crease adds to the fitted curvature, but to that of no sample. Pressure leaves it out.
    strip.smooth_bend = min(bend, max(sharpest, 0.01 * bend))
    strip.fitted[0], strip.fitted[1] = middle - half, middle + half


@kernel
def _is_smooth(mesh: Record, angle: float, strip: Record, middle: float, half: float) -> bool:
    """Whether both flanks are generated, with no map, and no relief begins near an interval."""
    pinion, gear, valley = mesh.pinion, mesh.gear, strip.valley
    if pinion.tabulated or gear.tabulated or pinion.finish.rows or gear.finish.rows:
        return False
    if not (pinion.finish.ramp_count or gear.finish.ramp_count):
        return True
    mesh.probed.mate_u = valley.mate_u + valley.mate_rate * middle
    probe(mesh, angle, valley.u + middle, strip.z[0])
    return not (near_relief(pinion.finish, 1.2 * half) or near_relief(gear.finish, 1.2 * half))


@kernel
def centre_of_pressure(strip: Record) -> float:
    return float(strip.middle + strip.lean * strip.half / 2)


@kernel
def _peak_pressure(
    strip: Record, hertz_width: float, modulus: float, edge_radius: float, end_load: float
) -> float:
    """Hertz's peak, or a rounded punch's if that is higher.

    Neither can exceed Hertz's peak with the whole load on the edge's own round. A contact that is
    a sliver along a face end runs up the profile, and carries only `end_load` per mm of that.
    """
    hertz = 2 * strip.load / (math.pi * hertz_width)
    at_edge = (1 + strip.arch + abs(strip.lean)) * strip.load / math.pi
    k_squared = at_edge * at_edge / (2 * strip.half_width)
    punch = ROUNDED_PUNCH * (k_squared * modulus / edge_radius) ** (1 / 3)
    curvature = 1 / edge_radius + strip.curvature
    on_round = math.sqrt(min(strip.load, end_load) * curvature * modulus / math.pi)
    return float(min(max(hertz, punch), on_round))


@kernel
def finish(mesh: Record, strip: Record, modulus: float, end_load: float) -> None:
    """Give a solved strip its pressure, move its point to the centre of that, and say how near to
    an edge it lies."""
    module = mesh.module
    strip.load, strip.curvature = strip.force / strip.length, strip.smooth_bend / strip.scale**2
    hertz = math.sqrt(2 * strip.reduced_load / strip.smooth_bend) * strip.scale
    strip.pressure = _peak_pressure(strip, hertz, modulus, EDGE_RADIUS * module, end_load)

    cut_short = strip.lean != 0 or strip.arch != -1
    shift, stretch = centre_of_pressure(strip), math.hypot(strip.across[0], strip.across[1])
    room = min(strip.middle - strip.limits[0], strip.limits[1] - strip.middle)
    clear = 0.0 if cut_short else room / max(strip.half, PROFILE_EDGE * module / stretch)
    strip.on_profile_edge = clear < 1
    if not cut_short:
        strip.half_width, strip.half = hertz, hertz / strip.scale
    point, along = strip.point, strip.along
    x, y = _in_gear(mesh, 0, point) + mesh.frame[0, 3], _in_gear(mesh, 1, point) + mesh.frame[1, 3]
    strip.z_run[0], strip.z_run[1] = strip.step, _in_gear(mesh, 2, along)
    strip.radius_run[0] = (point[0] * along[0] + point[1] * along[1]) / strip.radius[0]
    strip.radius_run[1] = (
        x * _in_gear(mesh, 0, along) + y * _in_gear(mesh, 1, along)
    ) / strip.radius[1]
    for member in range(2):
        strip.u[member] += shift * strip.u_rate[member]
        strip.z[member] += shift * strip.z_rate[member]
        strip.radius[member] += shift * strip.radius_rate[member]
        half_face = mesh.gear.half_face if member else mesh.pinion.half_face
        zone = max(min(FACE_EDGE * module, half_face / 4), strip.step)
        clear = min(clear, (half_face - abs(strip.z[member])) / zone)
    for k in range(3):
        strip.point[k] += shift * strip.across[k]
    strip.on_edge, strip.nearness = clear < 1, min(max(2 - clear, 0.0), 1.0)

"""The few ways in which a tooth's section deforms under any load on one flank.

A slice of the mesh has some 800 unknowns, but loads on a flank move it in about 200 ways. They
are found on an endless gear of that section, under loads that are waves along the face: a plane
problem for each wave. A face end frees the stress that passes through a section there, so that
stress is applied as a load too. The modes are the principal components of all these solutions.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

from hobbing.numerics.points import Array
from meshing.compliance.layers import Layers, unknowns
from meshing.compliance.mesh import SLICE_LENGTH, Indices, Segment

WAVES = (0.04, 0.3, 1.2)  # radians a slice
DECAY = 0.4  # from one slice to the next, of the motion that is tried at a face end
PERIOD = 12  # teeth of the endless gear: enough to tell a neighbour from the loaded tooth
SMOOTH_LOADS = 3  # up the flank; a neighbour feels no finer detail
END_STRESSES = 24  # patterns of stress through a section
HARMONICS = 7  # round the real gear
LEFT_OUT = 2e-4  # of one solution's energy, over all of them


class Modes(NamedTuple):
    """Columns over a slice's unknowns. `cuts` move the cut before the tooth, then the one after."""

    inner: Array
    cuts: Array


def section_modes(layers: Layers, flank: Indices, inward: Array) -> Modes:
    """`inward` (slices, flank nodes, 3) are the directions of load, in cylindrical components."""
    mesh, last = layers.mesh, len(layers.computed) - 1
    size, cuts = mesh.nodes[0].size, unknowns(mesh.cuts).ravel()
    inner = np.setdiff1d(np.arange(size), np.append(cuts, unknowns(mesh.bore)))
    order, solutions = np.append(inner, cuts), []
    middle = last // 2, (last + 1) // 2  # both, so that neither face end is favoured
    for low, high in sorted({(0, 0), middle, (last, last)}):
        both = zip(layers.stiffness[low], layers.stiffness[high], strict=True)
        near, link, far = (((one + other) / 2)[order][:, order] for one, other in both)
        slices = layers.computed[[low, high], None] + np.arange(2)
        loads = np.zeros((size, len(flank)))
        loads[unknowns(flank), np.arange(len(flank))[:, None]] = inward[slices].mean(axis=(0, 1))
        ends = [near] * (high == 0) + [far] * (low == last)
        solutions += _solutions(near, link, far, ends, loads[order], len(inner))
        if (low, high) == middle:
            energy = near + far + np.cos(WAVES[1]) * (link + link.T)
            solutions += _plate(mesh, [near, link, far], loads[order], len(inner))
    inside, on_cuts = np.split(np.hstack(solutions), [len(inner)])
    first_cut = slice(len(inner), len(inner) + len(cuts) // 2)
    # The thinner the slices, the more a mode's error strains them.
    thin = np.diff(mesh.nodes[:2, 0, 2])[0] / (SLICE_LENGTH * mesh.tooth.gear.module)
    left_out = LEFT_OUT * min(thin, 1) ** 2
    shapes = _principal(inside, energy[: len(inner), : len(inner)], left_out)
    # One cut has few unknowns, so its solutions are first replaced by as few with the same spread.
    on_cut = np.transpose(np.linalg.qr(np.hstack(np.split(on_cuts, 2)).T, "r"))
    cut_shapes = np.kron(np.eye(2), _principal(on_cut, energy[first_cut, first_cut], left_out))
    modes = Modes(np.zeros((size, shapes.shape[1])), np.zeros((size, cut_shapes.shape[1])))
    modes.inner[inner], modes.cuts[cuts] = shapes, cut_shapes
    return modes


def _solutions(
    near: sparse.csr_array,
    link: sparse.csr_array,
    far: sparse.csr_array,
    ends: list[sparse.csr_array],
    loads: Array,
    inner: int,
) -> list[Array]:
    """Real motions of one section, each of about unit energy. `ends` are free slices' stiffness."""

    places = np.linspace(-1, 1, loads.shape[1])
    smooth = np.linalg.qr(legendre.legvander(places, SMOOTH_LOADS - 1)).Q

    def under_loads(gear: Callable[[Array], Array]) -> Array:
        own, after, before = gear(loads)
        return np.hstack([own, after @ smooth, before @ smooth]) / np.vdot(loads, own).real ** 0.5

    def under_stresses(gear: Callable[[Array], Array]) -> Array:
        own, *beside = gear(through)
        return np.hstack([own, *(motion[:, -END_STRESSES // 3 :] for motion in beside)])

    phases = np.exp(1j * np.array(WAVES))
    gears = [_endless(near + far + phase * link + link.T / phase, inner) for phase in phases]
    waves = [under_loads(gear) for gear in gears]
    if not ends:
        return _real(waves)
    stresses = [
        (near - far + phase * link - link.T / phase) @ wave / 2
        for phase, wave in zip(phases, waves, strict=True)
    ]
    through = np.hstack(_real(stresses))
    through = through @ np.linalg.eigh(through.T @ gears[1](through)[0].real)[1][:, -END_STRESSES:]
    found = _real([*waves, under_stresses(gears[1]), gears[2](through)[0]])
    beyond = (DECAY**2 * (near + far) + DECAY * (link + link.T)) / (1 - DECAY**2)
    for end in ends:
        gear = _endless(end + beyond, inner)
        found += [under_loads(gear).real, 2 * under_stresses(gear).real]
    return found


def _real(motions: list[Array]) -> list[Array]:
    return [part for motion in motions for part in (motion.real, motion.imag)]


def _plate(mesh: Segment, layer: list[sparse.csr_array], loads: Array, inner: int) -> list[Array]:
    """Real motions of the body, in waves round the gear that are parabolas along its real face.

    A narrow gear on a small bore stretches and bends as a plate, which no endless gear does.
    """
    (near, link, far), gear = layer, mesh.tooth.gear
    terms = np.linalg.qr(legendre.legvander(np.linspace(-1, 1, len(mesh.nodes)), 2)).Q
    first, second = terms[:-1], terms[1:]
    across = sparse.kron(link, first.T @ second)
    ends = sparse.kron(near, first.T @ first) + sparse.kron(far, second.T @ second)
    held, carried, between = _condensed(sparse.csr_array(ends + across + across.T), 3 * inner)
    # Even along the face, and rising along it.
    forces = np.kron(loads @ np.linspace(0, 1, loads.shape[1])[:, None], np.eye(3, 2)).astype(float)
    still, pulls, found = held(forces[: 3 * inner]), carried.T @ forces[: 3 * inner], []
    for harmonic in np.unique(np.geomspace(1, gear.teeth / 2 + 1, HARMONICS).round()) - 1:
        phase = np.exp(1j * harmonic * gear.pitch_angle)
        both = np.kron([[1], [phase]], np.eye(len(between) // 2))
        cuts = both @ np.linalg.solve(both.conj().T @ between @ both, both.conj().T @ pulls)
        moved = np.vstack([still + carried @ cuts, cuts])
        found.append((moved / np.sqrt((forces * moved.real).sum(axis=0))).reshape(len(loads), -1))
    return _real(found)


def _condensed(
    stiffness: sparse.csr_array, inner: int
) -> tuple[Callable[[Array], Array], Array, Array]:
    """A solver with the cuts held, the inside's motion with each of theirs, and their stiffness."""
    pull = stiffness[:inner, inner:]
    inside = stiffness[:inner, :inner].tocsc()
    factor = splu(inside, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
    carried = factor.solve(-pull.toarray())
    return factor.solve, carried, stiffness[inner:, inner:].toarray() + pull.conj().T @ carried


def _endless(stiffness: sparse.csr_array, inner: int) -> Callable[[Array], Array]:
    """From loads on a tooth's section to the motion (3, ...) of it and of its two neighbours."""
    held, carried, between = _condensed(stiffness, inner)
    # For each harmonic round the gear, how both cuts move with the first.
    phases = np.exp(2j * np.pi * np.arange(PERIOD) / PERIOD)
    both = np.stack([np.kron([[1], [phase]], np.eye(len(between) // 2)) for phase in phases])
    onto = both.conj().swapaxes(1, 2)
    harmonics = both @ np.linalg.solve(onto @ between @ both, onto)
    flexibility = np.fft.ifft(harmonics, axis=0)[[0, 1, -1]]

    def motion(loads: Array) -> Array:
        cuts = flexibility @ (loads[inner:] + carried.conj().T @ loads[:inner])
        within = carried @ cuts
        within[0] += held(loads[:inner])
        return np.concatenate([within, cuts], axis=1)

    return motion


def _principal(solutions: Array, energy: sparse.csr_array, left_out: float) -> Array:
    """Shapes of unit energy that hold all but `left_out` of the solutions' energy."""
    squares, mixes = linalg.eigh(solutions.T @ (energy @ solutions), driver="evd")
    kept = np.cumsum(squares) > left_out
    return solutions @ (mixes[:, kept] / np.sqrt(squares[kept]))

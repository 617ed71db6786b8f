"""Run an exported deck in CalculiX and read back what it found. Imports none of the product."""

import os
import re
import subprocess
from typing import NamedTuple

import numpy as np

NUMBER = r"[-+]?\d\.\d+E[-+]\d+"


class Answer(NamedTuple):
    """`root_stresses` (2, 2): for pinion and gear, the largest principal and von Mises stress."""

    pinion_turn: float
    pair_forces: dict
    root_stresses: np.ndarray
    peak_pressure: float


def run(program, deck):
    """Solve on one thread, in the deck's folder."""
    done = subprocess.run(
        [program, deck.stem],
        cwd=deck.parent,
        env=os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
        check=True,
    )
    if "*ERROR" in done.stdout or "*WARNING" in done.stdout or "Job finished" not in done.stdout:
        raise RuntimeError(f"CalculiX did not solve {deck.name} cleanly:\n{done.stdout[-2000:]}")
    return read(deck)


def read(deck):
    printed = deck.with_suffix(".dat").read_text()
    turns = re.findall(rf"set HUB and time\s+({NUMBER})\s+\d+\s+({NUMBER})", printed)
    if float(turns[-1][0]) != 2:
        raise RuntimeError(f"CalculiX did not reach the full torque in {deck.name}")
    pattern = rf"slave set GEAR_FLANK_([MP])(\d+),.*?origin[^\n]*\s+((?:{NUMBER}\s+){{3}})"
    forces = {
        int(number) * (-1 if sign == "M" else 1): float(
            np.linalg.norm(np.array(xyz.split(), float))
        )
        for sign, number, xyz in re.findall(pattern, printed, flags=re.DOTALL)
    }
    results = deck.with_suffix(".frd").read_text()
    stress, contact = _nodal(results, "STRESS"), _nodal(results, "CONTACT")
    roots = []
    for member in ("PINION", "GEAR"):
        rows = np.array([stress[node] for node in node_set(deck.read_text(), f"{member}_ROOT")])
        principal = np.linalg.eigvalsh(rows[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]])
        von_mises = np.sqrt(((principal - np.roll(principal, 1, axis=1)) ** 2).sum(axis=1) / 2)
        roots.append([principal.max(), von_mises.max()])
    return Answer(
        float(turns[-1][1]),
        {pair: force for pair, force in forces.items() if force > 0},
        np.array(roots),
        max(row[3] for row in contact.values()),
    )


def node_set(text, name):
    block = text.split(f"*NSET, NSET={name}\n")[1].split("*")[0]
    return [int(number) for number in re.findall(r"\d+", block)]


def _nodal(results, name):
    """The last block of a result, by node. Fields are 12 characters wide and may touch."""
    block = results.rsplit(f"\n -4  {name}", 1)[1].split("\n -3")[0]
    return {
        int(line[3:13]): [float(line[start : start + 12]) for start in range(13, 85, 12)]
        for line in block.splitlines()
        if line.startswith(" -1")
    }

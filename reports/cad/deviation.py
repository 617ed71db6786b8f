"""What a flank's modifications and map remove, in the format that the key `map` reads."""

from pathlib import Path

import numpy as np

from hobbing.sides import Side
from hobbing.tooth import Tooth
from reports.files import replacing


def write(path: Path, tooth: Tooth, side: Side, sections: int, points: int) -> None:
    """From face end to face end, and from the form line to the tip."""
    finish, half = tooth.finish[side], tooth.gear.face_width / 2
    rolls = np.sort(np.linspace(finish.form_roll, finish.tip_roll, points)).round(6)
    roll, z = np.meshgrid(rolls, np.linspace(-half, half, sections).round(6))
    removed = 1e3 * np.broadcast_to(finish.removed_at(roll, z), z.shape)
    lines = ["roll length (mm),z (mm),removed (um)"]
    lines += [f"{roll[at]:.6f},{z[at]:z.6f},{removed[at]:z.6f}" for at in np.ndindex(z.shape)]
    with replacing(path) as temporary:
        temporary.write_text("\n".join(lines) + "\n", encoding="ascii")

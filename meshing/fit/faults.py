"""The faults that a mounting can have: the one table for cases, ranges, remedies and sweeps."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray


class Fault(NamedTuple):
    """The `code` of the warning that tells of it, and a `clause` for any sentence.

    In a `misfit`, metal is in the way. One of the `path` remains however much backlash and tip
    clearance are given, and ends even the wider tolerance.
    """

    code: str
    clause: str
    misfit: bool = False
    path: bool = False


# By the word that results give. A fault comes before those that it can cause.
FAULTS = {
    "tip_collision": Fault("tip_interference", "the tips collide", misfit=True, path=True),
    "jam": Fault("jammed", "the pair jams", misfit=True),
    "tip_strike": Fault("tip_in_fillet", "a tip strikes a fillet or root", misfit=True),
    "not_converged": Fault("fit_unknown", "a contact solve did not converge", path=True),
    "face_end": Fault("face_end", "contact reaches a face end", path=True),
    "contact_ratio": Fault(
        "contact_ratio_below_one", "the total contact ratio is below 1", path=True
    ),
    "edge_contact": Fault("edge_contact", "a tip or a form line carries"),
    "transverse_ratio": Fault("contact_ratio_below_one", "the transverse contact ratio is too low"),
    "pattern_lost": Fault("pattern_clipped", "a fifth of the pattern is lost over a face end"),
}
MISFITS = tuple(word for word, fault in FAULTS.items() if fault.misfit)

# The transverse contact ratio must be 1, or this share of its ideal value if that is less.
LEAST_SHARE_OF_RATIO = 0.9
MOST_PATTERN_LOST = 0.2
# In modules: about what teeth yield under a usual load, so that it leaves K_Hβ near 1.5.
CLOSED_GAP = 0.005
# Above this K_Hβ, a load that falls evenly along the face has left the far end.
MOST_FACE_LOAD_FACTOR = 2.0


class Standing(IntEnum):
    """How a mounting stands without load. Between the extremes, its only faults are edges that a
    load may close: a tip after a step of up to `CLOSED_GAP`, or a face end with a gap at the other
    end of up to that, or a wider one."""

    SOUND = 0
    SMALL_STEP = 1
    NARROW_GAP = 2
    WIDE_GAP = 3
    FAULTY = 4


def edges_close(standing: ArrayLike, face_load_factor: ArrayLike) -> NDArray[np.bool_]:
    """Whether edge contact vanishes under load. The loaded contact decides, or the gap where
    there is no `face_load_factor` (NaN)."""
    standing, factor = np.asarray(standing), np.asarray(face_load_factor)
    spreads = np.where(
        np.isnan(factor), standing <= Standing.NARROW_GAP, factor <= MOST_FACE_LOAD_FACTOR
    )
    return np.asarray((standing <= Standing.SMALL_STEP) | (spreads & (standing < Standing.FAULTY)))

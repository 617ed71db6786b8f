"""The faults that a mounting can have: the one table for cases, ranges, remedies and sweeps."""

from typing import NamedTuple


class Fault(NamedTuple):
    """The `code` of the warning that tells of it, and a `clause` for any sentence."""

    code: str
    clause: str


# By the word that results give. A fault comes before those that it can cause.
FAULTS = {
    "tip_collision": Fault("tip_interference", "the tips collide"),
    "jam": Fault("jammed", "the pair jams"),
    "tip_strike": Fault("tip_in_fillet", "a tip strikes a fillet or root"),
    "not_converged": Fault("fit_unknown", "a contact solve did not converge"),
    "face_end": Fault("face_end", "contact reaches a face end"),
    "contact_ratio": Fault("contact_ratio_below_one", "the total contact ratio is below 1"),
    "edge_contact": Fault("edge_contact", "a tip or a form line carries"),
}

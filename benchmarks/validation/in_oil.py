"""Scuffing and micropitting beside two programs' figures, and the two routes beside each other."""

import tca
from benchmarks.markdown import table
from meshing.capacity.in_oil.micropitting import PRINTED_TEST, specific_film_in_test
from meshing.pair import Mounting
from tca.design.design import Design
from tca.stages.capacity.cases import as_made, from_contact
from tca.stages.capacity.standard import by_the_standard
from tests.published import scuffing

TEXT = """\
## Scuffing and micropitting

The standards' texts were not at hand. The formulas follow transcriptions of them in other programs,
so they are second-hand. The printed figures are those of {sources}.

{printed}

Two of KISSsoft's figures are **not reproduced**, nor what follows from them:

- Its integral limit at load stage 14. The standard's torque, 3.726 stage², is that of stages 1 to
  12. KISSsoft's figure implies 714 N m where that gives 730. Ours errs to the unsafe side.
- Its flash temperature on the helical pair. Its friction is what 0.6 Ra would give, and its hottest
  point is the pinion's tip, where X_J puts ours at the root. Ours errs to the safe side.

For the FZG micropitting test of an ISO VG 220 oil at stage 10, the formulas give a film of
{in_test:.3f} Ra, and KISSsoft prints {printed_test}. The limit takes the printed figure.

**No outside figure checks** these. They are tested against closed forms and invariants at most:

- rings, speed increasers, a gear that drives, and several mates in scuffing;
- X_Q under 1, and five of the six branches of X_ε;
- load sharing with relief, in classes over 7, and at an overlap ratio between 0 and 1.2;
- any oil but a mineral one, spray, and any steel but a case-hardened one;
- the micropitting limit of any other oil or stage, with the test's torques at stages 5 to 9;
- the whole of the loaded route.

### The two routes on an aligned spur pair

The FZG type C pair above, with a micropitting stage of 10. *True* teeth have no deviations, and
load factors of 1. *Class 5* has those of the published pair. A cell holds the standard's figure,
and then that of the loaded contact.

{routes}

- Both routes share the friction formulas, the bulk temperatures, the film formula and the limits.
  The standard's flash takes the tangential force, and ours the normal one, which makes ours a few
  per cent higher for the same share of the load.
- On true, unrelieved teeth the worst place is the gear's tip in the pinion's root. The standard
  gives it a third of the load. The solved teeth give it up to {tips[0]:.0f} %.
- Relief unloads the tips by either route. The standard supposes that the share then rises evenly
  from nothing, where the solution follows the relief as it is given.
- A pair that stands ahead by its pitch error takes up to {tips[1]:.0f} % on that tip, and
  misalignment gathers that at one end. The standard sees the first only through K_Hα, which is 1
  here. The limits were found on test gears that had such errors too, so **the loaded route errs to
  the safe side**.
"""
STUDY = tca.Study(**scuffing.in_oil(scuffing.FZG_C, micropitting_stage=10))
DEVIATIONS = "base_pitch_deviation profile_form_deviation mesh_misalignment shaft_misalignment"
FACTORS = "dynamic_factor contact_face_load_factor contact_transverse_load_factor"
TRUE = {f"capacity.{key}": 0 for key in DEVIATIONS.split()}
TRUE |= {f"rating.{key}": 1 for key in FACTORS.split()}
RELIEF = {"tip_relief": {"amount": "22 um", "length": 5.9}}
RELIEVED = {"pinion.modifications": RELIEF, "gear.modifications": RELIEF}


def section() -> str:
    rows = [
        [name, label, f"{printed:g}", f"{ours:.4g}", _gate(gate)]
        for name, row in scuffing.ROWS.items()
        for label, printed, ours, gate in scuffing.compared(row)
    ]
    teeth = {"True": TRUE, "True, with 22 µm of relief": TRUE | RELIEVED}
    teeth |= {"Class 5": {}, "Class 5, with that relief": RELIEVED}
    head = ["Teeth", "Highest flash (K)", "S_B", "Least film (µm)", "S_λ"]
    oil, stage, printed = PRINTED_TEST
    return TEXT.format(
        sources=" and ".join(dict.fromkeys(row.source for row in scuffing.ROWS.values())),
        printed=table(["Pair", "Figure", "Printed", "Ours", "Tested to"], rows),
        in_test=specific_film_in_test(oil, stage),
        printed_test=printed,
        tips=[100 * _tip_share(changes) for changes in (TRUE, {})],
        routes=table(head, [[name, *_routes(changes)] for name, changes in teeth.items()]),
    )


def _gate(gate: float | str | None) -> str:
    return "Shown only" if gate is None else gate if isinstance(gate, str) else f"{gate} K"


def _tip_share(changes: dict[str, object]) -> float:
    """Of the load, at most, while the gear's tip is in contact."""
    shares = [0.0]
    for at in as_made(Design(STUDY.changed(changes)), Mounting()).cycles(130e3)[0].contacts:
        on_tip = (at.strips["lean"] != 0) & (at.strips["radius"][:, 0] < 36)
        shares.append(at.forces[on_tip].sum() / at.forces.sum())
    return max(shares)


def _routes(changes: dict[str, object]) -> list[str]:
    design = Design(STUDY.changed(changes))
    iso, ours = by_the_standard(design).record, from_contact(design, Mounting())
    flash = ours.scuffing.contact_temperature_c - ours.scuffing.bulk_temperature_c
    pairs = [
        (iso.scuffing_flash.max_flash_k, flash),
        (iso.scuffing_flash_safety, ours.scuffing_safety),
        (iso.micropitting_film_um, ours.micropitting.film_um),
        (iso.micropitting_safety, ours.micropitting_safety),
    ]
    return [f"{a:#.3g} / {b:#.3g} ({100 * (b / a - 1):+.0f} %)" for a, b in pairs]

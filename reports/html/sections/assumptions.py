"""What the model takes for granted."""

from reports.html.blocks import Section, Text
from reports.results import Results

ALWAYS = (
    "A tooth is what a perfect tool and motion leave of the blank. There are no feed marks, "
    "wear or distortion from heat treatment, and no errors but those that the study gives.",
    "A hob of no given length is endless, which is the worst case for undercut and recutting.",
    "Unloaded contact is the first touch of rigid teeth, trimmed to their real tips, form lines "
    "and face ends. Edges are sharp.",
    "Mounting errors are fixed. Bearings and housing do not deflect. A shaft bends only under "
    "load, and only if the study gives it.",
    "The pinion drives. z runs along each gear’s own axis from mid-face. Module, pressure angle "
    "and profile shift are normal-section values.",
)
LOADED = (
    "Loaded contact is static, linear elastic and frictionless, with no oil film. Local deflection "
    "is that of a half-space; teeth and rim bend as finite elements, with the bore, or a "
    "ring’s outside, held rigid.",
    "Pressure on a sharp edge has no finite limit, so a peak there is that of a rounded edge.",
)
COUPLED = (
    "Under load the hub floats, and centres itself on its teeth. Without load its centre is the "
    "sleeve’s. Friction does not change how the teeth share the load.",
    "Fretting and wear are not rated. No published or measured case checks these results.",
)
RATED = "Rating formulas and the 2D finite elements assume perfect alignment."
NO_SAFETY = "No stress is compared with a material’s strength, so nothing here is a safety factor."
SAFETY = (
    "Safety factors cover pitting and tooth breakage, and with the oil’s load stages scuffing and "
    "micropitting; but not wear or flank fracture. They have not been checked against tests of "
    "real gears."
)


def section(results: Results) -> Section:
    points = list(ALWAYS)
    if any(case.loaded for case in results.typed.cases):
        points += LOADED
    if results.typed.coupling:
        points += COUPLED
    if results.typed.rating:
        points += [RATED, SAFETY if results.typed.capacity else NO_SAFETY]
    return Section("Assumptions", "What the model assumes", "", [Text("\n".join(points), "list")])

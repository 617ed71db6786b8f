"""A gear's tooth thickness, from whichever of its many forms a model gives."""

import math
from collections.abc import Iterator
from typing import Any

from tca.rexs.draft import Draft
from tca.rexs.model import Component
from tca.study.reader.quantities import LENGTH

GENERATED = "generated_addendum_modification_coefficient"
ROUNDING = 0.003  # mm, within which a size counts as the nominal one


def add_thickness(draft: Draft, name: str, gear: Component, others: list[Component]) -> None:
    """`others` are the gear's flanks, and then the settings of its manufacturing steps."""
    ways = _ways(draft, name, gear, others)
    way = next((key for key, value in ways if draft.offer({f"{name}.{key}": value})), None)
    if not _add_span_allowance(draft, name, gear, way) and not way:
        series = gear.word(
            "tooth_thickness_deviation_tolerance_series_din_3967_1978",
            "din_3967_deviation_tolerance_series",
        )
        named = f" The model names the DIN 3967 series {series}, which is not read." * bool(series)
        draft.note("Assumed", f"no thinning of the {name}: add its thickness_allowance.{named}")
    elif way in ("over_balls", "over_pins") and abs(_allowance(draft, name)) < ROUNDING:
        upper = gear.maybe("upper_backlash_allowance_balls_or_pins", units=LENGTH) or 0.0
        # Thinner teeth leave more room between a ring's balls, whatever the model's signs.
        change = abs(upper) if draft.design.gears[name == "gear"].internal else upper
        size = draft.values[f"{name}.{way}"]
        if change and draft.offer({f"{name}.{way}": size | {"size": size["size"] + change}}):
            draft.note("Assumed", f"the {name}'s {way} is nominal, plus its upper allowance.")


def _ways(
    draft: Draft, name: str, gear: Component, others: list[Component]
) -> Iterator[tuple[str, Any]]:
    nominal = draft.design.gears[name == "gear"]
    for names in ((GENERATED,), (f"{GENERATED}_upper_deviation",)):
        shifts = [each.number(*names) for each in (gear, *others)]
        if given := [shift for shift in shifts if shift is not None]:
            if len(set(given)) > 1:
                listed = ", ".join(f"{shift:g}" for shift in dict.fromkeys(given))
                draft.note("Assumed", f"the last of the {name}'s generating shifts: {listed}.")
            yield "thickness_allowance", (given[-1] - nominal.profile_shift) * _wedge(draft, name)
    if "span_measurement" in gear.attributes:
        count = gear.number("number_of_teeth_for_span_measurement")
        if count and (span := gear.number("span_measurement", units=LENGTH)):
            yield "span", {"teeth": abs(count), "length": abs(span)}
    for key in ("over_balls", "over_pins"):
        if f"size_{key}" in gear.attributes:
            ball = gear.number("diameter_of_measuring_ball_or_pin", units=LENGTH)
            if ball and (size := gear.number(f"size_{key}", units=LENGTH)):
                yield key, {"diameter": ball, "size": abs(size)}
    if arc := gear.maybe("normal_tooth_thickness_at_reference_diameter", units=LENGTH):
        yield "tooth_thickness", arc
    if arc := gear.maybe("transverse_tooth_thickness_at_reference_diameter", units=LENGTH):
        yield "tooth_thickness", arc * nominal.module * nominal.teeth / (2 * nominal.pitch_radius)


def _add_span_allowance(draft: Draft, name: str, gear: Component, way: str | None) -> bool:
    """A span's allowance A_W thins a tooth by A_W / cos alpha_n, if it is not so thin already."""
    implied = _allowance(draft, name) if way else 0.0
    is_nominal = abs(implied) < ROUNDING
    if not is_nominal and way != "span":
        return False
    limits = [
        gear.maybe(f"{end}_backlash_allowance_referenced_to_span", units=LENGTH)
        for end in ("upper", "lower")
    ]
    if not (given := [each for each in limits if each is not None]):
        return False
    cosine = math.cos(draft.design.gears[name == "gear"].pressure_angle["drive"])
    upper, lower = max(given) / cosine, min(given) / cosine
    told = " and ".join(f"{1e3 * each:g}" for each in given)
    if not is_nominal and lower - ROUNDING <= implied <= upper + ROUNDING:
        draft.note("Assumed", f"the {name}'s span already holds its allowances of {told} um.")
        _add_tolerance(draft, name, implied - lower)
        return True
    base = 0.0 if is_nominal else implied
    if not draft.offer({f"{name}.thickness_allowance": base + upper}, instead_of=f"{name}.{way}"):
        return False
    draft.note(
        "Assumed",
        f"the {name}'s span is nominal, and its allowances of {told} um are added to it. That is "
        "inferred from the schema, which does not say so. The study has the thickest teeth.",
    )
    _add_tolerance(draft, name, upper - lower)
    return True


def _add_tolerance(draft: Draft, name: str, thinner: float) -> None:
    """From the study's teeth down to the thinnest that the lower allowance admits."""
    if thinner > 1e-6:
        draft.offer({f"{name}.thickness_tolerance": thinner})


def _wedge(draft: Draft, name: str) -> float:
    """The normal thickness that a profile shift of 1 adds."""
    gear = draft.design.gears[name == "gear"]
    return gear.module * sum(map(math.tan, gear.pressure_angle))


def _allowance(draft: Draft, name: str) -> float:
    gear = draft.design.gears[name == "gear"]
    return (gear.cutting_shift - gear.profile_shift) * _wedge(draft, name)

"""The tables of the gears' materials and of their oil."""

import re
from collections.abc import Iterator
from functools import partial
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from meshing.capacity.materials import KINDS, OTHER, STEELS, Strength
from meshing.lubrication.oil import BASES, RZ_OVER_RA, Lubricant
from tca.study.reader.quantities import Count, Flag, Length, Number, Stress, quantity, within, words
from tca.study.reader.table import Conflicts, Table, key

Density = Annotated[
    float,
    BeforeValidator(partial(quantity, units={"kg/dm3": 1, "g/cm3": 1, "kg/l": 1, "kg/m3": 1e-3})),
]
Viscosity = Annotated[
    float, BeforeValidator(partial(quantity, units={"mm2/s": 1, "mm^2/s": 1, "cSt": 1}))
]
Temperature = Annotated[
    float, BeforeValidator(partial(quantity, units={"°C": 1, "C": 1, "degC": 1}))
]
Roughness = Annotated[
    Length, within(5e-5, 0.04, "mm", 'A bare number is in mm. Write Rz as in "4.8 um".')
]
Kind = Annotated[
    Literal[
        "case_hardened",
        "induction_hardened",
        "nitrided",
        "nitrocarburized",
        "through_hardened",
        "normalized",
        "pearlitic_nodular_iron",
        "malleable_iron",
        "ferritic_nodular_iron",
        "grey_iron",
        "other",
    ],
    words(
        *KINDS,
        carburized="case_hardened",
        carburised="case_hardened",
        case_carburized="case_hardened",
        case_carburised="case_hardened",
        flame_hardened="induction_hardened",
        nitrocarburised="nitrocarburized",
        quenched_and_tempered="through_hardened",
        normalised="normalized",
        gray_iron="grey_iron",
        grey_cast_iron="grey_iron",
        gray_cast_iron="grey_iron",
    ),
]
# What a steel's name stands for, and the figures that go with one steel only.
OF_A_STEEL = ("kind", "contact_limit", "bending_limit", "yield_strength", "hardness")
LEAST_LIMITS = {"contact_limit": 100, "bending_limit": 20}  # MPa, of any iron or steel


def _steel(value: object) -> str:
    def bare(text: object) -> str:
        return re.sub(r"[\s_-]", "", str(text)).lower()

    for name in STEELS:
        if bare(name) == bare(value):
            return name
    raise ValueError(
        f"this steel is not built in. Use one of {', '.join(STEELS)}; "
        "or give kind, contact_limit and bending_limit."
    )


class MaterialTable(Table):
    youngs_modulus: (
        Annotated[Stress, within(500, 2e6, "MPa", 'Steel is 206000, or "206 GPa".')] | None
    ) = key("Young's modulus", None, otherwise="206000")
    poisson_ratio: Annotated[Number, within(0, 0.5)] | None = key(
        "Poisson's ratio. Finite elements and loaded contact take at most 0.49",
        None,
        otherwise="0.3",
    )
    name: (
        Annotated[
            Literal["18CrNiMo7-6", "16MnCr5", "34CrNiMo6", "42CrMo4"], BeforeValidator(_steel)
        ]
        | None
    ) = key(
        "A built-in steel, which sets kind and both limits unless they are given", None, common=True
    )
    kind: Kind | None = key(
        "ISO 6336's kind, which sets its factors. With other, as for a plastic, both limits are "
        "your allowable stresses",
        None,
        common=True,
    )
    contact_limit: Annotated[Stress, within(1, 3000, "MPa")] | None = key(
        "σ_Hlim, the endurance limit of the flank", None, common=True
    )
    bending_limit: Annotated[Stress, within(1, 1000, "MPa")] | None = key(
        "σ_Flim, the endurance limit of the root. It is half of σ_FE", None, common=True
    )
    flank_roughness: Roughness | None = key("Rz of the flanks", None, otherwise="4.8 um")
    flank_ra: (
        Annotated[Length, within(1e-5, 0.0125, "mm", 'A bare number is in mm. Write "0.6 um".')]
        | None
    ) = key(
        "Ra of the flanks, for the film and friction. Over 0.8 um it raises the default Rz too",
        None,
        otherwise="Rz / 6",
    )
    root_roughness: Roughness | None = key("Rz of the fillets", None, otherwise="20 um")
    yield_strength: Annotated[Stress, within(100, 3000, "MPa")] | None = key(
        "Sets the notch sensitivity of kinds with no hard case", None, otherwise="the worst case"
    )
    hardness: Annotated[Number, within(80, 800, "HB")] | None = key(
        "Brinell, of a soft flank that a harder mate work-hardens", None, otherwise="no such gain"
    )
    density: Annotated[Density, within(0.5, 20, "kg/dm3")] | None = key(
        "For the dynamic factor", None, otherwise="7.83"
    )

    def over(self, shared: "MaterialTable") -> dict[str, Any]:
        """A gear's own keys over the shared ones, and both over a named steel's figures."""
        below = {name: value for name, value in shared if value is not None}
        unlike = self.kind and (self.kind == OTHER) != (shared.kind == OTHER)
        if (self.name and self.name != shared.name) or (unlike and (shared.kind or shared.name)):
            below = {name: value for name, value in below.items() if name not in OF_A_STEEL}
        if self.flank_roughness:  # a finish of its own
            below.pop("flank_ra", None)
        keys = below | {name: value for name, value in self if value is not None}
        if (rz := RZ_OVER_RA * keys.get("flank_ra", 0)) > Strength.flank_roughness / 1e3:
            keys.setdefault("flank_roughness", rz)
        steel = STEELS.get(keys.get("name", ""))
        if steel is None or keys.get("kind", steel.kind) != steel.kind:
            return keys  # treated otherwise, the steel has other limits
        return {name: value for name, value in steel._asdict().items() if value} | keys

    def _check_roughness(self) -> Conflicts:
        if self.flank_ra and self.flank_roughness and self.flank_ra >= self.flank_roughness:
            yield "flank_ra", "Ra is less than Rz, about a sixth. Give less than flank_roughness."


def missing_limits(shared: MaterialTable, **members: MaterialTable) -> Iterator[tuple[str, str]]:
    needs = {
        "kind": 'such as "case-hardened"',
        "contact_limit": "in MPa",
        "bending_limit": "in MPa",
    }
    for name, how in needs.items():
        lacking = [member for member, own in members.items() if name not in own.over(shared)]
        if lacking:
            table = "material" if len(lacking) == 2 else f"{lacking[0]}.material"
            remedy = f"Add it, {how}; or name a steel, in its own kind: {', '.join(STEELS)}."
            yield f"{table}.{name}", f"safety factors need this key. {remedy}"
    for name, least in LEAST_LIMITS.items():
        low = {
            f"{member}.material" if getattr(own, name) else "material"
            for member, own in members.items()
            if (keys := own.over(shared)).get(name, least) < least and keys.get("kind") != OTHER
        }
        remedy = f'Use at least {least} MPa; or, for a plastic or a bronze, kind = "other".'
        yield from (
            (f"{at}.{name}", f"no iron or steel is so weak. {remedy}") for at in sorted(low)
        )


class LubricantTable(Table):
    viscosity_40: Annotated[Viscosity, within(2, 5000, "mm2/s")] | None = key(
        "Kinematic viscosity at 40 °C, which is the ISO VG number",
        None,
        otherwise="dry running, with friction",
        common=True,
    )
    viscosity_100: Annotated[Viscosity, within(1, 1000, "mm2/s")] | None = key(
        "Kinematic viscosity at 100 °C", None, otherwise="that of a mineral oil"
    )
    base: (
        Annotated[
            Literal["mineral", "pao", "polyglycol"],
            words(*BASES, polyalphaolefin="pao", pag="polyglycol"),
        ]
        | None
    ) = key("Sets friction and pressure-viscosity", None, otherwise="mineral", common=True)
    temperature: Annotated[Temperature, within(-40, 200, "°C")] | None = key(
        "Of the oil as it enters the mesh", None, otherwise="70", common=True
    )
    bulk_temperature: Annotated[Temperature, within(-40, 250, "°C")] | None = key(
        "Of the teeth, where it is known",
        None,
        otherwise="the oil's for the film, and calculated for safety factors",
    )
    density: Annotated[Density, within(0.6, 2, "kg/dm3")] | None = key(
        "At 15 °C", None, otherwise="0.89"
    )
    pressure_viscosity: Annotated[Number, within(1, 60, "1/GPa")] | None = key(
        "Pressure-viscosity coefficient at the oil's temperature", None, otherwise="its base's"
    )
    friction: Annotated[Number, within(0.001, 1)] | None = key(
        "Mean coefficient of friction, for the loss", None, otherwise="by ISO/TR 14179-2"
    )
    scuffing_stage: (
        Annotated[Count, within(1, 14, "", 'Give the stage that failed; for "> 12", give 12.')]
        | None
    ) = key(
        "Its failure load stage in the FZG test A/8.3/90",
        None,
        otherwise="no safety against scuffing",
        common=True,
    )
    micropitting_stage: (
        Annotated[Count, within(5, 10, "", 'Give the stage that failed; for "> 10", give 10.')]
        | None
    ) = key(
        "Its failure load stage in the FZG test C-GF/8.3/90 of FVA 54",
        None,
        otherwise="no safety against micropitting",
        common=True,
    )
    supply: (
        Annotated[Literal["dip", "spray"], words("dip", "spray", bath="dip", jet="spray")] | None
    ) = key("For scuffing and micropitting. Sprayed teeth run the warmer", None, otherwise="dip")
    run_in: Flag | None = key(
        "Whether the flanks are run in before their full load, for scuffing",
        None,
        otherwise="false",
    )

    def _check_dry_running(self) -> Conflicts:
        if self.viscosity_40 is not None:
            return
        of_oil = [name for name, value in self if value is not None and name != "friction"]
        for name in of_oil:
            yield name, "this needs an oil. Add viscosity_40; or, to run dry, give friction alone."
        if not of_oil and self.friction is None:
            yield "viscosity_40", "this key is required. Add it; or, to run dry, give friction."

    def _check_bulk_temperature(self) -> Conflicts:
        oil = Lubricant.temperature if self.temperature is None else self.temperature
        if self.bulk_temperature is not None and self.bulk_temperature < oil:
            yield "bulk_temperature", f"teeth are no cooler than their oil. Give {oil:g} or more."

    def _check_thinning(self) -> Conflicts:
        if self.viscosity_100 and self.viscosity_40 and self.viscosity_100 >= self.viscosity_40:
            yield "viscosity_100", "oil thins as it warms. Give less than viscosity_40."

"""Loaded contact beside Hertz, the plane model, ISO 6336-1, Chao's chapter 5 and CalculiX."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

import tca
from benchmarks import calculix
from benchmarks.markdown import table
from hobbing.sides import MEMBERS
from meshing.loaded.contact import LoadedContact
from meshing.loaded.cycle import run_cycle
from meshing.loaded.model import ElasticPair, Mounted
from meshing.loaded.position import solve
from meshing.pair import Mounting
from meshing.rigid.solver import Solver
from tca.design.design import Design
from tca.stages.contact.values import ARCSECONDS
from tca.stages.rating import stage as rating
from tests.independent import hertz
from tests.published.chao_stresses import CHAO, chao_contact, chao_pair, iso_stiffness

LIGHT = 1e3  # N mm
WIDE_SPUR = tca.Study(
    pair={"module": 4},
    pinion={"teeth": 33, "face_width": 80},
    gear={"teeth": 47, "face_width": 80},
    load={"torque": 300 * 80 * 66 / 1e3},  # the standard's 300 N per mm of face
)

CHAO_NOTES = """\
Chao's "contact stress" is the von Mises stress of his bricks, so it stands beside our largest von
Mises stress below the surface, not beside the pressure. His "bending stress" stands beside our von
Mises stress in the fillets that are in tension. The ordering of contact stress is his on both
kinds of axes: large radii lowest, then concave, cylindrical and convex. The digits are not
reproduced, and his model is not given in enough detail to settle why:

- **Contact stress.** At this position two tooth pairs share the load, about 65 to 35, here and in
  CalculiX. The last column scales our value to one pair that carries it all, by Hertz's cube root.
  That is within 4 % of his convex and cylindrical pinions. The rest of his excess grows as the
  contact gets narrower, and his two members, which Hertz theory loads alike, differ by up to 47 %.
  Both point to bricks that are large beside a contact 0.3 to 0.8 mm wide. His mesh study checked
  displacement and bending stress, not contact stress.
- **Bending stress.** His mesh study reads the pinion at a radius of 65.315 mm. That is exactly
  where our flank begins, 1.5 mm above the fillet's peak, so his figures may be readings below the
  peak. He does not state his bore. His concave gear has a higher stress than its pinion, and
  130 MPa when misaligned, although its teeth and loads hardly differ from the other rows. CalculiX
  on our decks gives our values, not those (see [below](#against-calculix)).
- **Example 5.5.** Here our contact lies 5 mm toward one end of the gear's face, which raises the
  gear's root stress. Chao reports a small shift and no rise."""


CALCULIX_PAIRS = """\
Four pairs at 200 N m, each in one position in which two tooth pairs share the load. Our values are
at refinement 1. CalculiX 2.20 solved the exported decks of C3D8I bricks, once, by
`python -m benchmarks.calculix --keep`.

| Pair | Teeth, module and face (mm) | Flanks and mounting |
| --- | --- | --- |
| convex-concave | 33 and 47, 4, 20 | The `loaded` example, in its two cases |
| helical | 23 and 41, 3, 24 | 20° helix, 20 µm of tip relief, 12 µm of crowning, 0.03° of skew |
| ring | 25 in 64, 3, 18 | Spur, 20 µm of tip relief, 12 µm of crowning |
| asymmetric | 24 and 37, 3, 18 | Spur, 30° drive and 20° coast, unmodified |

Each cell has our value, CalculiX's, and the difference."""

CALCULIX_NOTES = """\
- **Wind-up and root stress.** A deck holds sectors of four to six teeth with free ends, and we hold
  the whole gear. On coarse decks (`--refinement 0.5`), three more teeth on each side
  (`--more-teeth 3`) take CalculiX's wind-up from 34.15″ to 32.65″ on the ring, and from 56.91″ to
  52.75″ on the asymmetric pair. Both are then within 0.2 % of ours. Its root stresses rise too: by
  4 % and 1 % on the ring pair, and by 7 % and 6 % on the asymmetric one. That is about the size of
  the differences above. It was not tried on the finer decks, or on the other two pairs.
- **Peak pressure.** CalculiX's is that of one node, and these decks have only three to six elements
  across the contact. On the ring, the four nodes across it read 1246, 556, 550 and 1270 MPa. On the
  helical pair the node of 1975 MPa lies beside one of 300 MPa, and the next highest anywhere has
  1618 MPa. So those two decks neither confirm nor refute our pressure. The asymmetric pair's
  profile is smooth."""


def section() -> str:
    parts = [
        "## Loaded contact",
        "### Hertz, at 1 N m",
        table(["Contact", "Value", "Here", "Hertz", "Difference"], _hertz()),
        "Semi-axes are those of the ellipse with the same second moments as the solved pressure.",
        "### Transmission error as the torque falls",
        table(["Torque (N m)", "Convex-concave pair (arcsec)"], _falling_torque()),
        "### A wide spur pair",
        "33 and 47 teeth, module 4, face 80 mm. Root stress is compared at a light load, where "
        "one pair carries alone up to the point that the plane model loads.",
        table(["Value", "Here", "Reference", "Difference"], _wide_spur()),
        "The standard's theoretical stiffness is for a solid blank at 300 N/mm. It multiplies that "
        "by 0.8 to meet measurements, which an elastic model of perfect teeth does not include. "
        "Our bore is rigid 3 modules below the root; a thicker rim lowers the stiffness.",
        "### Chao 2010, chapter 5",
        "200 N m at pinion angle 0. Stresses are in MPa, and pairs of them are pinion / gear.",
        table(
            [
                *("Source", "Gear", "Bending, printed", "Bending, here", "Pressure"),
                *("Contact, printed", "Contact, here", "As one pair"),
            ],
            map(_chao, CHAO["rows"]),
        ),
        CHAO_NOTES,
        "### Against CalculiX",
        CALCULIX_PAIRS,
        table(["Deck", "Refinement, bricks", *calculix.VALUES], _calculix()),
        CALCULIX_NOTES,
    ]
    return "\n\n".join(parts) + "\n"


def _hertz() -> Iterator[list[str]]:
    for gear in ("convex", "concave"):
        elastic = ElasticPair(chao_pair(gear))
        angle, least, greatest = hertz.middle_of_path(elastic.pair)
        contact = _solved(elastic, angle)
        expected = hertz.point_contact(
            contact.forces.sum(), least, greatest, elastic.contact_modulus
        )
        found = [contact.pressure.max(), *hertz.semi_axes(contact)]
        names = ("Peak pressure (MPa)", "Semi-major axis (mm)", "Semi-minor axis (mm)")
        for row in zip(names, found, expected, strict=True):
            yield [f"Convex on {gear}", *_beside(*row)]
    elastic = ElasticPair(Design(WIDE_SPUR).pair)
    contact = _solved(elastic, -math.pi / 66)
    curvature = (1 / 66 + 1 / 94) / math.sin(math.radians(20))
    peak, half = hertz.line_contact(contact.forces.sum() / 80, curvature, elastic.contact_modulus)
    line = "Spur, at the pitch point"
    yield [line, *_beside("Peak pressure (MPa)", contact.pressure.max(), peak)]
    yield [line, *_beside("Half-width (mm)", hertz.middle_strip(contact)[2], half)]
    yield [line, *_beside("Von Mises stress (MPa)", contact.subsurface[0], 0.557 * peak)]


def _falling_torque() -> Iterator[list[str]]:
    elastic = ElasticPair(chao_pair())
    for torque in (200, 2, 0.02, 0.0002):
        cycle = run_cycle(elastic, Mounting(), 1e3 * torque)
        assert cycle is not None
        yield [f"{torque:g}", f"{cycle.summary.transmission_error * ARCSECONDS:.3f}"]
    rigid = Solver(elastic.pair).summarise([Mounting()])[0]["transmission_error"]
    yield ["Rigid", f"{rigid * ARCSECONDS:.3f}"]


def _wide_spur() -> Iterator[list[str]]:
    design = Design(WIDE_SPUR)
    assert design.torque is not None
    elastic, plane = ElasticPair(design.pair), rating.rating_of(design, fe=True)
    light, full = (run_cycle(elastic, Mounting(), design.torque * share) for share in (1e-3, 1))
    assert light is not None and full is not None
    for member, stress in zip(MEMBERS, light.summary.root_stress * 1e3, strict=True):
        name = f"{member.capitalize()} root stress, scaled (MPa), against the 2D model"
        yield _beside(name, stress, getattr(plane, member)["fe"].stress_mpa)
    single, mesh = iso_stiffness(33, 47, plane.contact_ratio)
    alone = max(at.stiffness for at in full.contacts if len(at.pair_forces) == 1)
    for name, ours, iso in (("Single", alone, single), ("Mesh", full.summary.mean_stiffness, mesh)):
        name = f"{name} stiffness (N/(mm um)), against ISO 6336-1"
        yield _beside(f"{name}, theoretical", ours / 80e3, iso)
        yield _beside(f"{name} with C_M = 0.8", ours / 80e3, 0.8 * iso)


def _chao(row: dict) -> list[str]:
    contact = chao_contact(row)
    stress = contact.subsurface[0]
    share = contact.pair_forces[contact.heaviest_pair] / contact.forces.sum()
    extra = ", misaligned" * ("misalignment" in row) + ", large radii" * ("spherical_radii" in row)
    return [
        row["source"],
        f"{row['gear']}, {row['axes']}{extra}",
        _both(row["bending"]),
        _both(_tensile_von_mises(contact, member) for member in (0, 1)),
        f"{contact.peak_off_edge:.0f}",
        _both(row["contact"]),
        f"{stress:.0f}",
        f"{stress / share ** (1 / 3):.0f}",
    ]


def _calculix() -> Iterator[list[str]]:
    answers, differences = calculix.kept(), []
    for name, deck in calculix.DECKS.items():
        kept = answers[name]
        both = list(zip(calculix.here(deck), kept["values"], strict=True))
        differences.append([ours / theirs - 1 for ours, theirs in both])
        cells = (", ".join(_beside("", *each)[1:]) for each in both)
        yield [name, f"{kept['refinement']:g}, {kept['bricks']}", *cells]
    ranges = (f"{min(each):+.1%} to {max(each):+.1%}" for each in np.transpose(differences))
    yield ["**Range**", "", *ranges]


def _tensile_von_mises(contact: LoadedContact, member: int) -> float:
    root = contact.mounted.elastic.compliances[member].root_stresses(contact.loads(member))
    return float(root.von_mises[root.larger + root.smaller > 0].max())


def _solved(elastic: ElasticPair, angle: float) -> LoadedContact:
    contact = solve(Mounted(elastic), angle, LIGHT)
    assert contact is not None
    return contact


def _both(values: Iterable[float | None]) -> str:
    return " / ".join("-" if value is None else f"{value:.0f}" for value in values)


def _beside(name: str, ours: float, reference: float) -> list[str]:
    return [name, f"{ours:.4g}", f"{reference:.4g}", f"{ours / reference - 1:+.1%}"]


if __name__ == "__main__":
    print(section())

"""A drawing's terms in, and inspection sizes out."""

import math
import random

import ezdxf
import pytest

import tca
from reports.html.sections import gear_data
from tca.design.design import Design
from tca.stages.teeth.geometry import brief_findings, with_inspection
from tests.published.drawings import PAIRS, misses, study_of

COS, TAN = math.cos(math.radians(20)), math.tan(math.radians(20))
HELICAL = {"pinion.helix_angle": 20, "pinion.hand": "right"}
HELICAL |= {"gear.helix_angle": 20, "gear.hand": "left"}
FIT = {"pinion.profile_shift": "fit", "gear.profile_shift": "fit"}


def study(changes=(), **pair):
    gears = {"pinion": {"teeth": 20, "face_width": 20}, "gear": {"teeth": 41, "face_width": 20}}
    return tca.Study(pair={"module": 2}, **gears).changed(
        {f"pair.{key}": value for key, value in pair.items()} | dict(changes)
    )


def sizes(of, member=0):
    design = Design(of)
    gear = design.gears[member]
    return with_inspection(brief_findings(gear), design, gear).inspection


def backlash(of):
    from meshing.fit.verdict import judge
    from meshing.pair import Mounting
    from meshing.rigid.solver import Solver

    return judge(Solver(Design(of).pair, "drive", of.contact.positions), Mounting()).play[0]


def warnings(of):
    return {warning.code: warning.message for warning in tca.check(of).typed.warnings}


@pytest.mark.parametrize("pair", PAIRS, ids=lambda pair: pair["name"])
def test_published_pairs_typed_as_on_their_drawings(pair):
    for key, miss in misses(pair).items():
        assert abs(miss) < (0.007 if key == "form_diameter" else 0.002), key
    for way in ("span", "over_balls", "over_pins"):
        for gear in Design(study_of(pair, way)).gears:
            assert gear.thickness_allowance == pytest.approx(pair[gear.name]["allowance"], abs=1e-3)


KINDS = {
    "external": {},
    "ring": {"gear.internal": True},
    "hobbed": {"gear.tool.kind": "hob"},
    "convex": {"gear.form": "convex", "gear.spherical_radius": 150},
    "concave": {"gear.form": "concave", "gear.spherical_radius": 200},
    "shaped asymmetric": {"gear.tool.kind": "shaper", "pair.pressure_angle.drive": 25},
    "modified": {"gear.modifications": {"lead_crowning": 0.02, "profile_slope": 0.03}},
}


@pytest.mark.parametrize("odd", [0, 1])
@pytest.mark.parametrize("helical", [False, True])
@pytest.mark.parametrize(
    "kind",
    [k if k in ("external", "ring") else pytest.param(k, marks=pytest.mark.release) for k in KINDS],
)
def test_an_inspection_size_typed_back_in_gives_the_same_tooth(kind, helical, odd):
    draw, ring = random.Random(f"{kind}{helical}{odd}"), kind == "ring"
    changes = KINDS[kind] | {
        "gear.teeth": 2 * draw.randint(25 if ring else 12, 40) + odd,
        "gear.profile_shift": draw.uniform(-0.3, 0.3),
        "gear.helix_angle": helical * draw.uniform(8, 20),
        "gear.hand": draw.choice(["right", "left"]),
        "gear.face_width": 24,
    }
    blank, allowance = study(changes), draw.uniform(-0.2, 0)
    found = sizes(blank.changed({"gear.thickness_allowance": allowance}), 1)
    balls = {"diameter": found.ball_diameter_mm}
    ways = {
        "over_balls": balls | {"size": found.over_balls_mm},
        "tooth_thickness": found.tooth_thickness_mm,
        "over_pins": balls | {"size": found.over_pins_mm},
        "span": {"teeth": found.span_teeth, "length": found.span_mm},
    }
    if (ring and helical) or kind == "concave":
        assert math.isnan(ways.pop("over_pins")["size"])
    if (ring and helical) or "asymmetric" in kind:
        assert ways.pop("span")["teeth"] is None
    for key, size in ways.items():
        gear = Design(blank.changed({f"gear.{key}": size})).gears[1]
        assert gear.thickness_allowance == pytest.approx(allowance, abs=1e-6), key


def test_a_ring_has_the_sizes_of_the_external_gear_that_fills_its_spaces():
    ring = {"gear.internal": True, "gear.teeth": 61, "gear.profile_shift": 0.2}
    found = sizes(study(ring | {"gear.inspection": {"span_teeth": 7, "ball_diameter": 3.5}}), 1)
    involute = TAN - math.radians(20)
    assert found.span_mm == pytest.approx(2 * COS * (6.5 * math.pi + 61 * involute - 0.4 * TAN))
    center = (found.over_balls_mm + 3.5) / math.cos(math.pi / 122)
    angle = math.acos(122 * COS / center)
    wanted = involute + (math.pi / 2 - 0.4 * TAN) / 61 - 3.5 / (122 * COS)
    assert math.tan(angle) - angle == pytest.approx(wanted)


def test_sizes_are_of_the_tooth_as_made():
    gauge = {"pinion.inspection.span_teeth": 3}
    plain = sizes(study(gauge)).span_mm
    thinned = sizes(study(gauge | {"pinion.thickness_reduction": 0.1})).span_mm
    assert plain - thinned == pytest.approx(0.1 * COS)
    relief = {"pinion.modifications.tip_relief": {"amount": 0.02, "length": 6}}
    made = sizes(study(gauge | relief)).span_mm
    into_relief = made / 2 - (math.sqrt(22**2 - (20 * COS) ** 2) - 6)
    assert plain - made == pytest.approx(0.04 * into_relief / 6)


def test_a_size_that_cannot_be_measured_is_missing_with_a_note():
    found = sizes(study(HELICAL | {"gear.face_width": 4}), 1)
    assert found.span_teeth is None
    assert "face is too narrow" in found.notes[0]
    assert found.over_balls_mm > 0
    assert "mid-face" in sizes(study({"pinion.form": "convex", "pinion.face_width": 6})).notes[0]


def test_an_allowance_deepens_the_root_and_leaves_the_tip_and_the_centres():
    design = Design(study({"pinion.thickness_allowance": -0.1}))
    assert design.teeth[0].survey.root_radius == pytest.approx(17.5 - 0.05 / TAN)
    assert (design.gears[0].tip_radius, design.nominal_mounting[0]) == pytest.approx((22, 61))


def test_root_and_bore_diameters_hold_whatever_the_thickness():
    terms = {"pinion.root_diameter": 34.5, "pinion.bore_diameter": 12}
    tooth = Design(given := study(terms, backlash=0.2)).teeth[0]
    assert tooth.survey.root_radius == pytest.approx(17.25)
    assert tooth.rim_radius == pytest.approx(6)
    assert tca.Study(**given.as_dict()) == given


def test_other_measures_of_size():
    assert Design(study(HELICAL, module=None, transverse_module=3)).gears[0].pitch_radius == 30
    inch = Design(study(module=None, circular_pitch="0.25 in"))
    assert inch.gears[0].module == pytest.approx(6.35 / math.pi)


def test_a_stub_pitch_sets_the_size_and_the_depth(tmp_path, caplog):
    teeth = {"pinion.teeth": 27, "gear.teeth": 72, "gear.internal": True}
    stub = study(teeth | {"gear.tool.addendum_factor": 1.25}, module=None, diametral_pitch="4/5")
    stub.save(path := tmp_path / "stub.toml")
    for same in (stub, tca.load_study(path), tca.Study(**stub.as_dict())):
        pinion, ring = (design := Design(same)).gears
        assert (pinion.module, design.nominal_mounting[0]) == pytest.approx((6.35, 142.875))
        assert pinion.tip_radius - pinion.pitch_radius == pytest.approx(5.08)
        assert (pinion.tool.addendum_factor, ring.tool.addendum_factor) == (1, 1.25)
    for text, pitch in {"16/32": 16, "2.5 / 5": 2.5, "2 1/2": 2.5, "1/2": 0.5, "3/4": 0.75}.items():
        caplog.clear()
        (other := tmp_path / "other.toml").write_text(path.read_text().replace("4/5", text))
        assert Design(tca.load_study(other)).gears[0].module == pytest.approx(25.4 / pitch)
        assert ("read as the fraction" in caplog.text) == (pitch < 1)


RING = {"gear.internal": True, "gear.teeth": 60}


@pytest.mark.parametrize(("changes", "distance"), [({}, 62), (HELICAL, 64.5), (RING, 40.5)])
def test_two_fitted_shifts_give_no_backlash_and_equal_sliding(changes, distance):
    fitted = study(changes | FIT, center_distance=distance)
    pinion, gear = Design(fitted).gears
    assert backlash(fitted) == pytest.approx(0, abs=1e-6)
    first, second, way = pinion.base_radius("drive"), gear.base_radius("drive"), gear.outward
    line, ratio = math.sqrt(distance**2 - (second + way * first) ** 2), second / first
    end, start = (
        math.sqrt(pinion.tip_radius**2 - first**2),
        math.sqrt(gear.tip_radius**2 - second**2),
    )
    assert start / (ratio * way * (line - start)) == pytest.approx(ratio * end / (line - way * end))


def test_one_fitted_shift_makes_up_the_sum():
    given = {"pinion.teeth": 12, "gear.teeth": 24, "pinion.profile_shift": 0.6}
    loose = study(given, module=3, center_distance=56.5)
    assert '"fit"' in warnings(loose)["loose_center_distance"]
    summary = tca.check(loose.changed({"gear.profile_shift": "Fit"})).summary
    assert summary["gear"]["profile_shift"] == pytest.approx(0.36, abs=5e-4)


def test_two_given_tips_tell_how_the_shifts_were_shared():
    pair = next(pair for pair in PAIRS if pair["name"] == "helix30_z25_40")
    shifts = [gear.profile_shift for gear in Design(study_of(pair).changed(FIT)).gears]
    assert shifts == pytest.approx([0.3, -0.1], abs=5e-4)


@pytest.mark.parametrize(
    "changes",
    [
        HELICAL | {"pair.center_distance": 64.95},
        RING | {"gear.addendum_factor": 0.8, "pair.pressure_angle.drive": 25},
        HELICAL | {"gear.hand": "right", "pair.shaft_angle": 40},
        HELICAL | {"pinion.form": "convex", "pinion.spherical_radius": 200},
        {"gear.modifications.lead_slope": 0.03},
    ],
)
def test_backlash_is_what_the_pair_then_has_and_is_shared_equally(changes):
    given = study(changes, backlash=0.15)
    assert backlash(given) == pytest.approx(0.15, abs=3e-5)
    pinion, gear = Design(given).gears
    assert pinion.thickness_allowance == gear.thickness_allowance


def test_backlash_is_left_to_the_gear_that_gives_no_thickness():
    pinion, gear = Design(study({"pinion.thickness_reduction": 0.04}, backlash=0.15)).gears
    assert pinion.thickness_allowance == 0
    assert gear.thickness_allowance == pytest.approx(0.04 - 0.15 / COS)


SPAN = {"pinion.span": {"teeth": 3, "length": 15.25}}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (SPAN | {"pinion.tooth_thickness": 3.1}, "tooth_thickness = 3.1: span.length .* 15.25"),
        (SPAN | {"pinion.thickness_allowance": 0}, "allowance = 0: span.length .* 15.25"),
        (SPAN | {"pinion.thickness_reduction": 0.1}, "reduction = 0.1: span.length .* 15.25"),
        (SPAN | {"gear.tooth_thickness": 3, "pair.backlash": 0.2}, "= 0.2: .* 15.25 .* = 3 "),
        ({"pinion.span": {"teeth": 4, "length": 15.25}}, "length = 15.25: .* it is 21.2251 mm"),
        (SPAN | {"pair.pressure_angle.drive": 25}, "asymmetric teeth have no one span"),
        ({"pinion.span": {"teeth": 6, "length": 33}}, "would not touch the working flanks"),
        ({"pinion.over_pins": {"diameter": 3.5, "size": 1.76}}, "size = 1.76: no tooth"),
        ({"pinion.span": 15.3}, "{ teeth = ..., length = ... }"),
        ({"pair.circular_pitch": 6}, "circular_pitch = 6: module is given too, as 2"),
        ({"gear.root_diameter": 77, "gear.tool.addendum_factor": 1.25}, "= 77: .* as 1.25"),
        ({"gear.root_diameter": 83}, "root_diameter = 83: .* Use 70 to 81.6 mm"),
        ({"gear.bore_diameter": 20, "gear.rim_thickness": 9}, "= 20: rim_thickness .* as 9"),
        ({"gear.bore_diameter": 78}, "bore_diameter = 78: .* less than 77 mm"),
        (RING | {"gear.bore_diameter": 78}, "a ring has none"),
        (FIT, "no centre distance to fit"),
        (FIT | {"pair.center_distance": 90}, "center_distance = 90: .* belong at 61 mm"),
        ({"pair.backlash": 50}, "backlash = 50: no teeth have it"),
        (
            HELICAL | {"pair.module": None, "pair.transverse_module": 2, "gear.helix_angle": 30},
            "give each gear its own",
        ),
    ],
)
def test_contradictions_are_refused_with_both_values(changes, words):
    with pytest.raises(tca.InputError, match=words):
        Design(study(changes)).gears  # noqa: B018


def test_a_span_that_implies_a_shift_is_warned_of():
    found = warnings(study({"pinion.span": {"teeth": 3, "length": 15.731}}, center_distance=61.7))
    assert "as if its profile shift were 0.300" in found["unusual_allowance"]


@pytest.mark.release
def test_terms_are_swept_and_optimised():
    vary = {"pinion.span.length": [15.2, 15.3], "gear.profile_shift": [0, "fit"]}
    given = study(SPAN | {"sweep": {"vary": vary}}, center_distance=61.2, backlash=0.1)
    table = {name.split("/")[-1]: column for name, column in tca.run(given).arrays.items()}
    assert table["pinion.inspection.span_mm"] == pytest.approx(table["pinion.span.length_mm"])
    assert table["backlash_mm"] == pytest.approx([0.1] * 4, abs=1e-5)
    terms = SPAN | {"pinion.root_diameter": 35, "pinion.bore_diameter": 10, "load.torque": 50}
    given = study(terms | {"optimize.vary": ["drive_pressure_angle"]}, backlash=0.1)
    improved = tca.Study(**tca.optimize(given).study)
    tooth = Design(improved).teeth[0]
    assert improved.pair.pressure_angle.drive > 20
    assert tooth.gear.thickness_allowance == pytest.approx(
        Design(given).gears[0].thickness_allowance
    )
    assert (2 * tooth.gear.root_radius, 2 * tooth.rim_radius) == pytest.approx((35, 10))
    assert backlash(improved) == pytest.approx(0.1, abs=1e-5)


def test_an_assumed_bore_is_no_drawing_data(tmp_path):
    given = study(SPAN).changed({"gear.bore_diameter": 20})
    tables = gear_data.section(tca.check(given)).blocks[0].blocks
    assert ["Bore diameter", "-", "20.000"] in [row for table in tables for row in table.rows]
    tca.export(given, path := tmp_path / "pinion.dxf", member="pinion")
    texts = [text.dxf.text for text in ezdxf.readfile(path).layout("Gear data").query("TEXT")]
    assert "Bore diameter" not in texts and "bore is assumed" in " ".join(texts)


def test_the_report_and_the_dxf_have_one_gear_data_block(tmp_path):
    given = study(SPAN)
    tables = gear_data.section(tca.check(given)).blocks[0].blocks
    rows = [row for table in tables for row in table.rows]
    assert ["Span", "15.250", "27.718"] in rows
    tca.export(given, path := tmp_path / "pair.dxf")
    texts = [text.dxf.text for text in ezdxf.readfile(path).layout("Gear data").query("TEXT")]
    assert texts[3 : 3 + 3 * len(rows)] == [cell for row in rows for cell in row]
    entities = path.read_text("utf-8").split("ENTITIES")[1].split("ENDSEC")[0].split("\n")
    kinds = [
        kind for code, kind in zip(entities[1::2], entities[2::2], strict=False) if code == "  0"
    ]
    assert set(kinds) - {""} == {"LWPOLYLINE", "CIRCLE"}

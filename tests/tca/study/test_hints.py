"""A hint for an unknown key never leads to another quantity."""

import re

import pytest

import tca
from tca.study.reader.hints import OF_MEMBER, meant
from tca.study.reader.keys import names_of
from tca.sweep.table import read_table

GEAR = {"teeth": 20, "face_width": 20}
STUDY = tca.Study(pair={"module": 2}, pinion=GEAR, gear=GEAR)


def hint(refused):
    with pytest.raises(tca.InputError) as error:
        refused()
    found = re.search(r"Did you mean (.*?)[,?]", str(error.value))
    return found and re.sub(r'"|pinion\.|\.amount', "", found[1])


@pytest.mark.parametrize(
    ("key", "wanted"),
    [
        ("pinion.dedendum_factor", "tool.addendum_factor"),
        ("pinion.dedendum_facter", "tool.addendum_factor"),
        ("pinion.adendum_factor", "addendum_factor"),
        ("pinion.bore", "bore_diameter"),
        ("pinion.facewidth", "face_width"),
        ("pinion.crowning", "modifications.lead_crowning or modifications.profile_crowning"),
        ("pinion.tip_relief", "modifications.tip_relief"),
        ("pinion.lead_crownig", "modifications.lead_crowning"),
        ("pinion.backlash", "pair.backlash"),
        ("pinion.pitch_diameter", None),
        ("pinion.base_diameter", None),
        ("pinion.top_diameter", None),
        ("pinion.pitch_radius", None),
        ("pinion.tip_radius", None),
        ("pinion.web_thickness", None),
        ("pinion.chordal_addendum", None),
        ("pinion.load_angle", None),
        ("pinion.lead", None),
        ("pinion.tool.dedendum_factor", None),
        ("pinion.tool.profile_shift", None),
        ("pinion.tool.pitch_diameter", None),
        ("pair.transverse_pressure_angle", None),
        ("pair.transverse_diametral_pitch", None),
        ("pair.axial_module", None),
    ],
)
def test_tables_sweeps_and_headers_give_the_same_sound_hint(key, wanted, tmp_path):
    (path := tmp_path / "rows.csv").write_text(f"axial_shift,{key}\n0,1\n")
    assert hint(lambda: STUDY.changed({key: 1})) == wanted
    assert hint(lambda: STUDY.changed({"sweep": {"vary": {key: [1]}}})) == wanted
    assert hint(lambda: read_table(str(path))) == wanted


def test_every_other_name_leads_to_a_key():
    keys = names_of(tca.Study)
    assert [name for name in OF_MEMBER if not meant(f"gear.{name}", keys)[0]] == []


def test_no_key_is_taken_for_a_slip_of_another_in_its_table():
    keys = [key for key in names_of(tca.Study) if not key.startswith("gear.")]
    for key in keys:
        table = key.rpartition(".")[0]
        found, _ = meant(key, [other for other in keys if other != key])
        assert not [k for k in found if k != key and k.rpartition(".")[0] == table], key

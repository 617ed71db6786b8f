"""The form's texts, and what saving does to a user's file."""

import tomllib

import pytest

import tca
from hobbing.errors import FileError
from tca.cli.example import shipped
from tca.live.document import Document
from tca.live.draft import Draft, fields_of, value_of
from tca.live.form import study_form
from tca.study.members.gears import FilletTable
from tca.study.reader.keys import keys_of

STUDY = """\
# From drawing 114
Title = "Output stage"

[pair]
Module = "0.125 in"    # as drawn
pressure_angle = 20    # standard

[pinion]
teeth = 21   # prime
face-width = "1 1/4 in"
tool.kind = "rack"

[gear]
teeth = 40
face_width = 30.0
internal = False

[[case]]
name = "first"   # goes

[[case]]
name = "second"  # stays
vertical_misalignment = "30 arcmin"
"""


@pytest.fixture
def document(tmp_path):
    (tmp_path / "study.toml").write_text(STUDY)
    return Document.open(tmp_path / "study.toml")


def names_in(fields, prefix=""):
    for field in fields:
        yield prefix + field["name"]
        if not field["listed"]:
            yield from names_in(field["keys"], f"{prefix}{field['name']}.")


def test_the_form_has_every_declared_key():
    assert list(names_in(study_form())) == [key.name for key in keys_of(tca.Study)]


@pytest.mark.parametrize("name", shipped())
def test_an_example_passes_through_the_form_unchanged(name, tmp_path):
    path = tmp_path / "study.toml"
    path.write_text(shipped()[name], encoding="utf-8")
    document = Document.open(path)
    assert Draft(document.texts, tmp_path).study() == tca.load_study(path)
    assert document.text_with(document.texts) == shipped()[name]


def test_saving_changes_only_what_was_edited(document):
    texts = document.texts
    texts["pinion"] |= {"teeth": "23", "thickness_reduction": "50 um"}
    texts["pair"]["pressure_angle"] = {"drive": "25", "coast": "20"}
    texts["case"] = [texts["case"][1], {"name": '12 "#', "axial_shift": ".5"}]
    texts["load"] = {"torque": "80 lbf ft"}
    text = document.saved(texts, document.version).text
    assert document.path.read_text() == text
    for line in (
        "# From drawing 114",
        'Module = "0.125 in"    # as drawn',
        "pressure_angle = {drive = 25, coast = 20}    # standard",
        "teeth = 23   # prime",
        'face-width = "1 1/4 in"',
        'thickness_reduction = "50 um"',
        'name = "second"  # stays',
        'vertical_misalignment = "30 arcmin"',
    ):
        assert line in text.split("\n")
    study = tca.load_study(document.path)
    assert study == Draft(texts, document.folder).study()
    assert study.case_names == ["second", '12 "#'] and study.case[1].axial_shift == 0.5


def test_saving_keeps_a_link_its_rights_and_its_line_ends(tmp_path):
    real, link = tmp_path / "real.toml", tmp_path / "link.toml"
    real.write_text(STUDY, newline="\r\n")
    real.chmod(0o600)
    link.symlink_to(real)
    document = Document.open(link)
    document.saved(document.texts | {"title": "New"}, document.version)
    assert link.is_symlink() and real.stat().st_mode & 0o777 == 0o600
    assert b'Title = "New"\r\n' in real.read_bytes()


def test_a_file_that_changed_on_disk_is_not_overwritten(document):
    document.path.write_text(STUDY + "# a colleague's note\n")
    with pytest.raises(FileError, match="changed on disk"):
        document.saved(document.texts | {"title": "New"}, document.version)
    assert document.path.read_text() == STUDY + "# a colleague's note\n"


def test_a_faulty_draft_is_not_saved(document):
    with pytest.raises(tca.InputError, match=r"pair\.module"):
        document.saved(document.texts | {"pair": {"module": "4 kg"}}, document.version)
    assert document.path.read_text() == STUDY


def test_a_new_table_can_be_added_anywhere(document):
    texts = document.texts
    texts["pinion"]["modifications"] = {"tip_relief": {"amount": "20 um", "length": "3"}}
    texts["pinion"]["tool"]["tip_radius_factor"] = {"drive": "0.2", "coast": "0.3"}
    texts["load"] = {"spectrum": [{"torque": t, "speed": "900", "share": "0.5"} for t in "58"]}
    text = document.text_with(texts)
    assert "teeth = 21   # prime" in text.split("\n")
    assert tca.Study(**tomllib.loads(text)) == Draft(texts, document.folder).study()


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("1, 2.5, 3 um", [1, 2.5, "3 um"]),
        ("[1,2]", [1, 2]),
        ("1 -2\t3", [1, -2, 3]),
        ("7", [7]),
        ("0,5; 1", ["0,5", 1]),  # for the study to refuse, not to read as 0 and 5
        ("pitch, left.csv", "pitch, left.csv"),
    ],
)
def test_a_list_needs_no_brackets(typed, read):
    assert value_of(typed, fields_of(FilletTable)["bezier"]) == read


def test_no_file_outside_the_folder_is_read(tmp_path):
    (folder := tmp_path / "study").mkdir()
    for place in (tmp_path, folder):
        (place / "loads.csv").write_text("torque,speed,share\n10,100,1\n")
    (folder / "link.csv").symlink_to(tmp_path / "loads.csv")
    (folder / "study.toml").write_text(STUDY)
    texts = Document.open(folder / "study.toml").texts
    assert Draft(texts | {"load": {"spectrum": "loads.csv"}}, folder).study().load.spectrum
    for name in ("../loads.csv", str(tmp_path / "loads.csv"), "link.csv"):
        with pytest.raises(tca.InputError, match="outside the study's folder"):
            Draft(texts | {"load": {"spectrum": name}}, folder).study()
    (folder / "study.toml").write_text(STUDY + '[load]\nspectrum = "../loads.csv"\n')
    with pytest.raises(tca.InputError, match="outside the study's folder"):
        Document.open(folder / "study.toml")

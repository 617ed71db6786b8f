"""The form's texts, and what saving does to a user's file."""

import tomllib

import pytest

import tca
from hobbing.errors import FileError
from tca.examples import shipped
from tca.live.document import Document, version_of
from tca.live.draft import Draft, fields_of, value_of
from tca.live.form import study_form
from tca.live.library import STARTS, Library
from tca.study.members.gears import FilletTable
from tca.study.reader.keys import keys_of
from tca.study.reading import study_in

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


def saved(path, change):
    document = Document.open(path)
    texts = document.texts
    change(texts)
    document.save(texts, path, version_of(document.text))
    return path.read_bytes()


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
    document.save(texts, path := document.folder / "study.toml", version_of(STUDY))
    text = path.read_text()
    for line in (
        "# From drawing 114",
        'Module = "0.125 in"    # as drawn',
        "pressure_angle = { drive = 25, coast = 20 }    # standard",
        "teeth = 23   # prime",
        "internal = False",
        'face-width = "1 1/4 in"',
        'thickness_reduction = "50 um"',
        'name = "second"  # stays',
        'vertical_misalignment = "30 arcmin"',
    ):
        assert line in text.split("\n")
    study = tca.load_study(path)
    assert study == Draft(texts, document.folder).study()
    assert study.case_names == ["second", '12 "#'] and study.case[1].axial_shift == 0.5


def test_saving_keeps_a_link_its_rights_and_its_line_ends(tmp_path):
    real, link = tmp_path / "real.toml", tmp_path / "link.toml"
    real.write_text(STUDY, newline="\r\n")
    real.chmod(0o600)
    link.symlink_to(real)
    saved(link, lambda texts: texts.update(title="New"))
    assert link.is_symlink() and real.stat().st_mode & 0o777 == 0o600
    assert b'Title = "New"\r\n' in real.read_bytes()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_untouched_bytes_stay_in_any_encoding_and_with_mixed_line_ends(encoding, tmp_path):
    text = "# Geprüft\n" + STUDY.replace("as drawn\n", "as drawn\r\n").rstrip()
    (path := tmp_path / "study.toml").write_bytes(text.encode(encoding))
    after = saved(path, lambda texts: texts.update(title="Größe"))
    assert after == text.replace("Output stage", "Größe").encode(encoding)


SPECTRUM = """
[load]
spectrum = [
  # light
  { torque = 5, speed = 900, share = 0.5 },
  { torque = 8, speed = 900, share = 0.5 }  # heavy
]

[sweep.vary]
axial_shift = [
  0,  # none
  1,  # much
]

# The end
"""


def test_entries_keep_their_comments_and_new_tables_follow_their_kind(tmp_path):
    def change(texts):
        _, heavy = texts["load"]["spectrum"]
        texts["load"]["spectrum"] = [heavy, {"torque": "2", "speed": "9", "share": "0.5"}]
        texts["sweep"]["vary"] = "{ axial_shift = [0, 0.5, 1] }"
        texts["case"][1:] = [{"name": "third"}]
        texts["contact"] = {"positions": "9"}
        del texts["pair"]["pressure_angle"]

    (path := tmp_path / "study.toml").write_text(STUDY + SPECTRUM)
    text = saved(path, change).decode()
    assert "# removed: pressure_angle = 20    # standard\n" in text
    assert text.endswith(
        """[[case]]
name = "first"   # goes

[[case]]
name = "third"

[load]
spectrum = [
  { torque = 8, speed = 900, share = 0.5 },  # heavy
  { torque = 2, speed = 9, share = 0.5 }
]

[sweep.vary]
axial_shift = [
  0,  # none
  0.5,
  1,  # much
]

[contact]
positions = 9

# The end
"""
    )


@pytest.mark.parametrize(
    ("text", "on_disk", "change", "why"),
    [
        (STUDY, STUDY + "# a colleague's note\n", {"title": "New"}, "changed on disk"),
        ("# Geprüft\n" + STUDY, None, {"title": "歯車"}, "encoding cannot hold"),
        (
            "sweep = { vary = { axial_shift = [0,  # none\n1] }, seed = 1 }\n" + STUDY,
            None,
            {"sweep": {"vary": "{ center_distance_error = [0, 1] }", "seed": "1"}},
            "would move a comment",
        ),
    ],
)
def test_what_would_lose_text_is_refused_and_a_copy_can_be_saved(
    text, on_disk, change, why, tmp_path
):
    (path := tmp_path / "study.toml").write_text(on_disk or text, "cp1252")
    document, before = Document(text, tmp_path), path.read_bytes()
    texts = document.texts | change
    with pytest.raises(FileError, match=why):
        document.save(texts, path, version_of(text))
    with pytest.raises(FileError, match="exists already"):
        document.save_copy(texts, path)
    assert path.read_bytes() == before
    assert document.save_copy(texts, copy := tmp_path / "copy.toml").count("#") >= text.count("#")
    assert tca.load_study(copy) == Draft(texts, tmp_path).study()


def test_a_faulty_draft_is_not_saved(document):
    with pytest.raises(tca.InputError, match=r"pair\.module"):
        saved(path := document.folder / "study.toml", lambda t: t.update(pair={"module": "4 kg"}))
    assert path.read_text() == STUDY


def test_only_studies_in_the_folder_are_opened(document):
    (inner := document.folder / "inner").mkdir()
    (inner / "notes.txt").write_text(STUDY)
    (inner / "link.toml").symlink_to(document.folder / "study.toml")
    for name in ("first.toml", "second.toml"):
        (inner / name).write_text(STUDY)
    library = Library(inner / "first.toml")
    assert library.opened({"file": "second.toml"})["source"] == STUDY
    for name in ("../study.toml", str(document.folder / "study.toml"), "link.toml", "notes.txt"):
        with pytest.raises(tca.InputError, match=r"not within|no study's name"):
            library.opened({"file": name})


@pytest.mark.parametrize("name", ["Plain pair", "Spherical pair", "Coupling"])
def test_a_fresh_start_has_no_warning(name):
    assert tca.check(tca.Study(**tomllib.loads(STARTS[name]))).summary["warnings"] == []


def test_a_new_table_can_be_added_anywhere(document):
    texts = document.texts
    texts["pinion"]["modifications"] = {"tip_relief": {"amount": "20 um", "length": "3"}}
    texts["pinion"]["tool"]["tip_radius_factor"] = {"drive": "0.2", "coast": "0.3"}
    texts["load"] = {"spectrum": [{"torque": t, "speed": "900", "share": "0.5"} for t in "58"]}
    text = document.text_with(texts)
    assert "teeth = 21   # prime" in text.split("\n")
    assert study_in(text) == Draft(texts, document.folder).study()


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

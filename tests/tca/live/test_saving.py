"""Save, on commented files in random layouts, after random edits."""

import copy
import random
import re
from dataclasses import dataclass

import pytest

import tca
from tca.live.document import Document, version_of
from tca.live.draft import ORIGIN, Draft

STUDY = {
    "pair": {"module": "2.50", "backlash": "'120 um'"},
    "pinion": {"teeth": "21", "face_width": "32.0", "profile_shift": "+0.35"},
    "pinion.modifications": {"lead_crowning": '"10 um"', "twist": "1e-3"},
    "pinion.modifications.tip_relief": {"amount": '"20 um"', "length": "2"},
    "gear": {"teeth": "65", "face_width": '"3 cm"', "internal": "false"},
    "load": {"torque": "1_000", "speed": "900"},
    "contact": {"positions": "41"},
}
OPTIONAL = ("pinion.modifications", "pinion.modifications.tip_relief", "load", "contact")
SETTINGS = {
    "title": ['A "#" title', "[x] = 1"],
    "pair.module": ["3", "0.1 in"],
    "pair.backlash": ["0.2", None],
    "pair.pressure_angle": ["22", {"drive": "25", "coast": "20"}],
    "pinion.profile_shift": ["0.1", None],
    "pinion.modifications.twist": ["2 um", None],
    "pinion.modifications.drive.lead_slope": ["3 um"],
    "pinion.tool.kind": ["rack"],
    "gear.internal": [None],
    "gear.modifications.lead_crowning": ["5 um"],
    "contact.marking_thickness": ["5 um"],
    "mounting.axial_shift": ["1"],
}


@dataclass
class Line:
    """`place` is the table or key that it belongs to. A `loose` comment belongs to none."""

    text: str
    place: str
    loose: bool = False


class Writer:
    """Every comment has a number of its own. A case is known by its axial shift."""

    def __init__(self, chance):
        self.chance, self.lines, self.count = chance, [], 0
        self.indent = chance.choice(["", "", "  ", "\t"])

    def note(self):
        self.count += 1
        return f"# c{self.count}. " + self.chance.choice(["", "[gear]", "it's = {", 'ü "', "#"])

    def line(self, code, place, indent=""):
        for _ in range(self.chance.choice([0, 0, 1, 2])):
            self.lines.append(Line(self.note(), place))
        beside = f"   {self.note()}" if self.chance.random() < 0.4 else ""
        self.lines.append(Line(indent + code + beside, place))

    def gap(self):
        self.lines += [Line("", "")] * self.chance.choice([0, 1, 1, 2])
        if self.chance.random() < 0.25:
            self.lines += [Line("", ""), Line(self.note(), "", loose=True), Line("", "")]

    def keys(self, place, keys, prefix=""):
        for name, value in keys.items():
            spelt = self.chance.choice(
                [name, name, name.title(), f'"{name}"', name.replace("_", "-")]
            )
            equals = self.chance.choice([" = ", "=", "   = "])
            self.line(f"{prefix}{spelt}{equals}{value}", f"{place}.{name}", self.indent)

    def table(self, place):
        """Returns the tables within it that still need a header."""
        self.keys(place, STUDY[place])
        inner = [name for name in STUDY if name.startswith(f"{place}.")]
        style = self.chance.choice(["header", "dotted", "inline"])
        if style == "dotted":
            for name in inner:
                self.keys(name, STUDY[name], name.removeprefix(f"{place}.") + ".")
        elif style == "inline" and inner:
            self.line(f"{inner[0].rpartition('.')[2]} = {on_one_line(inner[0])}", inner[0])
        return inner[:1] if style == "header" else []

    def study(self):
        chance, waiting = self.chance, [name for name in STUDY if "." not in name]
        cases = [
            {"name": f'"n{n}"', "axial_shift": f"0.{n + 1}"} for n in range(chance.randrange(4))
        ]
        if chance.random() < 0.5:
            self.line(chance.choice(['title = "T # t"', 'title = """T\n# t\n[t]"""']), "title")
        for name in chance.sample(["pair", "load", "contact"], chance.choice([0, 0, 1, 2])):
            waiting.remove(name)
            if chance.random() < 0.5:
                self.line(f"{name} = {on_one_line(name)}", name)
            else:
                self.keys(name, STUDY[name], f"{name}.")
        if cases and chance.random() < 0.3:
            self.lines.append(Line("case = [", "case"))
            for n, case in enumerate(cases):
                comma = "," if case is not cases[-1] else chance.choice(["", ","])
                self.line(braced(case) + comma, f"case.{n}", "  ")
            self.lines.append(Line("]", "case"))
            cases = []
        waiting, numbers = waiting + ["case"] * len(cases), iter(range(len(cases)))
        while waiting:
            name = waiting.pop(chance.randrange(len(waiting)))
            self.gap()
            if name == "case":
                lone, n = len(cases) == 1 and chance.random() < 0.5, next(numbers)
                self.line("[case]" if lone else "[[case]]", f"case.{n}")
                self.keys(f"case.{n}", cases[n])
            else:
                self.line(chance.choice([f"[{name}]", f"[ {name} ]"]), name)
                waiting += self.table(name)
        self.gap()
        return self.lines


def braced(keys):
    return "{" + ", ".join(f"{name} = {value}" for name, value in keys.items()) + " }"


def on_one_line(place):
    inner = [name for name in STUDY if name.rpartition(".")[0] == place]
    return braced(STUDY[place] | {name.rpartition(".")[2]: on_one_line(name) for name in inner})


def put(texts, dotted, value):
    *tables, last = dotted.split(".")
    for name in tables:
        if name not in texts and value is None:
            return
        texts = texts.setdefault(name, {})
    texts.pop(last, None) if value is None else texts.update({last: copy.deepcopy(value)})


def edit(texts, chance):
    """Returns the places that were changed, and the tables that were removed."""
    changed, removed = [], []
    for _ in range(chance.randint(1, 6)):
        cases, action = texts.setdefault("case", [{}]), chance.randrange(7)
        place = f"case.{(case := chance.choice(cases)).get(ORIGIN)}"
        if action == 0:
            put(texts, name := chance.choice(OPTIONAL), None)
            removed.append(name)
        elif action == 1 and len(cases) > 1:
            cases.remove(case)
            removed.append(place)
        elif action == 2:
            cases.insert(chance.randint(0, len(cases)), {"name": f"new {chance.random()}"})
        elif action == 3:
            name = chance.choice(["name", "vertical_misalignment"])
            put(case, name, chance.choice([None, f"{chance.random():.6f}"]))
            changed.append(f"{place}.{name}")
        else:
            put(texts, name := chance.choice(list(SETTINGS)), chance.choice(SETTINGS[name]))
            changed.append(name)
    return changed, removed


def is_within(place, outer):
    return any(f"{place}.".startswith(f"{each}.") for each in outer)


def head(line):
    """A header, a key, or the brace of an entry: what no change of a value alters."""
    code = line.strip().removeprefix("# removed: ")
    return re.match(r"[^=#{]*", code)[0].strip().strip("[]") or code[0]


def places_of_comments(text):
    """By number: the code that each stands beside or above, and the case that follows."""
    found, lines = {}, text.splitlines()
    for index, line in enumerate(lines):
        if number := re.search(r"# (c\d+)\.", line):
            assert number[1] not in found
            code = [each for each in lines[index:] if not re.match(r"\s*(# c|$)", each)]
            is_case = code and head(code[0]) in ("case", "{")
            shift = is_case and re.search(r"(?i)shift\W+(0\.\d)|\n\[", "\n".join(code))
            found[number[1]] = code and head(code[0]), shift and shift[1]
    return found


@pytest.mark.parametrize("seed", range(4))
def test_values_are_right_and_no_comment_is_lost_or_moved(seed, tmp_path):
    path = tmp_path / "study.toml"
    for trial in range(40):
        chance = random.Random(f"{seed} {trial}")
        lines = Writer(chance).study()
        line_end = chance.choice(["\n", "\r\n"])
        before = "\n".join(line.text for line in lines) + chance.choice(["", "\n"])
        path.write_text(before, chance.choice(["utf-8", "utf-8-sig"]), newline=line_end)
        document = Document.open(path)
        texts = document.texts
        changed, removed = edit(texts, chance)
        document.save(texts, path, version_of(document.text))
        after = path.read_bytes().decode("utf-8-sig")
        assert tca.load_study(path) == Draft(texts, tmp_path).study()
        assert after.count(line_end) == after.count("\n")

        was, now = places_of_comments(before), places_of_comments(after)
        assert list(now) == [number for number in was if number in now]
        saved = iter(after.splitlines())
        for line in (line for line in lines if not is_within(line.place, removed)):
            for number in re.findall(r"# (c\d+)\.", line.text):
                assert number in now, (before, after)
                on_a_line = "{" in was[number][0] and is_within(line.place, ["case"])
                assert line.loose or now[number][0] == was[number][0], (number, before, after)
                is_header = line.place.count(".") == 1 and line.place.startswith("case.")
                assert not (is_header or on_a_line) or now[number] == was[number], (before, after)
            holds_a_change = "{" in line.text.partition("#")[0] or "[case]" in line.text
            if line.text and not is_within(line.place, changed) and not holds_a_change:
                assert all(part in saved for part in line.text.split("\n")), (line, before, after)

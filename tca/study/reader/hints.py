"""What an unknown key was meant for. A hint never leads to another quantity.

Names that merely look alike, as dedendum_factor and addendum_factor do, are no hint. There are
three kinds: a slip of the pen, another name for the same thing, and a key in the wrong table.
"""

from collections.abc import Collection, Iterable

from hobbing.sides import MEMBERS


def _spread(table: dict[str, str]) -> dict[str, str]:
    return {name: meant for names, meant in table.items() for name in names.split()}


# Other names, each with the keys that it may mean, and after a comma what to mind.
OF_MEMBER = _spread(
    {
        "z number_of_teeth num_teeth tooth_count teeth_number": "teeth",
        "b width face tooth_width": "face_width",
        "beta helix": "helix_angle",
        "helix_hand hand_of_helix helix_direction": "hand",
        "x shift profile_shift_coefficient profile_shift_factor": "profile_shift",
        "addendum_modification addendum_modification_coefficient": "profile_shift, in modules",
        "addendum addendum_coefficient": "addendum_factor, in modules",
        "dedendum dedendum_factor dedendum_coefficient": "tool.addendum_factor, in modules",
        "root_radius_factor tip_radius_factor": "tool.tip_radius_factor",
        "outside_diameter outer_diameter od": "tip_diameter, on an external gear",
        "da d_a addendum_diameter": "tip_diameter",
        "df d_f dedendum_diameter": "root_diameter",
        "bore hole_diameter": "bore_diameter",
        "allowance tooth_thickness_allowance thickness_deviation": "thickness_allowance",
        "thinning": "thickness_reduction thickness_allowance",
        "circular_thickness circular_tooth_thickness normal_tooth_thickness": "tooth_thickness",
        "base_tangent_length span_measurement span_length wk": "span",
        "measurement_over_balls between_balls size_over_balls mdk": "over_balls",
        "measurement_over_pins between_pins size_over_pins over_wires over_rolls mdr": "over_pins",
        "chamfer": "tip_chamfer",
        "crowning crown": "modifications.lead_crowning modifications.profile_crowning",
        "helix_crowning face_crowning longitudinal_crowning": "modifications.lead_crowning",
        "barrelling involute_crowning": "modifications.profile_crowning",
        "helix_slope": "modifications.lead_slope",
        "microgeometry micro_geometry": "modifications",
        "hob cutter": "tool",
        "starts": "tool.starts",
        "runout": "errors.runout",
        "pitch_errors": "errors.pitch",
    }
)
OF_STUDY = _spread(
    {
        "m mn m_n normal_module": "pair.module",
        "mt m_t": "pair.transverse_module",
        "dp normal_diametral_pitch": "pair.diametral_pitch",
        "cp normal_circular_pitch": "pair.circular_pitch",
        "alpha normal_pressure_angle": "pair.pressure_angle",
        "centers centres axis_distance": "pair.center_distance",
        "normal_backlash": "pair.backlash",
        "rpm": "load.speed",
        "quality accuracy accuracy_grade": "capacity.accuracy_class, of ISO 1328-1",
        "elastic_modulus modulus_of_elasticity": "material.youngs_modulus",
        "vertical": "vertical_misalignment",
        "horizontal": "horizontal_misalignment",
        "axial": "axial_shift",
        "wheel": "gear",
    }
)
# Keys of one word that mean the same in whatever table they are written.
PLAIN_WORDS = ("module", "backlash", "teeth", "hand", "torque", "power", "speed", "twist")
# Words of the trade that lie within a slip of a key's words, and mean something else.
OTHER_WORDS = "dedendum addendum land lead load top tip min max root foot bore core form pitch rim"
OTHER_WORDS += (
    " diameter diametral internal external inner outer radial radius axial angle band base"
)


def meant(dotted: str, keys: Collection[str]) -> tuple[list[str], str]:
    """Those of the dotted `keys` that a name may stand for, and what to mind about them."""
    words = {word for key in keys for word in key.replace(".", "_").split("_")}
    words |= set(OTHER_WORDS.split())
    *tables, name = dotted[:200].replace("centre", "center").split(".")
    table = ""
    for part in tables:
        table += (_slip(part, _below(table, keys), words) or OF_STUDY.get(part, part)) + "."
    if own := _slip(name, _below(table, keys), words):
        return [table + own], ""
    member, _, inner = table.partition(".")
    if inner and not inner.startswith("modifications"):
        return [], ""  # a tool's or a shaft's diameter, shift and width are not the gear's
    homes = [member] if member in MEMBERS else MEMBERS
    if other := _slip(name, [*OF_MEMBER, *OF_STUDY], words):
        targets, _, mind = (OF_MEMBER.get(other) or OF_STUDY[other]).partition(", ")
        places = [f"{home}." for home in homes] if other in OF_MEMBER else [""]
        if inner:  # the same flank's table has the key too
            places, targets = [table], targets.replace("modifications.", "")
        found = [place + target for place in places for target in targets.split()]
        return [key for key in found if key in keys], mind
    return ([] if inner else _elsewhere(name, homes, keys, words)), ""


def _elsewhere(
    name: str, homes: Iterable[str], keys: Collection[str], words: set[str]
) -> list[str]:
    """Keys of that name in the other main tables, and among the modifications."""
    others = tuple(f"{member}." for member in MEMBERS if member not in homes)
    near = [
        key
        for key in keys
        if key.replace(".modifications.", ".").count(".") <= 1 and not key.startswith(others)
    ]
    names = {key: key.rpartition(".")[2] for key in near}
    found = _slip(
        name, (each for each in names.values() if "_" in each or each in PLAIN_WORDS), words
    )
    return [key for key, last in names.items() if last == found]


def _below(table: str, keys: Collection[str]) -> list[str]:
    return [key.removeprefix(table).split(".")[0] for key in keys if key.startswith(table)]


def _slip(name: str, known: Iterable[str], words: set[str]) -> str | None:
    """The known name that has the same words, or else that differs by a letter or two in a word
    that means nothing as it stands."""
    names = list(dict.fromkeys(known))
    for each in names:
        joined = each.replace("_", "") == name.replace("_", "")
        if joined or _stems(each) == _stems(name):
            return each
    if len(name) < 3 or set(name.split("_")) <= words:
        return None
    close = {each: _edits(name, each) for each in names if abs(len(each) - len(name)) <= 2}
    best = min(close, key=close.__getitem__, default=None)
    if best is None or len(best) < 4 or close[best] > (2 if len(name) >= 10 else 1):
        return None
    pairs = zip(name.split("_"), best.split("_"), strict=False)
    if name.count("_") == best.count("_") and any(_edits(*p) > 1 for p in pairs if len(p[1]) < 7):
        return None
    # A sound word that the other name lacks was meant, whatever else is misspelt.
    return None if (set(name.split("_")) & words) - set(best.split("_")) else best


def _stems(name: str) -> list[str]:
    return sorted(word.removesuffix("s") if word[2:] else word for word in name.split("_"))


def _edits(first: str, second: str) -> int:
    """Letters added, dropped, changed or swapped with a neighbour."""
    rows = [list(range(len(second) + 1))]
    for i, a in enumerate(first, 1):
        row = [i]
        for j, b in enumerate(second, 1):
            cost = min(rows[-1][j] + 1, row[-1] + 1, rows[-1][j - 1] + (a != b))
            if i > 1 and j > 1 and (a, b) == (second[j - 2], first[i - 2]):
                cost = min(cost, rows[-2][j - 2] + 1)
            row.append(cost)
        rows.append(row)
    return rows[-1][-1]


def question(keys: Iterable[str], mind: str = "") -> str:
    """Empty if there are no keys."""
    listed = " or ".join(keys)
    return listed and f"Did you mean {listed}{f', {mind}' if mind else ''}?"

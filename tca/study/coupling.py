"""What a study of a gear coupling takes for granted, and the keys that mean nothing in it."""

from collections.abc import Iterator, Mapping
from typing import Any

from tca.study.reader.quantities import spelling
from tca.study.reader.table import Conflicts, Table
from tca.study.tables import Tables

MOST_LOADED_TEETH = 500

# Of these tables a coupling uses only the keys that are listed.
USED = {
    "contact": ("marking_thickness", "flank"),
    "load": ("torque", "power", "speed", "normal_force", "spectrum"),
    "loaded": ("refinement",),
    "rating": ("application_factor",),
    "lubricant": ("friction",),
    "capacity": ("life", "required_bending_safety", "long_life_factor", "pinion", "gear"),
    "capacity.pinion": ("reversed_bending",),
    "capacity.gear": ("reversed_bending",),
    "optimize": ("vary", "members", "min_top_land_factor"),
}
# It uses these too, but for the keys that `conflicts` names. Any other table is refused.
WHOLE = ("title", "pair", "pinion", "gear", "mounting", "case", "material", "sweep")
SWEPT = ("geometry", "contact", "loaded", "capacity", "loaded_capacity")
NO_DISTANCE = "hub and sleeve share one centre. Remove it, and set the backlash by thinning."


def with_sleeve_following(keys: dict[str, Any]) -> dict[str, Any]:
    """A study's keys as given, with the sleeve's `teeth` and `internal` where they are left out."""
    pair, hub, sleeve = (_at(keys, name) for name in ("pair", "pinion", "gear"))
    kind = _at(pair, "kind")
    if not (isinstance(kind, str) and spelling(kind) == "coupling" and isinstance(sleeve, Mapping)):
        return keys
    follows = {"teeth": _at(hub, "teeth"), "internal": True}
    given = {name: value for name, value in sleeve.items() if value is not None}
    given |= {name: value for name, value in follows.items() if _at(sleeve, name) is None}
    return {name: given if spelling(name) == "gear" else table for name, table in keys.items()}


def _at(table: object, name: str) -> Any:
    items = (
        table.items() if isinstance(table, Mapping) else table if isinstance(table, Table) else ()
    )
    return next((value for key, value in items if spelling(key) == name), None)


def conflicts(study: Tables) -> Conflicts:
    if not study.pair.is_coupling:
        return
    yield from _of_members(study)
    if study.pair.center_distance is not None:
        yield "pair.center_distance", NO_DISTANCE
    if study.pair.shaft_angle is not None:
        yield "pair.shaft_angle", "give a coupling's angle as a misalignment, in [[case]]."
    for number, case in enumerate(study.case, 1):
        if case.center_distance_error:
            reason = "a hub centres itself in its sleeve. Remove it, and give an offset of the "
            yield f"case.{number}.center_distance_error", reason + "shafts as the angle it causes."
    for name, given in study:
        if given is not None and name not in (*WHOLE, *USED, "observed"):  # which says why itself
            yield name, "this table is for a mesh, and a coupling does not use it. Remove it."
    for dotted in _unused(study):
        table = dotted.rpartition(".")[0]
        used = ", ".join(name for name in USED[table] if f"{table}.{name}" not in USED)
        yield dotted, f"a coupling does not use this key. Remove it. Of [{table}] it takes {used}."
    if study.contact.flank not in ("drive", "coast"):
        yield (
            "contact.flank",
            'a coupling is solved for one sense of torque. Use "drive" or "coast".',
        )
    if study.load and study.load.reverses:
        reason = "a coupling is solved for one sense of torque. Give every step as positive, and "
        yield (
            "load.spectrum",
            reason + "set reversed_bending in [capacity.pinion] and [capacity.gear].",
        )
    if study.rating.application_factor != 1 and not study.capacity:
        yield "rating.application_factor", "it acts on safety only. Add [capacity], or remove it."
    if study.optimize and set(study.optimize.vary) != {"spherical_radius"}:
        yield (
            "optimize.vary",
            'of a coupling only "spherical_radius" is optimised. Name that alone.',
        )
    if study.load and study.pinion.teeth > MOST_LOADED_TEETH:
        limit = f"a coupling is loaded with at most {MOST_LOADED_TEETH} teeth."
        yield "pinion.teeth", f"{limit} Use fewer, or remove [load]."


def _of_members(study: Tables) -> Conflicts:
    hub, sleeve = study.pinion, study.gear
    if sleeve and sleeve.teeth != hub.teeth:
        yield (
            "gear.teeth",
            f"a sleeve has its hub's {hub.teeth} teeth. Give those, or leave it out.",
        )
    if sleeve and not sleeve.internal:
        yield "gear.internal", "a sleeve has internal teeth. Remove this key."
    if hub.form == "concave":
        yield (
            "pinion.form",
            'a hollow hub cannot tilt. Use "convex", or "cylindrical" with crowning.',
        )
    for name, member in study.members.items():
        if member.helix:
            key = "lead_angle" if member.lead_angle else "helix_angle"
            yield f"{name}.{key}", "a coupling has spur teeth. Remove it, and hand."
        if member.shaft:
            yield f"{name}.shaft", "a coupling puts no radial force on a shaft. Remove it."
        if member.errors.runout is not None:
            yield f"{name}.errors.runout", "the hub centres itself on its teeth. Remove it."


def _unused(study: Tables) -> Iterator[str]:
    """A stored study spells out the defaults, so a key at its default is let through."""
    for dotted, used in USED.items():
        table: Any = study
        for name in dotted.split("."):
            table = table and getattr(table, name)
        for name, value in table or ():
            if name not in used and value != type(table).model_fields[name].default:
                yield f"{dotted}.{name}"


def sweep_conflicts(study: Tables, compute: tuple[str, ...], varied: list[str]) -> Conflicts:
    if "pair.kind" in varied:
        yield "sweep.vary", "pair.kind cannot vary, since a coupling has other results. Remove it."
    if not study.pair.is_coupling:
        return
    if others := [name for name in compute if name not in SWEPT]:
        yield "sweep.compute", f'a coupling has no "{others[0]}". Use any of: {", ".join(SWEPT)}.'
    if "center_distance_error" in varied:
        yield "sweep.vary", "a hub centres itself in its sleeve. Remove center_distance_error."

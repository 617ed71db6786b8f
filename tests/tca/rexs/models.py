"""REXS models, written here in each form of file."""

import json
import tomllib
import zipfile
from xml.etree import ElementTree

import tca
from tests.tca.studies import command


def component(id, of, name="", **attributes):
    def attribute(key, given):
        value, unit = given if isinstance(given, tuple) else (given, "none")
        kind = {bool: "boolean", int: "integer", float: "floating_point", str: "enum"}[type(value)]
        return {"id": key, "unit": unit, kind: value}

    return {
        "id": id,
        "type": of,
        "name": name,
        "attributes": [attribute(*a) for a in attributes.items()],
    }


def relation(type, **refs):
    return {"type": type, "refs": [{"id": id, "role": role} for role, id in refs.items()]}


def gearbox():
    """Two stages, 20/40 spur and 25/50 helical, with 100 N m at 1500 rpm on the first shaft."""
    parts = [
        component(1, "gear_unit"),
        component(2, "shaft", rotational_speed=(1500.0, "1 / min")),
        component(3, "shaft"),
        component(4, "shaft"),
        component(5, "external_load", transmits_torque=True, torque_around_u_axis=(100.0, "N m")),
        component(6, "external_load", transmits_torque=True),
        component(7, "cylindrical_stage", "first", center_distance=(60.0, "mm")),
        component(8, "cylindrical_stage", "second"),
        component(
            30,
            "rack_shaped_tool",
            addendum_coefficient_reference_profile=1.4,
            tip_corner_radius_factor_reference_profile=0.25,
        ),
        component(
            31,
            "cylindrical_gear_manufacturing_settings",
            generated_addendum_modification_coefficient=0.15,
        ),
        component(
            32,
            "material",
            elastic_modulus=(210000.0, "N / mm^2"),
            poisson_ratio=0.28,
            allowable_stress_number_contact_iso_6336_2016=(1450.0, "MPa"),
        ),
        component(
            33,
            "tip_relief",
            tip_relief_depth=(15.0, "mum"),
            tip_relief_datum_diameter=(43.0, "mm"),
            shape_of_relief="parabolic",
        ),
        component(
            34,
            "helix_crowning",
            helix_crowning_amount_datum_face=(0.004, "mm"),
            helix_crowning_amount_non_datum_face=(0.004, "mm"),
            coordinate_where_helix_crowning_is_specified_datum_face=(-8.0, "mm"),
            coordinate_where_helix_crowning_is_specified_non_datum_face=(8.0, "mm"),
        ),
        component(35, "helix_slope", helix_slope=(-0.006, "mm")),
    ]
    links = [
        relation("assembly", assembly=2, part=5),
        relation("assembly", assembly=4, part=6),
        relation("stage", stage=7, gear_1=10, gear_2=11),
        relation("stage", stage=8, gear_1=12, gear_2=13),
        relation("reference", origin=10, referenced=32),
    ]
    gears = [
        (10, 2, 20, 0.0, 0.2),
        (11, 3, 40, 0.0, -0.2),
        (12, 3, 25, -12.0, 0.0),
        (13, 4, 50, 12.0, 0.0),
    ]
    for id, shaft, teeth, helix, shift in gears:
        sizes = {"normal_module": (2.0, "mm"), "face_width": (20.0, "mm")}
        sizes |= {"helix_angle_reference_diameter": (helix, "deg")}
        parts.append(component(id, "cylindrical_gear", number_of_teeth=teeth, **sizes))
        flank = {"normal_pressure_angle": (20.0, "°"), "addendum_modification_coefficient": shift}
        parts += [component(id + k, "cylindrical_gear_flank", **flank) for k in (100, 200)]
        links.append(relation("flank", gear=id, left=id + 100, right=id + 200))
        links.append(relation("assembly", assembly=shaft, part=id))
    for flank in (110, 210):
        links.append(
            relation("manufacturing_step", workpiece=flank, tool=30, manufacturing_settings=31)
        )
        links += [relation("reference", origin=flank, referenced=id) for id in (33, 34, 35)]
    return {"version": "2.0.0", "components": parts, "relations": links}


def changed(model, id, **attributes):
    part = next(each for each in model["components"] if each["id"] == id)
    part["attributes"] += component(id, "", **attributes)["attributes"]
    return model


def as_xml(model):
    def add(parent, tag, entry, *names):
        return ElementTree.SubElement(parent, tag, {name: str(entry[name]) for name in names})

    root = ElementTree.Element("model", version=model["version"])
    relations, components = (ElementTree.SubElement(root, t) for t in ("relations", "components"))
    for each in model["relations"]:
        element = add(relations, "relation", each, "type")
        for ref in each["refs"]:
            add(element, "ref", ref, "id", "role")
    for each in model["components"]:
        element = add(components, "component", each, "id", "type", "name")
        for given in each["attributes"]:
            add(element, "attribute", given, "id", "unit").text = str([*given.values()][-1]).lower()
    return b"\xef\xbb\xbf" + ElementTree.tostring(root, encoding="utf-8")


def saved(folder, model, form="json"):
    path = folder / f"model.{form}"
    data = json.dumps({"model": model}).encode() if form == "json" else as_xml(model)
    if form == "zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("model.rexs", data)
    else:
        path.write_bytes(data)
    return path


def imported(folder, model, stage=1, form="json"):
    text = command("import", saved(folder, model, form), "--stage", stage).stdout
    return tca.Study(**tomllib.loads(text)), " ".join(text.replace("#", "").split())

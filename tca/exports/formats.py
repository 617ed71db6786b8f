"""The formats of an export. The file's suffix chooses one."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from hobbing.checks.shaper_interference import shaping_notices
from hobbing.errors import GeometryError, InputError, InputFault, Notice
from hobbing.gear import Gear
from hobbing.numerics.points import Array
from hobbing.shape.finish import MAX_MAP_NODES
from hobbing.sides import MEMBERS
from hobbing.tooth import Tooth
from meshing.pair import Mounting
from meshing.phase import centered_poses
from reports.cad.body import Body
from reports.naming import as_coupling
from tca.analyses import imported
from tca.design.design import Design, require_mate
from tca.design.restating import allowance_notices
from tca.exports.cases import case_index
from tca.study.export import MILL_ONLY, ExportOptions, flag

# Default tolerances, in modules. Arcs and splines converge so fast that a tight one costs little.
TOLERANCE_FACTOR = 1e-3
DXF_TOLERANCE_FACTOR = 1e-4
STEP_TOLERANCE_FACTOR = 1e-5
SWEPT_STEP_TOLERANCE_FACTOR = 2.5e-4  # a swept tooth's tables hold it no more closely
GRID_SIZE = 21
MAP_SIZE, MOST_MAP_POINTS = 61, 14_000


Poses = tuple[Array, Array]


class Format(NamedTuple):
    """`write` imports its own libraries, which are slow to load."""

    write: Callable[[Design, Path, ExportOptions], list[Notice]]
    options: tuple[str, ...]


def export(design: Design, path: Path, options: ExportOptions) -> list[Notice]:
    """Write the file whole or not at all, and return the warnings."""
    suffix = path.suffix.lower()
    if suffix not in FORMATS:
        raise InputError(
            f"-o {path.name}: the suffix chooses the format. Use one of {' '.join(FORMATS)}"
        )
    chosen, called = FORMATS[suffix], suffix
    if suffix == ".vtu" and options.loaded:
        chosen, called = LOADED_FIELDS, ".vtu with --loaded"
    if suffix == ".csv" and options.setup:
        chosen, called = SETUP, ".csv with --setup"
    for name in options.model_dump(exclude_none=True):
        if name not in chosen.options:
            raise InputError(
                f"{flag(name)} does not apply to {called}, which takes "
                f"{', '.join(map(flag, chosen.options))}. Leave it out."
            )
    if options.case is not None and options.member is not None:
        raise InputError("--case mounts the pair, and --member writes one gear. Leave one out.")
    if options.member == "gear" or options.case is not None or "member" not in chosen.options:
        require_mate(design.study)
    elif not design.study.gear:
        options = options.model_copy(update={"member": "pinion"})
    notices = chosen.write(design, path, options)
    faults = [each for body in _bodies(design, options) for each in _faults(body.tooth)]
    found = [*faults, *allowance_notices(design.study, design.members), *_misfits(design), *notices]
    if design.study.pair.is_coupling:
        found = [replace(n, message=as_coupling(n.message)) for n in found]
    return [replace(n, remedies=design.applicable(n.remedies)) for n in found]


def _bodies(design: Design, options: ExportOptions) -> list[Body]:
    """One member in its own frame, whatever its mate is like, or else the mounted pair."""
    if options.member is not None:
        return [Body(design.tooth(_member(design, options.member)))]
    mounting = Mounting()
    if options.case is not None:
        mounting = Mounting(*design.mountings[case_index(design.study, options.case)])
    centered: Callable[..., Poses] = centered_poses
    if design.study.pair.is_coupling:
        from meshing.coupling.rigid import centered_poses as centered
    poses = centered(design.pair, mounting)
    return [Body(*each) for each in zip(design.teeth, poses, strict=True)]


def _member(design: Design, name: str) -> Gear:
    return design.members[MEMBERS.index(name)]


def _tolerance(design: Design, options: ExportOptions, factor: float = TOLERANCE_FACTOR) -> float:
    return options.tolerance or factor * design.members[0].module


def _faults(tooth: Tooth) -> list[Notice]:
    survey = tooth.survey
    found = {
        "undercut": any(joint.undercut.any() for joint in survey.joints),
        "pointed": survey.pointed.any(),
    }
    advice = "The file holds them as the tool leaves them; tca check gives the remedies."
    return [
        Notice(
            fault, f"the {tooth.gear.name}'s teeth are {fault}. {advice}", member=tooth.gear.name
        )
        for fault, present in found.items()
        if present
    ]


def _misfits(design: Design) -> list[Notice]:
    """One member may be written for a mate that cannot be cut or mounted."""
    from tca.stages.teeth.remedies import with_sound_remedies

    fit = "coupling.fit" if design.study.pair.is_coupling else "fit.stage"
    try:
        return [
            *with_sound_remedies(shaping_notices(design.members[-1]), design),
            *(imported(f"stages.{fit}:notices")(design) if design.study.gear else ()),
        ]
    except GeometryError:
        return []


def _mesh(design: Design, path: Path, options: ExportOptions) -> list[Notice]:
    from reports.cad import mesh

    mesh.write(path, _bodies(design, options), _tolerance(design, options))
    return []


def _step(design: Design, path: Path, options: ExportOptions) -> list[Notice]:
    from reports.cad import step

    bodies = _bodies(design, options)
    factors = [
        SWEPT_STEP_TOLERANCE_FACTOR if body.tooth.swept else STEP_TOLERANCE_FACTOR
        for body in bodies
    ]
    tolerances = [_tolerance(design, options, factor) for factor in factors]
    step.write(path, bodies, tolerances, design.study.title)
    return []


def _dxf(design: Design, path: Path, options: ExportOptions) -> list[Notice]:
    from reports.bores import bore_is_assumed
    from reports.cad import dxf
    from reports.gear_data import data_block
    from tca.stages.teeth.geometry import brief_findings, with_inspection

    tolerance = _tolerance(design, options, DXF_TOLERANCE_FACTOR)
    bodies, z = _bodies(design, options), options.section or 0.0
    gears = [body.tooth.gear for body in bodies]
    members = {gear.name: with_inspection(brief_findings(gear), design, gear) for gear in gears}
    study = design.study.as_dict()
    data = data_block(members, study, None if options.member else design.nominal_mounting[0])
    for gear in gears:
        if data and bore_is_assumed(study[gear.name]):
            part = "outside" if gear.internal else "bore"
            note = f"The circle of the {part} is assumed. The study gives no size for it."
            data.notes.append(f"{gear.name.capitalize()}: {note}")
    if data and z:
        data.notes.append(f"The contour is the section at z = {z:g} mm. The data are at mid-face.")
    dxf.write(path, bodies, tolerance, z, data)
    return []


def _csv(design: Design, path: Path, options: ExportOptions) -> list[Notice]:
    from reports.cad import deviation, flanks

    if options.deviation:
        if options.member is None:
            raise InputError("a map is of one flank. Give --member pinion or --member gear.")
        size = options.sections or MAP_SIZE, options.points or MAP_SIZE
        if size[0] * size[1] > MOST_MAP_POINTS or max(size) > MAX_MAP_NODES:
            raise InputError(
                f"--sections {size[0]} --points {size[1]}: so large a map could not be read back. "
                f"Use at most {MAX_MAP_NODES} of each, and {MOST_MAP_POINTS} points in all."
            )
        deviation.write(path, _bodies(design, options)[0].tooth, options.deviation, *size)
        return []
    sections, points = options.sections or GRID_SIZE, options.points or GRID_SIZE
    flanks.write(path, _bodies(design, options), sections, points)
    return []


def _setup(design: Design, path: Path, options: ExportOptions) -> list[Notice]:
    from tca.exports.setup import export_setup

    if options.member is None:
        raise InputError("a set-up cuts one gear. Give --member pinion or --member gear.")
    gear = _member(design, options.member)
    known = [*_faults(design.tooth(gear)), *allowance_notices(design.study, design.members)]
    return export_setup(design, gear, path, options.tolerance, known)


def _gcode(design: Design, path: Path, options: ExportOptions) -> list[Notice]:
    from reports.gcode import program, toolpath

    if options.member is None:
        toolpath.require_spur(design.gears[0])
        raise InputError("a G-code program cuts one gear. Give --member pinion or --member gear.")
    gear = _member(design, options.member)
    toolpath.require_spur(gear)
    process: program.Mill | program.Wire
    if options.kerf is None:
        process = program.Mill(**options.given("feed", "program_number", *MILL_ONLY))
    else:
        process = program.Wire(**options.given("feed", "program_number", "kerf"))
    tolerance, title = _tolerance(design, options), design.study.title
    program.write(path, design.tooth(gear), process, tolerance, bool(options.inches), title)
    if options.given("kerf", "cutter_diameter"):
        return []
    message = (
        "the path follows the outline itself, so any real tool will cut the teeth too thin. "
        "Give --cutter-diameter for an end mill or --kerf for a wire."
    )
    return [Notice("no_tool_offset", message, member=gear.name)]


def _loaded(design: Design, path: Path, options: ExportOptions) -> list[Notice]:
    if design.study.pair.is_coupling:
        reason = (
            "decks and stress fields are written for a mesh only. Export the solids as .step, or "
            "take the tooth forces from tca run."
        )
        raise InputError(InputFault(reason, key="pair.kind", value='"coupling"'))
    from tca.exports.loaded import export_deck, export_fields

    write = export_fields if options.loaded else export_deck
    return write(design, path, options.case, options.position)


SHAPE = ("member", "tolerance")
SOLID = (*SHAPE, "case")
LOADED_FIELDS = Format(_loaded, ("loaded", "case", "position"))
SETUP = Format(_setup, (*SHAPE, "setup"))
FORMATS = {
    ".stl": Format(_mesh, SOLID),
    ".ply": Format(_mesh, SOLID),
    ".vtu": Format(_mesh, (*SOLID, "loaded")),
    ".step": Format(_step, SOLID),
    ".stp": Format(_step, SOLID),
    ".dxf": Format(_dxf, (*SHAPE, "section")),
    ".csv": Format(_csv, ("member", "sections", "points", "deviation", "setup")),
    ".nc": Format(_gcode, (*SHAPE, "kerf", *MILL_ONLY, "feed", "program_number", "inches")),
    ".inp": Format(_loaded, ("case", "position")),
}

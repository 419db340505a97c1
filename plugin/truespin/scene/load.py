"""A scene or a bare model file to a machine."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from truespin.diagnostics import Diagnostic, Diagnostics, warning
from truespin.errors import InputError
from truespin.files import stamp
from truespin.machine.machine import Assumption, Machine, Unknown
from truespin.machine.solid import Part
from truespin.scene import defaults
from truespin.scene.checks import check_machine
from truespin.scene.document import Document, read_document
from truespin.scene.keys import with_keys
from truespin.scene.mechanisms import build_mechanisms, crankpin_warnings
from truespin.scene.overrides import Overrides
from truespin.scene.parts import by_material, load_part, overlap_warnings, part_diagnostics, weighing
from truespin.scene.prepare import prepare
from truespin.scene.reading import Reading
from truespin.scene.recognised import recognised
from truespin.scene.roles import assembly_of, not_turning
from truespin.scene.tables.scatter import check_scatter
from truespin.scene.tables.scene import Scene
from truespin.scene.validation import validate


def load_machine(path: Path, overrides: Overrides | None = None) -> Machine:
    return build_machine(open_input(path), overrides or Overrides())


def is_scene(path: Path) -> bool:
    return path.suffix.lower() == ".toml"


def open_input(path: Path) -> Document:
    """A bare model file is a scene of one part."""
    return read_document(path) if is_scene(path) else Document({"part": [{"file": str(path)}]}, bare=True)


def build_machine(document: Document, overrides: Overrides, made: Sequence[Part] = ()) -> Machine:
    """`made` are parts of the rotor that come from memory, beside those that the document names."""
    if "run" in document.data:
        raise document.error("This is a field file, not a scene. Give it to truespin field.", "run")
    document, proposal = recognised(document, overrides)
    scene, reading = validate(document, Scene), Reading(document, overrides)
    speed, grade = overrides.speed or scene.speed, overrides.grade or scene.grade
    if grade and not speed:
        raise document.error('A grade needs the service speed. Give --speed, or speed = "3000 rpm".', "grade")
    parts = (*made, *load_parts(reading, scene))
    cylinders, linkages = build_mechanisms(reading, scene)
    found = (proposal and proposal.axis) or defaults.choose_axis(reading, scene.axis, parts)
    source = Path(scene.part[0].file) if document.bare else document.path
    machine = Machine(
        name=scene.name or (source.stem if source else parts[0].name if parts else "rotor"),
        speed=speed or defaults.SPEED,
        bearings=tuple(table.build(f"bearing {number}") for number, table in enumerate(scene.bearing, 1)),
        axis=found.axis,
        parts=parts,
        masses=tuple(table.build(f"mass {number}") for number, table in enumerate(scene.mass, 1)),
        planes=tuple(
            table.build(f"plane {number}", overrides.drill) for number, table in enumerate(scene.plane, 1)
        ),
        cylinders=cylinders,
        linkages=linkages,
        shafts=tuple(table.build() for table in scene.shaft),
        sections=tuple(table.build() for table in scene.section),
        scatter=tuple(table.build() for table in scene.scatter),
        balance_factor=scene.balance_factor,
        balance_speeds=tuple(dict.fromkeys(scene.balance_speeds)),
        grade=grade,
        unknowns=tuple(_unknowns(scene)),
        axis_basis=found.basis,
        axis_fit=found.fit,
        path=document.path,
    )
    machine = replace(machine, assembly=assembly_of(reading, scene, machine, proposal))
    reading.diagnostics[:0] = proposal.diagnostics if proposal else not_turning(reading, scene, machine)
    reading.diagnostics[:0] = map(unconfirmed, scene.to_confirm)
    if parts:
        from truespin.recognition.outline import outline
        from truespin.recognition.resolution import resolution

        prepare(machine := replace(machine, outline=outline(parts, found.axis)))
        machine = replace(machine, resolution=resolution(parts, found.axis, found.fit, found.tilt))
    machine = replace(
        with_keys(machine, reading, scene), stamps={path: stamp(path) for path in machine.files}
    )
    added = defaults.missing_planes(machine, overrides.drill)
    assumed: dict[Assumption, bool] = {
        "speed": not speed,
        "axis": not (overrides.axis or scene.axis.direction),
        "unit": any(part.solid.source.unit_basis == "assumed" for part in machine.all_parts),
        "bearings": not machine.bearings,
        "planes": bool(added),
    }
    machine = replace(
        machine,
        bearings=machine.bearings or defaults.default_bearings(machine),
        planes=machine.planes + added,
        assumed=frozenset(name for name, is_assumed in assumed.items() if is_assumed),
    )
    check_machine(machine, document)
    check_scatter(machine.scatter, machine, document)
    return _with_diagnostics(machine, reading, found.diagnostics)


def unconfirmed(question: str) -> Diagnostic:
    text = "{question} Once that is settled, delete it from to_confirm in the scene."
    return warning("unconfirmed", text, question=question).forcing("undecided")


def load_parts(reading: Reading, scene: Scene) -> tuple[Part, ...]:
    parts = []
    for index, table in enumerate(scene.part):
        with reading.document.at("part", index, "file"):
            known = reading.overrides.mass is not None
            parts += [load_part(reading, each, known) for each in by_material(reading, table, known)]
    if reading.overrides.mass and not parts:
        raise InputError(
            "--mass is the mass of the rotor's parts, and this scene has none.", reading.document.path
        )
    return weighing(parts, reading.overrides.mass)


def _unknowns(scene: Scene) -> Iterator[Unknown]:
    for index, mass in enumerate(scene.mass):
        for quantity in ("mass", "radius", "angle", "at"):
            if math.isnan(getattr(mass, quantity)):
                yield Unknown("mass", index, quantity, mass.removed)
    for index, cylinder in enumerate(scene.cylinder):
        if math.isnan(cylinder.piston.mass or 0.0):
            yield Unknown("cylinder", index, "piston_mass")
        if math.isnan(cylinder.throw):
            yield Unknown("cylinder", index, "throw")


def _with_diagnostics(machine: Machine, reading: Reading, about_axis: Diagnostics) -> Machine:
    found = [
        *reading.document.diagnostics,
        *part_diagnostics(machine.all_parts),
        *reading.diagnostics,
        *about_axis,
    ]
    found += overlap_warnings(machine.parts)
    found += crankpin_warnings(machine.mechanisms, machine.parts, machine.axis)
    flags = reading.overrides
    if not machine.all_parts and (flags.units or flags.material or flags.materials or flags.density):
        text = "The scene has no model files, so --units, --material and --density change nothing."
        found.append(warning("flags-unused", text))
    return replace(machine, diagnostics=tuple(dict.fromkeys(found)))

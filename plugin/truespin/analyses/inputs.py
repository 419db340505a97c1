"""The inputs of a result. No check can confirm them, so every result shows them."""

from collections.abc import Iterator

from truespin.analyses.roles import role_sections
from truespin.analyses.study import Analysis, Keys
from truespin.diagnostics import Diagnostics
from truespin.frozen import frozen
from truespin.machine.assembly import Member
from truespin.machine.machine import Assumption, Machine
from truespin.machine.plane import Drill
from truespin.machine.solid import Part
from truespin.report.page import Facts, Section, Topic
from truespin.report.record import JsonObject, Triple, triple
from truespin.units.display import Display, digits
from truespin.units.table import length_symbol


class MassPropertiesRecord(JsonObject):
    mass_kg: float
    volume_m3: float
    center_m: Triple
    inertia_kg_m2: tuple[Triple, ...]
    principal_moments_kg_m2: Triple
    principal_axes: tuple[Triple, ...]


class AxisRecord(JsonObject):
    origin_m: Triple
    direction: Triple
    zero: Triple
    basis: str
    fit_m: float


class BodyRecord(JsonObject):
    name: str
    volume_m3: float


class PartRecord(JsonObject):
    name: str
    file: str | None
    unit_m: float
    unit_basis: str
    material: str
    density_kg_m3: float
    mass_kg: float
    bodies: tuple[BodyRecord, ...]


class MemberRecord(JsonObject):
    name: str
    role: str
    reason: str
    volume_m3: float | None = None
    center_m: Triple | None = None
    mass_kg: float | None = None


class AssemblyRecord(JsonObject):
    bodies: tuple[MemberRecord, ...]
    summary: str | None = None


class ResolutionRecord(JsonObject):
    eccentricity_m: float
    faceting_m: float
    storage_m: float
    axis_fit_m: float
    gaps_m: float
    couple_kg_m2: float


class StationRecord(JsonObject):
    """A bearing or a plane."""

    name: str
    at_m: float
    radius_m: float | None = None
    shaft: str | None = None


def description(machine: Machine) -> Keys:
    axis, hidden = machine.axis, machine.resolution
    rotor = machine.rotor.placed(axis.model_from_rotor)
    moments, axes = rotor.principal()
    inertia = tuple(map(triple, rotor.inertia)), triple(moments), tuple(map(triple, axes.T))
    line = triple(axis.origin), triple(axis.direction), triple(axis.zero)
    sources = hidden.faceting, hidden.storage, hidden.axis_fit, hidden.gaps, hidden.couple
    members = tuple(map(_member, machine.assembly.members))
    summary = machine.assembly.summary
    return {
        "assembly": AssemblyRecord(members, summary.text() if summary else None) if members else None,
        "notes": tuple(each.text() for each in machine.diagnostics if each.level == "note"),
        "parts": tuple(map(_part, machine.parts)),
        "bearings": tuple(StationRecord(each.name, each.at) for each in machine.bearings),
        "planes": tuple(
            StationRecord(each.name, each.at, each.radius, each.shaft) for each in machine.planes
        ),
        "mass_properties": MassPropertiesRecord(rotor.mass, rotor.volume, triple(rotor.center), *inertia),
        "axis": AxisRecord(*line, machine.axis_label(), machine.axis_fit),
        "resolution": ResolutionRecord(hidden.total, *sources) if machine.parts else None,
    }


def _member(member: Member) -> MemberRecord:
    read = member.as_read
    volume, center = (read.volume, triple(read.center)) if read else (None, None)
    return MemberRecord(member.name, member.role, member.reason.text(), volume, center, member.mass)


def _part(part: Part) -> PartRecord:
    source = part.solid.source
    bodies = tuple(BodyRecord(body.name, body.properties.volume) for body in part.solid.bodies)
    file = str(source.path) if source.path else None
    weight = part.material_label, part.density, part.properties.mass
    return PartRecord(part.name, file, source.unit, source.unit_basis, *weight, bodies)


@frozen(eq=False)
class Inputs(Analysis):
    """With `in_full`, the JSON describes the whole machine."""

    machine: Machine
    in_full: bool = False

    def diagnostics(self) -> Diagnostics:
        return self.machine.diagnostics

    def record(self) -> Keys:
        machine = self.machine
        keys = {"name": machine.name, "speed_rad_s": machine.speed, "assumed": tuple(sorted(machine.assumed))}
        return keys | (description(machine) if self.in_full else {})

    def sections(self, show: Display) -> Iterator[Section]:
        yield from role_sections(self.machine, show)
        yield Section("Inputs", [Facts(list(dict.fromkeys(_facts(self.machine, show))))], topic=Topic.INPUTS)


def _facts(machine: Machine, show: Display) -> Iterator[tuple[str, str]]:
    """The parts and the notes come last, as a short screen cuts the list's end."""

    def mark(topic: Assumption) -> str:
        return " (assumed)" if topic in machine.assumed else ""

    axis, basis = machine.axis, machine.axis_label(show)
    if machine.axis_basis:
        basis = f"from {basis}, to {show.uncertainty(machine.axis_fit)}"
    factor = f"; aiming at a balance factor of {digits(machine.balance_factor)}" * bool(machine.cylinders)
    if machine.assembly.summary:
        yield "turns", machine.assembly.summary.text(show)
    yield "speed", show.speed(machine.speed) + mark("speed") + factor
    yield "axis", f"{show.direction(axis.direction)} through {show.point(axis.origin)} ({basis})"
    yield "angles", f"from {show.direction(axis.zero)}, counter-clockwise seen from the axis's tip"
    bearings = ", ".join(show.position(each.at) for each in machine.bearings)
    yield "bearings", f"at {bearings}{mark('bearings')}"
    if "planes" in machine.assumed:
        positions = dict.fromkeys(show.position(plane.at) for plane in machine.planes if plane.assumed)
        beside = "; holes may lie beside them" * any(
            isinstance(plane.settings, Drill) for plane in machine.planes
        )
        yield "planes", f"at {', '.join(positions)} (assumed{beside})"
    yield from ((part.name, _about_part(part, show)) for part in machine.all_parts)
    yield from (("note", each.text(show)) for each in machine.diagnostics if each.level == "note")


def _about_part(part: Part, show: Display) -> str:
    source = part.solid.source
    unit = length_symbol(source.unit) or f"units of {show.length(source.unit)}"
    unit = "inches" if unit == "in" else unit
    density = f"{show.density(part.density)} ({part.material_label})"
    return f"{show.mass(part.properties.mass)} at {density}; model in {unit} ({source.unit_basis})"

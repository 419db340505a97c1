"""Critical speeds, and what they rest on."""

import math
from collections.abc import Iterator

import numpy as np

from truespin.analyses.rotordynamics.model import STIFF, Model, model_of
from truespin.analyses.rotordynamics.shaft import DISC_LIKE, beam_of, likely_material
from truespin.analyses.study import Analysis, Keys
from truespin.diagnostics import Diagnostic, Diagnostics, note, warning
from truespin.frozen import frozen
from truespin.machine.machine import Machine
from truespin.machine.whirl import reach
from truespin.report.page import Facts, Section
from truespin.report.record import JsonObject
from truespin.solve.beam import flexible_rotor
from truespin.solve.predict import predict
from truespin.units.display import Display, digits

FLEXIBLE_FROM = 0.7  # of the first bending critical speed
FORCE_ERROR = 0.1  # of the rigid-bearing force, beyond which it is called wrong
MARGIN = 0.1  # of a critical speed: a service speed nearer than this gets a warning
WELL_DAMPED = 0.2  # a damping ratio at which a peak amplifies only 2.5 times
FLAT = 1.2  # times as stiff one way as the other, which splits a critical speed by a tenth
SHOWN = 4  # critical speeds, in a line of text


class BendingCriticalRecord(JsonObject):
    """At rest. `lowest_natural_rad_s` is lower only where the first mode is the bearings'."""

    speed_rad_s: float
    shaft_energy_share: float
    lowest_natural_rad_s: float
    assumed: tuple[str, ...]


def bending_record(model: Model | None) -> BendingCriticalRecord | None:
    if not (model and model.first_bending):
        return None
    return BendingCriticalRecord(*model.first_bending, model.rotor.modes_at_rest()[0][0], basis(model))


def basis(model: Model) -> tuple[str, ...]:
    """What a flexible rotor's figures assume, in words."""
    machine, beam, said = model.machine, model.beam, []
    if beam is None:
        return ()
    if "bearings" in machine.assumed:
        said.append("on rigid bearings assumed at its ends")
    elif rigid := [each.name for each in machine.bearings if not each.stiffness]:
        said.append(
            "on rigid bearings" if len(rigid) == len(machine.bearings) else f"with {', '.join(rigid)} rigid"
        )
    for part in machine.parts if not typed_throughout(machine) else ():
        if part.stiffens is not False and (material := likely_material(part)) is None:
            said.append(f"or less if {part.name} is softer than steel")
        elif part.stiffens is not False and material and part.material is None:
            said.append(f"with the modulus of {material.name}, from the density")
    said += ["with the fitted parts as one piece with the shaft"] * bool(beam.fitted)
    said += ["with each section bending its weakest way"] * (beam.flatness > FLAT)
    said += ["with the mass beyond the shaft's end on a rigid arm"] * bool(beam.bare)
    return tuple(dict.fromkeys(said))


def typed_throughout(machine: Machine) -> bool:
    """Whether [[section]]s give the stiffness from one outer bearing to the other."""
    ends = machine.middle - machine.span / 2, machine.middle + machine.span / 2
    return (
        sum(np.ptp(np.clip([each.start, each.end], *ends)) for each in machine.sections)
        >= 0.999 * machine.span
    )


@frozen(eq=False)
class CriticalSpeeds(Analysis):
    """There is no `model` where the scene has neither a shaft nor a bearing's stiffness."""

    model: Model | None
    warnings: Diagnostics = ()

    @property
    def criticals(self) -> tuple[float, ...]:
        return tuple(each.speed for each in self.model.criticals) if self.model else ()

    def diagnostics(self) -> Diagnostics:
        return self.warnings

    def record(self) -> Keys:
        return {
            "critical_speeds_rad_s": self.criticals or None,
            "bending_critical": bending_record(self.model),
        }

    def sections(self, show: Display) -> Iterator[Section]:
        if (model := self.model) is None or not self.criticals:
            return
        speeds = ", ".join(map(show.rough_speed if model.beam else show.speed, self.criticals[:SHOWN]))
        rows = [("shaft and bearings" if model.beam else "rigid, on its bearings", speeds)]
        rows += [("", "; ".join(said))] if (said := basis(model)) else []
        yield Section("Critical speeds", [Facts(rows)], bool(model.beam) and model.stiff, optional=True)


def assess_criticals(machine: Machine) -> CriticalSpeeds:
    model = model_of(machine)
    found = [*_about_no_shaft(machine)] if model is None or model.beam is None else []
    if model and model.criticals and not model.gives_forces:
        found += _about_rigid_forces(model)
    if model and model.lacks_mains and not machine.mechanisms:
        said = "The crank is judged as a rigid one. For the load on each main, give each a [[bearing]]."
        found.append((note if model.stiff else warning)("mains-not-given", said).about(key="bearing"))
    return CriticalSpeeds(model, tuple(found))


def about_separation(model: Model) -> Iterator[Diagnostic]:
    machine = model.machine
    sharp = (each.speed for each in model.criticals if each.damping_ratio < WELL_DAMPED)
    near = next((speed for speed in sharp if abs(machine.speed / speed - 1) < MARGIN), None)
    if near and "speed" not in machine.assumed:
        yield warning(
            "separation-margin",
            "The service speed is within {margin:percent} of the critical speed at {near:speed}. The forces and "
            "the bearing life there depend on the exact stiffness and damping. Move one speed away from the other.",
            margin=MARGIN,
            near=near,
        ).about(key="speed")


def about_flatness(model: Model) -> Iterator[Diagnostic]:
    machine, first = model.machine, model.first_bending
    if model.beam and model.beam.flatness > FLAT and first and machine.speed >= STIFF * first[0]:
        yield warning(
            "shaft-not-round",
            "The shaft is {times:digits} times as stiff one way as the other, and is taken to bend its weakest way. "
            "It may be unstable from {first:rough_speed}, and shake under its weight at half that. Both are left out.",
            times=float(f"{model.beam.flatness:.2g}"),
            first=first[0],
        ).about(key="speed", status="undecided" if machine.speed >= FLEXIBLE_FROM * first[0] else None)


def _bends_despite_gap(machine: Machine) -> bool:
    """Whether a slender model that does not reach its bearings is flexible even if the rest is rigid."""
    outline = machine.outline
    if not outline or outline.end - outline.start < DISC_LIKE * outline.radius or "speed" in machine.assumed:
        return False
    beam = beam_of(machine, surely=True)
    first = Model(machine, flexible_rotor(beam, machine.bearings), beam).first_bending if beam else None
    return bool(first and machine.speed >= STIFF * first[0])


def _about_no_shaft(machine: Machine) -> Iterator[Diagnostic]:
    said = (
        machine.sections or machine.balance_speeds or any(part.stiffens is not None for part in machine.parts)
    )
    if not (machine.mechanisms or machine.shafts) and (said or _bends_despite_gap(machine)):
        slender = machine.outline and machine.span >= DISC_LIKE * machine.outline.radius
        yield warning(
            "no-shaft",
            "The rotor is taken as rigid, because no slender shaft runs from one outer bearing to the other. "
            "Add the shaft as a [[part]] or a [[section]], and check where the bearings are.",
        ).about(key="section", status="undecided" if slender and "speed" not in machine.assumed else None)


def _about_rigid_forces(model: Model) -> Iterator[Diagnostic]:
    """Of an engine, and of a rotor with no shaft: the forces given are those on rigid bearings."""
    machine, criticals = model.machine, model.criticals
    if (1 - (machine.speed / criticals[0].speed) ** 2) * (1 + FORCE_ERROR) >= 1:
        return
    nearest = min(criticals, key=lambda each: abs(math.log(machine.speed / each.speed))).speed
    values = {"speed": machine.speed, "share": 100 * machine.speed / nearest, "critical": nearest}
    if model.beam:
        bends = model.first_bending and machine.speed >= FLEXIBLE_FROM * model.first_bending[0]
        yield warning(
            "near-shaft-critical",
            "{speed:speed} is {share:.0f} % of a critical speed of crank and bearings together, about "
            "{critical:rough_speed}. Forces worked out for a rigid crank on rigid bearings are wrong there.",
            **values,
        ).about(key="speed", status="undecided" if bends and "speed" not in machine.assumed else None)
        return
    effect, advice = "", ""
    if not (machine.mechanisms or machine.shafts):
        advice = " See truespin runup."
        rigid = float(np.abs(predict(machine).bearings).max(initial=0.0))
        if rigid > 1e-9 * machine.rotor.mass * machine.span * machine.speed**2:
            ratio = reach(model.in_service.force).max() / rigid
            effect = f": on these bearings the largest is {digits(ratio, 3)} times as great"
    yield warning(
        "near-bearing-critical",
        "{speed:speed} is {share:.0f} % of a critical speed of the rotor on its bearings, {critical:speed}, "
        "so forces worked out for rigid bearings are wrong{more}",
        more=f"{effect}.{advice}",
        **values,
    ).about(key="speed")

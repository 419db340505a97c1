"""Four similar rotors, each rolled, spun, and corrected in one plane and in two."""

import math
from dataclasses import replace

from truespin.analyses.balance.loads import Measured
from truespin.analyses.balance.roll import Roll, assess_roll
from truespin.analyses.balance.steps import balance
from truespin.analyses.corrections.applied import AppliedCorrections
from truespin.analyses.corrections.method import Correction
from truespin.analyses.runs import SimulationRun
from truespin.analyses.study import Study
from truespin.frozen import frozen
from truespin.geometry.display.shapes import turned
from truespin.geometry.integrals import mesh_properties
from truespin.machine.bearing import Bearing
from truespin.machine.findings import Outline
from truespin.machine.loads import peak
from truespin.machine.machine import Machine
from truespin.machine.materials import material_named
from truespin.machine.plane import Plane
from truespin.machine.solid import Body, Part, Solid, Source
from truespin.machine.weights import PointMass
from truespin.solve.unbalance import diagnose
from truespin.units.table import RPM

SPEED = 1500 * RPM
WEIGHT, RADIUS = 0.02, 0.045
END_DISC, BEARING = 0.055, 0.1  # from the middle
# The angles of the weights on the left and right discs, in degrees.
WEIGHTS = {"Balanced": (), "Static": (0, 0), "Couple": (180, 0), "Dynamic": (0, 90)}


@frozen(eq=False)
class Correcting:
    """A rotor balanced with the planes that it was allowed. A force under `noise` is rounding."""

    study: Study
    run: SimulationRun
    corrections: tuple[Correction, ...]
    noise: float

    @property
    def cured(self) -> bool:
        return max(map(peak, self.run.measured.bearings)) <= self.noise


@frozen(eq=False)
class DemoRotor:
    roll: Roll
    spin: SimulationRun
    one_plane: Correcting
    two_planes: Correcting

    @property
    def machine(self) -> Machine:
        return self.spin.machine

    @property
    def kind(self) -> str:
        return diagnose(self.machine).kind

    @property
    def phase(self) -> float | None:
        """The angle between the two bearings' measured forces, from 0 to π. None if it runs smoothly."""
        left, right = self.spin.measured.bearing_peaks()
        if min(abs(left), abs(right)) <= self.two_planes.noise:
            return None
        ratio = right / left
        return abs(math.atan2(ratio.imag, ratio.real))

    @property
    def verified(self) -> bool:
        return self.roll.agrees and bool(self.one_plane.study.verified and self.two_planes.study.verified)


def demonstrate() -> tuple[DemoRotor, ...]:
    plain = plain_rotor()
    return tuple(_tested(_weighted(plain, name, angles)) for name, angles in WEIGHTS.items())


def plain_rotor() -> Machine:
    """Three discs on a shaft."""
    shaft, half, end = 0.005, 0.005, BEARING + 0.012
    disc = (shaft, -half), (RADIUS, -half), (RADIUS, half), (shaft, half)
    profile = [(radius, at + z) for at in (-END_DISC, 0.0, END_DISC) for radius, z in disc]
    mesh = turned([(shaft, -end), *profile, (shaft, end)], 64)
    body, steel = Body("rotor", mesh, mesh_properties(mesh)), material_named("steel")
    part = Part(
        "rotor", Solid(Source(None, "mesh", 1.0, "given"), (body,), body.properties), steel.density, steel
    )
    outline = Outline(-end, end, RADIUS, (-END_DISC - half, END_DISC + half))
    bearings = Bearing("left", -BEARING), Bearing("right", BEARING)
    return Machine("rotor", SPEED, bearings, parts=(part,), outline=outline)


def _weighted(plain: Machine, name: str, angles: tuple[int, ...]) -> Machine:
    places = zip(angles, (-END_DISC, END_DISC), strict=False)
    masses = (PointMass("weight", WEIGHT, RADIUS, math.radians(angle), at) for angle, at in places)
    return replace(plain, name=name).carrying(*masses)


def _tested(machine: Machine) -> DemoRotor:
    one = _corrected(machine, Plane("middle", 0.0, RADIUS))
    two = _corrected(machine, Plane("left", -END_DISC, RADIUS), Plane("right", END_DISC, RADIUS))
    return DemoRotor(assess_roll(machine), two.study[Measured].before, one, two)


def _corrected(machine: Machine, *planes: Plane) -> Correcting:
    study = balance(replace(machine, planes=planes))
    measured = study[Measured]
    noise, corrections = measured.verification.noise, study[AppliedCorrections].to_do
    work = (each for each in corrections if each.weight.mass * RADIUS * SPEED**2 > noise)
    return Correcting(study, measured.after or measured.before, tuple(work), noise)

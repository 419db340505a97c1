"""A machine and its recording from PyBullet as a replay."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from truespin.frozen import frozen
from truespin.geometry.display.piston import as_assembled, upright
from truespin.geometry.display.simplify import simplified
from truespin.geometry.display.stand_ins import StandIns
from truespin.geometry.integrals import joined
from truespin.machine.bearing import Bearing
from truespin.machine.findings import Seat
from truespin.machine.frames import Complexes, Floats, vector
from truespin.machine.loads import Loads
from truespin.machine.machine import Machine
from truespin.machine.mechanisms import Cylinder, Mechanism
from truespin.machine.solid import Body, Mesh, Part
from truespin.machine.weights import PointMass
from truespin.report.replay import Arrow, Line, Motion, Piece, Replay, Role
from truespin.simulation.linkwork import Pose
from truespin.simulation.measure import Recording, measure

TRIANGLES = 120_000  # in all of a machine's parts


def replay(
    machine: Machine, recording: Recording, corrections: Sequence[PointMass] = (), triangles: int = TRIANGLES
) -> Replay:
    """`corrections` are drawn as work done, whether the machine carries them or was cut for them."""
    carriers = {None: Motion.planar(recording.angles), **_geared(machine, recording.angles)}
    drawing = _Drawing(machine, corrections, triangles)
    pieces: list[Piece] = []
    for mechanism, poses in zip(machine.mechanisms, recording.poses, strict=True):
        pieces += drawing.mechanism(mechanism, poses)
        if not isinstance(mechanism, Cylinder):
            carriers[mechanism.name] = Motion.planar(poses[1].angle, poses[1].position)
    pieces += drawing.turning(carriers)
    arrows, lines = arrows_of(machine, recording.loads), drawing.lines(carriers[None])
    return Replay(tuple(pieces), arrows, lines, np.degrees(recording.angles))


def replay_rotor(
    machine: Machine,
    motion: Motion,
    clock: ArrayLike,
    clock_unit: str = "°",
    arrows: Sequence[Arrow] = (),
    loops: bool = True,
) -> Replay:
    """The rotor alone under any recorded poses, which take the rotor frame into the fixed frame."""
    drawing = _Drawing(machine, (), TRIANGLES)
    pieces = tuple(drawing.turning({None: motion}))
    return Replay(pieces, tuple(arrows), drawing.lines(motion), vector(clock), clock_unit, loops)


def _bodies(parts: Sequence[Part]) -> tuple[Body, ...]:
    return tuple(body for part in parts for body in part.solid.bodies)


def _geared(machine: Machine, angles: Floats) -> dict[str | None, Motion]:
    return {shaft.name: Motion.planar(shaft.order * angles, shaft.position) for shaft in machine.shafts}


def arrows_of(machine: Machine, loads: Loads) -> tuple[Arrow, ...]:
    """A rotor's bearing forces. An engine's are mostly taken back by its cylinder walls and balance shafts,
    so it has the shaking of its whole frame instead, as the pair of forces at the outer bearings."""
    if loads.bearings and not machine.mechanisms and not machine.shafts:
        pairs = zip(machine.bearings, loads.bearings, strict=True)
        return tuple(Arrow.across(bearing.name, bearing.at, force) for bearing, force in pairs)
    pair = outer_pair(machine, loads).items()
    return tuple(Arrow.across(bearing.name, bearing.at, force, own=False) for bearing, force in pair)


def outer_pair(machine: Machine, loads: Loads) -> dict[Bearing, Complexes]:
    """The two forces at the outer bearings that equal the shaking force and moment together."""
    return dict(
        zip(machine.outer_bearings, machine.on_outer_bearings(loads.force, loads.moment), strict=True)
    )


@lru_cache(maxsize=4)  # the app draws the same parts after each change
def _light(meshes: tuple[Mesh, ...], most: int) -> Mesh:
    return simplified(joined(meshes), most)


class _Drawing:
    def __init__(self, machine: Machine, corrections: Sequence[PointMass], triangles: int) -> None:
        self.machine, self.corrections = machine, [weight for weight in corrections if weight.mass]
        self.masses = tuple(mass for mass in machine.masses if mass.mass and mass not in corrections)
        self.stand_ins = StandIns(replace(machine, masses=self.masses))
        total = sum(len(body.mesh.faces) for part in machine.all_parts for body in part.solid.bodies)
        self.share = triangles / max(total, 1)
        self.meshes: dict[tuple[Part, ...], Mesh] = {}
        self.pistons: dict[tuple[Part, ...], tuple[Part, ...]] = {(): ()}

    def mesh(self, *parts: Part) -> Mesh:
        """Identical pieces get the same object, so that a renderer can store it once."""
        if parts not in self.meshes:
            shown = []
            for part in parts:
                meshes = tuple(body.mesh for body in part.solid.bodies if not body.stray)
                # A small part beside a huge one is left as it is, as its share would ruin it and save nothing.
                most = max(int(self.share * sum(len(each.faces) for each in meshes)), 2000)
                shown.append(_light(meshes, most).placed(part.placement))
            self.meshes[parts] = joined(shown)
        return self.meshes[parts]

    def turning(self, carriers: dict[str | None, Motion]) -> Iterator[Piece]:
        machine, spin, stand_ins = self.machine, carriers[None], self.stand_ins
        for part in machine.parts:
            yield Piece(part.name, "rotor", self.mesh(part).placed(machine.axis.rotor_from_model), spin)
        if shaft := stand_ins.shaft():
            yield Piece("shaft", "shaft" if machine.parts else "rotor", shaft, spin)
        for geared in machine.shafts:
            if geared.name in carriers:
                yield Piece(geared.name, "shaft", stand_ins.geared_shaft(), carriers[geared.name])
        for bearing in machine.bearings:
            yield Piece(bearing.name, "bearing", stand_ins.bearing(bearing.at), Motion())
        roles: list[tuple[PointMass, Role]] = [
            (mass, "mass" if mass.mass > 0 else "removed") for mass in self.masses
        ]
        roles += [(weight, "added" if weight.mass > 0 else "removed") for weight in self.corrections]
        heaviest = max((abs(mass.mass) for mass in self.masses or self.corrections), default=0.0)
        for mass, role in roles:
            if mass.shaft in carriers:
                mesh = stand_ins.weight(mass, max(heaviest, abs(mass.mass) / 2))
                yield Piece(mass.name, role, mesh, carriers[mass.shaft], mass)

    def mechanism(self, mechanism: Mechanism, poses: Sequence[Pose]) -> Iterator[Piece]:
        motions = [Motion.planar(pose.angle, pose.position, mechanism.at) for pose in poses]
        if isinstance(mechanism, Cylinder):
            links = {"rod": mechanism.rod}
            yield Piece(
                f"piston {mechanism.name}",
                "piston",
                self._piston(mechanism),
                motions[1],
                bodies=_bodies(mechanism.piston.parts),
            )
        else:
            links = {"coupler": mechanism.coupler, "rocker": mechanism.rocker}
        for (kind, link), motion in zip(links.items(), motions, strict=False):
            mesh = self.mesh(*link.parts) if link.parts else self.stand_ins.link(link, mechanism)
            yield Piece(f"{kind} {mechanism.name}", "link", mesh, motion, bodies=_bodies(link.parts))

    def lines(self, spin: Motion) -> tuple[Line, ...]:
        (start, end), radius = self.stand_ins.ends, self.stand_ins.radius
        beyond = 0.08 * max(end - start, 2 * radius)
        axis = Line("spin axis", vector([(0, 0, start - beyond), (0, 0, end + beyond)]), Motion())
        planes = self.machine.planes_on(None) if self.machine.outline and not self.machine.mechanisms else ()
        last = max(planes, key=lambda plane: plane.at, default=None)
        face = Seat(last.at, last.radius) if last and last.assumed else Seat(end + beyond, 0.4 * radius)
        return axis, Line("zero mark", vector([(0, 0, face.at), (face.radius, 0, face.at)]), spin)

    def _piston(self, cylinder: Cylinder) -> Mesh:
        given = cylinder.piston.parts
        if given not in self.pistons:
            self.pistons[given] = as_assembled(cylinder, self.machine.axis) or upright(given)
        return self.mesh(*self.pistons[given]) if self.pistons[given] else self.stand_ins.piston(cylinder)


@frozen(eq=False)
class Reruns:
    """The machine as found and, if any work was done, corrected. A force under `noise` is shown as none."""

    machines: tuple[Machine, ...]
    at_service_speed: tuple[Replay, ...]
    noise: float

    def at(self, speed: float, corrected: bool) -> Replay:
        """The forces are measured anew, never scaled. Rigid links go through the same poses at any speed."""
        machine, shown = self.machines[-corrected], self.at_service_speed[-corrected]
        if speed == machine.speed:
            return shown
        faster = replace(machine, speed=speed)
        return replace(shown, arrows=arrows_of(faster, measure(faster).loads))

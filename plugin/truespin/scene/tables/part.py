"""[[part]], [axis] and [[mass]]: what turns, and about what."""

from typing import Self

from pydantic import model_validator

from truespin.machine.frames import Placement
from truespin.machine.weights import PointMass
from truespin.scene.validation import Table
from truespin.scene.values import (
    Angle,
    AngleOrUnknown,
    Density,
    Direction,
    LengthOrUnknown,
    LengthUnit,
    Many,
    MassOrUnknown,
    Name,
    NamedMaterial,
    Point,
    PositiveMass,
    RadiusOrUnknown,
)


class AxisTable(Table):
    """The spin axis, in the model's frame. By default it is found from the parts."""

    origin: Point | None = None
    direction: Direction | None = None
    zero: Direction | None = None


class TurnTable(Table):
    """A turn about the model's origin, made before the move."""

    about: Direction
    by: Angle


class PartTable(Table):
    """A model file, or some of its bodies, in one material."""

    name: Name | None = None
    file: Name
    units: LengthUnit | None = None
    bodies: Many[Name] = []
    exclude: Many[Name] = []
    density: Density | None = None
    material: NamedMaterial | None = None
    mass: PositiveMass | None = None
    turn: TurnTable | None = None
    move: Point | None = None

    @model_validator(mode="after")
    def _one_weight(self) -> Self:
        return self.at_most_one("density", "material", "mass")

    @property
    def placement(self) -> Placement:
        turn = Placement.turn(self.turn.about, self.turn.by) if self.turn else Placement()
        return turn.then(Placement.move(self.move or (0, 0, 0)))


class MassTable(Table):
    """A point mass on the rotor, or on the shaft or rocker named."""

    name: Name | None = None
    mass: MassOrUnknown
    radius: RadiusOrUnknown
    angle: AngleOrUnknown = 0.0
    at: LengthOrUnknown = 0.0
    removed: bool = False
    shaft: Name | None = None

    def build(self, default_name: str) -> PointMass:
        mass = -self.mass if self.removed else self.mass
        return PointMass(self.name or default_name, mass, self.radius, self.angle, self.at, self.shaft)

"""[[plane]]"""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from truespin.machine.plane import Drill, Method, Plane, Slots
from truespin.scene.validation import KeyProblem, Table
from truespin.scene.values import Angle, Length, Many, Name, PositiveMass, Size, one_of, quantity
from truespin.units import table


class DrillTable(Table):
    """The holes that may be drilled."""

    diameter: Size
    direction: Annotated[Literal["axial", "radial"], one_of("axial", "radial")] = "axial"
    max_depth: Size | None = None
    point: Angle = math.pi

    @model_validator(mode="after")
    def _point_is_a_drills(self) -> Self:
        if not math.radians(60) - 1e-9 <= self.point <= math.pi + 1e-9:
            raise KeyProblem(
                "point", 'A point is from 60 to 180 deg, which is flat. Twist drills have "118 deg".'
            )
        return self

    def build(self) -> Drill:
        return Drill(self.diameter, self.direction, self.max_depth, min(self.point, math.pi))


class SlotsTable(Table):
    """A ring of fixed positions, numbered from 1 at `first`, and the stock weights for them."""

    count: Annotated[int, Field(ge=2, le=3600, strict=True)]
    first: Angle = 0.0
    weights: Many[PositiveMass] = []
    blocked: Many[int] = []
    per_slot: Annotated[int, Field(ge=1, strict=True)] | None = None

    @model_validator(mode="after")
    def _blocked_exist(self) -> Self:
        if any(not 1 <= number <= self.count for number in self.blocked):
            raise KeyProblem("blocked", f"Slots are numbered from 1 to {self.count}.")
        if len(set(self.blocked)) == self.count:
            raise KeyProblem("blocked", "Every slot is blocked. Leave some open.")
        if self.per_slot and not self.weights:
            raise KeyProblem("per_slot", 'This counts stock weights. List them: weights = ["1 g", "2 g"].')
        return self

    def build(self) -> Slots:
        return Slots(self.count, self.first, tuple(self.weights), tuple(self.blocked), self.per_slot)


class PlaneTable(Table):
    """Where correction is allowed. By default there are two, at the ends of the rotor's body."""

    name: Name | None = None
    at: Length
    radius: Size
    method: Annotated[Method, one_of("add", "remove", "drill", "slots")] | None = None
    shaft: Name | None = None
    drill: DrillTable | None = None
    slots: SlotsTable | None = None
    limit: Annotated[float, quantity(table.UNBALANCE, positive=True)] | None = None

    @model_validator(mode="after")
    def _method_has_its_table(self) -> Self:
        for key, example in (("drill", '{ diameter = "8 mm" }'), ("slots", "{ count = 12 }")):
            if self.method == key and not self.given(key):
                raise KeyProblem("method", f"Say how: add {key} = {example}.")
            if self.method not in (None, key) and self.given(key):
                raise KeyProblem(key, f'This would not be used. Write method = "{key}", or take it out.')
        return self.at_most_one("drill", "slots")

    def build(self, default_name: str) -> Plane:
        drill, slots = self.drill, self.slots
        return Plane(
            self.name or default_name,
            self.at,
            self.radius,
            self.method or ("drill" if drill else "slots" if slots else "add"),
            self.shaft,
            drill.build() if drill else None,
            slots.build() if slots else None,
            self.limit,
        )

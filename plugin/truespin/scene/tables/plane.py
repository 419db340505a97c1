"""[[plane]]"""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from truespin.machine.plane import ANY_SIZE, TWIST_DRILL, Drill, Plane, Reshape, Slots, Slug
from truespin.scene.tables.spread import SpreadTable
from truespin.scene.validation import KeyProblem, Table
from truespin.scene.values import (
    Angle,
    Checked,
    Density,
    Length,
    Many,
    Name,
    NamedMaterial,
    PositiveMass,
    Size,
    Values,
    angle,
    length,
    one_of,
    quantity,
    text_of,
    typed,
)
from truespin.units import table
from truespin.units.parse import parse_positive

Direction = Annotated[Literal["axial", "radial", "auto"], one_of("axial", "radial", "auto")]
_DIAMETER = {"type": "string", "description": "length, with its unit, or auto", "examples": ["8 mm", "auto"]}


def _read_diameter(value: Any) -> float:
    text = text_of(value)
    return ANY_SIZE if text.strip().lower() == "auto" else parse_positive(text, table.LENGTH)


def read_drill(typed: str) -> Drill:
    """The flag's value: a twist drill, which goes in whichever way suits the part."""
    return Drill(_read_diameter(typed), "auto", point=TWIST_DRILL)


class _HoleTable(Table):
    diameter: Annotated[float, Checked(_read_diameter, _DIAMETER)]
    direction: Direction = "axial"
    max_depth: Size | None = None


class DrillTable(_HoleTable):
    """The holes that may be drilled."""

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

    @staticmethod
    def written(drill: Drill) -> Values:
        return {
            "diameter": length(drill.diameter) if drill.diameter else "auto",
            "direction": drill.direction,
            "max_depth": length(drill.max_depth) if drill.max_depth else None,
            "point": None if drill.point == math.pi else angle(drill.point),
        }


class SlugTable(_HoleTable):
    """The holes that may be drilled, and the denser metal that fills them."""

    density: Density | None = None
    material: NamedMaterial | None = None

    @model_validator(mode="after")
    def _has_a_metal(self) -> Self:
        if not (self.density or self.material):
            raise KeyProblem(
                "diameter", 'Say what fills the hole: density = "17 g/cm3", or material = "lead".'
            )
        return self.at_most_one("density", "material")

    def build(self) -> Slug:
        density = self.material.density if self.material else self.density or 0.0
        return Slug(Drill(self.diameter, self.direction, self.max_depth), density, self.material)

    @staticmethod
    def written(slug: Slug) -> Values:
        metal = (
            {"material": slug.material.name} if slug.material else {"density": typed(slug.density, "kg/m3")}
        )
        return DrillTable.written(slug.hole) | metal


class ReshapeTable(Table):
    """How far the outline may grow. By default, to the radius that the rotor already sweeps."""

    max_radius: Size | None = None

    def build(self) -> Reshape:
        return Reshape(self.max_radius)

    @staticmethod
    def written(reshape: Reshape) -> Values:
        return {"max_radius": length(reshape.max_radius) if reshape.max_radius else None}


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

    @staticmethod
    def written(slots: Slots) -> Values:
        return {
            "count": slots.count,
            "first": angle(slots.first),
            "weights": [typed(weight * 1000, "g") for weight in slots.weights] or None,
            "blocked": list(slots.blocked) or None,
            "per_slot": slots.per_slot,
        }


# Each method that has settings: its table, which PlaneTable holds under the same key, and a short example
# if it cannot do without one.
METHOD_TABLES: dict[str, tuple[Any, str]] = {
    "drill": (DrillTable, '{ diameter = "8 mm" }'),
    "slug": (SlugTable, '{ diameter = "25 mm", density = "17 g/cm3" }'),
    "reshape": (ReshapeTable, ""),
    "slots": (SlotsTable, "{ count = 12 }"),
    "spread": (SpreadTable, '{ mass = "20 g" }'),
}


class PlaneTable(Table):
    """Where correction is allowed. By default there are two, at the ends of the rotor's body."""

    name: Name | None = None
    at: Length
    radius: Size
    method: Annotated[str, one_of("add", "remove", *METHOD_TABLES)] | None = None
    shaft: Name | None = None
    drill: DrillTable | None = None
    slug: SlugTable | None = None
    reshape: ReshapeTable | None = None
    slots: SlotsTable | None = None
    spread: SpreadTable | None = None
    limit: Annotated[float, quantity(table.UNBALANCE, positive=True)] | None = None

    @model_validator(mode="after")
    def _method_has_its_table(self) -> Self:
        for key, (_, example) in METHOD_TABLES.items():
            if self.method == key and example and not self.given(key):
                raise KeyProblem("method", f"Say how: add {key} = {example}.")
            if self.method not in (None, key) and self.given(key):
                raise KeyProblem(key, f'This would not be used. Write method = "{key}", or take it out.')
        return self.at_most_one(*METHOD_TABLES)

    def build(self, default_name: str, drill: Drill | None = None) -> Plane:
        """`drill` is for a plane of the rotor that names no method."""
        method = self.method or next(iter(self.given(*METHOD_TABLES)), "")
        settings = (
            (getattr(self, method) or METHOD_TABLES[method][0]()).build() if method in METHOD_TABLES else None
        )
        place = self.name or default_name, self.at, self.radius
        plane = Plane(*place, method or "add", self.shaft, settings, self.limit)
        return plane if method else plane.drilled(drill)

"""The kinds of value that a table may hold, each read to SI."""

import math
from collections.abc import Callable
from typing import Annotated, Any, TypeVar

from pydantic import BeforeValidator
from pydantic_core import core_schema

from truespin.errors import InputError, offer
from truespin.frozen import frozen
from truespin.machine.materials import Material, material_named
from truespin.units import table
from truespin.units.parse import LARGEST, parse_length_unit, parse_positive, parse_quantity

T = TypeVar("T")
Triple = tuple[float, float, float]


@frozen(eq=False)
class Checked:
    """A validator from a function that raises InputError. pydantic's PlainValidator is slow to set up."""

    read: Callable[[Any], object]
    schema: dict[str, Any] | None = None

    def _validate(self, value: Any) -> object:
        try:
            return self.read(value)
        except InputError as error:
            raise ValueError(error.message) from None

    def __get_pydantic_core_schema__(self, _source: object, _handler: object) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self._validate)

    def __get_pydantic_json_schema__(self, _schema: object, _handler: object) -> dict[str, Any]:
        return dict(self.schema or {"type": "string"})


def text_of(value: Any) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError("Write one value, in quotes.")
    return str(value)


def quantity(kind: table.Kind, *, positive: bool = False, unknown: bool = False) -> Checked:
    """With `unknown`, a "?" is read as NaN."""

    def read(value: Any) -> float:
        if text_of(value).strip() == "?":
            if unknown:
                return math.nan
            raise InputError(
                'Only a point mass, and a piston\'s mass and throw, may be "?". Write the value.'
            )
        return (parse_positive if positive else parse_quantity)(text_of(value), kind)

    examples = [f"10 {unit}" for unit in kind.usual] + (["?"] if unknown else [])
    return Checked(
        read, {"type": "string", "description": f"{kind.name}, with its unit", "examples": examples}
    )


def one_of(*choices: str) -> Checked:
    def read(value: Any) -> str:
        word = text_of(value).strip().lower()
        if word not in choices:
            raise InputError(f'"{value}" is not a choice here. {offer(word, choices)}')
        return word

    return Checked(read, {"enum": list(choices)})


def three_of(schema: dict[str, Any]) -> dict[str, Any]:
    return {"type": "array", "items": schema, "minItems": 3, "maxItems": 3}


def read_direction(value: Any) -> tuple[float, ...]:
    if isinstance(value, str) and value.strip().lower().lstrip("+-") in ("x", "y", "z"):
        word = value.strip().lower()
        return tuple((-1.0 if word[0] == "-" else 1.0) if name == word[-1] else 0.0 for name in "xyz")
    numbers = isinstance(value, list) and all(
        type(each) in (int, float) and abs(each) < LARGEST for each in value
    )
    if not numbers or len(value) != 3 or not any(value):
        raise InputError('A direction is three numbers, not all zero, such as [0, 0, 1]; or "x", "y" or "z".')
    return tuple(map(float, value))


def _read_point(value: Any) -> tuple[float, ...]:
    if not isinstance(value, list) or len(value) != 3:
        raise InputError('A point is three lengths, such as ["0 mm", "0 mm", "40 mm"].')
    return tuple(parse_quantity(text_of(each), table.LENGTH) for each in value)


def _read_radius(value: Any) -> float:
    if text_of(value).strip() == "?":
        return math.nan
    distance = parse_quantity(text_of(value), table.LENGTH)
    if distance < 0:
        raise InputError(f'"{value}" is negative. Write it positive, and add 180 deg to the angle.')
    return distance


def as_list(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


Many = Annotated[list[T], BeforeValidator(as_list)]
Name = Annotated[str, Checked(text_of)]
Length = Annotated[float, quantity(table.LENGTH)]
Size = Annotated[float, quantity(table.LENGTH, positive=True)]
Angle = Annotated[float, quantity(table.ANGLE)]
Mass = Annotated[float, quantity(table.MASS)]
PositiveMass = Annotated[float, quantity(table.MASS, positive=True)]
Density = Annotated[float, quantity(table.DENSITY, positive=True)]
Speed = Annotated[float, quantity(table.SPEED, positive=True)]
LengthOrUnknown = Annotated[float, quantity(table.LENGTH, unknown=True)]
RadiusOrUnknown = Annotated[float, Checked(_read_radius)]
AngleOrUnknown = Annotated[float, quantity(table.ANGLE, unknown=True)]
MassOrUnknown = Annotated[float, quantity(table.MASS, unknown=True)]
LengthUnit = Annotated[float, Checked(lambda value: parse_length_unit(text_of(value)))]
NamedMaterial = Annotated[Material, Checked(lambda value: material_named(text_of(value)))]
Point = Annotated[Triple, Checked(_read_point, three_of({"type": "string"}))]
Direction = Annotated[
    Triple, Checked(read_direction, {"anyOf": [three_of({"type": "number"}), {"type": "string"}]})
]


Values = dict[str, Any]  # a key whose value is None is left out


def typed(number: float, unit: str) -> str:
    return f"{number + 0.0:.15g} {unit}"


def length(metres: float) -> str:
    return typed(metres * 1000 * (abs(metres) > 1e-14), "mm")  # less is rounding


def angle(radians: float) -> str:
    return typed(math.degrees(radians), "deg")

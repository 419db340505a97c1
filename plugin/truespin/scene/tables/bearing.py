"""[[bearing]]"""

from typing import Annotated, Any, Literal

from truespin.errors import InputError
from truespin.machine.bearing import Bearing
from truespin.scene.validation import Table
from truespin.scene.values import Checked, Length, Name, one_of, quantity, text_of
from truespin.units import table
from truespin.units.parse import parse_positive, parse_quantity

_ONE_OR_TWO = {"anyOf": [{"type": "string"}, {"type": "array", "items": {"type": "string"}, "maxItems": 2}]}


def _both_ways(value: Any) -> list[str]:
    pair = value if isinstance(value, list) else [value, value]
    if len(pair) != 2:
        raise InputError("Give one value, or a list of two: along the zero mark, and across it.")
    return [text_of(each) for each in pair]


def _read_stiffness(value: Any) -> tuple[float, ...]:
    return tuple(parse_positive(each, table.STIFFNESS) for each in _both_ways(value))


def _read_damping(value: Any) -> tuple[float, ...]:
    return tuple(parse_quantity(each, table.DAMPING) for each in _both_ways(value))


class BearingTable(Table):
    """A bearing. By default there are two, at the ends of the rotor."""

    name: Name | None = None
    at: Length
    stiffness: Annotated[tuple[float, float], Checked(_read_stiffness, _ONE_OR_TWO)] | None = None
    damping: Annotated[tuple[float, float], Checked(_read_damping, _ONE_OR_TWO)] = (0.0, 0.0)
    rating: Annotated[float, quantity(table.FORCE, positive=True)] | None = None
    kind: Annotated[Literal["ball", "roller"], one_of("ball", "roller")] = "ball"

    def build(self, default_name: str) -> Bearing:
        return Bearing(
            self.name or default_name, self.at, self.stiffness, self.damping, self.rating, self.kind
        )

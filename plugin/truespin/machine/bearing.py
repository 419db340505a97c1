"""A bearing of the rotor."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Bearing:
    """`stiffness` and `damping` are along the zero mark at angle zero, and across it."""

    name: str
    at: float
    stiffness: tuple[float, float] | None = None
    damping: tuple[float, float] = (0.0, 0.0)
    rating: float | None = None
    kind: Literal["ball", "roller"] = "ball"

"""Keeps work on a rotor's shape across the machines that are built from it, as in the app or a sweep."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import field
from functools import lru_cache, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from truespin.frozen import frozen
from truespin.machine.frames import Axis
from truespin.machine.solid import Part

P = ParamSpec("P")
T = TypeVar("T")
OfShape = Callable[Concatenate[Sequence[Part], Axis, P], T]


@frozen
class _Shape:
    key: Hashable
    parts: Sequence[Part] = field(compare=False)
    axis: Axis = field(compare=False)


def by_shape(most: int) -> Callable[[OfShape[P, T]], OfShape[P, T]]:
    """For a function that reads only the axis, and each part's solid, density and placement."""

    def decorate(function: OfShape[P, T]) -> OfShape[P, T]:
        def work(shape: _Shape, *others: Any, **named: Any) -> T:
            return function(shape.parts, shape.axis, *others, **named)

        kept: Callable[..., T] = lru_cache(most)(work)

        @wraps(function)
        def call(parts: Sequence[Part], axis: Axis, /, *others: P.args, **named: P.kwargs) -> T:
            places = [axis.rotor_from_model, *(part.placement for part in parts)]
            key = (
                *((part.solid, part.density) for part in parts),
                *(each.rotation.tobytes() + each.translation.tobytes() for each in places),
            )
            return kept(_Shape(key, parts, axis), *others, **named)

        return call

    return decorate

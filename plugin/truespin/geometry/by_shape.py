"""Keeps work on a rotor's shape: across the machines of an app or a sweep, and for a STEP file across runs."""

import hashlib
from collections.abc import Callable, Hashable, Sequence
from dataclasses import field
from functools import lru_cache, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar
from weakref import WeakKeyDictionary

from truespin import cache
from truespin.frozen import frozen
from truespin.geometry.brep.exact import Stored
from truespin.geometry.packing import packed, unpacked
from truespin.machine.solid import Part, Solid

P = ParamSpec("P")
T = TypeVar("T")
OfShape = Callable[Concatenate[Sequence[Part], P], T]

_digests = WeakKeyDictionary[Solid, str | None]()


@frozen
class _Call:
    solids: tuple[Solid, ...]
    rest: Hashable
    make: Callable[[], Any] = field(compare=False)


def by_shape(
    most: int, *, made_of: Sequence[type] | None = None, weighed: bool = False
) -> Callable[[OfShape[P, T]], OfShape[P, T]]:
    """The function gets each part's solid and placement alone, and its density if they are `weighed`.

    The last `most` results stay in memory. One that is `made_of` these classes also goes in the cache.
    """

    def decorate(function: OfShape[P, T]) -> OfShape[P, T]:
        @lru_cache(most)
        def remembered(call: _Call) -> Any:
            if made_of is None or not call.solids or not all(map(_digest, call.solids)):
                return call.make()
            key = cache.key(function.__module__, function.__name__, [*map(_digest, call.solids)], call.rest)
            if (content := cache.fetch(key)) is None:
                cache.keep(key, content := memoryview(packed(call.make())))
            return unpacked(content, made_of)  # on a miss too, so that every run has the very same values

        @wraps(function)
        def kept(parts: Sequence[Part], /, *others: P.args, **named: P.kwargs) -> T:
            bare = [
                Part("", each.solid, each.density if weighed else 1.0, None, each.placement) for each in parts
            ]
            rest = packed((tuple((each.density, each.placement) for each in bare), others, (*named.items(),)))
            solids = tuple(each.solid for each in bare)
            found: T = remembered(_Call(solids, rest, lambda: function(bare, *others, **named)))
            return found

        return kept

    return decorate


def _digest(solid: Solid) -> str | None:
    """None unless all its bodies are as a STEP or IGES file has them."""
    if solid not in _digests:
        bodies = tuple(
            (body.exact.archive.digest, body.exact.index, body.mesh, body.properties, body.stray)
            for body in solid.bodies
            if isinstance(body.exact, Stored)
        )
        is_stored = 0 < len(bodies) == len(solid.bodies)
        described = (bodies, solid.properties, solid.uncertainty)
        _digests[solid] = hashlib.sha256(packed(described)).hexdigest() if is_stored else None
    return _digests[solid]

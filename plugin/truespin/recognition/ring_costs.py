"""How well each ring suits a weight or a hole, as the mass that a unit of unbalance costs there.

A drawback multiplies the mass: a ring with a factor of 2 is taken only if it would halve the correction.
"""

from collections.abc import Sequence

import numpy as np

from truespin.frozen import frozen
from truespin.machine.findings import Crankpin, Outline
from truespin.machine.frames import Axis, Floats
from truespin.machine.plane import Drill
from truespin.machine.solid import Part
from truespin.recognition.engine_parts import crankpins
from truespin.recognition.rings import ANGLES, STEP, Ring, find_rings

_ON_RIM = 1.4  # a rim may carry a belt or a seal, and throws a weight off more easily than a face does
_ON_SHAFT = 5.0  # where bearings, seals and hubs go
_AT_BEARING = 5.0
_OFF_COUNTERWEIGHT = 10.0
_AT_EDGE = 1.3
_FAR_SIDE = 1.3  # for a face that is reached past the whole rotor, as the belt's side of a flange is
_ON_BLADE = 1e3  # and then only as a place for the plane: no correction is planned there
_SHAFT = 0.35  # of the largest ring's radius
_PAST_JOURNAL = 1.4  # times a crankpin's radius
_LONGEST_HUB = 5.0  # radii: a narrow face that stands further out is the end of a shaft
_INSET = 0.1  # of its radius: the room that a weight needs
_WIDEST_DRILL = 0.15  # of the ring's radius, where the size is open
_DEEPEST = 5.0  # diameters
_DRILLED = 0.6  # of the thickness: the rest is a floor, or is drilled from the other side
_PITCH = 1.5  # diameters between holes
# What a hole at each angle does for an unbalance at each other angle.
_USEFUL = np.cos(ANGLES[:, None] - ANGLES) * (np.cos(ANGLES[:, None] - ANGLES) > 0.3)


@frozen(eq=False)
class Costed:
    """The cost at each of ANGLES, and for an unbalance that may be `anywhere`; and the most that it can take."""

    ring: Ring
    per_angle: Floats
    anywhere: float
    capacity: Floats


def costed(
    parts: Sequence[Part], axis: Axis, outline: Outline, bearings: Sequence[float], drill: Drill | None
) -> list[Costed]:
    """Of rings that differ only in their radius on one face, the best. `bearings` are those that the scene gives."""
    rings = find_rings(parts, axis)
    reach = max((ring.radius for ring in rings if not ring.blades), default=0.0)
    wide = np.array([ring.at for ring in rings if ring.radius >= _SHAFT * reach and not ring.blades])
    pins = crankpins(parts, axis) if any(not ring.on.all() for ring in rings) else ()
    density = max(part.density for part in parts)
    best: dict[object, Costed] = {}
    round_rims = [ring for ring in rings if ring.surface == "rim" and ring.on.all()]
    on, room, thickness = (
        np.reshape([getattr(ring, name) for ring in rings], (-1, len(ANGLES)))
        for name in ("on", "room", "thickness")
    )
    radii, rim = np.reshape([(ring.radius, ring.surface == "rim") for ring in rings], (-1, 2)).T[..., None]
    fit, capacity = (
        _for_holes(room, thickness, radii, rim, drill, density) if drill else _for_weights(room, radii)
    )
    costs = np.where(on, fit / radii, np.inf)
    overall = np.where(on, costs, 0).sum(axis=1) * len(ANGLES) / on.sum(axis=1) ** 2
    for ring, cost, mean, most in zip(rings, costs, overall.tolist(), capacity, strict=True):
        on_web = bool(pins) and _is_on_web(ring, pins, round_rims)
        drawback = _drawback(ring, outline, bearings, reach, wide) * (
            _OFF_COUNTERWEIGHT if pins and not on_web else 1.0
        )
        on_blade = ring.blades and not (ring.blades == 2 and on_web)
        anywhere = mean * drawback * (_ON_BLADE if on_blade else 1.0)
        key = ring.surface, round(ring.at / ring.spacing), ring.on.tobytes()
        if key not in best or anywhere < best[key].anywhere:
            best[key] = Costed(ring, cost * (np.inf if on_blade else drawback), anywhere, most)
    return list(best.values())


def _for_weights(room: Floats, radii: Floats) -> tuple[Floats, Floats]:
    """Here and for holes, each ring has a row."""
    inset = np.minimum(room / (_INSET * radii), 1.0)
    return (_AT_EDGE + (1 - _AT_EDGE) * inset) * np.where(inset, 1.0, _AT_EDGE), np.full(room.shape, np.inf)


def _for_holes(
    room: Floats, thickness: Floats, radii: Floats, rim: Floats, drill: Drill, density: float
) -> tuple[Floats, Floats]:
    """A hole wants a wall of half its diameter, and material to take out behind it."""
    wanted = drill.diameter or _WIDEST_DRILL * radii
    share = np.clip(room / wanted, 1e-3, 1.0)
    diameter = drill.diameter or wanted * share
    depth = np.minimum(drill.max_depth or _DEEPEST * diameter, _DRILLED * thickness)
    radius = radii - depth / 2 * rim
    holes = STEP * (2 * radius - radii) / (_PITCH * diameter)
    capacity = (density * np.pi / 4 * diameter**2 * depth * radius * holes) @ _USEFUL
    fit = share**-4.0 if drill.diameter else share**-0.5
    return fit * radii / radius, np.maximum(capacity, 1e-30)


def _drawback(ring: Ring, outline: Outline, bearings: Sequence[float], reach: float, wide: Floats) -> float:
    """`reach` is the largest ring's radius, and `wide` the positions of those that are not on a shaft."""
    rim, factor = ring.surface == "rim", 1.0
    is_narrow = ring.radius < _SHAFT * reach
    if is_narrow and (rim or np.abs(wide - ring.at).min(initial=np.inf) >= _LONGEST_HUB * ring.radius):
        factor *= _ON_SHAFT
    if not rim:
        start, end = outline.start, outline.end
        factor *= 1 + (_FAR_SIDE - 1) * abs(ring.at - (end if ring.surface == "head" else start)) / (
            end - start
        )
    slender = rim and ring.radius < 2 * _SHAFT * reach
    if slender and any(abs(at - ring.at) < ring.radius for at in bearings):
        factor *= _AT_BEARING
    return factor * (_ON_RIM if rim else 1.0)


def _is_on_web(ring: Ring, pins: Sequence[Crankpin], round_rims: Sequence[Ring]) -> bool:
    """Beside a pin, where its rod does not swing, with no journal between them."""
    gap, pin = min(
        ((max(pin.start - ring.at, ring.at - pin.end), pin) for pin in pins), key=lambda each: each[0]
    )
    start, end = sorted((ring.at, pin.start))
    journals = (each.at for each in round_rims if each.radius < abs(pin.offset) + pin.radius / 2)
    beside = gap > -0.05 * pin.radius and not any(start <= at <= end for at in journals)
    return beside and ring.radius > _PAST_JOURNAL * pin.radius

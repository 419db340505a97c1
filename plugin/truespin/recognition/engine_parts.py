"""The two ends of a connecting rod, the place of its cap, and a crankshaft's pins."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from truespin.errors import InputError
from truespin.geometry.by_shape import by_shape
from truespin.geometry.features.cylinder_fit import fill
from truespin.geometry.features.round_faces import is_whole, joined, off_line, round_faces
from truespin.machine.findings import Bore, Crankpin, RoundFace
from truespin.machine.frames import Axis, Floats, Placement, unit
from truespin.machine.solid import Part
from truespin.recognition.choice import shape_of
from truespin.recognition.lines import ends_of

_PARALLEL = np.cos(np.radians(1))
_HALF = np.radians(150), np.radians(210)
_SAME = 0.01  # of a radius
_LEAST_THROW = 0.02  # of the pin's radius


def rod_bores(parts: Sequence[Part]) -> tuple[Bore, Bore]:
    """The big end and the small end, in the frame in which the parts are placed."""
    holes = _holes(parts)
    pairs = [(one, other) for one, other in combinations(holes, 2) if _side_by_side(one, other)]
    if not pairs:
        raise InputError(
            "The rod's two bores were not found. Give their centres as big_end and small_end, "
            "and the direction of the pins as pin_direction.",
            parts[0].solid.source.path,
        )
    # Bolt holes are small and lightening holes lie between: the ends are large and furthest apart.
    longest = max(pairs, key=lambda pair: _apart(*pair) ** 2 * pair[0].radius * pair[1].radius)
    ends = [_outermost(end, other, holes) for end, other in (longest, longest[::-1])]
    small, big = _small_and_big(ends, shape_of(parts).center)
    direction = big.direction * np.sign(big.direction[np.argmax(np.abs(big.direction))])
    return _bore(big, direction, parts), _bore(small, direction, parts)


def cap_placement(rod: Sequence[Part], cap: Part) -> Placement | None:
    """What to apply after the cap's own placement, so that its half bore closes the rod's."""
    pairs = [
        (seat, half)
        for seat in _half_bores(rod)
        for half in _half_bores([cap])
        if abs(half.radius - seat.radius) < _SAME * seat.radius
    ]
    if not pairs:
        return None
    seat, half = max(pairs, key=lambda pair: pair[0].radius)
    level = abs((half.center - seat.center) @ seat.direction) < seat.length / 2
    if _coaxial(seat, half) and level and seat.middle @ half.middle < -0.9:
        return Placement()
    along = half.direction if half.direction @ seat.direction >= 0 else -half.direction
    from_cap = Axis(half.center, along, half.middle).rotor_from_model
    return from_cap.then(Axis(seat.center, seat.direction, -seat.middle).model_from_rotor)


def _is_half(face: RoundFace) -> bool:
    return bool(_HALF[0] < face.arc < _HALF[1]) and fill(face) > 0.5


def _half_bores(parts: Sequence[Part]) -> list[RoundFace]:
    return [face for face in joined(round_faces(parts), _SAME) if face.hole and _is_half(face)]


def _holes(parts: Sequence[Part]) -> list[RoundFace]:
    """The narrowest on each line: inside a bush or a bearing shell, it is the one that the pin runs in."""
    holes = [face for face in round_faces(parts) if face.hole and (is_whole(face) or _is_half(face))]
    kept: list[RoundFace] = []
    for hole in sorted(holes, key=lambda face: face.radius):
        if not any(_coaxial(hole, other) for other in kept):
            kept.append(hole)
    return kept


def _apart(one: RoundFace, other: RoundFace) -> float:
    return float(off_line(other.center, one.center, one.direction))


def _parallel(one: RoundFace, other: RoundFace) -> bool:
    return bool(abs(one.direction @ other.direction) > _PARALLEL)


def _coaxial(one: RoundFace, other: RoundFace) -> bool:
    return _parallel(one, other) and _apart(one, other) < _SAME * one.radius


def _side_by_side(one: RoundFace, other: RoundFace) -> bool:
    return _parallel(one, other) and _apart(one, other) > one.radius + other.radius


def _outermost(end: RoundFace, other: RoundFace, holes: Sequence[RoundFace]) -> RoundFace:
    """A large lightening hole gives way to a bore that lies beyond it, on the rod's centre line."""
    toward = unit(end.center - other.center)
    beyond = [
        hole
        for hole in holes
        if _parallel(hole, end)
        and hole.radius > 0.3 * end.radius
        and off_line(hole.center, end.center, toward) < end.radius
    ]
    return max(beyond, key=lambda hole: float(hole.center @ toward))


def _small_and_big(ends: list[RoundFace], center: Floats) -> list[RoundFace]:
    """Of two equal bores, the big end is the one nearer the centre of mass."""
    if abs(ends[0].radius - ends[1].radius) > _SAME * ends[0].radius:
        return sorted(ends, key=lambda end: end.radius)
    return sorted(ends, key=lambda end: -float(off_line(center, end.center, end.direction)))


def _bore(face: RoundFace, direction: Floats, parts: Sequence[Part]) -> Bore:
    """Centred on all its lengths, as an oil groove or a fork parts it in two."""
    pieces = [each for each in round_faces(parts) if each.hole and _coaxial(face, each)]
    along = (np.concatenate([ends_of(piece) for piece in pieces]) - face.center) @ direction
    return Bore(face.center + direction * (along.min() + along.max()) / 2, direction, face.radius)


@by_shape(1, made_of=[Crankpin])
def crankpins(parts: Sequence[Part], axis: Axis) -> tuple[Crankpin, ...]:
    """Round shafts that are parallel to the axis but off it, in order along it."""
    faces = [face.placed(axis.rotor_from_model) for face in round_faces(parts)]
    shafts = [
        face for face in faces if not face.hole and is_whole(face) and abs(face.direction[2]) > _PARALLEL
    ]
    pins = [_pin(face) for face in shafts if abs(_pin(face).offset) > _LEAST_THROW * face.radius]
    return tuple(sorted((pin for pin in pins if not _is_shoulder(pin, pins)), key=lambda pin: pin.start))


def crankpin_seats(parts: Sequence[Part], axis: Axis) -> tuple[Crankpin, ...]:
    """Where a pin that is not drawn would be: in each hole off the axis, and out of it as far as a rod may lie."""
    faces = [face.placed(axis.rotor_from_model) for face in round_faces(parts)]
    holes = [face for face in faces if face.hole and is_whole(face) and abs(face.direction[2]) > _PARALLEL]
    return tuple(_pin(replace(hole, length=3 * hole.length + 8 * hole.radius)) for hole in holes)


def _pin(face: RoundFace) -> Crankpin:
    x, y, z = map(float, face.center)
    return Crankpin(complex(x, y), z - face.length / 2, z + face.length / 2, face.radius)


def _is_shoulder(one: Crankpin, pins: Sequence[Crankpin]) -> bool:
    """A thrust collar, or a round web, right beside a thinner and longer pin on the same line."""
    return any(
        abs(pin.offset - one.offset) < _LEAST_THROW * pin.radius
        and pin.radius < 0.99 * one.radius
        and pin.end - pin.start > one.end - one.start
        and max(pin.start - one.end, one.start - pin.end) < 0.5 * pin.radius
        for pin in pins
    )

"""Bodies that could be connecting rods: an eye at each end, and a slider on one of them."""

from collections.abc import Iterator, Sequence
from itertools import permutations

import numpy as np

from truespin.frozen import frozen
from truespin.geometry.features.round_faces import is_whole
from truespin.geometry.features.surface import lengths
from truespin.geometry.integrals import area_vectors, bounds
from truespin.machine.findings import RoundFace
from truespin.machine.frames import Floats
from truespin.machine.solid import Body
from truespin.recognition.engine.joints import Eye, Joints
from truespin.recognition.engine.travel import Travel, travels

_MOST_EYES = 16
_STUBBIEST = 0.7  # the least moment of inertia of a rod, over the next


@frozen(eq=False)
class Rod:
    """A rod and its slider, before a crank is found for them."""

    big: Eye
    small: Eye
    slider: Body
    wrist: RoundFace
    travels: list[Travel]


def has_rod(bodies: Sequence[Body]) -> bool:
    """A quick look, since most models have none: only long, flat bodies and their neighbours are searched."""
    boxes = np.array([bounds(body.mesh) for body in bodies])
    for body, (low, high) in zip(bodies, boxes, strict=True):
        least, middle, most = body.properties.principal()[0]
        is_turned = most - middle < 1e-4 * most  # as a bolt or a shaft is
        if least < _STUBBIEST * middle and not is_turned and any(rod_ends(Joints([body]).eyes[body])):
            near = np.maximum(boxes[:, 0] - high, low - boxes[:, 1]).max(axis=1) < 0.3 * body.properties.size
            joints = Joints(other for other, is_near in zip(bodies, near, strict=True) if is_near)
            if any(rods_with(joints.eyes[body], joints)):
                return True
    return False


def rod_ends(eyes: Sequence[Eye]) -> Iterator[tuple[Eye, Eye]]:
    """Each two eyes that could be the ends of a rod, either way round."""
    largest = sorted(eyes, key=lambda eye: -eye.face.radius)[:_MOST_EYES]
    return (pair for pair in permutations(largest, 2) if _is_rod(*pair))


def rods_with(eyes: Sequence[Eye], joints: Joints) -> Iterator[Rod]:
    for big, small in rod_ends(eyes):
        if partners := joints.partners(small):
            slider = max(partners, key=lambda body: body.properties.volume)
            is_compact = slider.properties.size < 1.5 * big.distance(small.center)
            if is_compact and (across := joints.partners(big)) and slider not in across:
                yield Rod(big, small, slider, partners[slider], travels(slider, small, joints))


def _is_rod(big: Eye, small: Eye) -> bool:
    """The two eyes are its ends: its material lies between them."""
    length = float(big.distance(small.center))
    if not big.runs_with(small) or length < big.face.radius + small.face.radius or _is_belt(big, small):
        return False
    shape, toward = big.body.properties, _across(small.center - big.center, big.direction) / length
    arm = _across(shape.center - big.center, big.direction) / length
    along = float(arm @ toward)
    return -0.1 < along < 1 and float(np.linalg.norm(arm - along * toward)) < 0.3 and shape.size < length


def _is_belt(*eyes: Eye) -> bool:
    """It wraps only a part of each wheel, and is thin beside them."""
    if not all(eye.face.hole and not is_whole(eye.face) for eye in eyes):
        return False
    body = eyes[0].body
    thickness = 2 * body.properties.volume / float(lengths(area_vectors(body.mesh)).sum())
    return thickness < 0.3 * min(eye.face.radius for eye in eyes)


def _across(arm: Floats, direction: Floats) -> Floats:
    return np.asarray(arm - (arm @ direction) * direction)

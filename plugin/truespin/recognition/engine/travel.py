"""The direction in which a piston or slider travels: along its skirt, or along its flat sides."""

from collections.abc import Iterator

import numpy as np

from truespin.frozen import frozen
from truespin.geometry.features.round_faces import off_line
from truespin.geometry.features.surface import Facets, lengths
from truespin.geometry.integrals import area_vectors
from truespin.machine.findings import RoundFace
from truespin.machine.frames import Floats, unit
from truespin.machine.solid import Body
from truespin.recognition.engine.joints import PARALLEL, Eye, Joints
from truespin.recognition.lines import ends_of

_SQUARE = np.sin(np.radians(2))
_FLAT = np.cos(np.radians(0.2))
_LEAST_SIDE = 0.04  # of the slider's surface: less is an oil hole or a chamfer
_CLEARANCE = 0.1  # of the slider's half width, between it and its guide


@frozen(eq=False)
class Travel:
    """`direction` is either way. `through` is on the skirt's axis, which may pass beside the wrist pin.

    Without `guides`, nothing in the model holds the slider to this direction.
    """

    direction: Floats
    through: Floats
    skirt: RoundFace | None
    area: float
    guides: tuple[Body, ...]


def travels(slider: Body, wrist: Eye, joints: Joints) -> list[Travel]:
    """Every direction, square to the wrist pin, that the slider's shape allows."""
    least = _LEAST_SIDE * float(lengths(area_vectors(slider.mesh)).sum())
    skirts = list(_along_skirts(slider, wrist, joints, least))
    return skirts + list(_along_flats(slider, wrist, joints, least))


def _along_skirts(slider: Body, wrist: Eye, joints: Joints, least: float) -> Iterator[Travel]:
    left = [face for face in joints.faces[slider] if abs(face.direction @ wrist.direction) < _SQUARE]
    left.sort(key=lambda face: -face.area * face.radius * (1 if face.hole else 4))
    while left:
        skirt = left[0]
        shared = [face for face in left if _shares_line(face, skirt)] or [skirt]
        left = [face for face in left if face not in shared]
        area = sum(face.area for face in shared)
        # An oval skirt is no cylinder, and leaves only the lands between the rings.
        is_wide = skirt.radius > 0.5 * slider.properties.size and skirt.arc > np.pi
        if area > least or is_wide:
            direction = unit(skirt.direction - (skirt.direction @ wrist.direction) * wrist.direction)
            guides = (body for body in joints.faces if body is not slider and _bore(body, shared, joints))
            yield Travel(direction, skirt.center, skirt, area, tuple(guides))


def _shares_line(face: RoundFace, other: RoundFace) -> bool:
    apart = off_line(face.center, other.center, other.direction)
    return bool(abs(face.direction @ other.direction) > PARALLEL and apart < _CLEARANCE * other.radius)


def _bore(body: Body, skirts: list[RoundFace], joints: Joints) -> bool:
    """Whether the body has a bore round the skirt, or a bar through it, that reaches past it as a ring does not."""
    skirt = skirts[0]
    own = np.concatenate([ends_of(face) for face in skirts]) @ skirt.direction
    for face in joints.faces[body]:
        if face.hole != skirt.hole and abs(face.radius / skirt.radius - 1) < _CLEARANCE:
            along = ends_of(face) @ skirt.direction
            overlaps = along.min() < own.max() and along.max() > own.min()
            beyond = max(own.min() - along.min(), along.max() - own.max()) > _CLEARANCE * skirt.radius
            if overlaps and beyond and _shares_line(face, skirt):
                return True
    return False


def is_in_bore(slider: Body, body: Body, direction: Floats, joints: Joints) -> bool:
    """For the piston at the far end of a piston rod."""
    faces = [face for face in joints.faces[slider] if abs(face.direction @ direction) > PARALLEL]
    return any(_bore(body, [face], joints) for face in faces if not face.hole)


def _along_flats(slider: Body, wrist: Eye, joints: Joints, least: float) -> Iterator[Travel]:
    facets = _facets(slider)
    sides = facets[np.abs(facets.normals @ wrist.direction) < _SQUARE]
    for _ in range(6):
        if not len(sides):
            return
        normal = sides.normals[np.argmax(sides.areas)]
        alike = np.abs(sides.normals @ normal) > _FLAT
        flats, sides = sides[alike], sides[~alike]
        if (area := float(flats.areas.sum())) > 2 * least:
            direction = unit(np.cross(normal, wrist.direction))
            frame = np.column_stack([direction, np.cross(wrist.direction, direction), wrist.direction])
            room = _CLEARANCE * float(np.ptp(slider.mesh.vertices @ frame[:, 1])) / 2
            own = joints.boxes[slider]
            near = (
                body
                for body, box in joints.boxes.items()
                if body not in (slider, wrist.body)
                and (np.maximum(box[0] - own[1], own[0] - box[1]) < room).all()
            )
            guides = tuple(body for body in near if _slideway(_facets(body), flats, frame, room))
            yield Travel(direction, wrist.center, None, area, guides)


def _facets(body: Body) -> Facets:
    return Facets.of(body.mesh.vertices[body.mesh.faces])


def _slideway(facets: Facets, flats: Facets, frame: Floats, room: float) -> bool:
    """Whether some of the facets face the flats closely, and run on past them. `frame` has x along the travel."""
    for way in (frame[:, 1], -frame[:, 1]):
        own, others = flats[flats.normals @ way > _FLAT], facets[facets.normals @ way < -_FLAT]
        if len(own) and len(others):
            side = (own.corners @ frame).reshape(-1, 3)
            level = (own.corners[np.argmax(own.areas), 0] @ frame)[1]
            corners = others.corners @ frame
            low, high = corners.min(axis=1), corners.max(axis=1)
            facing = (np.abs(low[:, 1] - level) < room) & (low[:, 2] < side[:, 2].max())
            facing &= high[:, 2] > side[:, 2].min()
            if facing.any():
                start, end = low[facing, 0].min(), high[facing, 0].max()
                if (
                    start < side[:, 0].max()
                    and end > side[:, 0].min()
                    and end - start > np.ptp(side[:, 0]) + room
                ):
                    return True
    return False

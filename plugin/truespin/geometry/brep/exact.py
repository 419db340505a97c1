"""What is asked of a body's exact solid. One read from a file answers most of it without loading OpenCascade."""

from typing import Any
from weakref import WeakKeyDictionary

from truespin.frozen import frozen
from truespin.geometry.brep.estimates import Estimate
from truespin.machine.findings import RoundFace
from truespin.machine.frames import Floats, Placement
from truespin.machine.solid import Body

SAG = 1e-4  # how far a chord may stand off its surface, as a share of the solid's diagonal


@frozen(eq=False)
class Archive:
    """The solids of one file, in OpenCascade's binary format. `digest` tells them from any others."""

    content: bytes
    digest: str


@frozen(eq=False)
class Survey:
    """A solid's true cylinders, and the cones to the slits between its faces."""

    cylinders: tuple[RoundFace, ...]
    seams: tuple[Floats, Floats]


@frozen(eq=False)
class Unweighed:
    """An instance of the part that is number `first` of an archive. The `estimate` is in the part's own frame."""

    first: int
    estimate: Estimate
    placement: Placement


@frozen(eq=False)
class Stored:
    """Stands for a solid of an archive as a body's `exact`. It has no survey if OpenCascade failed to make one.

    While it is `unweighed`, the body has the mass properties of its triangles.
    """

    archive: Archive
    index: int
    survey: Survey | None
    unweighed: Unweighed | None


_restored = WeakKeyDictionary[Archive, list[Any]]()
_seams = WeakKeyDictionary[Body, tuple[Floats, Floats]]()


def shape_of(body: Body) -> Any:
    """The OpenCascade solid, in millimetres."""
    if not isinstance(stored := body.exact, Stored):
        return body.exact
    if stored.archive not in _restored:
        from truespin.geometry.brep.archiving import restored

        _restored[stored.archive] = restored(stored.archive.content)
    return _restored[stored.archive][stored.index]


def cylinders_of(body: Body) -> tuple[RoundFace, ...]:
    if isinstance(body.exact, Stored) and body.exact.survey:
        return body.exact.survey.cylinders
    from truespin.geometry.brep.faces import round_faces

    return round_faces(body)


def seams_of(body: Body) -> tuple[Floats, Floats]:
    if isinstance(body.exact, Stored) and body.exact.survey:
        return body.exact.survey.seams
    if body not in _seams:
        from truespin.geometry.brep.seams import seam_cones

        _seams[body] = seam_cones(body)
    return _seams[body]

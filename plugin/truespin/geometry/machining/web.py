"""The web, counterweight or rim at a plane, and how far its outline may be grown or trimmed."""

import cmath

import numpy as np
from manifold3d import Manifold

from truespin.frozen import frozen
from truespin.geometry.features.surface import Flags
from truespin.geometry.machining.cutting import is_exact
from truespin.geometry.machining.tools import Sector
from truespin.geometry.machining.workpiece import WAYS, Lump, Span, Workpiece, nearest, spans
from truespin.geometry.overlap import to_manifold
from truespin.machine.frames import Floats
from truespin.machine.plane import Plane
from truespin.machine.solid import Body, Part

BLENDS = (0.02, 0.04, 0.08, 0.16)  # of the radius: the depths under the outline at which the width is taken
WIDENING = 1.3  # a chamfer or a taper widens a web by less than this, and a pin or a hub by more
LEVELS = (0.1, 0.3, 0.5, 0.7, 0.9)  # of the width
LOBE = 0.8  # of the radius: where the outline falls below this, the counterweight has ended
ROOT = 0.98  # of the outline's radius: what is grown starts inside the material
DEEPEST_TRIM = 0.7  # of the radius
SHOULDER = 1.05  # of the radius to which a pin or a hub reaches: left standing round it
SEAM = 2e-6  # m: a mesh's faces that lie closer together may cross once its file has rounded them
OVERRUN = 0.02  # of the width: a cutter runs past the faces


@frozen(eq=False)
class Web:
    """One side of it, which reaches `radius`. Each array has a radius for each of WAYS.

    `outlines` are at several levels. The outermost run of material begins at `inner` or further in, and
    `beside` is how far whatever stands on a face reaches. `faces` says which ends of `along` are faces.
    """

    radius: float
    along: Span
    faces: tuple[bool, bool]
    outlines: Floats
    inner: Floats
    beside: Floats
    blend: float
    lumps: list[Lump]
    seam: float

    @property
    def floor(self) -> Floats:
        """The least radius to which it may be trimmed: half of a rim stays, and all of a pin or a hub."""
        halves = (self.inner + self.outlines.max(axis=0)) / 2
        return np.asarray(np.maximum(np.maximum(halves, SHOULDER * self.beside), DEEPEST_TRIM * self.radius))

    def root(self, way: complex) -> tuple[float, Flags]:
        """The radius from which to grow on this side, and where that lies in the material all across."""
        least = self.outlines.min(axis=0)
        lobe = (least > LOBE * self.radius) & ((WAYS / way).real > 0)
        if not lobe.any():
            return 0.0, lobe
        deep = min(ROOT * float(np.quantile(least[lobe], 0.1)), (1 - self.blend) * self.radius)
        root = max(deep, float(np.median((self.inner + least)[lobe])) / 2)
        return root, (self.inner < root) & (root < least)

    def across(self, past: float) -> Span:
        """Its width, to `past` beyond each face. An end that is no face runs into its neighbour by the `seam`."""
        before, after = (past if face else self.seam for face in self.faces)
        return self.along[0] - before, self.along[1] + after

    @property
    def cutter(self) -> Span:
        return self.across(OVERRUN * (self.along[1] - self.along[0]))

    @property
    def pad(self) -> Span:
        return self.across(-self.seam)


def web_at(workpiece: Workpiece, plane: Plane, way: complex) -> Web | None:
    """On the side that faces `way`, a unit vector. None if the plane meets no material there."""
    level = workpiece.inside(plane)
    ends, begins = workpiece.outline(level)
    facing = (WAYS / way).real
    index = int(np.argmax(ends * facing))
    radius, angle = float(ends[index]), cmath.phase(WAYS[index])
    if radius * facing[index] <= 0:
        return None

    def runs(inner: float, outer: float) -> list[Span]:
        arc, whole = (angle - 0.002, angle + 0.002), (-workpiece.reach, workpiece.reach)
        return spans(workpiece.within(Sector((inner, outer), arc, whole).mesh()), 1e-4 * radius)

    # A wider flange next to it is another body of revolution, which is left as it is.
    low, high = workpiece.share(plane)
    for start, end in runs((1 + BLENDS[1]) * radius, workpiece.reach):
        low, high = (max(low, end), high) if end <= level else (low, min(high, max(start, level)))
    found: list[tuple[float, float, float]] = []
    for blend in (each for each in BLENDS if each == BLENDS[0] or (1 - each) * radius > begins[index]):
        here = runs((1 - blend) * radius, radius)
        start, end = here[nearest(here, level)]
        start, end = max(start, low), min(end, high)
        if found and end - start > WIDENING * (found[0][2] - found[0][1]):
            break
        if not found or end - start > (1 + 1e-6) * (found[-1][2] - found[-1][1]):
            found.append((blend, start, end))
    blend, start, end = found[-1]
    if end <= start:
        return None
    faces, past = (start > low, end < high), OVERRUN * (end - start)
    sections = np.array([workpiece.outline(start + share * (end - start)) for share in LEVELS])
    outside = [
        workpiece.outline(at)[0] for at, face in zip((start - past, end + past), faces, strict=True) if face
    ]
    beside = np.max([np.zeros(len(WAYS)), *outside], axis=0)
    side = 2 * workpiece.reach
    slab = Manifold.cube((side, side, end - start + 4 * past)).translate(
        (-side / 2, -side / 2, start - 2 * past)
    )
    lumps = [(lump ^ slab, density) for lump, density in workpiece.lumps]
    radii, seam = (sections[:, 0], sections[:, 1].max(axis=0), beside), SEAM * (not is_exact(workpiece.parts))
    return Web(radius, (start, end), faces, *radii, blend, lumps, seam)


def host_of(workpiece: Workpiece, sector: Sector) -> tuple[Part, Body]:
    """The body in which most of the sector lies."""
    shape = sector.mesh()

    def shared(part: Part, body: Body) -> float:
        into_file = workpiece.axis.model_from_rotor.then(part.placement.inverse())
        return float((to_manifold(body.mesh) ^ to_manifold(shape.placed(into_file))).volume())

    bodies = [(part, body) for part in workpiece.parts for body in part.solid.bodies]
    return max(bodies, key=lambda each: shared(*each)) if bodies[1:] else bodies[0]

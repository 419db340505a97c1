"""Volume, centre and inertia, integrated over a solid's true surfaces."""

from functools import partial
from typing import Any

import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepGProp import BRepGProp, BRepGProp_Domain, BRepGProp_Face, BRepGProp_Vinert, BRepGProp_VinertGK
from OCP.GeomAbs import GeomAbs_SurfaceType
from OCP.gp import gp_Pnt
from OCP.GProp import GProp_GProps

from truespin.errors import InputError
from truespin.geometry.brep.grids import grid_of
from truespin.geometry.brep.topology import FACE, MM, SIGNS, Shape, corners, each
from truespin.geometry.brep.trimming import boundary_of, nodes
from truespin.geometry.integrals import triple
from truespin.machine.frames import Floats, vector
from truespin.machine.mass import MassProperties
from truespin.two_cores import mapped

# Relative, per face. OpenCascade's default is a fixed rule, which can be a millimetre out on splines.
PRECISION = 1e-12
SWEPT_PRECISION = 1e-8

# Its adaptive Gauss rule watches the volume alone. It starts on these surfaces with so few points that
# the volume can settle while the centre is 60 µm out, so they get the slower rule that watches all.
_SWEPT = (
    GeomAbs_SurfaceType.GeomAbs_SurfaceOfRevolution,
    GeomAbs_SurfaceType.GeomAbs_SurfaceOfExtrusion,
    GeomAbs_SurfaceType.GeomAbs_OffsetSurface,
    GeomAbs_SurfaceType.GeomAbs_OtherSurface,
)
# Free-form faces are integrated on a grid, with ever more points each way in each of its cells, until two results
# agree to this share of the solid's moments. The later one, which is kept, is far closer than that.
_ORDERS, _AGREEMENT = (5, 7, 10, 14, 20, 28, 40), 1e-9
_MOST_POINTS, _CHUNK = 20_000_000, 16384
_CONE = 1 / vector([[3, 4, 4, 4], *[[4, 5, 5, 5]] * 3])  # of 1, r and r rᵀ along a ray from the apex


def integrate(shape: Shape, rough: MassProperties | None = None) -> MassProperties:
    """At unit density, in SI. `rough` is an estimate of the result.

    Faces seldom meet exactly. Seen from the centre, the slits of a symmetric part cancel each other.
    """
    low, high = corners(shape)
    near = (low + high) / 2 if rough is None else rough.center / MM
    apex = near + (high - low) * vector([-3e-4, 4e-4, 1e-4])  # on no plane of symmetry
    size = float(np.linalg.norm(high - low)) / 4 if rough is None else rough.size / MM
    scale = vector([1, size, size, size])
    faces = [face for face in each(FACE, shape) if face.Orientation() in SIGNS]
    volume = abs(rough_volume(shape)) if rough is None else rough.volume / MM**3
    allowed = _AGREEMENT * volume * np.outer(scale, scale) / max(len(faces), 1) ** 0.5
    total = sum(mapped(partial(_moments, apex=apex, allowed=allowed), faces), np.zeros((4, 4)))
    if not total[0, 0]:
        return MassProperties.point(0.0, apex * MM)
    volume, shift = float(total[0, 0]), total[0, 1:] / total[0, 0]
    spread = (total[1:, 1:] + total[1:, 1:].T) / 2 - volume * np.outer(shift, shift)
    inertia = np.trace(spread) * np.eye(3) - spread
    return MassProperties(volume * MM**3, (apex + shift) * MM, inertia * MM**5, volume * MM**3)


def _moments(face: Shape, apex: Floats, allowed: Floats) -> Floats:
    """The integral of p pᵀ, with p = (1, x, y, z) from `apex`, over the cone to the face."""
    surface = BRepAdaptor_Surface(face)
    found = _free_form_cone(face, surface, apex, allowed)
    return _cone(face, apex, surface.GetType() in _SWEPT) if found is None else found


def _free_form_cone(face: Shape, surface: Any, apex: Floats, allowed: Floats) -> Floats | None:
    """On a grid, if that settles."""
    grid = grid_of(surface)
    if grid is None or (boundary := boundary_of(face, grid.breaks)) is None:
        return None
    before = np.full((4, 4), np.inf)
    for order in _ORDERS:
        us, vs = (nodes(breaks, order) for breaks in grid.breaks)
        if len(us) * len(vs) > _MOST_POINTS:
            break
        weights, at, found = boundary.weights(order), grid.along(us), np.zeros((4, 4))
        step = _CHUNK // len(us) + 1
        for start in range(0, len(vs), step):
            points, by_u, by_v = at(vs[start : start + step])
            arms = np.ones((4, *points.shape[1:]))
            np.subtract(points, apex[:, None, None], out=arms[1:])
            heights = triple(arms[1:], by_u, by_v) * weights[:, start : start + step]
            found += np.vecdot((arms * heights).reshape(4, 1, -1), arms.reshape(4, -1))
        if (np.abs(found - before) <= allowed).all():
            return SIGNS[face.Orientation()] * found * _CONE
        before = found
    return None


def _cone(face: Shape, apex: Floats, swept: bool) -> Floats:
    """By OpenCascade."""
    domain = [BRepGProp_Domain(face)] if face.NbChildren() else []
    cone = BRepGProp_VinertGK() if swept else BRepGProp_Vinert()
    cone.SetLocation(gp_Pnt(*apex.tolist()))
    precision = (SWEPT_PRECISION, True, True) if swept else (PRECISION,)
    if cone.Perform(BRepGProp_Face(face, swept), *domain, *precision) < 0:
        raise InputError("A face cannot be integrated. Repair the model in CAD and export it again.")
    arm, value = vector([1, *(cone.CentreOfMass().Coord() - apex)]), cone.MatrixOfInertia().Value
    xx, yy, zz, xy, xz, yz = map(value, (1, 2, 3, 1, 1, 2), (1, 2, 3, 2, 3, 3))
    half = (xx + yy + zz) / 2
    spread = [[0, 0, 0, 0], [0, half - xx, -xy, -xz], [0, -xy, half - yy, -yz], [0, -xz, -yz, half - zz]]
    return vector(cone.Mass() * arm * arm[:, None] + spread)


def rough_volume(shape: Shape) -> float:
    """In mm³, and negative for a shell that faces inward."""
    found = GProp_GProps()
    BRepGProp.VolumeProperties_s(shape, found)
    return float(found.Mass())


def area(shape: Shape) -> float:
    """In mm²."""
    found = GProp_GProps()
    BRepGProp.SurfaceProperties_s(shape, found, 1e-6)
    return float(found.Mass())

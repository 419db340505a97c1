"""The true cylinders of a B-rep body, however the file stores them."""

from typing import Any

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Curve2d, BRepAdaptor_Surface
from OCP.GeomAbs import GeomAbs_CurveType, GeomAbs_SurfaceType
from OCP.gp import gp_Pnt, gp_Vec
from OCP.TopAbs import TopAbs_Orientation

from truespin.geometry.brep.exact import shape_of
from truespin.geometry.brep.integration import area
from truespin.geometry.brep.topology import EDGE, FACE, MM, Shape, each
from truespin.geometry.features.cylinder_fit import covered_arc
from truespin.machine.findings import RoundFace
from truespin.machine.frames import Axis, Floats, vector
from truespin.machine.solid import Body
from truespin.two_cores import mapped

ROUNDNESS = 1e-4  # of the radius: how far a spline may stray from a cylinder and still be taken for one
EDGE_POINTS = 49
_SHARES = vector((np.arange(11) + 0.5) / 11)

_NEVER = (
    GeomAbs_SurfaceType.GeomAbs_Plane,
    GeomAbs_SurfaceType.GeomAbs_Cone,
    GeomAbs_SurfaceType.GeomAbs_Sphere,
    GeomAbs_SurfaceType.GeomAbs_Torus,
)


def round_faces(body: Body) -> tuple[RoundFace, ...]:
    """In metres, in the file's frame. Nothing for a body that is only a mesh."""
    if body.exact is None:
        return ()
    return tuple(filter(None, mapped(_round_face, list(each(FACE, shape_of(body))))))


def _round_face(face: Shape) -> RoundFace | None:
    kind = BRepAdaptor_Surface(face, False).GetType()
    if kind in _NEVER:
        return None
    return _stored(face) if kind == GeomAbs_SurfaceType.GeomAbs_Cylinder else _disguised(face)


def _stored(face: Shape) -> RoundFace | None:
    """A cylinder's parameters are the angle and the height."""
    cylinder, outline = BRepAdaptor_Surface(face, False).Cylinder(), []
    for edge in each(EDGE, face):
        curve = BRepAdaptor_Curve2d(edge, face)
        low, high = curve.FirstParameter(), curve.LastParameter()
        is_line = curve.GetType() == GeomAbs_CurveType.GeomAbs_Line
        along = (low, high) if is_line else np.linspace(low, high, EDGE_POINTS).tolist()
        outline += [point.Coord() for point in map(curve.Value, along)]
    if not outline:
        return None
    (first, last), (start, end) = ((min(values), max(values)) for values in zip(*outline, strict=True))
    frame, angle = cylinder.Position(), (first + last) / 2
    origin, x, y, z = vector(
        [
            each.Coord()
            for each in (frame.Location(), frame.XDirection(), frame.YDirection(), frame.Direction())
        ]
    )
    return RoundFace(
        center=(origin + z * (start + end) / 2) * MM,
        direction=z,
        radius=cylinder.Radius() * MM,
        length=(end - start) * MM,
        arc=_whole_if_nearly(last - first),
        middle=np.cos(angle) * x + np.sin(angle) * y,
        area=area(face) * MM**2,
        hole=frame.Direct() == (face.Orientation() == TopAbs_Orientation.TopAbs_REVERSED),
    )


def _disguised(face: Shape) -> RoundFace | None:
    """A free-form face that is a cylinder. A few points show that most are not."""
    surface = BRepAdaptor_Surface(face)
    few, _ = glance = _samples(surface, _SHARES[[0, 3, 7, 10]])
    if len(few) == 16 and _fitted(*glance, leeway=10) is None:
        return None
    points, normals = _samples(surface, _SHARES)
    if (cylinder := _fitted(points, normals)) is None:
        return None
    axis, radius, error = cylinder
    local = axis.rotor_from_model.apply(np.concatenate([points, _boundary(face)]))
    start, end = local[:, 2].min(), local[:, 2].max()
    arc, middle = covered_arc(np.arctan2(local[:, 1], local[:, 0]), np.zeros(len(local)))
    outward = ((points - axis.origin) * normals).sum() > 0
    return RoundFace(
        center=(axis.origin + axis.direction * (start + end) / 2) * MM,
        direction=axis.direction,
        radius=radius * MM,
        length=float(end - start) * MM,
        arc=_whole_if_nearly(arc),
        middle=axis.model_from_rotor.rotation @ vector([np.cos(middle), np.sin(middle), 0]),
        area=area(face) * MM**2,
        hole=bool(outward == (face.Orientation() == TopAbs_Orientation.TopAbs_REVERSED)),
        error=error * MM,
    )


def _whole_if_nearly(arc: float) -> float:
    """Where the gap is only that between samples."""
    return 2 * np.pi if 2 * np.pi - arc < 1.5 * 2 * np.pi / (EDGE_POINTS - 1) else arc


def _fitted(points: Floats, normals: Floats, leeway: float = 1) -> tuple[Axis, float, float] | None:
    """A cylinder's normals are all square to its axis, and seen along that its points lie on a circle."""
    if len(points) < 9:
        return None
    _, spread, directions = np.linalg.svd(normals, full_matrices=False)
    if spread[1] < 0.01 / leeway * spread[0] or spread[2] > 10 * leeway * ROUNDNESS * spread[0]:
        return None
    view = Axis.of(points.mean(axis=0), directions[2])
    flat = view.rotor_from_model.apply(points)[:, :2]
    terms = np.column_stack([2 * flat, np.ones(len(flat))])
    center = np.linalg.lstsq(terms, (flat**2).sum(axis=1))[0][:2]
    radii = np.linalg.norm(flat - center, axis=1)
    error = float(np.abs(radii - radii.mean()).max())
    if error > leeway * ROUNDNESS * radii.mean():
        return None
    return Axis.of(view.model_from_rotor.apply([*center, 0]), view.direction), float(radii.mean()), error


def _samples(surface: Any, shares: Floats) -> tuple[Floats, Floats]:
    """Points and unit normals on a grid over the face's range of parameters."""
    us = surface.FirstUParameter() + shares * (surface.LastUParameter() - surface.FirstUParameter())
    vs = surface.FirstVParameter() + shares * (surface.LastVParameter() - surface.FirstVParameter())
    point, along_u, along_v = gp_Pnt(), gp_Vec(), gp_Vec()
    points, normals = [], []
    for u in us.tolist():
        for v in vs.tolist():
            surface.D1(u, v, point, along_u, along_v)
            normal = along_u.Crossed(along_v)
            if normal.Magnitude() > 1e-30:
                points.append(point.Coord())
                normals.append(normal.Divided(normal.Magnitude()).Coord())
    return vector(points), vector(normals)


def _boundary(face: Shape) -> Floats:
    curves = [BRepAdaptor_Curve(edge) for edge in each(EDGE, face) if not BRep_Tool.Degenerated_s(edge)]
    steps = (np.linspace(curve.FirstParameter(), curve.LastParameter(), EDGE_POINTS) for curve in curves)
    points = [
        curve.Value(t).Coord() for curve, along in zip(curves, steps, strict=True) for t in along.tolist()
    ]
    return vector(points).reshape(-1, 3)

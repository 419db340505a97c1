"""Free-form surfaces evaluated on whole grids of parameters at once, where OpenCascade takes a point at a time."""

from collections.abc import Callable
from typing import Any

import numpy as np
from OCP.GeomAbs import GeomAbs_CurveType, GeomAbs_SurfaceType
from OCP.gp import gp_Pnt, gp_Vec

from truespin.frozen import frozen
from truespin.geometry.integrals import cross
from truespin.machine.frames import Floats, vector

_ARC = np.pi / 4  # the longest smooth piece of a conic
# The points, and their derivatives by u and by v, each indexed by coordinate, u and v.
Sampled = tuple[Floats, Floats, Floats]


@frozen
class Grid:
    """The surface is smooth between its `breaks` in u and in v. `along(us)(vs)` evaluates it."""

    breaks: tuple[Floats, Floats]
    along: Callable[[Floats], Callable[[Floats], Sampled]]


def grid_of(surface: Any) -> Grid | None:
    """Over the range of a face's adaptor. None for a kind of surface that is not handled here."""
    kind = surface.GetType()
    us = surface.FirstUParameter(), surface.LastUParameter()
    vs = surface.FirstVParameter(), surface.LastVParameter()
    if not (0 < us[1] - us[0] < 1e50 and 0 < vs[1] - vs[0] < 1e50):
        return None
    if kind == GeomAbs_SurfaceType.GeomAbs_BSplineSurface:
        return _spline(surface.BSpline(), us, vs)
    if kind == GeomAbs_SurfaceType.GeomAbs_SurfaceOfExtrusion:
        return _if_faithful(_extruded(surface, us, vs), surface, us, vs)
    if kind == GeomAbs_SurfaceType.GeomAbs_SurfaceOfRevolution:
        return _if_faithful(_revolved(surface, us, vs), surface, us, vs)
    return None


def _if_faithful(grid: Grid, surface: Any, us: tuple[float, float], vs: tuple[float, float]) -> Grid | None:
    """OCP 7.9 can give an axis of revolution the wrong way round, which would turn the face inside out."""
    u, v = us[0] + 0.37 * (us[1] - us[0]), vs[0] + 0.41 * (vs[1] - vs[0])
    theirs = gp_Pnt(), gp_Vec(), gp_Vec()
    surface.D1(u, v, *theirs)
    for ours, each in zip(grid.along(vector([u]))(vector([v])), theirs, strict=True):
        if np.linalg.norm(ours.ravel() - each.Coord()) > 1e-9 * (1 + np.linalg.norm(each.Coord())):
            return None
    return grid


def curve_breaks(curve: Any, low: float, high: float) -> Floats:
    """The ends of the smooth pieces of a curve's adaptor, in space or in a plane."""
    kind = curve.GetType()
    if kind == GeomAbs_CurveType.GeomAbs_BSplineCurve:
        spline = curve.BSpline()
        knots = vector([spline.Knot(index + 1) for index in range(spline.NbKnots())])
        return _within(knots, spline.IsPeriodic(), low, high)
    if kind == GeomAbs_CurveType.GeomAbs_Line:
        return vector([low, high])
    return _arcs(low, high)


def _arcs(low: float, high: float) -> Floats:
    return np.linspace(low, high, int(min((high - low) / _ARC, 64)) + 2)


def _within(knots: Floats, is_periodic: bool, low: float, high: float) -> Floats:
    if is_periodic:
        period = knots[-1] - knots[0]
        turns = np.floor((low - knots[0]) / period) + np.arange(3)
        knots = (knots[:-1] + period * turns[:, None]).ravel()
    margin = 1e-12 * (high - low)
    return np.concatenate([[low], knots[(knots > low + margin) & (knots < high - margin)], [high]])


def _sampled(curve: Any, at: Floats) -> tuple[Floats, Floats]:
    point, tangent, rows = gp_Pnt(), gp_Vec(), []
    for each in at.tolist():
        curve.D1(each, point, tangent)
        rows.append(point.Coord() + tangent.Coord())
    table = vector(rows).T
    return table[:3], table[3:]


def _extruded(surface: Any, us: tuple[float, float], vs: tuple[float, float]) -> Grid:
    curve, direction = surface.BasisCurve(), vector(surface.Direction().Coord())[:, None, None]

    def along(u: Floats) -> Callable[[Floats], Sampled]:
        points, tangents = _sampled(curve, u)
        return lambda v: (points[..., None] + direction * v, tangents[..., None], direction)

    return Grid((curve_breaks(curve, *us), vector(vs)), along)


def _revolved(surface: Any, us: tuple[float, float], vs: tuple[float, float]) -> Grid:
    curve, line = surface.BasisCurve(), surface.AxeOfRevolution()
    origin, axis = (vector(each.Coord())[:, None, None] for each in (line.Location(), line.Direction()))

    def at(u: Floats, v: Floats) -> Sampled:
        def turned(arms: Floats) -> Floats:
            axial = axis * (axis * arms).sum(axis=0)
            return vector(
                axial + (arms - axial) * np.cos(u)[:, None] + cross(axis, arms) * np.sin(u)[:, None]
            )

        points, tangents = _sampled(curve, v)
        arms = turned(points[:, None] - origin)
        return origin + arms, cross(axis, arms), turned(tangents[:, None])

    return Grid((_arcs(*us), curve_breaks(curve, *vs)), lambda u: lambda v: at(u, v))


class _Basis:
    """The B-splines of one direction of a surface, which it makes non-periodic."""

    def __init__(self, spline: Any, way: str, ends: tuple[float, float]) -> None:
        def listed(what: str) -> list[Any]:
            get = getattr(spline, way + what)
            return [get(index + 1) for index in range(getattr(spline, f"Nb{way}Knots")())]

        self.is_periodic, self.degree = (
            getattr(spline, f"Is{way}Periodic")(),
            getattr(spline, f"{way}Degree")(),
        )
        self.breaks = _within(vector(listed("Knot")), self.is_periodic, *ends)
        if self.is_periodic:
            getattr(spline, f"Set{way}NotPeriodic")()
        self.knots = np.repeat(listed("Knot"), listed("Multiplicity"))
        self.first, self.last = self.knots[self.degree], self.knots[-self.degree - 1]
        self.limits = self.knots.searchsorted(self.first, "right") - 1, self.knots.searchsorted(self.last) - 1
        spans = self._spans((self.breaks[:-1] + self.breaks[1:]) / 2)[1]
        self.poles = range(spans.min() - self.degree, spans.max() + 1)  # those that shape the face

    def _spans(self, at: Floats) -> tuple[Floats, Any]:
        if self.is_periodic:
            at = self.first + (at - self.first) % (self.last - self.first)
        return at, (self.knots.searchsorted(at, "right") - 1).clip(*self.limits)

    def at(self, at: Floats) -> tuple[Floats, slice]:
        """Values and slopes, by Cox and de Boor's recurrence: a row for each parameter. And the poles they weigh."""
        (at, spans), degree = self._spans(at), self.degree
        spans = spans.clip(self.poles[degree], self.poles[-1])
        near = self.knots[spans + np.arange(1 - degree, degree + 1)[:, None]] - at
        values = shares = np.ones((1, len(at)))
        for order in range(1, degree + 1):
            before, after = near[degree - order : degree], near[degree : degree + order]
            shares, values = values / (after - before), np.zeros((order + 1, len(at)))
            values[:-1] = shares * after
            values[1:] -= shares * before
        low, high = spans.min() - degree, spans.max() + 1
        table = np.zeros((2, len(at), high - low))
        rows, columns = np.arange(len(at)), spans - low + np.arange(-degree, 1)[:, None]
        table[0, rows, columns] = values
        table[1, rows, columns[1:]] = degree * shares
        table[1, rows, columns[:-1]] -= degree * shares
        return table, slice(low - self.poles[0], high - self.poles[0])


def _spline(spline: Any, us: tuple[float, float], vs: tuple[float, float]) -> Grid:
    if spline.IsUPeriodic() or spline.IsVPeriodic():
        spline = spline.Copy()
    in_u, in_v = _Basis(spline, "U", us), _Basis(spline, "V", vs)
    places, pole = [(i + 1, j + 1) for i in in_u.poles for j in in_v.poles], spline.Pole
    poles = vector([pole(i, j).Coord() for i, j in places]).T
    origin = poles[:, :1].copy()  # which keeps the digits of a face far from the model's origin
    poles -= origin
    if is_rational := spline.IsURational() or spline.IsVRational():
        weights = vector([spline.Weight(i, j) for i, j in places])
        poles = np.vstack([poles * weights, weights])
    poles = poles.reshape(-1, len(in_u.poles), len(in_v.poles))

    def along(u: Floats) -> Callable[[Floats], Sampled]:
        table, used = in_u.at(u)
        curves, slopes = table[:, None] @ poles[:, used]

        def at(v: Floats) -> Sampled:
            (values, rates), used = in_v.at(v)
            points, by_u, by_v = (
                (rows[..., used].reshape(-1, columns.shape[1]) @ columns.T).reshape(-1, len(u), len(v))
                for rows, columns in ((curves, values), (slopes, values), (curves, rates))
            )
            if is_rational:
                share = 1 / points[3]
                points = points[:3] * share
                by_u, by_v = ((each[:3] - points * each[3]) * share for each in (by_u, by_v))
            return points + origin[..., None], by_u, by_v

        return at

    return Grid((in_u.breaks, in_v.breaks), along)

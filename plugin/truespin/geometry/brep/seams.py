"""The slits between a solid's faces, which leave its integrals a little open."""

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.TopAbs import TopAbs_Orientation

from truespin.geometry.brep.exact import shape_of
from truespin.geometry.brep.topology import EDGE, FACE, MM, SIGNS, Shape, each, guarded
from truespin.machine.frames import Floats, vector
from truespin.machine.solid import Body
from truespin.two_cores import mapped

_TIGHT = 1e-5  # mm: an edge with a finer tolerance is closed
_POINTS = 24


def seam_cones(body: Body) -> tuple[Floats, Floats]:
    """The signed volumes that the integrals miss, and their centres: a row for each open edge.

    A solid is integrated as cones from its centre to its faces. These are the cones to the slits.
    """
    uses: dict[int, list[tuple[Shape, Shape]]] = {}
    with guarded():
        for face in each(FACE, shape_of(body)):
            for edge in filter(_is_open, each(EDGE, face)):
                forward = edge.Oriented(TopAbs_Orientation.TopAbs_FORWARD)
                uses.setdefault(hash(forward), []).append((edge, face))
        slits = mapped(_slit, list(uses.values()))
    apex = body.properties.center
    line, gap = (MM * np.reshape([slit[which] for slit in slits], (-1, _POINTS, 3)) for which in (0, 1))
    gaps, arms = ((points[:, 1:] + points[:, :-1]) / 2 for points in (gap, line - apex))
    return np.vecdot(arms, np.cross(np.diff(line, axis=1), gaps)) / 3, apex + 0.75 * arms


def _slit(uses: list[tuple[Shape, Shape]]) -> tuple[Floats, Floats]:
    """Points along an edge, and the signed sum of the steps from there to each face's own boundary."""
    curve = BRepAdaptor_Curve(uses[0][0])
    along = np.linspace(curve.FirstParameter(), curve.LastParameter(), _POINTS).tolist()
    line = _points(curve, along)
    steps = (
        SIGNS[edge.Orientation()] * (_points(BRepAdaptor_Curve(edge, face), along) - line)
        for edge, face in uses
    )
    return line, sum(steps, np.zeros_like(line))


def _is_open(edge: Shape) -> bool:
    if BRep_Tool.Tolerance_s(edge) <= _TIGHT:
        return False
    return edge.Orientation() in SIGNS and not BRep_Tool.Degenerated_s(edge)


def _points(curve: Shape, along: list[float]) -> Floats:
    return vector([point.Coord() for point in map(curve.Value, along)])

"""A B-rep's tapers are found in its triangles, beside the cylinders that it states."""

import numpy as np
import pytest
from OCP.BRepFilletAPI import BRepFilletAPI_MakeFillet
from OCP.BRepPrimAPI import BRepPrimAPI_MakeCone
from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt

from tests.geometry.brep.shapes import cut, cylinder, save_step
from truespin.geometry.brep.topology import EDGE, each
from truespin.geometry.read import read_solid
from truespin.machine.solid import Part
from truespin.recognition.axis import find_axis


def test_a_filleted_wheel_turns_on_its_taper_bore_and_not_on_its_rim(tmp_path):
    holes = (cylinder(6, 30, (40 * np.cos(turn), 40 * np.sin(turn), 0)) for turn in np.arange(6) * np.pi / 3)
    wheel = cut(cylinder(60, 30), *holes)
    rounded = BRepFilletAPI_MakeFillet(wheel)
    for edge in each(EDGE, wheel):
        rounded.Add(2.0, edge)
    bore = BRepPrimAPI_MakeCone(gp_Ax2(gp_Pnt(0.3, 0, 0), gp_Dir(0, 0, 1)), 10, 11.5, 30).Shape()
    solid = read_solid(save_step(tmp_path / "wheel.step", cut(rounded.Shape(), bore)))
    axis = find_axis([Part("wheel", solid, 1.0)]).axis
    assert [*axis.origin * 1e3, *axis.direction] == pytest.approx([0.3, 0, 0, 0, 0, 1], abs=1e-5)

"""Small B-rep models, in millimetres, and the ways that programs save them."""

from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut
from OCP.BRepBuilderAPI import BRepBuilderAPI_Copy
from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox, BRepPrimAPI_MakeCylinder
from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt
from OCP.IGESControl import IGESControl_Writer
from OCP.STEPControl import STEPControl_StepModelType, STEPControl_Writer

from truespin.geometry.brep.topology import FACE, each


def box(x, y, z, corner=(0, 0, 0)):
    return BRepPrimAPI_MakeBox(gp_Pnt(*corner), x, y, z).Solid()


def cylinder(radius, length, base=(0, 0, 0), direction=(0, 0, 1)):
    return BRepPrimAPI_MakeCylinder(gp_Ax2(gp_Pnt(*base), gp_Dir(*direction)), radius, length).Solid()


def cut(shape, *tools):
    for tool in tools:
        shape = BRepAlgoAPI_Cut(shape, tool).Shape()
    return shape


def loose_faces(shape):
    return [BRepBuilderAPI_Copy(face).Shape() for face in each(FACE, shape)]


def save_step(path, shape):
    writer = STEPControl_Writer()
    writer.Transfer(shape, STEPControl_StepModelType.STEPControl_AsIs)
    writer.Write(str(path))
    return path


def save_iges(path, *shapes, unit="MM"):
    """As trimmed surfaces, which is what most programs put in IGES."""
    writer = IGESControl_Writer(unit, 0)
    for shape in shapes:
        writer.AddShape(shape)
    writer.Write(str(path))
    return path

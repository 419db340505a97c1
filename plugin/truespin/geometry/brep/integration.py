"""Volume, centre and inertia, integrated over a solid's true surfaces."""

from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps

from truespin.geometry.brep.topology import MM, Shape
from truespin.machine.frames import vector
from truespin.machine.mass import MassProperties

PRECISION = 1e-9  # relative, per face; OpenCascade's default is a fixed rule that can be microns out


def integrate(shape: Shape) -> MassProperties:
    """At unit density, in SI."""
    found = GProp_GProps()
    BRepGProp.VolumeProperties_s(shape, found, PRECISION)
    tensor = found.MatrixOfInertia()
    inertia = vector([[tensor.Value(row, column) for column in (1, 2, 3)] for row in (1, 2, 3)])
    volume = found.Mass() * MM**3
    return MassProperties(volume, vector(found.CentreOfMass().Coord()) * MM, inertia * MM**5, volume)


def rough_volume(shape: Shape) -> float:
    """In mm³, and negative for a shell that faces inward."""
    found = GProp_GProps()
    BRepGProp.VolumeProperties_s(shape, found)
    return float(found.Mass())


def area(shape: Shape) -> float:
    """In mm²."""
    found = GProp_GProps()
    BRepGProp.SurfaceProperties_s(shape, found)
    return float(found.Mass())

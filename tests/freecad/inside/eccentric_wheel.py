"""An eccentric wheel, built and measured with FreeCAD alone.

Its dimensions are those of tests/wheel.py.
"""

import FreeCAD
import Part
from FreeCAD import Placement, Rotation, Vector

CUTS = [(10, 30, (0, 0, 0)), (7, 12, (35, 0, 18)), (5, 8, (0, 30, 0))]
OUTER = Placement(Vector(200, -80, 45), Rotation(Vector(1, 2, 3), 50))
INNER = Placement(Vector(-30, 15, 60), Rotation(Vector(1, -1, 0), 115))


def design_body(document):
    body = document.addObject("PartDesign::Body", "Wheel")
    for kind, (radius, height, base) in [("Additive", (60, 30, (0, 0, 0)))] + [
        ("Subtractive", each) for each in CUTS
    ]:
        if body.Tip:
            body.Tip.Visibility = False
        feature = body.newObject(f"PartDesign::{kind}Cylinder", "Feature")
        feature.Radius, feature.Height, feature.Placement = (
            radius,
            height,
            Placement(Vector(*base), Rotation()),
        )
    return body


def plain_solid(document):
    shape = Part.makeCylinder(60, 30)
    for radius, height, base in CUTS:
        shape = shape.cut(Part.makeCylinder(radius, height, Vector(*base)))
    item = document.addObject("Part::Feature", "Wheel")
    item.Shape = shape
    return item


def placed(make, name):
    """A new document whose wheel is placed and turned, within a container that is too."""
    document = FreeCAD.newDocument(name)
    item, container = make(document), document.addObject("App::Part", "Assembly")
    container.addObject(item)
    item.Placement, container.Placement = INNER, OUTER
    document.recompute()
    return document


def element(item, kind, radius, level=None):
    """The name of a cylindrical face, or of a circular edge at that level in the wheel's own frame."""
    shape = item.Shape.copy()
    shape.Placement = item.Placement.inverse().multiply(shape.Placement)
    for number, each in enumerate(getattr(shape, f"{kind}s"), 1):
        geometry = each.Surface if kind == "Face" else each.Curve
        if getattr(geometry, "Radius", None) == radius and (
            level is None or abs(geometry.Center.z - level) < 1e-6
        ):
            return f"{kind}{number}"
    raise LookupError(radius)


def in_own_frame(point):
    return list(OUTER.multiply(INNER).inverse().multVec(point))


def unbalance(item):
    """Static, and moment about the wheel's middle, at unit density. `item` is in the container."""
    (solid,) = item.Shape.Solids
    solid = solid.copy()
    solid.transformShape(INNER.inverse().toMatrix(), True)
    center, inertia = solid.CenterOfMass, solid.MatrixOfInertia
    static = solid.Volume * complex(center.x, center.y)
    return [abs(static), abs(static * (center.z - 15) - complex(inertia.A13, inertia.A23))]

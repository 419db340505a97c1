"""Parts from shapes in memory. A shape is recognised by its methods, so its library is never imported."""

from typing import Any

from truespin.api.arguments import overrides, public, text, wrong
from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.geometry.read import solid_from_mesh
from truespin.geometry.repair.assessment import assess
from truespin.geometry.repair.names import named
from truespin.machine import solid
from truespin.units.display import METRIC

_SHAPES = "a trimesh.Trimesh, or a build123d or CadQuery shape"


@frozen(eq=False)
class Part:
    """A solid and its material, for `build`. Make one with `part`."""

    _part: solid.Part

    def __repr__(self) -> str:
        return f"<truespin.Part {self._part.name!r}: {METRIC.mass(self._part.properties.mass)}>"


@public
def part(
    shape: object,
    *,
    material: str | None = None,
    density: str | None = None,
    mass: str | None = None,
    units: str | None = None,
    name: str | None = None,
) -> Part:
    """Make a part from a shape in memory. The shape is copied, and keeps its position.

    Args:
        shape: A trimesh.Trimesh, or a build123d or CadQuery shape.
        material, density, mass: One of these: "steel", "7850 kg/m3" or "1.2 kg".
        units: The shape's unit of length. By default, mm for a CAD shape, or a mesh's own unit.
        name: By default, the shape's label.

    Returns:
        The part, for `build`.
    """
    given = overrides(material=material, density=density, mass=mass, units=units)
    label = getattr(shape, "label", None) if name is None else text("name", name)
    name = label if isinstance(label, str) and label else "part"
    exact = _exact(shape)
    made = _from_exact(exact, given.units, name) if exact else _from_mesh(shape, given.units, name)
    if given.material:
        return Part(solid.Part(name, made, given.material.density, given.material))
    if given.density:
        return Part(solid.Part(name, made, given.density))
    if given.mass:
        return Part(solid.Part(name, made, given.mass / made.properties.volume, weighed_by="mass"))
    raise InputError('Say what the part is made of: material="steel", density="7850 kg/m3" or mass="1.2 kg".')


def _exact(shape: Any) -> list[Any]:
    """The OpenCascade shapes in it, if it is made of any."""
    if type(shape).__module__.startswith("OCP") and hasattr(shape, "ShapeType"):
        return [shape]
    if isinstance(shape, list | tuple):  # as build123d's operations may give
        found = [_exact(each) for each in shape]
        return [each for some in found for each in some] if all(found) else []
    if hasattr(shape, "toCompound"):  # a CadQuery assembly
        return _exact(shape.toCompound())
    if hasattr(shape, "vals"):  # a CadQuery workplane
        return [found for each in shape.vals() for found in _exact(each)]
    if hasattr(shape, "part"):  # a build123d builder
        return _exact(shape.part)
    if getattr(shape, "children", None) and not _is_transformed(shape):  # a build123d assembly
        return _exact(shape.children)
    try:
        inner = getattr(shape, "wrapped", None)
    except (AssertionError, ValueError):  # as build123d says that a shape is empty
        raise InputError("The shape is empty.") from None
    if inner is not None and hasattr(getattr(shape, "parent", None), "global_location"):
        inner = inner.Moved(shape.parent.global_location.wrapped)  # its assemblies place it too
    return [] if inner is None else _exact(inner)


def _is_transformed(assembly: Any) -> bool:
    """Its own shape misses its children's later moves, and its children miss its `mirror` and `scale`."""
    from truespin.geometry.brep.solids import changes

    reshaped, moved = changes([child.wrapped for child in assembly.children], assembly.wrapped)
    if reshaped and moved:
        raise InputError(
            "A child of this assembly was moved, and the assembly was also mirrored or scaled, so it has two shapes. "
            "Mirror or scale each child, and make a new Compound of them."
        )
    return reshaped


def _from_exact(shapes: list[Any], unit: float | None, name: str) -> solid.Solid:
    from truespin.geometry.brep.read import bodies_from_shape
    from truespin.geometry.brep.topology import MM, compound

    whole = shapes[0] if len(shapes) == 1 else compound(shapes)
    return assess(named(bodies_from_shape(whole, unit or MM, name)), solid.Source.of(None, "shape", unit, MM))


def _from_mesh(mesh: Any, unit: float | None, name: str) -> solid.Solid:
    vertices, faces = getattr(mesh, "vertices", None), getattr(mesh, "faces", None)
    if vertices is None or faces is None or callable(faces):
        raise wrong("shape", mesh, f"{_SHAPES} that holds a solid (for a file, use load)")
    unit = unit or overrides(units=getattr(mesh, "units", None)).units
    if unit is None:
        raise InputError('A mesh has no unit of its own. Give one, such as units="mm".')
    return solid_from_mesh(vertices, faces, unit, name)

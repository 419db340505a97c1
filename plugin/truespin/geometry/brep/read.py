"""From a STEP or IGES file, or an OpenCascade shape in memory, to bodies."""

from pathlib import Path

from truespin.errors import InputError
from truespin.geometry.brep.integration import integrate
from truespin.geometry.brep.loading import load
from truespin.geometry.brep.solids import sort_out
from truespin.geometry.brep.tessellation import tessellate
from truespin.geometry.brep.topology import MM, Shape, scaled
from truespin.machine.solid import Body, Source
from truespin.silence import silenced

Texts = tuple[str, ...]


def read_bodies(path: Path, unit: float | None) -> tuple[Source, tuple[Body, ...], Texts, Texts]:
    """The source, its bodies, notes and warnings. `unit`, in metres, overrides the declared one."""
    with silenced():
        model = load(path)
        declared = model.unit or MM
        bodies = []
        for product in model.products:
            for location in product.locations:
                bodies += bodies_from_shape(
                    product.shape.Moved(location), MM * (unit or declared) / declared, product.name
                )[0]
    if not bodies:
        raise InputError("The file holds no solid.", path)
    return (
        Source(path, model.format, unit or declared, "given" if unit else "declared"),
        tuple(bodies),
        (),
        (),
    )


def bodies_from_shape(shape: Shape, unit: float, name: str) -> tuple[tuple[Body, ...], Texts, Texts]:
    """Bodies, notes and warnings. `unit` is the length in metres of one of the shape's units."""
    solids = sort_out(shape if unit == MM else scaled(shape, unit / MM)).solids
    return tuple(Body(name, tessellate(solid), integrate(solid), solid) for solid in solids), (), ()

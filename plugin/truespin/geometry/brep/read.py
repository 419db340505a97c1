"""From a STEP or IGES file, or an OpenCascade shape in memory, to bodies."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
from OCP.BRepBuilderAPI import BRepBuilderAPI_Transform
from OCP.gp import gp_Vec
from OCP.TopLoc import TopLoc_Location

from truespin.diagnostics import Diagnostic, Diagnostics, note, warning
from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.geometry.brep.body import body_of, faceted_body, tessellate
from truespin.geometry.brep.loading import Model, load
from truespin.geometry.brep.solids import SEAMS, Sorted, sort_out
from truespin.geometry.brep.topology import FACE, MM, Shape, compound, each, guarded, matrix_of, scaled
from truespin.geometry.brep.tree import Product
from truespin.geometry.formats.pieces import HIDDEN, Piece
from truespin.geometry.integrals import mesh_properties
from truespin.geometry.repair.bodies import Repaired, Repairs, repair
from truespin.geometry.repair.wording import naming
from truespin.machine.frames import Placement
from truespin.machine.solid import Body, Source
from truespin.progress import announce
from truespin.units.display import counted

NEGLIGIBLE = 1e-3  # of the solids' volume: open surfaces that could hold more are a broken part
_Make = Callable[[Shape, str, bool], tuple[Body, Diagnostics]]


def read_bodies(path: Path, unit: float | None) -> tuple[Source, Repaired]:
    """With the mass properties of their triangles. `unit`, in metres, overrides the declared one."""
    announce(f"Reading {path.name}")
    with guarded():
        model = load(path)
    source = Source.of(path, model.format, unit, model.unit)
    bodies = _bodies(model, source.unit / (model.unit or MM), path.stem, faceted_body)
    return source, replace(bodies, companions=model.companions)


def bodies_from_shape(shape: Shape, unit: float, name: str) -> Repaired:
    """`unit` is the length in metres of one of the shape's units."""
    if shape.IsNull():
        raise InputError(f'"{name}" is an empty shape.')
    with guarded():
        own = scaled(shape, 1.0)  # a copy, which leaves the caller's shape and its triangles alone
    return _bodies(Model("", unit, [Product(name, own, [TopLoc_Location()])]), unit / MM, name, body_of)


@frozen
class OpenSurfaces:
    """Of one instance of a part. `beside_solid`: the part has a solid, and these do not belong to it."""

    part: str
    shapes: Sequence[Shape]
    was_solid: bool
    beside_solid: bool


@dataclass
class _Gathered:
    make: _Make
    bodies: list[Body] = field(default_factory=list)
    repairs: list[Repairs] = field(default_factory=list)
    surfaces: list[OpenSurfaces] = field(default_factory=list)
    diagnostics: list[Diagnostic] = field(default_factory=list)


def _bodies(model: Model, scale: float, name: str, make: _Make) -> Repaired:
    found = _Gathered(make, diagnostics=list(model.diagnostics))
    products = _with_lone_faces_pooled(model.products, name)
    for index, product in enumerate(products):
        announce("Meshing solids", index / len(products))
        with guarded():
            _gather(product, model, scale, found, index / len(products))
    with guarded():
        return _with_surfaces(found)


def _with_lone_faces_pooled(products: list[Product], name: str) -> list[Product]:
    """A file without structure lists each face as a part of its own."""
    parts, faces = [], []
    for product in products:
        if sum(1 for _ in each(FACE, product.shape)) == 1 and not product.is_solid():
            shown = (at for number, at in enumerate(product.locations) if number not in product.hidden)
            faces += [product.shape.Moved(location, False) for location in shown]
        else:
            parts.append(product)
    return [*parts, Product(name, compound(faces), [TopLoc_Location()])] if faces else parts


def _gather(product: Product, model: Model, scale: float, found: _Gathered, done: float) -> None:
    contents = sort_out(product.shape)
    repairs = tuple(_repairs(contents, product.name, scale))
    is_shown = len(product.hidden) < len(product.locations)
    found.diagnostics += repairs * is_shown
    bodies = []
    for solid, stored in contents.solids:
        announce("Meshing solids", done)
        name = _name(product, model, stored if len(contents.solids) > 1 else None)
        key = None if stored is None else stored.TShape()
        try:
            body, faults = found.make(solid if scale == 1 else scaled(solid, scale), name, True)
        except InputError:
            if is_shown and key not in product.hidden_solids:
                raise
            continue
        density, material = model.densities.get(key, (None, ""))
        own = Repairs(
            diagnostics=(*faults, *repairs * (not is_shown)), ignored=HIDDEN * (key in product.hidden_solids)
        )
        bodies.append((replace(body, density=density, material=material), own))
    for number, location in enumerate(product.locations):
        found.bodies += [_placed(body, location.Transformation(), scale, found.make) for body, _ in bodies]
        found.repairs += [
            replace(own, ignored=HIDDEN) if number in product.hidden else own for _, own in bodies
        ]
        for was_solid in () if number in product.hidden else (True, False):
            shapes = [shape.Moved(location, False) for shape, was in contents.surfaces if was == was_solid]
            if shapes:
                shapes = [scaled(shape, scale) for shape in shapes]
                found.surfaces.append(
                    OpenSurfaces(product.name, shapes, was_solid, product.is_solid() and not was_solid)
                )


def _name(product: Product, model: Model, stored: Shape | None) -> str:
    own = "" if stored is None else model.names.get(stored.TShape(), "")
    if not own or own == product.name:
        return product.name
    return own if len(model.products) == 1 else f"{product.name}/{own}"


def _repairs(contents: Sorted, name: str, scale: float) -> Iterator[Diagnostic]:
    if faces := contents.sewn_faces:
        text = "Sewed the {faces} loose surfaces of {names} together."
        yield naming(note, "surfaces-sewn", text, [name], faces=faces)
    if contents.turned:
        yield naming(note, "inverted-normals", "Fixed inverted normals on: {names}.", [name])
    if contents.cavities:
        yield naming(note, "cavities", "A closed surface inside {names} is treated as a cavity.", [name])
    if contents.seam > SEAMS[0]:
        text = "The surfaces of {names} have gaps of up to {gap:fine_length}. "
        text += "The centre of mass may be wrong by as much. Export the part as a STEP solid."
        found = naming(warning, "wide-seams", text, [name], gap=contents.seam * scale * MM)
        yield found.forcing("undecided" if contents.seam == SEAMS[-1] else None)


def _placed(body: Body, transform: Any, scale: float, make: _Make) -> Body:
    """Instances share one solid, unless one is mirrored or scaled."""
    transform.SetTranslationPart(gp_Vec(transform.TranslationPart().Multiplied(scale)))
    matrix = matrix_of(transform)
    if abs(np.linalg.det(matrix[:, :3]) - 1) > 1e-12:
        made = make(BRepBuilderAPI_Transform(body.exact, transform, True).Shape(), body.name, False)[0]
        return replace(body, mesh=made.mesh, properties=made.properties, exact=made.exact)
    placement = Placement(matrix[:, :3], matrix[:, 3] * MM)
    solid: Shape = body.exact
    exact = solid.Moved(TopLoc_Location(transform), False)
    return replace(
        body, mesh=body.mesh.placed(placement), properties=body.properties.placed(placement), exact=exact
    )


def _with_surfaces(found: _Gathered) -> Repaired:
    """Adds each broken part, closed by mesh repair. Other open surfaces are left out, with a warning."""
    whole, left_out = Repaired(tuple(found.bodies), tuple(found.repairs)), Counter[str]()
    negligible = NEGLIGIBLE * sum(body.properties.volume for body in found.bodies)
    refusal = InputError("The model has no solid: it is empty, or has only points or lines. Export a solid.")
    for surfaces in found.surfaces:
        try:
            closed = None if surfaces.beside_solid else _closed(surfaces, negligible)
        except InputError as error:
            closed, refusal = None, error
        if closed:
            whole = Repaired(whole.bodies + closed.bodies, whole.repairs + closed.repairs)
        else:
            left_out[surfaces.part] += len(surfaces.shapes)
    if not whole.bodies:
        raise refusal
    text = "The mass leaves out {some} of {names}. In CAD, thicken each that is material and delete the rest."
    for part, number in left_out.items():
        left = naming(warning, "surfaces-left-out", text, [part], some=counted(number, "open surface"))
        found.diagnostics.append(left.forcing("undecided"))
    return replace(whole, diagnostics=tuple(found.diagnostics))


def _closed(surfaces: OpenSurfaces, negligible: float) -> Repaired | None:
    mesh = tessellate(compound(surfaces.shapes))
    if not len(mesh.faces) or (abs(mesh_properties(mesh).volume) < negligible and not surfaces.was_solid):
        return None
    return repair([Piece(surfaces.part, mesh, 0.0)])

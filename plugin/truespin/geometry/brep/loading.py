"""A STEP or IGES file as named shapes in millimetres, each with the places where it is used."""

import re
from collections.abc import Callable, Iterator
from dataclasses import field, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from OCP import StepGeom, StepShape
from OCP.IFSelect import IFSelect_ReturnStatus
from OCP.IGESCAFControl import IGESCAFControl_Reader
from OCP.STEPCAFControl import STEPCAFControl_ExternFile, STEPCAFControl_Reader
from OCP.STEPConstruct import (
    STEPConstruct,
    STEPConstruct_ExternRefs,
    STEPConstruct_Tool,
    STEPConstruct_UnitContext,
)
from OCP.StepRepr import StepRepr_MappedItem
from OCP.StepShape import StepShape_ManifoldSolidBrep, StepShape_ShapeRepresentation
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDocStd import TDocStd_Document
from OCP.XCAFDoc import XCAFDoc_DocumentTool

from truespin.diagnostics import Diagnostics, warning
from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.geometry.brep.densities import densities
from truespin.geometry.brep.lettering import in_utf8
from truespin.geometry.brep.mirrors import corrected, distorted_instances, distorting
from truespin.geometry.brep.screening import AGAIN, screened
from truespin.geometry.brep.topology import MM, text_of
from truespin.geometry.brep.tree import Product, entry, meant, products_of

_TRIANGLES = re.compile(rb"TESSELLATED_(SOLID|SHELL|SHAPE_REPRESENTATION)\s*\(")
_HIDES = re.compile(rb"INVISIBILITY|DOCUMENT_FILE|EXTERNAL_SOURCE")  # here, or perhaps in another file
_GEOMETRY = (
    StepGeom.StepGeom_Point,
    StepGeom.StepGeom_Direction,
    StepGeom.StepGeom_Vector,
    StepGeom.StepGeom_Placement,
    StepGeom.StepGeom_Curve,
    StepGeom.StepGeom_Surface,
    StepShape.StepShape_TopologicalRepresentationItem,
)
_UNIT_CONTEXTS = (
    StepGeom.StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext,
    StepGeom.StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx,
)


@frozen
class Model:
    """`unit` is the declared one in metres. `names` has each solid's own name, by its TShape.

    `companions` are the other files of the assembly.
    """

    format: str
    unit: float | None
    products: list[Product]
    names: dict[Any, str] = field(default_factory=dict)
    diagnostics: Diagnostics = ()
    densities: dict[Any, tuple[float, str]] = field(default_factory=dict)
    companions: tuple[Path, ...] = ()


def load(path: Path) -> Model:
    kind, text = screened(path)
    text, page = in_utf8(kind, text)
    with TemporaryDirectory(prefix="truespin-") as folder:
        # The original is read where it will do, as an assembly may name other files beside it.
        readable = path.absolute()
        if kind == "IGES" or len(text) != path.stat().st_size:
            readable = Path(folder, "model")
            readable.write_bytes(text)
        model = _step(readable, path, bool(_HIDES.search(text))) if kind == "STEP" else _iges(readable, path)
    doubts = page.doubt(path.name, [*(each.name for each in model.products), *model.names.values()])
    model = replace(model, diagnostics=(*model.diagnostics, *doubts))
    if not _TRIANGLES.search(text):
        return model
    if not any(product.is_solid() for product in model.products):
        raise InputError("This STEP file holds triangles, and no exact solid. Export it as STL or 3MF.", path)
    left_out = "Bodies that this file holds only as triangles are left out. Export it with exact solids only."
    found = warning("triangles-left-out", left_out).forcing("undecided")
    return replace(model, diagnostics=(*model.diagnostics, found))


def _step(readable: Path, path: Path, may_hide: bool) -> Model:
    reader = STEPCAFControl_Reader()
    for skip in (reader.SetGDTMode, reader.SetViewMode, reader.SetPropsMode, reader.SetMatMode):
        skip(False)
    _parse(reader, readable, path, styles=may_hide)
    _refuse_damage(reader.ChangeReader().WS().Model(), path)
    document, model, placements = _transferred(reader), Model("STEP", None, []), dict[str, Any]()
    sessions, companions = _sessions(reader, readable)
    for session in sessions:
        process = session.TransferReader().TransientProcess()
        entities = _structure(session.Model().Value, session.Model().NbEntities())
        built = _structure(process.Mapped, process.NbMapped())
        model.names.update(_solid_names(built, process, path))
        model.densities.update(densities(entities, process))
        mirrored, doubts = _mirrored(reader, document, session, entities)
        placements |= mirrored
        found = tuple(dict.fromkeys((*model.diagnostics, *_failures(process), *doubts)))
        model = replace(
            model, unit=model.unit or _step_unit(built) or _step_unit(entities), diagnostics=found
        )
    products = products_of(document, path, placements)
    for product in products:
        if companions and not product.shape.NbChildren():
            missing = f'"{product.name}" is kept in another file, which is missing or damaged.'
            raise InputError(f"{missing} Export the assembly as one file.", path)
    return replace(model, products=products, companions=companions)


def _structure(entity: Callable[[int], Any], count: int) -> list[Any]:
    """The entities, without the points, curves and faces that make up nearly all of a file."""
    every = list(map(entity, range(1, count + 1)))
    wanted = {kind for kind in set(map(type, every)) if not issubclass(kind, _GEOMETRY)}
    return [each for each in every if type(each) in wanted]


def _sessions(reader: Any, path: Path) -> tuple[list[Any], tuple[Path, ...]]:
    """One for each file of the assembly that could be read, and the other files that it names."""
    sessions, names = [reader.ChangeReader().WS()], set[str]()
    for session in sessions:
        references = STEPConstruct_ExternRefs(session)
        references.LoadExternRefs()
        for name in sorted(
            {references.FileName(n + 1) or "" for n in range(references.NbExternRefs())} - names
        ):
            names.add(name)
            # One at a time, as OCP 7.9 cannot give the map of them all.
            if reader.ExternFile(name, file := STEPCAFControl_ExternFile()) and file.GetTransferStatus():
                _refuse_damage(file.GetWS().Model(), path.parent / name)
                sessions.append(file.GetWS())
    # A file in another folder names its own companions from there.
    loaded = [Path(session.LoadedFile()) for session in sessions[1:]]
    return sessions, tuple(dict.fromkeys([*(path.parent / name for name in sorted(names)), *loaded]))


def _solid_names(entities: list[Any], process: Any, path: Path) -> Iterator[tuple[Any, str]]:
    for entity in entities:
        if isinstance(entity, StepShape_ManifoldSolidBrep):
            solid = STEPConstruct.FindShape_s(process, entity)
            name = meant(text_of(entity.Name()))
            if solid.IsNull():
                raise InputError(f'The file is damaged: the solid "{name}" cannot be built. {AGAIN}', path)
            yield solid.TShape(), name


def _mirrored(
    reader: Any, document: Any, session: Any, entities: list[Any]
) -> tuple[dict[str, Any], Diagnostics]:
    """The true location of each mirrored or scaled instance, and a warning if one cannot be given it."""
    placements, shapes = {}, XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    lost = any(
        isinstance(entity, StepRepr_MappedItem) and distorting(entity.MappingTarget()) for entity in entities
    )
    for use, operator in distorted_instances(entities):
        unit = (_step_unit(entities) or MM) / MM
        label = reader.FindInstance_s(use, shapes, STEPConstruct_Tool(session), reader.GetShapeLabelMap())
        if label.IsNull() or (location := corrected(shapes.GetLocation_s(label), operator, unit)) is None:
            lost = True
        else:
            placements[entry(label)] = location
    text = "A part is mirrored or scaled in a way that cannot be read, so it may be in the wrong place. "
    text += "In CAD, make it a part of its own, and export the model again."
    return placements, (warning("mirror-not-applied", text).forcing("undecided"),) * lost


def _iges(readable: Path, path: Path) -> Model:
    reader = IGESCAFControl_Reader()
    reader.SetReadVisible(True)  # hidden surfaces are construction geometry
    _parse(reader, readable, path, styles=False)
    _refuse_damage(reader.IGESModel(), path)
    unit, products = (
        reader.IGESModel().GlobalSection().UnitValue() * MM,
        products_of(_transferred(reader), path, {}),
    )
    return Model("IGES", unit, products, {}, _failures(reader.WS().TransferReader().TransientProcess()))


def _failures(process: Any) -> Diagnostics:
    if process is None or process.CheckList(True).IsEmpty(True):
        return ()
    text = (
        "Some of the file's geometry could not be built. Check that no body is missing, or export it again."
    )
    return (warning("geometry-not-built", text).forcing("undecided"),)


def _parse(reader: Any, readable: Path, path: Path, styles: bool) -> None:
    reader.SetColorMode(styles)
    reader.SetLayerMode(styles)
    if reader.ReadFile(str(readable)) != IFSelect_ReturnStatus.IFSelect_RetDone:
        raise InputError(f"The file is damaged: its records cannot be parsed. {AGAIN}", path)


def _refuse_damage(model: Any, path: Path) -> None:
    check = model.GlobalCheck(True)
    if check.NbFails():
        raise InputError(f"The file is damaged: {text_of(check.Fail(1)).strip(' .')}. {AGAIN}", path)


def _step_unit(entities: list[Any]) -> float | None:
    for entity in entities:
        if isinstance(entity, StepShape_ShapeRepresentation):
            context = entity.ContextOfItems()
            if isinstance(context, _UNIT_CONTEXTS):
                units = STEPConstruct_UnitContext()
                units.ComputeFactors(context.GlobalUnitAssignedContext())
                if units.LengthDone():
                    return float(units.LengthFactor()) * MM
    return None


def _transferred(reader: Any) -> Any:
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, MM)
    reader.Transfer(document)
    return document

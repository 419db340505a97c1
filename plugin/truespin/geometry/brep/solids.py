"""Whatever a file holds, made into closed solids that face outward, and the sheets that will not close."""

from dataclasses import dataclass, field

from OCP.BRep import BRep_Builder, BRep_Tool
from OCP.BRepBuilderAPI import BRepBuilderAPI_Sewing
from OCP.BRepClass3d import BRepClass3d_SolidClassifier
from OCP.BRepExtrema import BRepExtrema_DistShapeShape
from OCP.TopAbs import TopAbs_ShapeEnum, TopAbs_State
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS, TopoDS_Solid

from truespin.geometry.brep.integration import rough_volume
from truespin.geometry.brep.topology import FACE, SHELL, SOLID, Shape, compound, corners, each

SEAMS = (0.001, 0.01, 0.1)  # mm: the widest gap that is sewn, tried in turn on what is still open


@dataclass
class Sorted:
    """`seam` is the widest tolerance that sewing needed, in mm, and `turned` counts solids turned."""

    solids: list[Shape] = field(default_factory=list)
    sheets: list[Shape] = field(default_factory=list)
    sewn_faces: int = 0
    seam: float = 0.0
    turned: int = 0


def sort_out(shape: Shape) -> Sorted:
    found = Sorted()
    for solid in each(SOLID, shape):
        shells = list(each(SHELL, solid))
        if all(BRep_Tool.IsClosed_s(shell) for shell in shells):
            _keep(shells, found)
        else:
            _keep(_sewn(shells, found), found)
    loose = list(each(SHELL, shape, outside=SOLID))
    closed = [shell for shell in loose if BRep_Tool.IsClosed_s(shell)]
    scraps = [shell for shell in loose if not BRep_Tool.IsClosed_s(shell)]
    found.solids += _nested(closed + _sewn(scraps + list(each(FACE, shape, outside=SHELL)), found))
    return found


def _keep(shells: list[Shape], found: Sorted) -> None:
    """The shells of what the file calls one solid."""
    if not shells:
        return
    found.turned += max((rough_volume(shell) for shell in shells), key=abs) < 0
    found.solids += _nested(shells)


def _sewn(scraps: list[Shape], found: Sorted) -> list[Shape]:
    closed = []
    for seam in SEAMS:
        if not scraps:
            break
        sewing = BRepBuilderAPI_Sewing(seam)
        sewing.Add(compound(scraps))
        sewing.Perform()
        sewn = sewing.SewedShape()
        if sewn.IsNull():
            break
        scraps = list(each(FACE, sewn, outside=SHELL))
        for shell in each(SHELL, sewn):
            if BRep_Tool.IsClosed_s(shell):
                closed.append(shell)
                found.sewn_faces += sum(1 for _ in each(FACE, shell))
                found.seam = max(found.seam, seam)
            else:
                scraps.append(shell)
    found.sheets += scraps
    return closed


def _nested(shells: list[Shape]) -> list[Shape]:
    """A shell that lies wholly within the material of a larger one is a cavity in it."""
    volumes = [rough_volume(shell) for shell in shells]
    outward = [
        shell.Reversed() if volume < 0 else shell for shell, volume in zip(shells, volumes, strict=True)
    ]
    families: dict[int, list[Shape]] = {}
    for index in sorted(range(len(shells)), key=lambda index: -abs(volumes[index])):
        host = next((family for family in families.values() if _holds(family, outward[index])), None)
        if host is None:
            families[index] = [outward[index]]
        else:
            host.append(outward[index].Reversed())
    return [_solid(families[index]) for index in sorted(families)]


def _holds(family: list[Shape], shell: Shape) -> bool:
    (low, high), (inner_low, inner_high) = corners(family[0]), corners(shell)
    if (inner_high < low).any() or (inner_low > high).any():
        return False
    vertex = TopoDS.Vertex(TopExp_Explorer(shell, TopAbs_ShapeEnum.TopAbs_VERTEX).Current())
    if (
        BRepClass3d_SolidClassifier(_solid(family), BRep_Tool.Pnt_s(vertex), 1e-6).State()
        != TopAbs_State.TopAbs_IN
    ):
        return False
    return bool(BRepExtrema_DistShapeShape(family[0], shell).Value() > 1e-6)


def _solid(shells: list[Shape]) -> Shape:
    solid, builder = TopoDS_Solid(), BRep_Builder()
    builder.MakeSolid(solid)
    for shell in shells:
        builder.Add(solid, shell)
    return solid

"""One XML part of a 3MF archive, gathered as it streams by. Elements of other namespaces are skipped."""

from array import array
from collections import deque
from dataclasses import dataclass, field
from typing import IO
from urllib.parse import unquote

from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.geometry.formats import limits, slicers
from truespin.geometry.formats.pieces import UNPRINTED, affine
from truespin.geometry.formats.text import numbers, parse_xml
from truespin.machine.frames import Floats

_UNITS = {
    "micron": 1e-6,
    "millimeter": 1e-3,
    "centimeter": 1e-2,
    "inch": 0.0254,
    "foot": 0.3048,
    "meter": 1.0,
}
_NOT_MESHES = {
    "beamlattice": "beam lattice",
    "booleanshape": "boolean shape",
    "displacementmesh": "displaced mesh",
}
_TYPES = {"support": slicers.SUPPORT, "solidsupport": slicers.SUPPORT, "other": UNPRINTED}
_STANDARD = ("http://schemas.microsoft.com/3dmanufacturing/", "http://schemas.3mf.io/3dmanufacturing/")
# Extensions that are read, that leave the shape alone, or whose own elements are refused where they occur.
_UNDERSTOOD = {
    "core",
    "production",
    "material",
    "trianglesets",
    "beamlattice",
    "booleanoperations",
    "displacement",
}


@frozen(eq=False)
class Use:
    """An object, by the `part` of the archive that holds it and its id there, and its placement."""

    part: str
    id: str
    matrix: Floats
    ignored: str


@dataclass(eq=False)
class Object:
    name: str = ""
    ignored: str = ""
    points: "array[float]" = field(default_factory=lambda: array("d"))
    corners: "array[int]" = field(default_factory=lambda: array("q"))
    uses: list[Use] = field(default_factory=list)


def part_key(name: str) -> str:
    return unquote(name).replace("\\", "/").lstrip("/").lower()


class Model:
    def __init__(self, part: str, stream: IO[bytes]) -> None:
        self.part, self.unit = part, _UNITS["millimeter"]
        self.objects: dict[str, Object] = {}
        self.build: list[Use] = []
        self._open, self._setting = Object(), ""
        self._core: str | None = None
        self._scopes: list[dict[str, str] | None] = [
            {"": ""}
        ]  # the prefixes of each open element, if it is read
        self._text = deque[str](maxlen=1)
        parse_xml(stream, self._start, self._end, self._text.append)

    def _start(self, tag: str, values: dict[str, str]) -> None:
        scope = self._scopes[-1]
        if scope is not None and not (len(values) == 3 and ("v1" in values or "x" in values)):
            declared = {name[6:]: value for name, value in values.items() if name.split(":")[0] == "xmlns"}
            scope = scope | declared if declared else scope
        prefix, _, tag = tag.rpartition(":")
        if scope is not None:
            space = scope.get(prefix)
            if self._core is None:
                self._core = space or ""
            if space != self._core:
                if tag in _NOT_MESHES and (space is None or space.startswith(_STANDARD)):
                    raise InputError(f"The file holds a {_NOT_MESHES[tag]}. Export it as a plain mesh.")
                scope = None
            elif tag == "triangle":
                self._open.corners.extend((int(values["v1"]), int(values["v2"]), int(values["v3"])))
                limits.check_triangles(len(self._open.corners) // 3)
            elif tag == "vertex":
                self._open.points.extend((float(values["x"]), float(values["y"]), float(values["z"])))
            else:
                self._structure(tag, values, scope)
        self._scopes.append(scope)

    def _structure(self, tag: str, values: dict[str, str], scope: dict[str, str]) -> None:
        if tag == "model":
            self.unit = _UNITS[values.get("unit", "millimeter").lower()]
            for prefix in values.get("requiredextensions", "").split():
                _require(scope.get(prefix, prefix))
        elif tag == "object":
            found = Object(values.get("name", ""), _TYPES.get(values.get("type", ""), ""))
            self._open = self.objects[values["id"]] = found
        elif tag in ("component", "item"):
            (self.build if tag == "item" else self._open.uses).append(self._use(values, scope))
        elif tag == "metadata":
            self._setting = slicers.CURA.get(values.get("name", "").removeprefix("cura:"), "")
            self._text.clear()
        elif tag in _NOT_MESHES:
            raise InputError(f"The file holds a {_NOT_MESHES[tag]}. Export it as a plain mesh.")

    def _end(self, tag: str) -> None:
        self._scopes.pop()
        if self._setting and "".join(self._text).strip().lower() in ("true", "1"):
            self._open.ignored = self._setting
        self._setting = ""
        if tag.endswith("resources"):  # later metadata is not an object's
            self._open = Object()

    def _use(self, values: dict[str, str], scope: dict[str, str]) -> Use:
        paths = (
            part_key(value)
            for name, value in values.items()
            if name.endswith(":path") and "/production/" in scope.get(name[:-5], "/production/")
        )
        rows = numbers((values.get("transform") or "1 0 0 0 1 0 0 0 1 0 0 0").split()).reshape(4, 3)
        ignored = UNPRINTED if values.get("printable", "1").lower() in ("0", "false") else ""
        return Use(next(paths, self.part), values["objectid"], affine(rows[:3].T, rows[3]), ignored)


def _require(extension: str) -> None:
    if not extension.startswith(_STANDARD) or extension.split("/")[4] not in _UNDERSTOOD:
        raise InputError(
            f"The file requires a 3MF extension that cannot be read, {extension[:200]!a}. Export it as a plain mesh."
        )

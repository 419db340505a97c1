"""From a model file, or triangles in memory, to a Solid."""

import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import field, replace
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from truespin.diagnostics import warning
from truespin.errors import InputError
from truespin.files import reason
from truespin.frozen import frozen
from truespin.geometry import read_ahead
from truespin.geometry.formats import limits
from truespin.geometry.formats.load import format_of, load
from truespin.geometry.formats.pieces import piece_of
from truespin.geometry.repair.assessment import assess, refuse_impossible
from truespin.geometry.repair.bodies import Repaired, repair
from truespin.geometry.repair.cavities import hollowed
from truespin.geometry.repair.ignored import choose_material, left_out, repair_marked
from truespin.geometry.repair.names import named, namesakes
from truespin.geometry.repair.wording import naming
from truespin.machine.solid import Body, Solid, Source

_FILES_REMEMBERED = 8
# A file can be rewritten within one tick of the clock, if it is small: so those are summed too.
_SUMMED_UP_TO = 8 * 2**20


@frozen(eq=False)
class _Reading:
    """All of one file's bodies, and the solids already made of them."""

    source: Source
    model: Repaired
    stamps: dict[Path, object]
    solids: dict[tuple[int, ...], Solid] = field(default_factory=dict)
    hollow: dict[tuple[str, ...], "_Reading"] = field(default_factory=dict)

    def is_current(self) -> bool:
        return all(_stamp(file) == stamp for file, stamp in self.stamps.items())

    def weighed(self, bodies: Repaired) -> Repaired:
        if not (self.source.path and any(body.exact for body in bodies.bodies)):
            return bodies
        from truespin.geometry.brep.weighing import weighed

        return weighed(bodies, self.source.path)

    def hollowed(self, cavities: tuple[str, ...]) -> "_Reading":
        if cavities and cavities not in self.hollow:
            source = replace(self.source, cavities=cavities)
            self.hollow[cavities] = _Reading(
                source, hollowed(self.weighed(self.model), cavities), self.stamps
            )
        return self.hollow.get(cavities, self)


_readings: dict[tuple[Path, Path, float | None], _Reading] = {}


def read_solid(
    path: Path,
    unit: float | None = None,
    *,
    bodies: Sequence[str] = (),
    exclude: Sequence[str] = (),
    cavities: Sequence[str] = (),
) -> Solid:
    """The file's `bodies` (by default all), without those in `exclude`.

    `unit` is the length of one file unit in metres, and overrides a declared one.
    """
    with _blaming(path):
        reading = _remembered(path, unit).hollowed(tuple(cavities))
        chosen = choose_material(reading.model, bodies, exclude)
        if chosen not in reading.solids:
            ignored, notes = left_out(reading.model, chosen)
            solid = assess(reading.weighed(reading.model.only(chosen)), reading.source)
            reading.solids[chosen] = replace(solid, ignored=ignored, diagnostics=(*notes, *solid.diagnostics))
        solid = reading.solids[chosen]
    if exclude and not bodies and (left := namesakes(exclude, solid.bodies)):
        text = (
            "These bodies are named like an excluded body, but are included: {names}. Exclude each by name."
        )
        return replace(solid, diagnostics=(*solid.diagnostics, naming(warning, "not-excluded", text, left)))
    return solid


def read_bodies(
    path: Path,
    unit: float | None = None,
    *,
    bodies: Sequence[str] = (),
    exclude: Sequence[str] = (),
    cavities: Sequence[str] = (),
) -> tuple[Body, ...]:
    """The bodies that `read_solid` would unite, each on its own, with the mass properties of its triangles."""
    with _blaming(path):
        model = _remembered(path, unit).hollowed(tuple(cavities)).model
        chosen = tuple(model.bodies[index] for index in choose_material(model, bodies, exclude))
        refuse_impossible(chosen)
        return chosen


def read_source(path: Path, unit: float | None = None, cavities: Sequence[str] = ()) -> Source:
    with _blaming(path):
        return _remembered(path, unit).hollowed(tuple(cavities)).source


def solid_from_mesh(vertices: ArrayLike, faces: ArrayLike, unit: float, name: str) -> Solid:
    """Checked and repaired as a file's triangles are."""
    _check_unit(unit)
    try:
        points, corners = np.asarray(vertices, dtype=np.float64), np.asarray(faces)
    except (TypeError, ValueError):
        points = corners = np.zeros(0)
    if (
        points.shape[1:] != (3,)
        or corners.shape[1:] != (3,)
        or corners.dtype.kind not in "iu"
        or not len(corners)
    ):
        raise InputError(
            "A mesh needs vertices as rows of x, y, z, and faces as rows of three vertex numbers."
        )
    model = repair([piece_of(name, points, corners).scaled(unit)])
    return assess(named(model), Source(None, "mesh", unit, "given"))


@contextmanager
def _blaming(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(error.message, error.file or path, error.line) from error.__cause__
    except OSError as error:
        raise InputError(f"The file cannot be read: {reason(error)}.", path) from None
    except MemoryError:
        raise InputError("The model does not fit in memory. Export a coarser mesh.", path) from None


def _check_unit(unit: float) -> None:
    if not 1e-12 <= unit <= 1e6:
        raise InputError(f"A model's unit cannot be {unit:g} m. Give one such as mm or in.")


def _remembered(path: Path, unit: float | None) -> _Reading:
    format_name = format_of(path)
    key = (path, path.resolve(), unit)
    reading = _readings.pop(key, None)
    if reading is None or not reading.is_current():
        reading = _read(path, format_name, unit)
    _readings[key] = reading
    for oldest in list(_readings)[:-_FILES_REMEMBERED]:
        _readings.pop(oldest, None)
    return reading


def _stamp(path: Path) -> object:
    if not path.is_file():
        return None
    status = path.stat()
    checksum = zlib.crc32(path.read_bytes()) if status.st_size <= _SUMMED_UP_TO else 0
    return status.st_ino, status.st_size, status.st_mtime_ns, checksum


def _read(path: Path, format_name: str, unit: float | None) -> _Reading:
    if unit is not None:
        _check_unit(unit)
    if format_name in ("STEP", "IGES"):
        from truespin.geometry.brep.opening import opened

        stamps = {path: _stamp(path)}
        source, bodies = opened(path, unit)
        stamps |= {companion: _stamp(companion) for companion in bodies.companions}
        limits.check_bodies(len(bodies.bodies))
        return _Reading(source, named(bodies), stamps)
    ahead: _Reading | None = read_ahead.finished(path, unit)
    if ahead is None or unit not in (None, ahead.source.unit) or not ahead.is_current():
        return read_mesh(path, unit)
    basis = "given" if unit else ahead.source.unit_basis
    return replace(ahead, source=replace(ahead.source, path=path, unit_basis=basis))


def read_mesh(path: Path, unit: float | None) -> _Reading:
    format_name, stamps = format_of(path), {path: _stamp(path)}
    contents = load(path, format_name)
    source = Source.of(path, format_name, unit, contents.unit)
    _check_unit(source.unit)
    stamps |= {companion: _stamp(companion) for companion in contents.companions}
    contents = replace(contents, pieces=[piece.scaled(source.unit) for piece in contents.pieces])
    return _Reading(
        source, replace(named(repair_marked(contents.pieces)), diagnostics=contents.diagnostics), stamps
    )

"""A machine, from a file or from parts and a scene's keys."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from truespin.api import arguments
from truespin.api.arguments import FilePath, public
from truespin.api.part import Part
from truespin.errors import InputError
from truespin.files import stamp
from truespin.frozen import frozen
from truespin.machine import machine as internal
from truespin.machine.materials import material_named
from truespin.scene.document import Document
from truespin.scene.load import build_machine, load_machine
from truespin.scene.overrides import Overrides, read_flag
from truespin.units.display import METRIC

Stamps = dict[Path, object]


@frozen(eq=False)
class Machine:
    """A rotor or an engine, from `load` or `build`. `inspect` tells what is in it."""

    _machine: internal.Machine
    _stamps: Stamps

    def __repr__(self) -> str:
        return f"<truespin.Machine {self._machine.name!r} at {METRIC.speed(self._machine.speed)}>"


def _handle(machine: internal.Machine) -> Machine:
    return Machine(machine, {path: was for path, was in machine.stamps.items() if path != machine.path})


def require_unchanged(stamps: Stamps) -> None:
    """A script may overwrite a model, or change its folder, between loading a machine and exporting it."""
    for path, was in stamps.items():
        if stamp(path) != was:
            raise InputError("This is no longer the file that was loaded. Load the machine again.", path)


def opened(machine: object) -> internal.Machine:
    if not isinstance(machine, Machine):
        raise arguments.wrong("machine", machine, "what truespin.load or truespin.build returns")
    return machine._machine


@public
def load(
    path: FilePath,
    *,
    speed: str | None = None,
    units: str | None = None,
    material: str | Sequence[str] | None = None,
    density: str | None = None,
    mass: str | None = None,
    axis: str | None = None,
    grade: str | None = None,
    drill: str | None = None,
    key: str | None = None,
    default_material: str | None = None,
    rotor: str | Sequence[str] | None = None,
    bodies: str | Sequence[str] | None = None,
    exclude: str | Sequence[str] | None = None,
    cavity: str | Sequence[str] | None = None,
) -> Machine:
    """Read a machine from a file. The keywords are the command's flags, and override the scene.

    Args:
        path: A scene (.toml), or a mesh, STEP or IGES file.
        speed: The service speed, such as "3000 rpm".
        units: The unit of every model file, such as "mm".
        material, density, mass: One of these: "steel", "7850 kg/m3", or the parts' total, "1.2 kg".
            A list gives some bodies a material of their own: ["steel", "*piston*=aluminium"].
        axis: "x", "y" or "z", through the model's origin. By default it is found from the shape.
        grade: The balance quality grade, such as "G6.3", or "API".
        drill: Drill in every plane that names no method: a diameter, such as "6 mm", or "auto".
        key: "half" fits a half key in each empty keyway, and "none" leaves them empty without a warning.
        default_material: Assumed, with a warning, for a part that names no material.
        rotor: The name of a body that turns. What turns with it is worked out. * stands for any text.
        bodies, exclude: The bodies to take, which all turn, and those to leave out.
        cavity: A body of a mesh that lies inside another, and is a cavity in it.

    Returns:
        The machine, for `inspect`, `spin`, `balance`, `runup` and `vary`.
    """
    given = arguments.overrides(
        speed=speed,
        units=units,
        material=material,
        density=density,
        mass=mass,
        axis=axis,
        grade=grade,
        key=key,
        drill=drill,
        rotor=rotor,
        bodies=bodies,
        exclude=exclude,
        cavity=cavity,
    )
    if default_material is not None:
        given = replace(given, fallback=read_flag("default-material", str(default_material), material_named))
    return _handle(load_machine(arguments.file_path("path", path), given))


@public
def build(*parts: Part, **scene: object) -> Machine:
    """A machine from parts in memory and a scene's keys.

    Args:
        parts: From `part`.
        scene: A table is a dict, and a repeated one a list. axis="z" is that axis through the origin.

    Returns:
        The machine, as from `load`.
    """
    for each in parts:
        if not isinstance(each, Part):
            raise arguments.wrong("parts", each, "what truespin.part returns")
    keys = arguments.as_toml(scene)
    if isinstance(keys.get("axis"), str):
        keys["axis"] = {"direction": keys["axis"]}
    return _handle(build_machine(Document(keys), Overrides(), [each._part for each in parts]))

"""Values typed beside a scene or a bare model, which take the place of the scene's own."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.machine.features import KeyConvention
from truespin.machine.machine import Grade
from truespin.machine.materials import Material, material_named
from truespin.machine.plane import Drill
from truespin.scene.tables.plane import read_drill
from truespin.scene.tables.scene import read_grade, read_key
from truespin.scene.values import read_direction
from truespin.units import table
from truespin.units.parse import parse_length_unit, parse_positive

T = TypeVar("T")


@frozen
class Overrides:
    """In SI. `mass` is that of all the rotor's parts, and `axis` a direction through the model's origin."""

    speed: float | None = None
    units: float | None = None
    material: Material | None = None
    density: float | None = None
    mass: float | None = None
    axis: tuple[float, ...] | None = None
    grade: Grade | None = None
    fallback: Material | None = None  # assumed, with a warning, for a part that names none
    materials: tuple[tuple[str, Material], ...] = ()  # for the bodies whose names match
    rotor: tuple[str, ...] = ()
    bodies: tuple[str, ...] = ()
    exclude: tuple[str, ...] = ()
    cavities: tuple[str, ...] = ()
    key: KeyConvention | None = None
    drill: Drill | None = None  # for each plane of the rotor that names no method

    @staticmethod
    def parse(
        speed: str | None = None,
        units: str | None = None,
        material: str | Sequence[str] = (),
        density: str | None = None,
        mass: str | None = None,
        axis: str | None = None,
        grade: str | None = None,
        key: str | None = None,
        drill: str | None = None,
        rotor: Sequence[str] = (),
        bodies: Sequence[str] = (),
        exclude: Sequence[str] = (),
        cavity: Sequence[str] = (),
    ) -> "Overrides":
        typed_materials = [material] if isinstance(material, str) else material
        named = [typed.rpartition("=") for typed in typed_materials if "=" in typed]
        plain = next((typed for typed in reversed(typed_materials) if "=" not in typed), None)
        if sum(typed is not None for typed in (plain, density, mass)) > 1:
            raise InputError("Give only one of --material, --density and --mass.")
        return Overrides(
            read_flag("speed", speed, lambda typed: parse_positive(typed, table.SPEED)),
            read_flag("units", units, parse_length_unit),
            read_flag("material", plain, material_named),
            read_flag("density", density, lambda typed: parse_positive(typed, table.DENSITY)),
            read_flag("mass", mass, lambda typed: parse_positive(typed, table.MASS)),
            read_flag("axis", axis, _read_axis),
            read_flag("grade", grade, read_grade),
            materials=tuple(
                (name, found)
                for name, _, typed in named
                if (found := read_flag("material", typed, material_named))
            ),
            rotor=tuple(rotor),
            bodies=tuple(bodies),
            exclude=tuple(exclude),
            cavities=tuple(cavity),
            key=read_flag("key", key, read_key),
            drill=read_flag("drill", drill, read_drill),
        )


def read_flag(name: str, typed: str | None, read: Callable[[str], T]) -> T | None:
    """The flag's value, with its name in any error."""
    try:
        return None if typed is None else read(typed)
    except InputError as error:
        raise InputError(f"--{name}: {error.message}") from None


def _read_axis(typed: str) -> tuple[float, ...]:
    try:
        return read_direction(typed)
    except InputError:
        raise InputError(
            f'"{typed}" is not x, y or z. Any other axis goes in a scene\'s [axis] table.'
        ) from None

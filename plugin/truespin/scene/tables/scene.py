"""The scene as a whole."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from truespin.errors import InputError
from truespin.machine.features import KeyConvention
from truespin.machine.machine import Grade
from truespin.scene.tables.bearing import BearingTable
from truespin.scene.tables.mechanisms import CylinderTable, LinkageTable, ShaftTable
from truespin.scene.tables.part import AxisTable, LeftOutTable, MassTable, PartTable, SectionTable
from truespin.scene.tables.plane import PlaneTable
from truespin.scene.tables.scatter import ScatterTable
from truespin.scene.validation import Table
from truespin.scene.values import Checked, Density, Many, Name, NamedMaterial, Speed, text_of
from truespin.units.numbers import split_number
from truespin.units.parse import parse_grade

FORMAT = 1


def read_grade(value: Any) -> Grade:
    return "API" if text_of(value).strip().upper() == "API" else parse_grade(text_of(value))


def read_key(value: Any) -> KeyConvention:
    word = text_of(value).strip().lower()
    if word not in ("half", "none"):
        raise InputError(f'"{value}" is not a key convention. Write "half" (ISO 21940-32), or "none".')
    return "half" if word == "half" else "none"


def _read_format(value: Any) -> int:
    if text_of(value) not in (str(FORMAT), f"{FORMAT}.0"):
        raise InputError(
            f"This Truespin reads format {FORMAT}, not {value}. A newer file needs a newer Truespin."
        )
    return FORMAT


def _read_factor(value: Any) -> float:
    number, unit = split_number(text_of(value))
    factor = number / 100 if unit == "%" else number
    if unit not in ("", "%") or not 0 <= factor <= 1:
        raise InputError('Write a share from 0 to 1, such as 0.5, or "50 %".')
    return factor


Format = Annotated[int, Checked(_read_format, {"const": FORMAT})]


class Scene(Table):
    """A Truespin scene: a rotor or an engine, its bearings, and where it may be corrected."""

    format: Format = FORMAT
    name: Name | None = None
    speed: Speed | None = None
    grade: Annotated[Grade, Checked(read_grade, {"type": ["string", "number"]})] | None = None
    balance_factor: Annotated[float, Checked(_read_factor, {"type": ["number", "string"]})] = 0.5
    balance_speeds: Many[Speed] = []
    key: Annotated[KeyConvention, Checked(read_key, {"enum": ["half", "none"]})] | None = None
    key_material: NamedMaterial | None = None
    key_density: Density | None = None
    to_confirm: Many[str] = []
    axis: AxisTable = Field(default_factory=AxisTable)
    part: Many[PartTable] = []
    left_out: Many[LeftOutTable] = []
    mass: Many[MassTable] = []
    bearing: Many[BearingTable] = []
    plane: Many[PlaneTable] = []
    cylinder: Many[CylinderTable] = []
    linkage: Many[LinkageTable] = []
    shaft: Many[ShaftTable] = []
    section: Many[SectionTable] = []
    scatter: Many[ScatterTable] = []

    @model_validator(mode="after")
    def _one_key_weight(self) -> Self:
        return self.at_most_one("key_material", "key_density")

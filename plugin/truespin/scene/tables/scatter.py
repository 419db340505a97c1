"""[[scatter]]: read, checked against the machine, and written."""

import math
from collections.abc import Sequence
from dataclasses import MISSING, fields
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from truespin.errors import InputError, offer
from truespin.machine import scatter
from truespin.machine.machine import Machine
from truespin.machine.scatter import ERROR_SOURCES, ErrorSource, Margin, Spread, matching, source_word
from truespin.scene.document import Document
from truespin.scene.validation import KeyProblem, Table
from truespin.scene.values import Angle, Checked, Density, Length, Many, Name, Size, one_of, text_of
from truespin.units import table
from truespin.units.numbers import split_number
from truespin.units.parse import parse_positive

STEEPEST_TILT = math.radians(10)  # tilts are added as vectors, which holds for small ones
MOST_BLADES = 200
_NAMES = ("part", "bearing", "piston", "rod")
_UNITS = {"angle": "deg", "difference": "%", "chance": "%", "density": "kg/m3"}
_SIZES = {"deg": math.tau / 360, "%": 0.01, "kg/m3": 1.0, "mm": 1e-3, "g": 1e-3}


def _read_share(value: Any) -> float:
    share = parse_positive(text_of(value), table.SHARE)
    if share > 1:
        raise InputError(f'"{value}" is too large. Write at most "100 %".')
    return share


def _read_margin(value: Any) -> Margin:
    typed = text_of(value).strip().removeprefix("±").removeprefix("+/-").removeprefix("+-")
    unit = split_number(typed)[1].lower()
    if not unit:
        raise InputError(f'"{value}" has no unit. Write "{typed} %" or "{typed} g".')
    if unit in table.SHARE.units:
        return Margin(share=_read_share(typed))
    return Margin(mass=parse_positive(typed, table.MASS))


Share = Annotated[float, Checked(_read_share)]


class ScatterTable(Table):
    """One error source in manufacture, for the Monte Carlo study (vary). Its keys depend on `cause`."""

    cause: Annotated[str, one_of(*ERROR_SOURCES)]
    part: Many[Name] = []
    bearing: Many[Name] = []
    piston: Many[Name] = []
    rod: Many[Name] = []
    count: Annotated[int, Field(ge=2, le=MOST_BLADES, strict=True)] | None = None
    clearance: Size | None = None
    runout: Size | None = None
    angle: Angle | None = None
    difference: Share | None = None
    diameter: Size | None = None
    chance: Share | None = None
    length: Size | None = None
    width: Size | None = None
    depth: Size | None = None
    density: Density | None = None
    radius: Size | None = None
    at: Length | None = None
    tolerance: Annotated[Margin, Checked(_read_margin)] | None = None
    each: bool = False
    spread: Annotated[Spread, one_of("uniform", "normal", "limit")] | None = None

    @model_validator(mode="after")
    def _keys_suit_the_cause(self) -> Self:
        known = {each.name: each.default is MISSING for each in fields(ERROR_SOURCES[self.cause])}
        takes = f'The cause "{self.cause}" takes: {", ".join(known)}.'
        for key in sorted(self.model_fields_set - {"cause"}):
            if key not in known:
                raise KeyProblem(key, f"This key would not be used. {takes}")
            if getattr(self, key) == []:
                raise KeyProblem(key, "The list is empty. Give at least one name.")
        for key, needed in known.items():
            if needed and not self.given(key):
                raise KeyProblem(key, f"This key is missing. {takes}")
        if self.cause == "mass" and not self.given("part", "piston", "rod"):
            raise KeyProblem("cause", 'Say whose mass varies: part = "bolt *", piston = "*" or rod = "*".')
        if self.cause == "blade" and self.tolerance and not self.tolerance.mass:
            raise KeyProblem("tolerance", 'Give a blade\'s tolerance as a mass, such as "0.1 g".')
        if self.cause == "tilt" and not 0 < (self.angle or 0) <= STEEPEST_TILT:
            raise KeyProblem("angle", "A tilt must be more than 0 deg, and at most 10 deg.")
        if self.cause == "correction" and not 0 <= (self.angle or 0) <= math.pi:
            raise KeyProblem("angle", "Write the error to either side, from 0 deg to 180 deg.")
        return self

    def build(self) -> ErrorSource:
        given: dict[str, Any] = {key: getattr(self, key) for key in self.model_fields_set - {"cause"}}
        given.update({key: tuple(given[key]) for key in self.given(*_NAMES)})
        return ERROR_SOURCES[self.cause](**given)


def check_scatter(sources: Sequence[ErrorSource], machine: Machine, document: Document) -> None:
    """Every name must fit something that the error source can act on."""
    for index, source in enumerate(sources):
        if isinstance(source, scatter.Misplacement):
            cause = "scatter", index, "cause"
            if any(isinstance(earlier, scatter.Misplacement) for earlier in sources[:index]):
                raise document.error('A rotor is corrected once. Keep one "correction".', *cause)
            if not machine.planes_on(None):
                raise document.error("The rotor has no [[plane]] for the correction. Add one.", *cause)
        for key, (noun, names) in _choices(source, machine).items():
            for pattern in getattr(source, key, ()):
                if not matching((pattern,), names):
                    message = f'There is no {noun} "{pattern}". {offer(pattern, names)}'
                    raise document.error(message, "scatter", index, key)


def subjects(source: ErrorSource, machine: Machine) -> tuple[str, ...]:
    """All that an error source's names and patterns fit."""
    return tuple(
        f"{key} {names[index]}" if key in ("piston", "rod") else names[index]
        for key, (_, names) in _choices(source, machine).items()
        for index in matching(getattr(source, key, ()), names)
    )


def _choices(source: ErrorSource, machine: Machine) -> dict[str, tuple[str, list[str]]]:
    bodies = "part", [part.name for part in machine.parts]
    if not isinstance(source, scatter.Void | scatter.UnevenDensity):
        bodies = "part or mass on the rotor", bodies[1] + [mass.name for mass in machine.masses_on(None)]
    ends = {extreme(bearing.at for bearing in machine.bearings) for extreme in (min, max)}
    outer = "outer bearing", [bearing.name for bearing in machine.bearings if bearing.at in ends]
    cylinders = "cylinder", [cylinder.name for cylinder in machine.cylinders]
    return {"part": bodies, "bearing": outer, "piston": cylinders, "rod": cylinders}


def scatter_values(source: ErrorSource) -> dict[str, Any]:
    """The table that reads back to this error source."""
    given = (each.name for each in fields(source) if getattr(source, each.name) != each.default)
    return {"cause": source_word(source)} | {key: _written(key, getattr(source, key)) for key in given}


def _written(key: str, value: Any) -> Any:
    unit = _UNITS.get(key, "mm")
    if isinstance(value, Margin):
        value, unit = (value.mass, "g") if value.mass else (value.share, "%")
    if isinstance(value, float):
        return f"{value / _SIZES[unit]:.15g} {unit}"
    return list(value) if isinstance(value, tuple) else value

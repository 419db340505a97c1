"""The groups of flags that commands share."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import asdict, dataclass, is_dataclass
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from truespin.units.display import DISPLAYS, Display

if TYPE_CHECKING:
    from truespin.api.machine import Machine


def option(metavar: str, text: str, **limits: Any) -> Any:
    return typer.Option(metavar=metavar, help=text, **limits)


def input_file(metavar: str, text: str) -> Any:
    """Our own reader says why a file cannot be read, so typer does not check it."""
    return typer.Argument(metavar=metavar, help=text, readable=False)


Input = Annotated[Path, input_file("INPUT", "A scene (.toml) or a model file.")]


class UnitSystem(StrEnum):
    metric = "metric"
    imperial = "imperial"


@dataclass(frozen=True)
class MachineFlags:
    speed: Annotated[str | None, option("SPEED", "The service speed, such as 3000rpm.")] = None
    units: Annotated[str | None, option("UNIT", "The model's unit: mm, cm, m or in.")] = None
    material: Annotated[
        list[str] | None, option("[BODY=]NAME", "Such as steel or PLA. Repeat it as '*piston*=aluminium'.")
    ] = None
    density: Annotated[str | None, option("QUANTITY", "Such as 7850kg/m3.")] = None
    mass: Annotated[str | None, option("QUANTITY", "The parts' total, such as 1.2kg.")] = None
    axis: Annotated[str | None, option("x|y|z", "The axis, through the model's origin.")] = None
    grade: Annotated[str | None, option("G", "A balance grade, such as G6.3, or API.")] = None
    rotor: Annotated[list[str] | None, option("BODY", "A body that turns; the rest is worked out.")] = None
    bodies: Annotated[list[str] | None, option("BODY", "Take only these bodies. * is any text.")] = None
    exclude: Annotated[list[str] | None, option("BODY", "Leave these bodies out.")] = None
    cavity: Annotated[list[str] | None, option("BODY", "A body inside another is a cavity.")] = None
    key: Annotated[str | None, option("half|none", "What empty keyways hold.")] = None
    drill: Annotated[str | None, option("SIZE", "Correct by drilling: such as 6mm, or auto.")] = None

    def load(self, path: Path, default_material: str | None = None) -> "Machine":
        from truespin.api.machine import load

        return load(path, default_material=default_material, **asdict(self))


@dataclass(frozen=True)
class OutputFlags:
    json: Annotated[bool, typer.Option("--json", help="Print one JSON document, in SI.")] = False
    verbose: Annotated[
        bool, typer.Option("--verbose", "-v", help="Print all of it, not just one screen.")
    ] = False
    report: Annotated[Path | None, option("FILE.html", "Also write a report.")] = None
    display: Annotated[UnitSystem, typer.Option(case_sensitive=False, help="The units shown.")] = (
        UnitSystem.metric
    )

    @property
    def show(self) -> Display:
        return DISPLAYS[self.display]


def with_flags(command: Callable[..., int]) -> Callable[..., int]:
    """Show typer each field of a dataclass parameter as a flag of its own. A command returns its exit status.

    The flags are read from the class's signature, which `frozen` does not make.
    """
    parameters = inspect.signature(command).parameters
    groups: dict[str, Any] = {
        name: each.annotation for name, each in parameters.items() if is_dataclass(each.annotation)
    }
    fields = {name: inspect.signature(group).parameters for name, group in groups.items()}

    @functools.wraps(command)
    def gathered(**typed: Any) -> int:
        given = {name: groups[name](**{key: typed.pop(key) for key in fields[name]}) for name in groups}
        return command(**typed, **given)

    flat = [each for name, each in parameters.items() if name not in groups]
    flat += [each for group in fields.values() for each in group.values()]
    signature = inspect.Signature([each.replace(kind=each.KEYWORD_ONLY) for each in flat])
    gathered.__dict__["__signature__"] = signature
    gathered.__annotations__ = {name: each.annotation for name, each in signature.parameters.items()}
    return gathered

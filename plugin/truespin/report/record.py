"""Results as frozen records whose fields are the JSON keys: SI, angles in degrees, the unit in the name."""

import cmath
from dataclasses import fields, is_dataclass
from typing import Any, dataclass_transform

import numpy as np

from truespin.diagnostics import Diagnostics
from truespin.frozen import frozen
from truespin.machine.frames import Floats
from truespin.units.display import degrees

FORMAT = 1

Triple = tuple[float, float, float]


@dataclass_transform(frozen_default=True)
class JsonObject:
    """Each subclass is a frozen dataclass, whose fields are the keys of one object in the JSON."""

    def __init_subclass__(cls) -> None:
        frozen(cls)


class DiagnosticRecord(JsonObject):
    code: str
    level: str
    message: str
    part: str | None
    bodies: tuple[str, ...] | None
    key: str | None


def diagnostics_keys(diagnostics: Diagnostics) -> dict[str, Any]:
    """The JSON is metric, whatever the display."""
    records = tuple(
        DiagnosticRecord(each.code, each.level, each.text(), each.part, each.bodies or None, each.key)
        for each in diagnostics
    )
    warnings = tuple(each.message for each in records if each.level == "warning")
    return {"warnings": warnings, "diagnostics": records}


@frozen(kw_only=True)
class Record:
    """A command's whole result. A field that is None was not worked out, and has no key."""

    format: int = FORMAT
    warnings: tuple[str, ...] = ()
    diagnostics: tuple[DiagnosticRecord, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """The JSON document, as plain dicts and lists. This is the form in which to store a result."""
        document: dict[str, Any] = _plain(self)
        return document


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        # A trailing underscore frees a key that is a Python keyword, such as `yield`.
        public = (
            (each.name, getattr(value, each.name)) for each in fields(value) if not each.name.startswith("_")
        )
        return {name.removesuffix("_"): _plain(item) for name, item in public if item is not None}
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    return value.item() if isinstance(value, np.generic) else value


def triple(vector: Floats) -> Triple:
    x, y, z = (vector + 0.0).tolist()
    return x, y, z


def polar(value: complex) -> tuple[float, float]:
    """Size, and angle in degrees."""
    return abs(value), degrees(cmath.phase(value)) if value else 0.0

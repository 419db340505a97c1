"""KEY=FROM:TO:COUNT: a range of values for one key of a scene, and the scene with one of them in place."""

import copy
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePath
from typing import Any

import numpy as np

from truespin.errors import InputError, offer
from truespin.frozen import frozen
from truespin.machine.scatter import matching
from truespin.scene.document import Document
from truespin.units.numbers import split_number
from truespin.units.parse import parse_grade, parse_quantity
from truespin.units.table import KINDS

MOST_POINTS = 10_000
_FORM = "Write KEY=FROM:TO:COUNT, such as speed=1000rpm:6000rpm:11 or plane.front.at=10mm:50mm:5."
_ONE_WEIGHT = ("density", "material", "mass")  # a part takes only one of these
_ZEROS = {"move": ["0 mm"] * 3, "origin": ["0 mm"] * 3}


@frozen
class Setting:
    """`values` are in `unit`, as it was typed; it is empty for a bare number."""

    key: str
    values: tuple[float, ...]
    unit: str

    @property
    def table(self) -> str:
        return self.key.partition(".")[0].lower()

    def typed(self, value: float) -> str | float:
        if self.unit:
            return f"{value:.12g} {self.unit}"
        return int(value) if value.is_integer() else value


def parse_setting(typed: str) -> Setting:
    key, _, run = (each.strip() for each in typed.rpartition("="))
    if not key or run.count(":") != 2:
        raise InputError(f'"{typed}" is not a range of values. {_FORM}')
    first, last, count = (each.strip() for each in run.split(":"))
    if not re.fullmatch(r"[0-9]{1,9}", count) or not 2 <= int(count) <= MOST_POINTS:
        raise InputError(f'"{count}" is not a count of values. Write a whole number from 2 to {MOST_POINTS}.')
    if key.lower() == "grade":
        start, end, unit = parse_grade(first) * 1000, parse_grade(last) * 1000, "mm/s"
    else:
        start, end, unit = _in_one_unit(first, last)
    # Rounded to the run's own scale, so that a value meant to be zero is zero.
    scale = max(abs(start), abs(end))
    values = (0.0 if abs(each) < 1e-12 * scale else each for each in np.linspace(start, end, int(count)))
    return Setting(key, tuple(float(f"{each:.12g}") for each in values), unit)


def _in_one_unit(first: str, last: str) -> tuple[float, float, str]:
    """An end with no unit has the other's."""
    (start, own), (end, other) = split_number(first), split_number(last)
    unit = other or own
    if not unit:
        return start, end, ""
    for kind in KINDS:
        try:
            size = parse_quantity(f"1 {unit}", kind)
        except InputError:
            continue
        ends = (first if own else f"{first} {unit}", last if other else f"{last} {unit}")
        return parse_quantity(ends[0], kind) / size, parse_quantity(ends[1], kind) / size, unit
    raise InputError(f'"{unit}" is not a unit that a scene takes.')


def with_setting(document: Document, setting: Setting, value: float) -> Document:
    """The text is kept, so that an error still points at its line."""
    data = copy.deepcopy(document.data)
    for holder, key in list(_places(data, setting.key.split("."), setting)):
        if key in _ONE_WEIGHT and isinstance(holder, dict) and "file" in holder:
            for rival in _ONE_WEIGHT:
                holder.pop(rival, None)
        holder[key] = setting.typed(value)
    return replace(document, data=data)


def _places(holder: Any, steps: list[str], setting: Setting) -> Iterator[tuple[Any, Any]]:
    """Each table or list that the key leads to, with the key or index in it."""
    if isinstance(holder, dict) and len(steps) > 1 and _is_itself(holder, steps[0]):
        holder = [holder]  # one [table] stands for a list of one
    if isinstance(holder, list):
        indices, rest = _entries(holder, steps, setting)
        for index in indices:
            yield from _places(holder[index], rest, setting) if rest else [(holder, index)]
        return
    if not isinstance(holder, dict):
        raise InputError(f'--set {setting.key}: the value before "{steps[0]}" has no parts to choose from.')
    key, *rest = steps
    key = key.strip().lower()
    if not rest:
        yield holder, key
        return
    if key in _ZEROS:
        holder.setdefault(key, list(_ZEROS[key]))
    if key not in holder:
        tables = [name for name, value in holder.items() if isinstance(value, dict | list)]
        raise InputError(f'--set {setting.key}: the scene has no "{key}" here. {offer(key, tables)}')
    yield from _places(holder[key], rest, setting)


def _is_itself(table: dict[str, Any], step: str) -> bool:
    return step.lower() not in table and step in ("1", "*", _name(table))


def _entries(items: list[Any], steps: list[str], setting: Setting) -> tuple[list[int], list[str]]:
    """Those chosen by name, pattern or number, and the steps that are left. A lone table need not be chosen."""
    tables = all(isinstance(item, dict) for item in items)
    names = [_name(item) for item in items] if tables else list("xyz" if len(items) == 3 else "")
    # A name may itself hold dots, so the longest that fits is taken.
    for length in range(len(steps) - tables, 0, -1):
        step = ".".join(steps[:length])
        if (length == 1 or step in names) and (chosen := matching((step,), names)):
            return chosen, steps[length:]
    if len(steps) > tables:
        with suppress(ValueError):
            if 1 <= int(steps[0]) <= len(items):
                return [int(steps[0]) - 1], steps[1:]
    if tables and len(items) == 1 and (len(steps) == 1 or steps[0].lower() in (*items[0], *_ZEROS)):
        return [0], steps
    choices = ", ".join(name or str(number) for number, name in enumerate(names or [""] * len(items), 1))
    raise InputError(
        f"--set {setting.key}: say which one, and then its key. Choose from: {choices}; or * for all."
    )


def _name(table: dict[str, Any]) -> str:
    file = table.get("file")
    return str(
        table.get("name") or (PurePath(file).stem if isinstance(file, str) else table.get("cause", ""))
    )

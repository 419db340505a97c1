"""A sheet of runs, one a row, as the same document that a TOML field file gives."""

import re
from collections.abc import Collection
from dataclasses import field, replace
from pathlib import Path
from typing import Any

from truespin.errors import InputError, offer
from truespin.frozen import frozen
from truespin.scene.document import Document, Key
from truespin.scene.field.columns import Columns, find_columns, is_header
from truespin.scene.field.headings import Column
from truespin.scene.field.sheet import EITHER_WAY, NOTHING, Row, Sheet, find_sheet, read_csv, with_units
from truespin.scene.field.values import AT, CLOCK
from truespin.scene.field.workbook import SUFFIXES, read_workbook
from truespin.units import table
from truespin.units.numbers import split_number
from truespin.units.parse import parse_positive

HEADER = "run,plane,mass (g),angle,inboard,inboard phase"
# The key that each row above the heading sets, by its words and its value. Any other row is a title.
_SETTINGS = {
    "phase": ("phase", ".+"),
    "objective": ("objective", ".+"),
    "max_weight": ("max weight", ".+"),
    "reading_error": ("reading error", ".+"),
    "sensors": ("sensors", ".+"),
    "ignore": ("ignore", ".+"),
    "slots": ("(number of )?(slots|blades|holes)", r"\d+([.,]0+)?"),
    "speed": ("speed", r"\d+(\.\d\d?)? ?(rpm|hz)"),
    "trial_radius": ("(trial (weight )?)?radius", r"\d+([.,]\d\d?)? ?(mm|cm|m|in)"),
    "radius": ("correction radius", ".+"),
}
_NO_RUNS = "There are no runs under this heading. Add a row for each."
_RUNOUT = re.compile(r"run[ -]?out|slow[ -]?roll", re.IGNORECASE)
_SPEED_IN_WORDS = re.compile(r"(?<![\d.,+±-])(?<!\d )[1-9](?:\d{2,5}|\d?[.,]\d{3}) ?rpm\b", re.IGNORECASE)
_SUMMARY = re.compile(r"((grand |sub)?totals?|sum|average|mean):?", re.IGNORECASE)


@frozen(eq=False)
class SheetDocument(Document):
    """`unitless` are the roles whose numbers have no unit, where that may matter."""

    lines: dict[tuple[Key, ...], int] = field(default_factory=dict)
    columns: Columns | None = None
    unitless: set[str] = field(default_factory=set)

    def line_of(self, *keys: Key) -> int | None:
        starts = (keys[:length] for length in range(len(keys), 0, -1))
        return next((self.lines[start] for start in starts if start in self.lines), None)


def read_sheet_runs(
    path: Path, name: str | None, sensors: Collection[str], ignored: Collection[str]
) -> Document:
    """`name` is that of a workbook's sheet. `sensors` and `ignored` name columns."""
    sheet = _open(path, name)
    if sheet.rows and (header := with_units(sheet.header, sheet.rows[0])):
        sheet = replace(sheet, header=header, rows=sheet.rows[1:])
    if not sheet.rows:
        raise sheet.error(_NO_RUNS, sheet.header)
    data, lines = _settings(sheet)
    listed = {
        key: [each.strip() for each in re.split("[\t,;]", data.pop(key, ""))] for key in ("sensors", "ignore")
    }
    columns = find_columns(
        sheet, sensors or list(filter(None, listed["sensors"])), [*ignored, *filter(None, listed["ignore"])]
    )
    names = [amplitude.sensor for amplitude, _ in columns.sensors]
    data |= {"run": [], **({"sensors": names} if all(names) else {})}
    document = SheetDocument(
        data, path, page=sheet.page, lines=lines | {("sensors",): sheet.header.line}, columns=columns
    )
    figures = [each.index for role, each in columns.roles.items() if role in ("mass", "angle", "radius")]
    runs = _Runs(sheet, columns, sheet.decimal_marks(columns.readings + figures), document)
    for row in sheet.rows:
        runs.add(row)
    if not data["run"]:
        raise sheet.error(_NO_RUNS, sheet.header)
    return document


def _open(path: Path, name: str | None) -> Sheet:
    if path.suffix.lower() == ".numbers":
        raise InputError("This kind of workbook cannot be read. Export it as .xlsx or CSV.", path)
    if path.suffix.lower() not in SUFFIXES:
        found = {"": read_csv(path, is_header)}
    else:
        found = {each: find_sheet(path, "", rows, is_header) for each, rows in read_workbook(path).items()}
        if name is not None and name not in found:
            raise InputError(f'There is no sheet "{name}". {offer(name, found)}', path)
    sheets = {each: sheet for each, sheet in found.items() if sheet and each in ("", name or each)}
    if len(sheets) > 1:
        raise InputError(f"Several sheets hold runs: {', '.join(sheets)}. Choose one with --sheet.", path)
    if not sheets:
        raise InputError(f"This file has no header row for the runs. Start it with: {HEADER}", path)
    return next(iter(sheets.values()))


def _settings(sheet: Sheet) -> tuple[dict[str, Any], dict[tuple[Key, ...], int]]:
    data: dict[str, Any] = {}
    lines: dict[tuple[Key, ...], int] = {}
    for row in sheet.above:
        said = re.fullmatch(r"#?\s*([^:=\t]+?)\s*[:=\t]\s*(.+)", "\t".join(filter(None, row.cells)))
        for key, (words, value) in _SETTINGS.items() if said else ():
            assert said
            text = said[2].strip() if key in ("sensors", "ignore") else " ".join(said[2].split())
            if re.fullmatch(words, re.sub("[_-]", " ", said[1].lower())) and re.fullmatch(
                value, text.lower()
            ):
                data[key], lines[key,] = text, row.line
    return data, lines


@frozen
class _Runs:
    sheet: Sheet
    columns: Columns
    marks: set[str]
    document: SheetDocument
    bare_radii: dict[str, str] = field(default_factory=dict)

    def add(self, row: Row) -> None:
        """A row with a weight but no readings puts one more weight on the run above."""
        if row.hidden:
            raise self.sheet.error("This row is hidden. Show it if it counts, or else delete it.", row)
        if any(cell and not self.sheet.header.cell(index) for index, cell in enumerate(row.cells)):
            raise self.sheet.error(
                "This row has a cell with no heading. Name its column, or put decimal commas in quotes.", row
            )
        data, lines = self.document.data, self.document.lines
        if _SUMMARY.fullmatch(name := row.cell(self.columns.index("run") or 0)):
            raise self.sheet.error(f'"{name}" is not a run. Remove the row.', row)
        has_readings = any(row.cell(index).lower() not in NOTHING for index in self.columns.readings)
        row = row.unmerged([each.index for each in self.columns.roles.values()])
        name = row.cell(self.columns.index("run"))
        plane = row.cell(self.columns.index("plane")) if "plane" in self.columns.roles else "A"
        weight = self._weight(row, plane)
        if has_readings:
            readings = [self._reading(row, *pair) for pair in self.columns.sensors]
            if _RUNOUT.search(name):
                if "runout" in data or weight:
                    raise self.sheet.error("The runout must be one row, with no weight.", row)
                data["runout"], lines["runout",] = readings, row.line
                return
            lines["run", len(data["run"])] = row.line
            data["run"].append({"readings": readings, "weights": {}, "name": name, "speed": self._speed(row)})
        elif weight and not (data["run"] and name in ("", data["run"][-1]["name"])):
            raise self.sheet.error("This run has no readings. Fill them in, or remove the row.", row)
        if weight:
            if plane.lower() in NOTHING:
                raise self.sheet.error("This weight has no plane. Name it.", row)
            weights: dict[str, Any] = data["run"][-1]["weights"]
            weights.setdefault(plane, []).append(weight)
            lines["run", len(data["run"]) - 1, "weights", plane] = row.line

    def _weight(self, row: Row, plane: str) -> str:
        roles = self.columns.roles
        mass, place = self._cell(row, roles.get("mass")), self._place(row)
        if not mass and row.cell(self.columns.index("plane")).lower() not in NOTHING:
            raise self.sheet.error('This row names a plane but no mass. Give it under "mass (g)".', row)
        if not mass and place and not _is_zero(place.removeprefix("slot ")):
            raise self.sheet.error('This row has an angle but no mass. Give it under "mass (g)".', row)
        if not mass or _is_zero(mass):
            return ""
        if wanted := self._cell(row, roles.get("correction radius")):
            planes = self.document.data.setdefault("plane", [])
            planes += [entry] if (entry := {"name": plane, "radius": wanted}) not in planes else []
        return " @ ".join(filter(None, (mass, place, self._radius(row, plane))))

    def _place(self, row: Row) -> str:
        column = self.columns.roles.get("angle")
        angle, slot = self._cell(row, column), self._cell(row, self.columns.roles.get("slot"))
        if column and column.key.endswith("position") and angle.isdigit() and int(angle):
            self.document.unitless.add("angle")
        return angle or (f"slot {slot}" if slot[-1:].isdigit() and slot[0].isdigit() else slot)

    def _radius(self, row: Row, plane: str) -> str:
        """One radius with no unit is still the same radius throughout, and the correction goes there."""
        column = self.columns.roles.get("radius") or self.columns.roles.get("diameter")
        if not column or not (typed := self._cell(row, column)):
            return ""
        try:
            number, unit = split_number(typed)
        except InputError as error:
            raise self.sheet.error(f"{column.name}: {error.message}", row) from None
        if unit:
            return f"{number / 2:.15g} {unit}" if column.role == "diameter" else typed
        if self.bare_radii.setdefault(plane, f"{number:g}") != f"{number:g}":
            raise self.sheet.error(f'The radius changes, and has no unit. Name it "{column.name} (mm)".', row)
        self.document.unitless.add("radius")
        return ""

    def _speed(self, row: Row) -> str | None:
        column = self.columns.roles.get("speed")
        if not column:
            said = _SPEED_IN_WORDS.findall(" | ".join(row.cell(each.index) for each in self.columns.worded))
            return re.sub(r"^[\d.,]+", _without_grouping, said[0]) if len(said) == 1 else None
        if (typed := row.cell(column.index)).lower() in NOTHING:
            return None
        unit = (
            "rpm" if "rpm" in column.key else column.unit or ("Hz" if column.role == "frequency" else "rpm")
        )
        unit = {"1/s": "Hz", "min-1": "rpm", "min^-1": "rpm"}.get(unit.lower(), unit)
        speed = f"{typed} {unit}" if typed[-1].isdigit() else typed
        if re.search("(?<!k)rpm|min", speed.lower()):  # 2,400 and 2.400 rpm are never a crawl
            speed = re.sub(r"^[\d.,]+", _without_grouping, speed)
        try:
            parse_positive(speed, table.SPEED)
        except InputError as error:
            if len({each.cell(column.index) for each in self.sheet.rows} - set(NOTHING)) == 1:
                return None  # such as "full" in every row
            raise self.sheet.error(f"{column.name}: {error.message}", row) from None
        return speed

    def _reading(self, row: Row, amplitude: Column, phase: Column | None) -> str:
        cells = [self._cell(row, column) for column in (amplitude, phase) if column]
        if not all(cells):
            missing = phase if phase and cells[0] else amplitude
            raise self.sheet.error(f'There is no value under "{missing.name}". Fill it in.', row)
        return " @ ".join(cells)

    def _cell(self, row: Row, column: Column | None) -> str:
        """With its heading's unit, unless it has its own."""
        text = self.sheet.settled(row, column.index, self.marks) if column else ""
        if column is None or text.lower() in NOTHING:
            return ""
        text = re.sub(r"^(\d+)[.,]0+$", r"\1", text)
        if CLOCK.fullmatch(text):
            return text
        unit = (
            "o'clock"
            if re.search(r"clock|^h(rs?|ours?|h?:mm)?$", f"{column.unit or column.key}")
            else column.unit
        )
        hour = not unit and re.fullmatch(r"[1-9]|1[0-2]", text)
        if hour and any(CLOCK.fullmatch(each.cell(column.index)) for each in self.sheet.rows):
            raise self.sheet.error(f'"{text}" may be hours or degrees. Write {text}:00, or {text} deg.', row)
        size, *angle = (part.strip() for part in AT.split(text))
        return " @ ".join([f"{size} {unit}".strip() if re.search(r"[\d.]$", size) else size, *angle])


def _is_zero(cell: str) -> bool:
    return bool(re.fullmatch(r"0[.,]?0*(e[-+]?0+)?( ?[^\d@:]+)?", cell, re.IGNORECASE))


def _without_grouping(number: re.Match[str]) -> str:
    if not EITHER_WAY.fullmatch(number[0]):
        return number[0]
    return re.sub("[.,]", "", number[0]) if len(number[0]) < 7 else f"{number[0]}0"

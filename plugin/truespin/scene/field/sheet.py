"""The cells of a sheet, however a spreadsheet saved it."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Collection, Mapping
from dataclasses import field, replace
from pathlib import Path

from truespin.code_pages import CodePage
from truespin.errors import InputError
from truespin.files import read_text
from truespin.frozen import frozen

NOTHING = ("", "-", "--", "–", "—", "none", "n/a")
_DELIMITERS = ",;\t|"
_NARROW = {code + 0xFEE0: code for code in range(0x21, 0x7F)}  # full-width letters and signs
_NUMBER = re.compile(r"\d[\d.,]*\d")
EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


@frozen
class Row:
    """`merged` has the text of cells that reach down into this row, by column. A workbook may hide a row."""

    line: int
    cells: tuple[str, ...]
    merged: Mapping[int, str] = field(default_factory=dict)
    hidden: bool = False

    def unmerged(self, columns: Collection[int]) -> "Row":
        above = {index: text for index, text in self.merged.items() if index in columns}
        return replace(
            self, cells=tuple(cell or above.get(index, "") for index, cell in enumerate(self.cells))
        )

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@frozen
class Sheet:
    """`above` are the rows before the header. Empty rows are left out."""

    path: Path
    delimiter: str
    above: tuple[Row, ...]
    header: Row
    rows: tuple[Row, ...]
    page: CodePage = field(default_factory=CodePage)

    def error(self, message: str, row: Row) -> InputError:
        return InputError(self.page.blamed(message), self.path, row.line)

    def decimal_marks(self, columns: list[int]) -> set[str]:
        """Those that some number in these columns uses clearly."""
        cells = " ".join(row.cell(column) for row in self.rows for column in columns)
        clear = (each for each in _NUMBER.findall(cells) if not EITHER_WAY.fullmatch(each))
        return {
            mark[1] for each in clear if (mark := re.search(r"([.,])\d+$", each)) and each.count(mark[1]) == 1
        }

    def settled(self, row: Row, column: int | None, marks: set[str]) -> str:
        """A cell, in which 1,150 or 1.150 is read as the sheet's other numbers show, or else refused."""

        def settle(number: re.Match[str]) -> str:
            if not EITHER_WAY.fullmatch(number[0]):
                return number[0]
            whole, mark, rest = number[0][:-4], number[0][-4], number[0][-3:]
            if marks == {mark} or (not marks and mark == "." and self.delimiter == ","):
                return f"{whole}.{rest}"
            raise self.error(
                f'"{number[0]}" is ambiguous in this file. Write {whole}{rest}, or {whole}{mark}{rest}0.', row
            )

        return _NUMBER.sub(settle, row.cell(column))


def read_csv(path: Path, is_header: Callable[[Row], bool]) -> Sheet | None:
    """The delimiter is whichever gives a header. With no header there is no sheet."""
    text, page = read_text(path)
    delimiters = sorted(_DELIMITERS, key=text.count, reverse=True)
    sheets = (find_sheet(path, each, _rows(text, each, path), is_header) for each in delimiters)
    return next((replace(sheet, page=page) for sheet in sheets if sheet), None)


def find_sheet(path: Path, delimiter: str, rows: list[Row], is_header: Callable[[Row], bool]) -> Sheet | None:
    for index, row in enumerate(rows):
        if is_header(row):
            below = tuple(each for each in rows[index + 1 :] if each.cells != row.cells)
            return Sheet(path, delimiter, tuple(rows[:index]), row, below)
    return None


def with_units(header: Row, below: Row) -> Row | None:
    """One heading from two rows, if the second has no figures: it holds units, or "amplitude" and "phase"."""
    if any(re.match(r"(?!1/[ms]|1 ?[x×])[-+−.,]?\d", cell) for cell in below.cells):
        return None
    cells, group = [], ""
    for index in range(max(len(header.cells), len(below.cells))):
        name, unit = header.cell(index), below.cell(index)
        group = name or group
        if re.match(r"(?i)(amp|amplitude|magnitude|phase|angle)\b", unit):
            own = re.fullmatch(r"(.*?)\s*([(\[].*)?", group)
            assert own
            name = f"{own[1]} {unit} {own[2] or '' if name and unit[-1] not in ')]' else ''}".strip()
        elif not name and unit.strip("()[]").lower() in ("deg", "°", "degrees"):
            name = f"phase ({unit.strip('()[]')})"
        elif unit.strip("()[]").lower() not in NOTHING and name[-1:] not in ")]":
            name = f"{name} ({unit.strip('()[]')})"
        cells.append(name)
    return replace(header, cells=tuple(cells))


def _rows(text: str, delimiter: str, path: Path) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [Row(reader.line_num, tuple(map(clean, cells))) for cells in reader]
    except csv.Error as error:
        raise InputError(f"This is not valid CSV: {error}.", path, reader.line_num) from None
    return [row for row in rows if any(row.cells)]


def clean(cell: str) -> str:
    """Without invisible characters, or the marks by which a spreadsheet keeps a cell as text."""
    cell = unicodedata.normalize("NFC", cell)
    text = " ".join(re.sub("[\u200b-\u200f\ufeff]", "", cell).translate(_NARROW).split())
    return re.sub(r'^="(.*)"$', r"\1", text).removeprefix("'")

"""A table of samples, as a logger or an oscilloscope saves it: its layout, and its numbers."""

import csv
import re
import warnings
from collections.abc import Callable
from itertools import islice, takewhile
from pathlib import Path

import numpy as np

from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.machine.frames import Floats
from truespin.scene.field.headings import Column, headings
from truespin.scene.field.sheet import EITHER_WAY, Row, clean, with_units

MOST_VALUES = 150_000_000  # ten minutes of five columns at 48 kHz
FEWEST_SAMPLES = 16
BATCH = 50_000  # lines that are read at once
SECONDS = {"s": 1.0, "sec": 1.0, "secs": 1.0, "second": 1.0, "seconds": 1.0, "min": 60.0}
SECONDS |= {"ms": 1e-3, "msec": 1e-3, "millis": 1e-3, "milliseconds": 1e-3, "ns": 1e-9}
SECONDS |= {"us": 1e-6, "µs": 1e-6, "μs": 1e-6, "usec": 1e-6, "micros": 1e-6, "microseconds": 1e-6}
TIME = re.compile(
    r"(.* )?(time|timestamp|elapsed|zeit|temps|tiempo)( .*)?|t( \w+)?|time(stamp)?(s|ms|us)|x value"
)
_FIGURE = re.compile(r"[-+−]?[.,]?\d([\d.,]| (?=\d{3}))*(e[-+]?\d+)?|true|false", re.IGNORECASE)
_TIME_OF_DAY = re.compile(r"(?:[\d./-]+[T ])?(?:(\d+):)?(\d+):(\d\d(?:[.,]\d+)?)Z?")


def check_size(values: float, path: Path) -> None:
    if values > MOST_VALUES:
        raise InputError(
            f"This recording has about {values / 1e6:,.0f} million values, and the limit is "
            f"{MOST_VALUES / 1e6:.0f} million. Cut it: a few hundred turns are enough.",
            path,
        )


def check_length(count: int, path: Path) -> None:
    if count < FEWEST_SAMPLES:
        raise InputError(f"This recording has only {count} samples. Record some seconds of the run.", path)


@frozen
class Layout:
    """`skip` lines come before the samples. Only the `columns` that hold numbers are read."""

    delimiter: str | None
    skip: int
    width: int
    columns: list[Column]
    header: list[str]
    time_of_day: bool

    def cells(self, line: str) -> list[str]:
        return _cells(line, self.delimiter)


def _cells(line: str, delimiter: str | None) -> list[str]:
    line = line if delimiter else re.sub(r"^#\s+(?=(?i:time|t\b))", "", line)  # numpy's heading
    cells = (
        next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) if delimiter else line.split()
    )
    cells = [clean(each) for each in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_number(cell: str) -> bool:
    return bool(_FIGURE.fullmatch(cell) or _TIME_OF_DAY.fullmatch(cell))


def _number(cell: str) -> float:
    if clock := _TIME_OF_DAY.fullmatch(cell):
        return 3600 * int(clock[1] or 0) + 60 * int(clock[2]) + _number(clock[3])
    return float(
        {"true": "1", "false": "0"}.get(cell.lower(), cell)
        .replace(",", ".")
        .replace("−", "-")
        .replace(" ", "")
    )


def find_layout(lines: list[str], path: Path) -> Layout:
    body = [line for line in lines[len(lines) // 2 :] if line.strip()][:50]
    delimiter = next((each for each in "\t;|," if sum(each in line for line in body) > len(body) / 2), None)
    rows = [_cells(line, delimiter) for line in lines[:2000]]
    shapes = [tuple(map(_is_number, row)) for row in rows]
    later = [each for each in shapes[len(rows) // 2 :] if any(each)]
    if not later:
        raise InputError("There are no samples in this file. Give a WAV file, or columns of numbers.", path)
    shape = max(dict.fromkeys(later), key=later.count)
    skip = shapes.index(shape)
    # Rows with numbers in them, straight under the heading, are samples even if they are faulty.
    faulty = len(list(takewhile(any, shapes[:skip][::-1])))
    if faulty < skip and len(shapes[skip - faulty - 1]) == len(shape):
        skip -= faulty
    above = [Row(0, tuple(row)) for row in rows[:skip] if len(row) >= len(shape)]
    above = [row for row in above if not all(map(_is_number, filter(None, row.cells)))]
    header = above[-1] if above else Row(0, ())
    if len(above) > 1 and (joined := with_units(above[-2], header)) and _are_units(header):
        header = joined
    if not above and any(len(row) > 1 and TIME.fullmatch(row[0].lower()) for row in rows[:skip]):
        raise InputError("The rows have more cells than the header. Name every column.", path, skip + 1)
    named = {column.index: column for column in headings(header)}
    columns = [named.get(index, Column(index, "", "")) for index, numeric in enumerate(shape) if numeric]
    samples = [row for row, each in zip(rows, shapes, strict=True) if each == shape]
    _check_marks([[row[column.index] for row in samples] for column in columns], path)
    clock = any(":" in samples[0][column.index] for column in columns)
    return Layout(delimiter, skip, len(shape), columns, list(above[-1].cells) if above else [], clock)


def _are_units(row: Row) -> bool:
    return any(cell.strip("()[]").lower() in (*SECONDS, "v", "volt", "g", "-") for cell in row.cells)


def _check_marks(columns: list[list[str]], path: Path) -> None:
    """A column of whole numbers in which only the large ones have a mark is grouped in thousands."""
    for cells in columns:
        marked = [cell.lstrip("+-−") for cell in cells if "," in cell or "." in cell]
        if marked and all(map(EITHER_WAY.fullmatch, marked)):
            others = {mark for other in columns for cell in other for mark in ",." if mark in cell}
            if len(marked) < len(cells) or len(others) > 1:
                message = f'"{marked[0]}" may be a decimal or thousands. Save the numbers without grouping.'
                raise InputError(message, path)


def read_columns(path: Path, encoding: str, layout: Layout) -> dict[Column, Floats]:
    batches, line = [], layout.skip + 1
    with path.open(encoding="utf-8-sig" if encoding == "utf-8" else encoding, errors="replace") as stream:
        samples = islice(stream, layout.skip, None)
        while lines := list(islice(samples, BATCH)):
            batches.append([each.copy() for each in _batch(lines, line, layout, path).T])
            line += len(lines)
            check_size((line - layout.skip - 1) * len(layout.columns), path)
    check_length(sum(len(each[0]) for each in batches), path)
    return {column: np.concatenate([each.pop(0) for each in batches]) for column in layout.columns}


def _batch(lines: list[str], first: int, layout: Layout, path: Path) -> Floats:
    """Plain numbers are read by numpy, and anything else line by line, which can name the line at fault."""
    plain: Callable[[str], str] = str if layout.delimiter == "," else lambda line: line.replace(",", ".")
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            values = np.loadtxt(map(plain, lines), delimiter=layout.delimiter, ndmin=2)
        if values.shape[1] == len(layout.columns) and (np.abs(values) < 1e30).all():
            return values
    except ValueError:
        pass
    rows = []
    for number, line in enumerate(lines, first):
        cells = layout.cells(line.replace("\x1a", ""))
        # A logger that is stopped leaves its last line unfinished.
        unfinished = len(cells) < layout.width and not line.endswith("\n")
        if not cells or cells == layout.header or cells[0].startswith("#") or unfinished:
            continue
        try:
            row = [_number(cells[column.index]) for column in layout.columns]
        except (ValueError, IndexError):
            row = [np.nan]
        if not all(abs(each) < 1e30 for each in row) or any(map(_is_number, cells[layout.width :])):
            message = (
                f'"{line.strip()[:60]}" is not a row of {len(layout.columns)} numbers. Correct or remove it.'
            )
            raise InputError(message, path, number)
        rows.append(row)
    return np.array(rows).reshape(-1, len(layout.columns))

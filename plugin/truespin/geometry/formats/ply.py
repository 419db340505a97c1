"""PLY, as text or binary of either byte order."""

import re
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.geometry.formats import limits
from truespin.geometry.formats.pieces import Contents, cut_short, piece_of
from truespin.geometry.formats.text import blocks, encoding_of, head_of, numbers
from truespin.machine.frames import Floats

_TYPES = {"char": "i1", "uchar": "u1", "short": "i2", "ushort": "u2", "int": "i4", "uint": "u4"}
_TYPES |= {"float": "f4", "double": "f8"}
_TYPES |= {np.dtype(code).name: code for code in (*_TYPES.values(), "i8", "u8", "f2")}
_END = r"end_header[ \t]*(?:\r\n|\n|\r)"

Columns = dict[str, NDArray[Any]]


@frozen
class _Property:
    """A list has the type of its `length` too, and its lengths are the column named with a leading #."""

    name: str
    type: np.dtype[Any]
    length: np.dtype[Any] | None


@frozen
class _Element:
    name: str
    count: int
    properties: list[_Property]


def read(path: Path) -> Contents:
    head = head_of(path, 1 << 20)
    text = head.decode(encoding_of(head), errors="replace")
    if not text.lstrip().lower().startswith("ply"):
        raise InputError('This is not a PLY file: it does not begin with "ply". Export the part again.')
    if not (end := re.search(_END, text)):
        raise cut_short("its header does not end")
    header = [line.split() for line in text[: end.start()].splitlines()]
    form = next(words[1] for words in header if words[:1] == ["format"])
    elements = _elements(header, form)
    if form == "ascii":
        values, widths = _text(path)
        is_in_lines = len(widths) == sum(element.count for element in elements)
        tables = _lines(elements, values, widths) if is_in_lines else _stream(elements, values.tobytes(), b"")
    elif form in ("binary_little_endian", "binary_big_endian"):
        tables = _stream(elements, re.split(_END.encode(), path.read_bytes(), maxsplit=1)[1], b"\0\r\n ")
    else:
        raise KeyError(form)
    if not tables.get("face"):
        return Contents([])
    vertices = np.column_stack([tables["vertex"][axis] for axis in "xyz"])
    key = "vertex_indices" if "vertex_indices" in tables["face"] else "vertex_index"
    return Contents([piece_of("", vertices, _whole(tables["face"][key]), _whole(tables["face"][f"#{key}"]))])


def _elements(header: list[list[str]], form: str) -> list[_Element]:
    def dtype(name: str) -> np.dtype[Any]:
        order: Literal["<", ">"] = ">" if form == "binary_big_endian" else "<"
        return np.dtype("f8") if form == "ascii" else np.dtype(_TYPES[name]).newbyteorder(order)

    elements = []
    for words in header:
        if words[:1] == ["element"]:
            if int(words[2]) < 0:
                raise ValueError(f"a count is {words[2]}")
            elements.append(_Element(words[1], int(words[2]), []))
            (limits.check_triangles if words[1] == "face" else limits.check_vertices)(int(words[2]))
        elif words[:1] == ["property"]:
            length = dtype(words[2]) if words[1] == "list" else None
            elements[-1].properties.append(_Property(words[-1], dtype(words[-2]), length))
    return elements


def _whole(values: NDArray[Any]) -> NDArray[np.int64]:
    whole = values.astype(np.int64)
    if (whole < 0).any() or (values.dtype.kind == "f" and (whole != values).any()):
        raise InputError(
            "A list has a length or a vertex number that is negative or not whole: the rows do not match "
            "the header. Export the file again."
        )
    return whole


def _text(path: Path) -> tuple[Floats, NDArray[np.int64]]:
    """The numbers after the header, and how many each line has."""
    values, widths = [], list[int]()
    for block in blocks(path):
        body = re.split(_END, block, maxsplit=1)[-1].rstrip("\x1a")
        values.append(numbers(body.split()))
        widths += filter(None, map(len, map(str.split, body.split("\n"))))
    return np.concatenate(values), np.array(widths, dtype=np.int64)


def _lines(elements: list[_Element], values: Floats, widths: NDArray[np.int64]) -> dict[str, Columns]:
    """A row to each line. Some programs write more in a row than they declare, which is passed over."""
    tables, ends, first = dict[str, Columns](), np.cumsum(widths), 0
    for element in elements:
        rows = slice(first, first := first + element.count)
        at, columns = ends[rows] - widths[rows], tables.setdefault(element.name, {})
        for each in element.properties if element.count else ():
            lengths = np.ones_like(at)
            if each.length is not None:
                lengths = columns[f"#{each.name}"] = _whole(values.take(at, mode="clip"))
                at = at + 1
            if (lengths > ends[rows] - at).any():
                raise cut_short(f"a {element.name} row has fewer values than the header declares")
            places = np.repeat(at - np.cumsum(lengths) + lengths, lengths) + np.arange(lengths.sum())
            columns[each.name], at = values[places], at + lengths
    return tables


def _stream(elements: list[_Element], data: bytes, padding: bytes) -> dict[str, Columns]:
    tables, offset = {}, 0
    for element in elements:
        tables[element.name], offset = _table(element, data, offset)
    if data[offset:].strip(padding):
        raise InputError(
            "The file has a wrong count: more follows than its header declares. Export it again."
        )
    return tables


def _table(element: _Element, data: bytes, offset: int) -> tuple[Columns, int]:
    """Rows are read in runs that share one layout: a file of triangles alone is a few long runs."""
    runs, left, tried = [], element.count, 16
    while left > 0 and element.properties:
        layout, lengths = _layout(element, data, offset)
        rows = np.frombuffer(data, layout, min(left, tried, (len(data) - offset) // layout.itemsize), offset)
        for name, length in lengths.items():
            if len(others := np.flatnonzero(rows[name] != length)):
                rows = rows[: others[0]]
        runs.append(rows)
        left, offset, tried = left - len(rows), offset + rows.nbytes, 8 * len(rows)
    names = (runs[0].dtype.names or ()) if runs else ()
    return {name: np.concatenate([rows[name].ravel() for rows in runs]) for name in names}, offset


def _layout(element: _Element, data: bytes, offset: int) -> tuple[np.dtype[Any], dict[str, int]]:
    fields: list[Any] = []
    lengths = {}
    for each in element.properties:
        length = 1
        if each.length is not None and offset + each.length.itemsize <= len(data):
            length = lengths[f"#{each.name}"] = int(_whole(np.frombuffer(data, each.length, 1, offset))[0])
            fields.append((f"#{each.name}", each.length))
            offset += each.length.itemsize
        elif each.length is not None:
            offset = len(data)
        fields.append((each.name, each.type, (length,)))
        offset += each.type.itemsize * length
        if offset > len(data):
            raise cut_short(f"it holds fewer than the {element.count:,} {element.name} rows that it declares")
    return np.dtype(fields), lengths

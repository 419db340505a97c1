"""Values as bytes: a table in JSON, then raw arrays. Unlike a pickle, it can name only the classes it is given."""

import json
from collections.abc import Iterable
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

_LENGTH = 8  # bytes, for the length of the table


def packed(value: object) -> bytes:
    """Of dataclasses, tuples, arrays, bytes, complex numbers and JSON's scalars. What is shared stays shared."""
    table: list[list[Any]] = []
    places: dict[int, int] = {}
    blocks = bytearray()

    def entry(value: Any) -> Any:
        """A scalar, or a list of one place in the table."""
        if isinstance(value, np.generic) and not isinstance(value, complex):
            return value.item()
        if value is None or isinstance(value, str | int | float):
            return value
        if id(value) not in places:
            row = described(value)
            places[id(value)] = len(table)
            table.append(row)
        return [places[id(value)]]

    def described(value: Any) -> list[Any]:
        if isinstance(value, tuple):
            return ["tuple", *map(entry, value)]
        if isinstance(value, complex):
            return ["complex", value.real, value.imag]
        if is_dataclass(value):
            return [type(value).__name__, *(entry(getattr(value, each.name)) for each in fields(value))]
        start = len(blocks)
        if isinstance(value, bytes):
            blocks.extend(value)
            return ["bytes", start, len(blocks)]
        blocks.extend(value.tobytes())
        return ["array", start, len(blocks), value.dtype.str, value.shape]

    entry((value,))
    head = json.dumps(table, separators=(",", ":")).encode()
    return b"".join([len(head).to_bytes(_LENGTH, "little"), head, blocks])


def unpacked(content: bytes | memoryview, classes: Iterable[type]) -> Any:
    known, view = {each.__name__: each for each in (*classes, complex)}, memoryview(content)
    end = _LENGTH + int.from_bytes(view[:_LENGTH], "little")
    blocks, made = view[end:], list[Any]()
    for kind, *row in json.loads(bytes(view[_LENGTH:end])):
        if kind == "bytes":
            made.append(bytes(blocks[row[0] : row[1]]))
        elif kind == "array":
            made.append(np.frombuffer(blocks[row[0] : row[1]], row[2]).reshape(row[3]).copy())
        else:
            values = [made[each[0]] if isinstance(each, list) else each for each in row]
            made.append(tuple(values) if kind == "tuple" else known[kind](*values))
    return made[-1][0]

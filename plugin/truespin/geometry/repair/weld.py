"""Finding equal rows and connected sets, at millions a second and with numpy alone."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.int32]

_ODD = 0x9E3779B97F4A7C15  # 2⁶⁴ over the golden ratio
_BLOCK = 1 << 15


def first_equal(columns: Sequence[NDArray[Any]]) -> Indices:
    """For each row of these integer columns, the first row that equals it.

    Rows that find another in their slot of a hash table try again among themselves, with another hash.
    """
    factor = _ODD
    first, left = _first_in_slot(columns, factor)
    while len(left):
        factor = factor * _ODD % 2**64
        found, again = _first_in_slot([column.take(left) for column in columns], factor)
        first[left], left = left.take(found), left.take(again)
    return first


def _first_in_slot(columns: Sequence[NDArray[Any]], factor: int) -> tuple[Indices, NDArray[np.intp]]:
    """And the rows that differ from that one."""
    count = len(columns[0])
    bits = count.bit_length() + 1
    table = np.full(1 << bits, count, np.int32)
    first, differs = np.empty(count, np.int32), np.zeros(count, bool)
    for start in range(0, count, _BLOCK):
        block = slice(start, start + _BLOCK)
        keys = np.zeros(len(first[block]), np.uint64)
        for column in columns:
            np.add(keys, column[block], out=keys, dtype=np.uint64, casting="unsafe")
            if column.itemsize > 4:  # a product carries low bits up, but never high bits down
                keys ^= keys >> 31
            keys *= factor
        slots = (keys >> (64 - bits)).view(np.int64)
        np.minimum.at(table, slots, np.arange(start, start + len(slots), dtype=np.int32))
        firsts = table.take(slots, out=first[block]).astype(np.intp)
        for column in columns:
            differs[block] |= column.take(firsts) != column[block]
    return first, np.flatnonzero(differs)


def renumber(first: Indices) -> tuple[NDArray[np.intp], Indices]:
    """From each row's representative to the distinct representatives, and each row's place among them."""
    kept = np.flatnonzero(first == np.arange(len(first), dtype=np.int32))
    place = np.empty(len(first), dtype=np.int32)
    place[kept] = np.arange(len(kept), dtype=np.int32)
    return kept, place.take(first)


def first_alike(points: NDArray[Any]) -> Indices:
    """For each point, the first that equals it."""
    columns = np.add(points.T, 0, order="C")  # adding zero makes -0.0 and 0.0 one value
    return first_equal(list(columns.view(f"u{columns.itemsize}")))


def weld(points: NDArray[Any]) -> tuple[NDArray[Any], Indices]:
    """The distinct points in order of appearance, and where each point went."""
    kept, place = renumber(first_alike(points))
    return points.take(kept, axis=0), place


def components(count: int, a: NDArray[Any], b: NDArray[Any]) -> Indices:
    """Number the sets that the links from `a` to `b` make of `count` items, in order of appearance."""
    labels = np.arange(count, dtype=np.int32)
    while len(a):
        parent = np.arange(count, dtype=np.int32)
        np.minimum.at(parent, np.maximum(a, b), np.minimum(a, b).astype(np.int32, copy=False))
        while not np.array_equal(grandparent := parent.take(parent), parent):
            parent = grandparent
        roots, merged = renumber(parent)
        count, labels, a, b = len(roots), merged.take(labels), merged[a], merged[b]
        apart = a != b
        a, b = a[apart], b[apart]
    return labels


def members(labels: NDArray[Any]) -> list[NDArray[np.intp]]:
    """The items that bear each label, from 0 up."""
    return np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])


def compact(vertices: NDArray[Any], faces: NDArray[Any]) -> tuple[NDArray[Any], Indices]:
    """Without the vertices that no face uses."""
    if 8 * faces.size < len(vertices):
        kept, place = np.unique(faces, return_inverse=True)
        return vertices[kept], place.reshape(faces.shape).astype(np.int32)
    used = np.zeros(len(vertices), dtype=bool)
    for start in range(0, len(faces), _BLOCK):
        used[faces[start : start + _BLOCK].astype(np.intp)] = True
    if used.all():
        return vertices, faces.astype(np.int32, copy=False)
    return vertices[used], (np.cumsum(used, dtype=np.int32) - 1)[faces]

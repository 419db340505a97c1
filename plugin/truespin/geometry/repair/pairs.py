"""The triangles that share each edge of a sound mesh, from one sort of whole numbers."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from truespin.geometry.repair.weld import Indices

_KEY_BITS = 64
_BLOCK = 1 << 14


def sound_pairs(faces: Indices) -> tuple[Indices, Indices] | None:
    """The two faces on each inner edge, if no edge has more and those two run opposite ways."""
    face_bits = len(faces).bit_length()
    way, firsts, seconds = 1 << face_bits, [faces[:0, 0]], [faces[:0, 0]]
    for keys in _sorted_sides(faces, face_bits):
        for start in range(0, len(keys), 4 * _BLOCK):
            block = keys[start : start + 4 * _BLOCK + 1]
            change = block[1:] ^ block[:-1]
            if (change < way).any():  # of any three on one edge, two run the same way
                return None
            met, face = np.flatnonzero(change < 2 * way), (block & (way - 1)).astype(np.int32)
            firsts.append(face.take(met))
            seconds.append(face[1:].take(met))
    return np.concatenate(firsts), np.concatenate(seconds)


def _sorted_sides(faces: Indices, face_bits: int) -> list[NDArray[np.uint64]]:
    """A side's bits are its lower vertex, its higher one, which way it runs, and its face.

    In a mesh of millions they do not fit. The leading ones then choose a list.
    """
    vertex_bits = int(faces.max(initial=0)).bit_length()
    over = max(2 * vertex_bits + 1 + face_bits - _KEY_BITS, 0)
    keys = np.empty(faces.size, np.uint64)
    lists = np.empty(faces.size * bool(over), np.min_scalar_type(1 << over))
    for start in range(0, len(faces), _BLOCK):
        tails = np.array(faces[start : start + _BLOCK].T, np.uint64, order="C")
        heads, own = tails[[1, 2, 0]], slice(3 * start, 3 * (start + _BLOCK))
        key = np.minimum(tails, heads, out=keys[own].reshape(3, -1))
        if over:
            lists[own] = key.ravel() >> (vertex_bits - over)
        numbers = np.arange(start, start + key.shape[1], dtype=np.uint64)
        for bits, value in (
            (vertex_bits, np.maximum(tails, heads)),
            (1, tails < heads),
            (face_bits, numbers),
        ):
            key <<= bits
            key |= value
    ends = [0, len(keys)]
    if over:
        keys, ends = keys[np.argsort(lists, kind="stable")], [0, *np.cumsum(np.bincount(lists)).tolist()]
    for start, end in pairwise(ends):
        keys[start:end].sort()
    return [keys[start:end] for start, end in pairwise(ends)]

"""MATLAB's level 5 files, unpacked one field at a time.

scipy's reader trusts the sizes in a file, so a damaged one can crash it or exhaust the memory.
Here nothing is allocated that the file's bytes do not back.
"""

import math
import struct
import zlib
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from entroflux.formats.limits import MAX_BYTES, MAX_ITEMS, check_count, check_size
from entroflux.model.errors import InputError

_HEADER = 128
_MATRIX, _COMPRESSED, _UTF8 = 14, 15, 16
_NUMBERS = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8"}
_NUMBERS |= {13: "u8", 17: "u2", 18: "u4"}
_CELL, _STRUCT, _CHAR, _SPARSE = 1, 2, 4, 5
_NUMERIC = range(6, 16)

Element = tuple[int, memoryview]
DAMAGE = (ValueError, LookupError, OverflowError, struct.error, zlib.error)
"""What reading a damaged file raises."""


def _elements(data: memoryview, order: str) -> Iterator[Element]:
    start = 0
    while start < len(data):
        kind, size = struct.unpack_from(order + "II", data, start)
        if kind >> 16:
            yield kind & 0xFFFF, data[start + 4 : start + 4 + (kind >> 16)]
            start += 8
            continue
        if start + 8 + size > len(data):
            raise ValueError("cut short")
        yield kind, data[start + 8 : start + 8 + size]
        start += 8 + size + (0 if kind == _COMPRESSED else -size % 8)


class Array:
    """A MATLAB value whose content is read only when it is asked for."""

    def __init__(self, data: memoryview, order: str) -> None:
        self._data, self._order = data, order
        head = list(islice(_elements(data, order), 3))
        flags = int(self._numbers(head[0])[0]) if head else 0
        self.kind, self._logical = flags & 0xFF, bool(flags & 0x200)
        known = self.kind in (_CELL, _STRUCT, _CHAR, _SPARSE, *_NUMERIC)
        self.shape = tuple(map(int, self._numbers(head[1])[:8])) if known else (0, 0)
        self.size: int = math.prod(self.shape)
        self.name = bytes(head[2][1]).decode("latin-1") if known else ""

    def _numbers(self, element: Element) -> NDArray[Any]:
        return np.frombuffer(element[1], self._order + _NUMBERS[element[0]])

    def _content(self) -> Iterator[Element]:
        return islice(_elements(self._data, self._order), 3, MAX_ITEMS)

    @property
    def is_numeric(self) -> bool:
        return self.kind == _SPARSE or self.kind in _NUMERIC

    def cells(self) -> Iterator["Array"]:
        """Those of a cell array; anything else has none."""
        count = self.size if self.kind == _CELL else 0
        check_count(count, MAX_ITEMS // 10, "names in one list")
        return (Array(data, self._order) for _, data in islice(self._content(), count))

    def fields(self) -> dict[str, "Array"]:
        """Those of a struct; anything else has none."""
        if self.kind != _STRUCT or not self.size:
            return {}
        content = self._content()
        length, packed = islice(content, 2)
        step, names = int(self._numbers(length)[0]), bytes(packed[1][:100_000])
        keys = (names[i : i + step].split(b"\0")[0] for i in range(0, len(names), step))
        pairs = zip(keys, content, strict=False)
        return {key.decode("latin-1"): Array(data, self._order) for key, (_, data) in pairs}

    def texts(self, depth: int = 3) -> list[str]:
        """A text for each cell of a cell array, or for each row of a character array."""
        if self.kind == _CELL and depth:
            return ["; ".join(each.texts(depth - 1)) for each in self.cells()]
        if self.kind != _CHAR or not self.size:
            return []
        (element,) = islice(self._content(), 1)
        if element[0] == _UTF8:
            text = bytes(element[1]).decode(errors="replace")
        else:
            text = self._numbers(element).astype("<u2").tobytes().decode("utf-16-le", "replace")
        rows = min(self.shape[0], len(text), MAX_ITEMS // 10)
        return [text[row::rows].rstrip() for row in range(rows)]

    def triples(self) -> Iterator[tuple[int, int, float]]:
        """The row, column and value of what is not zero, column by column."""
        found = zip(*(part.tolist() for part in self._entries()), strict=True)
        return (each for each in found if each[2])

    def _entries(self) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
        # MATLAB labels the values of a logical sparse matrix as doubles, but writes bytes.
        parts = [self._numbers(each) for each in islice(self._content(), 2 if self._logical else 3)]
        if self.kind == _SPARSE:
            rows, starts, values = (*parts, np.ones(len(parts[0]))) if self._logical else parts
            counts: NDArray[Any] = np.diff(starts.astype(np.int64))
            if starts[0] != 0 or (counts < 0).any() or starts[-1] > min(len(rows), len(values)):
                raise ValueError("a broken sparse matrix")
            check_count(int(starts[-1]), MAX_ITEMS, "coefficients")
            if len(counts) > self.shape[1] or (rows[: starts[-1]] >= self.shape[0]).any():
                raise ValueError("an entry outside the matrix")
            columns = np.repeat(np.arange(len(counts)), counts)
            return rows[: len(columns)].astype(np.int64), columns, values[: len(columns)]
        if self.kind not in _NUMERIC or len(parts[0]) != self.size:
            raise ValueError("not a matrix of numbers")
        check_count(int(np.count_nonzero(parts[0])), MAX_ITEMS, "coefficients")
        places = np.flatnonzero(parts[0])
        return places % self.shape[0], places // self.shape[0], parts[0][places]


def is_mat(data: bytes) -> bool:
    return data.startswith(b"MATLAB ") and data[126:_HEADER] in (b"IM", b"MI")


def variables(data: bytes) -> Iterator[Array]:
    if data.startswith(b"MATLAB 7.3"):
        raise InputError(
            "This .mat file has MATLAB's version 7.3 format, which is not read. Save it with "
            "save('model.mat', 'model', '-v7'), or as SBML."
        )
    order = "<" if data[126:_HEADER] == b"IM" else ">"
    unpacked = 0
    for kind, content in islice(_elements(memoryview(data)[_HEADER:], order), 1000):
        if kind == _COMPRESSED:
            inner = zlib.decompressobj().decompress(content, MAX_BYTES + 1 - unpacked)
            unpacked += len(inner)
            check_size(unpacked)
            ((kind, content),) = islice(_elements(memoryview(inner), order), 1)
        if kind == _MATRIX:
            yield Array(content, order)

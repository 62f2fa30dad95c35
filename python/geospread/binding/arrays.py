"""Between Python's buffers and C's arrays."""
from __future__ import annotations

from array import array
from ctypes import addressof, c_char, c_char_p
from typing import Any, Iterable, Literal

# An array.array, a NumPy array or any other sequence of numbers.
Numbers = Any
Typecode = Literal["d", "i", "q"]


def zeros(typecode: str, count: int) -> array:
    return array(typecode, [0]) * count


def address(values: array) -> int:
    return values.buffer_info()[0]


def view(start: int, size: int) -> memoryview:
    """Of `size` bytes that C owns."""
    return memoryview((c_char * size).from_address(start) if size else bytearray()).cast("B")


def c_text(text: str) -> bytes:
    """C would end the text at a null character, and take what precedes it for the whole."""
    return text.replace("\0", "\ufffd").encode(errors="replace")


def c_texts(texts: Iterable[str | None]) -> Any:
    """Ends in NULL."""
    encoded = [None if text is None else c_text(text) for text in texts]
    return (c_char_p * (len(encoded) + 1))(*encoded)


def as_buffer(values: Numbers, typecode: Typecode) -> memoryview:
    """Copies only what C cannot read in place."""
    try:
        given = memoryview(values)
    except TypeError:
        return memoryview(array(typecode, values))
    formats = ("d",) if typecode == "d" else ("i", "l", "q")
    if given.format not in formats or given.itemsize != array(typecode).itemsize:
        return memoryview(array(typecode, values))
    return given if given.c_contiguous and not given.readonly else memoryview(array(typecode, given.tobytes()))


class Inputs:
    """Keeps arrays alive while C reads them, and sees that it cannot read past their ends."""

    def __init__(self, count: int) -> None:
        self.count = count
        self.held: list[Any] = []

    def check(self, name: str, length: int, each: int = 1) -> None:
        if length != self.count * each:
            raise ValueError(f"{name} has {length} values, where {self.count * each} are needed")

    def address(self, name: str, values: Numbers | None, typecode: Typecode = "d", each: int = 1) -> int | None:
        if values is None:
            return None
        buffer = as_buffer(values, typecode)
        self.check(name, buffer.nbytes // buffer.itemsize, each)
        # No points still have an array, since NULL means that none was given.
        self.held.append((c_char * buffer.nbytes).from_buffer(buffer) if buffer.nbytes else (c_char * 8)())
        return addressof(self.held[-1])

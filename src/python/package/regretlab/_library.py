# SPDX-License-Identifier: GPL-3.0-or-later
"""libregretlab, and how text, arrays, errors and ownership cross over to it."""

import math
import os
import warnings
import weakref
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import cffi
import numpy as np
from numpy.typing import ArrayLike, NDArray

Doubles = NDArray[np.float64]
Columns = dict[str, list[Any]]
ByAction = dict[str, dict[str, float]]
FileName = str | os.PathLike[str]

ffi: Any = cffi.FFI()
ffi.cdef(Path(__file__).with_name("declarations.txt").read_text(encoding="utf-8"))
# cffi lets go of the interpreter's lock for every call.
lib: Any = ffi.dlopen(str(Path(__file__).with_name("libregretlab.so")))


class Error(ValueError):
    """The library could not do what was asked. The message is its own."""


class Remark(UserWarning):
    """Something was assumed, or has no effect. The workbench would print it."""


def remark(lines: str, stacklevel: int = 2) -> None:
    for line in lines.splitlines():
        warnings.warn(line, Remark, stacklevel=stacklevel + 1)


def call(function: Any, *arguments: Any) -> Any:
    """Calls a function whose last parameter is an rgl_error."""
    error = ffi.new("rgl_error *")
    result = function(*arguments, error)
    if not result:
        raise Error(to_str(error.message))
    return result


def own(pointer: Any, free: Any, *needs: Any) -> Any:
    """Frees the object after its last use. What it `needs` is freed later still, even where the
    collector takes a whole cycle at once.
    """
    if not pointer:
        raise MemoryError
    handle = ffi.cast(ffi.typeof(pointer), pointer)
    finalizer = weakref.finalize(handle, lambda *_: free(pointer), *needs)
    finalizer.atexit = False  # another thread may still be stepping
    return handle


def to_str(text: Any) -> str:
    return str(ffi.string(text), "utf-8", "replace")


def to_bytes(text: str) -> bytes:
    if "\0" in text:
        raise Error(f"{text!r} has a NUL character")
    return text.encode("utf-8", "surrogateescape")


def to_path(path: FileName) -> bytes:
    return to_bytes(os.path.expanduser(path))


class Texts:
    """An array of C strings, which lasts as long as this object."""

    def __init__(self, texts: Iterable[object]) -> None:
        self.each = [ffi.new("char[]", to_bytes(str(text))) for text in texts]
        self.array = ffi.new("char *[]", self.each)


def to_doubles(numbers: ArrayLike) -> Doubles:
    if np.iscomplexobj(numbers):
        raise Error("the numbers must be real, not complex")
    return np.asarray(numbers, dtype=np.float64, order="C")


def address(numbers: Doubles) -> Any:
    return ffi.from_buffer("double[]", numbers)


def view(pointer: Any, *shape: int) -> Doubles:
    """The library's own memory, so it must not outlast the callback that got it."""
    size = math.prod(shape) * ffi.sizeof("double")
    return np.frombuffer(ffi.buffer(pointer, size)).reshape(shape)

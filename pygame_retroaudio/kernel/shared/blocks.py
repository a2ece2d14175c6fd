"""Memory that commands point to. The game side keeps each block until the kernel has released it."""

import cython
from cython import NULL, address, cast, size_t
from cython.cimports.cpython.buffer import PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from cython.cimports.libc.stdlib import calloc, free


def address_of(array: object) -> size_t:
    """Where a contiguous array's data is."""
    view = cython.declare(Py_buffer)
    PyObject_GetBuffer(array, address(view), PyBUF_SIMPLE)
    start: size_t = cast(size_t, view.buf)
    PyBuffer_Release(address(view))
    return start


def extent_of(exporter: object) -> tuple | None:
    """The address and size of an object's buffer, or None if it has none to give."""
    view = cython.declare(Py_buffer)
    try:
        PyObject_GetBuffer(exporter, address(view), PyBUF_SIMPLE)
    except Exception:
        return None
    extent: tuple = (cast(size_t, view.buf), view.len)
    PyBuffer_Release(address(view))
    return extent


class Block:
    """Zeroed memory on a cache line's boundary, and the objects that it points into."""

    def __init__(self, size: size_t, owned: object) -> None:
        self.memory = calloc(1, size + 64)
        if self.memory == NULL:
            raise MemoryError
        self.address = (cast(size_t, self.memory) + 63) // 64 * 64
        self.owned = owned

    def __dealloc__(self) -> None:
        free(self.memory)

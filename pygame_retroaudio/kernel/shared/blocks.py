"""Memory that commands point to. The game side keeps each block until the kernel has released it."""

import cython
from cython import NULL, address, cast, size_t
from cython.cimports.cpython.buffer import PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from cython.cimports.libc.stdlib import calloc, free
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import RA_CACHE_LINE, ra_cache_aligned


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
        self.memory = calloc(1, size + RA_CACHE_LINE)
        if self.memory == NULL:
            raise MemoryError
        self.address = ra_cache_aligned(cast(size_t, self.memory))
        self.owned = owned

    def __dealloc__(self) -> None:
        free(self.memory)

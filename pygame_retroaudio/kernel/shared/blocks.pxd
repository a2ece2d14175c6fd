cdef class Block:
    cdef void* memory
    cdef readonly size_t address
    cdef readonly object owned
    cdef object __weakref__

cdef size_t address_of(object array) except? 0

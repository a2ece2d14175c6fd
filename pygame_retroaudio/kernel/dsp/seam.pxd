from libc.stdint cimport int32_t, int64_t, uint64_t

from .reader cimport EDGE, Edge, Reader

cdef enum:
    PREDICTION_ORDER = 16

ctypedef double Weights[<int>PREDICTION_ORDER + 1]
ctypedef double Wave[<int>PREDICTION_ORDER + <int>EDGE]

cdef bint seam_is_near(Reader* earlier, int64_t frames_left, int32_t count) noexcept nogil
cdef bint seam_matters(Reader* earlier, Reader* later) noexcept nogil
cdef void seam_approach(Reader* earlier, int64_t frames_left, Reader* later, Edge* after) noexcept nogil
cdef uint64_t seam_prepare(Reader* earlier, int64_t frames_left, Reader* later, Edge* before) noexcept nogil
cdef void seam_cross(Reader* later, Edge* before, uint64_t overshoot) noexcept nogil
cdef uint64_t _overshoot(Reader* earlier, int64_t frames_left, Reader* later) noexcept nogil
cdef void _copy_edge(Reader* source, Edge* edge, int64_t offset, Reader* user) noexcept nogil
cdef void _reverse(Edge* edge) noexcept nogil
cdef void _predict(float* frames) noexcept nogil
cdef void _fit(float* frames, double* weights) noexcept nogil

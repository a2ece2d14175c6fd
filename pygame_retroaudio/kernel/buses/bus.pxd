from libc.stdint cimport int32_t

from ..dsp.ramp cimport Ramp, Stereo
from ..effects.effect cimport Effect
from ..shared.context cimport Context
from ..shared.protocol cimport BUSES, SPAN, BusChange

cdef struct Bus:
    Bus* parent  # NULL for the master
    float* left  # SPAN frames each
    float* right
    bint filled  # whether they hold this span's sound
    bint frozen  # it is paused, or a bus that it feeds is; what plays on it stands still
    Ramp volume
    Ramp gate  # closed while paused
    Ramp cry_gate  # the effects bus's is closed while a cry mutes it; what plays on it keeps time
    Effect* effects

cdef struct BusTree:
    float buffers[<int>BUSES * 2 * <int>SPAN + 16]  # with room to start on a cache line
    int count
    Bus buses[<int>BUSES]  # the master first, and each other after its parent

cdef void tree_add(BusTree* tree, BusChange* change) noexcept nogil
cdef void tree_update_frozen(BusTree* tree) noexcept nogil
cdef bint bus_feeds(Bus* bus, Bus* other) noexcept nogil
cdef Stereo bus_input(Bus* bus, int32_t count) noexcept nogil
cdef void bus_process(Bus* bus, Context* context, int32_t count) noexcept nogil
cdef void bus_add_to_parent(Bus* bus, int32_t count) noexcept nogil

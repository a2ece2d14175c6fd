from libc.stdint cimport int32_t, uint64_t

from ..dsp.glide cimport Glide
from ..dsp.ramp cimport Ramp, Stereo
from ..effects.effect cimport Effect
from ..shared.context cimport Context
from ..shared.protocol cimport BUSES, SPAN, BusChange

# Smooths over a step in a bus's input, by adding an offset that undoes the step and then ramps to zero.
cdef struct Declick:
    bint due  # there may be a step on the next frame
    float last[2]  # the latest frame of input, left and right
    Ramp offsets[2]

cdef struct Bus:
    BusTree* tree
    uint64_t bit  # its own in the tree's `awake`
    Bus* parent  # NULL for the master
    float* left  # SPAN frames each
    float* right
    bint filled  # whether they hold this span's sound
    bint frozen  # it is paused, or a bus that it feeds is; what plays on it stands still
    bint muted
    Glide volume
    Ramp gain  # follows the volume, or is closed while it is muted
    Ramp gate  # closed while paused
    Ramp cry_gate  # the effects bus's is closed while a cry mutes it; what plays on it keeps time
    Effect* effects
    Declick declick

cdef struct BusTree:
    float buffers[<int>BUSES * 2 * <int>SPAN + 16]  # with room to start on a cache line
    int count
    uint64_t awake  # a bit for each bus that has sound, a ramp or an effect to see to; the rest are never visited
    bint gates_moved  # since `frozen` was last worked out
    Bus buses[<int>BUSES]  # the master first, and each other after its parent

cdef inline void bus_wake(Bus* bus) noexcept nogil:
    bus.tree.awake |= bus.bit

# The last bus before `index` that is awake, or else the master.
cdef inline int32_t tree_awake_before(BusTree* tree, int32_t index) noexcept nogil:
    cdef uint64_t bits = tree.awake & (~<uint64_t>0 >> (64 - index))
    index = 0
    while bits > 0xFF:
        bits >>= 8
        index += 8
    while bits > 1:
        bits >>= 1
        index += 1
    return index

cdef void tree_add(BusTree* tree, BusChange* change) noexcept nogil
cdef void tree_update_frozen(BusTree* tree) noexcept nogil
cdef bint bus_feeds(Bus* bus, Bus* other) noexcept nogil
cdef bint pause_hides(Bus* bus, Effect* effects) noexcept nogil
cdef void bus_expect_step(Bus* bus) noexcept nogil
cdef void bus_onward_gain(Bus* bus, float* curve, int32_t count) noexcept nogil
cdef Stereo bus_input(Bus* bus, int32_t count) noexcept nogil
cdef void bus_process(Bus* bus, Context* context, int32_t count) noexcept nogil
cdef void bus_add_to_parent(Bus* bus, int32_t count) noexcept nogil
cdef void bus_set_volume(Bus* bus, double volume, int32_t frames, int32_t ramp) noexcept nogil
cdef void bus_mute(Bus* bus, bint muted, int32_t ramp) noexcept nogil
cdef void bus_sleep_if_idle(Bus* bus) noexcept nogil
cdef void _declick(Bus* bus, Context* context, int32_t count) noexcept nogil
cdef bint _is_moving(Bus* bus) noexcept nogil
cdef void _ramp_gain(Bus* bus, int32_t frames) noexcept nogil
cdef void _scale_by_gain(Bus* bus, float* curve, int32_t count) noexcept nogil

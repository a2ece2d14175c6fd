from libc.stdint cimport int32_t, int64_t

from ..dsp.ramp cimport Stereo
from ..shared.blocks cimport Block
from ..shared.commands cimport PendingCommand
from ..shared.context cimport Context

# Takes new settings, which are the effect's own struct, and moves to them over `ramp` frames.
ctypedef void (*Configure)(Effect* effect, Context* context, void* settings, int32_t ramp) noexcept nogil
# Changes a span of sound in place.
ctypedef void (*Process)(Effect* effect, Context* context, Stereo data, int32_t count) noexcept nogil
# Asked at every SPAN frames of unbroken silence: has the effect nothing left to do until sound comes?
ctypedef bint (*Settle)(Effect* effect) noexcept nogil

# The first member of every effect's struct.
cdef struct Effect:
    Configure configure
    Process process
    Settle settle  # NULL for an effect that never rests
    bint on  # the effect keeps this up to date; it is not processed while it is off
    bint resting  # it has settled, and is not processed until sound or new settings come
    int64_t silent  # frames since the last sound came in
    bint ringing  # it may sound with no input; the effect keeps this up to date, but sound sets it if it has a tail
    bint has_tail  # it repeats what it takes in, so that must not change abruptly even while paused
    bint hidden  # for `configure`: a pause hides what it puts out, so that may change at once
    int position  # a bus runs its effects in this order
    Effect* next

cdef class EffectBlock(Block):
    cdef int32_t bus
    cdef Effect* open(self, int32_t bus, int32_t position, Configure configure, Process process) noexcept
    cdef PendingCommand command(self, void* settings, size_t size)

cdef void chain_insert(Effect** chain, Effect* effect) noexcept nogil
cdef bint chain_ringing(Effect* chain) noexcept nogil
cdef bint chain_repeats(Effect* chain) noexcept nogil
cdef void effect_configure(Effect* effect, Context* context, void* settings, int32_t ramp) noexcept nogil
cdef void effect_run(Effect* effect, Context* context, Stereo data, int32_t count) noexcept nogil
cdef int32_t _silence_at_start(Stereo data, int32_t count) noexcept nogil
cdef int32_t _silence_at_end(Stereo data, int32_t count) noexcept nogil

from libc.stdint cimport int32_t, int64_t

from ..buses.bus cimport Bus
from ..shared.context cimport Context
from ..shared.protocol cimport HANDLES, Command
from ..dsp.ramp cimport Stack
from .voice cimport Voice

cdef struct VoiceList:
    int count
    Voice* voices[<int>HANDLES]  # oldest first

# The game side picks each voice's index, and does not use it again until it is reported free.
cdef struct Pool:
    int size  # how many effects may play at once
    int stealing
    int interpolation
    int pan_law
    Voice* focus  # the exclusive cry, or NULL
    int64_t steals  # these two are read by the game side
    int64_t refusals
    Stack stack  # empty between spans
    VoiceList waiting
    VoiceList playing
    Voice voices[<int>HANDLES]

cdef void pool_obey(Pool* pool, Context* context, Bus* buses, Command* command) noexcept nogil
cdef void pool_start_due(Pool* pool, Context* context, Bus* buses, int32_t marks) noexcept nogil
cdef int32_t pool_horizon(Pool* pool, Context* context, Bus* buses, int32_t most) noexcept nogil
cdef void pool_add(Pool* pool, Context* context, Bus* buses, int32_t count) noexcept nogil
cdef bint pool_sounding(Pool* pool, int32_t bus) noexcept nogil
cdef bint _add_voice(Voice* voice, Context* context, Bus* buses, Stack* stack, int32_t count) noexcept nogil
cdef bint _ends_a_held_note(Pool* pool, Voice* voice) noexcept nogil
cdef void _append(VoiceList* voices, Voice* voice) noexcept nogil
cdef void _remove(VoiceList* voices, Voice* voice) noexcept nogil
cdef void _let_go(Pool* pool, Context* context, Voice* voice) noexcept nogil
cdef void _stop(Pool* pool, Context* context, Bus* buses, Voice* voice, int32_t frames) noexcept nogil
cdef void _start(Pool* pool, Context* context, Bus* buses, Voice* voice) noexcept nogil
cdef bint _make_room(Pool* pool, Context* context, Bus* buses, Voice* voice) noexcept nogil
cdef bint _goes_before(Voice* voice, Voice* older, int32_t stealing) noexcept nogil

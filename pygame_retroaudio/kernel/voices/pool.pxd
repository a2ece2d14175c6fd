from libc.stdint cimport int32_t, int64_t

from ..buses.bus cimport Bus
from ..dsp.ramp cimport Stack
from ..dsp.reader cimport Edge
from ..shared.context cimport Context
from ..shared.protocol cimport HANDLES, CommandType, Play, VoiceChange
from .voice cimport MixerVoice

cdef struct VoiceList:
    int count
    MixerVoice* voices[<int>HANDLES]  # oldest first

# The game side picks each voice's index, and does not use it again until it is reported released.
cdef struct Pool:
    int size  # how many effects may play at once
    int stealing
    int interpolation
    int pan_law
    Bus* buses
    MixerVoice* exclusive  # the cry that pauses the music, or NULL
    int64_t steals  # these three are read by the game side
    int64_t refusals
    int64_t places[<int>HANDLES]  # how far each voice has played, in nanoseconds; the game side sets the first value
    Stack stack  # empty between spans
    Bus* stack_bus  # what the stack is added to
    VoiceList waiting
    VoiceList playing
    MixerVoice voices[<int>HANDLES]
    Edge edges[<int>HANDLES]  # for each voice, what was heard before it, if it was joined to that

cdef inline int32_t pool_index(Pool* pool, MixerVoice* voice) noexcept nogil:
    return <int32_t>(voice - &pool.voices[0])

cdef void pool_play(Pool* pool, Context* context, Play* play) noexcept nogil
cdef void pool_change_voice(Pool* pool, Context* context, CommandType type, VoiceChange* change) noexcept nogil
cdef void pool_stop_all(Pool* pool, Context* context) noexcept nogil
cdef void pool_start_due(Pool* pool, Context* context, int32_t marks) noexcept nogil
cdef int32_t pool_horizon(Pool* pool, Context* context, int32_t most) noexcept nogil
cdef void pool_add(Pool* pool, Context* context, int32_t count) noexcept nogil
cdef bint pool_sounding(Pool* pool, Bus* bus) noexcept nogil
cdef bint pool_cry_mutes_bus(Pool* pool) noexcept nogil
cdef void pool_update_cry_gates(Pool* pool, int32_t frames) noexcept nogil
cdef bint _cry_mutes(Pool* pool, MixerVoice* voice) noexcept nogil
cdef bint _add_voice(Pool* pool, Context* context, MixerVoice* voice, int32_t count) noexcept nogil
cdef void _empty_stack(Pool* pool, int32_t count) noexcept nogil
cdef bint _counts_down(MixerVoice* voice) noexcept nogil
cdef bint _ends_a_held_note(Pool* pool, MixerVoice* voice) noexcept nogil
cdef bint _is_released_by(MixerVoice* note, MixerVoice* release) noexcept nogil
cdef void _append(VoiceList* voices, MixerVoice* voice) noexcept nogil
cdef void _remove(VoiceList* voices, MixerVoice* voice) noexcept nogil
cdef void _release(Pool* pool, Context* context, MixerVoice* voice) noexcept nogil
cdef void _stop(Pool* pool, Context* context, MixerVoice* voice, int32_t frames) noexcept nogil
cdef void _start(Pool* pool, Context* context, MixerVoice* voice) noexcept nogil
cdef bint _make_room(Pool* pool, Context* context, MixerVoice* voice) noexcept nogil

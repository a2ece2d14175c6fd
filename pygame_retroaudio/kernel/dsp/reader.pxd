from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t

from ..machine.foreign cimport ra_sinc_section
from ..shared.context cimport Context
from .ramp cimport Stack, Stereo

# Sampled sound, which the game side owns: an array of floats a channel, or else `pcm` in a layout.
cdef struct Clip:
    Stereo data  # NULL if the frames have to be unpacked
    int64_t frames
    double rate
    float peak
    char* pcm  # NULL for a ring
    int layout
    bint checked  # `pcm` holds no NaN and nothing huge

# A place in a clip, moving at any speed. A ring buffer is a clip that loops whole.
cdef struct Reader:
    Clip clip
    int64_t loop_start
    int64_t loop_end  # 0 for no loop
    bint wrapped
    int interpolation
    uint64_t position  # 32.32 fixed point, as is the step
    uint64_t step
    int level  # which sinc filter it reads through
    int reach  # frames after the current one that the interpolation reads
    int64_t travelled  # whole frames passed, loops included

cdef inline bint reader_over(Reader* reader) noexcept nogil:
    return <int64_t>(reader.position >> 32) >= reader.clip.frames

cdef inline bint reader_copying(Reader* reader) noexcept nogil:
    return reader.step == <uint64_t>1 << 32 and <uint32_t>reader.position == 0

# The frames before the end of the loop, or else of the clip.
cdef inline int64_t reader_ahead(Reader* reader) noexcept nogil:
    return (reader.loop_end if reader.loop_end else reader.clip.frames) - <int64_t>(reader.position >> 32)

cdef void reader_open(Reader* reader, Clip* clip, int32_t interpolation, double output_rate) noexcept nogil
cdef void reader_open_ring(Reader* reader, float* left, float* right, int32_t frames, double rate, double output_rate) noexcept nogil
cdef void reader_set_speed(Reader* reader, double speed, double output_rate) noexcept nogil
cdef int32_t reader_until(Reader* reader, int64_t frames_ahead, int32_t most) noexcept nogil
cdef int32_t reader_lookahead(Reader* reader, Context* context) noexcept nogil
cdef void reader_advance(Reader* reader, uint64_t distance) noexcept nogil
cdef int32_t reader_next(Reader* reader, Context* context, Stereo* out, int32_t most) noexcept nogil
cdef bint reader_stack(Reader* reader, Stack* stack, float left, float right, int32_t count) noexcept nogil
cdef void _choose_filter(Reader* reader) noexcept nogil
cdef bint _is_stereo(Clip* clip) noexcept nogil
cdef void _unpack(Clip* clip, Stereo out, int64_t first, int32_t count) noexcept nogil
cdef bint _is_plain_run(Reader* reader, int64_t first, int32_t count) noexcept nogil
cdef void _gather(Reader* reader, Stereo out, int64_t first, int32_t count) noexcept nogil
cdef int32_t _span(Reader* reader, int32_t count) noexcept nogil
cdef int32_t _read_copy(Reader* reader, Stereo* out, int32_t most) noexcept nogil
cdef int32_t _read_rough(Reader* reader, Context* context, Stereo out, int32_t most) noexcept nogil
cdef void _interpolate(Reader* reader, float* out, float* data, int32_t count) noexcept nogil
cdef int32_t _read_sinc(Reader* reader, Context* context, Stereo out, int32_t most) noexcept nogil
cdef void _add_section(Reader* reader, Context* context, Stereo out, ra_sinc_section* section, int64_t first, int32_t count) noexcept nogil

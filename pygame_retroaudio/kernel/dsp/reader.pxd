from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t

from ..machine.foreign cimport ra_is_stereo
from ..shared.context cimport Context
from .ramp cimport Stack, Stereo

cdef enum:
    EDGE = 256  # frames in an Edge
    MAX_SPEAKERS = 8

# How to read frames that are in none of the layouts, as a pygame Sound's are on an 8-bit or surround mixer.
cdef struct Packing:
    int channels
    int width  # bytes a sample
    bint is_float
    bint is_signed
    float gains[<int>MAX_SPEAKERS][2]  # from each channel to the left and the right

# Sampled sound, which the game side owns: `data`, an array of floats a channel, or else `pcm` in a layout.
cdef struct Clip:
    Stereo data  # NULL if the frames have to be unpacked
    int64_t frames
    double rate
    float peak
    char* pcm  # NULL for a ring
    int layout
    bint checked  # `pcm` holds no NaN and nothing huge
    Packing* packing  # or NULL; with one, `layout` is that of the floats that it is read as

# What the filter sees beyond one end of a clip in place of silence, from the nearest frame outwards.
cdef struct Edge:
    float sides[2][<int>EDGE]

# A place in a clip, moving at any speed. A ring buffer is a clip that loops whole.
cdef struct Reader:
    Clip clip
    int64_t loop_start
    int64_t loop_end
    int64_t jumps  # how many more times it goes back to the loop's start: 0 for no loop, or FOREVER
    int64_t jumped  # how many times it has gone back
    int interpolation
    uint64_t position  # 32.32 fixed point, as is the step
    uint64_t step
    int level  # which sinc filter it reads through
    int reach  # frames after the current one that the interpolation reads
    int64_t travelled  # whole frames passed, loops included
    Edge* before  # or NULL, as may the next be
    Edge* after
    int64_t end  # what `travelled` is where `after` begins

cdef inline bint clip_is_stereo(Clip* clip) noexcept nogil:
    return clip.data.right != clip.data.left or ra_is_stereo(clip.layout)

cdef inline bint reader_over(Reader* reader) noexcept nogil:
    return <int64_t>(reader.position >> 32) >= reader.clip.frames

cdef inline bint reader_copying(Reader* reader) noexcept nogil:
    return reader.step == <uint64_t>1 << 32 and <uint32_t>reader.position == 0

# The frames before the end of the loop, or else of the clip.
cdef inline int64_t reader_ahead(Reader* reader) noexcept nogil:
    return (reader.loop_end if reader.jumps else reader.clip.frames) - <int64_t>(reader.position >> 32)

# How many frames can be put out, up to `most`, before the reader has passed `frames_ahead` more.
cdef inline int32_t reader_until(Reader* reader, int64_t frames_ahead, int32_t most) noexcept nogil:
    cdef uint64_t distance = (<uint64_t>min(frames_ahead, 1 << 30) << 32) - <uint32_t>reader.position
    if frames_ahead <= 0:
        return 0
    return most if distance >= reader.step * most else <int32_t>((distance + reader.step - 1) // reader.step)

cdef void reader_open(Reader* reader, Clip* clip, int32_t interpolation, double output_rate) noexcept nogil
cdef void reader_open_ring(Reader* reader, float* left, float* right, int32_t frames, double rate, double output_rate) noexcept nogil
cdef void reader_loop(Reader* reader, int64_t start, int64_t end, int64_t jumps) noexcept nogil
cdef void reader_set_speed(Reader* reader, double speed, double output_rate) noexcept nogil
cdef int32_t reader_lookahead(Reader* reader) noexcept nogil
cdef void reader_advance(Reader* reader, uint64_t distance) noexcept nogil
cdef void reader_skip(Reader* reader, uint64_t distance) noexcept nogil
cdef int32_t reader_next(Reader* reader, Context* context, Stereo* out, int32_t most) noexcept nogil
cdef bint reader_stack(Reader* reader, Stack* stack, float left, float right, int32_t count) noexcept nogil
cdef void _choose_filter(Reader* reader) noexcept nogil
cdef int32_t _read_copy(Reader* reader, Stereo* out, int32_t most) noexcept nogil

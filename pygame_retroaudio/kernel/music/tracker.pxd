from libc.stdint cimport int32_t, int64_t

from ..shared.protocol cimport CHANNELS
from .foreign_trackers cimport XmpFrame

cdef enum:
    TRACKER_RING = 1024

# A library's playing instance, as addresses. Each library leaves some of them 0.
cdef struct TrackerApi:
    bint is_xmp
    size_t handle
    size_t control
    size_t read
    size_t info
    size_t order
    size_t row
    size_t loops
    size_t level
    size_t set_tempo
    size_t get_volume
    size_t set_volume
    size_t set_mute
    int rate
    int channels
    float gain
    double time_factor

cdef struct ChannelState:
    float applied  # the gain that the library was last given
    double own_volume  # libopenmpt has one volume a channel, which the module's effects set too
    double given_volume
    int silent_frames

cdef struct Tracker:
    TrackerApi library
    int chunk
    double tempo
    int64_t written
    int order
    int row
    int loops
    bint new_row  # what the last chunk holds
    bint looped
    bint broken
    XmpFrame frame
    int frame_used
    ChannelState channels[<int>CHANNELS]
    float left[<int>TRACKER_RING]
    float right[<int>TRACKER_RING]

cdef void tracker_open(Tracker* tracker, TrackerApi* library) noexcept nogil
cdef void tracker_set_tempo(Tracker* tracker, double tempo) noexcept nogil
cdef void tracker_set_gain(Tracker* tracker, int32_t channel, float gain, bint sounding) noexcept nogil
cdef float tracker_level(Tracker* tracker, int32_t channel) noexcept nogil
cdef int32_t tracker_fetch(Tracker* tracker) noexcept nogil
cdef void tracker_fade_out(Tracker* tracker, int32_t fetched, int32_t silence) noexcept nogil
cdef void _update_place(Tracker* tracker, int32_t order, int32_t row, int32_t loops) noexcept nogil
cdef int32_t _fetch_openmpt(Tracker* tracker) noexcept nogil
cdef int32_t _fetch_xmp(Tracker* tracker) noexcept nogil

from libc.stdint cimport int32_t, int64_t

from ..dsp.reader cimport Reader
from ..shared.protocol cimport SPAN
from .mixer cimport Mixer

cpdef enum Encoding:
    UNSIGNED_8, SIGNED_8, UNSIGNED_16, SIGNED_16, SIGNED_32, FLOAT_32

cdef enum:
    DEVICE_RING = 2048
    RESAMPLED_BLOCK = 128  # frames that are rendered into that ring at once

cdef struct Device:
    Mixer* mixer
    int encoding
    int channels
    int frame_bytes
    double rate
    # Used only if the device was reopened at another rate than the engine's.
    Reader reader
    int64_t written
    float left[<int>DEVICE_RING]
    float right[<int>DEVICE_RING]
    float interleaved[2 * <int>SPAN]
    # The clock: the largest lead of the rendered frames over the wall clock, in this window and the one before.
    double last_call
    double window_start
    double lead
    double earlier_lead
    double steady_lead  # glides after the greater of those
    # The game side reads these.
    int64_t last_active  # nanoseconds on the wall clock: the latest callback, or else the opening
    int64_t origin
    int64_t block
    int64_t late_blocks
    int64_t frames_taken  # by the device, at its own rate

cdef void device_open(Device* device, double rate, int32_t encoding, int32_t channels, int32_t frame_bytes) noexcept nogil
cdef void device_add(Device* device, void* stream, int32_t size) noexcept nogil
cdef void _fill(Device* device, char* stream, int32_t frames) noexcept nogil
cdef int32_t _resample(Device* device, int32_t most) noexcept nogil
cdef void _encode(Device* device, char* stream, int32_t frames) noexcept nogil
cdef void _add_sample(int32_t encoding, char* stream, int32_t index, double value) noexcept nogil
cdef void _update_clock(Device* device, double called, int32_t frames) noexcept nogil

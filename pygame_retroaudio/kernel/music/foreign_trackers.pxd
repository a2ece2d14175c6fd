# The parts of libopenmpt and libxmp that the kernel calls. It is handed their addresses and links to neither.
from libc.stdint cimport int16_t, int32_t

ctypedef size_t (*OpenmptRead)(void* module, int32_t rate, size_t count, float* left, float* right) noexcept nogil
ctypedef int32_t (*Getter)(void* handle) noexcept nogil
ctypedef float (*OpenmptLevel)(void* module, int32_t channel) noexcept nogil
ctypedef double (*OpenmptGetVolume)(void* control, int32_t channel) noexcept nogil
ctypedef int (*OpenmptSetVolume)(void* control, int32_t channel, double volume) noexcept nogil
ctypedef int (*SetChannel)(void* control, int32_t channel, int value) noexcept nogil
ctypedef int (*SetTempo)(void* control, double factor) noexcept nogil
ctypedef void (*XmpInfo)(void* player, XmpFrame* frame) noexcept nogil

cdef enum:
    XMP_CHANNELS = 64
    XMP_FRAME_BYTES = 4  # 16-bit stereo

# struct xmp_channel_info
cdef struct XmpChannel:
    unsigned int period
    unsigned int position
    short pitch_bend
    unsigned char note
    unsigned char instrument
    unsigned char sample
    unsigned char volume  # 0..64
    unsigned char pan
    unsigned char reserved
    unsigned char event[8]

# struct xmp_frame_info
cdef struct XmpFrame:
    int order
    int pattern
    int row
    int rows
    int tick
    int speed
    int bpm
    int time
    int total_time
    int frame_time
    int16_t* buffer
    int buffer_bytes
    int total_bytes
    int volume
    int loops
    int virtual_channels
    int virtual_used
    int sequence
    XmpChannel channels[<int>XMP_CHANNELS]

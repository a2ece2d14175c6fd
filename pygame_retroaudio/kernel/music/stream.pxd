from libc.stdint cimport int32_t, int64_t, uint64_t

from ..dsp.ramp cimport Ramp, Stereo
from ..dsp.reader cimport Reader
from ..shared.context cimport Context
from .deck cimport Deck, DeckBlock, SeamSide
from .sampled cimport SampledDeck

cdef struct StreamDeck:
    SampledDeck sampled  # its clip is the ring
    int64_t written  # the game side writes this and the next
    int64_t final  # how many frames there will be in all, or -1 while that is unknown
    int64_t consumed  # the game side reads this

# A channel's volume or gate, laid out over the stream's own frames.
cdef struct Slope:
    Ramp source  # the deck's ramp that it follows, as the last read left it
    float target
    float step
    int64_t end  # the frame at which it reaches the target

cdef struct Stem:
    Stereo ring
    Slope volume
    Slope gate

# Its Stems, one for each of the deck's channels, come straight after it.
cdef struct StemsDeck:
    StreamDeck stream  # its clip is the ring that the stems are summed into
    int64_t summed  # the frames before this one are in that ring
    uint64_t step  # the reader's step that the slopes were laid out for, or 0 before they are

cdef class StreamDeckBlock(DeckBlock):
    pass

cdef void _poll(Deck* deck, Context* context, bint may_loop) noexcept nogil
cdef int32_t _horizon(Deck* deck, Context* context, int32_t most) noexcept nogil
cdef int32_t _read(Deck* deck, Context* context, Stereo* out, int32_t most) noexcept nogil
cdef void _follow(Deck* deck, Deck* old) noexcept nogil
cdef SeamSide _seam_side(Deck* deck, Context* context) noexcept nogil
cdef int64_t _available(StreamDeck* stream) noexcept nogil

cdef int32_t _read_stems(Deck* deck, Context* context, Stereo* out, int32_t most) noexcept nogil
cdef SeamSide _stems_seam_side(Deck* deck, Context* context) noexcept nogil
cdef float _stem_level(Deck* deck, int32_t channel) noexcept nogil
cdef Stem* _stem(Deck* deck, int32_t channel) noexcept nogil
cdef void _follow_channels(StemsDeck* stems, Context* context) noexcept nogil
cdef bint _differs(Slope* slope, Ramp* ramp) noexcept nogil
cdef bint _jumped(Slope* slope, Ramp* ramp) noexcept nogil
cdef void _lay_out(Slope* slope, Ramp* ramp, Reader* reader, int64_t first, bint afresh) noexcept nogil
cdef Ramp _ramp_at(Slope* slope, int64_t frame) noexcept nogil
cdef void _sum_ahead(StemsDeck* stems, Context* context, int64_t frames) noexcept nogil
cdef void _add_stem(Stem* stem, Context* context, Stereo out, int64_t frame, int64_t index, int32_t count) noexcept nogil
cdef void _clamp(float* frames, int32_t count) noexcept nogil

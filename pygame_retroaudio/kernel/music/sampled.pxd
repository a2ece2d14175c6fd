from libc.stdint cimport int32_t, int64_t

from ..dsp.ramp cimport Stereo
from ..dsp.reader cimport Edge, Reader
from ..shared.blocks cimport Block
from ..shared.context cimport Context
from .deck cimport Deck, DeckBlock, SeamSide

cdef enum:
    FAR_AHEAD = 1 << 30  # frames: a count this large means only that the end is not near

# Its place in the track is `offset + reader.travelled`, in the track's own frames.
cdef struct SampledDeck:
    Deck deck
    Reader reader
    int64_t offset
    int64_t loop_start
    int64_t loop_end
    int64_t frames
    double beat_frames  # or 0 for no beats
    double first_beat
    int64_t next_beat
    Edge before

cdef class SampledDeckBlock(DeckBlock):
    pass

# A stream shares these.
cdef SampledDeck* sampled_open(DeckBlock block, object setup, Block clip, object region) except NULL
cdef void sampled_poll(SampledDeck* sampled, bint may_loop, bint exhausted) noexcept nogil
cdef int32_t sampled_horizon(SampledDeck* sampled, int64_t available, int32_t most) noexcept nogil
cdef int32_t sampled_read(SampledDeck* sampled, Context* context, Stereo* out, int64_t available, int32_t most) noexcept nogil
cdef void sampled_follow(SampledDeck* sampled, SampledDeck* old, int64_t available) noexcept nogil
cdef SeamSide sampled_seam_side(SampledDeck* sampled, int64_t available) noexcept nogil

cdef void _poll(Deck* deck, Context* context, bint may_loop) noexcept nogil
cdef int32_t _horizon(Deck* deck, Context* context, int32_t most) noexcept nogil
cdef int32_t _read(Deck* deck, Context* context, Stereo* out, int32_t most) noexcept nogil
cdef double _seconds(Deck* deck) noexcept nogil
cdef void _set_speed(Deck* deck, Context* context) noexcept nogil
cdef void _follow(Deck* deck, Deck* old) noexcept nogil
cdef SeamSide _seam_side(Deck* deck, Context* context) noexcept nogil
cdef int64_t _available(SampledDeck* sampled) noexcept nogil
cdef int64_t _place(SampledDeck* sampled) noexcept nogil
cdef int64_t _pass_end(SampledDeck* sampled) noexcept nogil
cdef int64_t _frames_left(SampledDeck* sampled) noexcept nogil
cdef int64_t _beat_place(SampledDeck* sampled) noexcept nogil
cdef void _find_beat(SampledDeck* sampled) noexcept nogil

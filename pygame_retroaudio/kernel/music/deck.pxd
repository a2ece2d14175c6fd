from libc.stdint cimport int32_t, int64_t

from ..shared.context cimport Context
from ..shared.protocol cimport CHANNELS
from ..dsp.ramp cimport Ramp, Stereo
from ..dsp.reader cimport Reader
from ..synth.sequencer cimport Sequencer
from .tracker cimport Tracker

cdef enum Medium:
    PRELOADED, STREAMED, SONG, MODULE

# An equal-power fade: a quarter turn from the gain `start` to the gain `end`.
cdef struct Fade:
    float start
    float end
    int done
    int frames

# A deck's part in the transport. A seek hands it on to a new deck.
cdef struct Part:
    int role
    bint jingle
    bint stopping  # it was stopped, so no later crossfade may draw it out
    bint overlap
    int moment
    int fade_frames
    int wait  # frames of silence before it begins
    Fade fade
    Ramp gate  # closes under a jingle, and for a seek

# What the game side may read while the deck plays.
cdef struct Display:
    int64_t stamp  # the engine's time at which `position` held; -1 while this is being written
    int64_t position  # nanoseconds
    int64_t pace  # nanoseconds a second
    int64_t run  # frames since the position last jumped
    int64_t levels[<int>CHANNELS]  # millionths

# One piece of music, opened at one place. The game side makes it and owns it.
cdef struct Deck:
    Deck* next
    int64_t piece
    Part part
    int medium
    bint looping
    bint sounded
    bint over  # the piece is finished, though its last notes may ring on
    double tempo
    int64_t run
    int64_t metered  # what `run` was when the levels were last shown

    # What begins on this frame.
    int marks
    int64_t step
    int64_t beat
    int beats_per_bar

    # Sampled music. Its place is `offset + reader.travelled`, in its own frames.
    Reader reader
    int64_t offset
    int64_t loop_start
    int64_t loop_end
    double beat_frames
    int64_t next_beat
    int64_t written  # a stream's counters: the worker writes this one and the next
    int64_t final  # how many frames there will be in all, or -1 while that is unknown
    int64_t consumed
    bint starved

    Sequencer sequencer

    Tracker tracker
    double seconds
    double loop_seconds
    int rows_per_beat
    int order_count
    int64_t* first_beats  # for each order
    int begun_row  # the row that a seek landed inside, whose beat has passed; or -1

    int channel_count
    Ramp channel_gains[<int>CHANNELS]
    Display display

cdef bint deck_has_beats(Deck* deck) noexcept nogil
cdef void deck_set_tempo(Deck* deck, Context* context, double tempo) noexcept nogil
cdef void deck_find_beat(Deck* deck) noexcept nogil
cdef void deck_follow(Deck* deck, Deck* old) noexcept nogil
cdef void deck_poll(Deck* deck, Context* context, bint may_loop) noexcept nogil
cdef int32_t deck_horizon(Deck* deck, Context* context, int32_t most) noexcept nogil
cdef bint deck_silent(Deck* deck, Context* context) noexcept nogil
cdef int32_t deck_next(Deck* deck, Context* context, Stereo* out, int32_t most) noexcept nogil
cdef void deck_publish(Deck* deck, Context* context) noexcept nogil
cdef void _mark_beat(Deck* deck, int64_t beat) noexcept nogil
cdef int64_t _place(Deck* deck) noexcept nogil
cdef int64_t _beat_place(Deck* deck) noexcept nogil
cdef int64_t _buffered(Deck* deck, Context* context) noexcept nogil
cdef void _poll_sampled(Deck* deck, bint may_loop) noexcept nogil
cdef void _poll_song(Deck* deck, Context* context, bint loop) noexcept nogil
cdef void _poll_module(Deck* deck, Context* context, bint loop) noexcept nogil

from libc.stdint cimport int32_t, int64_t

from ..dsp.ramp cimport Ramp, Stereo
from ..dsp.reader cimport Edge, Reader
from ..shared.blocks cimport Block
from ..shared.context cimport Context
from ..shared.protocol cimport CHANNELS

# One of the two sampled tracks that meet at a seam: see dsp/seam.py.
cdef struct SeamSide:
    Reader* reader
    Edge* before
    int64_t frames_left  # to the end of the track or of its loop; more than that if they are not decoded yet

# What a kind of music implements. The transport polls a deck, asks for its horizon, and reads no more
# frames than that before it polls again.
cdef struct DeckMethods:
    # Does what is due on this frame: loops, ends, marks steps and beats. Doing it twice does no harm.
    # Unless it `may_loop`, a track that loops for ever is over at its loop's end.
    void (*poll)(Deck* deck, Context* context, bint may_loop) noexcept nogil
    # The frames, from 1 to `most`, until something is due.
    int32_t (*horizon)(Deck* deck, Context* context, int32_t most) noexcept nogil
    # Points `out` at the next frames and returns how many: 0 if it has run dry.
    int32_t (*read)(Deck* deck, Context* context, Stereo* out, int32_t most) noexcept nogil
    # Where it is in the track.
    double (*seconds)(Deck* deck) noexcept nogil
    # Takes up the deck's `tempo` and `pitch`.
    void (*set_speed)(Deck* deck, Context* context) noexcept nogil
    # The rest may be NULL.
    # Whether it still sounds, though it is over.
    bint (*ringing)(Deck* deck, Context* context) noexcept nogil
    # How loud a channel is, 0..1.
    float (*level)(Deck* deck, int32_t channel) noexcept nogil
    # Skips on to exactly where another deck of the same track has got to.
    void (*follow)(Deck* deck, Deck* old) noexcept nogil
    # For sampled music, which can be joined to the next track without a click.
    SeamSide (*seam_side)(Deck* deck, Context* context) noexcept nogil

# At most one deck is CURRENT, one PENDING and one HELD.
cdef enum Role:
    CURRENT  # the music
    PENDING  # waits for a beat, a bar or a cry's end
    QUEUED
    HELD  # stands still under a jingle
    LEAVING  # fades or rings out

# An equal-power fade: a quarter turn from the gain `start` to the gain `end`.
cdef struct Fade:
    float start
    float end
    int done
    int frames

# What the transport knows of a deck. A seek passes it on to a new deck.
cdef struct DeckState:
    Role role
    bint jingle
    bint stopping  # it was stopped, so no later crossfade may draw it out
    bint overlap
    int moment
    int fade_frames
    int wait  # frames of silence before it begins
    Fade fade
    Ramp gate  # closes under a jingle, and for a seek
    double attenuation
    Ramp left  # the gains that this and the pan give
    Ramp right

# What the game side may read while the deck plays.
cdef struct DeckStatus:
    int64_t stamp  # the engine's time at which `position` held; -1 while this is being written
    int64_t position  # nanoseconds
    int64_t speed  # nanoseconds a second
    int64_t run
    int64_t loops
    int64_t jumps
    int64_t levels[<int>CHANNELS]  # millionths

# A track, opened at one place. This is the first member of each kind's struct. The game side owns it.
cdef struct Deck:
    DeckMethods methods
    Deck* next
    int64_t track
    DeckState state
    bint has_beats
    bint has_tempo  # the music's tempo acts on it
    bint starts_midway
    bint sounded
    bint starved
    bint over  # the track is finished, though its last notes may ring on
    double own_tempo  # what `tempo` is while the music's is 1
    double tempo  # changes the speed alone
    double pitch  # changes speed and pitch together
    int64_t jumps  # how many more times it goes back to its loop's start, or FOREVER
    int64_t loops
    int64_t run  # frames since it started or last looped
    int64_t metered  # what `run` was when the levels were last shown

    # What begins on this frame.
    int marks
    int64_t step
    int64_t beat
    int beats_per_bar

    int channel_count
    Ramp channel_volumes[<int>CHANNELS]
    Ramp channel_gates[<int>CHANNELS]  # closed by mute and solo
    DeckStatus status

cdef class DeckBlock(Block):
    cdef Deck* deck
    cdef double furthest
    cdef int64_t furthest_loops
    cdef public object error
    cdef public int64_t progress
    cdef Deck* open(self, object setup, double seconds) except NULL

cdef void deck_poll(Deck* deck, Context* context, bint may_loop) noexcept nogil
cdef int32_t deck_read(Deck* deck, Context* context, Stereo* out, int32_t most) noexcept nogil
cdef bint deck_silent(Deck* deck, Context* context) noexcept nogil
cdef void deck_set_speed(Deck* deck, Context* context, double tempo, double pitch) noexcept nogil
cdef void deck_mark_beat(Deck* deck, int64_t beat) noexcept nogil
cdef bint deck_jumps_back(Deck* deck, bint may_loop) noexcept nogil
cdef void deck_mark_loop(Deck* deck, int64_t jumps) noexcept nogil
cdef float deck_channel_gain(Deck* deck, int32_t channel) noexcept nogil
cdef void deck_publish(Deck* deck, Context* context) noexcept nogil

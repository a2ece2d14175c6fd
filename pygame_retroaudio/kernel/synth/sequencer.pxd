from libc.stdint cimport int32_t, int64_t

from ..dsp.ramp cimport Ramp, Stereo
from ..dsp.reader cimport Reader
from ..shared.context cimport Context
from ..shared.protocol cimport LANES
from .oscillator cimport Oscillator
from .timeline cimport Timeline
from .tone cimport Tone

# At one time, events come in this order.
cpdef enum Action:
    NOTE_OFF, NOTE_ON, CLIP_ON, STEP

cdef struct Event:
    double time
    int action
    int lane
    size_t item  # the index of a tone, the address of a Clip, or a step's number
    double value  # a clip's volume; the beat that a step begins, or -1

# An sfx, a theme's sound, a cry or a song. The game side owns it.
cdef struct Score:
    Tone* tones
    Event* events
    int event_count
    double length
    int plays
    double loop_time
    int loop_event
    int family  # for a note of a chord: the group that stands for all its synth's notes; or 0
    int family_size  # how many of them may sound at once

cdef struct Sequencer:
    Score* score
    int next_event
    int plays_left
    double length
    bint over
    Timeline timeline
    double speed
    int64_t step  # the step and beat that just began, or -1; whoever reads them resets them
    int64_t beat
    # A live synth's wheels, in semitones, and its pedal.
    double bend
    double modulation
    int pedal  # how often it has moved: it is down while this is odd
    bint sustained  # the key is up, and only the pedal holds the note
    Oscillator notes[<int>LANES]
    Oscillator cut_notes[<int>LANES]
    Reader clip
    float clip_volume

cdef void sequencer_open(Sequencer* sequencer, Context* context, Score* score) noexcept nogil
cdef void sequencer_seek(Sequencer* sequencer, Context* context, double time) noexcept nogil
cdef double sequencer_time(Sequencer* sequencer) noexcept nogil
cdef void sequencer_set_tempo(Sequencer* sequencer, Context* context, double tempo) noexcept nogil
cdef void sequencer_set_speed(Sequencer* sequencer, Context* context, double speed) noexcept nogil
cdef void sequencer_release(Sequencer* sequencer, Context* context) noexcept nogil
cdef void sequencer_set_controllers(Sequencer* sequencer, Context* context, double bend, double modulation, int32_t pedal) noexcept nogil
cdef bint sequencer_held(Sequencer* sequencer) noexcept nogil
cdef void sequencer_poll(Sequencer* sequencer, Context* context, bint loop) noexcept nogil
cdef int32_t sequencer_horizon(Sequencer* sequencer, int32_t most) noexcept nogil
cdef bint sequencer_ringing(Sequencer* sequencer) noexcept nogil
cdef float lane_level(Sequencer* sequencer, int32_t lane) noexcept nogil
cdef void sequencer_render(Sequencer* sequencer, Context* context, Stereo* out, Ramp* volumes, Ramp* gates, int32_t count) noexcept nogil
cdef void _release_note(Sequencer* sequencer, Context* context) noexcept nogil
cdef void _perform(Sequencer* sequencer, Context* context, Event* event) noexcept nogil
cdef void _add_clip(Sequencer* sequencer, Context* context, Stereo* out, int32_t count) noexcept nogil

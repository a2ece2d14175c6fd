from libc.stdint cimport int32_t, int64_t, uint64_t

from ..buses.bus cimport Bus
from ..dsp.filter cimport Cutoff
from ..dsp.glide cimport Glide
from ..dsp.ramp cimport Ramp, Stack, Stereo, ramp_closed
from ..dsp.reader cimport Reader
from ..shared.context cimport Context
from ..shared.protocol cimport SCORE, Play
from ..synth.sequencer cimport Sequencer

cdef enum Stage:
    IDLE, WAITING, PLAYING, CUT  # a cut voice is ramping out and no longer holds a place in the pool

# How a waiting voice will follow on from another, if its start comes at `time`.
cdef struct Join:
    int64_t time  # or -1
    int wait  # the other voice's frames that are still to come then: 0 or 1
    uint64_t overshoot

# What the game has set, which the voice's ramps and its speed follow.
cdef struct Controls:
    Glide volume
    Glide pan
    Glide pitch
    double spatial_pan  # what its place in the world adds
    int pan_law
    Cutoff lowpass

cdef struct MixerVoice:
    int stage
    int sound_type
    Bus* bus
    int priority
    int group  # it replaces the other voices of its group, unless that is 0
    bint is_effect
    bint exclusive
    bint looping
    bint sounded
    bint paused
    bint controls_active  # it is gliding or filtered; if not, its `controls` are left alone as it plays
    int tail  # once its sound is over: the frames for which its low-pass still rings
    MixerVoice* leader  # it waits for this voice to end, before all else; or NULL
    int moment  # it waits for this mark of the music, and then for `wait` frames
    int64_t wait
    int64_t until_stop  # frames until it ramps out because its `duration` is up; or -1
    int stop_ramp  # the frames of that ramp
    MixerVoice* successor  # for one span: the voice that may start as this one ends; or NULL
    Join join
    float distance_gain  # the share of its level that gets to the listener
    Ramp volume
    Ramp fade
    Ramp gate  # closes for a pause
    Ramp cry_gate  # closes while a cry mutes it, if the effects bus does not do that
    Ramp left
    Ramp right
    Reader reader
    Controls controls
    Sequencer sequencer

# Whether a pause has taken effect, its own or a bus's.
cdef inline bint voice_frozen(MixerVoice* voice) noexcept nogil:
    return voice.bus.frozen or ramp_closed(&voice.gate)

# For a note of a chord, the group that stands for all its synth's notes; or 0.
cdef inline int32_t voice_family(MixerVoice* voice) noexcept nogil:
    return voice.sequencer.score.family if voice.sound_type == SCORE else 0

cdef void voice_open(MixerVoice* voice, Context* context, Play* play, int32_t interpolation, int32_t pan_law) noexcept nogil
cdef float voice_loudness(MixerVoice* voice) noexcept nogil
cdef int32_t voice_horizon(MixerVoice* voice, Context* context, int32_t most) noexcept nogil
cdef bint voice_stack(MixerVoice* voice, Stack* stack, int32_t count) noexcept nogil
cdef bint voice_add(MixerVoice* voice, Context* context, Stereo out, int32_t count) noexcept nogil
cdef double voice_seconds(MixerVoice* voice) noexcept nogil
cdef void _open_clip(MixerVoice* voice, Context* context, Play* play, int32_t interpolation) noexcept nogil
cdef void _open_score(MixerVoice* voice, Context* context, Play* play) noexcept nogil
cdef int32_t _own_horizon(MixerVoice* voice, int32_t most) noexcept nogil
cdef bint _is_steady(MixerVoice* voice) noexcept nogil
cdef void _add_piece(MixerVoice* voice, Context* context, Stereo out, Stereo piece, int32_t count) noexcept nogil

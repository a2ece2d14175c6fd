from libc.stdint cimport int64_t, uint64_t

# When something starts. The two musical ones are also the bits of a Deck's marks.
cpdef enum Moment:
    NOW = 0
    ON_BEAT = 1
    ON_BAR = 2
    ON_CLOCK = 4

# The buses that every engine has. A bus comes after the one that it feeds.
cpdef enum BusIndex:
    MASTER, MUSIC, UI, CRIES, EFFECTS

cpdef enum Stealing:
    OLDEST, QUIETEST, LOWEST_PRIORITY, NEVER

cpdef enum PanLaw:
    BALANCE, HALVED, CONSTANT_POWER

cpdef enum Interpolation:
    LINEAR, NEAREST, SINC

cpdef enum Size:
    SPAN = 512  # the most frames that are mixed in one go
    HANDLES = 2048  # voices that are playing, fading or scheduled
    SLOTS = 256  # groups 1..SLOTS are the game's explicit slots
    QUEUE = 8192  # commands, and reports
    BUSES = 64
    LANES = 4
    CHANNELS = 256
    ARPEGGIO = 32

cpdef enum Repeats:
    FOREVER = 0x7FFFFFFF  # in place of a number of passes or jumps

cpdef enum SoundType:
    CLIP
    SCORE
    NOTE_RELEASE  # no sound: a note-off for the voices of a group, scheduled like a play

# What can be set at once, or glide, on a voice or on the music.
cpdef enum Control:
    VOLUME  # the music's gain
    PAN
    PITCH
    TEMPO  # the music only
    LOWPASS  # a voice only: in Hz, or 0 for off

# Each type of command names the member of Arguments that it fills in.
cdef enum CommandType:
    PLAY  # play
    STOP_VOICE, CONTROL_VOICE, FADE_VOICE, PLACE_VOICE, PAUSE_VOICE, SET_CONTROLLERS  # voice
    STOP_ALL_VOICES
    START_MUSIC, QUEUE_MUSIC, START_JINGLE, SEEK_MUSIC  # start
    STOP_MUSIC, PAUSE_MUSIC, DROP_TRACK, SET_OWN_TEMPO, SET_LOOP, CONTROL_MUSIC  # music
    FADE_CHANNEL, MUTE_CHANNEL  # channel
    ADD_BUS, SET_BUS_VOLUME, MUTE_BUS, PAUSE_BUS  # bus
    SET_EFFECT  # effect
    SET_DUCKING  # ducking

# What a voice's place in the world does to it. All are 0 for one that has none.
cdef struct Placement:
    double pan  # added to its own
    double attenuation  # the share of its level that is lost to distance
    double lowpass  # the highest that its cutoff may be, or 0

cdef struct Play:
    int voice
    int sound_type
    void* sound  # a Clip or a Score
    double volume
    double pan
    double pitch
    Placement placement
    int priority
    int bus
    int group  # it replaces the other voices of its group, unless that is 0
    double fade
    int moment
    double delay  # after the moment; for ON_CLOCK, after the engine's start
    int leader  # 1 + the voice whose end it waits for, before its delay; or 0
    double start  # seconds into the sound
    double duration  # it is stopped after this many seconds, unless that is 0
    int jumps  # passes after the first, or FOREVER
    int64_t loop_start  # in a clip's frames
    int64_t loop_end
    bint is_effect  # it counts against the pool's size, can be stolen, and is muted by an exclusive cry
    bint exclusive  # a cry that pauses the music

cdef struct VoiceChange:
    int index
    int control
    double value
    double seconds
    Placement placement
    bint paused
    int pedal  # these three are a live synth's
    double bend
    double modulation

cdef struct MusicStart:
    void* deck
    double fade
    bint overlap
    int moment
    bint follow  # for a seek: the new deck goes on from exactly where the old one has got to

cdef struct MusicChange:
    int64_t track
    int control
    double value
    double seconds
    bint paused
    bint looping

cdef struct ChannelChange:
    int64_t track
    int index
    double volume
    double seconds
    bint muted

cdef struct BusChange:
    int index
    int parent
    double volume
    double seconds
    bint muted
    bint paused

cdef struct EffectChange:
    int bus
    void* effect
    double settings[12]  # room for the effect's own struct of settings

cdef struct Ducking:
    uint64_t keys  # a bit for each bus whose sound turns the music down
    double volume
    double attack
    double release

cdef union Arguments:
    Play play
    VoiceChange voice
    MusicStart start
    MusicChange music
    ChannelChange channel
    BusChange bus
    EffectChange effect
    Ducking ducking

cdef struct Command:
    int64_t time
    CommandType type
    Arguments args

cpdef enum ReportType:
    VOICE_RELEASED  # it is over, and the kernel no longer points to its sound
    VOICE_CUT  # it was stolen or stopped, and is ramping out
    DECK_RELEASED  # the kernel no longer points to it
    MUSIC_STARTED
    MUSIC_ENDED
    MUSIC_STEP
    MUSIC_BEAT

cdef struct Report:
    int64_t time
    ReportType type
    int voice
    void* deck
    int64_t count  # a beat or a song's step, from the start; or a module's order << 16 | row

from libc.stdint cimport int64_t

# Commands. `target` is a voice's index, a bus or a piece of music; the comments list `values`.
cpdef enum Order:
    PLAY_CLIP  # pointer: a Clip; values: see below
    PLAY_SCORE  # pointer: a Score; values: see below
    RELEASE_GROUP  # a note-off for the voices of a group, scheduled like a play
    STOP_VOICE  # fade
    SET_VOLUME  # volume, seconds
    SET_PAN  # pan, the share of its level that is lost to distance
    SET_PITCH  # pitch
    STOP_VOICES
    START_MUSIC  # pointer: a Deck; fade, overlap, Moment
    QUEUE_MUSIC  # pointer: a Deck
    START_JINGLE  # pointer: a Deck
    SEEK_MUSIC  # pointer: the Deck that takes over; whether it goes on from the old one's place
    STOP_MUSIC  # fade
    PAUSE_MUSIC  # paused
    DROP_MUSIC
    SET_TEMPO  # tempo
    SET_LOOP  # loop
    SET_CHANNEL  # channel, volume, seconds
    SET_BUS_VOLUME  # volume
    PAUSE_BUS  # paused
    SET_FILTER  # index, then a Filter's five numbers
    SET_ECHO  # pointer: the delay line; its frames, delay, feedback, volume
    SET_CRUSH  # on, quantum, rate
    SET_DUCK  # a bit for each bus to duck under, volume, attack, release

cdef enum:  # the values of a play
    VOLUME, PAN, PITCH, LOSS, PRIORITY, BUS, GROUP, FADE, DELAY, MOMENT, LOOP_START, LOOP_END, EXCLUSIVE, VALUE_COUNT

# Reports. `target` is a voice's index or a piece of music, but for DECK_FREE.
cpdef enum News:
    VOICE_FREE  # it is over, and the kernel has let go of its sound
    VOICE_CUT  # it was stolen, and is ramping out
    DECK_FREE  # target: the address of a Deck that the kernel has let go of
    MUSIC_STARTED
    MUSIC_ENDED
    MUSIC_STEP  # value: a song's step counted from its start, or a module's order << 16 | row
    MUSIC_BEAT  # value: the beat counted from the start

# When something starts. The two musical ones are also the bits of a Deck's marks.
cpdef enum Moment:
    NOW = 0
    ON_BEAT = 1
    ON_BAR = 2
    ON_CLOCK = 4

cpdef enum BusIndex:
    EFFECTS, CRIES, UI, MUSIC, MASTER, BUS_COUNT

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
    LANES = 4
    CHANNELS = 256
    ARPEGGIO = 32

cdef struct Command:
    int64_t time
    int order
    int64_t target
    size_t pointer
    double values[<int>VALUE_COUNT]

cdef struct Report:
    int64_t time
    int news
    int64_t target
    int64_t value

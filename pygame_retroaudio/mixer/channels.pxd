cimport cython
from libc.stdint cimport int64_t

cdef enum:
    FULL = 128  # pygame keeps a volume as a whole number up to this

@cython.final
cdef class Playback:
    cdef object sound
    cdef object voice
    cdef int volume  # the Sound's own

@cython.final
cdef class ChannelState:
    cdef int index
    cdef Playback current  # or None, as may the next be
    cdef Playback queued
    cdef int starting  # how many threads are about to give it a sound
    cdef int64_t started  # later starts have higher numbers
    cdef int volume
    cdef double left, right, reach  # shares of its level, which last until its sound ends
    cdef bint fading
    cdef double waiting_fade  # seconds of a fade that was asked for during a pause, or 0
    cdef int end_event

    cdef double gain(self, int sound_volume) noexcept
    cdef double pan(self) noexcept
    cdef void set_sound_volume(self, sound, int volume) except *
    cdef void send_volumes(self) except *
    cdef void send_pan(self) except *

@cython.final
cdef class Channels:
    cdef list states  # this never shrinks, so that every Channel has one
    cdef int count  # 0 while it is closed
    cdef int reserved
    cdef readonly int64_t starts
    cdef bint stereo
    cdef object play_voice  # None while it is closed
    cdef public object on_need  # opens it, or raises pygame's error
    cdef public object on_event_due

    cdef void require(self) except *
    cdef bint busy(self, ChannelState state) except -1
    cdef ChannelState free_channel(self, int first)
    cdef ChannelState oldest(self)
    cdef bint start(self, ChannelState state, sound, int volume, int loops, int most_ms, int fade_ms) except -1
    cdef void queue(self, ChannelState state, sound, int volume) except *
    cdef void stop(self, ChannelState state) except *
    cdef void clear(self, ChannelState state) except *
    cdef void fade_out(self, ChannelState state, int ms) except *
    cdef void set_paused(self, ChannelState state, bint paused) except *
    cdef void resize(self, int count) except *
    cdef void _begin(self, ChannelState state, Playback playback) except *
    cdef void _finish(self, ChannelState state) except *

cdef Playback new_playback(sound, voice, int volume)

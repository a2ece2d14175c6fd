# ruff: noqa: F821
"""pygame's numbered channels, each of which is one of the engine's voices for a time.

There is no lock. Another thread can run only during a call to the engine, so the state is whole before each such
call and is read anew after it. A sound's end is noticed by the next call that looks at its channel.
"""

import cython
from cython import bint, double, void

from .. import ClosedError
from .end_events import post_channel_end


class Playback:
    """A Sound on a channel."""


def new_playback(sound: object, voice: object, volume: cython.int) -> Playback:
    playback: Playback = Playback.__new__(Playback)
    playback.sound, playback.voice, playback.volume = sound, voice, volume
    return playback


class ChannelState:
    def __init__(self, index: cython.int) -> None:
        self.index = index
        self.volume = FULL
        self.left = self.right = self.reach = 1

    def gain(self, sound_volume: cython.int) -> double:
        """The two volumes are multiplied as whole numbers, as pygame does it."""
        return (self.volume * sound_volume // FULL) * self.reach * max(self.left, self.right) / FULL

    def pan(self) -> double:
        louder: double = max(self.left, self.right)
        return (self.right - self.left) / louder if louder else 0

    def set_sound_volume(self, sound: object, volume: cython.int) -> void:
        if _takes_volume(self.current, sound, volume) | _takes_volume(self.queued, sound, volume):
            self.send_volumes()

    def send_volumes(self) -> void:
        current, queued = self.current, self.queued
        if current is not None:
            current.voice.volume = self.gain(current.volume)
        if queued is not None:
            queued.voice.volume = _plain_gain(self, queued.volume)

    def send_pan(self) -> void:
        if self.current is not None:
            self.current.voice.pan = self.pan()


@cython.cfunc
def _takes_volume(playback: Playback | None, sound: object, volume: cython.int) -> bint:
    if playback is None or playback.sound is not sound or playback.volume == volume:
        return False
    playback.volume = volume
    return True


@cython.cfunc
def _plain_gain(state: ChannelState, sound_volume: cython.int) -> double:
    """For a queued sound, which will not have the stereo volumes of the one before it."""
    return (state.volume * sound_volume // FULL) / cython.cast(double, FULL)


class Channels:
    def __cinit__(self) -> None:
        self.states = []

    def open(self, audio: object, count: cython.int, stereo: bint) -> None:
        self.use(audio)
        self.stereo = stereo
        self.resize(count)

    def use(self, audio: object) -> None:
        self.play_voice = audio.play

    def close(self) -> None:
        """Posts no events. The reservation outlasts it, as in pygame."""
        state: ChannelState
        self.play_voice = None
        for state in self.states:
            state.end_event = 0
        self.resize(0)

    def poll(self) -> bool:
        """Posts the end events that are due, and says whether more are to come."""
        state: ChannelState
        expected: bint = False
        for state in self.states:
            if state.end_event and self.busy(state):
                expected = True
        return expected

    def require(self) -> void:
        if self.play_voice is None:
            self.on_need()

    def busy(self, state: ChannelState) -> bint:
        while state.current is not None:
            current: Playback = state.current
            if current.voice.playing:
                return True
            if state.current is current:
                self._finish(state)
        return state.starting > 0

    def free_channel(self, first: cython.int) -> ChannelState:
        index: cython.int
        for index in range(first, self.count):
            if not self.busy(self.states[index]):
                return self.states[index]
        return None

    def oldest(self) -> ChannelState:
        state: ChannelState
        found: ChannelState = None
        for state in self.states[: self.count]:
            if found is None or state.started < found.started:
                found = state
        return found

    def start(
        self,
        state: ChannelState,
        sound: object,
        volume: cython.int,
        loops: cython.int,
        most_ms: cython.int,
        fade_ms: cython.int,
    ) -> bint:
        """Plays on a channel that was free a moment ago. It is False if no engine can be had."""
        play = self.play_voice
        if play is None:
            return False
        state.starting += 1
        try:
            if loops <= 0 and most_ms <= 0 and fade_ms <= 0:
                voice = play(sound, state.gain(volume), state.pan(), 1.0, loops < 0)
            else:
                voice = play(
                    sound,
                    state.gain(volume),
                    state.pan(),
                    loop=loops < 0,
                    times=cython.cast(cython.longlong, loops) + 1 if loops > 0 else None,
                    duration=most_ms / 1000.0 if most_ms > 0 else None,
                    fade=fade_ms / 1000.0,
                )
            self.clear(state)  # of what another thread has played there meanwhile
        except ClosedError:
            voice = None
        finally:
            state.starting -= 1
        if voice is None:
            self.on_need()
            return self.play_voice is not play and self.start(state, sound, volume, loops, most_ms, fade_ms)
        self._begin(state, new_playback(sound, voice, volume))
        return True

    def queue(self, state: ChannelState, sound: object, volume: cython.int) -> void:
        if not self.busy(state) or state.current is None:
            self.start(state, sound, volume, 0, 0, 0)
            return
        try:
            voice = self.play_voice(sound, _plain_gain(state, volume), after=state.current.voice)
        except ClosedError:
            return
        replaced: Playback = state.queued
        if state.current is None:  # it ended during that call
            self._begin(state, new_playback(sound, voice, volume))
        else:
            state.queued = new_playback(sound, voice, volume)
        if replaced is not None:
            replaced.voice.stop()

    def stop(self, state: ChannelState) -> void:
        """The queued sound then starts, as in pygame."""
        if self.busy(state) and state.current is not None:
            current: Playback = state.current
            self._finish(state)
            current.voice.stop()

    def clear(self, state: ChannelState) -> void:
        """Stops the queued sound too, before it can start."""
        while state.current is not None:
            if state.queued is not None:
                state.queued.voice.stop()
            self.stop(state)

    def fade_out(self, state: ChannelState, ms: cython.int) -> void:
        """pygame leaves a channel alone if it is fading already, or if its volume is 0."""
        if self.busy(state) and state.current is not None and state.volume and not state.fading:
            voice, seconds = state.current.voice, max(ms, 1) / 1000.0
            state.fading = True
            if voice.paused:
                state.waiting_fade = seconds
            else:
                voice.stop(seconds)

    def set_paused(self, state: ChannelState, paused: bint) -> void:
        if not self.busy(state) or state.current is None:
            return
        voice = state.current.voice
        if paused:
            voice.pause()
            return
        fade, state.waiting_fade = state.waiting_fade, 0
        voice.resume()
        if fade:
            voice.stop(fade)

    def resize(self, count: cython.int) -> void:
        state: ChannelState
        while len(self.states) < count:
            self.states.append(ChannelState(len(self.states)))
        removed: list = self.states[count : self.count]
        self.count = count
        for state in removed:
            if state.queued is not None:
                voice, state.queued = state.queued.voice, None
                voice.stop()
            self.clear(state)
            state.volume = FULL
            state.left = state.right = state.reach = 1

    def _begin(self, state: ChannelState, playback: Playback) -> void:
        self.starts += 1
        state.current, state.started = playback, self.starts
        if state.end_event:
            self.on_event_due()

    def _finish(self, state: ChannelState) -> void:
        ended: Playback = state.current  # freeing a Sound lets other threads run, so that comes last
        queued: Playback = state.queued
        state.current = state.queued = None
        state.left = state.right = state.reach = 1
        state.fading, state.waiting_fade = False, 0
        if queued is not None:
            self._begin(state, queued)
        if state.end_event:
            post_channel_end(state.end_event, state.index)
        del ended


channels = Channels()

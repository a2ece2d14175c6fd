# cython: binding=False, embedsignature=True, embedsignature.format=clinic
"""The two calls that a game makes on every frame. After a frame's sleep, interpreted code is slow to warm up."""

import cython
from cython import bint, cast, double, p_void, pointer, size_t
from cython.cimports.libc.stdint import int32_t
from cython.cimports.pygame_retroaudio.kernel.dsp.reader import Clip
from cython.cimports.pygame_retroaudio.kernel.shared.blocks import Block
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import CLIP, EFFECTS, FOREVER, NOW, SCORE
from cython.cimports.pygame_retroaudio.playback.bridge.dispatcher import Dispatcher
from cython.cimports.pygame_retroaudio.playback.bridge.voice_table import (
    VoiceHandle,
    checked_integer,
    checked_number,
)

from ... import arguments
from ...errors import ArgumentError
from ...kernel.shared.blocks import extent_of

_LONGEST_WAIT = cython.declare(double, arguments.LONGEST_WAIT)
_MAX_PRIORITY = cython.declare(int32_t, 2**31 - 1)


class VoiceBase:
    """The part of a Voice that `play` fills in, and the two members that games use most."""

    def __init__(self, handle: VoiceHandle) -> None:
        self._handle = handle

    @property
    def playing(self) -> bool:
        """True from `play()` on, also while it waits for its time, is paused or fades out."""
        return self.handle().is_playing()

    def stop(self, fade: object = 0.0) -> None:
        """Fades out and ends. With no fade it still ramps for 5 ms, so that it does not click.

        A paused voice ends at once.
        """
        self.handle().stop(fade)

    def handle(self) -> VoiceHandle:
        if self._handle is None:
            raise AttributeError("this Voice is of no sound; get one from audio.play()")
        return self._handle


class FrameCalls:
    """The base of RetroAudio. `play` starts a sound that has been played before with no call into Python.

    `clips` and `scores` have the blocks of such Samples and Sfx, by id, and `sounds` has such pygame Sounds.
    Anything else goes on to `resolve_and_start`.
    """

    def _connect(
        self,
        dispatcher: Dispatcher,
        *,
        slots: int32_t,
        voice_type: type,
        clips: dict,
        scores: dict,
        sounds: dict,
        bus_index: object,
        resolve_and_start: object,
    ) -> None:
        self.dispatcher = dispatcher
        self.table = dispatcher.voices
        self.slots = slots
        self.voice_type = voice_type
        self.clips = clips
        self.scores = scores
        self.sounds = sounds
        self.bus_index = bus_index
        self.resolve_and_start = resolve_and_start

    def play(
        self,
        sound: object,
        volume: object = 1.0,
        pan: object = 0.0,
        pitch: object = 1.0,
        loop: object = False,
        priority: object = 0,
        slot: object = None,
        *,
        loop_start: object = None,
        loop_end: object = None,
        fade: object = 0.0,
        delay: object = 0.0,
        at: object = "now",
        position: object = None,
        on_end: object = None,
        start: object = 0.0,
        times: object = None,
        duration: object = None,
        after: object = None,
        bus: object = None,
    ) -> VoiceBase:
        """Plays an effect, and returns the Voice that steers it.

        Args:
            sound: A Sample, Sfx, Sfxr, Module, Tune, Cue or pygame Sound, or the path of one.
            volume: From 0 to 1.
            pan: From -1, left, to 1, right.
            pitch: A ratio from 0.1 to 4, which changes the speed too.
            loop: Repeats it until it is stopped.
            priority: When voices run out, it never takes one of a higher priority.
            slot: It replaces the last sound that was played in this slot.
            loop_start: The seconds at which the part that repeats begins.
            loop_end: The seconds at which that part ends.
            fade: Seconds to fade in.
            delay: Seconds to wait, after the moment that `at` or `after` names.
            at: "now", the music's next "beat" or "bar", or a time on `audio.time`.
            position: Its place in the world. See `audio.listener`.
            on_end: Called from `tick()` when it is over.
            start: Seconds into the sound to begin at.
            times: Plays it, or the part that repeats, this many times.
            duration: The most seconds that it plays for. Pauses do not count.
            after: Starts it as this voice ends, with no gap.
            bus: The bus that it plays on, or its name. That is "effects" unless you say.
        """
        if self.table is None:
            raise _not_made()
        handle: VoiceHandle = VoiceHandle.__new__(VoiceHandle)
        handle.set_up(self.table, volume, pan, pitch, position, on_end)
        handle.play.bus = EFFECTS if bus is None else self.bus_index(bus)
        handle.play.is_effect = True
        handle.play.priority = checked_integer("priority", priority, -_MAX_PRIORITY, _MAX_PRIORITY)
        if slot is not None:
            handle.play.group = 1 + checked_integer("slot", slot, 0, self.slots - 1)
        if loop is not False or times is not None:
            handle.play.jumps = _jumps(loop, times)
        handle.play.start = checked_number("start", start, 0, _LONGEST_WAIT)
        if duration is not None:
            handle.play.duration = max(checked_number("duration", duration, 0, _LONGEST_WAIT), 1e-9)
        handle.play.fade = checked_number("fade", fade, 0, _LONGEST_WAIT)
        handle.schedule(at, delay)
        if after is not None:
            handle.leader = _leader(after, handle.play.moment)
        voice_type: type = self.voice_type
        voice: VoiceBase = cast(VoiceBase, voice_type.__new__(voice_type))
        voice._handle = self._start(handle, sound, loop_start, loop_end)
        return voice

    def tick(self, framerate: object = 0) -> int:
        """Hands this frame's calls to the audio side, then runs callbacks and posts events.

        With a frame rate it waits out the frame in between. It returns the milliseconds since the last tick.
        Offline it never waits, and a frame lasts what the rate says.
        """
        if self.dispatcher is None:
            raise _not_made()
        return self.dispatcher.tick(checked_number("framerate", framerate, 0, 1e6))

    def _start(self, voice: VoiceHandle, sound: object, loop_start: object, loop_end: object) -> VoiceHandle:
        key: object = cast(size_t, cast(p_void, sound))
        block = self.clips.get(key)
        if block is not None and not voice.play.jumps:  # a Sample may have a loop of its own
            return self.table.start(voice, CLIP, cast(Block, block), sound)
        block = self.scores.get(key)
        if block is not None:
            return self.table.start(voice, SCORE, cast(Block, block), sound)
        known = self.sounds.get(key)
        if known is not None and loop_start is None and loop_end is None and extent_of(sound) == known.extent:
            clip: Block = known.clip
            voice.loop(0, cast(pointer[Clip], clip.address).frames)
            return self.table.start(voice, CLIP, clip, sound)  # the voice holds the Sound
        return self.resolve_and_start(voice, sound, loop_start, loop_end)


@cython.cfunc
def _jumps(loop: object, times: object) -> int32_t:
    looping: bint = loop if type(loop) is bool else arguments.flag("loop", loop)
    if times is None:
        return FOREVER if looping else 0
    if looping:
        raise ArgumentError("loop=True repeats for ever, and times= does not; give one of them")
    return checked_integer("times", times, 1, FOREVER) - 1


@cython.cfunc
def _leader(after: object, moment: int32_t) -> VoiceHandle:
    if not isinstance(after, VoiceBase):
        raise arguments.wrong_type("after", after, "a Voice")
    if moment != NOW:
        raise ArgumentError("at and after both say when to start; give one of them")
    return cast(VoiceBase, after).handle()


def _not_made() -> Exception:
    return AttributeError("the engine has not been made; a subclass must call super().__init__() first")

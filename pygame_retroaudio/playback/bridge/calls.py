# cython: binding=False, embedsignature=True, embedsignature.format=clinic
"""The two calls that a game makes on every frame. After a frame's sleep, interpreted code is slow to warm up."""

import cython
from cython import bint, cast, double, p_void, size_t
from cython.cimports.libc.stdint import int32_t
from cython.cimports.pygame_retroaudio.kernel.shared.blocks import Block
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import CLIP, EFFECTS, SCORE
from cython.cimports.pygame_retroaudio.playback.bridge.dispatcher import Dispatcher
from cython.cimports.pygame_retroaudio.playback.bridge.voice_table import (
    VoiceHandle,
    checked_integer,
    checked_number,
)

from ... import arguments
from ...kernel.shared.blocks import extent_of

_LONGEST_WAIT = cython.declare(double, arguments.LONGEST_WAIT)
_MAX_PRIORITY = cython.declare(int32_t, 2**31 - 1)


class VoiceBase:
    """The part of a Voice that `play` fills in."""

    def __init__(self, handle: VoiceHandle) -> None:
        self._handle = handle


class FrameCalls:
    """The base of RetroAudio. `play` starts a sound that has been played before with no call into Python.

    `clips` and `scores` have the blocks of such Samples and Sfx, by id, and `sounds` has such pygame Sounds.
    Anything else, and any loop, goes on to `resolve_and_start`.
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
        resolve_and_start: object,
    ) -> None:
        self.dispatcher = dispatcher
        self.table = dispatcher.voices
        self.slots = slots
        self.voice_type = voice_type
        self.clips = clips
        self.scores = scores
        self.sounds = sounds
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
    ) -> VoiceBase:
        """Plays an effect now, or `delay` seconds after the moment that `at` names.

        It never takes the voice of a higher `priority`. In a `slot` it replaces the last sound played there.
        """
        if self.table is None:
            raise _not_made()
        handle: VoiceHandle = VoiceHandle.__new__(VoiceHandle)
        handle.set_up(self.table, volume, pan, pitch, position, on_end)
        handle.play.bus = EFFECTS
        handle.play.priority = checked_integer("priority", priority, -_MAX_PRIORITY, _MAX_PRIORITY)
        if slot is not None:
            handle.play.group = 1 + checked_integer("slot", slot, 0, self.slots - 1)
        looping: bint = loop if type(loop) is bool else arguments.flag("loop", loop)
        handle.play.fade = checked_number("fade", fade, 0, _LONGEST_WAIT)
        handle.schedule(at, delay)
        voice_type: type = self.voice_type
        voice: VoiceBase = cast(VoiceBase, voice_type.__new__(voice_type))
        voice._handle = self._start(handle, sound, looping, loop_start, loop_end)
        return voice

    def tick(self, framerate: object = 0) -> int:
        """Hands this frame's calls to the audio side, then runs callbacks and posts events.

        With a frame rate it waits out the frame in between. It returns the milliseconds since the last tick.
        Offline it never waits, and a frame lasts what the rate says.
        """
        if self.dispatcher is None:
            raise _not_made()
        return self.dispatcher.tick(checked_number("framerate", framerate, 0, 1e6))

    def _start(
        self, voice: VoiceHandle, sound: object, looping: bint, loop_start: object, loop_end: object
    ) -> VoiceHandle:
        if not looping:
            key: object = cast(size_t, cast(p_void, sound))
            block = self.clips.get(key)
            if block is not None:
                return self.table.start(voice, CLIP, cast(Block, block), sound)
            block = self.scores.get(key)
            if block is not None:
                return self.table.start(voice, SCORE, cast(Block, block), sound)
            known = self.sounds.get(key)
            if known is not None and extent_of(sound) == known.extent:
                return self.table.start(voice, CLIP, known.clip, sound)  # the voice holds the Sound
        return self.resolve_and_start(voice, sound, looping, loop_start, loop_end)


def _not_made() -> Exception:
    return AttributeError("the engine has not been made; a subclass must call super().__init__() first")

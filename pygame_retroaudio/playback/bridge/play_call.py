"""`audio.play()`, which games call many times a frame, up to the point where it needs Python."""

import cython
from cython import bint, cast, double, p_void, size_t
from cython.cimports.libc.stdint import int32_t
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import CLIP, EFFECTS, SCORE
from cython.cimports.pygame_retroaudio.playback.bridge.voice_table import (
    VoiceHandle,
    VoiceTable,
    checked_number,
)

from ... import arguments
from ...kernel.shared.blocks import extent_of

_LONGEST_WAIT = cython.declare(double, arguments.LONGEST_WAIT)
_MAX_PRIORITY = 2**31 - 1
_MIN_PRIORITY = -_MAX_PRIORITY


class PlayCall:
    """Checks the arguments, and starts a sound that has been played before.

    `clips` and `scores` have the blocks of such Samples and Sfx, by id, and `sounds` has such pygame Sounds.
    Anything else, and any loop, goes on to `resolve_and_start`.
    """

    def __init__(
        self,
        table: VoiceTable,
        slots: int32_t,
        clips: dict,
        scores: dict,
        sounds: dict,
        resolve_and_start: object,
    ) -> None:
        self.table = table
        self.slots = slots
        self.clips = clips
        self.scores = scores
        self.sounds = sounds
        self.resolve_and_start = resolve_and_start

    def __call__(
        self, sound: object, volume: object, pan: object, pitch: object, loop: object, priority: object,
        slot: object, loop_start: object, loop_end: object, fade: object, delay: object, at: object,
        position: object, on_end: object, /,
    ) -> VoiceHandle:  # fmt: skip
        voice: VoiceHandle = VoiceHandle.__new__(VoiceHandle)
        voice.set_up(self.table, volume, pan, pitch, position, on_end)
        voice.play.bus = EFFECTS
        voice.play.priority = _checked_integer("priority", priority, _MIN_PRIORITY, _MAX_PRIORITY)
        if slot is not None:
            voice.play.group = 1 + _checked_integer("slot", slot, 0, self.slots - 1)
        looping: bint = loop if type(loop) is bool else arguments.flag("loop", loop)
        voice.play.fade = checked_number("fade", fade, 0, _LONGEST_WAIT)
        voice.schedule(at, delay)
        if not looping:
            key: object = cast(size_t, cast(p_void, sound))
            block = self.clips.get(key)
            if block is not None:
                return self.table.start(voice, CLIP, block, sound)
            block = self.scores.get(key)
            if block is not None:
                return self.table.start(voice, SCORE, block, sound)
            known = self.sounds.get(key)
            if known is not None and extent_of(sound) == known.extent:
                return self.table.start(voice, CLIP, known.clip, sound)  # the voice holds the Sound
        return self.resolve_and_start(voice, sound, looping, loop_start, loop_end)


@cython.cfunc
def _checked_integer(name: str, value: object, low: object, high: object) -> int32_t:
    return value if type(value) is int and low <= value <= high else arguments.integer(name, value, low, high)

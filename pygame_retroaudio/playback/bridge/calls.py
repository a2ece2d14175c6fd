# cython: binding=False, embedsignature=True, embedsignature.format=clinic
"""The calls that a game makes on every frame. After a frame's sleep, interpreted code is slow to warm up.

Editors take the types from calls.pyi, and the docstrings from here.
"""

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
        """True from `play()` until the sound is over, also while it waits for its time, is paused or fades out."""
        return self.handle().is_playing()

    def stop(self, fade: object = 0.0) -> None:
        """Ends the sound.

        Args:
            fade: Seconds to fade out. With 0 it still takes 5 ms, so that it does not click. A paused voice
                ends at once.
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
        """Plays a sound effect, on top of any others that are playing.

        Args:
            sound: A `Sample`, `Sfx`, `Sfxr`, `Module`, `Tune`, `Cue` or `pygame.mixer.Sound`, or a file's path.
            volume: From 0, silent, to 1, full.
            pan: From -1, left, to 1, right.
            pitch: A ratio from 0.1 to 4, which changes the speed too. 2 is an octave higher, and twice as fast.
            loop: Whether it repeats until it is stopped. A `Sample` repeats between its loop points, if it has
                any. Otherwise the whole sound repeats.
            priority: A whole number, higher for a sound that matters more. When the voices run out, a sound
                never takes the voice or the slot of one with a higher priority.
            slot: A number from 0 to the engine's `voices` - 1, like a pygame channel's: the sound replaces the
                last one that was played in that slot. With None, it has no slot.
            loop_start: Seconds into a sample at which the part that repeats begins. None is the sample's own
                loop point, or else its start.
            loop_end: Seconds into a sample at which that part ends. None is its own loop point, or else its
                end.
            fade: Seconds to fade in.
            delay: Seconds to wait, after the moment that `at` or `after` names.
            at: When it starts: "now", the music's next "beat" or "bar", or a time on `audio.time`. With no beat
                to wait for, or a time that has passed, it starts now.
            position: Its `(x, y)` in the game's world, from which the `Listener` works out its pan and its
                level. With None, it has no place.
            on_end: A function with no arguments, which `tick()` calls when the sound is over.
            start: Seconds into the sound at which it begins. Repeats are not affected.
            times: How many times it plays, in place of `loop=True`. With loop points it plays the start, then
                the loop this many times, and then the rest. None leaves it to `loop`.
            duration: The most seconds that it plays for, whatever its pitch. Pauses do not count. None is no
                limit.
            after: A `Voice` to wait for, in place of `at`. The sound starts as that one ends or is stopped,
                with no gap.
            bus: The `Bus` that it plays on, or that one's name. None is "effects". See
                docs/mixing.md#your-own-buses.

        Returns:
            Its `Voice`, and never None. Keep it to change or stop the sound, or else ignore it.

        Raises:
            ArgumentError: You gave both `loop=True` and `times`, or both `at` and `after`.

        Example:
            jump = ra.Sfx.preset("jump")
            audio.play(jump)
            audio.play(jump, volume=0.5, pan=-1, delay=0.3)  # softly, on the left, a moment later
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
        """Ends a frame of the game. Call it once a frame, in place of pygame's `clock.tick()`.

        It hands this frame's calls to the thread that makes the sound, so that they start together. Then it
        waits out the frame, runs your callbacks and posts the engine's events. See docs/guide.md#the-tick.

        Args:
            framerate: The frames a second to hold the game to. With 0 it does not wait. An offline engine never
                waits, and takes each frame to last what this says.

        Returns:
            The whole milliseconds since the last tick.

        Example:
            seconds = audio.tick(60) / 1000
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

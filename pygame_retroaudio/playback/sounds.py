"""Starts effects, cries and UI sounds: checks the arguments, and makes the command."""

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Final, TypeAlias

from .. import events
from ..arguments import callback, flag, integer, number, seconds
from ..errors import ArgumentError, ArgumentTypeError
from ..formats.sample import Sample, loop_of
from ..formats.source import Readable
from ..kernel.shared.blocks import Block
from ..kernel.shared.protocol import BusIndex, Order
from .compiled import Compiled, clip_of
from .cues import Cue
from .library import Library
from .listener import as_point
from .timing import schedule
from .voices import HIGHEST_PITCH, LOWEST_PITCH, Voice, VoiceTable

if TYPE_CHECKING:
    import pygame

    from ..formats.chip import Sfx
    from ..formats.theme.steps import ThemeSound

Playable: TypeAlias = "Sample | Sfx | pygame.mixer.Sound | Readable"

# The defaults of `RetroAudio.play`, which are recognised by identity.
NO_PRIORITY: Final = 0
NO_TIME: Final = 0.0
NOW: Final = "now"

_PLAY_CLIP, _PLAY_SCORE = int(Order.PLAY_CLIP), int(Order.PLAY_SCORE)
_EFFECTS = int(BusIndex.EFFECTS)
_AT_ONCE = (0.0, 0.0, 0.0)  # no fade, no delay, and no moment to wait for
_ONCE = (0.0, 0.0)  # no loop
_MOST_PRIORITY = 2**31 - 1
_PLAYERS = {
    "Sample": "audio.play()",
    "Sfx": "audio.play()",
    "Cry": "audio.play_cry()",
    "Instrument": "audio.play(instrument.sfx('C4')) or audio.synth()",
    "Theme": "audio.ui.theme",
    "Project": "audio.music.play(project.songs[0])",
    **dict.fromkeys(["Song", "Pattern", "Module"], "audio.music.play()"),
}


def file_of(given: object) -> str:
    """The start of a message about what a game gave: its path, if it gave one."""
    return f"{given}: " if isinstance(given, str | os.PathLike) else ""


def unplayable(given: object, asset: object, wanted: str) -> ArgumentTypeError:
    """The error for an asset that went to the wrong call, which names the right one."""
    kind = type(asset).__name__
    remedy = f"use {_PLAYERS[kind]}" if kind in _PLAYERS else "give an asset or its path"
    return ArgumentTypeError(f"{file_of(given)}expected {wanted}, not {kind}; {remedy}")


# The synthesis is imported when it is first needed, so that a game of samples starts without it.
@Compiled
def _sfx_score(sfx: "Sfx") -> Block:
    from ..synthesis.chip import sfx_score

    return sfx_score(sfx)


@Compiled
def _cry_score(cry: Any) -> Block:
    from ..synthesis.cry import cry_score

    return cry_score(cry)


@Compiled
def _theme_score(sound: "ThemeSound") -> Block:
    from ..synthesis.theme import theme_score

    return theme_score(sound)


class Sounds:
    def __init__(self, table: VoiceTable, library: Library, slots: int, clock: Callable[[], float]) -> None:
        self._table = table
        self._library = library
        self._slots = slots
        self._clock = clock
        self._cry: Voice | None = None

    def play(
        self, sound: Any, volume: Any, pan: Any, pitch: Any, loop: Any, priority: Any, slot: Any,
        loop_start: Any, loop_end: Any, fade: Any, delay: Any, at: Any, position: Any, on_end: Any,
    ) -> Voice:  # fmt: skip
        """Games call this many times a frame, so an argument that was left at its default is not checked."""
        voice = self._handle(sound, volume, pan, pitch, position, on_end)
        priority = (
            0 if priority is NO_PRIORITY else integer("priority", priority, -_MOST_PRIORITY, _MOST_PRIORITY)
        )
        group = 0 if slot is None else 1 + integer("slot", slot, 0, self._slots - 1)
        loop = loop is not False and flag("loop", loop)
        timing = (
            _AT_ONCE
            if fade is delay is NO_TIME and at is NOW
            else (seconds("fade", fade), *schedule(at, delay))
        )
        cue = sound if type(sound) is Cue else None
        if cue is not None and (sound := self._draw(cue, voice)) is None:
            return self._table.refuse(voice)
        order, block = (_PLAY_CLIP, clip_of(sound)) if type(sound) is Sample else self._compile(sound, voice)
        looping = _loop_frames(voice._sound, loop_start, loop_end) if loop else _ONCE
        pan, loss = (voice._pan, 0.0) if position is None else voice._heard()
        values = (voice._volume, pan, voice._pitch, loss, priority, _EFFECTS, group, *timing, *looping)
        if cue is None:
            return self._table.start(voice, order, block, values)
        with self._table.link.lock:
            cue._make_room_for(voice)
            return self._table.start(voice, order, block, values)

    def play_cry(
        self, given: Any, volume: Any, pan: Any, pitch: Any, exclusive: Any, position: Any, on_end: Any
    ) -> Voice:
        from ..formats.cry import Cry

        cry = self._library.resolve(given)
        if not isinstance(cry, Cry):
            raise unplayable(given, cry, "a Cry")
        voice = self._handle(cry, volume, pan, pitch, position, on_end)
        exclusive = flag("exclusive", exclusive)
        pan, loss = voice._heard()
        values = (voice._volume, pan, voice._pitch, loss, 0, BusIndex.CRIES, 0, *_AT_ONCE, *_ONCE, exclusive)
        block = _cry_score(cry)
        with self._table.link.lock:
            if self._cry is not None and self._cry.playing:
                return self._table.refuse(voice)
            self._cry = self._table.start(voice, _PLAY_SCORE, block, values, reserve=0)
            if voice.playing:
                self._table.when_freed[voice._index] = lambda: events.post(events.CRY_END, {"cry": cry})
        return voice

    def play_ui(self, sound: "ThemeSound | None") -> Voice:
        voice = Voice(self._table, sound, 1.0, 0.0, 1.0)
        if sound is None:
            return self._table.refuse(voice)
        return self._table.start(
            voice, _PLAY_SCORE, _theme_score(sound), (1, 0, 1, 0, 0, BusIndex.UI), reserve=0
        )

    def _handle(self, sound: object, volume: Any, pan: Any, pitch: Any, position: Any, on_end: Any) -> Voice:
        volume, pan = number("volume", volume, 0.0, 1.0), number("pan", pan, -1.0, 1.0)
        voice = Voice(self._table, sound, volume, pan, number("pitch", pitch, LOWEST_PITCH, HIGHEST_PITCH))
        if position is not None:
            voice._position = as_point("position", position)
        if on_end is not None:
            voice._on_end = callback("on_end", on_end)
        return voice

    def _draw(self, cue: Cue, voice: Voice) -> Any:
        """One of a cue's sounds, with the voice varied to go with it; or None during its cooldown."""
        with self._table.link.lock:
            picked = cue._pick(self._clock())
        if picked is None:
            return None
        voice._sound, volume, pitch = picked
        voice._volume *= volume
        voice._pitch = min(max(voice._pitch * pitch, LOWEST_PITCH), HIGHEST_PITCH)
        return voice._sound

    def _compile(self, given: object, voice: Voice) -> tuple[int, Block]:
        asset = voice._sound = self._library.resolve(given)
        if isinstance(asset, Sample):
            return _PLAY_CLIP, clip_of(asset)
        from ..formats.chip import Sfx

        if not isinstance(asset, Sfx):
            raise unplayable(given, asset, "a Sample or an Sfx")
        return _PLAY_SCORE, _sfx_score(asset)


def _loop_frames(sound: object, start: Any, end: Any) -> tuple[int, int]:
    """Where a voice loops. An sfx repeats whole, which any end but 0 says."""
    if not isinstance(sound, Sample):
        return 0, 1
    first, last = loop_of(sound) or (0, sound.frames)
    if start is not None:
        first = min(round(seconds("loop_start", start) * sound.sample_rate), max(sound.frames - 1, 0))
    if end is not None:
        last = min(round(seconds("loop_end", end) * sound.sample_rate), sound.frames)
    if first >= last and sound.frames:
        raise ArgumentError("the loop is empty; put loop_end at least one frame after loop_start")
    return first, last

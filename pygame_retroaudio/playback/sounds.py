"""Turns effects, cries and UI sounds into what the kernel plays, and starts them."""

from collections.abc import Callable
from functools import partial
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias, cast

from .. import events
from ..arguments import flag, seconds
from ..errors import ArgumentError
from ..formats.common import class_name_of
from ..formats.sample import Sample, loop_of
from ..formats.source import Readable
from ..kernel.shared.blocks import Block
from ..kernel.shared.protocol import BusIndex, SoundType
from .assets import Assets, unplayable
from .bridge.voice_table import VoiceHandle, VoiceTable
from .compiled import Compiled, clip_of
from .cues import Cue, variations_of
from .pygame_sounds import known_sounds
from .voices import Voice

if TYPE_CHECKING:
    import pygame

    from ..formats.chip import Sfx
    from ..formats.module import Module
    from ..formats.sfxr import Sfxr
    from ..formats.theme.steps import ThemeSound
    from ..formats.tune import Tune

Playable: TypeAlias = "Sample | Sfx | Sfxr | Module | Tune | pygame.mixer.Sound | Readable"


# The synthesis is imported when it is first needed, so that a game of samples starts without it.
@Compiled
def score_of_sfx(sfx: "Sfx") -> Block:
    from ..synthesis.chip import sfx_score

    return sfx_score(sfx)


@Compiled
def score_of_cry(cry: Any) -> Block:
    from ..synthesis.cry import cry_score

    return cry_score(cry)


@Compiled
def _theme_score(sound: "ThemeSound") -> Block:
    from ..synthesis.theme import theme_score

    return theme_score(sound)


class Sounds:
    def __init__(self, table: VoiceTable, assets: Assets, clock: Callable[[], float]) -> None:
        self._table = table
        self._assets = assets
        self._clock = clock
        self._cry: VoiceHandle | None = None

    @property
    def refusing(self) -> bool:
        """Whether sounds that end by themselves are being dropped."""
        return self._table.refusing

    def play_cry(
        self,
        given: Any,
        volume: Any,
        pan: Any,
        pitch: Any,
        exclusive: Any,
        position: Any,
        on_end: Any,
        bus: int,
    ) -> Voice:
        cry = self._assets.resolve(given)
        if class_name_of(cry) != "Cry":
            raise unplayable(given, cry, "a Cry")
        exclusive = flag("exclusive", exclusive)
        handle = VoiceHandle(
            self._table, volume, pan, pitch, position, on_end, bus=bus, is_effect=False, exclusive=exclusive
        )
        handle.origin = self._assets.path_of(given)
        handle.on_release = partial(events.post, events.CRY_END, {"cry": cry})
        block = score_of_cry(cry)
        with self._table.bridge:
            if self._cry is not None and self._cry.playing:
                return Voice(self._table.refuse(handle))
            self._cry = handle
            return Voice(self._table.start(handle, SoundType.SCORE, block, cry))

    def play_ui(self, sound: "ThemeSound") -> Voice:
        handle = VoiceHandle(self._table, bus=BusIndex.UI, is_effect=False)
        return Voice(self._table.start(handle, SoundType.SCORE, _theme_score(sound), sound))

    def refused(self) -> Voice:
        return Voice(self._table.refuse(VoiceHandle(self._table)))

    def resolve_and_start(
        self, handle: VoiceHandle, given: object, loop_start: object, loop_end: object
    ) -> VoiceHandle:
        """The rest of `audio.play`, for a cue, a path, a loop, or an asset's first time."""
        handle.given = given
        cue = variations_of(given) if isinstance(given, Cue) else None
        if cue is not None:
            with self._table.bridge:
                variation = cue.pick(self._clock())
            if variation is None:
                return self._table.refuse(handle)
            given = variation.sound
            handle.vary(variation.volume, variation.pitch)
        asset = self._assets.resolve(given)
        sound = self._sample_or_sfx(given, asset)
        if isinstance(sound, Sample):
            sound_type, block = SoundType.CLIP, clip_of(sound)
        else:
            sound_type, block = SoundType.SCORE, score_of_sfx(sound)
        handle.origin = self._assets.path_of(given)
        if handle.repeats:
            handle.loop(*_loop_frames(sound, loop_start, loop_end))
        with self._table.bridge:
            if cue is not None and (handle.endless or not self.refusing):
                cue.count(Voice(handle))
            # `free` looks for a pygame Sound itself.
            return self._table.start(
                handle, sound_type, block, given if id(given) in known_sounds.by_id else asset
            )

    def _sample_or_sfx(self, given: object, asset: Any) -> "Sample | Sfx":
        if isinstance(asset, Sample):
            return asset
        rate = self._table.bridge.core.rate
        match class_name_of(asset):
            case "Sfx":
                return cast("Sfx", asset)
            case "Sfxr":
                sample = self._assets.sample_of_sfxr(asset)
                clip_of.put(asset, clip_of(sample))  # so that its later plays are as quick as a Sample's
                return sample
            case "Tune":
                name = str(given) if isinstance(given, str | PathLike) else repr(asset)
                return self._assets.sample_of_tune(asset, name, rate)
            case "Module":
                return self._assets.sample_of_module(asset, rate)
        raise unplayable(given, asset, "a Sample, an Sfx, an Sfxr, a Module or a Tune")


def _loop_frames(sound: object, start: Any, end: Any) -> tuple[int, int]:
    """Where a voice loops. An sfx repeats whole, and has no use for these."""
    if not isinstance(sound, Sample):
        return 0, 0
    first, last = loop_of(sound) or (0, sound.frames)
    if start is not None:
        first = min(round(seconds("loop_start", start) * sound.sample_rate), max(sound.frames - 1, 0))
    if end is not None:
        last = min(round(seconds("loop_end", end) * sound.sample_rate), sound.frames)
    if first >= last and sound.frames:
        raise ArgumentError("the loop is empty; put loop_end at least one frame after loop_start")
    return first, last

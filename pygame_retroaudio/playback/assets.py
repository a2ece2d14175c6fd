"""What an engine has loaded: the resource limits, and assets remembered by path."""

import os
import threading
import weakref
from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from ..arguments import wrong_type
from ..errors import ArgumentTypeError, LimitError, RetroAudioError, log
from ..formats import detect
from ..formats.common import class_name_of
from ..formats.detect import Asset
from ..formats.loadable import after_load
from ..formats.sample import Sample, bytes_of
from ..formats.source import Source, file_errors, is_readable
from ..limits import Limits
from ..native.pygame_mixer import mixer
from .preparing import prepare
from .pygame_sounds import sample_of_sound

if TYPE_CHECKING:
    from concurrent.futures import Future, ThreadPoolExecutor

    from ..formats.chip import InstrumentBank
    from ..formats.module import Module
    from ..formats.sfxr import Sfxr
    from ..formats.tune import Tune
    from ..native.tracker import Player

_MAX_PATHS = 4096
_CALL_THAT_PLAYS = {
    "Sample": "audio.play()",
    "Sfx": "audio.play()",
    "Sfxr": "audio.play()",
    "Speaker": "audio.babble()",
    "Cry": "audio.play_cry()",
    "Instrument": "audio.play(instrument.sfx('C4')) or audio.synth()",
    "Theme": "audio.ui.theme",
    "Project": "audio.music.play(project.songs[0])",
    **dict.fromkeys(["Song", "Pattern", "Module", "Stream", "Stems", "Tune"], "audio.music.play()"),
}


def check_asset(name: str, value: object) -> None:
    """Refuses what is neither an asset nor something to load one from."""
    if not (class_name_of(value) or is_readable(value) or isinstance(value, mixer.Sound)):
        raise wrong_type(name, value, "an asset or its path")


def file_of(given: object) -> str:
    """The start of a message about what a game gave: its path, if it gave one."""
    return f"{given}: " if isinstance(given, str | os.PathLike) else ""


def unplayable(given: object, asset: object, wanted: str) -> ArgumentTypeError:
    """The error for an asset that went to the wrong call, which names the right one."""
    kind = class_name_of(asset) or type(asset).__name__
    remedy = f"use {_CALL_THAT_PLAYS[kind]}" if kind in _CALL_THAT_PLAYS else "give an asset or its path"
    return ArgumentTypeError(f"{file_of(given)}expected {wanted}, not {kind}; {remedy}")


def _sample_in(asset: object) -> Sample | None:
    """What an asset counts as among the loaded sounds, if it does."""
    if isinstance(asset, Sample):
        return asset
    return cast("Sfxr", asset).to_sample() if class_name_of(asset) == "Sfxr" else None


class _Remembered(NamedTuple):
    version: tuple[int, int]
    """The file's time of change and its size, when it was read."""
    asset: Asset


class Assets:
    """An asset counts against the limits until it is freed, or until nothing refers to it."""

    def __init__(self, limits: Limits, tracker: str) -> None:
        self.limits = limits
        self._tracker = tracker
        self._lock = threading.RLock()
        self._samples: weakref.WeakKeyDictionary[object, int] = weakref.WeakKeyDictionary()
        self._bytes_bound = 0  # their sum, or more if some have gone since it was last worked out
        self._modules: weakref.WeakSet[object] = weakref.WeakSet()
        self._rendered: weakref.WeakKeyDictionary[object, Sample] = weakref.WeakKeyDictionary()
        self._remembered: dict[Path, _Remembered] = {}  # the least recently used first
        self._loader: ThreadPoolExecutor | None = None
        self._spare_player: weakref.WeakKeyDictionary[Module, Player] = weakref.WeakKeyDictionary()
        after_load.add(prepare)

    @cached_property
    def instruments(self) -> "InstrumentBank":
        from ..formats.chip import InstrumentBank

        return InstrumentBank()

    def source(self, readable: Any) -> Source:
        return readable if isinstance(readable, Source) else detect.source_within(readable, self.limits)

    def path_of(self, given: object) -> Path | None:
        """The path that a game gave in an asset's place, in the form that assets are remembered by."""
        return self.source(given).path if isinstance(given, str | os.PathLike) else None

    def load(self, readable: Any) -> Asset:
        if isinstance(readable, mixer.Sound):
            return self._count_as_loaded(Sample.from_sound(readable), "the pygame Sound")
        source = self.source(readable)
        asset = detect.load(source, self.limits, self._tracker, log.warning)
        self._count_as_loaded(asset, source.name)
        prepare(asset)
        return asset

    def load_async(self, readable: Any) -> "Future[Asset]":
        from concurrent.futures import Future, ThreadPoolExecutor

        # An open file is read now, while the caller still has it open.
        readable = readable if isinstance(readable, mixer.Sound) else self.source(readable)
        with self._lock:
            self._loader = self._loader or ThreadPoolExecutor(2, "retroaudio-loader")
            try:
                return self._loader.submit(self.load, readable)
            except RuntimeError:  # no thread can be had, so it is loaded now
                self._loader = None
        future: Future[Asset] = Future()
        try:
            future.set_result(self.load(readable))
        except RetroAudioError as error:
            future.set_exception(error)
        return future

    def resolve(self, value: Any) -> Any:
        """The asset for whatever a game passed in an asset's place. A file is read again only if it changed."""
        if isinstance(value, mixer.Sound):
            return sample_of_sound(value)
        if not (isinstance(value, Source) or is_readable(value)):
            return value
        source = self.source(value)
        if source.path is None:
            return self.load(source)
        return self._remember(source.path, source)

    def sample_of_module(self, module: "Module", sample_rate: int) -> Sample:
        """One pass through a module, rendered the first time that it is asked for. It counts as a loaded sound."""
        from ..formats.module_sound import render_module

        return self._render_once(module, repr(module), partial(render_module, module, sample_rate))

    def sample_of_tune(self, tune: "Tune", name: str, sample_rate: int) -> Sample:
        """One pass through a tune, rendered and counted as a module is."""
        from .tunes import render_tune

        return self._render_once(tune, name, partial(render_tune, tune, name, sample_rate))

    def sample_of_sfxr(self, effect: "Sfxr") -> Sample:
        """Its sound, which counts as loaded from now on, if it did not."""
        if (sample := effect.to_sample()) not in self._samples:
            self._count_as_loaded(effect, "the Sfxr")
        return sample

    def keep_player(self, module: "Module", player: "Player") -> None:
        """Keeps it for the module's next play. Only one is kept, since it is as large as the module's samples."""
        with self._lock:
            self._spare_player.clear()
            self._spare_player[module] = player

    def take_player(self, module: "Module") -> "Player | None":
        return self._spare_player.pop(module, None)

    def forget(self, value: Any) -> tuple[object, Path | None]:
        """Stops counting and remembering an asset. Returns it, and its path if that is how it was given."""
        check_asset("asset", value)
        path = self.path_of(value)
        with self._lock:
            for known, (_, asset) in list(self._remembered.items()):
                if asset is value or known == path:
                    value = self._remembered.pop(known).asset
            if class_name_of(value) == "Module":
                self._spare_player.pop(value, None)
            if (sample := _sample_in(value)) is not None:
                self._samples.pop(sample, None)
            elif any(other is value for other in (*self._modules, *self._rendered)):
                self._modules.discard(value)
                self._samples.pop(self._rendered.pop(value, value), None)
        return value, path

    def close(self) -> None:
        with self._lock:
            self._remembered.clear()
            self._rendered.clear()
            self._spare_player.clear()
            if self._loader is not None:
                self._loader.shutdown(wait=False, cancel_futures=True)
                self._loader = None

    def _render_once(self, asset: "Module | Tune", name: str, render: Callable[[int], Sample]) -> Sample:
        """`render` takes the most bytes that it may use."""
        if (sample := self._rendered.get(asset)) is None:
            sample = render(self.limits.sound_bytes)
            self._count_as_loaded(sample, name)
            self._rendered[asset] = sample
        return sample

    def _remember(self, path: Path, source: Source) -> Asset:
        with file_errors(source.name):
            status = path.stat()
        version = status.st_mtime_ns, status.st_size
        with self._lock:
            known = self._remembered.pop(path, None)
            if known is not None and known.version == version:
                self._remembered[path] = known
                return known.asset
        del known  # so that the old asset no longer counts against the limits
        asset = self.load(source)
        with self._lock:
            self._remembered[path] = _Remembered(version, asset)
            if len(self._remembered) > _MAX_PATHS:
                del self._remembered[next(iter(self._remembered))]
        return asset

    def _count_as_loaded(self, asset: Asset, name: str) -> Asset:
        """At a limit, it forgets assets that were only ever played by their path, and raises if that is not enough."""
        with self._lock:
            if problem := self._limit_passed_by(asset):
                for key in self._paths_sharing_a_limit(asset):
                    del self._remembered[key]
                    if not (problem := self._limit_passed_by(asset)):
                        break
            if problem:
                raise LimitError(f"{name}: {problem}; free some with audio.free(), or pass higher Limits")
            if (sample := _sample_in(asset)) is not None:
                self._samples[sample] = size = bytes_of(sample)
                self._bytes_bound += size
            elif class_name_of(asset) == "Module":
                self._modules.add(asset)
        return asset

    def _paths_sharing_a_limit(self, asset: Asset) -> list[Path]:
        if _sample_in(asset) is None:
            return [path for path, (_, other) in self._remembered.items() if type(other) is type(asset)]
        rendered = set(map(id, self._rendered))
        return [
            path
            for path, (_, other) in self._remembered.items()
            if id(other) in rendered or _sample_in(other) is not None
        ]

    def _limit_passed_by(self, asset: Asset) -> str | None:
        """What to say if counting the asset would pass a limit."""
        limits = self.limits
        if (sample := _sample_in(asset)) is not None:
            if len(self._samples) >= limits.sounds:
                return f"the limit of {limits.sounds} loaded sounds is reached"
            room = limits.sound_bytes - bytes_of(sample)
            if self._bytes_bound > room:
                self._bytes_bound = sum(self._samples.values())
            if self._bytes_bound > room:
                return f"it would take decoded sounds over the limit of {limits.sound_bytes:,} bytes"
        elif class_name_of(asset) == "Module" and len(self._modules) >= limits.modules:
            return f"the limit of {limits.modules} loaded modules is reached"
        return None

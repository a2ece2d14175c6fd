"""From a call's arguments to a track with its first deck open. All that can fail does so here."""

from importlib import import_module
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict

from ...arguments import choice, did_you_mean, flag, integer, number, seconds
from ...errors import ArgumentError, ArgumentTypeError
from ...formats import detect
from ...formats.sample import Sample
from ...formats.source import Readable, Source, is_readable
from ...formats.stream import Stream, read_stream
from ...kernel.shared.protocol import Repeats
from ..assets import Assets, unplayable
from ..bridge.bridge import Bridge
from ..worker import Worker
from .track import Options, Place, Request, Speed, Track

if TYPE_CHECKING:
    import pygame

    from ...formats.chip import Pattern, Song
    from ...formats.module import Module
    from ...formats.sfxr import Sfxr
    from ...formats.stems import Stems
    from ...formats.tune import Tune

MusicSource: TypeAlias = (
    "Sample | Stream | Stems | Module | Tune | Song | Pattern | Sfxr | pygame.mixer.Sound | Readable"
)

MIN_BPM, MAX_BPM = 30.0, 300.0
_LEVELS = ("default", "pygame")

KINDS = ("sampled", "module", "song", "tune", "stems")
"""A module beside this one for each kind of music. Its `make_track` returns None for an asset of another kind."""


class PlayOptions(TypedDict, total=False):
    """The keyword arguments that every way of starting music takes. `Music.play` explains them."""

    times: int | None
    start: float
    loop_start: float | None
    loop_end: float | None
    step: int | None
    subsong: int
    bpm: float | None
    first_beat: float
    beats_per_bar: int
    rows_per_beat: int
    level: Literal["default", "pygame"]


class TrackOpener:
    def __init__(self, bridge: Bridge, assets: Assets, worker: Worker) -> None:
        self._bridge = bridge
        self._assets = assets
        self._worker = worker

    def load(self, given: Any) -> Any:
        self._bridge.check_open()
        asset = self._resolve(given)
        if isinstance(asset, Source):
            return read_stream(asset)
        _make_track(self._request(given, Options()), asset).open_ahead()
        return asset if is_readable(given) else given

    def open(
        self, given: Any, loop: Any, options: PlayOptions, speed: Speed, is_jingle: bool = False
    ) -> Track:
        self._bridge.check_open()
        checked = _checked(loop, options)
        track = _make_track(self._request(given, checked, is_jingle), self._resolve(given))
        place = Place(checked.start) if checked.step is None else Place(entry=0, row=checked.step)
        track.deck = track.open(place, speed, track.jumps)
        return track

    def _request(self, given: Any, options: Options, is_jingle: bool = False) -> Request:
        path = self._assets.path_of(given)
        return Request(given, path, options, is_jingle, self._bridge.core, self._assets, self._worker)

    def _resolve(self, given: Any) -> Any:
        """The asset; or for a sound file, which is streamed, its Source."""
        if is_readable(given):
            given = self._assets.source(given)
            if detect.kind_of(given) == "sampled":
                return given
        return self._assets.resolve(given)


def _make_track(request: Request, asset: object) -> Track:
    """The kind that is named like the asset's module is asked first, so that no other need be imported."""
    likeliest = type(asset).__module__.rpartition(".")[2]
    for kind in sorted(KINDS, key=lambda kind: kind != likeliest):
        track: Track | None = import_module(f".{kind}", __package__).make_track(request, asset)
        if track is not None:
            return track
    raise unplayable(request.source, asset, "sampled music, Stems, a Module, a Tune, a Song or a Pattern")


def _checked(loop: Any, options: PlayOptions) -> Options:
    known = PlayOptions.__annotations__
    for name in options:
        if name not in known:
            raise ArgumentTypeError(f"music takes no argument {name!r}{did_you_mean(name, known)}")
    step, bpm = options.get("step"), options.get("bpm")
    start = seconds("start", options.get("start", 0.0))
    if step is not None and start:
        raise ArgumentError("start and step both say where to begin; give one of them")
    loop_start, loop_end = options.get("loop_start"), options.get("loop_end")
    level = choice("level", options.get("level", "default"), _LEVELS)
    return Options(
        jumps=_jumps(loop, options.get("times")),
        loop_start=None if loop_start is None else seconds("loop_start", loop_start),
        loop_end=None if loop_end is None else seconds("loop_end", loop_end),
        start=start,
        step=None if step is None else integer("step", step, 0, 2**31),
        subsong=integer("subsong", options.get("subsong", 0), 0, 2**31),
        bpm=None if bpm is None else number("bpm", bpm, MIN_BPM, MAX_BPM),
        first_beat=seconds("first_beat", options.get("first_beat", 0.0)),
        beats_per_bar=integer("beats_per_bar", options.get("beats_per_bar", 4), 1, 64),
        replaces_metre="beats_per_bar" in options,
        rows_per_beat=integer("rows_per_beat", options.get("rows_per_beat", 4), 1, 256),
        level="pygame" if level == "pygame" else "default",
    )


def _jumps(loop: Any, times: Any) -> int | None:
    loop = None if loop is None else flag("loop", loop)
    if times is None:
        return None if loop is None else Repeats.FOREVER if loop else 0
    times = integer("times", times, 1, Repeats.FOREVER)
    if loop:
        raise ArgumentError("loop=True plays for ever and times counts passes; give one of them")
    return int(times - 1)

"""`audio.music`: checks a game's calls, and passes them on to the music's state and its tracks."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, ClassVar, Literal, Unpack

from ... import arguments
from ...arguments import callback, choice, flag, integer, number
from ...errors import ArgumentError
from ...kernel.shared import commands
from ...kernel.shared.protocol import BusIndex, Control, Moment, Repeats
from ..bus_tree import Buses, find_bus
from ..buses import EFFECT_NAMES, Bus
from ..glides import RANGES, MusicTargets, checked_targets
from ..timing import MOMENTS
from ..typos import WarnsOfTypos
from .opening import MAX_BPM, MIN_BPM, MusicSource, PlayOptions, TrackOpener
from .state import MusicState
from .track import Place, Track

_CONTROLS = {"gain": Control.VOLUME, "pan": Control.PAN, "pitch": Control.PITCH, "tempo": Control.TEMPO}


class Music(WarnsOfTypos):
    """A sound file's path is streamed, and a loaded Sample plays from memory.

    No call waits for a fade. One that raises leaves the music as it was. Those that steer or read a piece speak
    of the one last asked for, and do nothing when there is none.
    """

    _instead: ClassVar[Mapping[str, str]] = {
        "muted": "audio.buses.music.muted",
        "enabled": "audio.buses.music.muted",
        "on_beat": "the ra.BEAT event",
        "speed": "tempo",
        **{name: f"audio.buses.music.{name}" for name in EFFECT_NAMES},
    }

    def __init__(
        self, state: MusicState, opener: TrackOpener, buses: Buses, heard: Callable[[], int]
    ) -> None:
        self._state = state
        self._bridge = state.bridge
        self._opener = opener
        self._buses = buses
        self._bus = buses.music
        self._heard = heard

    def load(self, source: MusicSource) -> Any:
        """Checks a source, and returns what `play` would play: a Stream for a sound file, or else the asset.

        It decodes no sound, and leaves the music that is playing alone.
        """
        return self._opener.load(source)

    def play(
        self, source: MusicSource, loop: bool | None = None, fade: float = 0.0, **options: Unpack[PlayOptions]
    ) -> None:
        """Replaces the music and clears the queue. `loop=None` is a song's own setting, and True for the rest."""
        fade = arguments.seconds("fade", fade)
        track = self._opener.open(source, loop, options, self._state.speed)
        self._state.start(track, fade, overlap=True, moment=Moment.NOW, transition=False)

    def transition(
        self,
        source: MusicSource,
        fade: float = 1.0,
        overlap: bool = True,
        at: Literal["now", "beat", "bar"] = "now",
        *,
        loop: bool | None = None,
        **options: Unpack[PlayOptions],
    ) -> None:
        """Crossfades at equal power; or, without `overlap`, fades out and then starts the new piece.

        The fade begins now, or on the playing piece's next beat or bar if it has beats.
        """
        fade, overlap = arguments.seconds("fade", fade), flag("overlap", overlap)
        moment = MOMENTS[choice("at", at, MOMENTS)]
        track = self._opener.open(source, loop, options, self._state.speed)
        self._state.start(track, fade, overlap, moment, transition=True)

    def queue(
        self,
        source: MusicSource,
        loop: bool | None = False,
        fade: float = 0.0,
        **options: Unpack[PlayOptions],
    ) -> None:
        """Plays next, with no gap. If the piece before it loops for ever, it starts at the end of that pass.

        With `fade`, it fades in from there.
        """
        fade = arguments.seconds("fade", fade)
        self._state.queue(self._opener.open(source, loop, options, self._state.speed), fade)

    def clear_queue(self) -> None:
        """Drops the pieces that are queued. The one that is playing goes on."""
        self._state.clear_queue()

    def jingle(self, source: MusicSource, *, fade: float = 0.0, **options: Unpack[PlayOptions]) -> None:
        """Plays once in the music's place. The music then goes on from where it was."""
        fade = arguments.seconds("fade", fade)
        self._state.jingle(self._opener.open(source, False, options, self._state.speed, is_jingle=True), fade)

    def stop(self, fade: float = 0.0) -> None:
        """Stops the music, any jingle and the queue."""
        self._state.stop(arguments.seconds("fade", fade))

    def pause(self) -> None:
        self._state.pause()

    def resume(self) -> None:
        self._state.resume()

    def seek(
        self,
        seconds: float | None = None,
        *,
        pattern: int | None = None,
        step: int | None = None,
        order: int | None = None,
        row: int | None = None,
    ) -> None:
        """Goes to a time; or to a song's `pattern` (a place in its sequence) and `step`; or to a module's
        `order` and `row`. A step or row alone is in the pattern that is playing."""
        by_step, by_row = pattern is not None or step is not None, order is not None or row is not None
        if by_step + by_row + (seconds is not None) != 1:
            raise ArgumentError("seek needs one place; give seconds, or pattern and step, or order and row")
        place = Place(0.0 if seconds is None else number("seconds", seconds, 0.0, 1e9))
        if (track := self._state.current) is None:
            return
        if by_step:
            place = track.place_of_step(_index("pattern", pattern), _index("step", step) or 0)
        elif by_row:
            place = track.place_of_row(_index("order", order), _index("row", row) or 0)
        self._reopen(track, place, track.jumps_left, follow=False)

    def glide(self, seconds: float, **targets: Unpack[MusicTargets]) -> None:
        """Moves settings smoothly from where they are now, as in `audio.music.glide(2.0, tempo=1.5)`.

        Each setting reads as its goal at once, and assigning to it ends its glide. A glide goes on through
        seeks and from one piece to the next.

        Args:
            seconds: How long it takes.
            targets: The goal for any of `gain`, `pan`, `pitch` and `tempo`, which stand still while the music is
                paused; and of `volume`, `lowpass` and `highpass`, which are those of `audio.buses.music`. Pitch
                and cutoffs move evenly in octaves. To fade, use `gain`: with `game=`, `volume` is saved.
        """
        seconds = arguments.seconds("seconds", seconds)
        self._move(checked_targets("the music", MusicTargets, targets), seconds)

    @property
    def paused(self) -> bool:
        """Whether the game paused it. A cry or a jingle does not count."""
        return self._state.paused

    @property
    def playing(self) -> bool:
        """True from `play` until the music is over, fades and jingles included, except while it is paused."""
        return self._state.playing

    @property
    def source(self) -> Any:
        """What was given to play, or None."""
        track = self._state.current
        return track.source if track else None

    @property
    def queued(self) -> tuple[Any, ...]:
        """What was given to `queue` and has not started, in order."""
        return tuple(track.source for track in self._state.waiting)

    @property
    def title(self) -> str:
        """A sound file's or a module's title, or a song's name. It is empty if there is none."""
        track = self._state.current
        return track.title if track else ""

    @property
    def artist(self) -> str:
        """A sound file's artist, or a song's author. It is empty if there is none."""
        track = self._state.current
        return track.artist if track else ""

    @property
    def position(self) -> float:
        """The seconds into the piece that are being heard, counted at its own tempo."""
        heard = self._heard()
        track = self._state.current
        return min(track.deck.position(heard, self._bridge.core.rate), track.duration) if track else 0.0

    @property
    def duration(self) -> float:
        """The seconds in one pass through the piece."""
        track = self._state.current
        return track.duration if track else 0.0

    @property
    def volume(self) -> float:
        """The volume of the music bus."""
        return self._bus.volume

    @volume.setter
    def volume(self, value: float) -> None:
        self._bus.volume = value

    @property
    def gain(self) -> float:
        """The game's own level for the music, from 0 to 1. It multiplies `volume`, and is never saved.

        It holds for later pieces. Raising it does not turn up one that is fading out.
        """
        return self._state.gain

    @gain.setter
    def gain(self, value: float) -> None:
        self._set("gain", value)

    @property
    def pan(self) -> float:
        """From -1, the left, to 1, the right. It holds for later pieces and jingles too."""
        return self._state.pan

    @pan.setter
    def pan(self, value: float) -> None:
        self._set("pan", value)

    @property
    def pitch(self) -> float:
        """From 0.1 to 4 times. It changes speed and pitch together, as on a tape, and holds for later pieces."""
        return self._state.speed.pitch

    @pitch.setter
    def pitch(self, value: float) -> None:
        self._set("pitch", value)

    @property
    def loop(self) -> bool:
        """Whether the piece loops for ever. Setting it replaces a count of `times`."""
        track = self._state.current
        return track is not None and track.looping

    @loop.setter
    def loop(self, value: bool) -> None:
        value = flag("loop", value)
        if (track := self._state.current) is None:
            return
        jumps = Repeats.FOREVER if value else 0
        if not track.reopens_to_loop:
            track.jumps = jumps
            self._bridge.send(commands.set_loop(track.number, value))
        elif track.jumps_left != jumps:
            self._reopen(track, Place(self.position), jumps, follow=True)

    @property
    def tempo(self) -> float:
        """From 0.5 to 2 times, at constant pitch. It holds for later songs, modules and tunes too."""
        track = self._state.current
        return 1.0 if track and not track.has_tempo else self._state.speed.tempo

    @tempo.setter
    def tempo(self, value: float) -> None:
        self._set("tempo", value)

    @property
    def bpm(self) -> float | None:
        """A song's beats a minute, 30..300, before `tempo`; a tune's at this place; or what sampled music was given."""
        track = self._state.current
        return track.bpm if track else None

    @bpm.setter
    def bpm(self, value: float) -> None:
        value = number("bpm", value, MIN_BPM, MAX_BPM)
        with self._bridge:
            if track := self._state.current:
                track.set_bpm(value)
                self._bridge.send(commands.set_own_tempo(track.number, track.own_tempo))

    @property
    def step(self) -> int | None:
        """A song's step within its pattern."""
        track = self._state.current
        return track.step if track else None

    @property
    def pattern(self) -> int | None:
        """A song's place in its sequence, or the number of a module's pattern."""
        track = self._state.current
        return track.pattern if track else None

    @property
    def order(self) -> int | None:
        """A module's place in its order list."""
        track = self._state.current
        return track.order if track else None

    @property
    def row(self) -> int | None:
        """A module's row within its pattern."""
        track = self._state.current
        return track.row if track else None

    @property
    def channels(self) -> tuple[str | int, ...]:
        """A song's channel names, the names of Stems, or a module's or a tune's channel numbers. Others have none."""
        track = self._state.current
        return track.mix.names if track else ()

    @property
    def levels(self) -> tuple[float, ...]:
        """How loud each channel is, 0..1, for meters."""
        track = self._state.current
        levels = track.deck.levels() if track else []
        return (0.0,) * len(levels) if self._state.paused else tuple(levels)

    def mute(self, channel: str | int, muted: bool = True) -> None:
        muted = flag("muted", muted)
        if track := self._state.current:
            self._switch(track, track.mix.muted, channel, muted)

    def solo(self, channel: str | int, soloed: bool = True) -> None:
        """While any channel is soloed, only soloed ones are heard."""
        soloed = flag("soloed", soloed)
        if track := self._state.current:
            self._switch(track, track.mix.soloed, channel, soloed)

    def fade_channel(self, channel: str | int, volume: float, seconds: float = 1.0) -> None:
        """Fades a channel in or out as a layer, apart from its mute and solo."""
        volume, seconds = number("volume", volume, 0.0, 1.0), arguments.seconds("seconds", seconds)
        with self._bridge:
            if track := self._state.current:
                index = track.mix.index(channel)
                track.mix.volumes[index] = volume
                self._bridge.send(commands.fade_channel(track.number, index, volume, seconds))

    def audible(self, channel: str | int) -> bool:
        """Whether mute, solo and its layer's volume let a channel through."""
        track = self._state.current
        return track is not None and track.mix.gain(track.mix.index(channel)) > 0

    def duck(
        self,
        under: Bus | str | Iterable[Bus | str] | None = "ui",
        volume: float = 0.3,
        *,
        attack: float = 0.05,
        release: float = 0.4,
    ) -> None:
        """Turns the music down while there is sound on other buses.

        Args:
            under: A bus or its name, or a list of them. None ends the ducking.
            volume: How loud the music is meanwhile, from 0 to 1.
            attack: Seconds that it takes to go down.
            release: Seconds that it takes to come back.
        """
        if isinstance(under, Iterable) and not isinstance(under, str | bytes):
            given = under
        else:
            given = [] if under is None else [under]
        keys = {find_bus(self._buses, each, "under") for each in given}
        for key in keys:
            if key.parent is None or any(bus.index == BusIndex.MUSIC for bus in key.path()):
                raise ArgumentError(
                    f"under cannot be {key.name!r}, since the music would duck under itself; "
                    "use a bus that is apart from the music's, such as 'ui', 'effects' or 'cries'"
                )
        self._bridge.send(
            commands.set_ducking(
                keys=sum(1 << key.index for key in keys),
                volume=number("volume", volume, 0.0, 1.0),
                attack=arguments.seconds("attack", attack),
                release=arguments.seconds("release", release),
            )
        )

    @property
    def on_step(self) -> Callable[[int], object] | None:
        """Called from `tick()` with a song's step or a module's row, as each is heard."""
        return self._state.on_step

    @on_step.setter
    def on_step(self, value: Callable[[int], object] | None) -> None:
        self._state.on_step = callback("on_step", value)

    @property
    def on_pattern(self) -> Callable[[int], object] | None:
        """Called from `tick()` with the place in a song's sequence or a module's orders, as a pattern begins."""
        return self._state.on_pattern

    @on_pattern.setter
    def on_pattern(self, value: Callable[[int], object] | None) -> None:
        self._state.on_pattern = callback("on_pattern", value)

    @property
    def on_end(self) -> Callable[[], object] | None:
        """Called from `tick()` when a piece ends by itself, along with the MUSIC_END event."""
        return self._state.on_end

    @on_end.setter
    def on_end(self, value: Callable[[], object] | None) -> None:
        self._state.on_end = callback("on_end", value)

    def _reopen(self, track: Track, place: Place, jumps: int, follow: bool) -> None:
        self._state.seek(track, track.open(place, self._state.speed, jumps), follow)

    def _set(self, name: str, value: object) -> None:
        self._move({name: number(name, value, *RANGES[name])}, 0.0)

    def _move(self, goals: dict[str, Any], seconds: float) -> None:
        with self._bridge:
            if goals.get("tempo", 1) != 1 and (track := self._state.current) and not track.has_tempo:
                raise track.cannot(
                    "tempo apart from its pitch", "set pitch, or use a song, a module or a tune"
                )
            for name, goal in goals.items():
                if name in _CONTROLS:
                    self._state.set_control(_CONTROLS[name], goal, seconds)
                else:
                    self._bus.glide(seconds, **{name: goal})

    def _switch(self, track: Track, members: set[int], channel: str | int, on: bool) -> None:
        with self._bridge:
            (members.add if on else members.discard)(track.mix.index(channel))
            for index in range(len(track.mix.names)):
                self._bridge.send(commands.mute_channel(track.number, index, track.mix.silenced(index)))


def _index(name: str, value: int | None) -> int | None:
    return None if value is None else integer(name, value, 0, 2**31)

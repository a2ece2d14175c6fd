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
    """`audio.music`: plays one piece of background music at a time, of any kind.

    No call waits for a fade, and one that raises leaves the music as it was. Calls and properties refer to the
    piece that you last asked for, and do nothing when there is none. A call that cannot apply to that kind of
    music raises `UnsupportedError`. See docs/music.md#what-each-kind-can-do.

    Below, recorded music is a sound file such as an OGG, a `Sample`, a `Stream` or `Stems`. A song is a chip
    `Song` or a `Pattern`, a module is a tracker file such as an XM, and a tune is MIDI or MML.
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
        """Gets a piece ready ahead of time, and raises what `play` would. The music that is playing goes on.

        It does the slow part of starting a song, a tune or a module, so call it while a level loads. Only the
        module that was loaded last is kept ready.

        Args:
            source: As for `play`.

        Returns:
            What to give to `play`: a `Stream` for a sound file, of which nothing is decoded yet; or else the
            asset.

        Example:
            battle = audio.music.load("cavern.xm")  # while the level loads
            audio.music.play(battle)  # later
        """
        return self._opener.load(source)

    def play(
        self, source: MusicSource, loop: bool | None = None, fade: float = 0.0, **options: Unpack[PlayOptions]
    ) -> None:
        """Starts a piece of music, in place of what is playing and queued. Most music loops unless you say not to.

        Args:
            source: A `Sample`, `Stream`, `Stems`, `Module`, `Tune`, `Song`, `Pattern`, `Sfxr` or
                `pygame.mixer.Sound`; or a path, a file's bytes or a file that is open in binary mode. A sound
                file is decoded as it plays, so a long one starts at once.
            loop: Whether it repeats for ever. None is a song's or a tune's own `loop`, and True for other
                kinds.
            fade: Seconds to fade in.
            **options: Any of the following.
            times: How many times it plays, from 1, in place of `loop=True`. With loop points it plays the
                intro, then the loop this many times, and then the rest.
            start: Seconds into the piece at which it begins; 0 if left out. Repeats are not affected.
            loop_start: Seconds into recorded music or a tune that it loops back to, in place of its own loop
                point.
            loop_end: Seconds into recorded music or a tune at which it turns back, in place of its own loop
                point.
            step: The step at which a song begins, in place of `start`. Steps count from 0 through its whole
                sequence.
            subsong: Which piece to play, in a module that holds several; 0, the first, if left out.
            bpm: Beats a minute, from 30 to 300. It sets a song's tempo, or a tune's at its first note. For
                recorded music it says what tempo the recording has, so that it gets beats.
            first_beat: Seconds into recorded music at which its first bar begins; 0 if left out. It needs
                `bpm`.
            beats_per_bar: From 1 to 64. If left out it is 4, or what a tune's own time signatures say.
            rows_per_beat: How many of a module's rows make a beat, from 1 to 256; 4 if left out.
            level: With "pygame", a module or a MIDI file is about as loud as in pygame. If left out it is
                "default". Other kinds ignore it. See docs/modules.md#loudness.

        Raises:
            MissingFileError: There is no such file.
            FormatError: The file is damaged, or of no known kind.
            UnsupportedError: An option does not apply to this kind of music.

        Example:
            audio.music.play("town.ogg", fade=0.5)
        """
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
        """Fades from the piece that is playing to another, and clears the queue. See docs/music.md#transitions.

        Args:
            source: The new piece, as for `play`.
            fade: Seconds that the fade takes.
            overlap: With True the new piece fades in while the old one fades out, and the loudness stays even.
                With False the old one fades out, and then the new one starts at full volume.
            at: When the fade begins: "now", or on the old piece's next "beat" or "bar". If that has no beats,
                it begins now.
            loop: As for `play`.
            **options: As for `play`.

        Example:
            audio.music.play("town.ogg")
            audio.music.transition("battle.ogg", fade=2.0)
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
        """Adds a piece to play after the present one, with no gap. With no music, it starts at once.

        If the piece before it loops for ever, it starts when that one would next repeat. See
        docs/music.md#the-queue.

        Args:
            source: As for `play`.
            loop: Whether it repeats for ever once its turn has come. None is as for `play`.
            fade: Seconds to fade in, once its turn has come.
            **options: As for `play`.

        Raises:
            LimitError: 64 pieces are waiting already.
        """
        fade = arguments.seconds("fade", fade)
        self._state.queue(self._opener.open(source, loop, options, self._state.speed), fade)

    def clear_queue(self) -> None:
        """Drops the pieces that are queued. The one that is playing goes on."""
        self._state.clear_queue()

    def jingle(self, source: MusicSource, *, fade: float = 0.0, **options: Unpack[PlayOptions]) -> None:
        """Interrupts the music with a short piece, such as a fanfare. The music then goes on from where it was.

        Args:
            source: As for `play`. It plays once, unless you give `times`.
            fade: Seconds for the jingle to fade in.
            **options: As for `play`.

        Example:
            audio.music.jingle(ra.Tune.from_mml("T180 L8 C E G > C"))
        """
        fade = arguments.seconds("fade", fade)
        self._state.jingle(self._opener.open(source, False, options, self._state.speed, is_jingle=True), fade)

    def stop(self, fade: float = 0.0) -> None:
        """Stops the music and any jingle, and clears the queue.

        Args:
            fade: Seconds to fade out.
        """
        self._state.stop(arguments.seconds("fade", fade))

    def pause(self) -> None:
        """Holds the music, or a jingle, where it is until `resume()`."""
        self._state.pause()

    def resume(self) -> None:
        """Lets the music go on from where `pause()` held it."""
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
        """Jumps to a place in the piece.

        Give `seconds`; or a song's `pattern` and `step`; or a module's `order` and `row`.

        Args:
            seconds: The time from the start of the piece.
            pattern: A place in a song's sequence, from 0. None is the pattern that is playing.
            step: A step in that pattern, from 0. None is its first.
            order: A place in a module's order list, from 0. None is the pattern that is playing.
            row: A row in that pattern, from 0. None is its first.

        Raises:
            ArgumentError: You gave no place, or more than one kind of place.
        """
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
        """Moves settings smoothly from where they are now. See docs/music.md#glides.

        Each setting reads as its goal at once, and assigning to it ends its glide. A glide goes on through
        seeks and from one piece to the next. While the music is paused, the glides of `gain`, `pan`, `pitch`
        and `tempo` stand still. Pitch and frequencies move evenly in octaves.

        Args:
            seconds: How long it takes.
            **targets: The goal for any of the following. The others stay as they are.
            gain: From 0 to 1. Use this one to fade the music.
            pan: From -1, left, to 1, right.
            pitch: A ratio from 0.1 to 4, which changes the speed too.
            tempo: A ratio from 0.5 to 2, which leaves the pitch alone.
            volume: The music bus's, from 0 to 1. With `game=`, it is saved as the player's setting.
            lowpass: The music bus's, which muffles: from 20 to 20000 Hz, or None for off.
            highpass: The music bus's, which thins: from 20 to 20000 Hz, or None for off.

        Example:
            audio.music.glide(0.5, pitch=0.9, lowpass=400)  # under water
            audio.music.glide(0.5, pitch=1, lowpass=None)  # and out again
        """
        seconds = arguments.seconds("seconds", seconds)
        self._move(checked_targets("the music", MusicTargets, targets), seconds)

    @property
    def paused(self) -> bool:
        """Whether `pause()` is holding the music. Waiting for a cry or a jingle does not count."""
        return self._state.paused

    @property
    def playing(self) -> bool:
        """True from `play` until the music is over, fades and jingles included, except while it is paused."""
        return self._state.playing

    @property
    def source(self) -> Any:
        """What you gave to `play`, `transition` or `queue` for the present piece; or None, if there is no music."""
        track = self._state.current
        return track.source if track else None

    @property
    def queued(self) -> tuple[Any, ...]:
        """What was given to `queue` and has not started, in order."""
        return tuple(track.source for track in self._state.waiting)

    @property
    def title(self) -> str:
        """The title of a sound file, a module or a tune, or a song's name. It is empty if there is none."""
        track = self._state.current
        return track.title if track else ""

    @property
    def artist(self) -> str:
        """The artist of a sound file or a tune, or a song's author. It is empty if there is none."""
        track = self._state.current
        return track.artist if track else ""

    @property
    def position(self) -> float:
        """How many seconds into the piece is being heard, whatever the `tempo` and `pitch`. It is 0 with no music."""
        heard = self._heard()
        track = self._state.current
        return min(track.deck.position(heard, self._bridge.core.rate), track.duration) if track else 0.0

    @property
    def duration(self) -> float:
        """How many seconds the piece lasts, once through. It is 0 with no music."""
        track = self._state.current
        return track.duration if track else 0.0

    @property
    def volume(self) -> float:
        """The player's music volume, from 0 to 1. It is the same as `audio.buses.music.volume`.

        It is 1 at first. With `game=` it is saved, so use `gain` for the game's own changes of level.
        """
        return self._bus.volume

    @volume.setter
    def volume(self, value: float) -> None:
        self._bus.volume = value

    @property
    def gain(self) -> float:
        """The game's own level for the music, from 0 to 1. It multiplies `volume`, and is never saved.

        It is 1 at first, and holds for later pieces. Raising it does not turn up one that is fading out.
        """
        return self._state.gain

    @gain.setter
    def gain(self, value: float) -> None:
        self._set("gain", value)

    @property
    def pan(self) -> float:
        """From -1, left, to 1, right. It is 0 at first, and holds for later pieces and jingles too."""
        return self._state.pan

    @pan.setter
    def pan(self, value: float) -> None:
        self._set("pan", value)

    @property
    def pitch(self) -> float:
        """A ratio from 0.1 to 4, which changes the speed too. It is 1 at first, and holds for later pieces."""
        return self._state.speed.pitch

    @pitch.setter
    def pitch(self, value: float) -> None:
        self._set("pitch", value)

    @property
    def loop(self) -> bool:
        """Whether the present piece repeats for ever. Assigning to it replaces a count of `times`."""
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
        """How fast the music goes, as a ratio from 0.5 to 2, with no change of pitch.

        It is 1 at first, and holds for later songs, modules and tunes. Recorded music cannot do this, so use
        `pitch`; while it plays, this reads 1.
        """
        track = self._state.current
        return 1.0 if track and not track.has_tempo else self._state.speed.tempo

    @tempo.setter
    def tempo(self, value: float) -> None:
        self._set("tempo", value)

    @property
    def bpm(self) -> float | None:
        """The beats a minute of a song or a tune, from 30 to 300, before `tempo` multiplies them.

        A tune's is that of the place that is playing. For recorded music it reads what `bpm=` said, and for a
        module it is None. Neither of those can be assigned to.
        """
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
        """The step that a song has reached within its pattern, from 0. It is None for other kinds."""
        track = self._state.current
        return track.step if track else None

    @property
    def pattern(self) -> int | None:
        """A song's place in its sequence, or the number of the pattern that a module is playing. Otherwise None."""
        track = self._state.current
        return track.pattern if track else None

    @property
    def order(self) -> int | None:
        """A module's place in its order list, which is the sequence of its patterns. It is None for other kinds."""
        track = self._state.current
        return track.order if track else None

    @property
    def row(self) -> int | None:
        """The row that a module has reached within its pattern, from 0. It is None for other kinds."""
        track = self._state.current
        return track.row if track else None

    @property
    def channels(self) -> tuple[str | int, ...]:
        """The parts of the piece that can be muted one by one, such as its bass and its drums.

        They are names for a song or `Stems`, and numbers for a module or a tune. Other music has none.
        """
        track = self._state.current
        return track.mix.names if track else ()

    @property
    def levels(self) -> tuple[float, ...]:
        """How loud each of the `channels` is just now, from 0 to 1, for drawing meters."""
        track = self._state.current
        levels = track.deck.levels() if track else []
        return (0.0,) * len(levels) if self._state.paused else tuple(levels)

    def mute(self, channel: str | int, muted: bool = True) -> None:
        """Silences one part of the present piece, or lets it be heard again.

        Args:
            channel: One of `channels`, by its name or its number.
            muted: True silences it, and False undoes that.
        """
        muted = flag("muted", muted)
        if track := self._state.current:
            self._switch(track, track.mix.muted, channel, muted)

    def solo(self, channel: str | int, soloed: bool = True) -> None:
        """Picks out one part of the present piece. While any channel is soloed, only soloed ones are heard.

        Args:
            channel: One of `channels`, by its name or its number.
            soloed: True solos it, and False undoes that.
        """
        soloed = flag("soloed", soloed)
        if track := self._state.current:
            self._switch(track, track.mix.soloed, channel, soloed)

    def fade_channel(self, channel: str | int, volume: float, seconds: float = 1.0) -> None:
        """Fades one part of the present piece in or out. Its mute and solo still apply. See docs/music.md#layers.

        Args:
            channel: One of `channels`, by its name or its number.
            volume: The goal, from 0 to 1.
            seconds: How long it takes.

        Example:
            audio.music.play(ra.Stems({"lead": "lead.ogg", "drums": "drums.ogg"}))
            audio.music.fade_channel("drums", 0, seconds=0)  # no drums at first
            audio.music.fade_channel("drums", 1, seconds=2)  # later, as the danger grows
        """
        volume, seconds = number("volume", volume, 0.0, 1.0), arguments.seconds("seconds", seconds)
        with self._bridge:
            if track := self._state.current:
                index = track.mix.index(channel)
                track.mix.volumes[index] = volume
                self._bridge.send(commands.fade_channel(track.number, index, volume, seconds))

    def audible(self, channel: str | int) -> bool:
        """Tells whether a part of the piece is let through by `mute`, `solo` and the goal of `fade_channel`.

        Args:
            channel: One of `channels`, by its name or its number.
        """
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
        """Has the music turn itself down whenever certain other sounds play, so that they stand out.

        Call it once: it holds for later pieces, and leaves the music's `volume` as it is.

        Args:
            under: The `Bus` that those sounds play on, or its name, or a list of them. None turns ducking off.
            volume: The share of its level that the music keeps meanwhile, from 0 to 1.
            attack: Seconds that it takes to go down.
            release: Seconds that it takes to come back.

        Raises:
            ArgumentError: `under` is the master, the music's own bus, or one that feeds the music's.

        Example:
            audio.music.duck(under=["ui", "cries"], volume=0.3)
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
        """A function that `tick()` calls with the number of each step of a song, or row of a module; or None."""
        return self._state.on_step

    @on_step.setter
    def on_step(self, value: Callable[[int], object] | None) -> None:
        self._state.on_step = callback("on_step", value)

    @property
    def on_pattern(self) -> Callable[[int], object] | None:
        """A function that `tick()` calls as each pattern begins; or None.

        It is given the place in the song's sequence, or in the module's order list.
        """
        return self._state.on_pattern

    @on_pattern.setter
    def on_pattern(self, value: Callable[[int], object] | None) -> None:
        self._state.on_pattern = callback("on_pattern", value)

    @property
    def on_end(self) -> Callable[[], object] | None:
        """A function with no arguments, which `tick()` calls when a piece ends by itself; or None.

        `MUSIC_END` is posted at the same time. Stopping or replacing the music does neither.
        """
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

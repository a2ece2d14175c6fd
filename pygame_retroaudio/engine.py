"""`RetroAudio`: wires the parts together and delegates to them."""

import atexit
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, Literal, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .arguments import PointLike, callback, choice, flag, integer, seconds, wrong_type
from .errors import ArgumentTypeError, LimitError, UnsupportedError
from .formats.source import Readable, StrPath
from .kernel.mixer.core import Core
from .kernel.shared.protocol import Interpolation, PanLaw, Size, Stealing
from .limits import Limits
from .outputs import choose
from .outputs.opening import device_names
from .playback.assets import Assets, check_asset
from .playback.bridge.bridge import Bridge, guarded
from .playback.bridge.calls import FrameCalls
from .playback.bridge.dispatcher import Dispatcher
from .playback.bridge.service import ServiceThread
from .playback.bridge.voice_table import VoiceTable
from .playback.bus_tree import Buses, find_bus
from .playback.buses import EFFECT_NAMES, Bus
from .playback.compiled import clip_of
from .playback.cues import Cue, variations_of
from .playback.listener import Listener
from .playback.mix import Mix
from .playback.music.opening import TrackOpener
from .playback.music.player import Music
from .playback.music.state import MusicState
from .playback.pygame_sounds import known_sounds
from .playback.recording import Recorder, Recording, make_history, read_history
from .playback.sounds import Playable, Sounds, score_of_sfx
from .playback.stats import Stats, read_stats
from .playback.typos import WarnsOfTypos
from .playback.ui.player import UiPlayer
from .playback.ui.sounds import UiSounds
from .playback.voices import Voice
from .playback.worker import Worker

if TYPE_CHECKING:
    from concurrent.futures import Future

    import pygame

    from .formats.chip import Instrument, InstrumentBank
    from .formats.cry import Cry
    from .formats.speaker import Speaker
    from .playback.babble import Speech
    from .playback.preferences import Preferences
    from .playback.synth import Synth

State: TypeAlias = Literal["running", "suspended", "closed"]

_MAX_FRAMES = 1 << 40
_STEALING = {
    "oldest": Stealing.OLDEST,
    "quietest": Stealing.QUIETEST,
    "lowest_priority": Stealing.LOWEST_PRIORITY,
    "none": Stealing.NEVER,
}
_INTERPOLATIONS = {
    "linear": Interpolation.LINEAR,
    "nearest": Interpolation.NEAREST,
    "sinc": Interpolation.SINC,
}
_PAN_LAWS = {"balance": PanLaw.BALANCE, "linear": PanLaw.HALVED, "constant_power": PanLaw.CONSTANT_POWER}


class RetroAudio(WarnsOfTypos, FrameCalls):
    """The audio engine. Make one as the game starts, play sounds with it, and call `tick()` once a frame.

    The defaults suit most games. It closes itself when Python exits. Call `tick()` from the game loop's thread;
    any other call may come from any thread.

    Args:
        output: Where the sound goes. "mixer" is pygame's mixer. "queue" is a slower way into that mixer.
            "silent" is nowhere, though time passes and sounds end. "auto" takes the first of those three that
            works. "offline" gives the sound to `render()`, for tests and exports. See
            docs/guide.md#outputs-and-devices.
        sample_rate: How many frames of sound it makes a second, from 8000 to 192000. A frame of sound is one
            value for each speaker. If pygame's mixer is open already, as it is after `pygame.init()`, its rate
            is used instead.
        buffer: How many frames of sound it makes at a time, from 128 to 8192. Fewer give less delay, and more
            are safer on a slow computer. If pygame's mixer is open already, it keeps its own.
        voices: How many effects and synth notes can play at once, from 1 to 256. Music, cries and UI sounds do
            not count.
        steal: Which sound is cut off when all the voices are in use: the "oldest", the "quietest", or the one
            with the "lowest_priority". With "none", the new sound is refused. See
            docs/guide.md#when-too-many-sounds-play.
        tracker: The library that plays modules, which are music files such as MOD and XM: "openmpt", "xmp", or
            "auto" for the first of those that is there. See docs/modules.md#the-two-libraries.
        device: A sound card's name, from `devices()`. None is the system's usual one.
        interpolation: How a recorded effect is played at another pitch or sample rate. "sinc" is clean,
            "linear" is duller with some grit, and "nearest" is gritty, like an old console. Recorded music
            always uses "sinc".
        pan_law: How loud a sound in the centre is on each side, compared with one that is panned all the way to
            that side: 1 for "balance", 0.707 for "constant_power" and 0.5 for "linear".
        overload: What happens when the sounds add up to more than the output can hold. "limit" turns the mix
            down for that moment. "clamp" cuts off its peaks, which distorts.
        limits: A `Limits`, which says how much may be loaded. None is `Limits()`.
        game: A name for your game, under which the player's volumes, theme and sound switches are saved for the
            next run. With None, nothing is saved. See docs/themes.md#saved-settings.

    Raises:
        DeviceError: The output or sound card that you asked for cannot be opened. "auto" warns instead.

    Example:
        audio = ra.RetroAudio()
        audio.play(ra.Sfx.preset("coin"))
        audio.tick(60)  # once a frame, in place of clock.tick(60)
    """

    _instead: ClassVar[Mapping[str, str]] = {
        "mute": "audio.buses.master.muted, or audio.enabled",
        "muted": "audio.buses.master.muted, or audio.enabled",
        "paused": "audio.suspend()",
        "theme": "audio.ui.theme",
        **{name: f"audio.buses.master.{name}" for name in EFFECT_NAMES},
    }

    def __init__(
        self,
        output: Literal["auto", "mixer", "queue", "silent", "offline"] = "auto",
        sample_rate: int = 48000,
        buffer: int = 512,
        voices: int = 32,
        steal: Literal["oldest", "quietest", "lowest_priority", "none"] = "oldest",
        tracker: Literal["auto", "openmpt", "xmp"] = "auto",
        *,
        device: str | None = None,
        interpolation: Literal["linear", "nearest", "sinc"] = "sinc",
        pan_law: Literal["balance", "linear", "constant_power"] = "balance",
        overload: Literal["limit", "clamp"] = "limit",
        limits: Limits | None = None,
        game: str | None = None,
    ) -> None:
        if not isinstance(limits, Limits | None):
            raise wrong_type("limits", limits, "Limits(...)")
        if not isinstance(device, str | None):
            raise wrong_type("device", device, "a sound card's name")
        if game is not None:
            from .playback import preferences

            preferences.settings_path(game)  # refuses a bad name before any device is opened
        voices = integer("voices", voices, 1, Size.SLOTS)
        settings: dict[str, Any] = {
            "voices": voices,
            "stealing": _STEALING[choice("steal", steal, _STEALING)],
            "interpolation": _INTERPOLATIONS[choice("interpolation", interpolation, _INTERPOLATIONS)],
            "pan_law": _PAN_LAWS[choice("pan_law", pan_law, _PAN_LAWS)],
            "hard_clamp": choice("overload", overload, ("limit", "clamp")) == "clamp",
        }
        self._assets = Assets(limits or Limits(), choice("tracker", tracker, ("auto", "openmpt", "xmp")))
        self._output = choose.open_output(
            choice("output", output, choose.NAMES),
            integer("sample_rate", sample_rate, 8000, 192000),
            integer("buffer", buffer, 128, 8192),
            device,
        )
        rate = self._output.rate
        self._history = make_history(rate)
        core = Core(rate, history=self._history, **settings)
        self._bridge = bridge = Bridge(core)
        self._worker = Worker(bridge, threaded=self._output.has_device)
        self._voices = VoiceTable(bridge)
        self._music_state = MusicState(bridge, delayed=output != "offline")
        self._dispatcher = Dispatcher(self._voices, self._music_state, self._output, self._worker)
        self._service = ServiceThread(self._dispatcher)
        self._listener = Listener(self._voices)
        self._sounds = Sounds(self._voices, self._assets, self._dispatcher.time)
        self._connect(
            self._dispatcher,
            slots=voices,
            voice_type=Voice,
            clips=clip_of.by_id,
            scores=score_of_sfx.by_id,
            sounds=known_sounds.by_id,
            bus_index=self._bus_index,
            resolve_and_start=self._sounds.resolve_and_start,
        )
        self._mix = mix = Mix(bridge)
        mix.master.on_pause = self._state_changed
        self._buses = Buses(mix)
        opener = TrackOpener(bridge, self._assets, self._worker)
        self._music = Music(self._music_state, opener, self._buses, self._dispatcher.heard)
        self._ui_player = UiPlayer(bridge, self._sounds, mix.master, self._assets.limits)
        self._ui = UiSounds(self._ui_player)
        self._recorder = Recorder(core, self._history, self._worker)
        self._on_state_change: Callable[..., object] | None = None
        self._finished = False
        self._preferences: Preferences | None = None
        if game is not None:
            self._preferences = preferences.Preferences(game, mix, self._ui_player)
            bridge.each_tick(self._preferences.tick)
        self._dispatcher.start()
        if self._output.has_device or game is not None:
            # This also keeps the engine alive for as long as the audio thread may call into it.
            atexit.register(self.close)
        self._output.reconnect()
        if output != "offline":
            self._service.start()

    @staticmethod
    def devices() -> list[str]:
        """Lists the names of the sound cards, for `RetroAudio(device=...)`. You can call it on the class."""
        return device_names()

    @property
    def music(self) -> Music:
        """The `Music` player, for background music: `audio.music.play(...)`."""
        return self._music

    @property
    def ui(self) -> UiSounds:
        """The `UiSounds`, for menus and buttons: `audio.ui.play("confirm")`."""
        return self._ui

    @property
    def buses(self) -> Buses:
        """The `Buses`: groups of sounds, each with its own volume, pause switch and effects."""
        return self._buses

    @property
    def listener(self) -> Listener:
        """The `Listener`: where the player's ears are, for sounds that have a `position`."""
        return self._listener

    def load(self, source: "Readable | pygame.mixer.Sound") -> Any:
        """Reads a sound, a piece of music or any other asset. The content tells its kind, whatever its name.

        A code editor cannot tell which kind comes back. If you know, use that class's own loader, such as
        `Sample.load`. For a long recording, give its path to `audio.music` instead, which reads it as it plays.

        Args:
            source: A path, a file's bytes, a file that is open in binary mode, or a `pygame.mixer.Sound`, which
                is copied.

        Returns:
            The asset: a `Sample` for a sound file, a `Module` for tracker music, a `Tune` for MIDI, and so on.

        Raises:
            MissingFileError: There is no such file.
            FormatError: The file is damaged, or of no known kind.
            LimitError: The file is too large, or too much is loaded. See `Limits`.

        Example:
            splash = audio.load("splash.wav")
            audio.play(splash)
        """
        self._bridge.check_open()
        return self._assets.load(source)

    def load_async(self, source: "Readable | pygame.mixer.Sound") -> "Future[Any]":
        """Loads an asset on another thread, so that the game goes on meanwhile.

        Args:
            source: As for `load`.

        Returns:
            A `concurrent.futures.Future`. Its `done()` says whether the asset is ready. Its `result()` waits,
            and then returns the asset or raises the error.
        """
        self._bridge.check_open()
        return self._assets.load_async(source)

    def free(self, asset: object) -> None:
        """Stops an asset wherever it plays, forgets its path, and takes it off the engine's `Limits`.

        You seldom need this: an asset's memory is freed anyway once it has stopped and the game has dropped it.

        Args:
            asset: An asset, its path, or a `Cue`, all of whose sounds are freed.
        """
        for each in variations_of(asset).sounds if isinstance(asset, Cue) else [asset]:
            found, path = self._assets.forget(each)
            with self._bridge:
                self._voices.stop_matching(found, path)
                tracks = self._music_state.tracks()
                self._music_state.drop([track for track in tracks if track.plays(found, path)])

    @property
    def instruments(self) -> "InstrumentBank":
        """The `InstrumentBank` in which `synth("id")`, and a `Pattern` played by itself, find their instruments.

        It is empty at first. Assign a bank, a list of instruments or a bank's path, or add to it with `|=`.
        """
        return self._assets.instruments

    @instruments.setter
    def instruments(self, value: "InstrumentBank | Iterable[Instrument] | Readable") -> None:
        from .formats.chip import InstrumentBank

        self._assets.instruments = InstrumentBank(self._assets.resolve(value))

    def play_cry(
        self,
        cry: "Cry | Readable",
        volume: float = 1.0,
        pan: float = 0.0,
        pitch: float = 1.0,
        *,
        exclusive: bool = True,
        position: PointLike | None = None,
        on_end: Callable[[], object] | None = None,
        bus: Bus | str | None = None,
    ) -> Voice:
        """Plays a creature's call, unless one is playing already. See docs/cries.md#playing.

        Args:
            cry: A `Cry`, or its path.
            volume: From 0, silent, to 1, full.
            pan: From -1, left, to 1, right.
            pitch: A ratio from 0.1 to 4, which changes the speed too. 2 is an octave higher.
            exclusive: Whether it pauses the music and mutes the effects until it ends.
            position: Its `(x, y)` in the game's world, for the `Listener`. With None, it has no place.
            on_end: A function with no arguments, which `tick()` calls when the cry is over.
            bus: The `Bus` that it plays on, or that one's name. None is "cries".

        Returns:
            Its `Voice`. If another cry was playing, that voice's `playing` is False.

        Example:
            audio.play_cry(ra.Cry.generate("slime"))
        """
        index = self._bus_index("cries" if bus is None else bus)
        return self._sounds.play_cry(cry, volume, pan, pitch, exclusive, position, on_end, index)

    def babble(
        self,
        text: str,
        speaker: "Speaker | str | int",
        volume: float = 1.0,
        pan: float = 0.0,
        pitch: float = 1.0,
        *,
        speed: float = 1.0,
        priority: int = 1,
        delay: float = 0.0,
        position: PointLike | None = None,
        on_end: Callable[[], object] | None = None,
        bus: Bus | str | None = None,
    ) -> "Speech":
        """Speaks a line of dialogue in a wordless voice. See docs/dialogue.md.

        Args:
            text: Up to 2,000 characters, in any language.
            speaker: A `Speaker`, or any name or number to make one from. The same name always gives the same
                voice.
            volume: From 0, silent, to 1, full.
            pan: From -1, left, to 1, right.
            pitch: A ratio from 0.1 to 4, which changes the speed too. 2 is an octave higher.
            speed: A ratio from 0.25 to 4, which leaves the pitch alone.
            priority: As for `play`. Effects have 0 unless you say otherwise, so they never cut a line short.
            delay: Seconds to wait before it starts.
            position: Its `(x, y)` in the game's world, for the `Listener`. With None, it has no place.
            on_end: A function with no arguments, which `tick()` calls when the line is over.
            bus: The `Bus` that it plays on, or that one's name. None is "effects".

        Returns:
            A `Speech`, which is a `Voice` that knows how much of the text has been spoken.

        Raises:
            LimitError: The text is too long.

        Example:
            line = audio.babble("Mind the slimes!", "Mayor")
            shown = line.text[: line.spoken]  # draw this on each frame
        """
        from .playback.babble import babble

        play = partial(
            self.play,
            volume=volume,
            pan=pan,
            pitch=pitch,
            priority=priority,
            delay=delay,
            position=position,
            on_end=on_end,
            bus=bus,
        )
        return babble(play, text, speaker, speed)

    def synth(
        self, instrument: "Instrument | Readable", voices: int = 1, *, bus: Bus | str | None = None
    ) -> "Synth":
        """Makes a synthesiser, whose notes the game starts and stops as on a piano.

        Args:
            instrument: How its notes sound: an `Instrument`, the id of one in `instruments`, or an instrument's
                path.
            voices: How many notes it plays at once, from 1 to 256. Chords need more than 1.
            bus: The `Bus` that it plays on, or that one's name. None is "effects".

        Returns:
            The `Synth`.

        Example:
            piano = audio.synth(ra.Instrument(), voices=3)
            for note in ("C4", "E4", "G4"):
                piano.note_on(note)
            piano.note_off(delay=0.5)
        """
        from .playback.synth import Synth

        self._bridge.check_open()
        index = self._bus_index("effects" if bus is None else bus)
        return Synth(self._voices, self._assets, instrument, voices, index)

    def stop(self, sound: "Playable | Cue | Cry | None" = None, fade: float = 0.0) -> None:
        """Stops every play of one sound, or else all effects. The sound stays loaded, and the music goes on.

        Args:
            sound: The asset, `Cue` or path that you played. None stops every effect, but no cry or UI sound.
            fade: Seconds to fade out.
        """
        fade = seconds("fade", fade)
        if isinstance(sound, Voice):
            raise ArgumentTypeError("stop() takes a sound, not a Voice; call voice.stop()")
        if not isinstance(sound, Cue | None):
            check_asset("sound", sound)
        self._voices.stop_matching(sound, self._assets.path_of(sound), fade)

    @property
    def busy(self) -> bool:
        """Whether an effect, a cry or a UI sound is playing, paused or waiting. For music, see `music.playing`."""
        return self._voices.busy()

    def get_fps(self) -> float:
        """Returns the ticks a second over ten frames, as pygame's `Clock` does. It is 0 until ten have passed."""
        return self._dispatcher.fps

    def stop_all(self) -> None:
        """Stops effects, cries, UI sounds, synths and music, and all that is scheduled. Echoes die away."""
        with self._bridge:
            self._voices.stop_all()
            self._music.stop()

    def render(self, frames: int) -> NDArray[np.float32]:
        """Lets time pass on an offline engine, and returns the sound of that time.

        Call `tick()` first, to hand over what you have played.

        Args:
            frames: How many frames of sound to make. One second is `sample_rate` of them.

        Returns:
            A numpy array of float32, of shape `(frames, 2)`: left and right, from -1 to 1.

        Raises:
            UnsupportedError: The engine's output is not "offline". On a live one, use `tap` or `record`.

        Example:
            with ra.RetroAudio("offline") as offline:
                offline.play(ra.Sfx.preset("coin"))
                offline.tick()
                one_second = offline.render(offline.sample_rate)
        """
        if self._output.name != "offline":
            raise UnsupportedError("render() needs output='offline'; use tap() or record() with a live one")
        frames = integer("frames", frames, 0, _MAX_FRAMES)
        try:
            out = np.empty((frames, 2), np.float32)
        except MemoryError:
            raise LimitError(f"there is no memory for {frames:,} frames; render them in parts") from None
        self._dispatcher.render(out)
        return out

    def tap(self, frames: int = 1024) -> NDArray[np.float32]:
        """Returns the sound that has just been played, for drawing a waveform or a meter.

        Args:
            frames: How many of the latest frames of sound, up to `sample_rate`, which is a second of them.

        Returns:
            A numpy array of float32, of shape `(frames, 2)`: left and right, from -1 to 1.

        Example:
            loudness = abs(audio.tap()).max()
        """
        frames = integer("frames", frames, 0, self.sample_rate)
        end = max(self._dispatcher.heard(), self._bridge.core.rendered() - self.sample_rate, 0)
        return read_history(self._history, end, frames)

    def record(self, path: StrPath) -> Recording:
        """Starts writing all that the engine plays to a WAV file, until the recording's `stop()` or `close()`.

        Args:
            path: The file to write. One that exists is replaced.

        Returns:
            The `Recording`.

        Raises:
            FileError: The file cannot be written.

        Example:
            recording = audio.record("gameplay.wav")
            audio.play(ra.Sfx.preset("coin"))
            recording.stop()  # later, when there is something to keep
        """
        with self._bridge:
            self._bridge.check_open()
            return self._recorder.start(path)

    @property
    def volume(self) -> float:
        """The volume of everything, from 0 to 1. It is 1 at first, and is the same as `buses.master.volume`."""
        return self._buses.master.volume

    @volume.setter
    def volume(self, value: float) -> None:
        self._buses.master.volume = value

    @property
    def enabled(self) -> bool:
        """The player's "sounds on" switch. While it is False all is silent, but sounds run on and end as usual."""
        return self._mix.master.enabled

    @enabled.setter
    def enabled(self, value: bool) -> None:
        self._mix.master.set_level(enabled=flag("enabled", value))

    def suspend(self, *, drop_new: bool = False) -> None:
        """Pauses all sound, the music too, until `resume()`. Use it when the game's window loses the focus.

        Args:
            drop_new: What becomes of effects, cries and UI sounds that are played meanwhile. With False they
                wait at their start. With True they are refused, unless they would never end by themselves, as a
                loop would not.
        """
        self._voices.refusing = flag("drop_new", drop_new)
        self._buses.master.pause()

    def resume(self) -> None:
        """Lets all sound go on from where `suspend()` paused it."""
        self._buses.master.resume()

    @property
    def state(self) -> State:
        """What the engine is doing: "running", "suspended" or "closed"."""
        return "closed" if self._bridge.closed else "suspended" if self._buses.master.paused else "running"

    @property
    def on_state_change(self) -> Callable[[State], object] | None:
        """A function that is given the new `state`, or None. The call that changed the state runs it."""
        return self._on_state_change

    @on_state_change.setter
    def on_state_change(self, value: Callable[[State], object] | None) -> None:
        self._on_state_change = callback("on_state_change", value)

    @property
    def output(self) -> str:
        """The output that is in use: "mixer", "queue", "silent" or "offline". With no sound card it is "silent"."""
        return self._output.name

    @property
    def sample_rate(self) -> int:
        """How many frames of sound it makes a second. This is pygame's rate, if pygame's mixer was open first."""
        return self._output.rate

    @property
    def time(self) -> float:
        """The engine's clock, in seconds: the time at which a sound that is played now would start.

        It never goes back, and runs on while the engine is suspended. Use it with `play(at=...)`.
        """
        return self._dispatcher.time()

    @property
    def stats(self) -> Stats:
        """The `Stats` of this moment: how many sounds are playing, and what they cost."""
        return read_stats(self._voices, self._dispatcher.commands, self._output.latency())

    def close(self) -> None:
        """Stops the sound, finishes recordings and saves settings. pygame's mixer stays open for the game.

        It is safe to call twice. The end of a `with` statement calls it, and so does Python's exit.
        """
        # Each step can be repeated, so a close that was interrupted is finished by the next.
        self._dispatcher.close()
        self._service.stop()
        self._ui_player.set_buzzer(None)
        self._assets.close()
        self._recorder.close()
        if self._preferences is not None:
            self._preferences.close()
        finished, self._finished = self._finished, True
        if not finished:
            atexit.unregister(self.close)
            self._state_changed()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<RetroAudio {self.output}, {self.sample_rate} Hz, {self.state}>"

    def _bus_index(self, bus: object) -> int:
        return find_bus(self._buses, bus).index

    def _state_changed(self) -> None:
        self._voices.refusing &= self._mix.master.paused
        if self._on_state_change is not None:
            guarded(self._on_state_change, self.state)

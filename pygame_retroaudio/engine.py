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
    """The audio engine. Call `tick()` once a frame; any other call may come from any thread."""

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
        """`sample_rate` and `buffer` apply if pygame's mixer is closed; an open one is adopted as it is."""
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
        """The names of the sound cards, for `device=`."""
        return device_names()

    @property
    def music(self) -> Music:
        return self._music

    @property
    def ui(self) -> UiSounds:
        return self._ui

    @property
    def buses(self) -> Buses:
        return self._buses

    @property
    def listener(self) -> Listener:
        return self._listener

    def load(self, source: "Readable | pygame.mixer.Sound") -> Any:
        """Reads a path, bytes, a binary file or a pygame Sound. Its content tells what kind of asset it is."""
        self._bridge.check_open()
        return self._assets.load(source)

    def load_async(self, source: "Readable | pygame.mixer.Sound") -> "Future[Any]":
        """`load` on another thread. The future's `result()` is the asset, or raises the error."""
        self._bridge.check_open()
        return self._assets.load_async(source)

    def free(self, asset: object) -> None:
        """Stops an asset wherever it plays, and forgets it. Its memory goes with the game's last reference."""
        for each in variations_of(asset).sounds if isinstance(asset, Cue) else [asset]:
            found, path = self._assets.forget(each)
            with self._bridge:
                self._voices.stop_matching(found, path)
                tracks = self._music_state.tracks()
                self._music_state.drop([track for track in tracks if track.plays(found, path)])

    @property
    def instruments(self) -> "InstrumentBank":
        """The bank that lone patterns and `synth("id")` draw on. Add to it with `|=`."""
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
        """Plays a cry, unless one is playing. An exclusive one pauses the music and mutes effects until it ends."""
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
        """Gives a line of dialogue a wordless voice. Draw `text[:voice.spoken]` to type along with it.

        Args:
            text: Up to 2,000 characters, in any script.
            speaker: A Speaker, or any name to make one from.
            volume: From 0 to 1.
            pan: From -1, left, to 1, right.
            pitch: A ratio from 0.1 to 4, which changes the speed too.
            speed: A ratio from 0.25 to 4, which leaves the pitch alone.
            priority: As for `play`, whose effects have 0 unless you say, and so never cut a line short.
            delay: Seconds to wait.
            position: Its place in the world. See `audio.listener`.
            on_end: Called from `tick()` when it is over.
            bus: The bus that it plays on, or its name. That is "effects" unless you say.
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
        """A synth that the game plays live.

        Args:
            instrument: An Instrument, an id in `instruments`, or an instrument file.
            voices: How many notes it holds at once.
            bus: The bus that it plays on, or its name. That is "effects" unless you say.
        """
        from .playback.synth import Synth

        self._bridge.check_open()
        index = self._bus_index("effects" if bus is None else bus)
        return Synth(self._voices, self._assets, instrument, voices, index)

    def stop(self, sound: "Playable | Cue | Cry | None" = None, fade: float = 0.0) -> None:
        """Stops every voice that plays `sound`, over `fade` seconds; or every effect, if no sound is given.

        The sound stays loaded, and the music goes on.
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
        """Ticks a second, over ten frames, as `pygame.time.Clock.get_fps` gives. It is 0 until ten have passed."""
        return self._dispatcher.fps

    def stop_all(self) -> None:
        """Stops effects, cries, UI sounds, synths and music, and all that is scheduled. Echoes die away."""
        with self._bridge:
            self._voices.stop_all()
            self._music.stop()

    def render(self, frames: int) -> NDArray[np.float32]:
        """Offline only: lets that many frames pass, and returns them as float32 of shape (frames, 2)."""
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
        """The latest output, up to a second of it, for scopes and meters: float32 of shape (frames, 2)."""
        frames = integer("frames", frames, 0, self.sample_rate)
        end = max(self._dispatcher.heard(), self._bridge.core.rendered() - self.sample_rate, 0)
        return read_history(self._history, end, frames)

    def record(self, path: StrPath) -> Recording:
        """Writes the output to a WAV file from now until the recording's `stop()`, or `close()`."""
        with self._bridge:
            self._bridge.check_open()
            return self._recorder.start(path)

    @property
    def volume(self) -> float:
        """The master volume."""
        return self._buses.master.volume

    @volume.setter
    def volume(self, value: float) -> None:
        self._buses.master.volume = value

    @property
    def enabled(self) -> bool:
        """The player's "sounds on" switch. While it is off everything is silent, and keeps time."""
        return self._mix.master.enabled

    @enabled.setter
    def enabled(self, value: bool) -> None:
        self._mix.master.set_level(enabled=flag("enabled", value))

    def suspend(self, *, drop_new: bool = False) -> None:
        """Holds every sound where it is. Those that are played meanwhile wait at their start.

        With `drop_new`, effects, cries and UI sounds that are played meanwhile are refused instead, unless they loop.
        """
        self._voices.refusing = flag("drop_new", drop_new)
        self._buses.master.pause()

    def resume(self) -> None:
        self._buses.master.resume()

    @property
    def state(self) -> State:
        return "closed" if self._bridge.closed else "suspended" if self._buses.master.paused else "running"

    @property
    def on_state_change(self) -> Callable[[State], object] | None:
        """Called with the new state, by the call that changed it."""
        return self._on_state_change

    @on_state_change.setter
    def on_state_change(self, value: Callable[[State], object] | None) -> None:
        self._on_state_change = callback("on_state_change", value)

    @property
    def output(self) -> str:
        """The output that is in use: "mixer", "queue", "silent" or "offline"."""
        return self._output.name

    @property
    def sample_rate(self) -> int:
        return self._output.rate

    @property
    def time(self) -> float:
        """Seconds on the engine's clock: when a sound played now would start. It never goes back."""
        return self._dispatcher.time()

    @property
    def stats(self) -> Stats:
        return read_stats(self._voices, self._dispatcher.commands, self._output.latency())

    def close(self) -> None:
        """Stops the sound, finishes recordings and saves settings. pygame's mixer stays open for the game."""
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

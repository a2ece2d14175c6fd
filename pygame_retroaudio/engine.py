"""`RetroAudio`: wires the parts together and delegates to them."""

import atexit
import warnings
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Literal, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .arguments import callback, choice, flag, integer, number, wrong_type
from .errors import FileError, LimitError, RetroAudioWarning, UnsupportedError
from .formats.source import Readable, StrPath
from .kernel.mixer.core import Core
from .kernel.shared.protocol import Interpolation, PanLaw, Size, Stealing
from .limits import Limits
from .outputs import choose
from .outputs.channel import device_names
from .playback.buses import Buses
from .playback.chores import Chores
from .playback.cues import Cue
from .playback.frame_clock import FrameClock
from .playback.library import Library
from .playback.link import Link, guarded
from .playback.listener import Listener, PointLike
from .playback.music import Music
from .playback.music.opening import Opener
from .playback.music.programme import Programme
from .playback.pump import Pump
from .playback.recording import Recording, make_history, read_history
from .playback.sounds import NO_PRIORITY, NO_TIME, NOW, Playable, Sounds
from .playback.timing import When
from .playback.ui import UiSounds
from .playback.voices import Voice, VoiceTable
from .synthesis.tables import sinc_tables

if TYPE_CHECKING:
    from concurrent.futures import Future

    import pygame

    from .formats.chip import Instrument, InstrumentBank
    from .formats.cry import Cry
    from .playback.preferences import Preferences
    from .playback.stats import Stats
    from .playback.synth import Synth

State: TypeAlias = Literal["running", "suspended", "closed"]

_MOST_FRAMES = 1 << 40
_FLOAT32 = np.dtype(np.float32)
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


class RetroAudio:
    """The audio engine. Call `tick()` once a frame; any other call may come from any thread."""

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
        interpolation: Literal["linear", "nearest", "sinc"] = "linear",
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
        self._library = Library(limits or Limits(), choice("tracker", tracker, ("auto", "openmpt", "xmp")))
        self._output = choose.open_output(
            choice("output", output, choose.NAMES),
            integer("sample_rate", sample_rate, 8000, 192000),
            integer("buffer", buffer, 256, 8192),
            device,
        )
        rate = self._output.rate
        self._history = make_history(rate)
        core = Core(rate, sinc_tables=sinc_tables(), history=self._history, **settings)
        self._link = link = Link(core, rate)
        self._chores = Chores(threaded=self._output.has_device)
        self._clock = FrameClock(link)
        self._voices = VoiceTable(link, Listener())
        self._programme = Programme(link)
        self._pump = Pump(link, self._output, self._voices, self._programme, self._chores)
        self._sounds = Sounds(self._voices, self._library, voices, self._pump.time)
        self._buses = Buses(link)
        self._buses.master._on_pause = self._state_changed
        opener = Opener(link, self._library, self._chores)
        self._music = Music(self._programme, opener, self._buses.music, self._pump.heard)
        self._ui = UiSounds(self._sounds.play_ui, self._library.limits, guarded)
        self._recordings: list[Recording] = []
        self._on_state_change: Callable[..., object] | None = None
        self._preferences: Preferences | None = None
        if game is not None:
            self._preferences = preferences.Preferences(game, self)
            link.hand_over(0)
        self._output.start(core, self._pump.advance)
        if output != "offline":
            self._clock.watch()
        if self._output.has_device or game is not None:
            # This also keeps the engine alive for as long as the audio thread may call into it.
            atexit.register(self.close)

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
        return self._voices.listener

    def load(self, source: "Readable | pygame.mixer.Sound") -> Any:
        """Reads a path, bytes, a binary file or a pygame Sound. Its content tells what kind of asset it is."""
        self._link.check_open()
        return self._library.load(source)

    def load_async(self, source: "Readable | pygame.mixer.Sound") -> "Future[Any]":
        """`load` on another thread. The future's `result()` is the asset, or raises the error."""
        self._link.check_open()
        return self._library.load_async(source)

    def free(self, asset: object) -> None:
        """Stops an asset wherever it plays, and lets go of it. Its memory goes with the game's last reference."""
        for each in asset._sounds if isinstance(asset, Cue) else [asset]:
            found, path = self._library.forget(each)
            with self._link.lock:
                self._voices.stop_sound(found)
                self._music._stop_asset(found, path)

    @property
    def instruments(self) -> "InstrumentBank":
        """The bank that lone patterns and `synth("id")` draw on. Add to it with `|=`."""
        return self._library.instruments

    @instruments.setter
    def instruments(self, value: "InstrumentBank | Iterable[Instrument] | Readable") -> None:
        from .formats.chip import InstrumentBank

        self._library.instruments = InstrumentBank(self._library.resolve(value))

    def play(
        self,
        sound: "Playable | Cue",
        volume: float = 1.0,
        pan: float = 0.0,
        pitch: float = 1.0,
        loop: bool = False,
        priority: int = NO_PRIORITY,
        slot: int | None = None,
        *,
        loop_start: float | None = None,
        loop_end: float | None = None,
        fade: float = NO_TIME,
        delay: float = NO_TIME,
        at: When = NOW,
        position: PointLike | None = None,
        on_end: Callable[[], object] | None = None,
    ) -> Voice:
        """Plays an effect from the next tick, or `delay` seconds after the moment that `at` names.

        It never takes the voice of a higher `priority`. In a `slot` it replaces the last sound played there.
        """
        return self._sounds.play(
            sound, volume, pan, pitch, loop, priority, slot, loop_start, loop_end, fade, delay, at, position, on_end
        )  # fmt: skip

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
    ) -> Voice:
        """Plays a cry, unless one is playing. An exclusive one pauses the music and mutes effects until it ends."""
        return self._sounds.play_cry(cry, volume, pan, pitch, exclusive, position, on_end)

    def synth(self, instrument: "Instrument | Readable") -> "Synth":
        """A live synth for an instrument, an id in `instruments`, or an instrument file."""
        from .playback.synth import Synth

        self._link.check_open()
        return Synth(self._voices, self._library, instrument)

    def stop_all(self) -> None:
        """Stops effects, cries, UI sounds, synths and music, and all that is scheduled. Echoes die away."""
        with self._link.lock:
            self._voices.stop_all()
            self._music.stop()

    def tick(self, framerate: float = 0) -> int:
        """Hands this frame's calls to the audio side, runs callbacks and posts events.

        With a frame rate it first waits out the frame. It returns the milliseconds since the last tick.
        Offline it never waits, and a frame lasts what the rate says.
        """
        rate = number("framerate", framerate, 0.0, 1e6)
        rate = rate and max(rate, 0.1)
        offline = self._output.name == "offline"
        elapsed = round(1000 / rate) if rate and offline else self._clock.wait(rate)
        self._clock.ticked = True
        self._pump.exchange()
        self._ui._tick()
        if self._preferences is not None:
            self._preferences.tick()
        if self._link.callbacks:
            self._link.run_callbacks()
        return elapsed

    def render(self, frames: int) -> NDArray[np.float32]:
        """Offline only: lets that many frames pass, and returns them as float32 of shape (frames, 2)."""
        if self._output.name != "offline":
            raise UnsupportedError("render() needs output='offline'; use tap() or record() with a live one")
        if (
            type(frames) is not int or not 0 <= frames <= _MOST_FRAMES
        ):  # the call would show in a block's cost
            frames = integer("frames", frames, 0, _MOST_FRAMES)
        try:
            out = np.empty((frames, 2), _FLOAT32)
        except MemoryError:
            raise LimitError(f"there is no memory for {frames:,} frames; render them in parts") from None
        if not self._clock.ticked:
            self._clock.remind()
        self._pump.render(out)
        return out

    def tap(self, frames: int = 1024) -> NDArray[np.float32]:
        """The latest output, up to a second of it, for scopes and meters: float32 of shape (frames, 2)."""
        frames = integer("frames", frames, 0, self.sample_rate)
        end = max(self._pump.heard(), self._link.core.rendered() - self.sample_rate, 0)
        return read_history(self._history, end, frames)

    def record(self, path: StrPath) -> Recording:
        """Writes the output to a WAV file from now until the recording's `stop()`, or `close()`."""
        with self._link.lock:
            self._link.check_open()
            recording = Recording(path, self._link.core, self._history, self.sample_rate, self._chores)
            self._recordings = [*(other for other in self._recordings if not other._file.closed), recording]
        return recording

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
        return self._buses.master._enabled

    @enabled.setter
    def enabled(self, value: bool) -> None:
        self._buses.master._enable(flag("enabled", value))
        self._tell_ui()

    def suspend(self) -> None:
        """Holds every sound where it is, from the next tick."""
        self._buses.master.pause()

    def resume(self) -> None:
        self._buses.master.resume()

    @property
    def state(self) -> State:
        return "closed" if self._link.closed else "suspended" if self._buses.master.paused else "running"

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
        return self._link.rate

    @property
    def time(self) -> float:
        """Seconds on the engine's clock: when a sound handed over now would start."""
        return self._pump.time()

    @property
    def stats(self) -> "Stats":
        return self._pump.stats()

    def close(self) -> None:
        """Stops the sound, finishes recordings and saves settings. pygame's mixer stays open for the game."""
        if not self._pump.close():
            return
        atexit.unregister(self.close)
        self._ui._close()
        self._library.close()
        for recording in self._recordings:
            try:
                recording.stop()
            except FileError as error:
                warnings.warn(str(error), RetroAudioWarning, stacklevel=2)
        if self._preferences is not None:
            self._preferences.close()
        self._state_changed()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<RetroAudio {self.output}, {self.sample_rate} Hz, {self.state}>"

    def _tell_ui(self) -> None:
        self._ui._audible = self.enabled and self.state == "running"

    def _state_changed(self) -> None:
        self._tell_ui()
        if self._on_state_change is not None:
            guarded(self._on_state_change, self.state)

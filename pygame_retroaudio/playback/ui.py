"""`audio.ui`: sounds played by name from a theme, one at a time."""

import threading
import warnings
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from ..arguments import callback, choice, flag, integer, wrong_type
from ..errors import ClosedError, RetroAudioError, RetroAudioWarning, log
from ..formats.source import StrPath
from ..formats.theme import sounds_of
from ..limits import Limits

if TYPE_CHECKING:
    from pygame.event import Event

    from ..formats.theme import Theme
    from ..formats.theme.steps import Priority, ThemeSound
    from ..outputs.buzzers import ToneBackend
    from ..outputs.buzzers.player import BuzzerPlayer
    from .theme_choice import ThemeChoice
    from .voices import Voice

Binding: TypeAlias = "str | Callable[[Event], str | None]"


_RANKS = {"ui": 0, "event": 1, "alarm": 2}
_ALWAYS_ON = "test_beep"
"""A settings screen's test button must be heard with UI sounds off."""


class UiSounds:
    """Plays the current theme's sounds. Every call is safe from any thread."""

    def __init__(
        self, start: "Callable[[ThemeSound | None], Voice]", limits: Limits, report: Callable[..., object]
    ) -> None:
        self._start = start
        self._limits = limits
        self._report = report
        self._lock = threading.RLock()
        self._voice: Voice | None = None
        self._rank = 0
        self._enabled = True
        self._audible = True
        self._closed = False
        self._hot_reload = False
        self._on_error: Callable[..., object] | None = None
        self._bindings: dict[int, Binding] = {}
        self._sequencer: BuzzerPlayer | None = None
        self._made_choice: ThemeChoice | None = None

    def play(self, name: str, priority: "Priority | None" = None) -> "Voice":
        """Plays a sound in place of the current one, unless that has a higher priority.

        `priority` is "ui", "event" or "alarm"; None is the sound's own. A name the theme lacks is silent.
        """
        if not isinstance(name, str):
            raise wrong_type("name", name, "a sound's name")
        if priority is not None:
            choice("priority", priority, _RANKS)
        theme = self._choice.get()
        sound = sounds_of(theme).get(name)
        if sound is None:
            log.debug("the theme %r has no sound %r", theme.name, name)
            return self._start(None)
        rank = _RANKS[priority or sound.priority]
        if rank == _RANKS["ui"] and not self._enabled and name != _ALWAYS_ON:
            return self._start(None)
        with self._lock:
            if self._voice is not None and self._voice.playing and rank < self._rank:
                return self._start(None)
            self.stop()
            voice = self._voice = self._start(sound)
            self._rank = rank
            if self._sequencer is not None:
                self._sequencer.play(sound, lambda: self._audible and voice.playing)
        return voice

    def stop(self) -> None:
        """Stops the current sound, whatever its priority."""
        if (voice := self._voice) is not None:
            voice.stop()

    @property
    def enabled(self) -> bool:
        """Whether sounds of "ui" priority play. Events, alarms and "test_beep" play either way."""
        return self._enabled

    @enabled.setter
    def enabled(self, value: bool) -> None:
        self._enabled = flag("enabled", value)

    @property
    def theme(self) -> "Theme":
        """The current theme. Set it to a name, a path or a Theme; a sound that is playing plays on."""
        return self._choice.get()

    @theme.setter
    def theme(self, value: "Theme | StrPath") -> None:
        self._choice.set(value)

    @property
    def themes(self) -> list[str]:
        """The names that `theme` can be set to, in alphabetical order."""
        return self._choice.folders.names()

    def add_folder(self, path: StrPath) -> None:
        """Looks for themes in this folder before all others."""
        self._choice.add_folder(path)

    @property
    def hot_reload(self) -> bool:
        """Whether `audio.tick` reloads the theme when its files change."""
        return self._hot_reload

    @hot_reload.setter
    def hot_reload(self, value: bool) -> None:
        self._hot_reload = flag("hot_reload", value)

    @property
    def on_error(self) -> Callable[[Exception], object] | None:
        """Called from `audio.tick` with the error, when a hot reload or a tone backend fails."""
        return self._on_error

    @on_error.setter
    def on_error(self, value: Callable[[Exception], object] | None) -> None:
        self._on_error = callback("on_error", value)

    def bind(self, bindings: "Mapping[int, Binding | None]") -> None:
        """Says what `handle` plays for each event type.

        A value is a sound's name, a function from the event to a name or None, or None to unbind the type.
        """
        if not isinstance(bindings, Mapping):
            raise wrong_type("bindings", bindings, "a dict from event types to sound names")
        checked: dict[int, Any] = {}
        for kind, binding in bindings.items():
            if not (binding is None or isinstance(binding, str) or callable(binding)):
                raise wrong_type("a binding", binding, "a sound's name, a function or None")
            checked[integer("an event type", kind, -1, 2**32)] = binding
        with self._lock:
            merged = self._bindings | checked
            self._bindings = {kind: binding for kind, binding in merged.items() if binding is not None}

    def handle(self, event: "Event") -> "Voice":
        """Plays the sound that is bound to a pygame event, if there is one."""
        kind = getattr(event, "type", None)
        if not isinstance(kind, int):
            raise wrong_type("event", event, "a pygame event")
        binding = self._bindings.get(kind)
        name = binding(event) if callable(binding) else binding
        return self._start(None) if name is None else self.play(name)

    def use_backend(self, *candidates: "ToneBackend") -> "ToneBackend | None":
        """Plays the theme's tones on the first of these backends that opens, and returns it, or None.

        The backend that was in use is closed first, so a call with no candidates turns buzzers off.
        """
        from ..outputs.buzzers.player import check_backends, open_first

        check_backends(candidates)
        if self._closed:
            raise ClosedError("the engine is closed; make a new RetroAudio")
        self._replace_sequencer(None)
        sequencer = open_first(candidates)
        self._replace_sequencer(sequencer)
        return sequencer.backend if sequencer else None

    @property
    def _choice(self) -> "ThemeChoice":
        """Made on first use, so that a game without UI sounds does not wait for their imports."""
        if self._made_choice is None:
            from .theme_choice import ThemeChoice

            with self._lock:
                self._made_choice = self._made_choice or ThemeChoice(self._limits)
        return self._made_choice

    def _tick(self) -> None:
        if self._hot_reload:
            try:
                self._choice.reload_if_changed()
            except RetroAudioError as error:
                self._complain(error, f"{error} (the theme stays as it was)")
        sequencer = self._sequencer
        if sequencer is not None and sequencer.failures:
            failure = sequencer.failures.pop()
            self._complain(failure, f"{sequencer.backend!r} failed with {failure!r}; check its connection")

    def _close(self) -> None:
        self._closed = True
        self._replace_sequencer(None)

    def _replace_sequencer(self, sequencer: "BuzzerPlayer | None") -> None:
        earlier, self._sequencer = self._sequencer, sequencer
        if earlier is not None:
            earlier.close()

    def _complain(self, error: Exception, message: str) -> None:
        if self._on_error is not None:
            self._report(self._on_error, error)
        warnings.warn(message, RetroAudioWarning, stacklevel=4)

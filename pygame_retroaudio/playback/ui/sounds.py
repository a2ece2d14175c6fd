"""`audio.ui`: sounds played by name from a theme, one at a time."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, ClassVar, TypeAlias

from ...arguments import callback, choice, flag, integer, wrong_type
from ...formats.source import StrPath
from ..typos import WarnsOfTypos
from ..voices import Voice
from .player import RANKS, UiPlayer

if TYPE_CHECKING:
    from pygame.event import Event

    from ...formats.theme import Theme
    from ...formats.theme.steps import Priority
    from ...outputs.buzzers import ToneBackend

Binding: TypeAlias = "str | Callable[[Event], str | None]"


class UiSounds(WarnsOfTypos):
    """Plays the current theme's sounds. Every call is safe from any thread."""

    _instead: ClassVar[Mapping[str, str]] = {
        "volume": "audio.buses.ui.volume",
        "muted": "audio.buses.ui.muted",
    }

    def __init__(self, player: UiPlayer) -> None:
        self._player = player
        self._bindings: dict[int, Binding] = {}

    def play(self, name: str, priority: "Priority | None" = None) -> Voice:
        """Plays a sound in place of the current one, unless that has a higher priority.

        `priority` is "ui", "event" or "alarm"; None is the sound's own. A name the theme lacks is silent.
        """
        if not isinstance(name, str):
            raise wrong_type("name", name, "a sound's name")
        if priority is not None:
            choice("priority", priority, RANKS)
        return self._player.play(name, priority)

    def stop(self) -> None:
        """Stops the current sound, whatever its priority."""
        self._player.stop()

    @property
    def enabled(self) -> bool:
        """Whether sounds of "ui" priority play. Events, alarms and "test_beep" play either way."""
        return self._player.enabled

    @enabled.setter
    def enabled(self, value: bool) -> None:
        self._player.enabled = flag("enabled", value)

    @property
    def theme(self) -> "Theme":
        """The current theme. Set it to a name, a path or a Theme; a sound that is playing plays on."""
        return self._player.choice.get()

    @theme.setter
    def theme(self, value: "Theme | StrPath") -> None:
        self._player.choice.set(value)

    @property
    def themes(self) -> list[str]:
        """The names that `theme` can be set to, in alphabetical order."""
        return self._player.choice.folders.names()

    def add_folder(self, path: StrPath) -> None:
        """Looks for themes in this folder before all others."""
        self._player.choice.add_folder(path)

    @property
    def hot_reload(self) -> bool:
        """Whether `audio.tick` reloads the theme when its files change."""
        return self._player.hot_reload

    @hot_reload.setter
    def hot_reload(self, value: bool) -> None:
        self._player.set_hot_reload(flag("hot_reload", value))

    @property
    def on_error(self) -> Callable[[Exception], object] | None:
        """Called from `audio.tick` with the error, when a hot reload or a tone backend fails."""
        return self._player.on_error

    @on_error.setter
    def on_error(self, value: Callable[[Exception], object] | None) -> None:
        self._player.on_error = callback("on_error", value)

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
        with self._player.bridge:
            merged = self._bindings | checked
            self._bindings = {kind: binding for kind, binding in merged.items() if binding is not None}

    def handle(self, event: "Event") -> Voice:
        """Plays the sound that is bound to a pygame event, if there is one."""
        kind = getattr(event, "type", None)
        if not isinstance(kind, int):
            raise wrong_type("event", event, "a pygame event")
        binding = self._bindings.get(kind)
        name = binding(event) if callable(binding) else binding
        return self._player.play(None, None) if name is None else self.play(name)

    def use_backend(self, *candidates: "ToneBackend") -> "ToneBackend | None":
        """Plays the theme's tones on the first of these backends that opens, and returns it, or None.

        The backend that was in use is closed first, so a call with no candidates turns buzzers off.
        """
        from ...outputs.buzzers.player import check_backends, open_first

        check_backends(candidates)
        self._player.bridge.check_open()
        self._player.set_buzzer(None)
        buzzer = open_first(candidates)
        self._player.set_buzzer(buzzer)
        return buzzer.backend if buzzer else None

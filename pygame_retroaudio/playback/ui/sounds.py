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
    """`audio.ui`: sounds for menus and buttons, which are played by name, one at a time.

    The game says what happened, and the `theme` says how that sounds. Every call is safe from any thread. See
    docs/themes.md.
    """

    _instead: ClassVar[Mapping[str, str]] = {
        "volume": "audio.buses.ui.volume",
        "muted": "audio.buses.ui.muted",
    }

    def __init__(self, player: UiPlayer) -> None:
        self._player = player
        self._bindings: dict[int, Binding] = {}

    def play(self, name: str, priority: "Priority | None" = None) -> Voice:
        """Plays one of the theme's sounds, in place of the current one, unless that has a higher priority.

        Args:
            name: Such as "hover", "confirm", "cancel" or "game_over"; `theme.names` has them all. A name that
                the theme lacks is silent.
            priority: From the lowest to the highest: "ui", "event" or "alarm". None is the sound's own.

        Returns:
            Its `Voice`. If the sound was dropped, that voice's `playing` is False.

        Example:
            audio.ui.theme = "retro"
            audio.ui.play("confirm")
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
        """The player's "menu sounds on" switch. While it is False, sounds of "ui" priority are dropped.

        Events, alarms and "test_beep" play either way.
        """
        return self._player.enabled

    @enabled.setter
    def enabled(self, value: bool) -> None:
        self._player.enabled = flag("enabled", value)

    @property
    def theme(self) -> "Theme":
        """The `Theme` that the sounds come from; "default" at first.

        Assign one of the names in `themes`, a path or a `Theme`. A sound that is playing plays on. If the new
        theme cannot be loaded, that raises, and the old one stays.
        """
        return self._player.choice.get()

    @theme.setter
    def theme(self, value: "Theme | StrPath") -> None:
        self._player.choice.set(value)

    @property
    def themes(self) -> list[str]:
        """The names that `theme` can be set to, in alphabetical order."""
        return self._player.choice.folders.names()

    def add_folder(self, path: StrPath) -> None:
        """Adds a folder of theme files, which is searched before all others.

        Args:
            path: The folder. A file in it called `forest.json` becomes the theme "forest".
        """
        self._player.choice.add_folder(path)

    @property
    def hot_reload(self) -> bool:
        """Whether `tick()` reloads the theme when its files change, so that you hear your edits. False at first."""
        return self._player.hot_reload

    @hot_reload.setter
    def hot_reload(self, value: bool) -> None:
        self._player.set_hot_reload(flag("hot_reload", value))

    @property
    def on_error(self) -> Callable[[Exception], object] | None:
        """A function that `tick()` calls with the error, when a hot reload or a buzzer fails; or None."""
        return self._player.on_error

    @on_error.setter
    def on_error(self, value: Callable[[Exception], object] | None) -> None:
        self._player.on_error = callback("on_error", value)

    def bind(self, bindings: "Mapping[int, Binding | None]") -> None:
        """Says which sound `handle` plays for each type of pygame event. Later calls add to earlier ones.

        Args:
            bindings: A dict whose keys are event types. A value is a sound's name; or a function that is given
                the event, and returns a name or None; or None, to unbind that type.

        Example:
            audio.ui.bind({pygame.MOUSEBUTTONDOWN: "button_tap"})
            audio.ui.handle(pygame.event.Event(pygame.MOUSEBUTTONDOWN))  # in a game, each of pygame.event.get()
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
        """Plays the sound that `bind` gave to an event's type, if there is one.

        Args:
            event: Any pygame event.

        Returns:
            The sound's `Voice`. If there was no sound to play, that voice's `playing` is False.
        """
        kind = getattr(event, "type", None)
        if not isinstance(kind, int):
            raise wrong_type("event", event, "a pygame event")
        binding = self._bindings.get(kind)
        name = binding(event) if callable(binding) else binding
        return self._player.play(None, None) if name is None else self.play(name)

    def use_backend(self, *candidates: "ToneBackend") -> "ToneBackend | None":
        """Plays the UI sounds on a buzzer too, for a board that has no sound card. See docs/buzzers.md.

        Args:
            *candidates: Each is a `ToneBackend`, and the first that opens is used. The one that was in use is
                closed first, so a call with none turns buzzers off.

        Returns:
            The backend that opened, or None.
        """
        from ...outputs.buzzers.player import check_backends, open_first

        check_backends(candidates)
        self._player.bridge.check_open()
        self._player.set_buzzer(None)
        buzzer = open_first(candidates)
        self._player.set_buzzer(buzzer)
        return buzzer.backend if buzzer else None

"""The editor's window: the focus, and where each event goes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from random import Random

import pygame

import pygame_retroaudio as ra

from ..common import Demo, KeyHelp, Script, draw_text, fit_text, palette
from ..common.widgets import ARROWS, ENTER_KEYS, Point, Widget, neighbour
from .autoplay import tour
from .player import Player
from .rescue import catch_signals, rescue
from .tasks import Task, TaskRunner
from .views.buttons import Menu
from .views.controls import LOCK_HINT, Control
from .views.dialogs import Prompt
from .views.layout import ACCENT, HINT, SPECTROGRAM, WAVEFORM
from .views.panel import Panel
from .views.piano import Piano
from .views.scope import Scope
from .views.text_field import shortcut_of
from .workbench import Workbench

# Some laptops have these keys only on the keypad.
KEYPAD = {
    pygame.K_KP_4: pygame.K_LEFT,
    pygame.K_KP_6: pygame.K_RIGHT,
    pygame.K_KP_8: pygame.K_UP,
    pygame.K_KP_2: pygame.K_DOWN,
    pygame.K_KP_9: pygame.K_PAGEUP,
    pygame.K_KP_3: pygame.K_PAGEDOWN,
}
OCTAVE_KEYS = {pygame.K_PAGEDOWN: -1, pygame.K_PAGEUP: 1}
CLICKS = (pygame.BUTTON_LEFT, pygame.BUTTON_RIGHT)
SCOPES = WAVEFORM.union(SPECTROGRAM)
WELCOME = "Pick a preset, then drag a slider or click its number to type. A right click resets it."
LONG_SOUND_SECONDS = 2
NOTICE_FRAMES = 240


class Editor(Demo):
    title = "Sound editor"
    repeating_keys = (*ARROWS, *KEYPAD, pygame.K_BACKSPACE, pygame.K_DELETE)

    def __init__(self, audio: ra.RetroAudio, files: Sequence[Path] = ()) -> None:
        super().__init__(audio, files)
        self.bench = Workbench(audio.sample_rate)
        self.tasks = TaskRunner()
        if files:
            self.tasks.start(self.bench.start_with(files[0]))
        self._dice = Random(0 if audio.output == "offline" else None)  # a recording is the same every time
        self.panel = Panel(self.bench, self.tasks.start, self._dice)
        self.player = Player(audio, self.bench.document.sound)
        self.piano = Piano(audio, self.player)
        self.focus: Widget | None = None
        self._scope = Scope(self.player.take)
        self._held: Widget | None = None
        self._notice, self._notice_frames = "", 0
        self._mouse: Point = (0, 0)
        self._is_shift_down = self._is_closing = False
        self._signals = catch_signals(self.rescue)

    @property
    def widgets(self) -> list[Widget]:
        return [self.piano, *self.panel.widgets]

    def caption(self) -> str:
        """The title bar can show names in scripts that the pixel font lacks."""
        if isinstance(self.tasks.dialog, Prompt):
            return f"{self.tasks.dialog.title}: {self.tasks.dialog.field.text[:200]}"
        return f"{'*' * self.bench.document.is_unsaved}{self.bench.name} - {self.title}"

    def keys(self) -> KeyHelp:
        if self.tasks.dialog:
            return self.tasks.dialog.keys()
        return [
            ("Space", "stop" if self._can_stop() else "play"),
            ("Letters", "piano"),
            ("PgUp PgDn", "octave"),
            ("↑↓←→", "adjust"),
            ("Shift", "finely"),
            ("Esc", "leave"),
        ]

    def handle(self, event: pygame.Event) -> None:
        if event.type in (pygame.KEYDOWN, pygame.KEYUP):
            self._is_shift_down = bool(event.mod & pygame.KMOD_SHIFT)
        if event.type == pygame.KEYUP:
            self.piano.key_up(event.scancode)
            if event.key in self.repeating_keys:
                self.bench.document.end_gesture()
        elif event.type == pygame.MOUSEBUTTONUP and event.button == pygame.BUTTON_LEFT:
            self._let_go()
        elif event.type == pygame.DROPFILE:
            self.tasks.start(self.bench.start_with(Path(event.file), may_create=False))
        elif event.type == pygame.DROPTEXT:
            self.tasks.start(self.bench.paste_link(event.text))
        elif self.tasks.dialog:
            self.tasks.handle(event)
        elif isinstance(self.focus, Menu) and self.focus.is_open:
            self.focus.handle(event)
        else:
            self._handle_on_page(event)
        self._follow_document()

    def update(self) -> None:
        document = self.bench.document
        self.player.update(document.sound, document.is_in_gesture)
        self._notice_frames -= 1
        if self.bench.notice:
            self._notice, self._notice_frames, self.bench.notice = self.bench.notice, NOTICE_FRAMES, ""

    def draw(self, canvas: pygame.Surface) -> None:
        canvas.fill(palette.INK)
        if self._scope.take is not self.player.take:
            self._scope = Scope(self.player.take)
        self._scope.draw(canvas, self.player.time)
        self.panel.draw(canvas)
        has_notice = self._notice_frames > 0
        line = self._notice if has_notice else self._hint()
        draw_text(
            canvas, fit_text(line, HINT.width), HINT.topleft, palette.GOLD if has_notice else palette.MIST
        )
        for widget in sorted(self.widgets, key=lambda widget: isinstance(widget, Menu) and widget.is_open):
            widget.draw(canvas, ACCENT, widget is self.focus)
        if self.tasks.dialog:
            self.tasks.dialog.draw(canvas)

    def autoplay(self) -> Script:
        return tour(self)

    def may_close(self) -> bool:
        if self.bench.document.is_unsaved and not self._is_closing:
            self.tasks.start(self._close_window())
            return False
        return True

    def rescue(self) -> None:
        rescue(self.bench.document, self.bench.folder())

    def close(self) -> None:
        self._signals.close()
        self.player.close()
        pygame.key.start_text_input()

    def _leave(self) -> Task:
        self.finished = bool((yield from self.bench.may_discard()))

    def _close_window(self) -> Task:
        if (yield from self.bench.may_discard()):
            self._is_closing = True
            pygame.event.post(pygame.Event(pygame.QUIT))

    def _follow_document(self) -> None:
        if self.panel.document is not self.bench.document:
            self.panel = Panel(self.bench, self.tasks.start, self._dice)
        if self.tasks.dialog or self.focus not in self.widgets:
            self._let_go()
            self.focus = self.focus if self.focus in self.widgets else None

    def _handle_on_page(self, event: pygame.Event) -> None:
        if isinstance(self.focus, Control):
            self.focus.is_fine = self._is_shift_down
        if event.type in (pygame.KEYDOWN, pygame.MOUSEBUTTONDOWN):
            self._notice_frames = 0
        if event.type == pygame.KEYDOWN and (key := shortcut_of(event)) is not None:
            self._press_shortcut(key)
        elif event.type == pygame.KEYDOWN:
            self._press_key(event)
        elif event.type == pygame.MOUSEBUTTONDOWN and event.button in CLICKS:
            self._click(event.pos, event.button)
        elif event.type == pygame.MOUSEMOTION and self._held:
            self._held.drag(event.pos)
        elif event.type == pygame.MOUSEMOTION:
            self._point(event.pos)
        elif event.type == pygame.MOUSEWHEEL and self.focus and event.y:
            self.focus.adjust(event.y)
        elif event.type == pygame.WINDOWFOCUSGAINED:
            self.tasks.start(self.bench.check_disk())

    def _press_key(self, event: pygame.Event) -> None:
        key = KEYPAD.get(event.key, event.key)
        if key == pygame.K_ESCAPE:
            self.tasks.start(self._leave())
        elif key == pygame.K_SPACE:
            self._play_or_stop()
        elif key == pygame.K_TAB:
            self.panel.turn_to(self.panel.page_index + (-1 if self._is_shift_down else 1))
        elif key in OCTAVE_KEYS:
            self.piano.adjust(OCTAVE_KEYS[key])
        elif key in ENTER_KEYS and self.focus:
            self.focus.activate()
        elif key in ARROWS and self.focus is None:
            self._move_focus(self.panel.page.controls[0])
        elif key in ARROWS and self.focus:
            if not (ARROWS[key][0] and self.focus.adjust(ARROWS[key][0])):
                self._move_focus(self._next_to(self.focus, ARROWS[key]))
        elif not event.mod & pygame.KMOD_ALT:
            self.piano.key_down(event.scancode)

    def _press_shortcut(self, key: int) -> None:
        bench, document, shift = self.bench, self.bench.document, self._is_shift_down
        commands: dict[int, Callable[[], Task | None]] = {
            pygame.K_o: bench.open,
            pygame.K_s: bench.save_as if shift else bench.save,
            pygame.K_e: bench.export,
            pygame.K_c: bench.copy_link if shift else bench.copy_python,
            pygame.K_v: bench.paste_link,
            pygame.K_z: document.redo if shift else document.undo,
            pygame.K_y: document.redo,
            pygame.K_r: self.panel.randomise,
            pygame.K_m: self.panel.mutate,
        }
        if isinstance(self.focus, Control):
            commands[pygame.K_l] = self.focus.toggle_lock
        if key in commands:
            self._let_go()
            self.tasks.start(commands[key]())

    def _next_to(self, widget: Widget, direction: Point) -> Widget:
        """Left and right adjust a control, so up and down go through both columns."""
        controls = self.panel.page.controls
        if isinstance(widget, Control) and direction[1]:
            index = controls.index(widget) + direction[1]
            if 0 <= index < len(controls):
                return controls[index]
        return neighbour(self.widgets, widget, direction)

    def _click(self, position: Point, button: int) -> None:
        self._let_go()
        self._point(position)
        widget = self.focus
        if isinstance(widget, Control) and button == pygame.BUTTON_RIGHT:
            widget.reset()
        elif isinstance(widget, Control) and widget.lock_box.collidepoint(position):
            widget.toggle_lock()
        elif widget and button == pygame.BUTTON_LEFT:
            self._held = widget
            widget.press(position)
        elif SCOPES.collidepoint(position):
            self._play_or_stop()

    def _point(self, position: Point) -> None:
        self._mouse = position
        self._move_focus(next((widget for widget in self.widgets if widget.box.collidepoint(position)), None))

    def _move_focus(self, widget: Widget | None) -> None:
        if widget is not self.focus:
            self.bench.document.end_gesture()
            self.focus = widget
        if isinstance(widget, Control):
            widget.is_fine = self._is_shift_down

    def _let_go(self) -> None:
        self._held = None
        self.piano.key_up()
        self.bench.document.end_gesture()

    def _can_stop(self) -> bool:
        """A short sound is played again instead, however fast Space is pressed."""
        return self.player.time is not None and self.player.take.duration > LONG_SOUND_SECONDS

    def _play_or_stop(self) -> None:
        if self._can_stop():
            self.player.stop()
        else:
            self.player.play()

    def _hint(self) -> str:
        if isinstance(self.focus, Control) and self.focus.lock_box.collidepoint(self._mouse):
            return LOCK_HINT
        if self.focus is None and SCOPES.collidepoint(self._mouse):
            return "The loudness over time, and the pitches in it, where brighter is louder. Click to play."
        return self.focus.hint if self.focus else WELCOME

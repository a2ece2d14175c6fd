"""The settings screen: its tabs, the focus, and where each event goes."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import pygame

import pygame_retroaudio as ra

from ..common import Demo, KeyHelp, Script, draw_panel, draw_text, palette
from ..common.widgets import ARROWS, ENTER_KEYS, Point, Widget, neighbour
from .art import backdrop, look
from .autoplay import tour
from .dropdown import ThemeDropdown, title
from .monitor import BOX, SCOPE, Monitor
from .pages import PAGE, EditingPage, GalleryPage, GeneralPage, Page, PrioritiesPage
from .sounds import Sounds
from .waveforms import Waveforms

PAGE_TURNS = {pygame.K_q: -1, pygame.K_PAGEUP: -1, pygame.K_e: 1, pygame.K_PAGEDOWN: 1}


class Settings(Demo):
    title = "Themes"
    game = "retroaudio-themes-demo"
    repeating_keys = (*ARROWS, pygame.K_TAB)

    def __init__(self, audio: ra.RetroAudio, files: Sequence[Path] = ()) -> None:
        super().__init__(audio, files)
        self.sounds = sounds = Sounds(audio)
        self.waveforms = Waveforms(sounds)
        self.monitor = Monitor(sounds, self.waveforms)
        self.dropdown = ThemeDropdown((354, 4, 120, 20), sounds)
        self.pages: list[Page] = [
            GeneralPage(sounds),
            GalleryPage(sounds, self.waveforms),
            PrioritiesPage(sounds),
            EditingPage(sounds),
        ]
        self.page = self.pages[0]
        self.focus: Widget = self.dropdown
        self._held: Widget | None = None
        self._theme: ra.Theme | None = None
        for file in files:
            sounds.choose_theme(file)
        self._follow_theme()

    @property
    def widgets(self) -> list[Widget]:
        return [self.dropdown, *self.page.widgets]

    def tab_box(self, page: Page) -> pygame.Rect:
        return pygame.Rect(PAGE.x + self.pages.index(page) * 74, PAGE.y - 16, 72, 17)

    def keys(self) -> KeyHelp:
        if self.dropdown.is_open:
            return [("↑↓", "choose"), ("Enter", "use this theme"), ("Esc", "close")]
        return [
            ("↑↓←→", "move, adjust"),
            ("Enter", "press"),
            ("Q E", "page"),
            ("T", "next theme"),
            ("Esc", "dismiss" if self.sounds.problem else "leave"),
        ]

    def handle(self, event: pygame.Event) -> None:
        if event.type == pygame.DROPFILE:
            self.dropdown.is_open = False
            self.sounds.choose_theme(Path(event.file))
        elif event.type == pygame.MOUSEBUTTONUP and event.button == pygame.BUTTON_LEFT:
            self._held = None
        elif self.dropdown.is_open:
            self.dropdown.handle(event)
        elif event.type == pygame.KEYDOWN:
            self._press_key(event.key, -1 if event.mod & pygame.KMOD_SHIFT else 1)
        elif event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT:
            self._click(event.pos)
        elif event.type == pygame.MOUSEMOTION and self._held:
            self._held.drag(event.pos)
        elif event.type == pygame.MOUSEMOTION:
            self._move_focus(self._widget_at(event.pos) or self.focus)
        self._follow_theme()

    def update(self) -> None:
        self._follow_theme()
        plays, self.sounds.plays = self.sounds.plays, []
        self.waveforms.update()
        self.monitor.update(plays)
        for page in self.pages:
            page.update(plays)

    def draw(self, canvas: pygame.Surface) -> None:
        style = look(title(self.dropdown.current))
        canvas.blit(backdrop(style.accent))
        draw_text(canvas, "Sound settings", (8, 6), palette.WHITE, scale=2, shadow=palette.INK)
        self.monitor.draw(canvas, style.accent)
        for page in self.pages:
            box, shown = self.tab_box(page), page is self.page
            fill, border = (palette.NIGHT, palette.SLATE) if shown else (palette.INK, palette.DUSK)
            draw_panel(canvas, box.move(0, 0 if shown else 2).inflate(0, 2).move(0, 1), fill, border)
            colour = style.accent if shown else palette.GREY
            draw_text(canvas, page.title, (box.centerx, box.y + (5 if shown else 6)), colour, align="centre")
        draw_panel(canvas, PAGE)
        canvas.fill(palette.NIGHT, (self.tab_box(self.page).x + 1, PAGE.y, 70, 1))
        self.page.draw(canvas, style)
        for widget in reversed(self.widgets):
            widget.draw(canvas, style.accent, widget is self.focus)
        self.waveforms.end_drawing()

    def autoplay(self) -> Script:
        return tour(self)

    def close(self) -> None:
        self.sounds.close()

    def _follow_theme(self) -> None:
        """A reload makes a new Theme, so one comparison notices both a swap and a save."""
        before, self._theme = self._theme, self.audio.ui.theme
        if self._theme is not before:
            reloaded = self._theme is not self.sounds.chosen
            self.waveforms.forget()
            self.dropdown.follow_theme()
            for page in self.pages:
                page.follow_theme(reloaded)
            if reloaded:
                self._play_again()
        if self.focus not in self.widgets:  # the page has laid itself out again
            self.focus = self._widget_at(self.focus.box.center) or self.dropdown

    def _play_again(self) -> None:
        """Lets the author hear the save, with the sound they last tried if the theme has it."""
        self.sounds.problem = ""
        names = self.audio.ui.theme.names
        wanted = [name for name in (self.monitor.tried, "test_beep", *names[:1]) if name in names]
        if wanted:
            self.audio.ui.stop()
            self.sounds.play(wanted[0])

    def _press_key(self, key: int, step: int) -> None:
        if key == pygame.K_ESCAPE:
            self.finished = not self.sounds.problem
            self.sounds.problem = ""
        elif key in (*ENTER_KEYS, pygame.K_SPACE):
            self.focus.activate()
        elif key in ARROWS:
            if not (ARROWS[key][0] and self.focus.adjust(ARROWS[key][0])):
                self._move_focus(neighbour(self.widgets, self.focus, ARROWS[key]))
        elif key == pygame.K_TAB:
            self._move_focus(self.widgets[(self.widgets.index(self.focus) + step) % len(self.widgets)])
        elif key in PAGE_TURNS:
            self._turn_to(self.pages[(self.pages.index(self.page) + PAGE_TURNS[key]) % len(self.pages)])
        elif key == pygame.K_t:
            self.dropdown.adjust(step)

    def _click(self, position: Point) -> None:
        if BOX.union(SCOPE).collidepoint(position):
            self.sounds.problem = ""
        for page in self.pages:
            if self.tab_box(page).collidepoint(position) and page is not self.page:
                self._turn_to(page)
        if widget := self._widget_at(position):
            self.focus = self._held = widget
            widget.press(position)

    def _turn_to(self, page: Page) -> None:
        forward = self.pages.index(page) > self.pages.index(self.page)
        self.page, self.focus, self._held = page, page.widgets[0], None
        self.sounds.play("nav_forward" if forward else "nav_back")

    def _move_focus(self, widget: Widget) -> None:
        if widget is not self.focus:
            self.focus = widget
            self.sounds.hover()

    def _widget_at(self, position: Point) -> Widget | None:
        return next((widget for widget in self.widgets if widget.box.collidepoint(position)), None)

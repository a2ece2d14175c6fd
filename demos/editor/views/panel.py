"""Lays out the toolbar, the presets and the page for the document in hand, and says what each button does."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from random import Random

import pygame

import pygame_retroaudio as ra

from ...common import draw_text, fit_text, palette, text_width
from ...common.widgets import Widget
from ..model import chance
from ..model.creature import Creature
from ..model.pages import PAGES
from ..model.sounds import KINDS
from ..tasks import Task
from ..workbench import Workbench
from .buttons import Command, Menu, Tab
from .layout import BUTTON_HEIGHT, PAGE, PIANO, SIDE, TOOLBAR_TOP, tab_box
from .page import Page

_PRESET_HEIGHT = 13


class Panel:
    """It is made anew for each document."""

    def __init__(self, bench: Workbench, start: Callable[[Task | None], None], dice: Random) -> None:
        self.document = bench.document
        self._bench = bench
        self._start = start
        self._dice = dice
        self._last_preset = ""
        self._pages = PAGES[type(self.document.sound)]
        self._picker = self._make_picker()
        self._buttons = [*self._toolbar(), *self._presets(), *self._dice_buttons(), *self._picker]
        self.turn_to(0)

    @property
    def widgets(self) -> list[Widget]:
        return [*self._tabs, *self.page.controls, *self._buttons]

    def turn_to(self, index: int) -> None:
        self.page_index = index % len(self._pages)
        columns = list(self._pages.values())[self.page_index]
        self.page = Page(
            columns, self.document, lambda parameter: self._start(self._bench.type_value(parameter))
        )
        self._tabs = [
            Tab(tab_box(index), title, index == self.page_index, partial(self.turn_to, index))
            for index, title in enumerate(self._pages)
        ]

    def randomise(self) -> None:
        self.document.change(chance.randomise(self.document.sound, self.document.locks, self._dice))

    def mutate(self) -> None:
        self.document.change(chance.mutate(self.document.sound, self.document.locks, self._dice))

    def draw(self, canvas: pygame.Surface) -> None:
        """All but the widgets."""
        self.page.draw(canvas)
        draw_text(canvas, "Presets", (SIDE.x + 1, SIDE.y + 2), palette.GOLD)
        right = PAGE.right - 2
        for picker in self._picker:
            picker.current, right = picker.options[self.document.chosen], picker.box.x - 4
        mark = " *" * self.document.is_unsaved
        name = fit_text(self._bench.name, right - self._tabs[-1].box.right - 6 - text_width(" *")) + mark
        draw_text(canvas, name, (right, PAGE.y - 10), palette.ORANGE if mark else palette.MIST, align="right")

    def _toolbar(self) -> list[Widget]:
        bench, document = self._bench, self.document
        kinds = list(KINDS)
        hint = "Starts an effect, an instrument for songs, an sfxr sound, or a creature's cry."
        box = pygame.Rect(SIDE.x, TOOLBAR_TOP, SIDE.width, BUTTON_HEIGHT - 1)
        widgets: list[Widget] = [
            Menu(box, "New", hint, list(KINDS.values()), lambda index: self._start(bench.new(kinds[index])))
        ]

        def add(label: str, hint: str, action: Callable[[], Task | None]) -> Command:
            box = (max(PAGE.x, widgets[-1].box.right + 2), TOOLBAR_TOP, text_width(label) + 8, BUTTON_HEIGHT)
            widgets.append(command := Command(box, label, hint, lambda: self._start(action())))
            return command

        add("Open", "Ctrl+O. You can also drop a file on the window.", bench.open)
        add("Save", "Ctrl+S. A game plays the file by its name.", bench.save)
        add("Save as", "Ctrl+Shift+S. Saves under another name.", bench.save_as)
        add("Export WAV", "Ctrl+E. Writes a recording that any program can play.", bench.export)
        add("Undo", "Ctrl+Z", document.undo).is_enabled = lambda: document.can_undo
        add("Redo", "Ctrl+Y", document.redo).is_enabled = lambda: document.can_redo
        add("Copy Python", "Ctrl+C. Copies a line of Python that makes this sound.", bench.copy_python)
        link = add("Copy link", "Ctrl+Shift+C. Copies an sfxr sound as an sfxr.me link.", bench.copy_link)
        link.is_enabled = lambda: isinstance(document.sound, ra.Sfxr)
        add("Paste link", "Ctrl+V. Opens the sfxr.me link that is on the clipboard.", bench.paste_link)
        return widgets

    def _presets(self) -> list[Widget]:
        def box(index: int) -> pygame.Rect:
            return pygame.Rect(SIDE.x, PAGE.y + index * _PRESET_HEIGHT, SIDE.width, _PRESET_HEIGHT)

        def bank_menu(index: int, bank: str) -> Menu:
            names = chance.instrument_presets(bank)
            hint = f"Instruments in the manner of the {bank.upper()} sound chip."
            place = box(index).move(0, 2 * index)
            return Menu(place, bank.upper(), hint, names, lambda chosen: self._use_preset(names[chosen]))

        sound = self.document.sound
        if isinstance(sound, ra.Instrument):
            return [bank_menu(index, bank) for index, bank in enumerate(chance.BANKS)]
        names = chance.EFFECT_PRESETS
        hint = "Starts from a ready-made sound. Click again for another like it."
        if isinstance(sound, Creature):
            names, hint = (
                chance.CRY_PRESETS,
                "Generates the cry of this name. Any name of your own works too.",
            )
        return [
            Command(box(index), name.capitalize(), hint, partial(self._use_preset, name))
            for index, name in enumerate(names)
        ]

    def _dice_buttons(self) -> list[Widget]:
        box = pygame.Rect(SIDE.x, PIANO.y - 2 * _PRESET_HEIGHT - 2, SIDE.width, _PRESET_HEIGHT)
        below = box.move(0, box.height)
        return [
            Command(box, "Randomise", "Ctrl+R. Makes a new sound. Locked values stay.", self.randomise),
            Command(below, "Mutate", "Ctrl+M. Changes the sound a little. Locked values stay.", self.mutate),
        ]

    def _make_picker(self) -> list[Menu]:
        """The list of a bank's, a song's or a project's instruments, if it is one of those."""
        contents = self.document.contents
        if contents is None or not contents.is_collection:
            return []
        labels = [f"{number}. {part.label}" for number, part in enumerate(contents.parts, 1)]
        box = (PAGE.right - 96, PAGE.y - 14, 96, 13)
        hint = "Which of the file's instruments to edit. Saving writes the whole file."
        return [Menu(box, "Instruments", hint, labels, self.document.choose)]

    def _use_preset(self, name: str) -> None:
        """The first click gives the classic sound, and each after it a variation."""
        sound = self.document.sound
        new = chance.preset(sound, name, None)
        if name == self._last_preset or new == sound:
            new = chance.preset(sound, name, self._dice.randrange(2, 10_000))
        self._last_preset = name
        self.document.change(chance.keep_locked(sound, new, self.document.locks))

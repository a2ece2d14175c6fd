"""The jukebox's window: its parts, and where each event goes."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import pygame

import pygame_retroaudio as ra

from ..common import ASSETS, Demo, KeyHelp, Script, draw_panel, draw_text, palette
from .autoplay import tour
from .changer import Changer
from .details import Details, describe
from .keyboard import REPEATING_KEYS, press_key
from .loader import Loader
from .player import Player
from .playlist import Playlist
from .sheet import sheet_of
from .views.channels import ChannelView
from .views.header import Header
from .views.info import LINES, InfoView, draw_keys
from .views.layout import LIST, MAIN, is_click
from .views.names import wide_font_path
from .views.notes import NoteView
from .views.notice import Notice
from .views.pattern import PatternView
from .views.spectrum import Spectrum
from .views.tracks import ROWS, TrackList
from .views.transport import Transport

BUNDLED = (
    "nightdrive.it",
    "meadow.p8song.json",
    "parade.mid",
    "cavern.xm",
    "harbour.mod",
    "lantern.p8song.json",
)
TABS = {
    "About": pygame.Rect(MAIN.right - 65, MAIN.bottom - 14, 33, 12),
    "Keys": pygame.Rect(MAIN.right - 31, MAIN.bottom - 14, 28, 12),
}


class Jukebox(Demo):
    title = "Jukebox"
    repeating_keys = REPEATING_KEYS

    def __init__(self, audio: ra.RetroAudio, files: Sequence[Path] = ()) -> None:
        super().__init__(audio, files)
        self.player = Player(audio)
        self.loader = Loader(audio)
        self.playlist = Playlist()
        self.notice = Notice()
        self.changer = Changer(self.player, self.loader, self.playlist, self.notice)
        self.details = Details()
        self.header = Header(self.player)
        self.track_list = TrackList(self.playlist, self.changer.play)
        self.transport = Transport(self.player, self.changer.skip)
        self.spectrum = Spectrum(audio)
        self.pattern: ChannelView | None = None
        self.info = InfoView(self.details)
        self.tab: str | None = None  # what covers the pattern
        self._mouse = (0, 0)
        for name in BUNDLED:
            self.loader.keep(self.playlist.track(ASSETS / "music" / name))
        wide_font_path()  # searches the system's fonts now, and keeps the answer
        for file in files:
            self.changer.add(file)

    def keys(self) -> KeyHelp:
        return [
            ("Space", "play" if self.audio.music.paused else "pause"),
            ("N", "next"),
            ("←→", "seek"),
            ("1-9", "mute"),
            ("- +", "tempo"),
            ("I", "about"),
            ("H", "all keys"),
            ("Esc", "back" if self.tab or self.notice.showing else "leave"),
        ]

    def handle(self, event: pygame.Event) -> None:
        try:
            self._route(event)
        except ra.RetroAudioError as error:  # such as a seek in a file that has been deleted
            self.notice.show_error("That did not work", str(error))

    def update(self) -> None:
        if self.changer.update() and (track := self.changer.track):
            self.pattern = self._view_of(self.player.tune)
            self.describe()
            self.track_list.move_to(self.playlist.tracks.index(track))
        for view in (self.header, self.notice, self.pattern or self.spectrum):
            view.update()

    def draw(self, canvas: pygame.Surface) -> None:
        track = self.changer.track
        canvas.fill(palette.INK)
        self.header.draw(canvas, self.details, self.playlist.tracks.index(track) if track else 0)
        self.track_list.draw(canvas, track)
        if self.tab == "Keys":
            draw_keys(canvas)
        else:
            (self.info if self.tab else self.pattern or self.spectrum).draw(canvas)
        for name, box in TABS.items():
            fill = palette.GOLD if name == self.tab else palette.DUSK
            draw_panel(canvas, box, fill, palette.WHITE if box.collidepoint(self._mouse) else fill)
            colour = palette.INK if name == self.tab else palette.MIST
            draw_text(canvas, name, (box.centerx, box.y + 2), colour, align="centre")
        self.transport.draw(canvas)
        self.notice.draw(canvas)

    def autoplay(self) -> Script:
        return tour()

    def close(self) -> None:
        self.loader.close()

    def describe(self) -> None:
        if track := self.changer.track:
            music = self.player.music
            self.details = describe(track, self.player.tune, music.title, music.artist)
            self.info = InfoView(self.details)

    def go_back(self) -> None:
        if self.notice.showing:
            self.notice.dismiss()
        elif self.tab:
            self.tab = None
        else:
            self.finished = True

    def toggle_tab(self, name: str) -> None:
        self.tab = None if self.tab == name else name

    def turn_page(self, step: int) -> None:
        if self.tab == "About":
            self.info.scroll(step * (LINES - 1))
        else:
            self.track_list.move_to(self.track_list.cursor + step * ROWS)

    def _view_of(self, tune: object) -> ChannelView | None:
        if isinstance(tune, ra.Tune):
            return NoteView(self.player, tune)
        sheet = sheet_of(tune)
        return PatternView(self.player, sheet) if sheet else None

    def _route(self, event: pygame.Event) -> None:
        if event.type == pygame.DROPFILE:
            self.changer.add(Path(event.file))
        elif event.type == ra.BEAT:
            self.header.on_beat(event.beat)
        elif event.type == ra.MUSIC_END and event.error:
            self.notice.show_error("A track stopped early", str(event.error))
        elif event.type == pygame.KEYDOWN:
            press_key(self, event.key, bool(event.mod & pygame.KMOD_SHIFT))
        elif event.type == pygame.MOUSEWHEEL:
            self._scroll(event.x - event.y)
        elif event.type in (pygame.MOUSEMOTION, pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP):
            self._use_mouse(event)

    def _use_mouse(self, event: pygame.Event) -> None:
        self._mouse = event.pos
        if is_click(event, MAIN):
            self.notice.dismiss()
        for name, box in TABS.items():
            if is_click(event, box):
                self.toggle_tab(name)
        if self.pattern and not self.tab:
            self.pattern.handle(event)
        self.track_list.handle(event)
        self.transport.handle(event)

    def _scroll(self, step: int) -> None:
        if LIST.collidepoint(self._mouse):
            self.track_list.scroll(3 * step)
        elif self.tab == "About":
            self.info.scroll(3 * step)
        elif self.pattern:
            self.pattern.scroll(step)

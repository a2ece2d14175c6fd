"""What each key does."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pygame

if TYPE_CHECKING:
    from .jukebox import Jukebox

SEEK_SECONDS = 5
STEP = 0.05
REPEATING_KEYS = (
    *(pygame.K_UP, pygame.K_DOWN, pygame.K_LEFT, pygame.K_RIGHT, pygame.K_PAGEUP, pygame.K_PAGEDOWN),
    *(pygame.K_MINUS, pygame.K_KP_MINUS, pygame.K_PLUS, pygame.K_EQUALS, pygame.K_KP_PLUS),
    *(pygame.K_TAB, pygame.K_v, pygame.K_b),
)


def press_key(jukebox: Jukebox, key: int, shift: bool) -> None:
    player, music = jukebox.player, jukebox.audio.music
    tracks, pattern = jukebox.track_list, jukebox.pattern
    match key:
        case pygame.K_ESCAPE:
            jukebox.go_back()
        case pygame.K_SPACE:
            player.toggle_pause()
        case pygame.K_UP | pygame.K_DOWN:
            tracks.move_to(tracks.cursor + (1 if key == pygame.K_DOWN else -1))
        case pygame.K_HOME | pygame.K_END:
            tracks.move_to(0 if key == pygame.K_HOME else len(jukebox.playlist.tracks))
        case pygame.K_PAGEUP | pygame.K_PAGEDOWN:
            jukebox.turn_page(1 if key == pygame.K_PAGEDOWN else -1)
        case pygame.K_RETURN | pygame.K_KP_ENTER:
            jukebox.changer.play(jukebox.playlist.tracks[tracks.cursor])
        case pygame.K_n | pygame.K_p:
            jukebox.changer.skip(1 if key == pygame.K_n else -1)
        case pygame.K_LEFT | pygame.K_RIGHT:
            player.seek(music.position + (SEEK_SECONDS if key == pygame.K_RIGHT else -SEEK_SECONDS))
        case pygame.K_l:
            player.toggle_loop()
        case pygame.K_x:
            jukebox.transport.next_crossfade()
        case pygame.K_MINUS | pygame.K_KP_MINUS:
            player.set_tempo(round(music.tempo - STEP, 2))
        case pygame.K_PLUS | pygame.K_EQUALS | pygame.K_KP_PLUS:
            player.set_tempo(round(music.tempo + STEP, 2))
        case pygame.K_BACKSPACE:
            player.set_tempo(1.0)
        case pygame.K_v | pygame.K_b:
            player.set_volume(music.volume + (STEP if key == pygame.K_b else -STEP))
        case pygame.K_i:
            jukebox.toggle_tab("About")
        case pygame.K_h | pygame.K_F1:
            jukebox.toggle_tab("Keys")
        case pygame.K_c:
            player.toggle_voicing()
            jukebox.describe()
        case pygame.K_a:
            player.hear_all()
        case pygame.K_TAB if pattern:
            pattern.move_cursor(-1 if shift else 1)
        case pygame.K_m if pattern:
            player.toggle_mute(pattern.cursor)
        case pygame.K_s if pattern:
            player.toggle_solo(pattern.cursor)
        case _ if pygame.K_1 <= key <= pygame.K_9:
            (player.toggle_solo if shift else player.toggle_mute)(key - pygame.K_1)

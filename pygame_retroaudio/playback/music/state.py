# cython: annotation_typing=False, boundscheck=True, wraparound=True
"""The one owner of the music's state on the game side: which tracks there are, and what each is doing.

A call changes the state at once. The kernel's reports come later, and each is read in the light of the state that
its track is in by then. Nothing here runs interpreted code until a change is complete.
"""

import warnings
import weakref
from collections.abc import Callable
from typing import Literal, TypeAlias

from ... import events
from ...errors import LimitError, RetroAudioWarning
from ...kernel.music.deck import DeckBlock
from ...kernel.shared import commands
from ...kernel.shared.commands import PendingCommand
from ...kernel.shared.protocol import Control, ReportType, Size
from ..bridge.bridge import Bridge, guarded
from .track import Speed, Track

TrackState: TypeAlias = Literal["queued", "playing", "replaced", "fading", "stopping", "at its end", "over"]
"""
queued      waits for the tracks before it
playing     was asked for last; it may still be waiting for a bar or a cry, or be paused
replaced    sounds until the transition that replaces it begins
fading      that transition has begun
stopping    fades out after stop(), and is still the music until it is silent
at its end  ended just before a pause reached the kernel; the game hears of that when it resumes
over        has ended or was stopped, and stays here only until the kernel releases its decks
"""

_MAX_QUEUED = 64
_MAX_DECKS = 640
"""Three reports for each, two for each voice and a quarter of the queue for beats fill the queue of reports."""
_MAX_WAITING_PROGRESS = Size.QUEUE // 4

_RELEASED, _STARTED, _ENDED, _STEP = (
    int(ReportType[name]) for name in ("DECK_RELEASED", "MUSIC_STARTED", "MUSIC_ENDED", "MUSIC_STEP")
)


class _WeakSource(weakref.ref[object]):
    """Stands for an asset for as long as the game keeps it."""


class _Entry:
    """A track that the kernel has, or is about to have."""

    def __init__(self, track: Track, state: TrackState, start: PendingCommand) -> None:
        self.track = track
        self.state = state
        self.start = start
        self.seek: PendingCommand | None = None
        self.started = False
        self.open_decks = 0


class MusicState:
    """`delayed` says that reports lag behind the sound, as they do on every output but the offline one."""

    def __init__(self, bridge: Bridge, delayed: bool) -> None:
        self.bridge = bridge
        self.paused = False
        self.speed = Speed()
        self.gain, self.pan = 1.0, 0.0
        self.on_step: Callable[..., object] | None = None
        self.on_pattern: Callable[..., object] | None = None
        self.on_end: Callable[..., object] | None = None
        self.entries: list[_Entry] = []
        """In the order that they were asked for."""
        self.decks: dict[int, tuple[_Entry, DeckBlock]] = {}
        self._released: list[DeckBlock] = []
        self._delayed = delayed
        self._replacements = 0
        self._pattern: tuple[int, int] | None = None

    @property
    def current(self) -> Track | None:
        """The track that the game's calls speak of. Never a jingle."""
        with self.bridge:
            entry = self._current()
        return entry.track if entry else None

    @property
    def active(self) -> bool:
        """Whether anything is sounding, paused or waiting to start."""
        for entry in self.entries:  # noqa: SIM110 - a generator costs three times as much, on every frame
            if entry.state != "over":
                return True
        return False

    @property
    def playing(self) -> bool:
        self.bridge.refresh()
        return not self.paused and self.active

    @property
    def waiting(self) -> list[Track]:
        """The queued tracks, in order."""
        with self.bridge:
            self.bridge.refresh()
            return [entry.track for entry in self._waiting()]

    def tracks(self) -> list[Track]:
        return [entry.track for entry in tuple(self.entries)]

    def start(self, track: Track, fade: float, overlap: bool, moment: int, transition: bool) -> None:
        """Replaces the music and the queue: at once, or by a transition."""
        command = commands.start_music(
            track.deck.address, fade=fade, overlap=overlap, moment=moment, transition=transition
        )
        with self.bridge:
            self._admit(track.deck)
            if self.paused or not transition:
                self._stop(0.0)
            if self._delayed:
                self._cancel_announcements()
            for entry in self._in_states("queued", "playing"):
                if entry.state == "queued" and self.bridge.withdraw(entry.start):
                    self._release(entry.start.deck)
                entry.state = "replaced"
            self._add(track, "playing", command)

    def queue(self, track: Track, fade: float) -> None:
        with self.bridge:
            self._admit(track.deck)
            current = self._current()
            if sum(entry is not current for entry in self._in_states("queued")) >= _MAX_QUEUED:
                track.deck.close()
                raise LimitError(f"{_MAX_QUEUED} pieces are queued already; queue the next on MUSIC_END")
            self._add(track, "queued", commands.queue_music(track.number, track.deck.address, fade=fade))

    def clear_queue(self) -> None:
        with self.bridge:
            for entry in self._waiting():
                entry.state = "over"
                if self.bridge.withdraw(entry.start):
                    self._release(entry.start.deck)
                else:
                    self.bridge.send(commands.drop_track(entry.track.number))
            self._tidy()

    def jingle(self, track: Track, fade: float) -> None:
        with self.bridge:
            self._admit(track.deck)
            self._add(track, "playing", commands.start_jingle(track.deck.address, fade=fade))

    def seek(self, track: Track, deck: DeckBlock, follow: bool) -> None:
        """Has a newly opened deck take over, unless the track ended while it was being opened."""
        with self.bridge:
            entry = next(
                (each for each in self.entries if each.track is track and each.state != "over"), None
            )
            if entry is None:
                deck.close()
                return
            self._admit(deck)
            # After a seek that has not gone out, the old deck is not at the place to follow.
            follow = follow and not self.bridge.is_waiting(entry.seek)
            track.deck, track.jumps = deck, deck.jumps_left()
            entry.seek = commands.seek_music(track.number, deck.address, follow=follow)
            self._send_deck(entry, entry.seek)

    def set_control(self, control: int, value: float, seconds: float) -> None:
        """Glides a Control, or with no `seconds` sets it. The state has the goal at once."""
        with self.bridge:
            if control == Control.VOLUME:
                self.gain = value
            elif control == Control.PAN:
                self.pan = value
            elif control == Control.TEMPO:
                self.speed = Speed(value, self.speed.pitch)
            else:
                self.speed = Speed(self.speed.tempo, value)
            self.bridge.send(commands.control_music(control, value, seconds))

    def stop(self, fade: float) -> None:
        with self.bridge:
            if self._delayed or self.active:
                self._cancel_announcements()
            self._stop(fade)
            self._tidy()

    def pause(self) -> None:
        with self.bridge:
            if self.active:
                self._set_paused(True)

    def resume(self) -> None:
        with self.bridge:
            self._set_paused(False)
            for entry in self._in_states("at its end"):
                self._end(entry)
            self._tidy()

    def drop(self, tracks: list[Track]) -> None:
        """Stops these tracks alone. What is queued behind them goes on."""
        with self.bridge:
            for entry in [each for each in self.entries if each.track in tracks]:
                waiting = entry.state == "playing" and not (entry.started or entry.track.is_jingle)
                entry.state = "over"
                self.bridge.send(commands.drop_track(entry.track.number))
                if waiting:  # its transition never begins, so what it was to replace goes on
                    for other in self._in_states("replaced"):
                        other.state = "playing"
            self._tidy()

    def on_report(self, kind: int, address: int, count: int) -> None:
        """The caller holds the lock."""
        entry, deck = self.decks[address]
        if kind == _RELEASED:
            self._release(address)
        elif kind == _STARTED:
            self._on_started(entry)
        elif kind == _ENDED:
            self._on_ended(entry)
        else:
            self._on_progress(entry, deck, kind, count)
        self._tidy()

    def close(self) -> None:
        self._released += [deck for _, deck in self.decks.values()]
        self.entries, self.decks = [], {}
        self._tidy()

    def _current(self) -> _Entry | None:
        for state in ("playing", "at its end", "queued", "stopping"):
            if found := self._in_states(state):
                started = [entry for entry in found if entry.started]
                return started[-1] if started else found[0]
        return None

    def _waiting(self) -> list[_Entry]:
        """A track that is queued behind nothing starts at once, though no report has said so yet."""
        queued = self._in_states("queued")
        jingling = any(entry.track.is_jingle and entry.state == "playing" for entry in self.entries)
        return queued if jingling or self._in_states("playing", "at its end") else queued[1:]

    def _in_states(self, *states: str) -> list[_Entry]:
        """Without jingles."""
        return [entry for entry in self.entries if entry.state in states and not entry.track.is_jingle]

    def _admit(self, deck: DeckBlock) -> None:
        """Raises, before anything has changed, if the kernel cannot be given another deck."""
        if self.bridge.closed or len(self.decks) >= _MAX_DECKS:
            deck.close()
            self.bridge.check_open()
            raise LimitError(f"{_MAX_DECKS} changes of music are under way; call audio.tick() once a frame")

    def _add(self, track: Track, state: TrackState, command: PendingCommand) -> None:
        entry = _Entry(track, state, command)
        self.entries.append(entry)
        self._send_deck(entry, command)

    def _send_deck(self, entry: _Entry, command: PendingCommand) -> None:
        self.decks[command.deck] = entry, entry.track.deck
        entry.open_decks += 1
        if (unsent := self.bridge.send(command)) is not None:
            self._release(unsent.deck)
        self._tidy()

    def _stop(self, fade: float) -> None:
        if self.paused:
            # The stop itself ends the pause in the kernel, once the music is gone.
            fade, self.paused = 0.0, False
        for entry in self.entries:
            if self.bridge.withdraw(entry.start):
                entry.state = "over"
                self._release(entry.start.deck)
            entry.state = "stopping" if fade and entry.state != "over" else "over"
        self.bridge.send(commands.stop_music(fade))

    def _set_paused(self, paused: bool) -> None:
        if paused != self.paused:
            self.paused = paused
            self.bridge.send(commands.pause_music(paused))

    def _cancel_announcements(self) -> None:
        """A game that stops or replaces the music must not hear of an earlier end, and start a playlist again.

        Offline an end is known as soon as it is rendered, so only stopping what followed it counts.
        """
        self._replacements += 1

    def _on_started(self, entry: _Entry) -> None:
        entry.started = True
        if entry.track.is_jingle:
            return
        for earlier in self._in_states("playing", "replaced"):
            if self.entries.index(earlier) < self.entries.index(entry):
                earlier.state = "fading"
        if entry.state == "queued":
            entry.state = "playing"

    def _on_ended(self, entry: _Entry) -> None:
        if (error := entry.track.deck.error) is not None:
            self.bridge.later(warnings.warn, f"{error} (the music has ended)", RetroAudioWarning)
        if entry.state != "playing" or entry.track.is_jingle:
            entry.state = "over"
        elif self.paused and not self._in_states("queued"):
            entry.state = "at its end"
        else:
            self._end(entry)

    def _on_progress(self, entry: _Entry, deck: DeckBlock, kind: int, count: int) -> None:
        track = entry.track
        if kind == _STEP:
            deck.progress = count
        if entry.state == "over" or track.is_jingle or len(self.bridge.callbacks) >= _MAX_WAITING_PROGRESS:
            return
        if kind != _STEP:
            bar, beat = track.bar_and_beat(count)
            self.bridge.later(events.post, events.BEAT, {"bar": bar, "beat": beat})
        elif deck is track.deck and entry is self._current() and (self.on_step or self.on_pattern):
            self.bridge.later(self._announce_step, track, count)

    def _end(self, entry: _Entry) -> None:
        entry.state = "over"
        source = entry.track.source
        # A game that never ticks must not keep a file open, or a module loaded, for each piece that has ended.
        if self.bridge.immediate and type(source).__name__ in ("Stream", "Stems", "Module"):
            source = _WeakSource(source)
        self.bridge.later(self._announce_end, self._replacements, source, entry.track.deck.error)

    def _release(self, address: int) -> None:
        entry, deck = self.decks.pop(address)
        self._released.append(deck)
        entry.open_decks -= 1

    def _tidy(self) -> None:
        """The last step of each change. Closing a deck runs Python, and is tried again if it is interrupted."""
        self.entries = [entry for entry in self.entries if entry.open_decks or entry.state == "at its end"]
        if self.paused and not self.active:
            self._set_paused(False)
        while self._released:
            self._released[-1].close()
            del self._released[-1:]

    def _announce_end(self, replacements: int, source: object, error: Exception | None) -> None:
        if replacements == self._replacements:
            source = source() if isinstance(source, _WeakSource) else source
            events.post(events.MUSIC_END, {"source": source, "error": error})
            if self.on_end is not None:
                self.on_end()

    def _announce_step(self, track: Track, progress: int) -> None:
        index, row = track.locate(progress)
        pattern, self._pattern = self._pattern, (track.number, index)
        if self.on_pattern is not None and (pattern != self._pattern or row == 0):
            guarded(self.on_pattern, index)
        if self.on_step is not None:
            self.on_step(row)

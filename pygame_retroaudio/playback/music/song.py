"""A chip song, or a lone pattern, as music."""

from bisect import bisect_right

from ...errors import ArgumentError
from ...formats.chip import CHANNELS, Pattern, Song
from ...kernel.music.deck import DeckBlock
from ...kernel.music.deck_setup import DeckSetup
from ...kernel.music.song import SongDeckBlock
from ...synthesis.chip import song_score
from ..assets import file_of
from ..compiled import Compiled
from .track import Place, Request, Speed, Track

score_of_song = Compiled(song_score)


def make_track(request: Request, asset: object) -> Track | None:
    if isinstance(asset, Pattern):
        try:
            asset = asset.song(request.assets.instruments, request.options.bpm or 120)
        except ArgumentError as error:
            raise ArgumentError(f"{file_of(request.source)}audio.{error}") from None
    return _SongTrack(request, asset) if isinstance(asset, Song) else None


class _SongTrack(Track):
    description = "a song"
    takes_step = True

    def __init__(self, request: Request, song: Song) -> None:
        super().__init__(request, song, CHANNELS)
        if request.options.jumps is None and not song.loop:
            self.jumps = 0
        self.title, self.artist = song.name, song.author
        self.bpm: float = request.options.bpm or song.bpm
        self._written_bpm = song.bpm
        self._score = score_of_song(song)
        self.duration = self._score.step_times[-1]

    def speed(self, setting: Speed) -> Speed:
        tempo, pitch = super().speed(setting)
        return Speed(tempo * self.bpm / self._written_bpm, pitch)

    def set_bpm(self, bpm: float) -> None:
        self.bpm = bpm

    def locate(self, progress: int) -> tuple[int, int]:
        index = bisect_right(self._score.first_steps, progress) - 1
        return index, progress - self._score.first_steps[index]

    def place_of_step(self, pattern: int | None, step: int) -> Place:
        return self._place_in_sequence(pattern, step)

    @property
    def pattern(self) -> int:
        return self.locate(self.deck.progress)[0]

    @property
    def step(self) -> int:
        return self.locate(self.deck.progress)[1]

    def _open(self, place: Place, setup: DeckSetup) -> DeckBlock:
        times, first_steps = self._score.step_times, self._score.first_steps
        last_step = len(times) - 2
        start = min(place.seconds, self.duration)
        if place.entry is not None:
            start = times[min(first_steps[min(place.entry, len(first_steps) - 2)] + place.row, last_step)]
        deck = SongDeckBlock(setup, self._score.block, start)
        deck.progress = min(bisect_right(times, start + 1e-9) - 1, last_step)
        return deck

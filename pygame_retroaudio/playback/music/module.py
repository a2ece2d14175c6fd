"""A tracker module as music."""

import math

import numpy as np

from ...arguments import integer
from ...formats.module import Module, open_player, orders_of
from ...formats.module_sound import gain_for, tracker_api
from ...kernel.music.deck import DeckBlock
from ...kernel.music.deck_setup import DeckSetup
from ...kernel.music.module import ModuleDeckBlock
from ...kernel.shared.protocol import Size
from ...native.tracker import Player
from .track import Place, Request, Track

_END_MARGIN = 0.02  # a library asked to seek to the very end may start again instead


def make_track(request: Request, asset: object) -> Track | None:
    return _ModuleTrack(request, asset) if isinstance(asset, Module) else None


class _ModuleTrack(Track):
    description = "a module"
    takes_subsong = True
    asset: Module

    def __init__(self, request: Request, module: Module) -> None:
        super().__init__(request, module, tuple(range(min(module.channels, Size.CHANNELS))))
        options = request.options
        if options.bpm:
            raise self.cannot("single bpm", "use audio.music.tempo")
        self._assets = request.assets
        self._subsong = integer("subsong", options.subsong, 0, len(module.subsongs) - 1)
        self.duration = module.subsongs[self._subsong].duration
        self._orders = orders_of(module, self._subsong)
        self.title = module.title
        self._gain = gain_for(module, options.level)
        self._rows_per_beat = options.rows_per_beat
        # Every pattern begins a bar.
        bar_rows = options.rows_per_beat * options.beats_per_bar
        bars = [
            0 if pattern is None else math.ceil(module.rows(pattern) / bar_rows) for pattern in self._orders
        ]
        self._first_beats = np.cumsum([0, *bars], dtype=np.int64)[:-1] * options.beats_per_bar

    def open_ahead(self) -> None:
        """A module's first instance is the slowest to open, since the loop has to be found."""
        self._assets.keep_player(self.asset, self._player())

    def place_of_row(self, order: int | None, row: int) -> Place:
        return self._place_in_sequence(order, row)

    @property
    def order(self) -> int:
        return self.locate(self.deck.progress)[0]

    @property
    def row(self) -> int:
        return self.locate(self.deck.progress)[1]

    @property
    def pattern(self) -> int | None:
        return self._orders[self.order]

    def _player(self) -> Player:
        spare = None if self._subsong else self._assets.take_player(self.asset)
        return spare or open_player(self.asset, self._core.rate, self._subsong)

    def _open(self, place: Place, setup: DeckSetup) -> DeckBlock:
        """Each deck has a library instance of its own, which is loaded and moved to its place off the audio thread."""
        player = self._player()
        channels = len(self.mix.names)
        start = 0.0
        if place.entry is not None:
            start = player.seek_row(min(place.entry, len(self._orders) - 1), place.row)
        elif place.seconds:
            gains = [self.mix.gain(channel) for channel in range(channels)]
            start = player.seek(max(min(place.seconds, self.duration - _END_MARGIN), 0.0), gains)
        order, row = player.place
        deck = ModuleDeckBlock(
            setup,
            api=tracker_api(player, channels, self._gain),
            owner=player,
            start=start,
            begun_row=player.begun_row,
            loop_start=player.loop_start,
            rows_per_beat=self._rows_per_beat,
            first_beats=self._first_beats,
        )
        deck.progress = order << 16 | row
        return deck

"""A tracker module as a piece of music."""

import math
from typing import Any

import numpy as np

from ...arguments import integer
from ...formats.module import Module, open_player, orders_of
from ...kernel.mixer.core import Core
from ...kernel.music.decks import module_deck
from ...kernel.shared.protocol import Size
from .piece import Deck, Options, Piece, Place

_ADDRESSES = (
    *("handle", "control", "read", "info", "order", "row", "loops", "level"),
    *("set_tempo", "get_volume", "set_volume", "set_mute"),
)
_END_MARGIN = 0.02  # a library asked to seek to the very end may start again instead


class ModulePiece(Piece):
    kind = "a module"

    def __init__(self, core: Core, source: Any, options: Options, module: Module, rate: int) -> None:
        super().__init__(core, source, module, options)
        self.module = module
        self._rate = rate
        self._subsong = integer("subsong", options.subsong, 0, len(module.subsongs) - 1)
        self.channels = tuple(range(min(module.channels, Size.CHANNELS)))
        self.duration = module.subsongs[self._subsong].duration
        self._orders = orders_of(module, self._subsong)
        # Every pattern begins a bar.
        bar_rows = options.rows_per_beat * options.beats_per_bar
        bars = [
            0 if pattern is None else math.ceil(module.rows(pattern) / bar_rows) for pattern in self._orders
        ]
        self._first_beats = np.cumsum([0, *bars], dtype=np.int64)[:-1] * options.beats_per_bar

    @property
    def pattern(self) -> int | None:
        return self._orders[self.order or 0]

    def open(self, place: Place, tempo: float) -> Deck:
        """Each deck has a library instance of its own, loaded and sought here, off the audio thread."""
        player = open_player(self.module, self._rate, self._subsong)
        start = 0.0
        if place.order is not None:
            start = player.seek_row(min(place.order, len(self._orders) - 1), place.row)
        elif place.seconds:
            gains = [self.channel_gain(channel) for channel in range(len(self.channels))]
            start = player.seek(max(min(place.seconds, self.duration - _END_MARGIN), 0.0), gains)
        self.order, self.row = player.place
        library: dict[str, float] = {name: player.addresses.get(name, 0) for name in _ADDRESSES}
        library.update(
            is_xmp=player.kind == "xmp",
            rate=player.rate,
            channels=len(self.channels),
            gain=player.gain,
            time_factor=player.time_factor,
        )
        block = module_deck(
            self.core,
            self.number,
            self.loop,
            self.options.beats_per_bar,
            library=library,
            owner=player,
            start=start,
            tempo=self.speed(tempo),
            begun_row=player.begun_row,
            loop_start=player.loop_start,
            rows_per_beat=self.options.rows_per_beat,
            first_beats=self._first_beats,
        )
        return Deck(block)

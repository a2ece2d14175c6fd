"""Stems as music: one stream, with a channel for each."""

from functools import partial
from pathlib import Path

from ...formats.source import Source
from ...formats.stems import Stems, parts_of
from ...formats.stems_decoder import StemsDecoder
from ...formats.stream import Stream, source_of
from ...kernel.music.deck import DeckBlock
from ...kernel.music.deck_setup import DeckSetup
from .sampled import SampledTrack
from .track import Place, Request, Track


def make_track(request: Request, asset: object) -> Track | None:
    return _StemsTrack(request, asset) if isinstance(asset, Stems) else None


class _StemsTrack(SampledTrack):
    description = "a set of stems"
    asset: Stems

    def __init__(self, request: Request, stems: Stems) -> None:
        super().__init__(request, stems, stems.names)
        self.title, self.artist = stems.title, stems.artist

    def plays(self, asset: object, path: Path | None) -> bool:
        """Freeing one stem's sound or file stops the piece."""
        wanted = source_of(asset) if isinstance(asset, Stream) else asset
        return asset is self.asset or any(
            part is wanted or (path is not None and isinstance(part, Source) and part.path == path)
            for part in parts_of(self.asset).values()
        )

    def _open(self, place: Place, setup: DeckSetup) -> DeckBlock:
        reopen = partial(StemsDecoder, parts_of(self.asset))
        decoder = reopen()
        return self._open_stream(place, setup, decoder, reopen, decoder.stem_channels)

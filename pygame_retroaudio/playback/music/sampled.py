"""Sampled music: a loaded Sample, or a file that is streamed."""

from functools import partial

from ...formats.sample import Sample, loop_of
from ...formats.source import Source
from ...kernel.music.deck import DeckBlock
from ...kernel.music.deck_setup import DeckSetup, Region
from ...kernel.music.sampled import SampledDeckBlock
from ..compiled import clip_of
from .stream import Stream
from .track import Place, Request, Track


def make_track(request: Request, asset: object) -> Track | None:
    if isinstance(asset, Sample):
        return _LoadedTrack(request, asset)
    return _StreamedTrack(request, asset) if isinstance(asset, Source) else None


class _SampledTrack(Track):
    description = "sampled music"
    has_tempo = False
    reopens_to_loop = True  # a stream has its loop unrolled seconds ahead

    def _region(
        self, place: Place, setup: DeckSetup, rate: int, frames: int, loop: tuple[int, int] | None
    ) -> tuple[DeckSetup, Region]:
        """An empty sound cannot loop, so the setup may change."""
        self.duration = frames / rate
        looping = setup.looping and frames > 0
        first, last = loop if loop and looping else (0, frames)
        start, seconds = round(place.seconds * rate), place.seconds
        if start >= last:
            start = first if looping else frames
            seconds = start / rate
        beat_frames = 60 * rate / self.bpm if self.bpm else 0.0
        return setup._replace(looping=looping), Region(start, seconds, first, last, beat_frames)


class _LoadedTrack(_SampledTrack):
    asset: Sample

    def _open(self, place: Place, setup: DeckSetup) -> DeckBlock:
        sample = self.asset
        setup, region = self._region(place, setup, sample.sample_rate, sample.frames, loop_of(sample))
        return SampledDeckBlock(setup, clip_of(sample), region)


class _StreamedTrack(_SampledTrack):
    asset: Source

    def __init__(self, request: Request, source: Source) -> None:
        super().__init__(request, source)
        self._worker = request.worker

    def _open(self, place: Place, setup: DeckSetup) -> DeckBlock:
        from ...formats.decoder import Decoder  # libsndfile is loaded only by games that have sound files

        decoder = Decoder(self.asset)
        try:
            setup, region = self._region(place, setup, decoder.sample_rate, decoder.frames, decoder.loop)
            return Stream(setup, region, decoder, partial(Decoder, self.asset), self._worker)
        except BaseException:
            decoder.close()
            raise

"""Sampled music: a loaded Sample, or a file that is streamed."""

from collections.abc import Callable, Sequence
from functools import partial

from ...errors import ArgumentError
from ...formats.sample import Sample, loop_of
from ...formats.source import Source
from ...formats.stream import Stream, source_of
from ...kernel.music.deck import DeckBlock
from ...kernel.music.deck_setup import DeckSetup, Region
from ...kernel.music.sampled import SampledDeckBlock
from ...kernel.shared.protocol import Repeats
from ..assets import file_of
from ..compiled import clip_of
from .stream import FrameSource, StreamFeeder
from .track import Place, Request, Track


def make_track(request: Request, asset: object) -> Track | None:
    if isinstance(asset, Sample):
        return _LoadedTrack(request, asset)
    if isinstance(asset, Stream):
        asset = source_of(asset)
    if isinstance(asset, Source):
        return _StreamedTrack(request, asset)
    from ...formats.sfxr import Sfxr

    return _LoadedTrack(request, request.assets.sample_of_sfxr(asset)) if isinstance(asset, Sfxr) else None


class SampledTrack(Track):
    description = "sampled music"
    has_tempo = False
    reopens_to_loop = True  # a stream has its loop unrolled seconds ahead
    takes_loop_points = takes_first_beat = True

    def __init__(self, request: Request, asset: object, channels: tuple[str, ...] = ()) -> None:
        super().__init__(request, asset, channels)
        self._options = request.options
        self._worker = request.worker
        if self._options.first_beat and not self.bpm:
            raise ArgumentError("first_beat places beats, and this music has none; give its bpm too")

    def _open_stream(
        self,
        place: Place,
        setup: DeckSetup,
        decoder: FrameSource,
        reopen: Callable[[], FrameSource],
        stem_channels: Sequence[int] = (),
    ) -> DeckBlock:
        """The deck owns the decoder from then on. If it cannot be opened, the decoder is closed."""
        try:
            setup, region = self._region(place, setup, decoder.sample_rate, decoder.frames, decoder.loop)
            return StreamFeeder(setup, region, decoder, reopen, self._worker, stem_channels)
        except BaseException:
            decoder.close()
            raise

    def _region(
        self, place: Place, setup: DeckSetup, rate: int, frames: int, loop: tuple[int, int] | None
    ) -> tuple[DeckSetup, Region]:
        """The setup may change: an empty sound cannot loop, and a start past the loop's end counts as a pass."""
        self.duration = frames / rate
        jumps = setup.jumps if frames else 0
        first, last = self._loop_frames(rate, frames, loop)
        start, seconds = round(place.seconds * rate), place.seconds
        if start >= (last if jumps else frames):
            start = first if jumps else frames
            seconds = start / rate
            jumps -= 0 < jumps < Repeats.FOREVER
        region = Region(
            start=start,
            start_seconds=seconds,
            loop_start=first,
            loop_end=last,
            frames=frames,
            beat_frames=60 * rate / self.bpm if self.bpm else 0.0,
            first_beat=self._options.first_beat * rate,
        )
        return setup._replace(jumps=jumps), region

    def _loop_frames(self, rate: int, frames: int, own: tuple[int, int] | None) -> tuple[int, int]:
        """The sound's own loop, with each end that the game gave in its place."""
        first, last = own or (0, frames)
        start, end = self._options.loop_start, self._options.loop_end
        if start is not None:
            first = min(round(start * rate), max(frames - 1, 0))
        if end is not None:
            last = min(round(end * rate), frames)
        if frames and first >= last:
            raise ArgumentError(
                f"{file_of(self.source)}the loop from {first / rate:g} s to {last / rate:g} s is empty; "
                "put loop_end at least one frame after loop_start"
            )
        return first, last


class _LoadedTrack(SampledTrack):
    asset: Sample

    def __init__(self, request: Request, sample: Sample) -> None:
        super().__init__(request, sample)
        self.title, self.artist = sample.title, sample.artist

    def _open(self, place: Place, setup: DeckSetup) -> DeckBlock:
        sample = self.asset
        setup, region = self._region(place, setup, sample.sample_rate, sample.frames, loop_of(sample))
        return SampledDeckBlock(setup, clip_of(sample), region)


class _StreamedTrack(SampledTrack):
    asset: Source

    def _open(self, place: Place, setup: DeckSetup) -> DeckBlock:
        from ...formats.decoder import Decoder  # libsndfile is loaded only by games that have sound files

        decoder = Decoder(self.asset)
        self.title, self.artist = decoder.tags.title, decoder.tags.artist
        return self._open_stream(place, setup, decoder, partial(Decoder, self.asset))

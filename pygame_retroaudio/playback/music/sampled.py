"""Sampled music: a loaded Sample, or a file that is streamed."""

from typing import Any

from ...formats.sample import Sample, loop_of
from ...formats.source import Source
from ...kernel.dsp.clip import make_clip
from ...kernel.mixer.core import Core
from ...kernel.music.decks import sampled_deck
from ...kernel.shared.blocks import Block, DeckBlock
from ..chores import Chores
from ..compiled import clip_of
from .piece import Deck, Options, Piece, Place
from .stream import Stream, make_ring


class SampledPiece(Piece):
    kind = "sampled music"

    def __init__(
        self, core: Core, source: Any, options: Options, sound: Sample | Source, chores: Chores
    ) -> None:
        super().__init__(core, source, sound, options)
        self._sound = sound
        self._chores = chores

    def speed(self, tempo: float) -> float:
        return 1.0

    def open(self, place: Place, tempo: float) -> Deck:
        sound = self._sound
        if isinstance(sound, Sample):
            start, loop = self._measure(place, sound.sample_rate, sound.frames, loop_of(sound))
            return Deck(self._block(clip_of(sound), sound.sample_rate, start, loop))
        from ...formats.decoder import Decoder

        decoder = Decoder(sound)
        try:
            start, loop = self._measure(place, decoder.sample_rate, decoder.frames, decoder.loop)
            ring = make_ring(decoder)
            block = self._block(make_clip(ring, decoder.sample_rate, 1.0), decoder.sample_rate, start, loop)
            return Stream(block, ring, decoder, self._chores, start, loop if self.loop else None)
        except BaseException:
            decoder.close()
            raise

    def _measure(
        self, place: Place, rate: int, frames: int, loop: tuple[int, int] | None
    ) -> tuple[int, tuple[int, int]]:
        """The first frame to play, and the part that repeats or else the whole."""
        self.duration = frames / rate
        self.loop = self.loop and frames > 0
        first, last = loop if loop and self.loop else (0, frames)
        start = min(round(place.seconds * rate), frames)
        return (first if self.loop and start >= last else start), (first, last)

    def _block(self, clip: Block, rate: int, start: int, loop: tuple[int, int]) -> DeckBlock:
        options = self.options
        return sampled_deck(
            self.core,
            self.number,
            self.loop,
            options.beats_per_bar,
            clip=clip,
            streamed=isinstance(self._sound, Source),
            start=start,
            loop_start=loop[0],
            loop_end=loop[1],
            beat_frames=60 * rate / options.bpm if options.bpm else 0.0,
        )

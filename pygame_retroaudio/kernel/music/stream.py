"""Sampled music that the game side decodes into a ring, with its loop already unrolled."""

from cython import address, bint, cast, pointer, sizeof, void
from cython.cimports.libc.stdint import int32_t, int64_t
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stereo
from cython.cimports.pygame_retroaudio.kernel.dsp.reader import Reader, reader_lookahead, reader_loop
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import ra_load, ra_store
from cython.cimports.pygame_retroaudio.kernel.music.deck import Deck, DeckBlock, Joint
from cython.cimports.pygame_retroaudio.kernel.music.sampled import (
    SampledDeck,
    sampled_follow,
    sampled_horizon,
    sampled_joint,
    sampled_open,
    sampled_poll,
    sampled_read,
)
from cython.cimports.pygame_retroaudio.kernel.shared.blocks import Block
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import FOREVER


class StreamDeckBlock(DeckBlock):
    def __init__(self, setup: object, ring: Block, region: object) -> None:
        super().__init__(sizeof(StreamDeck), ring)
        stream: pointer[StreamDeck] = cast(pointer[StreamDeck], sampled_open(self, setup, ring, region))
        self.deck.methods.poll = _poll
        self.deck.methods.horizon = _horizon
        self.deck.methods.read = _read
        self.deck.methods.follow = _follow
        self.deck.methods.joint = _joint
        reader_loop(address(stream.sampled.reader), 0, stream.sampled.reader.clip.frames, FOREVER)
        stream.final = -1

    def consumed(self) -> int:
        """The frames that have been played."""
        return ra_load(address(cast(pointer[StreamDeck], self.deck).consumed))

    def supply(self, written: int64_t, *, last: bint) -> None:
        """Tells the kernel how many frames have been written, and whether they are all."""
        stream: pointer[StreamDeck] = cast(pointer[StreamDeck], self.deck)
        ra_store(address(stream.written), written)
        if last:
            ra_store(address(stream.final), written)


def _poll(deck: pointer[Deck], context: pointer[Context], may_loop: bint) -> void:
    stream: pointer[StreamDeck] = cast(pointer[StreamDeck], deck)
    exhausted: bint = 0 <= ra_load(address(stream.final)) <= stream.sampled.reader.travelled
    sampled_poll(address(stream.sampled), may_loop, exhausted)


def _horizon(deck: pointer[Deck], context: pointer[Context], most: int32_t) -> int32_t:
    stream: pointer[StreamDeck] = cast(pointer[StreamDeck], deck)
    return sampled_horizon(address(stream.sampled), _available(stream), most)


def _read(deck: pointer[Deck], context: pointer[Context], out: pointer[Stereo], most: int32_t) -> int32_t:
    stream: pointer[StreamDeck] = cast(pointer[StreamDeck], deck)
    # The frames that this points to are in use until they are mixed, so they count as consumed at the next read.
    ra_store(address(stream.consumed), stream.sampled.reader.travelled)
    return sampled_read(address(stream.sampled), context, out, _available(stream), most)


def _follow(deck: pointer[Deck], old: pointer[Deck]) -> void:
    stream: pointer[StreamDeck] = cast(pointer[StreamDeck], deck)
    sampled_follow(address(stream.sampled), cast(pointer[SampledDeck], old), ra_load(address(stream.written)))


def _joint(deck: pointer[Deck], context: pointer[Context]) -> Joint:
    stream: pointer[StreamDeck] = cast(pointer[StreamDeck], deck)
    return sampled_joint(address(stream.sampled), _available(stream))


def _available(stream: pointer[StreamDeck]) -> int64_t:
    reader: pointer[Reader] = address(stream.sampled.reader)
    final: int64_t = ra_load(address(stream.final))
    if final >= 0:
        return final - reader.travelled
    return ra_load(address(stream.written)) - reader_lookahead(reader) - reader.travelled

"""Sampled music that the game side decodes into a ring, with its loop already unrolled.

Stems have a ring each, and one count of the frames written, so they cannot drift apart. They are summed just ahead of
the reader, which resamples them as one. Each gain depends on the frame alone, so how far ahead they are summed does not
change the sound; when a gain changes, the frames that the filter has not yet seen are summed again.
"""

from cython import address, bint, cast, double, p_float, pointer, sizeof, void
from cython.cimports.libc.math import ceil, fabs
from cython.cimports.libc.stdint import int32_t, int64_t
from cython.cimports.libc.string import memcmp, memset
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import (
    Ramp,
    Stereo,
    add_scaled,
    add_steady,
    fill,
    peak_of,
    ramp_add,
    ramp_scale,
    ramp_skip,
    ramp_value,
)
from cython.cimports.pygame_retroaudio.kernel.dsp.reader import (
    EDGE,
    Clip,
    Reader,
    reader_lookahead,
    reader_loop,
)
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import RA_LOUDEST, float32, ra_load, ra_store
from cython.cimports.pygame_retroaudio.kernel.music.deck import Deck, DeckBlock, SeamSide, deck_channel_gain
from cython.cimports.pygame_retroaudio.kernel.music.sampled import (
    SampledDeck,
    sampled_follow,
    sampled_horizon,
    sampled_open,
    sampled_poll,
    sampled_read,
    sampled_seam_side,
)
from cython.cimports.pygame_retroaudio.kernel.shared.blocks import Block
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import FOREVER, SPAN


class StreamDeckBlock(DeckBlock):
    def __init__(self, setup: object, ring: Block, region: object, stems: object) -> None:
        """`ring` is a Clip. If there are `stems`, they are Clips of its length, which are summed into it."""
        super().__init__(sizeof(StemsDeck) + len(stems) * sizeof(Stem), (ring, stems))
        stream: pointer[StreamDeck] = cast(pointer[StreamDeck], sampled_open(self, setup, ring, region))
        self.deck.methods.poll = _poll
        self.deck.methods.horizon = _horizon
        self.deck.methods.read = _read
        self.deck.methods.follow = _follow
        self.deck.methods.seam_side = _seam_side
        reader_loop(address(stream.sampled.reader), 0, stream.sampled.reader.clip.frames, FOREVER)
        stream.final = -1
        if stems:
            self.deck.methods.read = _read_stems
            self.deck.methods.seam_side = _stems_seam_side
            self.deck.methods.level = _stem_level
            self.deck.channel_count = len(stems)
        clip: Block
        for channel, clip in enumerate(stems):
            _stem(self.deck, channel).ring = cast(pointer[Clip], clip.address).data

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


def _seam_side(deck: pointer[Deck], context: pointer[Context]) -> SeamSide:
    stream: pointer[StreamDeck] = cast(pointer[StreamDeck], deck)
    return sampled_seam_side(address(stream.sampled), _available(stream))


def _available(stream: pointer[StreamDeck]) -> int64_t:
    reader: pointer[Reader] = address(stream.sampled.reader)
    final: int64_t = ra_load(address(stream.final))
    if final >= 0:
        return final - reader.travelled
    return ra_load(address(stream.written)) - reader_lookahead(reader) - reader.travelled


def _read_stems(
    deck: pointer[Deck], context: pointer[Context], out: pointer[Stereo], most: int32_t
) -> int32_t:
    stems: pointer[StemsDeck] = cast(pointer[StemsDeck], deck)
    reader: pointer[Reader] = address(stems.stream.sampled.reader)
    channel: int32_t
    _follow_channels(stems, context)
    _sum_ahead(stems, context, cast(int64_t, reader.step * most >> 32) + reader_lookahead(reader) + 2)
    count: int32_t = _read(deck, context, out, most)
    for channel in range(deck.channel_count):
        ramp_skip(address(deck.channel_volumes[channel]), count)
        ramp_skip(address(deck.channel_gates[channel]), count)
        _stem(deck, channel).volume.source = deck.channel_volumes[channel]
        _stem(deck, channel).gate.source = deck.channel_gates[channel]
    return count


def _stems_seam_side(deck: pointer[Deck], context: pointer[Context]) -> SeamSide:
    """A seam reads the sum itself: the first frames of the later track, and the last of the earlier."""
    stems: pointer[StemsDeck] = cast(pointer[StemsDeck], deck)
    side: SeamSide = _seam_side(deck, context)
    near: int64_t = cast(int64_t, side.reader.step * SPAN >> 32) + side.reader.reach + EDGE
    if not deck.sounded or side.frames_left < near:
        _follow_channels(stems, context)
        _sum_ahead(stems, context, near)
    return side


def _stem_level(deck: pointer[Deck], channel: int32_t) -> float32:
    """The peak of what it has just played, over about one frame of a game."""
    reader: pointer[Reader] = address(cast(pointer[SampledDeck], deck).reader)
    ring: Stereo = _stem(deck, channel).ring
    frame: int64_t = max(reader.travelled - cast(int64_t, min(reader.clip.rate / 60, 2048)), 0)
    peak: float32 = 0
    while frame < reader.travelled:
        index: int64_t = frame % reader.clip.frames
        count: int32_t = cast(int32_t, min(reader.travelled - frame, reader.clip.frames - index))
        peak = max(peak, peak_of(ring.left + index, count), peak_of(ring.right + index, count))
        frame += count
    return peak * deck_channel_gain(deck, channel)


def _stem(deck: pointer[Deck], channel: int32_t) -> pointer[Stem]:
    return cast(pointer[Stem], cast(pointer[StemsDeck], deck) + 1) + channel


def _follow_channels(stems: pointer[StemsDeck], context: pointer[Context]) -> void:
    """Lays the slopes out again if a command has changed a channel's ramp, or the pitch."""
    deck: pointer[Deck] = cast(pointer[Deck], stems)
    reader: pointer[Reader] = address(stems.stream.sampled.reader)
    volumes: pointer[Ramp] = deck.channel_volumes
    gates: pointer[Ramp] = deck.channel_gates
    changed: bint = stems.step != reader.step
    afresh: bint = stems.step == 0 or not deck.sounded
    channel: int32_t
    for channel in range(deck.channel_count):
        stem: pointer[Stem] = _stem(deck, channel)
        if _differs(address(stem.volume), volumes + channel) or _differs(address(stem.gate), gates + channel):
            changed = True
            afresh |= _jumped(address(stem.volume), volumes + channel)
            afresh |= _jumped(address(stem.gate), gates + channel)
    if not changed:
        return
    if afresh:
        stems.summed = max(reader.travelled - reader_lookahead(reader), 0)
    else:
        _sum_ahead(stems, context, reader_lookahead(reader))
        stems.summed = min(stems.summed, reader.travelled + reader_lookahead(reader))
    for channel in range(deck.channel_count):
        _lay_out(address(_stem(deck, channel).volume), volumes + channel, reader, stems.summed, afresh)
        _lay_out(address(_stem(deck, channel).gate), gates + channel, reader, stems.summed, afresh)
    stems.step = reader.step


def _differs(slope: pointer[Slope], ramp: pointer[Ramp]) -> bint:
    return memcmp(address(slope.source), ramp, sizeof(Ramp)) != 0


def _jumped(slope: pointer[Slope], ramp: pointer[Ramp]) -> bint:
    """A ramp jumps only while the deck is not heard. It may have set out again from there."""
    if not _differs(slope, ramp):
        return False
    return ramp.remaining == 0 or fabs(ramp_value(ramp) - ramp_value(address(slope.source))) > 1e-4


def _lay_out(
    slope: pointer[Slope], ramp: pointer[Ramp], reader: pointer[Reader], first: int64_t, afresh: bint
) -> void:
    """From the frame `first`, it takes as long as the ramp has left. Unless `afresh`, it starts where it is."""
    so_far: Ramp = _ramp_at(slope, first)
    frames: double = min(ramp.remaining * (reader.step / 4294967296.0), 1 << 30)
    if ramp.remaining or afresh:
        length: int32_t = cast(int32_t, ceil(frames))
        start: float32 = ramp_value(ramp if afresh else address(so_far))
        slope.target, slope.end = ramp.target, first + length
        slope.step = (ramp.target - start) / length if length else 0
    slope.source = ramp[0]


def _ramp_at(slope: pointer[Slope], frame: int64_t) -> Ramp:
    return Ramp(target=slope.target, step=slope.step, remaining=cast(int32_t, max(slope.end - frame, 0)))


def _sum_ahead(stems: pointer[StemsDeck], context: pointer[Context], frames: int64_t) -> void:
    """Sums the stems up to this many frames past the reader, or as far as they are written."""
    deck: pointer[Deck] = cast(pointer[Deck], stems)
    reader: pointer[Reader] = address(stems.stream.sampled.reader)
    final: int64_t = ra_load(address(stems.stream.final))
    # The game side puts silence after the last frame, for the filter to read.
    written: int64_t = final + reader.reach if final >= 0 else ra_load(address(stems.stream.written))
    end: int64_t = min(reader.travelled + frames, written)
    channel: int32_t
    while stems.summed < end:
        index: int64_t = stems.summed % reader.clip.frames
        count: int32_t = cast(int32_t, min(end - stems.summed, reader.clip.frames - index, SPAN))
        out: Stereo = Stereo(reader.clip.data.left + index, reader.clip.data.right + index)
        memset(out.left, 0, count * sizeof(float32))
        memset(out.right, 0, count * sizeof(float32))
        for channel in range(deck.channel_count):
            _add_stem(_stem(deck, channel), context, out, stems.summed, index, count)
        _clamp(out.left, count)
        _clamp(out.right, count)
        stems.summed += count


def _add_stem(
    stem: pointer[Stem],
    context: pointer[Context],
    out: Stereo,
    frame: int64_t,
    index: int64_t,
    count: int32_t,
) -> void:
    volume: Ramp = _ramp_at(address(stem.volume), frame)
    gate: Ramp = _ramp_at(address(stem.gate), frame)
    gain: float32 = volume.target * gate.target
    source: Stereo = Stereo(stem.ring.left + index, stem.ring.right + index)
    stereo: bint = out.right != out.left
    if volume.remaining or gate.remaining:
        fill(context.wave, 1, count)
        ramp_scale(address(volume), context.wave, count)
        ramp_scale(address(gate), context.wave, count)
        add_scaled(out.left, source.left, context.wave, count)
        if stereo:
            add_scaled(out.right, source.right, context.wave, count)
    elif gain and stereo:
        add_steady(out, source, gain, gain, count)
    elif gain:
        volume.target = gain
        ramp_add(address(volume), out.left, source.left, count)


def _clamp(frames: p_float, count: int32_t) -> void:
    """The resampler takes nothing louder than RA_LOUDEST."""
    i: int32_t
    if peak_of(frames, count) > RA_LOUDEST:
        for i in range(count):
            frames[i] = min(max(frames[i], -RA_LOUDEST), RA_LOUDEST)

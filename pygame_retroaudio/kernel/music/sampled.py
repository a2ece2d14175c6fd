"""Sampled music that is held in memory. Its loop and its grid of beats serve streams too."""

from cython import address, bint, cast, double, pointer, sizeof, void
from cython.cimports.libc.math import ceil, floor
from cython.cimports.libc.stdint import int32_t, int64_t, uint32_t, uint64_t
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stereo
from cython.cimports.pygame_retroaudio.kernel.dsp.reader import (
    Clip,
    reader_loop,
    reader_next,
    reader_open,
    reader_over,
    reader_set_speed,
    reader_skip,
    reader_until,
)
from cython.cimports.pygame_retroaudio.kernel.mixer.core import Core
from cython.cimports.pygame_retroaudio.kernel.music.deck import (
    Deck,
    DeckBlock,
    SeamSide,
    deck_jumps_back,
    deck_mark_beat,
    deck_mark_loop,
    deck_set_speed,
)
from cython.cimports.pygame_retroaudio.kernel.shared.blocks import Block
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import FOREVER, SINC


class SampledDeckBlock(DeckBlock):
    def __init__(self, setup: object, clip: Block, region: object) -> None:
        super().__init__(sizeof(SampledDeck), clip)
        sampled: pointer[SampledDeck] = sampled_open(self, setup, clip, region)
        sampled.deck.methods.poll = _poll
        sampled.deck.methods.horizon = _horizon
        sampled.deck.methods.read = _read
        sampled.deck.methods.follow = _follow
        sampled.deck.methods.seam_side = _seam_side
        sampled.reader.position = cast(uint64_t, sampled.offset) << 32
        if sampled.deck.jumps:
            reader_loop(address(sampled.reader), sampled.loop_start, sampled.loop_end, sampled.deck.jumps)


def sampled_open(block: DeckBlock, setup: object, clip: Block, region: object) -> pointer[SampledDeck]:
    """For the game side. `region` is a Region."""
    sampled: pointer[SampledDeck] = cast(pointer[SampledDeck], block.open(setup, region.start_seconds))
    core: Core = setup.core
    reader_open(address(sampled.reader), cast(pointer[Clip], clip.address), SINC, core.rate)
    sampled.offset = region.start
    sampled.loop_start = region.loop_start
    sampled.loop_end = region.loop_end
    sampled.frames = region.frames
    sampled.beat_frames = region.beat_frames
    sampled.first_beat = region.first_beat
    sampled.deck.has_beats = sampled.beat_frames > 0
    sampled.deck.methods.seconds = _seconds
    sampled.deck.methods.set_speed = _set_speed
    deck_set_speed(address(sampled.deck), address(core.mixer.context), setup.tempo, setup.pitch)
    _find_beat(sampled)
    return sampled


def sampled_poll(sampled: pointer[SampledDeck], may_loop: bint, exhausted: bint) -> void:
    deck: pointer[Deck] = address(sampled.deck)
    if deck.jumps and _place(sampled) >= sampled.loop_end:
        if not deck_jumps_back(deck, may_loop):
            deck.over = True
            return
        length: int64_t = sampled.loop_end - sampled.loop_start
        jumps: int64_t = min((_place(sampled) - sampled.loop_start) // length, deck.jumps)
        sampled.offset -= jumps * length
        deck_mark_loop(deck, jumps)
        _find_beat(sampled)
    deck.over = exhausted
    while not deck.over and _beat_place(sampled) <= _place(sampled):
        deck_mark_beat(deck, sampled.next_beat)
        sampled.next_beat += 1


def sampled_horizon(sampled: pointer[SampledDeck], available: int64_t, most: int32_t) -> int32_t:
    """`available` is how many of its own frames the reader can pass before it needs more."""
    if available <= 0:
        return most
    if sampled.deck.jumps:
        available = min(available, sampled.loop_end - _place(sampled))
    available = min(available, _beat_place(sampled) - _place(sampled))
    return max(reader_until(address(sampled.reader), available, most), 1)


def sampled_read(
    sampled: pointer[SampledDeck],
    context: pointer[Context],
    out: pointer[Stereo],
    available: int64_t,
    most: int32_t,
) -> int32_t:
    count: int32_t = reader_until(address(sampled.reader), available, most)
    return reader_next(address(sampled.reader), context, out, count) if count else 0


def sampled_follow(sampled: pointer[SampledDeck], old: pointer[SampledDeck], available: int64_t) -> void:
    ahead: int64_t = _place(old) - _place(sampled)
    if 0 <= ahead < available:
        reader_skip(
            address(sampled.reader), (cast(uint64_t, ahead) << 32) + cast(uint32_t, old.reader.position)
        )
        sampled.next_beat = old.next_beat
        sampled.deck.beat, sampled.deck.marks, sampled.deck.run = old.deck.beat, old.deck.marks, old.deck.run


def sampled_seam_side(sampled: pointer[SampledDeck], available: int64_t) -> SeamSide:
    frames_left: int64_t = _frames_left(sampled)
    if frames_left > max(available, 0):
        frames_left = FAR_AHEAD
    return SeamSide(address(sampled.reader), address(sampled.before), frames_left)


def _poll(deck: pointer[Deck], context: pointer[Context], may_loop: bint) -> void:
    sampled: pointer[SampledDeck] = cast(pointer[SampledDeck], deck)
    sampled_poll(sampled, may_loop, reader_over(address(sampled.reader)))


def _horizon(deck: pointer[Deck], context: pointer[Context], most: int32_t) -> int32_t:
    sampled: pointer[SampledDeck] = cast(pointer[SampledDeck], deck)
    return sampled_horizon(sampled, _available(sampled), most)


def _read(deck: pointer[Deck], context: pointer[Context], out: pointer[Stereo], most: int32_t) -> int32_t:
    sampled: pointer[SampledDeck] = cast(pointer[SampledDeck], deck)
    return sampled_read(sampled, context, out, _available(sampled), most)


def _seconds(deck: pointer[Deck]) -> double:
    sampled: pointer[SampledDeck] = cast(pointer[SampledDeck], deck)
    fraction: double = cast(uint32_t, sampled.reader.position) / 4294967296.0
    return (_place(sampled) + fraction) / sampled.reader.clip.rate


def _set_speed(deck: pointer[Deck], context: pointer[Context]) -> void:
    reader_set_speed(address(cast(pointer[SampledDeck], deck).reader), deck.pitch, context.rate)


def _follow(deck: pointer[Deck], old: pointer[Deck]) -> void:
    sampled: pointer[SampledDeck] = cast(pointer[SampledDeck], deck)
    sampled_follow(sampled, cast(pointer[SampledDeck], old), _available(sampled))


def _seam_side(deck: pointer[Deck], context: pointer[Context]) -> SeamSide:
    sampled: pointer[SampledDeck] = cast(pointer[SampledDeck], deck)
    return sampled_seam_side(sampled, _available(sampled))


def _available(sampled: pointer[SampledDeck]) -> int64_t:
    return FAR_AHEAD if sampled.deck.jumps == FOREVER else _frames_left(sampled)


def _place(sampled: pointer[SampledDeck]) -> int64_t:
    return sampled.offset + sampled.reader.travelled


def _pass_end(sampled: pointer[SampledDeck]) -> int64_t:
    return sampled.loop_end if sampled.deck.jumps else sampled.frames


def _frames_left(sampled: pointer[SampledDeck]) -> int64_t:
    """Until a queued track can start. It is exact only below FAR_AHEAD."""
    if sampled.deck.jumps == FOREVER:
        return sampled.loop_end - _place(sampled)
    repeated: int64_t = sampled.deck.jumps * min(sampled.loop_end - sampled.loop_start, FAR_AHEAD)
    return repeated + sampled.frames - _place(sampled)


def _beat_place(sampled: pointer[SampledDeck]) -> int64_t:
    """Where the next beat is. One in the last 10 ms is the first of the next pass, come early by rounding."""
    place: double = floor(sampled.first_beat + sampled.next_beat * sampled.beat_frames + 0.5)
    if not sampled.beat_frames or place >= _pass_end(sampled) - sampled.reader.clip.rate / 100:
        return cast(int64_t, 1) << 62
    return cast(int64_t, place)


def _find_beat(sampled: pointer[SampledDeck]) -> void:
    """After a jump, finds the first beat that has not passed."""
    if sampled.beat_frames:
        earliest: int64_t = _place(sampled) - 1 - cast(int64_t, sampled.reader.step >> 32)
        sampled.next_beat = max(cast(int64_t, ceil((earliest - sampled.first_beat) / sampled.beat_frames)), 0)

"""A tracker module as music."""

from cython import address, bint, cast, double, pointer, sizeof, void
from cython.cimports.libc.stdint import int32_t, int64_t
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stereo, ramp_skip
from cython.cimports.pygame_retroaudio.kernel.dsp.reader import (
    reader_lookahead,
    reader_next,
    reader_open_ring,
    reader_set_speed,
    reader_until,
)
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32
from cython.cimports.pygame_retroaudio.kernel.mixer.core import Core
from cython.cimports.pygame_retroaudio.kernel.music.deck import (
    Deck,
    DeckBlock,
    deck_channel_gain,
    deck_jumps_back,
    deck_mark_beat,
    deck_mark_loop,
    deck_set_speed,
)
from cython.cimports.pygame_retroaudio.kernel.music.foreign_trackers import XMP_CHANNELS
from cython.cimports.pygame_retroaudio.kernel.music.tracker import (
    TRACKER_RING,
    Tracker,
    TrackerApi,
    tracker_fade_out,
    tracker_fetch,
    tracker_level,
    tracker_open,
    tracker_set_gain,
    tracker_set_tempo,
)
from cython.cimports.pygame_retroaudio.kernel.shared.blocks import address_of
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import CHANNELS


class ModuleDeckBlock(DeckBlock):
    def __init__(
        self,
        setup: object,
        *,
        api: dict,
        owner: object,
        start: double,
        begun_row: int32_t,
        loop_start: double,
        rows_per_beat: int32_t,
        first_beats: object,
    ) -> None:
        """`api` has a TrackerApi's fields, and `first_beats` is an int64 array with an entry for each order."""
        super().__init__(sizeof(ModuleDeck), (owner, first_beats))
        core: Core = setup.core
        context: pointer[Context] = address(core.mixer.context)
        deck: pointer[Deck] = self.open(setup, start)
        deck.methods.poll = _poll
        deck.methods.horizon = _horizon
        deck.methods.read = _read
        deck.methods.seconds = _seconds
        deck.methods.ringing = _ringing
        deck.methods.level = _level
        deck.methods.set_speed = _set_speed
        deck.has_beats = True

        library: TrackerApi = api
        library.channels = deck.channel_count = min(
            library.channels, XMP_CHANNELS if library.is_xmp else CHANNELS
        )
        module: pointer[ModuleDeck] = cast(pointer[ModuleDeck], deck)
        tracker: pointer[Tracker] = address(module.tracker)
        tracker_open(tracker, address(library))
        reader_open_ring(
            address(module.reader), tracker.left, tracker.right, TRACKER_RING, library.rate, context.rate
        )
        deck_set_speed(deck, context, setup.tempo, setup.pitch)
        tracker.written = reader_lookahead(address(module.reader))
        module.seconds, module.loop_seconds = start, loop_start
        module.rows_per_beat, module.begun_row = rows_per_beat, begun_row
        module.order_count = len(first_beats)
        module.first_beats = cast(pointer[int64_t], address_of(first_beats))


def _poll(deck: pointer[Deck], context: pointer[Context], may_loop: bint) -> void:
    module: pointer[ModuleDeck] = cast(pointer[ModuleDeck], deck)
    tracker: pointer[Tracker] = address(module.tracker)
    channel: int32_t
    while _available(module) <= 0:
        for channel in range(deck.channel_count):
            tracker_set_gain(tracker, channel, deck_channel_gain(deck, channel), deck.sounded)
        fetched: int32_t = tracker_fetch(tracker)
        if tracker.broken or (tracker.looped and not deck_jumps_back(deck, may_loop)):
            tracker_fade_out(tracker, fetched, reader_lookahead(address(module.reader)))
            deck.over = True
            return
        if tracker.looped:
            module.seconds = module.loop_seconds
            deck_mark_loop(deck, 1)
        if tracker.new_row and 0 <= tracker.order < module.order_count:
            deck.step = cast(int64_t, tracker.order) << 16 | tracker.row
            if tracker.row % module.rows_per_beat == 0 and tracker.row != module.begun_row:
                deck_mark_beat(deck, module.first_beats[tracker.order] + tracker.row // module.rows_per_beat)
        module.begun_row = -1


def _horizon(deck: pointer[Deck], context: pointer[Context], most: int32_t) -> int32_t:
    module: pointer[ModuleDeck] = cast(pointer[ModuleDeck], deck)
    return reader_until(address(module.reader), _available(module), most) or most


def _read(deck: pointer[Deck], context: pointer[Context], out: pointer[Stereo], most: int32_t) -> int32_t:
    module: pointer[ModuleDeck] = cast(pointer[ModuleDeck], deck)
    count: int32_t = reader_until(address(module.reader), _available(module), most)
    channel: int32_t
    if count == 0:
        return 0
    count = reader_next(address(module.reader), context, out, count)
    module.seconds += count * deck.tempo * deck.pitch / context.rate
    for channel in range(deck.channel_count):
        ramp_skip(address(deck.channel_volumes[channel]), count)
        ramp_skip(address(deck.channel_gates[channel]), count)
    return count


def _seconds(deck: pointer[Deck]) -> double:
    return cast(pointer[ModuleDeck], deck).seconds


def _ringing(deck: pointer[Deck], context: pointer[Context]) -> bint:
    return _available(cast(pointer[ModuleDeck], deck)) > 0


def _level(deck: pointer[Deck], channel: int32_t) -> float32:
    return tracker_level(address(cast(pointer[ModuleDeck], deck).tracker), channel)


def _set_speed(deck: pointer[Deck], context: pointer[Context]) -> void:
    module: pointer[ModuleDeck] = cast(pointer[ModuleDeck], deck)
    tracker_set_tempo(address(module.tracker), deck.tempo)
    reader_set_speed(address(module.reader), deck.pitch, context.rate)


def _available(module: pointer[ModuleDeck]) -> int64_t:
    """How many frames of the ring the reader can pass before it needs more."""
    return module.tracker.written - reader_lookahead(address(module.reader)) - module.reader.travelled

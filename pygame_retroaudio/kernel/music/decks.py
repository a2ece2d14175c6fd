"""Opens a deck for each kind of music. Runs on the game side, before the kernel has the deck."""

import cython
from cython import address, bint, cast, double, pointer, sizeof, void
from cython.cimports.libc.stdint import int32_t, int64_t, uint64_t
from cython.cimports.pygame_retroaudio.kernel.dsp.reader import (
    Clip,
    Reader,
    reader_lookahead,
    reader_open,
    reader_open_ring,
)
from cython.cimports.pygame_retroaudio.kernel.mixer.core import Core
from cython.cimports.pygame_retroaudio.kernel.music.deck import (
    MODULE,
    PRELOADED,
    SONG,
    STREAMED,
    Deck,
    deck_find_beat,
    deck_set_tempo,
)
from cython.cimports.pygame_retroaudio.kernel.music.tracker import (
    TRACKER_RING,
    Library,
    Tracker,
    tracker_open,
)
from cython.cimports.pygame_retroaudio.kernel.shared.blocks import Block, DeckBlock, address_of
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import CHANNELS, LANES, SINC
from cython.cimports.pygame_retroaudio.kernel.synth.sequencer import Score, sequencer_open, sequencer_seek


@cython.cfunc
def _new_deck(
    block: DeckBlock, medium: int32_t, piece: int64_t, looping: bint, beats_per_bar: int32_t
) -> pointer[Deck]:
    deck: pointer[Deck] = cast(pointer[Deck], block.address)
    channel: int32_t
    deck.medium, deck.piece, deck.looping, deck.beats_per_bar = medium, piece, looping, beats_per_bar
    deck.tempo = 1
    deck.step = deck.beat = deck.final = -1
    for channel in range(CHANNELS):
        deck.channel_gains[channel].target = 1
    return deck


@cython.cfunc
def _show_start(deck: pointer[Deck], seconds: double) -> void:
    deck.seconds = seconds
    deck.display.position = cast(int64_t, seconds * 1e9 + 0.5)


def sampled_deck(
    core: Core,
    piece: int64_t,
    looping: bint,
    beats_per_bar: int32_t,
    *,
    clip: Block,
    streamed: bint,
    start: int64_t,
    loop_start: int64_t,
    loop_end: int64_t,
    beat_frames: double,
) -> DeckBlock:
    """A streamed deck's clip is its ring. Without a loop, `loop_end` is the length."""
    block: DeckBlock = DeckBlock(sizeof(Deck), clip)
    deck: pointer[Deck] = _new_deck(block, STREAMED if streamed else PRELOADED, piece, looping, beats_per_bar)
    reader: pointer[Reader] = address(deck.reader)
    reader_open(reader, cast(pointer[Clip], clip.address), SINC, core.mixer.context.rate)
    if streamed:
        reader.loop_end = reader.clip.frames
    else:
        reader.position = cast(uint64_t, start) << 32
        if looping:
            reader.loop_start, reader.loop_end = loop_start, loop_end
    deck.offset, deck.loop_start, deck.loop_end, deck.beat_frames = start, loop_start, loop_end, beat_frames
    deck_find_beat(deck)
    _show_start(deck, start / reader.clip.rate)
    return block


def song_deck(
    core: Core,
    piece: int64_t,
    looping: bint,
    beats_per_bar: int32_t,
    *,
    score: Block,
    start: double,
    tempo: double,
) -> DeckBlock:
    block: DeckBlock = DeckBlock(sizeof(Deck), score)
    deck: pointer[Deck] = _new_deck(block, SONG, piece, looping, beats_per_bar)
    deck.channel_count = LANES
    sequencer_open(address(deck.sequencer), address(core.mixer.context), cast(pointer[Score], score.address))
    deck_set_tempo(deck, address(core.mixer.context), tempo)
    sequencer_seek(address(deck.sequencer), address(core.mixer.context), start)
    _show_start(deck, start)
    return block


def module_deck(
    core: Core,
    piece: int64_t,
    looping: bint,
    beats_per_bar: int32_t,
    *,
    library: dict,
    owner: object,
    start: double,
    tempo: double,
    begun_row: int32_t,
    loop_start: double,
    rows_per_beat: int32_t,
    first_beats: object,
) -> DeckBlock:
    """`library` has a Library's fields, and `first_beats` is an int64 array with an entry for each order."""
    block: DeckBlock = DeckBlock(sizeof(Deck), (owner, first_beats))
    deck: pointer[Deck] = _new_deck(block, MODULE, piece, looping, beats_per_bar)
    tracker: pointer[Tracker] = address(deck.tracker)
    functions: Library = library
    functions.channels = min(functions.channels, 64 if functions.is_xmp else CHANNELS)
    tracker_open(tracker, address(functions))
    reader_open_ring(
        address(deck.reader),
        tracker.left,
        tracker.right,
        TRACKER_RING,
        functions.rate,
        core.mixer.context.rate,
    )
    tracker.written = reader_lookahead(address(deck.reader), address(core.mixer.context))
    deck.channel_count = functions.channels
    deck.loop_seconds, deck.rows_per_beat, deck.begun_row = loop_start, rows_per_beat, begun_row
    deck_set_tempo(deck, address(core.mixer.context), tempo)
    deck.order_count = len(first_beats)
    deck.first_beats = cast(pointer[int64_t], address_of(first_beats))
    _show_start(deck, start)
    return block

"""A chip song as music: a score on the sequencer."""

from cython import address, bint, cast, double, pointer, sizeof, void
from cython.cimports.libc.stdint import int32_t
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stereo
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
from cython.cimports.pygame_retroaudio.kernel.shared.blocks import Block
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import LANES
from cython.cimports.pygame_retroaudio.kernel.synth.sequencer import (
    Score,
    Sequencer,
    lane_level,
    sequencer_horizon,
    sequencer_open,
    sequencer_poll,
    sequencer_render,
    sequencer_ringing,
    sequencer_seek,
    sequencer_set_speed,
    sequencer_set_tempo,
    sequencer_time,
)


class SongDeckBlock(DeckBlock):
    def __init__(self, setup: object, score: Block, start: double) -> None:
        super().__init__(sizeof(SongDeck), score)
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
        deck.channel_count = LANES
        sequencer_open(_sequencer(deck), context, cast(pointer[Score], score.address))
        deck_set_speed(deck, context, setup.tempo, 1)
        sequencer_seek(_sequencer(deck), context, start)
        deck_set_speed(deck, context, setup.tempo, setup.pitch)  # now it reaches the notes that are held


def _sequencer(deck: pointer[Deck]) -> pointer[Sequencer]:
    return address(cast(pointer[SongDeck], deck).sequencer)


def _poll(deck: pointer[Deck], context: pointer[Context], may_loop: bint) -> void:
    sequencer: pointer[Sequencer] = _sequencer(deck)
    anchor: double = sequencer.timeline.anchor_frame
    sequencer_poll(sequencer, context, deck_jumps_back(deck, may_loop))
    deck.over = sequencer.over
    if sequencer.timeline.anchor_frame != anchor:
        deck_mark_loop(deck, 1)
    if sequencer.step >= 0:
        deck.step = sequencer.step
    if sequencer.beat >= 0:
        deck_mark_beat(deck, sequencer.beat)
    sequencer.step = sequencer.beat = -1


def _horizon(deck: pointer[Deck], context: pointer[Context], most: int32_t) -> int32_t:
    return sequencer_horizon(_sequencer(deck), most)


def _read(deck: pointer[Deck], context: pointer[Context], out: pointer[Stereo], most: int32_t) -> int32_t:
    sequencer_render(_sequencer(deck), context, out, deck.channel_volumes, deck.channel_gates, most)
    return most


def _seconds(deck: pointer[Deck]) -> double:
    return sequencer_time(_sequencer(deck))


def _ringing(deck: pointer[Deck], context: pointer[Context]) -> bint:
    return sequencer_ringing(_sequencer(deck))


def _level(deck: pointer[Deck], channel: int32_t) -> float32:
    return lane_level(_sequencer(deck), channel) * deck_channel_gain(deck, channel)


def _set_speed(deck: pointer[Deck], context: pointer[Context]) -> void:
    sequencer: pointer[Sequencer] = _sequencer(deck)
    if deck.pitch != sequencer.speed:
        sequencer_set_speed(sequencer, context, deck.pitch)
    sequencer_set_tempo(sequencer, context, deck.tempo * deck.pitch)

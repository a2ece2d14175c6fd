"""The interface of a kind of music, and what all kinds share."""

from cython import NULL, address, bint, cast, double, pointer, void
from cython.cimports.libc.stdint import int32_t, int64_t
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stereo, ramp_value
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32, ra_load, ra_store
from cython.cimports.pygame_retroaudio.kernel.shared.blocks import Block
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import CHANNELS, FOREVER, ON_BAR, ON_BEAT


class DeckBlock(Block):
    """The game side's handle on a deck. A seek opens another, so nothing that the kernel is playing is touched.

    `error` is what cut the music short, or None. `progress` is the count of its latest MUSIC_STEP report.
    """

    def open(self, setup: object, seconds: double) -> pointer[Deck]:
        """Fills in what all kinds share, from a DeckSetup. The subclass then sets the methods."""
        deck: pointer[Deck] = cast(pointer[Deck], self.address)
        channel: int32_t
        deck.track = setup.track
        deck.jumps = deck.status.jumps = setup.jumps
        deck.beats_per_bar = setup.beats_per_bar
        deck.starts_midway = seconds > 0
        deck.has_tempo, deck.own_tempo = setup.has_tempo, setup.own_tempo
        deck.tempo = deck.pitch = 1
        deck.step = deck.beat = -1
        for channel in range(CHANNELS):
            deck.channel_volumes[channel].target = deck.channel_gates[channel].target = 1
        self.furthest = seconds
        self.deck = deck
        return deck

    def position(self, heard: int64_t, rate: double) -> float:
        """Seconds into the track at the engine's time `heard`. It goes back only at a loop."""
        status: pointer[DeckStatus] = address(self.deck.status)
        for _ in range(1000):
            stamp: int64_t = ra_load(address(status.stamp))
            behind: double = min(max(stamp - heard, 0), ra_load(address(status.run))) / rate
            seconds: double = (
                ra_load(address(status.position)) - behind * ra_load(address(status.speed))
            ) / 1e9
            loops: int64_t = ra_load(address(status.loops))
            if 0 <= stamp == ra_load(address(status.stamp)):
                # `behind` assumes steady play, so it is too much just after a pause or a change of tempo.
                self.furthest = max(seconds, self.furthest if loops == self.furthest_loops else 0)
                self.furthest_loops = loops
                break
        return self.furthest

    def jumps_left(self) -> int:
        """How many more times it will go back to its loop's start, or FOREVER."""
        return ra_load(address(self.deck.status.jumps))

    def levels(self) -> list[float]:
        channel: int32_t
        return [
            min(ra_load(address(self.deck.status.levels[channel])) / 1e6, 1.0)
            for channel in range(self.deck.channel_count)
        ]

    def close(self) -> None:
        """The kernel has released it. This may be called more than once."""


def deck_poll(deck: pointer[Deck], context: pointer[Context], may_loop: bint) -> void:
    if not deck.over:
        deck.methods.poll(deck, context, may_loop)


def deck_read(deck: pointer[Deck], context: pointer[Context], out: pointer[Stereo], most: int32_t) -> int32_t:
    count: int32_t = deck.methods.read(deck, context, out, most)
    if count:
        deck.sounded = True
        deck.run += count
        deck.marks = 0
        deck.step = deck.beat = -1
    return count


def deck_silent(deck: pointer[Deck], context: pointer[Context]) -> bint:
    """Whether it is over and has rung out."""
    return deck.over and not (deck.methods.ringing != NULL and deck.methods.ringing(deck, context))


def deck_set_speed(deck: pointer[Deck], context: pointer[Context], tempo: double, pitch: double) -> void:
    if tempo != deck.tempo or pitch != deck.pitch:
        deck.tempo, deck.pitch = tempo, pitch
        deck.methods.set_speed(deck, context)


def deck_mark_beat(deck: pointer[Deck], beat: int64_t) -> void:
    deck.beat = beat
    deck.marks = ON_BEAT if beat % deck.beats_per_bar else ON_BEAT | ON_BAR


def deck_jumps_back(deck: pointer[Deck], may_loop: bint) -> bint:
    """Whether another pass follows this one. A queued track cuts short only a loop that has no count."""
    return may_loop if deck.jumps == FOREVER else deck.jumps > 0


def deck_mark_loop(deck: pointer[Deck], jumps: int64_t) -> void:
    if deck.jumps != FOREVER:
        deck.jumps -= jumps
    deck.loops += 1
    deck.run = 0


def deck_channel_gain(deck: pointer[Deck], channel: int32_t) -> float32:
    volume: float32 = ramp_value(address(deck.channel_volumes[channel]))
    return volume * ramp_value(address(deck.channel_gates[channel]))


def deck_publish(deck: pointer[Deck], context: pointer[Context]) -> void:
    """Tells the game side where the deck is, and a hundred times a second how loud its channels are."""
    status: pointer[DeckStatus] = address(deck.status)
    channel: int32_t
    ra_store(address(status.stamp), -1)
    ra_store(address(status.position), cast(int64_t, deck.methods.seconds(deck) * 1e9 + 0.5))
    ra_store(address(status.speed), cast(int64_t, deck.tempo * deck.pitch * 1e9))
    ra_store(address(status.run), deck.run)
    ra_store(address(status.loops), deck.loops)
    ra_store(address(status.jumps), deck.jumps)
    ra_store(address(status.stamp), context.time)
    if not 0 < deck.run - deck.metered < context.rate / 100:
        deck.metered = deck.run
        for channel in range(deck.channel_count):
            ra_store(address(status.levels[channel]), cast(int64_t, deck.methods.level(deck, channel) * 1e6))

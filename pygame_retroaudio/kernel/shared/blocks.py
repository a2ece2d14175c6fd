"""Builds what commands point to. Runs on the game side, which keeps each block until the kernel lets go."""

import cython
from cython import NULL, address, cast, double, pointer, size_t, sizeof
from cython.cimports.cpython.buffer import PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from cython.cimports.libc.stdint import int32_t, int64_t
from cython.cimports.libc.stdlib import calloc, free
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import ra_load, ra_store
from cython.cimports.pygame_retroaudio.kernel.music.deck import Deck, Display
from cython.cimports.pygame_retroaudio.kernel.synth.sequencer import Event, Score
from cython.cimports.pygame_retroaudio.kernel.synth.tone import Tone


def address_of(array: object) -> size_t:
    """Where a contiguous array's data is."""
    view = cython.declare(Py_buffer)
    PyObject_GetBuffer(array, address(view), PyBUF_SIMPLE)
    start: size_t = cast(size_t, view.buf)
    PyBuffer_Release(address(view))
    return start


class Block:
    """Zeroed memory on a cache line's boundary, and the objects that it points into."""

    def __init__(self, size: size_t, owned: object) -> None:
        self.memory = calloc(1, size + 64)
        if self.memory == NULL:
            raise MemoryError
        self.address = (cast(size_t, self.memory) + 63) // 64 * 64
        self.owned = owned

    def __dealloc__(self) -> None:
        free(self.memory)


class DeckBlock(Block):
    """A deck, with the parts of it that the game side may use while it plays."""

    def position(self, heard: int64_t, rate: double) -> float:
        """Seconds into the piece at the engine's time `heard`, which may be a little behind what is rendered."""
        display: pointer[Display] = address(cast(pointer[Deck], self.address).display)
        seconds: double = 0
        for _ in range(1000):
            stamp: int64_t = ra_load(address(display.stamp))
            behind: double = min(max(stamp - heard, 0), ra_load(address(display.run))) / rate
            seconds = (ra_load(address(display.position)) - behind * ra_load(address(display.pace))) / 1e9
            if 0 <= stamp == ra_load(address(display.stamp)):
                break
        return seconds

    def levels(self) -> list[float]:
        deck: pointer[Deck] = cast(pointer[Deck], self.address)
        channel: int32_t
        return [
            min(ra_load(address(deck.display.levels[channel])) / 1e6, 1.0)
            for channel in range(deck.channel_count)
        ]

    def consumed(self) -> int:
        """The frames of a stream that have been played."""
        return ra_load(address(cast(pointer[Deck], self.address).consumed))

    def supply(self, written: int64_t, final: int64_t) -> None:
        """Tells the kernel how many frames a stream has written, and how many it has in all, or -1."""
        deck: pointer[Deck] = cast(pointer[Deck], self.address)
        ra_store(address(deck.written), written)
        ra_store(address(deck.final), final)


def make_score(
    tones: list, events: list, length: double, plays: int32_t, loop_time: double, owned: object
) -> Block:
    """`tones` are dicts of a Tone's fields, and `events` are an Event's fields as tuples, in order."""
    block: Block = Block(sizeof(Score) + sizeof(Tone) * len(tones) + sizeof(Event) * len(events), owned)
    score: pointer[Score] = cast(pointer[Score], block.address)
    i: int32_t
    score.tones = cast(pointer[Tone], score + 1)
    score.events = cast(pointer[Event], score.tones + cast(size_t, len(tones)))
    score.event_count = len(events)
    score.length, score.plays, score.loop_time = length, plays, loop_time
    for i in range(len(tones)):
        score.tones[i] = tones[i]
    for i in range(score.event_count):
        event: pointer[Event] = score.events + i
        event.time, event.action, event.lane, event.item, event.value = events[i]
        if event.time < loop_time:
            score.loop_event = i + 1
    return block

"""Packs tones and events into a Score. Runs on the game side."""

from cython import cast, double, pointer, size_t, sizeof
from cython.cimports.libc.stdint import int32_t
from cython.cimports.pygame_retroaudio.kernel.shared.blocks import Block
from cython.cimports.pygame_retroaudio.kernel.synth.sequencer import Event, Score
from cython.cimports.pygame_retroaudio.kernel.synth.tone import Tone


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


def join_family(score: Block, family: int32_t, size: int32_t) -> None:
    """Makes it a note of a synth that plays up to `size` at once."""
    cast(pointer[Score], score.address).family = family
    cast(pointer[Score], score.address).family_size = size

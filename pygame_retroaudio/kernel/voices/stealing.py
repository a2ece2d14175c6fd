"""Which voice makes room for a new effect."""

from cython import NULL, address, bint, pointer
from cython.cimports.libc.stdint import int32_t
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import LOWEST_PRIORITY, NEVER, QUIETEST, SLOTS
from cython.cimports.pygame_retroaudio.kernel.synth.sequencer import sequencer_held
from cython.cimports.pygame_retroaudio.kernel.voices.pool import Pool
from cython.cimports.pygame_retroaudio.kernel.voices.voice import (
    PLAYING,
    MixerVoice,
    voice_family,
    voice_loudness,
)


def find_room(pool: pointer[Pool], voice: pointer[MixerVoice]) -> Room:
    """It replaces its group's voice or a surplus note of its synth, or else takes a free place, or steals."""
    victim: pointer[MixerVoice] = NULL
    taken: int32_t = 0
    i: int32_t
    for i in range(pool.playing.count):
        other: pointer[MixerVoice] = pool.playing.voices[i]
        if other.stage != PLAYING or not other.is_effect:
            continue
        if voice.group and other.group == voice.group:
            return Room(found=other.priority <= voice.priority, victim=other, stolen=False)
        taken += 1
        if other.priority <= voice.priority and (
            victim == NULL or _is_stolen_before(other, victim, pool.stealing)
        ):
            victim = other
    note: pointer[MixerVoice] = _surplus_note(pool, voice) if voice_family(voice) else NULL
    if note != NULL or taken < pool.size:
        return Room(found=True, victim=note, stolen=False)
    # An explicit slot is the game's own choice, so it gets a place even where stealing is off.
    may_steal: bint = pool.stealing != NEVER or 0 < voice.group <= SLOTS
    return Room(found=may_steal and victim != NULL, victim=victim, stolen=True)


def _surplus_note(pool: pointer[Pool], voice: pointer[MixerVoice]) -> pointer[MixerVoice]:
    """If its synth has all the notes that it may: the oldest whose key is up, or else the oldest."""
    victim: pointer[MixerVoice] = NULL
    notes: int32_t = 0
    i: int32_t
    for i in range(pool.playing.count):
        other: pointer[MixerVoice] = pool.playing.voices[i]
        if other.stage == PLAYING and voice_family(other) == voice_family(voice):
            notes += 1
            if victim == NULL or (
                sequencer_held(address(victim.sequencer)) and not sequencer_held(address(other.sequencer))
            ):
                victim = other
    return victim if notes >= voice.sequencer.score.family_size else NULL


def _is_stolen_before(voice: pointer[MixerVoice], older: pointer[MixerVoice], stealing: int32_t) -> bint:
    if stealing == QUIETEST:
        return voice_loudness(voice) < voice_loudness(older)
    return stealing == LOWEST_PRIORITY and voice.priority < older.priority

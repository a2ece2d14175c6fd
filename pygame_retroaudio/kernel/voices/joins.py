"""Finds samples that are scheduled to start just as another ends, and joins each pair at a seam."""

import cython
from cython import NULL, address, bint, pointer, void
from cython.cimports.libc.stdint import int32_t, uint64_t
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stereo
from cython.cimports.pygame_retroaudio.kernel.dsp.reader import Edge, Reader, reader_ahead, reader_until
from cython.cimports.pygame_retroaudio.kernel.dsp.seam import (
    seam_approach,
    seam_cross,
    seam_is_near,
    seam_matters,
    seam_prepare,
)
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import CLIP, NOW
from cython.cimports.pygame_retroaudio.kernel.voices.pool import Pool, pool_index
from cython.cimports.pygame_retroaudio.kernel.voices.voice import Join, MixerVoice, voice_add


def plan_joins(pool: pointer[Pool], context: pointer[Context], count: int32_t) -> void:
    """Before a span is mixed, gives a `successor` to each voice that may need one during it."""
    i: int32_t
    for i in range(pool.playing.count):
        voice: pointer[MixerVoice] = pool.playing.voices[i]
        reader: pointer[Reader] = address(voice.reader)
        if not (_runs_out(voice) and seam_is_near(reader, reader_ahead(reader), count)):
            continue
        later: pointer[MixerVoice] = _find_successor(pool, i)
        voice.successor = later
        wait: int32_t = _time_left(voice) - count
        if later == NULL:
            continue
        on_time: bint = wait == 0 if later.leader != NULL else later.moment != NOW or later.wait == count
        if on_time and 0 <= wait <= 1:
            overshoot: uint64_t = seam_prepare(
                reader, reader_ahead(reader), address(later.reader), _edge(pool, later)
            )
            later.join = Join(time=context.time, wait=wait, overshoot=overshoot)


def take_join(pool: pointer[Pool], voice: pointer[MixerVoice]) -> void:
    """The voice's start has come at the time of its join."""
    voice.wait = voice.join.wait
    voice.join.time = -1
    if voice.wait == 0:
        seam_cross(address(voice.reader), _edge(pool, voice), voice.join.overshoot)


def add_joined(voice: pointer[MixerVoice], context: pointer[Context], out: Stereo, count: int32_t) -> bint:
    """`voice_add` for a voice that has a successor. One that waits for a beat may not come, so it is not read."""
    after = cython.declare(Edge)
    reader: pointer[Reader] = address(voice.reader)
    later: pointer[Reader] = address(voice.successor.reader) if voice.successor.moment == NOW else NULL
    seam_approach(reader, reader_ahead(reader), later, address(after))
    more: bint = voice_add(voice, context, out, count)
    reader.after = NULL
    voice.successor = NULL
    return more


def _edge(pool: pointer[Pool], voice: pointer[MixerVoice]) -> pointer[Edge]:
    return pool.edges + pool_index(pool, voice)


def _runs_out(voice: pointer[MixerVoice]) -> bint:
    return voice.sound_type == CLIP and not (
        voice.reader.jumps or voice.tail or voice.paused or voice.bus.frozen
    )


def _time_left(voice: pointer[MixerVoice]) -> int32_t:
    return reader_until(address(voice.reader), reader_ahead(address(voice.reader)), 1 << 20)


def _find_successor(pool: pointer[Pool], index: int32_t) -> pointer[MixerVoice]:
    """Starts are rounded to the nearest frame and ends upwards, so a successor may be due one frame early.

    Voices that end together are paired with those that follow in the order that they were played.
    """
    voice: pointer[MixerVoice] = pool.playing.voices[index]
    time_left: int32_t = _time_left(voice)
    rank: int32_t = 0
    other: pointer[MixerVoice]
    on_beat: int32_t
    i: int32_t
    for i in range(pool.waiting.count):
        other = pool.waiting.voices[i]
        if other.leader == voice and other.sound_type == CLIP and other.wait == 0 and not other.paused:
            return other if seam_matters(address(voice.reader), address(other.reader)) else NULL
    for i in range(index):
        other = pool.playing.voices[i]
        if other.bus == voice.bus and _runs_out(other) and _time_left(other) == time_left:
            rank += 1
    for on_beat in range(2):  # one whose time is known comes first
        for i in range(pool.waiting.count):
            other = pool.waiting.voices[i]
            if other.bus != voice.bus or other.sound_type != CLIP or (other.moment != NOW) != on_beat:
                continue
            if other.leader != NULL or other.paused:
                continue
            if other.wait == 0 if on_beat else 0 <= time_left - other.wait <= 1:
                if rank == 0:
                    return other if seam_matters(address(voice.reader), address(other.reader)) else NULL
                rank -= 1
    return NULL

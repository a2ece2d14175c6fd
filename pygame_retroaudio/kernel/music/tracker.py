"""Pulls a module's sound from libopenmpt or libxmp into a small ring.

It always takes the same short chunks, so block size cannot change the sound, and a new row is noticed within
about 5 ms. The library always loops; whoever plays it decides whether a loop is the end.
"""

from cython import address, bint, cast, double, p_void, pointer, size_t, void
from cython.cimports.libc.stdint import int16_t, int32_t, int64_t
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32, ra_choose_loops, ra_deinterleave
from cython.cimports.pygame_retroaudio.kernel.music.foreign_trackers import (
    XMP_FRAME_BYTES,
    Getter,
    OpenmptGetVolume,
    OpenmptLevel,
    OpenmptRead,
    OpenmptSetVolume,
    SetChannel,
    SetTempo,
    XmpFrame,
    XmpInfo,
)

ra_choose_loops()


def tracker_open(tracker: pointer[Tracker], library: pointer[TrackerApi]) -> void:
    channel: int32_t
    tracker.library = library[0]
    tracker.chunk = 256 if library.rate >= 44100 else 128 if library.rate >= 22050 else 64
    tracker.tempo = 1
    tracker.order = tracker.row = tracker.loops = -1
    for channel in range(library.channels):
        tracker.channels[channel].applied = 1
        tracker.channels[channel].given_volume = -1


def tracker_set_tempo(tracker: pointer[Tracker], tempo: double) -> void:
    """libopenmpt takes a speed, and libxmp a length of time."""
    library: pointer[TrackerApi] = address(tracker.library)
    factor: double = library.time_factor / tempo if library.is_xmp else tempo
    if tempo != tracker.tempo:
        tracker.tempo = tempo
        cast(SetTempo, library.set_tempo)(cast(p_void, library.control), factor)


def tracker_set_gain(tracker: pointer[Tracker], channel: int32_t, gain: float32, sounding: bint) -> void:
    """Called before each chunk."""
    library: pointer[TrackerApi] = address(tracker.library)
    control: p_void = cast(p_void, library.control)
    state: pointer[ChannelState] = address(tracker.channels[channel])
    if gain == 1 and state.applied == 1:
        return
    state.applied = gain
    if library.is_xmp:
        cast(SetChannel, library.set_volume)(control, channel, cast(int32_t, gain * 100 + 0.5))
        return
    volume: double = cast(OpenmptGetVolume, library.get_volume)(control, channel)
    if volume != state.given_volume:
        state.own_volume = volume
    cast(OpenmptSetVolume, library.set_volume)(control, channel, state.own_volume * gain)
    state.given_volume = cast(OpenmptGetVolume, library.get_volume)(control, channel)
    # A volume ramps but misses notes that ring on in the background; a mute gets them but is abrupt. So, both.
    settled: int32_t = library.rate // 20
    state.silent_frames = (
        0 if gain else min(state.silent_frames + tracker.chunk, settled) if sounding else settled
    )
    cast(SetChannel, library.set_mute)(control, channel, state.silent_frames == settled)


def tracker_level(tracker: pointer[Tracker], channel: int32_t) -> float32:
    library: pointer[TrackerApi] = address(tracker.library)
    if library.is_xmp:
        return tracker.frame.channels[channel].volume / 64.0
    return cast(OpenmptLevel, library.level)(cast(p_void, library.handle), channel)


def tracker_fetch(tracker: pointer[Tracker]) -> int32_t:
    """Adds a chunk to the ring and returns its frames."""
    tracker.new_row = tracker.looped = False
    frames: int32_t = _fetch_xmp(tracker) if tracker.library.is_xmp else _fetch_openmpt(tracker)
    tracker.broken = frames == 0
    tracker.written += frames
    return frames


def tracker_fade_out(tracker: pointer[Tracker], fetched: int32_t, silence: int32_t) -> void:
    """Swaps the chunk just fetched, which holds the module's start again, for a ramp down and `silence` zeros."""
    start: int64_t = tracker.written - fetched
    last: int32_t = (start + TRACKER_RING - 1) % TRACKER_RING
    i: int32_t
    for i in range(tracker.chunk + silence):
        gain: float32 = max(1 - (i + 1.0) / tracker.chunk, 0)
        tracker.left[(start + i) % TRACKER_RING] = tracker.left[last] * gain
        tracker.right[(start + i) % TRACKER_RING] = tracker.right[last] * gain
    tracker.written = start + tracker.chunk + silence


def _update_place(tracker: pointer[Tracker], order: int32_t, row: int32_t, loops: int32_t) -> void:
    tracker.looped = tracker.loops >= 0 and loops != tracker.loops
    tracker.new_row = tracker.looped or order != tracker.order or row != tracker.row
    tracker.order, tracker.row, tracker.loops = order, row, loops


def _fetch_openmpt(tracker: pointer[Tracker]) -> int32_t:
    library: pointer[TrackerApi] = address(tracker.library)
    module: p_void = cast(p_void, library.handle)
    start: int32_t = tracker.written % TRACKER_RING
    wanted: int32_t = min(tracker.chunk, TRACKER_RING - start)
    frames: size_t = cast(OpenmptRead, library.read)(
        module, library.rate, wanted, tracker.left + start, tracker.right + start
    )
    i: int32_t
    if library.gain != 1:
        for i in range(start, start + cast(int32_t, frames)):
            tracker.left[i] *= library.gain
            tracker.right[i] *= library.gain
    _update_place(
        tracker,
        cast(Getter, library.order)(module),
        cast(Getter, library.row)(module),
        cast(Getter, library.loops)(module),
    )
    return cast(int32_t, frames)


def _fetch_xmp(tracker: pointer[Tracker]) -> int32_t:
    """libxmp renders a whole tick at a time, as interleaved 16-bit samples in a buffer of its own."""
    library: pointer[TrackerApi] = address(tracker.library)
    frame: pointer[XmpFrame] = address(tracker.frame)
    if tracker.frame_used >= frame.buffer_bytes // XMP_FRAME_BYTES:
        if cast(Getter, library.read)(cast(p_void, library.handle)) != 0:
            return 0
        cast(XmpInfo, library.info)(cast(p_void, library.handle), frame)
        tracker.frame_used = 0
        _update_place(tracker, frame.order, frame.row, frame.loops)
    start: int32_t = tracker.written % TRACKER_RING
    frames: int32_t = min(
        tracker.chunk, TRACKER_RING - start, frame.buffer_bytes // XMP_FRAME_BYTES - tracker.frame_used
    )
    samples: pointer[int16_t] = frame.buffer + 2 * tracker.frame_used
    ra_deinterleave(tracker.left + start, tracker.right + start, samples, library.gain / 32768, frames)
    tracker.frame_used += frames
    return frames

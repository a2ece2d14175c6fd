"""Joins two clips that play end to end.

The sinc filter reads past a clip's ends, and silence there would click. So each reader gets an edge. If both move
at one step, it is the other's frames, and the result is that of one uncut clip. If not, it is predicted from the
reader's own frames. The later clip also starts at the fraction of a frame where the earlier one ended.

`frames_left` counts the earlier clip's frames from its current one to its end, and is negative once it is past.
"""

import cython
from cython import NULL, address, bint, cast, double, p_double, p_float, pointer, void
from cython.cimports.libc.math import ceil, fabs, rint
from cython.cimports.libc.stdint import int32_t, int64_t, uint32_t, uint64_t
from cython.cimports.pygame_retroaudio.kernel.dsp.gather import gather
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stereo
from cython.cimports.pygame_retroaudio.kernel.dsp.reader import (
    EDGE,
    Edge,
    Reader,
    clip_is_stereo,
    reader_advance,
    reader_copying,
    reader_skip,
    reader_until,
)
from cython.cimports.pygame_retroaudio.kernel.dsp.sinc import EXACT_ROWS
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import RA_LOUDEST
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import SINC


def seam_is_near(earlier: pointer[Reader], frames_left: int64_t, count: int32_t) -> bint:
    """Whether the filter may read past the end within `count` frames of output."""
    return reader_until(earlier, frames_left - earlier.reach, count + 1) <= count


def seam_matters(earlier: pointer[Reader], later: pointer[Reader]) -> bint:
    return earlier.interpolation == SINC and not (reader_copying(earlier) and reader_copying(later))


def seam_approach(
    earlier: pointer[Reader], frames_left: int64_t, later: pointer[Reader], after: pointer[Edge]
) -> void:
    """Gives the earlier reader its edge, until the caller sets `earlier.after` to NULL. `later` may be NULL."""
    if later != NULL and earlier.step == later.step:
        _copy_edge(later, after, -later.travelled, earlier)
    else:
        _copy_edge(earlier, after, frames_left - EDGE, earlier)
        _predict(after.sides[0])
        _predict(after.sides[1])
    earlier.after = after
    earlier.end = earlier.travelled + frames_left


def seam_prepare(
    earlier: pointer[Reader], frames_left: int64_t, later: pointer[Reader], before: pointer[Edge]
) -> uint64_t:
    """Fills the later reader's edge, and returns the overshoot for `seam_cross`. It changes neither reader."""
    if earlier.step == later.step:
        _copy_edge(earlier, before, frames_left - EDGE, later)
        _reverse(before)
    else:
        _copy_edge(later, before, 0, later)
        _reverse(before)
        _predict(before.sides[0])
        _predict(before.sides[1])
    return _overshoot(earlier, frames_left, later)


def seam_cross(later: pointer[Reader], before: pointer[Edge], overshoot: uint64_t) -> void:
    """Readies the later reader to put out the frame after the earlier one's last. It keeps `before`."""
    later.before = before
    reader_skip(later, overshoot)


def _overshoot(earlier: pointer[Reader], frames_left: int64_t, later: pointer[Reader]) -> uint64_t:
    """How far past the end the next frame of output lies, in the later clip's frames."""
    ended: Reader = earlier[0]
    reader_advance(address(ended), ended.step * reader_until(earlier, frames_left, 1 << 16))
    whole: uint64_t = ended.travelled - (earlier.travelled + frames_left)
    distance: uint64_t = (whole << 32) + cast(uint32_t, ended.position)
    if earlier.step == later.step:
        return distance
    rows: double = distance * (later.step / 4294967296.0) / earlier.step * EXACT_ROWS
    # Steps are rounded up. That must not put a clip off its whole frames, or off the rows of the exact filter.
    if fabs(rows - rint(rows)) < 0.02:
        rows = rint(rows)
    return cast(uint64_t, ceil(rows * 4294967296.0 / EXACT_ROWS))


def _copy_edge(source: pointer[Reader], edge: pointer[Edge], offset: int64_t, user: pointer[Reader]) -> void:
    """Fills the edge with the source's frames, in as many channels as its user has."""
    frames: Stereo = Stereo(address(edge.sides[0][0]), address(edge.sides[1][0]))
    i: int32_t
    gather(source, frames, offset, EDGE)
    for i in range(EDGE):
        if not clip_is_stereo(address(source.clip)):
            frames.right[i] = frames.left[i]
        elif not clip_is_stereo(address(user.clip)):
            frames.left[i] = (frames.left[i] + frames.right[i]) / 2


def _reverse(edge: pointer[Edge]) -> void:
    side: int32_t
    i: int32_t
    for side in range(2):
        frames: p_float = edge.sides[side]
        for i in range(EDGE // 2):
            frames[i], frames[EDGE - 1 - i] = frames[EDGE - 1 - i], frames[i]


def _predict(frames: p_float) -> void:
    """Replaces EDGE frames with the ones that would follow them, by linear prediction."""
    weights = cython.declare(Weights)
    wave = cython.declare(Wave)
    i: int32_t
    k: int32_t
    _fit(frames, weights)
    for i in range(PREDICTION_ORDER):
        wave[i] = frames[EDGE - PREDICTION_ORDER + i]
    for i in range(EDGE):
        value: double = 0
        for k in range(PREDICTION_ORDER, 0, -1):
            value -= weights[k] * wave[PREDICTION_ORDER + i - k]
        frames[i] = wave[PREDICTION_ORDER + i] = min(max(value, -RA_LOUDEST), RA_LOUDEST)


def _fit(frames: p_float, weights: p_double) -> void:
    """Burg's method, whose predictions never blow up. The errors are windowed, which keeps a tone's pitch true."""
    forward = cython.declare(Wave)
    backward = cython.declare(Wave)
    order: int32_t
    i: int32_t
    for i in range(EDGE):
        forward[i] = backward[i] = frames[i]
    weights[0] = 1
    for order in range(1, PREDICTION_ORDER + 1):
        product: double = 0
        power: double = 1e-12
        for i in range(order, EDGE):
            window: double = (i - order + 1) * (EDGE - i)
            product += window * forward[i] * backward[i - 1]
            power += window * (forward[i] * forward[i] + backward[i - 1] * backward[i - 1])
        reflection: double = -2 * product / power
        for i in range(EDGE - 1, order - 1, -1):
            backward[i] = backward[i - 1] + reflection * forward[i]
            forward[i] += reflection * backward[i - 1]
        weights[order] = 0
        for i in range(order // 2 + 1):
            low: double = weights[i]
            high: double = weights[order - i]
            weights[i], weights[order - i] = low + reflection * high, high + reflection * low

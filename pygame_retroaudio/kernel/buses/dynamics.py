"""Gains that follow the sound: the master's limiter, and the music's ducking."""

from cython import double, p_float, pointer, void
from cython.cimports.libc.math import fabs
from cython.cimports.libc.stdint import int32_t
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stereo, peak_of
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context, to_frames, to_ramp
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import Ducking


def limit(limiter: pointer[Limiter], context: pointer[Context], data: Stereo, count: int32_t) -> void:
    """Turns down on the very frame that is too loud, holds through a bass note's cycle, and then recovers."""
    if limiter.reduction == 0 and peak_of(data.left, count) <= 1 and peak_of(data.right, count) <= 1:
        return
    hold: int32_t = to_frames(context, 0.02)
    recovery: double = 1 - 1 / (0.05 * context.rate)
    i: int32_t
    for i in range(count):
        if limiter.hold:
            limiter.hold -= 1
        else:
            limiter.reduction = limiter.reduction * recovery if limiter.reduction > 1e-4 else 0
        peak: double = max(fabs(data.left[i]), fabs(data.right[i]))
        if not peak < 1e30:
            data.left[i] = data.right[i] = 0
        elif peak * (1 - limiter.reduction) > 1 and not limiter.hard:
            limiter.reduction = 1 - 1 / peak
            limiter.hold = hold
        data.left[i] = min(max(data.left[i] * (1 - limiter.reduction), -1), 1)
        data.right[i] = min(max(data.right[i] * (1 - limiter.reduction), -1), 1)


def ducker_set(ducker: pointer[Ducker], context: pointer[Context], settings: pointer[Ducking]) -> void:
    ducker.keys = settings.keys
    ducker.depth = 1 - settings.volume
    distance: double = max(ducker.depth, ducker.reduction)
    ducker.attack = distance / to_ramp(context, settings.attack)
    ducker.release = distance / to_ramp(context, settings.release)


def ducker_listen(ducker: pointer[Ducker], data: Stereo, gains: p_float, count: int32_t) -> void:
    """Takes in this span of a key bus, as loud as it will be heard."""
    i: int32_t
    for i in range(count):
        ducker.key[i] += (fabs(data.left[i]) + fabs(data.right[i])) * gains[i]


def duck(ducker: pointer[Ducker], context: pointer[Context], music: Stereo, count: int32_t) -> void:
    """Turns the music down while the key buses are above -50 dB."""
    hold: int32_t = to_frames(context, 0.05)
    i: int32_t
    for i in range(count):
        ducker.hold = hold if ducker.key[i] > 0.006 else max(ducker.hold - 1, 0)
        ducker.key[i] = 0
        goal: double = ducker.depth if ducker.hold else 0
        ducker.reduction = min(max(goal, ducker.reduction - ducker.release), ducker.reduction + ducker.attack)
        music.left[i] *= 1 - ducker.reduction
        music.right[i] *= 1 - ducker.reduction

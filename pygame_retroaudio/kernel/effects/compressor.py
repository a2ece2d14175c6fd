"""Turns both sides of a bus down together while its peaks are above a threshold."""

from cython import address, bint, cast, double, p_void, pointer, sizeof, void
from cython.cimports.libc.math import M_E, exp2, fabs, log2, pow
from cython.cimports.libc.stdint import int32_t
from cython.cimports.libc.string import memset
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import (
    Stereo,
    ramp_closed,
    ramp_skip,
    ramp_to,
    ramp_value,
)
from cython.cimports.pygame_retroaudio.kernel.effects.effect import Effect, EffectBlock
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context, to_frames


class CompressorBlock(EffectBlock):
    def __init__(self, bus: int32_t, position: int32_t) -> None:
        super().__init__(sizeof(Compressor), None)
        self.open(bus, position, _configure, _process).settle = _settle

    def set(
        self,
        *,
        on: bint,
        threshold: double = 0,
        ratio: double = 0,
        attack: double = 0,
        release: double = 0,
        makeup: double = 0,
    ) -> object:
        settings: CompressorSettings = CompressorSettings(on, threshold, ratio, attack, release, makeup)
        return self.command(address(settings), sizeof(settings))


def _configure(
    effect: pointer[Effect], context: pointer[Context], new_settings: p_void, ramp: int32_t
) -> void:
    compressor: pointer[Compressor] = cast(pointer[Compressor], effect)
    settings: pointer[CompressorSettings] = cast(pointer[CompressorSettings], new_settings)
    doubling: double = 6.0206
    if settings.on:
        if not effect.on:
            memset(address(compressor.hold), 0, sizeof(PeakHold))
            compressor.reduction = 0
        # Holding a peak through half a cycle of 20 Hz keeps the gain from following a bass note's wave.
        # The hold counts as part of the release.
        hold: double = min(0.025, settings.release / 2)
        compressor.hold.slice_frames = max(to_frames(context, hold / SLICES), 1)
        frames: int32_t = ramp if effect.on else 0
        ramp_to(address(compressor.threshold), settings.threshold / doubling, frames)
        ramp_to(address(compressor.slope), 1 - 1 / settings.ratio, frames)
        ramp_to(address(compressor.makeup), settings.makeup / doubling, frames)
        ramp_to(address(compressor.attack), _share(settings.attack * context.rate), frames)
        ramp_to(address(compressor.release), _share((settings.release - hold) * context.rate), frames)
    if settings.on or effect.on:
        ramp_to(address(compressor.depth), settings.on, ramp)
    effect.on = not ramp_closed(address(compressor.depth))


def _share(frames: double) -> double:
    """The share of the way to go each frame, so as to have gone 63% of it in `frames`."""
    return 1 - pow(M_E, -1 / frames)


def _process(effect: pointer[Effect], context: pointer[Context], data: Stereo, count: int32_t) -> void:
    compressor: pointer[Compressor] = cast(pointer[Compressor], effect)
    # The logarithm and the power are worked out again only when what goes into them has changed.
    known_peak: float32 = 0
    level: double = -1000
    known_change: double = 0
    gain: float32 = 1
    i: int32_t
    for i in range(count):
        peak: float32 = _hold(address(compressor.hold), max(fabs(data.left[i]), fabs(data.right[i])))
        if peak != known_peak:
            known_peak, level = peak, log2(peak) if peak else -1000
        excess: double = max(level - ramp_value(address(compressor.threshold)), 0.0)
        goal: double = excess * ramp_value(address(compressor.slope))
        gap: double = goal - compressor.reduction
        if fabs(gap) < 1e-5:
            compressor.reduction = goal
        elif gap > 0:
            compressor.reduction += gap * ramp_value(address(compressor.attack))
        else:
            compressor.reduction += gap * ramp_value(address(compressor.release))
        change: double = ramp_value(address(compressor.makeup)) - compressor.reduction
        change *= ramp_value(address(compressor.depth))
        if change != known_change:
            known_change, gain = change, exp2(change)
        data.left[i] *= gain
        data.right[i] *= gain
        if compressor.depth.remaining:
            ramp_skip(address(compressor.depth), 1)
            ramp_skip(address(compressor.threshold), 1)
            ramp_skip(address(compressor.slope), 1)
            ramp_skip(address(compressor.makeup), 1)
            ramp_skip(address(compressor.attack), 1)
            ramp_skip(address(compressor.release), 1)
    effect.on = not ramp_closed(address(compressor.depth))


def _settle(effect: pointer[Effect]) -> bint:
    compressor: pointer[Compressor] = cast(pointer[Compressor], effect)
    return not (compressor.reduction or compressor.hold.peak or compressor.depth.remaining)


def _hold(hold: pointer[PeakHold], size: float32) -> float32:
    """Takes in the size of one frame, and gives the peak."""
    i: int32_t
    if hold.filled >= hold.slice_frames:
        hold.slices[hold.oldest] = hold.filling
        hold.oldest = (hold.oldest + 1) % SLICES
        hold.filled = 0
        hold.peak = hold.filling = 0
        for i in range(SLICES):
            hold.peak = max(hold.peak, hold.slices[i])
    hold.filled += 1
    if hold.filling < size < 1e30:
        hold.filling = size
        hold.peak = max(hold.peak, size)
    return hold.peak

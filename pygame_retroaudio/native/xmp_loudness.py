"""Works out the gain that makes libxmp play a file as loud as libopenmpt does."""

import ctypes

import numpy as np
from numpy.typing import NDArray

from . import xmp_api
from .openmpt_mix import USUAL_PREAMP, MixMode, OpenmptMix, modplug_attenuation, s3m_preamp
from .xm_layout import XM_SIGNATURE

_CHANNEL_INFO = np.dtype(
    {
        "names": ["instrument", "sample", "volume", "pan"],
        "formats": ["u1"] * 4,
        "offsets": [11, 12, 13, 14],
        "itemsize": 24,
    }
)
# Offsets in the headers.
IT_FLAGS, _IT_PREAMP = 44, 49
_S3M_REVISION, _S3M_SIGNATURE, _S3M_MASTER_VOLUME = 42, 44, 51
_IT_VERSION = 40

_IT_STEREO = 1
_MIN_PREAMP = 16
_MEASURED_FRAMES = 1024
_MEASURED_TICKS = 3000
# A prime, so that it does not keep to one part of the beat.
_TICKS_A_SNAPSHOT = 7
_MAX_GAIN = 64.0


def with_matching_header(data: bytes) -> bytes:
    """The file as libxmp is to load it, with two things in an IT's header that no gain could make up for.

    libxmp follows the mono flag, which libopenmpt does not, and loses quiet notes at a very low preamp.
    """
    if not data.startswith(b"IMPM") or len(data) <= _IT_PREAMP:
        return data
    header = bytearray(data[: _IT_PREAMP + 1])
    header[IT_FLAGS] |= _IT_STEREO
    header[_IT_PREAMP] = max(header[_IT_PREAMP], _MIN_PREAMP)
    return data if data.startswith(header) else bytes(header) + data[len(header) :]


def matching_gain(data: bytes, context: xmp_api.Context, subsong: int, mix: OpenmptMix) -> float:
    """What to multiply libxmp's default level by. This may play the context, which must have its samples."""
    module = context.module
    gain = mix.preamp / 64 * USUAL_PREAMP / _own_preamp(data, module)
    if mix.mode is MixMode.MODPLUG:
        gain *= 64 / modplug_attenuation(module.chn)
    if mix.mode in (MixMode.BALANCE, MixMode.FAST_TRACKER) or mix.spreads or mix.seven_bit_instruments:
        gain *= _note_gain(module, mix, _opening_notes(context, subsong))
    return min(gain, _MAX_GAIN)


def _opening_notes(context: xmp_api.Context, subsong: int) -> NDArray[np.void]:
    """What each channel plays in about the first minute, as `notes[snapshot, channel]`."""
    context.start(xmp_api.LOWEST_RATE, subsong)
    context.mute_all()
    snapshots = bytearray()
    for tick in range(_MEASURED_TICKS):
        if not context.tick() or context.frame.loop_count:
            break
        if tick % _TICKS_A_SNAPSHOT == 0:
            snapshots += bytes(context.frame.channel_info)
    return np.frombuffer(snapshots, _CHANNEL_INFO).reshape(-1, xmp_api.MAX_CHANNELS)[:, : context.module.chn]


def _own_preamp(data: bytes, module: xmp_api.Module) -> int:
    """The level that libxmp takes from the header."""
    made_with: bytes = module.type
    if made_with.endswith(b" S3M") and data.startswith(b"SCRM", _S3M_SIGNATURE):
        return _own_s3m_preamp(data[_S3M_MASTER_VOLUME], first_revision=data[_S3M_REVISION] == 1)
    is_it = data.startswith(b"IMPM")
    if not is_it and not data.startswith(XM_SIGNATURE):
        return USUAL_PREAMP
    preamp = data[_IT_PREAMP] if is_it else USUAL_PREAMP
    if b"ModPlug" in made_with or (is_it and data.startswith(b"\x88\x08", _IT_VERSION)):
        return preamp * 96 // modplug_attenuation(module.chn)
    return preamp


def _own_s3m_preamp(master_volume: int, first_revision: bool) -> int:
    preamp = min(16 * (master_volume % 16 + 1), 127) if first_revision else s3m_preamp(master_volume)
    stereo = master_volume & (0x10 if first_revision or master_volume == 0x12 else 0x80)
    return preamp if stereo else preamp * 8 // 11


def _note_gain(module: xmp_api.Module, mix: OpenmptMix, notes: NDArray[np.void]) -> float:
    """The part of the difference that depends on what is played where, averaged by the notes' power."""
    sample_powers = np.zeros(256)
    for number, sample in enumerate(module.xxs[: min(module.smp, 256)]):
        sample_powers[number] = _power(sample)
    powers = sample_powers[notes["sample"]] * notes["volume"].astype(float) ** 2
    spreads = np.abs(notes["pan"] / 128 - 1)
    own = np.sum(powers * _panned_power(MixMode.LINEAR, spreads))
    for channel, spread in mix.spreads:
        if channel < module.chn:
            spreads[notes["pan"][:, channel] == module.xxc[channel][0], channel] = spread
    powers[np.isin(notes["instrument"], mix.seven_bit_instruments)] /= 4
    wanted = np.sum(powers * _panned_power(mix.mode, spreads))
    return float(np.sqrt(wanted / own if own else _panned_power(mix.mode, np.zeros(1))[0]))


def _panned_power(mode: MixMode, spreads: NDArray[np.float64]) -> NDArray[np.float64]:
    """The power of both sides together, from the centre (0) to one side (1). libxmp always pans linearly."""
    if mode is MixMode.FAST_TRACKER:
        return np.full_like(spreads, 2)
    return 2 + 2 * (1 - spreads) ** 2 if mode is MixMode.BALANCE else 1 + spreads**2


def _power(sample: xmp_api.Sample) -> float:
    if not sample.data or sample.len <= 0:
        return 0.0
    kind, full_scale = (ctypes.c_int16, 32768) if sample.flg & xmp_api.SAMPLE_16BIT else (ctypes.c_int8, 128)
    frames = np.frombuffer((kind * sample.len).from_address(sample.data), kind)
    return float(np.mean((frames[:: sample.len // _MEASURED_FRAMES | 1] / full_scale) ** 2))

"""Works out from a file how libopenmpt would mix it, on a machine that may not have the library.

libopenmpt imitates the mixer of the tracker that wrote the file, and follows the levels that OpenMPT
stores in an extension.
"""

import re
import struct
from contextlib import suppress
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from . import xm_layout
from .xm_layout import XmInstrument
from .xmp_api import is_packer

USUAL_PREAMP = 48
# The level of these formats is the same in every file.
_FIXED_PREAMPS = {"FAR": 32, "SoundFX v1.3/2.0": 64, "Soundtracker 2.6/Ice Tracker": 64}
# ModPlug Tracker divides its level by this, for each pair of channels.
_MODPLUG_ATTENUATION = (96, 96, 96, 112, 128, 136, 144, 152, 160, 164, 168, 172, 176, 180, 184, 188)
_MODPLUG_CHUNKS = (b"text", b"MIDI", b"PNAM", b"CNAM", b"CHFX", b"FX")
_MODPLUG_IT_VERSIONS = ((0x217, 0x200), (0x214, 0x202), (0x300, 0x300))
_AMIGA_FORMATS = ("MOD", "Protracker 3", "His Master's Noise", "DIGI Booster")
_MOD_WITH_PANNING = re.compile(rb"M\.K\.|M!K!|\dCHN|\d\dCH")
_SURROUND = 0xA4
_XM_HEADER_BYTES = 276
_MAX_PROPERTIES = 64

# Where fields lie in the headers.
_MOD_ORDERS, _MOD_SIGNATURE, _MOD_PATTERNS = slice(952, 1080), slice(1080, 1084), 1084
_STM_MINOR_VERSION, _STM_GLOBAL_VOLUME = 31, 34
_S3M_HAS_PANNING = 53
_XM_TITLE, _XM_TRACKER, _XM_HIGH_FLAGS = slice(17, 37), slice(38, 58), 75
# And in the header of an XM's instrument.
_TYPE, _SAMPLE_HEADER_SIZE, _MIDI_SETTINGS, _MIDI_ONLY = 26, slice(29, 33), slice(241, 245), 247


class MixMode(IntEnum):
    """Numbered as in OpenMPT's files, where 1 and 2 mix samples as `MODPLUG` does."""

    MODPLUG = 0
    BALANCE = 3
    """Twice as loud, and panning only turns the far side down."""
    LINEAR = 4
    FAST_TRACKER = 5
    """Panning keeps the power constant."""


class OpenmptMix(NamedTuple):
    preamp: float = USUAL_PREAMP
    """64 is libxmp's usual level."""
    mode: MixMode = MixMode.LINEAR
    global_volume: float | None = None
    """From 0 to 1, where libxmp may not read it. The song's own commands replace it."""
    spreads: tuple[tuple[int, float], ...] = ()
    """Channels with panning that libxmp drops, and how far each is from the centre on average, up to 1."""
    seven_bit_instruments: tuple[int, ...] = ()
    """libxmp doubles these, and libopenmpt does not."""


def modplug_attenuation(channels: int) -> int:
    """From 96 for a few channels to 188 for many."""
    return _MODPLUG_ATTENUATION[min(channels, 31) // 2]


def openmpt_mix(data: bytes, format_name: str, channels: int) -> OpenmptMix:
    """The settings for a file that libxmp has loaded, and reads as this format with this many channels."""
    channels = max(channels, 1)
    # libxmp also loads files that lack some of what their headers point to.
    with suppress(struct.error):
        if format_name == "XM":
            return _with_extension(data, OpenmptMix(mode=_xm_mode(data)))
        if format_name == "IT":
            return _with_extension(data, _it(data))
        if format_name == "S3M":
            return _s3m(data)
        if format_name == "Oktalyzer":
            return _okt(data)
        if data.startswith(b"MMD") and "MED" in format_name:
            return _med(data)
    if format_name == "MOD" and _MOD_WITH_PANNING.fullmatch(data[_MOD_SIGNATURE]):
        return _mod(data, channels)
    if format_name == "STM":
        volume = min(data[_STM_GLOBAL_VOLUME], 64) / 64
        return OpenmptMix(global_volume=volume if data[_STM_MINOR_VERSION] > 10 else None)
    if format_name in _AMIGA_FORMATS or is_packer(format_name):
        return OpenmptMix(_amiga_preamp(channels))
    return OpenmptMix(_FIXED_PREAMPS.get(format_name, USUAL_PREAMP))


def s3m_preamp(master_volume: int) -> int:
    """The level that an S3M's master volume byte stands for, in stereo."""
    return 32 if master_volume in (0x02, 0x12) else max(master_volume & 0x7F or USUAL_PREAMP, 16)


def _s3m(data: bytes) -> OpenmptMix:
    orders, samples, flags, version, revision = struct.unpack_from("<2H2x3H", data, 32)
    global_volume, master_volume, click_removal, special = struct.unpack_from("<B2xBB9xH", data, 48)
    if not global_volume and version < 0x1320:
        global_volume = 64
    unmarked = version == 0x1320 and not special and not click_removal
    by_modplug = unmarked and not orders % 16 and not flags & ~0x50
    by_velvet_studio = unmarked and not flags and not data[_S3M_HAS_PANNING]
    preamp = s3m_preamp(master_volume)
    if revision == 1 and master_volume < 8:
        preamp = min(16 * (master_volume + 1), 127)
    if not (master_volume & 0x80 or by_modplug or version >> 12 == 5):
        preamp = round(preamp * 8 / 11)
    if version >> 12 == 1 and not by_modplug and not by_velvet_studio:
        # Scream Tracker ignored the master volume on a Gravis Ultrasound, whose addresses it then saved.
        paragraphs = struct.unpack_from(f"<{samples}H", data, 96 + orders)
        if any(struct.unpack_from("<40xH", data, 16 * each)[0] > 1 for each in paragraphs if each):
            preamp = USUAL_PREAMP
    return OpenmptMix(preamp, global_volume=min(global_volume, 64) / 64)


def _med(data: bytes) -> OpenmptMix:
    (song,) = struct.unpack_from(">I", data, 8)
    flags, percent, master_volume = struct.unpack_from(">IH252xB", data, song + 528)
    preamp = 32.0
    if data.startswith((b"MMD2", b"MMD3")):
        free_panning = flags & 2
        preamp *= min(percent or 100, 800) / (200 if free_panning else 100)
    return OpenmptMix(preamp * min(master_volume or 64, 64) / 64)


def _okt(data: bytes) -> OpenmptMix:
    start = data.find(b"SAMP") + 8
    modes = [struct.unpack_from(">30xH", data, start + 32 * sample)[0] for sample in range(36)]
    return OpenmptMix(seven_bit_instruments=tuple(sample for sample, mode in enumerate(modes) if mode != 1))


def _mod(data: bytes, channels: int) -> OpenmptMix:
    patterns = max(data[_MOD_ORDERS], default=0) + 1
    cells = np.frombuffer(data[_MOD_PATTERNS : _MOD_PATTERNS + patterns * 256 * channels], np.uint8)
    cells = cells[: len(cells) - len(cells) % (4 * channels)].reshape(-1, channels, 4)
    is_pan, values = cells[..., 2] % 16 == 8, cells[..., 3]
    pans = values[is_pan & (values != _SURROUND)]
    # Demos used small values as cues for the picture, and some trackers pan with seven bits.
    if pans.max(initial=0) < 0x30:
        return OpenmptMix(_amiga_preamp(channels))
    centre = 0x40 if pans.min() < 0x80 and pans.max() < 0x90 else 0x80
    offsets = np.where(values == _SURROUND, 0, np.minimum(np.abs(values / centre - 1), 1))
    spreads = {
        channel: float(np.sqrt(np.mean(offsets[is_pan[:, channel], channel] ** 2)))
        for channel in range(channels)
        if is_pan[:, channel].any()
    }
    return OpenmptMix(_amiga_preamp(channels), spreads=tuple(spreads.items()))


def _amiga_preamp(channels: int) -> int:
    return min(max(256 // channels, 32), 128)


def _it(data: bytes) -> OpenmptMix:
    version, oldest_version, preamp, reserved = struct.unpack_from("<2H5xB10x4s", data, 40)
    if version >> 12 == 5:
        by_modplug = reserved == b"OMPT"
    else:
        versions = version, oldest_version
        by_modplug = 0x888 in versions or (versions in _MODPLUG_IT_VERSIONS and not any(reserved))
    return OpenmptMix(min(preamp, 128), MixMode.MODPLUG if by_modplug else MixMode.LINEAR)


def _xm_mode(data: bytes) -> MixMode:
    tracker = data[_XM_TRACKER]
    if tracker.startswith(b"OpenMPT "):
        return MixMode.FAST_TRACKER if tracker[8:] >= b"1.22.07.19" else MixMode.LINEAR
    if tracker.startswith(b"MilkyTracker "):
        return MixMode.FAST_TRACKER if tracker[12:].strip() else MixMode.LINEAR
    if tracker == b"FastTracker v 2.00  ":
        return MixMode.MODPLUG
    if tracker == b"Fasttracker II clone":
        return MixMode.LINEAR if _odd_empties(_readable_instruments(data)) else MixMode.FAST_TRACKER
    if tracker != b"FastTracker v2.00   " or struct.unpack_from("<I", data, 60)[0] != _XM_HEADER_BYTES:
        return MixMode.LINEAR
    return MixMode.FAST_TRACKER if xm_layout.has_early_layout(data) else _mode_by_padding(data)


def _mode_by_padding(data: bytes) -> MixMode:
    """Many trackers sign an XM as FastTracker does, so they are told apart by how they fill unused space."""
    instruments = _readable_instruments(data)
    uses_midi = any(any(each.header[_MIDI_SETTINGS]) or each.header[_MIDI_ONLY] for each in instruments)
    odd_empties = _odd_empties(instruments)
    # ModPlug Tracker gives an empty instrument a blank header of full length.
    if any(
        uses_midi
        or each.header_bytes != xm_layout.USUAL_HEADER_BYTES
        or any(each.header[_SAMPLE_HEADER_SIZE])
        for each in odd_empties
    ):
        return MixMode.LINEAR
    nul_in_title, wide_filter_range = b"\0" in data[_XM_TITLE], data[_XM_HIGH_FLAGS] & 0x10
    mixed_types = len({each.header[_TYPE] for each in instruments}) > 1
    if not (nul_in_title or wide_filter_range or mixed_types):
        return MixMode.FAST_TRACKER
    by_modplug = (
        odd_empties
        or (instruments and data.startswith(_MODPLUG_CHUNKS, instruments[-1].end))
        or (not any(any(each.reserved_bytes) for each in instruments) if nul_in_title else wide_filter_range)
    )
    return MixMode.MODPLUG if by_modplug and not uses_midi else MixMode.LINEAR


def _readable_instruments(data: bytes) -> list[XmInstrument]:
    instruments: list[XmInstrument] = []
    with suppress(struct.error):
        instruments.extend(xm_layout.instruments(data))
    return instruments


def _odd_empties(instruments: list[XmInstrument]) -> list[XmInstrument]:
    """The instruments with no sample that are not 33 bytes long, as FastTracker's are."""
    return [each for each in instruments if not each.reserved_bytes and each.header_bytes != 33]


def _with_extension(data: bytes, mix: OpenmptMix) -> OpenmptMix:
    """The settings of an XM or IT, with those that OpenMPT has stored in place of the header's."""
    stored = _song_properties(data)
    number = stored.get("PMM.", mix.mode)
    mode = MixMode(number) if number in tuple(MixMode) else MixMode.MODPLUG
    # These releases panned an XM as FastTracker does before there was a mode for it.
    if mode is MixMode.LINEAR and b"OpenMPT 1.22.07.19" <= data[38:56] < b"OpenMPT 1.23.01.04":
        mode = MixMode.FAST_TRACKER
    global_volume = min(stored["DGV."], 256) / 256 if "DGV." in stored else None
    return mix._replace(preamp=stored.get("SPA.", mix.preamp), mode=mode, global_volume=global_volume)


def _song_properties(data: bytes) -> dict[str, int]:
    """The numbers in OpenMPT's song extension: a reversed four-letter code, a 16-bit size and a value each."""
    properties: dict[str, int] = {}
    place = data.rfind(b"STPM") + 4
    while 4 <= place <= len(data) - 6 and len(properties) < _MAX_PROPERTIES:
        reversed_code, size = struct.unpack_from("<4sH", data, place)
        code = reversed_code[::-1].decode("latin-1")
        if code in properties and reversed_code != b"CUES":
            break
        properties[code] = int.from_bytes(data[place + 6 : place + 6 + min(size, 4)], "little")
        place += 6 + size
    return properties

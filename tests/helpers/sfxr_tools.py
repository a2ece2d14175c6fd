"""Effects and files for the sfxr tests. The files are packed here by hand, apart from our writers."""

import struct

import numpy as np
from hypothesis import strategies as st

import pygame_retroaudio as ra

RATE = 44100
WAVES = ["square", "sawtooth", "sine", "noise", "triangle"]
DIALECTS = ["sfxr", "jsfxr", "rfxgen", "sfxr-qt"]
PANEL_ORDER = [
    *("attack", "sustain", "punch", "decay", "frequency", "min_frequency", "slide", "delta_slide"),
    *(
        "vibrato_depth",
        "vibrato_speed",
        "change_amount",
        "change_speed",
        "duty",
        "duty_sweep",
        "repeat_speed",
    ),
    *("phaser_offset", "phaser_sweep", "lowpass", "lowpass_sweep", "resonance", "highpass", "highpass_sweep"),
]
DISTINCT = {name: (place + 1) / 64 for place, name in enumerate(PANEL_ORDER)}
"""A different value for each slider, exact in single precision."""


def sfs_bytes(version=102, wave=1, volume=0.25, flag=b"\1", **changes):
    at = DISTINCT | changes

    def floats(names, since=100):
        return b"".join(struct.pack("<f", at[name]) for name in names.split()) if version >= since else b""

    return b"".join(
        [
            struct.pack("<ii", version, wave),
            struct.pack("<f", volume) if version >= 102 else b"",
            floats("frequency min_frequency slide"),
            floats("delta_slide", since=101),
            floats("duty duty_sweep vibrato_depth vibrato_speed"),
            b"\xff\xff\xff\xff",  # the vibrato's delay, which nothing reads
            floats("attack sustain decay punch"),
            flag,
            floats("resonance lowpass lowpass_sweep highpass highpass_sweep phaser_offset phaser_sweep"),
            floats("repeat_speed"),
            floats("change_speed change_amount", since=101),
        ]
    )


def rfx_bytes(header=b"\xc8\0\x60\0"):
    return b"rFX " + header + struct.pack("<ii22f", 77, 3, *DISTINCT.values())


def sound(effect):
    return effect.to_sample().to_array()[:, 0]


def correlation(first, second):
    length = min(len(first), len(second))
    return np.corrcoef(first[:length], second[:length])[0, 1]


def periods(signal):
    """The frames from each rise through zero to the next."""
    return np.diff(np.flatnonzero((signal[:-1] < 0) & (signal[1:] >= 0)))


def effects(largest=1.5, dialects=DIALECTS, waves=WAVES, **others):
    """Short effects, with the other sliders anywhere up to `largest`."""
    anywhere, short = st.floats(-largest, largest), st.floats(-0.15, 0.15)
    sliders = dict.fromkeys(PANEL_ORDER, anywhere) | dict.fromkeys(["attack", "sustain", "decay"], short)
    return st.builds(
        ra.Sfxr, wave=st.sampled_from(waves), dialect=st.sampled_from(dialects), **sliders, **others
    )

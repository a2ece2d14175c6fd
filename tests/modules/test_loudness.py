"""libxmp's level, against libopenmpt called directly."""

import struct

import numpy as np
import pytest
import rare_modules as rare
import tiny_modules as tiny
from hypothesis import given, settings
from hypothesis import strategies as st
from module_probes import libopenmpt_output, play
from scenes import decibels_over
from tiny_modules import Cell, openmpt_extension, patched

pytestmark = pytest.mark.usefixtures("libopenmpt")

HARD, CENTRED = (0, 255, 255, 0), (128,) * 4
PADDED = b"Padded with spaces  "
XM_TRACKERS = [
    *(b"FastTracker v2.00   ", b"FastTracker v 2.00  ", b"Fasttracker II clone", b"Something else      "),
    *(b"OpenMPT 1.17.02.48  ", b"OpenMPT 1.22.07.20  ", b"OpenMPT 1.31.00.00  "),
    *(b"MilkyTracker        ", b"MilkyTracker 1.02.00"),
]
# The version that wrote the file, the oldest that reads it, and a signature.
IT_TRACKERS = [
    *((0x214, 0x214, b""), (0x217, 0x200, b""), (0x214, 0x202, b""), (0x888, 0x888, b"")),
    *((0x5120, 0x214, b"OMPT"), (0x5120, 0x214, b""), (0x1050, 0x214, b"")),
]
S3M_TRACKERS = [0x1300, 0x1301, 0x1320, 0x2104, 0x3214, 0x4050, 0x5131]
S3M_GUS_ADDRESS = 152


def chord(format, pans=(), global_volume=None, channels=4, **options):
    """Four notes. A command in the last channel makes an IT count it."""
    cells = tiny.bar(0, 4, 7, 11)
    for channel, pan in enumerate(pans):
        cells[0, channel] = cells[0, channel]._replace(
            effect="pan", value=pan // 2 if format == "s3m" else pan
        )
    if global_volume is not None:
        cells[1, 0] = Cell(effect="global_volume", value=global_volume)
    cells[14, channels - 1] = Cell(effect="speed", value=6)
    return tiny.build(format, [cells], channels=channels, **options)


def difference(data, seconds=0.5):
    sound = play(data, seconds, "xmp", volume=1 / 16)
    return decibels_over(sound, libopenmpt_output(data, len(sound)))


def width(sound):
    return np.std(sound[:, 0] - sound[:, 1]) / np.std(sound.sum(axis=1))


LEVELS = {
    **{f"{format}-{count}": chord(format, channels=count) for format in tiny.FORMATS for count in (4, 16)},
    "fast-tracker": chord("xm", title=PADDED),
    "openmpt-xm": chord("xm", tracker=b"OpenMPT 1.28.00.00  "),
    "old-modplug-xm": chord("xm", channels=12, tracker=b"FastTracker v 2.00  "),
    "other-xm": chord("xm", tracker=b"Something else      "),
    "openmpt-1.17-it": chord("it", version=0x888),
    "loud-it": chord("it", mix_volume=96),
    "mono-it": patched(chord("it"), {44: 8, 64: bytes([0, 64, 64, 0])}),
    "farandole": tiny.farandole(),
}
CORRECTIONS = {
    "xm-global-volume": chord("xm") + openmpt_extension(PMM=3, DGV=128),
    "xm-global-volume-replaced": chord("xm", global_volume=64) + openmpt_extension(PMM=4, DGV=64),
    "xm-constant-power-panning": chord("xm", HARD, title=PADDED),
    "xm-clone-of-fast-tracker": chord("xm", name_length=4),
    "xm-short-empty-instrument": chord("xm", title=PADDED, empty_instruments=[29]),
    "it-balance-panning": chord("it", HARD) + openmpt_extension(PMM=3),
    "it-very-low-mix-volume": chord("it", mix_volume=3) + openmpt_extension(SPA=48),
    "s3m-global-volume": patched(chord("s3m"), {48: 16}),
    "s3m-global-volume-command": chord("s3m", global_volume=16),
    "s3m-global-volume-unset": patched(chord("s3m"), {40: b"\1\x13", 48: 0}),
    "s3m-gravis-ultrasound": patched(chord("s3m", mix_volume=127), {S3M_GUS_ADDRESS: 9}),
    "mod-panning-commands": chord("mod", HARD),
    "mod-seven-bit-panning": chord("mod", (0, 128, 64, 64)),
    "mod-picture-cues": chord("mod", (1, 2, 3, 4)),
    "med": rare.octamed(),
    "med-master-volume": rare.octamed(master_volume=20),
    "med-mixing": rare.octamed(3, channels=16, percent=150, free_panning=True),
    "okt": rare.oktalyzer(),
    "okt-paired": rare.oktalyzer(paired=True),
    "soundfx": rare.soundfx(),
    "soundtracker": rare.soundtracker(),
    "mtm": rare.multitracker(),
    "stm-global-volume": rare.scream_tracker_2(global_volume=32),
}


@pytest.mark.parametrize("name", LEVELS)
def test_libxmp_is_as_loud_and_as_wide_as_libopenmpt(name):
    sound, reference = play(LEVELS[name], 1, "xmp"), libopenmpt_output(LEVELS[name], 48000)
    assert abs(decibels_over(sound, reference)) < 0.25
    assert width(sound) == pytest.approx(width(reference), abs=0.05)


def test_libxmp_matches_libopenmpt_on_real_modules(real_module):
    sound, reference = play(real_module, 4, "xmp"), libopenmpt_output(real_module, 4 * 48000)
    assert abs(decibels_over(sound, reference)) < 1
    assert width(sound) == pytest.approx(width(reference), abs=0.05)


@pytest.mark.parametrize("name", CORRECTIONS)
def test_what_the_libraries_read_differently_is_made_up_for(name):
    assert abs(difference(CORRECTIONS[name])) < 0.5


@pytest.mark.parametrize(
    "data", [rare.digibooster(4), rare.digibooster(8), tiny.composer_669()], ids=["digi-4", "digi-8", "669"]
)
def test_formats_that_the_libraries_pan_differently_are_near(data):
    assert abs(difference(data)) < 1.1


def test_each_subsong_is_matched_by_its_own_panning():
    centred = tiny.bar(0, jump=0)
    aside = tiny.bar(0, jump=1) | {(0, 0): Cell(0, effect="pan", value=0)}
    data = tiny.build("it", [centred, aside]) + openmpt_extension(PMM=3)
    for subsong in (0, 1):
        sounds = [play(data, 0.5, tracker, subsong=subsong) for tracker in ("xmp", "openmpt")]
        assert abs(decibels_over(*sounds)) < 0.5


@st.composite
def variants(draw):
    def pick(*values):
        return draw(st.sampled_from(values))

    format = pick(*tiny.FORMATS)
    options = {"channels": pick(4, 6, 8, 16, 32), "pans": pick((), HARD, CENTRED, (0, 128, 128, 200))}
    if format == "mod":
        return chord(format, **options)
    options["global_volume"] = pick(None, 40)
    if format == "s3m":
        header = {40: struct.pack("<H", pick(*S3M_TRACKERS)), 48: pick(64, 32, 16), 52: pick(0, 16)}
        header |= {51: pick(0xB0, 0x30, 0, 2, 0x12, 0x88, 0xFF), S3M_GUS_ADDRESS: pick(0, 1, 9)}
        return patched(chord(format, **options), header)
    stored = {"PMM": pick(*range(6)), "SPA": pick(16, 48, 256)}
    if format == "it":
        version, oldest, signature = pick(*IT_TRACKERS)
        header = {40: struct.pack("<2H", version, oldest), 48: pick(128, 64, 20), 60: signature}
        data = patched(chord(format, mix_volume=pick(48, 8, 128), **options), header)
        return data + pick(b"", openmpt_extension(**stored))
    options |= {"tracker": pick(*XM_TRACKERS), "title": pick(b"Tiny", PADDED), "name_length": pick(0, 4)}
    data = chord(format, empty_instruments=pick((), [33], [29], [263]), **options)
    return data + pick(b"", b"text\1\0\0\0!") + pick(b"", openmpt_extension(**stored, DGV=pick(32, 128, 256)))


@settings(max_examples=150)
@given(variants())
def test_any_tracker_and_volumes_are_within_two_decibels(data):
    assert abs(difference(data, 0.3)) < 2

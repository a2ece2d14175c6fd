import io
import sys

import pygame
import pytest
import rare_modules as rare
from module_probes import pitch, play
from scenes import decibels_over
from tiny_modules import frequency

import pygame_retroaudio as ra
from pygame_retroaudio.native import xmp_api

PACKED = {"UNIC Tracker": rare.unic(), "NoiseRunner": rare.noiserunner(), "Prorunner 1.0": rare.prorunner()}
FILES = {
    **PACKED,
    "liquid-8-bit": rare.liquid(bits=8),
    "liquid-16-bit": rare.liquid(bits=16),
    "digibooster": rare.digibooster(),
    "octamed": rare.octamed(),
    "oktalyzer": rare.oktalyzer(),
    "soundfx": rare.soundfx(),
}


def skip_without_packers(name):
    if name in PACKED and sys.platform == "win32" and not xmp_api.is_packer(xmp_api.identify(PACKED[name])):
        pytest.skip("this libxmp was built without the Amiga packers, so pygame cannot play them either")


def pygame_output(data):
    pygame.mixer.init(48000, -16, 2)
    try:
        return pygame.sndarray.array(pygame.mixer.Sound(file=io.BytesIO(data))) / 32768
    finally:
        pygame.mixer.quit()


@pytest.mark.parametrize("library", ["auto", "xmp"])
@pytest.mark.parametrize("name", FILES)
def test_it_plays_the_note_that_pygame_plays_for_as_long_and_with_no_warning(name, library, caplog):
    skip_without_packers(name)
    reference = pygame_output(FILES[name])
    with ra.RetroAudio(output="offline", tracker=library) as audio:
        module = audio.load(FILES[name])
    assert module.duration == pytest.approx(len(reference) / 48000, rel=0.02, abs=0.15)
    assert pitch(play(module, 0.5, library)) == pytest.approx(pitch(reference[:24000]), rel=0.015)
    assert not caplog.text


@pytest.mark.parametrize("name", PACKED)
def test_a_packed_file_sounds_like_the_mod_that_it_was(name):
    skip_without_packers(name)
    sound = play(PACKED[name], 0.5, "auto")
    assert pitch(sound) == pytest.approx(frequency(0), rel=0.015)
    assert abs(decibels_over(sound, play(rare.protracker(), 0.5, "auto"))) < 0.25


@pytest.mark.usefixtures("libopenmpt")
def test_a_packed_file_forced_through_libopenmpt_is_warned_of(caplog):
    skip_without_packers("NoiseRunner")
    with ra.RetroAudio(output="offline", tracker="openmpt") as audio:
        audio.load(rare.noiserunner())
    assert "NoiseRunner file as a plain MOD" in caplog.text


def test_patterns_can_be_read_past_16_bit_samples():
    with ra.RetroAudio(output="offline", tracker="xmp") as audio:
        assert audio.load(rare.liquid(bits=16, samples=3)).cells(0)[0][0].instrument == "03"

"""Ordinary files, decoded by us, by pygame and by ffmpeg."""

import io
import re
import shutil
from functools import lru_cache

import pygame
import pytest
from ordinary_files import COMMANDS, EDITS, JOINS, NAMES, Workshop, suffix_of
from sound_files import load, stream

import pygame_retroaudio as ra

pytestmark = pytest.mark.skipif(not all(map(shutil.which, ("ffmpeg", "sox"))), reason="needs ffmpeg and sox")

COMPARED = sorted([*COMMANDS, *EDITS], key=suffix_of)
MP3_FRAME = 1152
# Where a peer is wrong, or differs by design, only the other is compared.
PYGAME_DIFFERS = [
    r"-ac 6",  # its mix to stereo has other gains
    r"-ar 8000 -ac 1 \.opus",  # it cannot play at 8 kHz what it decodes at 48
    r"adpcm_ima_wav -ac 1 -ar 96000|law \.voc|-r 22050 \.8svx|-b 8 \.flac",  # it misreads these
    r"(start skipped|sought to).*\.(flac|oga|ogg)",  # it loses parts of these
    r"Xing side info|Xing count too low",  # it plays the tag frame, or drops padding in the middle
    r"missing \.voc|junk after \.mp3",  # it plays on past the end of the sound
]
FFMPEG_DIFFERS = [
    r"-ac 6",
    r"piped by ffmpeg \.aiff|piped pcm_s16le -rf64|sox -B",  # it cannot read these
    r"-c:a vorbis|-t 0.01 \.ogg",  # it drops the start or the end
    r"(before|too small) \.mp3|Xing count too low",
    r"(start skipped|sought to).*\.mp3",  # it fills in frames that lack their reservoir in another way
]
MAY_WARN = r"short|missing|cut \.wav|overstated|too high|(trimmed|skipped|sought).*\.(flac|wv)"


@pytest.fixture(scope="module")
def workshop(tmp_path_factory):
    yield Workshop(tmp_path_factory.mktemp("ordinary"))
    decoded_by_ffmpeg.cache_clear()
    pygame.mixer.quit()


def matches(patterns, name):
    return any(re.search(pattern, name) for pattern in patterns)


def by_pygame(path, sample):
    if pygame.mixer.get_init() != (layout := (sample.sample_rate, -16, sample.channels)):
        pygame.mixer.quit()
        pygame.mixer.init(*layout, allowedchanges=0)
    try:
        return pygame.sndarray.array(pygame.mixer.Sound(path)).reshape(-1, sample.channels) / 32768
    except pygame.error:
        return None


@lru_cache(maxsize=1)
def decoded_by_ffmpeg(workshop, suffix):
    names = [name for name in COMPARED if suffix_of(name) == suffix and not matches(FFMPEG_DIFFERS, name)]
    rates = {}
    for name in names:
        with stream(workshop.path(name)) as decoder:
            rates[name] = decoder.sample_rate
    return workshop.decode(rates)


def by_ffmpeg(workshop, name, sample):
    return decoded_by_ffmpeg(workshop, suffix_of(name))[name].reshape(-1, sample.channels).clip(-1, 1)


def check_alike(sound, other, name):
    # At a ragged end, decoders differ in whether they play a last frame, or its padding.
    slack = 2 * MP3_FRAME if name in EDITS else 64
    if "adpcm" in name.lower() or "sought" in name:
        slack = max(slack, 128)
    assert len(other) - slack <= len(sound) <= len(other) + slack
    both = min(len(sound), len(other)) - slack * (name in EDITS)
    # ADPCM's arithmetic is rounded in several ways, and Opus may be dithered or resampled.
    tolerance = 0.02 if re.search("adpcm|ima|opus", name, re.IGNORECASE) else 1e-3
    assert abs(sound[:both] - other[:both]).max(initial=0) < tolerance


@pytest.mark.parametrize("name", COMPARED)
def test_a_file_has_the_length_and_the_samples_that_others_find(workshop, name):
    path, warnings = workshop.path(name), []
    sample = load(path, warn=warnings.append)
    assert not warnings or re.search(MAY_WARN, name)
    others = [
        None if matches(PYGAME_DIFFERS, name) else by_pygame(path, sample),
        None if matches(FFMPEG_DIFFERS, name) else by_ffmpeg(workshop, name, sample),
    ]
    others = [other for other in others if other is not None]
    if not others and "sought" not in name:
        assert sample.duration == pytest.approx(3, abs=0.01)
    for other in others:
        check_alike(sample.to_array(), other, name)


@pytest.mark.parametrize("name", JOINS)
def test_joined_files_play_one_after_the_other(workshop, name):
    joined, start = load(workshop.path(name)), 0
    for part in (load(workshop.path(part)) for part in JOINS[name]):
        frames = part.frames * joined.sample_rate // part.sample_rate
        if part.sample_rate == joined.sample_rate:
            assert (joined.to_array()[start : start + frames] == part.to_array()).all()
        start += frames
    assert joined.frames == start


@pytest.mark.parametrize("name", NAMES)
def test_a_stream_equals_the_loaded_file_wherever_it_starts(workshop, name, audio, capfd):
    path = workshop.path(name)
    sample = audio.load(io.BytesIO(path.read_bytes()) if "junk before" not in name else path)
    assert isinstance(sample, ra.Sample)
    whole = sample.to_array().T
    with stream(path) as decoder:
        assert 0 <= decoder.frames - sample.frames <= 4608 * bool(re.search("short|missing", name))
        for share in (0.5, 0, 0.999, 0.2, 0.9):
            decoder.seek(frame := int(share * sample.frames))
            expected = whole[:, frame : frame + 3000]
            assert abs(decoder.read(expected.shape[1]) - expected).max() <= 0.003 * ("opus" in name)
    assert capfd.readouterr().err == ""

import gc
import tracemalloc
import weakref

import numpy as np
import pygame
import pytest
from scenes import RAMP, RATE, hear, left

import pygame_retroaudio as ra

STARTS = {
    "effect": lambda audio, sound: audio.play(sound),
    "loop": lambda audio, sound: audio.play(sound, loop=True),
    "cue": lambda audio, sound: audio.play(ra.Cue(sound)),
    "music": lambda audio, sound: audio.music.play(sound, loop=False),
}
each_start = pytest.mark.parametrize("start", STARTS.values(), ids=STARTS)


def open_mixer(rate=RATE, size=-16, channels=2):
    pygame.mixer.quit()
    pygame.mixer.init(rate, size, channels, allowedchanges=0)


@pytest.fixture(autouse=True)
def mixer():
    open_mixer()
    yield
    pygame.mixer.quit()


def steady_sound(value=8192, frames=1000):
    return pygame.mixer.Sound(buffer=np.full((frames, 2), value, np.int16))


def overwrite_free_memory():
    gc.collect()
    return [steady_sound(-1) for _ in range(50)]


@each_start
@pytest.mark.parametrize("channels", [1, 2, 6])
@pytest.mark.parametrize(
    ("size", "dtype", "half", "zero"),
    [(8, "u1", 192, 128), (16, "u2", 49152, 32768), (-16, "i2", 16384, 0), (32, "f4", 0.5, 0)],
)
def test_a_sound_plays_in_every_mixer_format(audio, start, channels, size, dtype, half, zero):
    open_mixer(RATE, size, channels)
    frames = np.full((4, channels), zero, dtype)
    frames[1, 0] = half
    start(audio, pygame.mixer.Sound(buffer=frames))
    assert hear(audio, 4).tolist() == [[0, 0], [0.5, 0.5 * (channels == 1)], [0, 0], [0, 0]]


@pytest.mark.parametrize("pitch", [1, 0.9])
@pytest.mark.parametrize(("channels", "sides"), [(1, [0.5, 0.5]), (2, [0, 0.5]), (6, [0, 0.5**1.5])])
@pytest.mark.parametrize(("size", "half"), [(8, 192), (-8, 64), (16, 49152), (-16, 16384), (32, 0.5)])
def test_a_write_is_heard_in_every_mixer_format(audio, pitch, channels, sides, size, half):
    open_mixer(RATE, size, channels)
    sound = pygame.mixer.Sound(buffer=bytes(4800))
    frames = pygame.sndarray.samples(sound).reshape(-1, channels)
    frames[:] = {8: 128, 16: 32768}.get(size, 0)
    audio.play(sound, pitch=pitch, loop=True)
    assert not hear(audio, 1000).any()
    frames[:, -1] = half
    assert hear(audio, 1000)[-1] == pytest.approx(sides, abs=1e-4)


@each_start
def test_a_sound_is_not_copied(audio, start):
    start(audio, steady_sound())
    sound = steady_sound(frames=1 << 20)
    tracemalloc.start()
    start(audio, sound)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < (4 << 20) / 20


@each_start
@pytest.mark.parametrize("played_before", [False, True])
def test_a_dropped_sound_lives_until_it_stops_and_no_longer(audio, start, played_before):
    sound = steady_sound()
    if played_before:
        audio.play(sound)
        hear(audio, 2000)
    start(audio, sound)
    alive = weakref.ref(sound)
    del sound
    others = overwrite_free_memory()
    assert (left(audio, 500) == 0.25).all() and others
    audio.stop_all()
    audio.music.stop()
    hear(audio, 1000)
    audio.tick()
    gc.collect()
    assert alive() is None


@each_start
def test_freeing_a_sound_stops_it(audio, start):
    sound = steady_sound()
    start(audio, sound)
    start(audio, sound)
    assert left(audio, 100).all()
    audio.free(sound)
    assert not left(audio, 500)[RAMP:].any()


@each_start
def test_a_sound_keeps_its_rate_and_format_when_the_mixer_is_opened_anew(audio, start):
    sound = steady_sound()
    audio.play(sound)
    pygame.mixer.quit()
    assert (left(audio, 1000) == 0.25).all()
    audio.play(sound)
    assert (left(audio, 1000) == 0.25).all()
    open_mixer(22050, 32, 1)
    start(audio, sound)
    assert (left(audio, 1000) == 0.25).all()


@each_start
def test_a_sound_that_is_made_again_plays_out_and_then_has_its_new_content(audio, start):
    sound = steady_sound()
    audio.play(sound)
    sound.__init__(buffer=np.full((10, 2), 4096, np.int16))
    others = overwrite_free_memory()
    assert (left(audio, 1000) == 0.25).all() and others
    start(audio, sound)
    assert (left(audio, 10) == 0.125).all()


@pytest.mark.parametrize("interpolation", ["sinc", "linear"])
@pytest.mark.parametrize("pitch", [1, 0.8])
@pytest.mark.parametrize("channels", [1, 2])
def test_nan_written_into_a_playing_sound_is_silence(interpolation, pitch, channels):
    open_mixer(RATE, 32, channels)
    sound = pygame.mixer.Sound(buffer=np.zeros((1000, channels), np.float32))
    with ra.RetroAudio("offline", interpolation=interpolation) as audio:
        audio.play(sound, pitch=pitch)
        audio.play(sound, pitch=pitch)
        audio.music.play(sound)
        pygame.sndarray.samples(sound)[100:200] = np.nan
        pygame.sndarray.samples(sound)[500:510] = np.inf
        heard = hear(audio, 1000)
    assert not heard[:400].any() and 0.5 < np.abs(heard).max() <= 1


def test_loading_a_sound_copies_it(audio):
    sound = steady_sound()
    sample = audio.load(sound)
    pygame.sndarray.samples(sound)[:] = 0
    assert (sample.to_array() == 0.25).all()


@pytest.mark.parametrize("size", [8, -16, 32])
@pytest.mark.parametrize("loaded", [False, True])
def test_an_empty_sound_plays_as_nothing(audio, size, loaded):
    open_mixer(44100, size)
    sound = pygame.mixer.Sound(buffer=b"")
    if loaded:
        sound = audio.load(sound)
        assert (sound.frames, sound.duration, sound.to_array().shape) == (0, 0, (0, 2))
    ended = []
    for options in [{}, {}, {"loop": True}, {"loop": True, "loop_start": 1, "loop_end": 2}, {"delay": 0.001}]:
        audio.play(sound, on_end=lambda: ended.append(1), **options)
    audio.play(ra.Cue(sound))
    audio.music.play(sound)
    audio.music.queue(sound, loop=True)
    audio.music.jingle(sound)
    assert not hear(audio, 1000).any()
    audio.music.transition(sound)
    assert not hear(audio, 2 * RATE).any()
    audio.tick()
    assert len(ended) == 5 and not audio.music.playing
    audio.free(sound)


def test_a_sound_that_was_never_set_up_is_refused(audio):
    with pytest.raises(ra.ArgumentError, match="__init__"):
        audio.play(pygame.mixer.Sound.__new__(pygame.mixer.Sound))

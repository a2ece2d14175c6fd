"""Sounds and channels, to the sample."""

import ast
import copy
import gc
import inspect
import io
import threading
import weakref
from pathlib import Path

import numpy as np
import pygame
import pytest
import soundfile
from scenes import RAMP, RATE, amplitude, hear, largest_step, left, sine

import pygame_retroaudio as ra

ABOUT_PYGAME = {"native.pygame_mixer", "native.pygame_install"}  # these hold nothing of the engine
ENDED = pygame.USEREVENT + 1


def sound_of(values):
    return ra.mixer.Sound(
        array=np.repeat(np.rint(np.asarray(values) * 32768).astype(np.int16)[:, None], 2, 1)
    )


def flat(level=0.5, frames=RATE):
    return sound_of(np.full(frames, level))


def ends(channel):
    channel.get_busy()
    return [event.code for event in pygame.event.get(ENDED)]


def public(thing):
    return {name for name in dir(thing) if not name.startswith("_")}


def test_it_has_every_name_that_pygame_has():
    assert public(pygame.mixer) <= {*ra.mixer.__all__}
    assert public(pygame.mixer.music) == {*ra.mixer.music.__all__}
    assert public(pygame.mixer.Sound) == public(ra.mixer.Sound)
    assert public(pygame.mixer.Channel) | {"voice"} == public(ra.mixer.Channel)
    assert list(inspect.signature(ra.mixer.Sound.play).parameters) == ["self", "loops", "maxtime", "fade_ms"]


def test_a_sound_comes_out_unchanged_and_loops_count_repeats(mixer, audio):
    wave = np.arange(-50, 50) / 128
    sound_of(wave).play(loops=2)
    assert list(left(audio, 301)) == [*wave, *wave, *wave, 0]


def test_volumes_multiply_and_reach_copies_that_are_playing(mixer, audio):
    sound = flat(0.25)
    first, _ = sound.play(), sound.play()
    first.set_volume(0.5)
    assert left(audio, 10)[0] == 0.375
    sound.set_volume(0.5)
    assert left(audio, 1000)[-1] == 0.1875
    sound.stop()
    assert not left(audio, 1000)[RAMP:].any()


def test_a_pause_keeps_its_place_and_its_time_limit(mixer, audio):
    wave = np.arange(9600) / 32768
    channel = sound_of(wave).play(maxtime=100)
    hear(audio, 1000)
    mixer.pause()
    assert not left(audio, 20000)[RAMP:].any()
    assert mixer.get_busy()
    channel.unpause()
    out = left(audio, 5000)
    assert out[RAMP] == wave[1000 + 2 * RAMP]
    assert np.flatnonzero(out)[-1] == 4800 - 1000 - RAMP - 1


def test_a_fade_is_smooth_and_the_channel_is_busy_until_its_end(mixer, audio):
    channel = flat().play(-1)
    channel.set_endevent(ENDED)
    hear(audio, 100)
    channel.fadeout(100)
    assert largest_step(left(audio, 4799)) == pytest.approx(0.5 / 4800, rel=0.01)
    assert (channel.get_busy(), ends(channel)) == (True, [])
    hear(audio, 1)
    assert (channel.get_busy(), ends(channel), channel.get_volume()) == (False, [0], 1)


def test_a_fade_that_is_asked_for_in_a_pause_waits_for_its_end(mixer, audio):
    channel = flat().play(-1)
    channel.pause()
    channel.fadeout(100)
    hear(audio, 9600)
    channel.unpause()
    assert left(audio, 4800)[2400] == pytest.approx(0.25, abs=0.001)
    assert not channel.get_busy()


def test_a_channel_that_is_kept_fed_has_no_gaps(mixer, audio):
    wave = np.rint(sine(440, 0.2) * 32768) / 32768
    parts = [sound_of(part) for part in np.split(wave, 8)]
    channel, out = mixer.Channel(3), []
    channel.set_endevent(ENDED)
    for _ in range(20):
        while parts and channel.get_queue() is None:
            channel.queue(parts.pop(0))
        out.append(left(audio, 500))
    assert (np.concatenate(out)[: len(wave)] == wave).all()
    assert ends(channel) == [3] * 8


def test_stereo_volumes_last_until_the_sound_ends(mixer, audio):
    channel = flat(0.5, 100).play()
    channel.set_volume(1, 0.2)
    channel.queue(flat(0.5, 100))
    assert hear(audio, 200)[[50, 150]] == pytest.approx(np.array([[0.5, 0.1], [0.5, 0.5]]))


def test_a_ninth_sound_gets_no_channel_and_as_many_as_were_asked_for_are_heard(mixer, audio):
    sound = flat(1 / 256)
    assert [sound.play() is None for _ in range(9)] == [False] * 8 + [True]
    mixer.set_num_channels(200)
    while sound.play():
        pass
    assert left(audio, 10)[0] == 200 / 256


def test_a_write_into_the_buffer_is_heard(mixer, audio):
    sound = flat(0, 100)
    sound.play(-1)
    assert not left(audio, 100).any()
    pygame.sndarray.samples(sound)[:] = 8192
    assert (left(audio, 100) == 0.25).all()


def test_subclasses_copies_file_objects_and_pygames_own_sounds_play(mixer, audio):
    class Named(mixer.Sound):
        def __init__(self, file, name):
            super().__init__(file)
            self.name = name

        def play(self):
            return mixer.Sound.play(self, fade_ms=0)

    file = io.BytesIO()
    soundfile.write(file, np.full(100, 0.125), RATE, format="WAV")
    file.seek(0)
    named = Named(file, "beep")
    assert named.play().get_sound() is named
    copy.copy(flat(0.125)).play()
    mixer.Channel(5).play(pygame.mixer.Sound(buffer=flat(0.125).get_raw()))
    assert left(audio, 10)[0] == 0.375


def test_a_sound_that_the_game_drops_plays_out_and_is_then_freed(mixer, audio):
    sound = flat(0.5, 100)
    sound.play()
    gone = weakref.ref(sound)
    del sound
    gc.collect()
    assert np.count_nonzero(left(audio, 200)) == 100
    assert not mixer.get_busy()
    assert gone() is None


def test_a_channel_leads_to_its_voice(mixer, audio):
    channel = sound_of(sine(440)).play()
    channel.voice.pitch = 2
    assert amplitude(left(audio, 9600), 880) == pytest.approx(0.5, abs=0.01)
    channel.voice.stop()
    assert (channel.voice, channel.get_busy()) == (None, False)


def test_the_engines_own_sounds_take_no_channel(mixer, audio):
    audio.play(flat(), loop=True)
    assert not mixer.get_busy()
    mixer.stop()
    assert left(audio, 1000)[-1] == 0.5


def test_a_closed_mixer_raises_pygames_error_and_can_be_opened_again(mixer, audio):
    sound = flat()
    channel = sound.play()
    mixer.set_num_channels(20)
    mixer.quit()
    for call in (
        sound.play,
        sound.stop,
        channel.get_busy,
        mixer.stop,
        mixer.find_channel,
        mixer.music.get_busy,
    ):
        with pytest.raises(pygame.error, match="mixer not initialized"):
            call()
    assert not mixer.get_busy()
    mixer.init(RATE, -16, 2)
    assert (mixer.get_num_channels(), channel.get_busy(), mixer.engine()) == (8, False, audio)
    channel.play(sound)
    assert left(audio, 1000)[-1] == 0.5


def test_a_game_that_closes_the_engine_gets_another(mixer, audio):
    sound = flat()
    audio.close()
    sound.play()
    assert left(mixer.engine(), 10)[0] == 0.5


def test_threads_never_get_the_same_channel(mixer, audio):
    mixer.set_num_channels(200)
    sounds, taken = [flat(1 / 256, 100) for _ in range(220)], []  # the first play of each runs Python
    threads = [
        threading.Thread(
            target=lambda some: taken.extend(each.play(-1) for each in some), args=[sounds[n::4]]
        )
        for n in range(4)
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(channel.id for channel in taken if channel) == list(range(200))
    assert left(audio, 10)[0] == 200 / 256


def test_the_layer_imports_nothing_of_the_engine_but_its_public_names():
    sources = list(Path(ra.mixer.__file__).parent.glob("*.py"))
    for node in (node for path in sources for node in ast.walk(ast.parse(path.read_text("utf-8")))):
        if isinstance(node, ast.ImportFrom) and node.level == 2 and node.module not in ABOUT_PYGAME:
            assert node.module is None
            assert {each.name for each in node.names} <= set(ra.__all__)
    assert sources

"""What games do with our objects besides playing them: copy them, save them, subclass them and mistype."""

import copy
import io
import pickle
import warnings
from pathlib import Path

import numpy as np
import pytest
from scenes import hear, left, sample, steady, write

import pygame_retroaudio as ra


class Footstep(ra.Cue):
    def __init__(self, *sounds):
        super().__init__(*sounds, max_copies=2, pitch=(0.5, 2), seed=1)
        self.surface = ["grass"]


def pickled(value):
    return pickle.loads(pickle.dumps(value))


def test_a_copied_voice_steers_the_same_sound(audio):
    state = copy.deepcopy({"motor": audio.play(steady(), loop=True)})
    state["motor"].volume = 0.5
    assert left(audio, 1)[0] == 0.25


def test_a_pickled_voice_comes_back_ended_with_its_settings(audio):
    voice = pickled(audio.play(steady(), 0.5, -1, 2, position=(1, 2), on_end=lambda: None))
    voice.stop()
    voice.pan = 1
    voice.on_end = print
    assert (voice.playing, voice.volume, voice.pan, voice.pitch, voice.position) == (
        False,
        0.5,
        -1,
        2,
        (1, 2),
    )
    assert left(audio, 200)[-1] > 0.2


@pytest.mark.parametrize("clone", [copy.deepcopy, pickled])
def test_a_cue_that_was_played_is_copied_with_its_next_choices(audio, clone):
    cue = Footstep(steady(0.1), steady(0.2))
    audio.play(cue)
    twin = clone(cue)
    assert (type(twin), twin.surface) == (Footstep, ["grass"])
    assert twin.surface is not cue.surface
    assert [audio.play(twin).pitch for _ in range(3)] == [audio.play(cue).pitch for _ in range(3)]


def test_a_cue_of_an_open_file_can_be_deep_copied(audio, tmp_path):
    with io.FileIO(write(tmp_path / "a.wav", [0.5])) as file:
        audio.play(copy.deepcopy(ra.Cue(file)))
    assert left(audio, 1)[0] == 0.5


@pytest.mark.parametrize(
    ("owner", "name", "hint"),
    [
        (lambda audio: audio, "muted", "audio.buses.master.muted"),
        (lambda audio: audio, "volum", "nearest is volume"),
        (lambda audio: audio.music, "looping", "nearest is loop"),
        (lambda audio: audio.music, "mute", r"call mute\(\)"),
        (lambda audio: audio.buses.ui, "low_pass", "nearest is lowpass"),
        (lambda audio: audio.ui, "volume", "audio.buses.ui.volume"),
        (lambda audio: audio.listener, "pos", "nearest is position"),
        (lambda audio: audio.synth(ra.Instrument()), "wave", "nearest is waveform"),
        (lambda audio: ra.Cue(steady()), "volume", "no setting 'volume'"),
    ],
)
def test_a_setting_that_does_not_exist_warns_once_and_is_kept(audio, owner, name, hint):
    owner = owner(audio)
    with pytest.warns(ra.RetroAudioWarning, match=hint) as caught:
        setattr(owner, name, 1)
        setattr(owner, name, 2)
    assert [warning.filename for warning in caught] == [__file__]
    assert getattr(owner, name) == 2


def test_a_subclass_a_private_name_and_a_replaced_method_do_not_warn(audio):
    with warnings.catch_warnings(action="error"):
        Footstep(steady())
        audio._mine = 1
        audio.play = lambda sound: "replaced"
    assert audio.play(None) == "replaced"


def test_a_subclass_of_the_engine_can_wrap_play():
    class Quiet(ra.RetroAudio):
        def play(self, sound):
            return super().play(sound, volume=0.5)

    with Quiet("offline") as audio:
        audio.play(steady())
        assert left(audio, 1)[0] == 0.25


def refused_by_the_pool(audio):
    for _ in range(32):
        audio.play(steady(), priority=1)
    return audio.play(steady())


def refused_in_a_flood(audio):
    sound = steady()
    return [audio.play(sound) for _ in range(3000)][-1]


def refused_by_a_cooldown(audio):
    cue = ra.Cue(steady(), cooldown=1)
    return audio.play(cue) and audio.play(cue)


def refused_by_another_cry(audio):
    return audio.play_cry(ra.Cry.generate(1)) and audio.play_cry(ra.Cry.generate(2))


def refused_while_suspended(audio):
    audio.suspend(drop_new=True)
    return audio.play(steady())


def long_over(audio):
    voice = audio.play(sample([0]))
    hear(audio, 10)
    audio.tick()
    return voice


@pytest.mark.parametrize(
    "play",
    [
        refused_by_the_pool,
        refused_in_a_flood,
        refused_by_a_cooldown,
        refused_by_another_cry,
        refused_while_suspended,
        long_over,
        lambda audio: audio.ui.play("no such sound"),
        lambda audio: audio.ui.play("confirm", "alarm") and audio.ui.play("confirm"),
    ],
)
def test_an_on_end_that_is_assigned_is_called_once_however_the_sound_went(audio, play):
    calls = []
    voice = play(audio)
    voice.on_end = lambda: calls.append("replaced")
    voice.on_end = lambda: calls.append("kept")
    assert calls == []
    for _ in range(3):
        hear(audio, 100)
    assert calls == ["kept"]


def test_sounds_played_while_suspended_wait_unless_they_are_to_be_dropped(audio):
    for drop_new, level in ((False, 0.3), (True, 0.1)):
        audio.stop_all()
        hear(audio, 1000)
        audio.suspend(drop_new=drop_new)
        audio.play(steady(0.1), loop=True)
        for _ in range(2):
            audio.play(steady(0.1))
            assert not left(audio, 1000).any()
        audio.resume()
        assert left(audio, 1000)[-1] == pytest.approx(level)
    assert audio.play(steady()).playing


def test_dropping_spares_a_sound_with_no_end_and_refuses_cries_and_ui_sounds(audio):
    audio.suspend(drop_new=True)
    voices = [
        audio.play(ra.Instrument().sfx("C2", duration=None)),
        audio.play(ra.Sfx.preset("coin")),
        audio.play_cry(ra.Cry.generate(1)),
        audio.ui.play("confirm"),
    ]
    assert [voice.playing for voice in voices] == [True, False, False, False]


def test_freeing_a_path_stops_what_was_read_from_an_earlier_version_of_the_file(audio, tmp_path):
    path = write(tmp_path / "a.wav", np.full(100, 0.1))
    first = audio.play(path, loop=True)
    second = audio.play(ra.Cue(write(path, np.full(200, 0.1))), loop=True)
    audio.free(path)
    assert (first.playing, second.playing) == (False, False)


def test_a_cue_and_an_effect_that_the_first_release_pickled_open(audio, tmp_path, monkeypatch):
    cue, echo = pickle.loads(Path(__file__).with_name("first_release.pickle").read_bytes())
    monkeypatch.chdir(write(tmp_path / "a.wav", [0.5]).parent)
    audio.play(cue)
    assert (left(audio, 1)[0], echo) == (0.25, ra.Echo(0.5))


def test_a_sound_that_is_dropped_does_not_stop_the_one_that_is_held(audio):
    cue = ra.Cue(steady(), max_copies=1)
    held = [audio.play(cue), audio.ui.play("confirm")]
    audio.suspend(drop_new=True)
    audio.play(cue)
    audio.ui.play("confirm")
    assert [voice.playing for voice in held] == [True, True]


def test_a_shallow_copy_of_a_cue_has_a_cooldown_of_its_own(audio):
    cue = ra.Cue(steady(), cooldown=1)
    assert [audio.play(each).playing for each in (copy.copy(cue), cue, cue)] == [True, True, False]


def test_a_copied_listener_keeps_its_place_and_moves_no_sound(audio):
    audio.listener.position = (3, 4)
    twin = pickled(audio.listener)
    assert twin.position == (3, 4)
    twin.position = (5000, 0)
    audio.play(steady(), position=(3, 4))
    assert left(audio, 1)[0] == 0.5


def test_no_on_end_is_lost_however_many_wait(audio):
    calls, sound = [], steady()
    for _ in range(70_000):
        audio.play(sound, on_end=lambda: calls.append(1))
    audio.stop_all()
    audio.tick()
    assert len(calls) == 70_000

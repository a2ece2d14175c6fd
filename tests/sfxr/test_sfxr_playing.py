"""An Sfxr plays wherever its Sample does, and sounds the same there."""

import json

import pytest
from scenes import hear

import pygame_retroaudio as ra
from pygame_retroaudio import Sfxr

FRAMES = 30_000


@pytest.fixture
def effect():
    return Sfxr(wave="sawtooth", slide=0.1, sustain=0.2, decay=0.2)


@pytest.fixture
def path(effect, tmp_path):
    effect.save(tmp_path / "coin.sfs")
    return tmp_path / "coin.sfs"


def heard(use, sound):
    with ra.RetroAudio("offline") as audio:
        use(audio, sound)
        return hear(audio, FRAMES)


USES = {
    "play": lambda audio, sound: audio.play(sound),
    "twice": lambda audio, sound: [audio.play(sound, volume=0.5, delay=delay) for delay in (0, 0.1)],
    "options": lambda audio, sound: audio.play(sound, pan=0.5, pitch=1.5, start=0.02, times=3, fade=0.1),
    "loop": lambda audio, sound: [
        audio.play(sound, volume=0.5),
        audio.play(sound, loop=True, loop_start=0.01, loop_end=0.05),
    ],
    "cue": lambda audio, sound: audio.play(ra.Cue(sound, pitch=(0.5, 2), seed=1)),
    "music": lambda audio, sound: audio.music.play(sound, loop_start=0.05),
    "jingle": lambda audio, sound: audio.music.jingle(sound),
    "queue": lambda audio, sound: [audio.music.play(sound, loop=False), audio.music.queue(sound)],
    "loaded music": lambda audio, sound: audio.music.play(audio.music.load(sound)),
    "stems": lambda audio, sound: audio.music.play(ra.Stems({"coin": sound})),
}


@pytest.mark.parametrize("use", USES)
def test_it_sounds_as_its_sample_does_by_itself_and_by_its_path(use, effect, path):
    expected = heard(USES[use], effect.to_sample())
    assert expected.std() > 0.02
    assert (heard(USES[use], effect) == expected).all()
    assert (heard(USES[use], path) == expected).all()


@pytest.mark.parametrize("by_path", [False, True])
def test_stop_and_free_find_it(by_path, audio, effect, path):
    sound = path if by_path else effect
    voices = [audio.play(sound, loop=True), audio.play(sound)]
    other = audio.play(effect.mutate(1))
    audio.music.play(sound)
    audio.stop(sound)
    assert [voice.playing for voice in [*voices, other, audio.music]] == [False, False, True, True]
    voice = audio.play(sound)
    audio.free(sound)
    assert [each.playing for each in (voice, other, audio.music)] == [False, True, False]


@pytest.mark.parametrize("name", ["tap.sfs", "tap.sfxj"])
def test_a_themes_step_names_one(name, effect, tmp_path):
    def tap(audio, file):
        effect.save(tmp_path / file)
        (tmp_path / "skin.json").write_text(json.dumps({"sounds": {"tap": {"steps": [{"file": file}]}}}))
        audio.ui.theme = tmp_path / "skin.json"
        audio.ui.play("tap")

    expected = heard(tap, "tap.wav")
    assert expected.std() > 0.02
    assert heard(tap, name) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("limits", [ra.Limits(sounds=1), ra.Limits(sound_bytes=20_000)])
def test_it_counts_as_a_loaded_sound_until_it_is_freed(limits, effect, path):
    with ra.RetroAudio("offline", limits=limits) as audio:
        loaded = audio.load(path)
        audio.play(loaded)
        for call in (lambda: audio.load(path), lambda: audio.play(effect), lambda: audio.music.play(effect)):
            with pytest.raises(ra.LimitError, match=r"audio\.free"):
                call()
        audio.free(loaded)
        assert audio.play(effect).playing


def test_one_that_was_only_played_by_path_makes_room_for_a_sample(effect, path, tmp_path):
    effect.save(tmp_path / "coin.wav")
    with ra.RetroAudio("offline", limits=ra.Limits(sounds=1)) as audio:
        audio.play(path)
        hear(audio, FRAMES)
        audio.tick()
        assert audio.play(tmp_path / "coin.wav").playing


def test_mutations_that_have_ended_are_not_kept(effect):
    with ra.RetroAudio("offline", limits=ra.Limits(sounds=2)) as audio:
        for seed in range(6):
            assert audio.play(effect.mutate(seed)).playing
            hear(audio, FRAMES)
            audio.tick()


def test_the_wrong_call_names_the_right_one(audio, effect):
    with pytest.raises(ra.ArgumentTypeError, match=r"not Sfxr; use audio\.play\(\)"):
        audio.play_cry(effect)

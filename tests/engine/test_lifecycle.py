import numpy as np
import pytest
import soundfile
from scenes import RATE, beeps, hear, hiss, in_blocks, left, sample, sine, steady, write

import pygame_retroaudio as ra


def test_after_close_starting_raises_and_the_rest_is_harmless():
    with ra.RetroAudio("offline") as audio:
        voice = audio.play(steady())
    audio.close()
    voice.stop()
    audio.stop_all()
    audio.volume = 0.5
    assert (audio.state, voice.playing, audio.music.playing) == ("closed", False, False)
    for call in (
        audio.tick,
        lambda: audio.play(steady()),
        lambda: audio.music.play(steady()),
        lambda: audio.render(1),
    ):
        with pytest.raises(ra.ClosedError):
            call()


def test_forgetting_tick_offline_warns_once(audio):
    audio.play(steady())
    with pytest.warns(ra.RetroAudioWarning, match=r"tick\(\)") as caught:
        audio.render(10)
        audio.render(10)
    assert len(caught) == 1


def test_with_the_silent_output_time_passes_and_sounds_end():
    with ra.RetroAudio("silent") as audio:
        ended = []
        audio.play(steady(seconds=0.05), on_end=lambda: ended.append("effect"))
        audio.music.on_end = lambda: ended.append("music")
        audio.music.play(steady(seconds=0.1), loop=False)
        elapsed = sum(audio.tick(60) for _ in range(12))
    assert ended == ["effect", "music"]
    assert elapsed >= 199


def test_a_callback_that_raises_is_logged_and_the_others_still_run(audio, caplog):
    calls = []
    audio.play(sample([0]), on_end=lambda: 1 / 0)
    audio.play(sample([0]), on_end=lambda: calls.append(audio.play(steady())))
    hear(audio, 1)
    audio.tick()
    assert "ZeroDivisionError" in caplog.text
    assert calls[0].playing
    assert left(audio, 1)[0] == 0.5


def test_stats_count_voices_and_commands(audio):
    for _ in range(3):
        audio.play(steady(0.1))
    hear(audio, 512)
    stats = audio.stats
    assert (stats.voices, stats.commands, stats.late_blocks, stats.underruns) == (3, 3, 0, 0)
    assert stats.load == pytest.approx(stats.mix_time * RATE / 512)
    assert stats.mix_time > 0


def test_the_tap_shows_the_latest_output(audio):
    audio.play(sample(hiss(1000, 2)), loop=True)
    assert not audio.tap(10).any()
    assert (hear(audio, 300_000)[-2000:] == audio.tap(2000)).all()


def test_a_recording_holds_exactly_what_was_rendered(audio, tmp_path):
    audio.play(sample(hiss(1000, 2)), loop=True)
    hear(audio, 123)
    with audio.record(tmp_path / "take.wav") as recording:
        out = audio.render(7 * RATE)
    audio.render(100)
    recorded, rate = soundfile.read(tmp_path / "take.wav")
    assert (rate, recording.duration) == (RATE, 7)
    np.testing.assert_allclose(recorded, out, atol=2**-16)


def test_recording_to_a_missing_folder_names_the_file(audio, tmp_path):
    with pytest.raises(ra.FileError, match=r"take\.wav"):
        audio.record(tmp_path / "nowhere" / "take.wav")


@pytest.mark.parametrize("sizes", [[1, 7, 64], [511], [4096, 3]])
@pytest.mark.parametrize("rate", [16000, 48000])
def test_block_size_never_changes_a_busy_scene(tmp_path, sizes, rate):
    stream = write(tmp_path / "stream.wav", hiss(3000, 2, level=0.2), 44100)
    tone = sample(sine(300, 0.2, 22050, 0.9), 22050)

    def scene(sizes):
        audio = ra.RetroAudio("offline", rate, voices=3, interpolation="sinc")
        music, buses = audio.music, audio.buses
        script = [
            lambda: (music.play(beeps(280)), music.duck(["effects", "ui"])),
            lambda: [audio.play(tone, pitch=pitch, at="beat") for pitch in (0.7, 1, 1.3, 2.9)],
            lambda: (setattr(buses.effects, "echo", ra.Echo(0.01)), setattr(buses.master, "lowpass", 3000)),
            lambda: (audio.ui.play("confirm"), audio.play(ra.Sfx.preset("laser"), delay=0.013)),
            lambda: music.transition(stream, 0.1, at="beat", bpm=300),
            lambda: audio.play_cry(ra.Cry.generate("newt"), pitch=4),
            lambda: (buses.effects.pause(), setattr(buses.master, "lowpass", None)),
            lambda: (buses.effects.resume(), music.jingle(tone)),
            lambda: (music.queue(beeps(300, 4)), audio.play(ra.Sfx.preset("explosion")).stop(0.05)),
            audio.suspend,
            audio.resume,
            lambda: None,
            lambda: music.stop(0.02),
        ]
        parts = []
        for action in script:
            action()
            audio.tick()
            parts.append(in_blocks(audio, rate // 7, sizes))
        return np.concatenate(parts)

    whole = scene([RATE])
    assert whole.std() > 0.05
    assert (scene(sizes) == whole).all()

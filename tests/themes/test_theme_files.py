"""Steps that name a sample or an sfx."""

import json

import pytest
from scenes import listen, strongest_hertz
from theme_tools import amplitude, document, tone, write_theme, write_wav

import pygame_retroaudio as ra

INSTRUMENT = {
    "id": "beep",
    "name": "Beep",
    "channel": "pulse1",
    "waveform": {"type": "pulse", "duty": 0.5},
    "envelope": {"attack": 0.001, "decay": 0.001, "sustain": 1, "release": 0.01},
    "volume": 1,
}


@pytest.fixture
def folder(tmp_path):
    write_wav(tmp_path / "theme" / "clips" / "tap.wav", 0.5, 4800)
    write_wav(tmp_path / "outside.wav", 0.5, 4800)
    return tmp_path / "theme"


def play(audio, folder, steps, seconds):
    audio.ui.theme = write_theme(folder / "skin.json", it=steps)
    audio.ui.play("it")
    return listen(audio, seconds)


@pytest.mark.parametrize("written", ["clips/tap.wav", "clips\\tap.wav", "./clips/../clips/tap.wav"])
def test_a_sample_plays_whole_and_in_its_turn(audio, folder, written):
    heard = play(audio, folder, [{"pause": 10}, {"file": written, "vel": 0.5}, tone(1000, 100)], 0.21)
    assert not heard[:480].any()
    assert heard[480:5280] == pytest.approx(0.25, abs=1e-4)
    assert amplitude(heard[5280:], 1000) == pytest.approx(0.5, abs=0.002)


def test_dur_cuts_a_sample_off_with_a_ramp(audio, folder):
    heard = play(audio, folder, [{"file": "clips/tap.wav", "dur": 50}, {"pause": 50}], 0.1)
    assert heard[:2100] == pytest.approx(0.5, abs=1e-4)
    assert not heard[2700:].any()
    assert abs(heard[1:] - heard[:-1]).max() < 0.02


def test_dur_pads_a_sample_with_silence(audio, folder):
    heard = play(audio, folder, {"repeat": 2, "steps": [{"file": "clips/tap.wav", "dur": 150}]}, 0.3)
    assert heard == pytest.approx(([0.5] * 4800 + [0] * 2400) * 2, abs=1e-4)


def test_an_sfx_plays_and_an_endless_one_needs_a_dur(audio, folder):
    (folder / "hum.p8sfx.json").write_text(
        json.dumps({"name": "hum", "instrument": INSTRUMENT, "note": "A4"})
    )
    heard = play(audio, folder, {"file": "hum.p8sfx.json", "dur": 200}, 0.3)
    assert strongest_hertz(heard) == pytest.approx(440, abs=1)
    assert not heard[10200:].any()
    with pytest.raises(ra.FormatError, match="give the step a 'dur'"):
        play(audio, folder, {"file": "hum.p8sfx.json"}, 0.1)


@pytest.mark.parametrize(
    "written", ["../outside.wav", "..\\outside.wav", "clips/../../outside.wav", "{}/outside.wav", "C:tap.wav"]
)
def test_a_path_cannot_leave_the_themes_folder(audio, folder, written):
    with pytest.raises(ra.FormatError, match=r"steps\[0\]\.file: .* leads out of the theme's folder"):
        audio.ui.theme = write_theme(folder / "skin.json", it={"file": written.format(folder.parent)})


@pytest.mark.parametrize("written", ["link.wav", "up/outside.wav", "loop/../link.wav"])
def test_a_link_cannot_leave_it_either(audio, folder, written):
    try:
        (folder / "link.wav").symlink_to(folder.parent / "outside.wav")
        (folder / "up").symlink_to(folder.parent)
        (folder / "loop").symlink_to(folder / "loop")
    except OSError:
        pytest.skip("this account cannot make links")
    if not (folder / "link.wav").is_symlink():
        pytest.skip("Wine only pretends to make links")
    with pytest.raises(ra.FormatError, match="leads out of the theme's folder"):
        audio.ui.theme = write_theme(folder / "skin.json", it={"file": written})


@pytest.mark.parametrize("written", ["gone.wav", "clips", "skin.json", "", "a\0.wav", "x" * 999])
def test_a_file_that_is_no_sound_is_reported_at_its_step(audio, folder, written):
    with pytest.raises(ra.RetroAudioError, match=r"skin\.json: \$\.sounds\.it\.steps\[0\]\.file: "):
        audio.ui.theme = write_theme(folder / "skin.json", it={"file": written})


def test_samples_count_against_the_limit_once_each(folder):
    write_wav(folder / "other.wav", 0.5, 4800)
    with ra.RetroAudio(output="offline", limits=ra.Limits(sound_bytes=2 * 4800 + 100)) as audio:
        audio.ui.theme = write_theme(folder / "same.json", it=[{"file": "clips/tap.wav"}] * 3)
        with pytest.raises(ra.LimitError, match=r"steps\[1\]\.file: other\.wav"):
            audio.ui.theme = write_theme(
                folder / "two.json", it=[{"file": "clips/tap.wav"}, {"file": "other.wav"}]
            )


def test_steps_that_cut_a_sample_cannot_multiply_it_past_the_limit(folder):
    cuts = [{"file": "clips/tap.wav", "dur": 50 + index} for index in range(3)]
    with ra.RetroAudio(output="offline", limits=ra.Limits(sound_bytes=2 * 2 * 4800)) as audio:
        audio.ui.theme = write_theme(folder / "one.json", it=cuts[:1])
        with pytest.raises(ra.LimitError, match=r"steps\[1\]"):
            audio.ui.theme = write_theme(folder / "three.json", it=cuts)


def test_from_dict_finds_files_in_the_folder_it_is_given(folder):
    assert ra.Theme.from_dict(document(it={"file": "clips/tap.wav"}), folder=folder).duration("it") == 0.1

import numpy as np
import pytest
import tiny_modules
from command_line import refusal, rendered
from live_games import emitted, play_game
from scenes import RATE, amplitude, beeps, hiss, sine, write
from sound_files import encode, flac_with_tags
from theme_tools import tone, write_theme

import pygame_retroaudio as ra
from pygame_retroaudio.cli import main

FLUTE = ra.Instrument("flute", waveform=ra.Waveform("triangle"))
C4 = 261.63


def test_a_sound_file_renders_once_through_or_loops_to_fill_the_seconds():
    source = hiss(RATE // 2)
    write("in.wav", source)
    np.testing.assert_allclose(rendered("in.wav"), source, atol=1e-4)
    np.testing.assert_allclose(rendered("in.wav", "--seconds", "1.5"), np.tile(source, 3), atol=1e-4)


def test_the_rate_changes_neither_pitch_nor_length():
    write("in.wav", sine(1000))
    out = rendered("in.wav", "--rate", "22050")
    assert len(out) == 22050
    assert amplitude(out, 1000, 22050) == pytest.approx(0.5, abs=0.01)


def test_a_themes_sound_is_chosen_by_name(tmp_path, capsys):
    write_theme(tmp_path / "theme.json", low=[tone(400, 300)], high=[tone(900, 200)])
    out = rendered("theme.json", "--sound", "high")
    assert len(out) == 0.2 * RATE
    assert amplitude(out, 900) > 0.1 > 0.001 > amplitude(out, 400)
    assert "did you mean 'high'" in refusal(capsys, "render", "theme.json", "out.wav", "--sound", "hihg")
    assert "low, high" in refusal(capsys, "render", "theme.json", "out.wav")


def test_a_bundled_theme_goes_by_its_name():
    assert np.abs(rendered("retro", "--sound", "confirm")).max() > 0.05


@pytest.mark.parametrize(
    ("name", "asset", "options", "hertz"),
    [
        ("a.p8song.json", beeps(), [], 880),
        ("a.p8sfx.json", FLUTE.sfx("A4"), [], 440),
        ("a.json", FLUTE, [], C4),
        ("a.json", ra.InstrumentBank([FLUTE, FLUTE.replace(id="mute", volume=0)]), ["--sound", "flute"], C4),
        ("a.json", ra.Project(songs=[beeps().replace(name="one")]), [], 880),
        ("a.json", ra.Pattern("p", wave=[ra.Note(0, "A4", "flute")]), ["--instruments", "bank.json"], 440),
        ("a.wcryseq", ra.Cry.from_curves(0.5, tone=ra.CryChannel(pitch=0)), [], 220),
    ],
)
def test_each_kind_of_file_renders_and_is_described(capsys, name, asset, options, hertz):
    ra.InstrumentBank([FLUTE]).save("bank.json")
    asset.save(name)
    out = rendered(name, *options)
    assert np.abs(np.fft.rfft(out, 4 * RATE)).argmax() / 4 == pytest.approx(hertz, rel=0.01)
    assert main(["info", name]) == 0
    assert f"kind:        {type(asset).__name__}\n" in capsys.readouterr().out


def test_info_shows_the_tags_that_a_sound_file_has(tmp_path, capsys):
    data = flac_with_tags(encode(sine(440), "FLAC", "PCM_16"), ["TITLE=Dawn", "ARTIST=Ann"])
    (tmp_path / "a.flac").write_bytes(data)
    assert main(["info", "a.flac"]) == 0
    assert "title:       Dawn\nartist:      Ann\nduration:" in capsys.readouterr().out


@pytest.mark.parametrize("tracker", ["auto", "xmp"])
def test_a_modules_text_cannot_steer_the_terminal(tmp_path, capsys, tracker):
    text = b"A\x1b[2J\x07\x9b\x08B"
    (tmp_path / "a.it").write_bytes(tiny_modules.build("it", [tiny_modules.bar(0)], title=text, message=text))
    assert main(["info", "a.it", "--tracker", tracker]) == 0
    printed = capsys.readouterr().out
    assert "title:       A" in printed
    assert printed.replace("\n", "").isprintable()


@pytest.mark.parametrize("command", [["info"], ["play"], ["render", "out.wav"]])
def test_a_missing_file_gets_one_line_and_no_output_file(tmp_path, capsys, command):
    message = refusal(capsys, command[0], "gone.ogg", *command[1:])
    assert message.startswith("retroaudio: gone.ogg: ")
    assert message.count("\n") == 1
    assert not (tmp_path / "out.wav").exists()


def test_a_file_is_never_rendered_over_itself(tmp_path, capsys):
    before = write(tmp_path / "in.wav", sine(440)).read_bytes()
    assert "another name" in refusal(capsys, "render", "in.wav", "./in.wav")
    assert (tmp_path / "in.wav").read_bytes() == before


def test_play_sends_the_whole_file_to_the_device(tmp_path):
    write("in.wav", np.full(RATE // 4, 0.5))
    play_game(tmp_path, "from pygame_retroaudio.cli import main; sys.exit(main(['play', 'in.wav']))")
    assert np.count_nonzero(emitted(tmp_path)[:, 0] == 0.5) == RATE // 4


def test_a_choice_that_cannot_be_met_is_refused(tmp_path, capsys):
    (tmp_path / "a.mod").write_bytes(tiny_modules.tone())
    assert "no subsong 9" in refusal(capsys, "render", "a.mod", "out.wav", "--subsong", "9")
    assert "WAV only" in refusal(capsys, "render", "a.mod", "out.ogg")
    assert "no sound card 'nope'" in refusal(capsys, "play", "a.mod", "--device", "nope")


def test_check_warns_that_libxmp_takes_an_mptm_for_an_it(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("pygame_retroaudio.native.openmpt_api.functions", lambda: None)
    (tmp_path / "a.mptm").write_bytes(tiny_modules.build("it", [tiny_modules.bar(0)], version=0x890))
    assert main(["check", "a.mptm"]) == 0
    assert "install libopenmpt" in capsys.readouterr().out

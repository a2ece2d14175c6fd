import io
import random

import pygame
import pytest
import tiny_modules as tiny
from hypothesis import given, settings
from hypothesis import strategies as st
from module_probes import notes_in, run

import pygame_retroaudio as ra
from pygame_retroaudio.formats.module import open_player, read_module
from pygame_retroaudio.formats.source import Source
from pygame_retroaudio.native import xmp_api

# The signature that OpenMPT once gave its own format, and that libxmp does not know.
OLD_MPTM = b"tpm." + tiny.tone("it")[4:]
UNKNOWN = {
    "noise": random.Random(1).randbytes(5000),
    "zeros": bytes(5000),
}


@pytest.mark.parametrize("kind", UNKNOWN)
def test_unknown_data_is_refused_quietly(audio, kind, tmp_path, capfd):
    (tmp_path / "tune.mod").write_bytes(UNKNOWN[kind])
    with pytest.raises(ra.FormatError, match=r"tune\.mod: not a sound, module, .* named as a module"):
        audio.load(tmp_path / "tune.mod")
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize("share", [0.3, 0.6, 0.9, 0.98])
def test_a_file_cut_short_is_refused_only_if_pygame_refuses_it(audio, format, share, caplog):
    check_cut_short(audio, tiny.intro_and_loop(format), share, caplog)


@pytest.mark.parametrize("share", [0.5, 0.9])
def test_a_real_module_cut_short_is_refused_only_if_pygame_refuses_it(audio, real_module, share, caplog):
    check_cut_short(audio, real_module, share, caplog)


def check_cut_short(audio, whole, share, caplog):
    data = whole[: int(share * len(whole))]
    if pygame_loads(data):
        assert audio.load(data).channels == audio.load(whole).channels
        assert "cut short" in caplog.text
    else:
        with pytest.raises(ra.FormatError, match=r"cut short|damaged|not a sound"):
            audio.load(data)


def pygame_loads(data):
    pygame.mixer.init()
    try:
        pygame.mixer.music.load(io.BytesIO(data), "mod")
    except pygame.error:
        return False
    finally:
        pygame.mixer.quit()
    return True


@pytest.mark.parametrize("format", ["mod", "xm"])
def test_a_module_with_half_of_its_last_sample_plays_with_a_warning(audio, format, caplog, tmp_path):
    (tmp_path / "ragged").write_bytes(tiny.tone(format, note=7)[:-32])
    audio.music.play(tmp_path / "ragged")
    assert notes_in(run(audio, 0.3)) == {7}
    assert "ragged: the module is cut short" in caplog.text


def test_a_compressed_it_sample_is_measured_by_its_blocks(audio, caplog):
    data = tiny.tone("it")
    sample = data.index(b"IMPS")
    # Nine zero bits stand for each of 30,000 frames of silence.
    block = (33750).to_bytes(2, "little") + bytes(33750)
    fields = {
        sample + 18: 0x09,
        sample + 48: (30000).to_bytes(4, "little"),
        sample + 72: len(data).to_bytes(4, "little"),
    }
    whole = tiny.patched(data, fields) + block
    audio.load(whole)
    assert not caplog.text
    check_cut_short(audio, whole, 0.8, caplog)


def test_a_mod_that_lacks_its_last_few_bytes_still_plays(audio):
    audio.music.play(audio.load(tiny.tone("mod")[:-2]))
    assert 0 in notes_in(run(audio, 0.3))


def test_a_damaged_header_is_called_damaged(audio, capfd):
    data = bytearray(tiny.tone("xm"))
    data[68:70] = b"\xff\xff"  # The number of channels.
    with pytest.raises(ra.FormatError, match="damaged"):
        audio.load(data)
    assert capfd.readouterr().err == ""


def test_an_oversized_module_names_the_limit(tracker):
    limits = ra.Limits(module_bytes=2000)
    with (
        ra.RetroAudio(output="offline", tracker=tracker, limits=limits) as audio,
        pytest.raises(ra.LimitError, match=r"2,172 bytes.*2,000.*module_bytes"),
    ):
        audio.load(tiny.tone("mod"))


@pytest.mark.parametrize("call", ["play", "transition", "queue", "jingle"])
def test_a_corrupt_module_leaves_the_music_playing(audio, call, tmp_path):
    (tmp_path / "bad.it").write_bytes(tiny.tone("it")[:400])
    module = audio.load(tiny.tone(note=7))
    audio.music.play(module)
    run(audio, 0.2)
    with pytest.raises(ra.FormatError, match=r"bad\.it"):
        getattr(audio.music, call)(tmp_path / "bad.it")
    assert notes_in(run(audio, 0.3)) == {7}
    assert audio.music.source is module
    assert audio.music.position == pytest.approx(0.5, abs=0.001)


@pytest.mark.usefixtures("no_libopenmpt")
@pytest.mark.parametrize(
    ("tracker", "data"), [("openmpt", tiny.tone()), ("auto", OLD_MPTM)], ids=["asked", "mptm"]
)
def test_what_needs_libopenmpt_says_how_to_install_it(tracker, data):
    with (
        pytest.raises(ra.UnsupportedError, match="apt install libopenmpt0"),
        ra.RetroAudio(output="offline", tracker=tracker) as audio,
    ):
        audio.load(data)


@pytest.mark.usefixtures("libopenmpt")
def test_an_mptm_forced_through_libxmp_points_to_libopenmpt():
    with (
        ra.RetroAudio(output="offline", tracker="xmp") as audio,
        pytest.raises(ra.UnsupportedError, match=r"MPTM.*tracker='auto'"),
    ):
        audio.load(OLD_MPTM)


@pytest.mark.usefixtures("no_libopenmpt")
def test_with_neither_library_the_error_names_both(monkeypatch):
    monkeypatch.setattr(xmp_api, "functions", lambda: None)
    with (
        ra.RetroAudio(output="offline") as audio,
        pytest.raises(ra.UnsupportedError, match=r"pygame-ce.*libopenmpt"),
    ):
        audio.load(tiny.tone())


@settings(max_examples=25)
@given(
    st.sampled_from([tiny.two_subsongs(format) for format in tiny.FORMATS]),
    st.dictionaries(st.integers(0, 1300), st.integers(0, 255), min_size=1, max_size=12),
    st.floats(0, 6),
)
def test_a_mangled_module_is_refused_or_can_be_sought(original, changes, seconds):
    data = bytearray(original)
    for place, value in changes.items():
        data[place] = value
    try:
        module = read_module(Source("mangled", data=bytes(data)), "auto", len(data))
    except ra.RetroAudioError as error:
        assert str(error).startswith("mangled: ")
    else:
        assert len(module.cells(0)) == module.rows(0)
        assert 0 <= open_player(module, 48000, 0).seek(seconds) <= seconds + 0.1

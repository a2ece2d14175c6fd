import os
from pathlib import Path

import numpy as np
import pytest
import tiny_modules
from live_games import emitted, play_game
from scenes import RATE, amplitude, sine, strongest_hertz, write
from theme_tools import tone, write_theme

import pygame_retroaudio as ra
from pygame_retroaudio.cli import _parser, saves
from pygame_retroaudio.cli.watch import Replayer
from pygame_retroaudio.formats.source import Source

FLUTE = ra.Instrument("flute", waveform=ra.Waveform("triangle"))


class Session:
    """`play --watch` on an offline engine, where time passes only while it listens."""

    def __init__(self, audio, *arguments):
        self.audio = audio
        self.now = 0.0
        self.replayer = Replayer(audio, _parser().parse_args(["play", "--watch", *arguments]), self.now)

    def listen(self, seconds):
        """The last twentieth of a second of that time."""
        for _ in range(round(seconds * 20)):
            self.audio.tick()
            heard = self.audio.render(RATE // 20)[:, 0]
            self.now += 1 / 20
            self.replayer.update(self.now)
        return heard

    def pitch(self, after=0.4):
        heard = self.listen(after)
        if np.abs(heard).max() < 1e-4:
            return None
        return pytest.approx(strongest_hertz(heard), abs=3)


def wav(hertz, seconds=5):
    return write(Path("draft.wav"), np.tile(sine(hertz), seconds)).read_bytes()


def in_place(path, data):
    path.write_bytes(data)


def by_renaming_over(path, data):
    Path("new").write_bytes(data)
    Path("new").replace(path)


def by_keeping_a_backup(path, data):
    path.replace("backup")
    path.write_bytes(data)


@pytest.mark.parametrize("save", [in_place, by_renaming_over, by_keeping_a_backup])
def test_each_save_plays_once_in_the_place_of_the_last(audio, capsys, save):
    path = Path("a.wav")
    path.write_bytes(wav(400))
    session = Session(audio, "a.wav")
    assert session.pitch() == 400
    for hertz in (600, 800):
        save(path, wav(hertz))
        heard = session.listen(3)
        assert amplitude(heard, hertz) > 0.4 > 0.001 > amplitude(heard, hertz - 200)
    printed = capsys.readouterr()
    assert (printed.out.count("playing a.wav for 5.0 s"), printed.err) == (3, "")


def test_a_save_that_changes_nothing_plays_again_after_the_end(audio):
    Path("a.wav").write_bytes(wav(400, 1))
    session = Session(audio, "a.wav")
    assert session.pitch(after=3) is None
    os.utime("a.wav", (1e9, 1e9))
    assert session.pitch() == 400


@pytest.mark.parametrize(
    "meanwhile", [Path.unlink, lambda path: path.write_bytes(b"")], ids=["deleted", "emptied"]
)
def test_a_slow_save_is_waited_for(audio, capsys, meanwhile):
    path = Path("a.wav")
    path.write_bytes(wav(400))
    session = Session(audio, "a.wav")
    meanwhile(path)
    assert session.pitch(after=0.8) == 400
    data = wav(600)
    with path.open("wb", buffering=0) as file:
        for start in range(0, len(data), 50_000):
            file.write(data[start : start + 50_000])
            assert session.pitch(after=0.1) == 400
    assert session.pitch() == 600
    printed = capsys.readouterr()
    assert (printed.out.count("playing"), printed.err) == (2, "")


@pytest.mark.parametrize(
    "damage", [Path.unlink, lambda path: path.write_text('{"a": ')], ids=["deleted", "broken"]
)
def test_an_error_is_printed_once_and_what_was_playing_goes_on(audio, capsys, damage):
    path = Path("a.wav")
    path.write_bytes(wav(400))
    session = Session(audio, "a.wav")
    damage(path)
    assert session.pitch(after=4) == 400
    assert capsys.readouterr().err.count("retroaudio: a.wav: ") == 1
    path.write_bytes(wav(600))
    assert session.pitch() == 600


@pytest.mark.parametrize("content", [None, b"", b"{"])
def test_a_file_that_is_missing_or_broken_at_the_start_plays_once_it_is_mended(audio, capsys, content):
    if content is not None:
        Path("a.wav").write_bytes(content)
    session = Session(audio, "a.wav")
    assert session.pitch(after=3) is None
    assert capsys.readouterr().err.count("retroaudio: a.wav: ") == 1
    Path("a.wav").write_bytes(wav(600))
    assert session.pitch() == 600


def test_a_file_that_the_editor_has_locked_is_tried_again(audio, capsys, monkeypatch):
    def locked(source):
        raise ra.FileError(f"{source.name}: another program is using it")

    Path("a.wav").write_bytes(wav(400))
    with monkeypatch.context() as patch:
        patch.setattr(Source, "open", locked)
        session = Session(audio, "a.wav")
        assert session.pitch(after=2) is None
    assert session.pitch(after=0.8) == 400
    assert capsys.readouterr().err.count("another program") == 1


def test_a_second_save_with_the_same_time_stamp_is_found(audio, monkeypatch):
    monkeypatch.setattr(saves.SaveWatch, "_look", lambda watch: saves._Stamp(1, 0, 0, 0))
    Path("a.wav").write_bytes(wav(400, 1))
    session = Session(audio, "a.wav")
    Path("a.wav").write_bytes(wav(600, 1))
    assert session.pitch(after=2.5) == 600


@pytest.mark.parametrize("data", [lambda: wav(400, 10), tiny_modules.tone], ids=["sound file", "module"])
def test_the_file_is_not_open_while_it_plays(audio, monkeypatch, data):
    def noted_open(source, real_open=Source.open):
        file = real_open(source)
        opened.extend([file._file] if source.path else [])
        return file

    opened = []
    Path("a").write_bytes(data())
    monkeypatch.setattr(Source, "open", noted_open)
    assert Session(audio, "a").pitch() is not None
    assert opened
    assert all(file.closed for file in opened)


def test_a_file_can_change_its_kind(audio):
    cry = ra.Cry.from_curves(2.0, tone=ra.CryChannel(pitch=0))
    session = Session(audio, "a")
    for save, hertz in [
        (cry.save, 220),
        (ra.Cry.from_curves(2.0, tone=ra.CryChannel(pitch=255)).save, 2093),
        (FLUTE.sfx("A4", 3).save, 440),
        (lambda name: Path(name).write_bytes(wav(600)), 600),
        (cry.save, 220),
        (lambda name: Path(name).write_bytes(wav(800)), 800),
        (FLUTE.sfx("A5", 3).save, 880),
    ]:
        save("a")
        assert session.pitch() == hertz


def test_a_sound_that_would_go_on_is_stopped_at_the_end_of_its_time(audio):
    Path("a.wav").write_bytes(wav(400, 1))
    session = Session(audio, "a.wav", "--seconds", "2")
    assert session.pitch(after=1.9) == 400
    assert session.pitch(after=0.5) is None


def test_the_instruments_of_a_pattern_are_watched_too(audio, capsys):
    ra.Pattern("p", wave=[ra.Note(0, "A4", "flute")]).save("a.json")
    ra.InstrumentBank([FLUTE.replace(volume=0)]).save("bank.json")
    session = Session(audio, "a.json", "--instruments", "bank.json")
    assert session.pitch() is None
    ra.InstrumentBank([FLUTE]).save("bank.json")
    assert session.pitch() == 440


def test_the_sound_files_of_a_theme_are_watched_too(audio, tmp_path):
    Path("a.wav").write_bytes(wav(400, 1))
    os.utime("a.wav", (1e9, 1e9))  # the next save may come within one step of the file system's clock
    write_theme(tmp_path / "theme.json", ping=[{"file": "a.wav"}], other=[tone(900, 100)])
    session = Session(audio, "theme.json", "--sound", "ping")
    assert session.pitch() == 400
    Path("a.wav").write_bytes(wav(600, 1))
    assert session.pitch() == 600


def test_more_saves_than_the_limit_on_modules_all_play(audio, capsys):
    session = Session(audio, "a.mod")
    for count in range(ra.Limits().modules + 2):
        Path("a.mod").write_bytes(tiny_modules.tone() + bytes(count))
        session.listen(0.25)
    assert capsys.readouterr().out.count("playing") == ra.Limits().modules + 2


def test_live_it_plays_each_save_whole_and_ctrl_c_ends_it(tmp_path):
    code = """
        import _thread, queue, signal, threading
        from pygame_retroaudio.cli import main, watch

        said = queue.Queue()
        watch.say = lambda line: (print(line), said.put(line))

        def wait_for_a_play():
            while "playing" not in said.get(timeout=120):
                pass
            wait_for_output(1)

        def edit():
            try:
                wait_for_a_play()
                os.replace("next.wav", "a.wav")
                wait_for_a_play()
            finally:
                _thread.interrupt_main()

        write("a.wav", np.full(RATE // 10, 0.5))
        write("next.wav", np.full(RATE // 10, 0.25))
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Thread(target=edit).start()
        assert main(["play", "--watch", "a.wav"]) == 130
    """
    assert play_game(tmp_path, code).count("playing a.wav") == 2
    left = emitted(tmp_path)[:, 0]
    assert [np.count_nonzero(left == level) for level in (0.5, 0.25)] == [RATE // 10] * 2

import math
import queue
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from theme_tools import theme_of, tone

import pygame_retroaudio as ra
from pygame_retroaudio.formats.theme import sounds_of
from pygame_retroaudio.outputs.buzzers import m300, player
from pygame_retroaudio.outputs.buzzers.melody import Melody

PATIENCE = 60
"""Seconds to wait for the backend's thread before giving up."""


@pytest.fixture(autouse=True)
def patient_close(monkeypatch):
    monkeypatch.setattr(player, "_CLOSE_WAIT", PATIENCE)


class Recorder(ra.ToneBackend):
    supports_waveforms = supports_amplitude = supports_filter = True
    min_tick = 0.01

    def __init__(self, works=True):
        self.works, self.opened, self.closed = works, False, False
        self.calls = queue.Queue()
        self.wave = self.filter = None

    def open(self):
        self.opened = True
        if isinstance(self.works, Exception):
            raise self.works
        return self.works

    def set_tone(self, frequency, amplitude, duty):
        self.calls.put((frequency, amplitude, duty))

    def silence(self):
        self.calls.put(None)

    def set_waveform(self, wave):
        self.wave = wave

    def set_filter(self, kind, cutoff):
        self.filter = kind, cutoff

    def close(self):
        self.closed = True

    def wait_for(self, frequency):
        """Skips to a tone, or for None to silence, and returns the frequencies on the way."""
        passed = set()
        while (heard := (self.calls.get(timeout=PATIENCE) or [None])[0]) != frequency:
            passed.add(heard)
        return passed


class Plain(Recorder):
    supports_waveforms = supports_amplitude = supports_filter = False


def perform(sound, backend):
    """What the backend is told at each tick of a perfect clock."""
    melody = Melody(sounds_of(theme_of(it=sound))["it"])
    for index in range(math.ceil(melody.duration / backend.min_tick)):
        melody.play(backend, index * backend.min_tick, (index + 1) * backend.min_tick)
    return list(backend.calls.queue) if isinstance(backend, Recorder) else None


def test_steps_pauses_and_repeats_keep_their_time():
    calls = perform(
        {"repeat": 2, "steps": [tone(440, 30), {"pause": 20}, tone(dur=10, notes=[660, 990])]}, Recorder()
    )
    assert [call and call[0] for call in calls] == [440, 440, 440, None, None, 660] * 2


def test_the_level_follows_the_envelope():
    calls = perform(tone(dur=80, vel=0.8, env={"a": 20, "d": 20, "s": 0.5, "r": 20}), Recorder())
    assert [call[1] for call in calls] == pytest.approx([0.4, 0.8, 0.8, 0.6, 0.4, 0.4, 0.4, 0.2])


@pytest.mark.parametrize(
    ("target", "depth", "field", "expected"),
    [
        ("freq", 50, 0, [1000, 1050, 1000, 950]),
        ("amplitude", 0.4, 1, [0.8, 1, 0.8, 0.4]),
        ("duty", 0.2, 2, [0.5, 0.7, 0.5, 0.3]),
    ],
)
def test_each_lfo_moves_its_target(target, depth, field, expected):
    calls = perform(tone(dur=40, vel=0.8, lfo={"target": target, "rate": 25, "depth": depth}), Recorder())
    assert [call[field] for call in calls] == pytest.approx(expected)


def test_a_capable_backend_gets_the_wave_and_both_sweeps():
    backend = Recorder()
    step = tone(400, 40, sweep={"end": 800}, filter={"type": "lowpass", "cutoff": 1000, "sweep_to": 5000})
    assert [call[0] for call in perform(step, backend)] == pytest.approx([400, 500, 600, 700])
    assert (backend.wave, backend.filter) == ("sine", ("lowpass", pytest.approx(4000)))


def test_a_plain_backend_gets_pulse_widths_for_waves_and_nothing_it_lacks():
    backend = Plain()
    shape = {"type": "lowpass", "cutoff": 1000}
    steps = [tone(dur=10, wave=wave, vel=0.3, filter=shape) for wave in ("square", "saw", "triangle", "sine")]
    assert perform(steps, backend) == [(1000, 1, duty) for duty in (0.5, 0.25, 0.35, 0.4)]
    assert backend.wave is backend.filter is None


@pytest.fixture
def sent():
    return []


def test_m300_driven_by_ticks_holds_a_note_and_loses_no_click(sent, monkeypatch):
    monkeypatch.setattr(m300, "perf_counter", lambda: 0.05 * len(sent))
    click = tone(4000, 6, env={"a": 1, "d": 5, "s": 0, "r": 0})
    perform([click, {"pause": 144}, tone(440, 100), {"pause": 50}], ra.M300Backend(sent.append))
    assert sent == ["M300 S4000 P50", "M300 S0 P1", "M300 S440 P50", "M300 S440 P50", "M300 S0 P1"]


@pytest.mark.parametrize("lead_in", [1, 13, 26, 49])
def test_m300_keeps_every_pause_that_is_as_long_as_a_tick(sent, lead_in):
    perform(
        [{"pause": lead_in}, *[tone(440, 80), {"pause": 51}] * 6, {"pause": 50}], ra.M300Backend(sent.append)
    )
    assert sent.count("M300 S0 P1") == 6


def test_m300_clamps_and_drops_redundant_commands(sent, monkeypatch):
    monkeypatch.setattr(m300, "perf_counter", lambda: 0)
    backend = ra.M300Backend(sent.append)
    backend.silence()
    for frequency, level in [(30, 1), (440.2, 1), (439.9, 0.5), (15000, 1), (440, 0), (440, 0)]:
        backend.set_tone(frequency, level, 0.5)
    assert sent == ["M300 S100 P50", "M300 S440 P50", "M300 S10000 P50", "M300 S0 P1"]


@pytest.fixture
def printer(monkeypatch):
    """An M300 backend on a clock that jumps to each deadline. `lines` are (milliseconds, G-code)."""

    class Printer:
        def __init__(self):
            self.now, self.lines = 0.0, []
            self.backend = ra.M300Backend(lambda line: self.lines.append((round(self.now * 1000), line)))

        def play(self, sound):
            for deadline in m300.send_notes(self.backend, Melody(sounds_of(theme_of(it=sound))["it"])):
                self.now = max(self.now, deadline)
            return self.lines

    made = Printer()
    monkeypatch.setattr(m300, "perf_counter", lambda: made.now)
    return made


def test_m300_sends_a_line_for_each_note_and_waits_out_rests(printer):
    steps = [tone(440, 400), {"pause": 200}, tone(30, 250), tone(dur=150, vel=0)]
    assert printer.play({"repeat": 2, "steps": steps}) == [
        (0, "M300 S440 P400"),
        (600, "M300 S100 P250"),
        (1000, "M300 S440 P400"),
        (1600, "M300 S100 P250"),
    ]


def test_m300_sends_a_run_of_notes_half_a_second_ahead(printer):
    assert printer.play([tone(440, 200)] * 5) == [(when, "M300 S440 P200") for when in (0, 0, 0, 100, 300)]


@pytest.mark.parametrize(
    ("step", "lines"),
    [
        (tone(400, 300, sweep={"end": 800}), ["M300 S400 P300"]),
        (tone(400, 300, lfo={"target": "freq", "rate": 7, "depth": 50}), ["M300 S400 P300"]),
        (tone(4000, 300, env={"a": 1, "d": 5, "s": 0, "r": 0}), ["M300 S4000 P6"]),
        (tone(400, 12000), ["M300 S400 P4000"] * 3),
    ],
)
def test_m300_plays_a_note_at_its_first_pitch_for_as_long_as_it_is_audible(printer, step, lines):
    assert [line for _, line in printer.play(step)] == lines


def test_m300_does_not_bury_the_printer_in_notes_that_are_too_fast(printer):
    # Klipper takes 0.2 s for each, so the sound's 10 s and the 1 s of backlog have room for 55, and one more.
    assert len(printer.play({"repeat": 500, "steps": [tone(440, 20)]})) in (55, 56)


def test_m300_leaves_room_for_an_alarm_behind_a_flurry_of_clicks(printer):
    for _ in range(100):
        printer.play(tone(4000, 6))
    assert len(printer.lines) in (6, 7)
    assert printer.play({"priority": "alarm", "steps": [tone(900, 300)]})[-1] == (0, "M300 S900 P300")


def test_the_engine_sends_a_printer_whole_notes_and_none_after_a_stop(audio):
    lines = queue.Queue()
    audio.ui.theme = theme_of(
        call=[tone(440, 400), tone(660, 300), {"pause": 30000}, tone(880)], end=tone(220)
    )
    audio.ui.use_backend(ra.M300Backend(lines.put))
    audio.ui.play("call")
    assert [lines.get(timeout=PATIENCE) for _ in range(2)] == ["M300 S440 P400", "M300 S660 P300"]
    audio.ui.play("end")
    assert lines.get(timeout=PATIENCE) == "M300 S220 P100"
    audio.close()
    assert lines.empty()


def test_an_m300_subclass_with_its_own_set_tone_is_driven_by_ticks(audio):
    class OctaveUp(ra.M300Backend):
        def set_tone(self, frequency, amplitude, duty):
            super().set_tone(2 * frequency, amplitude, duty)

    lines = queue.Queue()
    audio.ui.theme = theme_of(it=tone(440, 400))
    audio.ui.use_backend(OctaveUp(lines.put))
    audio.ui.play("it")
    assert lines.get(timeout=PATIENCE) == "M300 S880 P50"


def make_pin(root):
    folder = root / "pwmchip0" / "pwm6"
    folder.mkdir(parents=True)
    for name in ("period", "duty_cycle", "enable"):
        (folder / name).write_text("0\n")
    return folder


def pin_state(pin):
    return [int((pin / name).read_text()) for name in ("period", "duty_cycle", "enable")]


@pytest.fixture
def pin(tmp_path):
    return make_pin(tmp_path)


@pytest.fixture
def pwm(pin, tmp_path):
    backend = ra.PwmBackend(0, 6, root=tmp_path)
    assert backend.open()
    return backend


def test_pwm_writes_nanoseconds_and_thins_the_pulse_for_volume(pin, pwm):
    assert pin_state(pin) == [0, 0, 0]
    pwm.set_tone(1000, 1, 0.5)
    assert pin_state(pin) == [1_000_000, 500_000, 1]
    pwm.set_tone(2000, 0.5, 0.75)
    assert pin_state(pin) == [500_000, 62_500, 1]
    pwm.close()
    assert pin_state(pin) == [500_000, 0, 0]


def test_pwm_makes_no_write_that_the_kernel_would_refuse(pin, pwm, monkeypatch):
    write, states = Path.write_bytes, []
    monkeypatch.setattr(Path, "write_bytes", lambda *call: (write(*call), states.append(pin_state(pin))))
    for frequency in (100, 100, 8000, 100):
        pwm.set_tone(frequency, 1, 0.5)
    assert len(states) == 3 + 0 + 2 + 2
    assert all(period > 0 and width <= period for period, width, _ in states)


def share_high(pin):
    """How much of the time the pin is high. A disabled one rests at its inactive level."""
    period, duty_cycle, enabled = pin_state(pin)
    active = duty_cycle / period if enabled else 0
    return 1 - active if (pin / "polarity").read_text().strip() == "inversed" else active


@pytest.mark.parametrize("found", [(0, 0, 0), (5000, 0, 1), (9_000_000, 8_000_000, 1)])
@pytest.mark.parametrize("polarity_is_fixed", [False, True])
def test_an_inversed_pin_is_low_when_silent(pin, tmp_path, monkeypatch, found, polarity_is_fixed):
    for name, value in zip(("period", "duty_cycle", "enable", "polarity"), (*found, "inversed"), strict=True):
        (pin / name).write_text(f"{value}\n")
    write = Path.write_bytes

    def write_as_the_kernel(path, data):
        if path.name == "polarity" and (polarity_is_fixed or pin_state(pin)[2]):
            raise OSError("Invalid argument")
        write(path, data)
        period, duty_cycle, _ = pin_state(pin)
        assert period > 0
        assert duty_cycle <= period

    monkeypatch.setattr(Path, "write_bytes", write_as_the_kernel)
    backend = ra.PwmBackend(0, 6, root=tmp_path)
    assert backend.open()
    assert share_high(pin) == 0
    for frequency in (100, 8000, 500):
        backend.set_tone(frequency, 0.5, 0.5)
        assert share_high(pin) == 0.25
        backend.silence()
        assert share_high(pin) == 0
    backend.close()
    assert (share_high(pin), pin_state(pin)[2]) == (0, polarity_is_fixed)


def test_pwm_asks_the_chip_for_a_channel_that_is_not_exported(pin, tmp_path):
    (pin.parent / "export").touch()
    assert not ra.PwmBackend(0, 2, root=tmp_path).open()
    assert (pin.parent / "export").read_text() == "2"


def test_the_first_backend_that_opens_is_used_and_later_ones_are_not_touched(audio, tmp_path):
    good, spare = Recorder(), Recorder()
    absent = ra.PwmBackend(0, 6, root=tmp_path)
    assert audio.ui.use_backend(absent, Recorder(False), Recorder(OSError()), good, spare) is good
    assert not spare.opened
    assert list(tmp_path.iterdir()) == []
    assert audio.ui.use_backend(absent) is None
    assert good.closed


def test_with_no_threads_a_backend_is_closed_again_and_the_game_goes_on(audio, monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    backend = Recorder()
    assert audio.ui.use_backend(backend) is None
    assert backend.closed
    assert audio.ui.play("confirm").playing


@pytest.fixture
def buzzer(audio):
    audio.ui.theme = theme_of(low=tone(300, 30000), high=tone(900, 30000), blip=tone(600, 20))
    return audio.ui.use_backend(Recorder())


def test_a_buzzer_plays_a_sound_and_falls_silent_with_no_ticks(audio, buzzer):
    audio.ui.play("blip")
    assert buzzer.wait_for(None) == {600}


def test_a_buzzer_obeys_priorities(audio, buzzer):
    audio.ui.play("low", "event")
    buzzer.wait_for(300)
    audio.ui.play("blip")
    audio.ui.play("high", "alarm")
    assert 600 not in buzzer.wait_for(900)


@pytest.mark.parametrize("how", ["voice.stop", "stop_all", "suspend", "sounds off"])
def test_a_buzzer_stops_with_the_sound(audio, buzzer, how):
    voice = audio.ui.play("low")
    buzzer.wait_for(300)
    calls = {"voice.stop": voice.stop, "stop_all": audio.stop_all, "suspend": audio.suspend}
    calls.get(how, lambda: setattr(audio, "enabled", False))()
    for _ in range(1000):
        if buzzer.calls.get(timeout=PATIENCE) is None:
            return
    pytest.fail("the buzzer played on")


def test_closing_the_engine_closes_the_backend_and_ends_its_thread(audio, buzzer):
    audio.ui.play("low")
    buzzer.wait_for(300)
    audio.close()
    assert buzzer.closed
    assert "retroaudio-tones" not in [thread.name for thread in threading.enumerate()]
    with pytest.raises(ra.ClosedError):
        audio.ui.use_backend(Recorder())


def test_a_backend_that_raises_is_reported_and_tried_again(audio, buzzer):
    errors = []
    audio.ui.on_error = errors.append
    buzzer.set_waveform = lambda _: 1 / 0
    audio.ui.play("low")
    buzzer.wait_for(None)
    with pytest.warns(ra.RetroAudioWarning, match="ZeroDivisionError"):
        audio.tick()
    assert [type(error) for error in errors] == [ZeroDivisionError]
    del buzzer.set_waveform
    audio.ui.play("high")
    assert buzzer.wait_for(900) <= {None}


def test_a_game_that_crashes_leaves_the_pin_off(pin, tmp_path):
    script = """
import pathlib, sys, time, pygame_retroaudio as ra
from pygame_retroaudio.outputs.buzzers import player
player._CLOSE_WAIT = 60
audio = ra.RetroAudio(output="offline")
audio.ui.use_backend(ra.PwmBackend(0, 6, root=sys.argv[1]))
audio.ui.theme = ra.Theme.from_dict({"sounds": {"hum": {"steps": [{"freq": 500, "dur": 30000}]}}})
audio.ui.play("hum")
while pathlib.Path(sys.argv[2], "enable").read_text() != "1":
    time.sleep(0.001)
1 / 0
"""
    result = subprocess.run([sys.executable, "-c", script, tmp_path, pin], capture_output=True, timeout=120)
    assert b"ZeroDivisionError" in result.stderr
    assert pin_state(pin) == [2_000_000, 0, 0]

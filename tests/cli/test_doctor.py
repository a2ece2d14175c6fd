"""`retroaudio doctor`, in a process of its own, with one part or another broken."""

import os
import re
import subprocess
import sys

import numpy as np
import pygame
import pytest
from live_games import ON_THE_DISK_DRIVER, emitted, sounding
from scenes import amplitude

from pygame_retroaudio.kernel.mixer.core import USES_AVX2

IMPATIENT = "from pygame_retroaudio.cli import sound_check; sound_check._PATIENCE = 1.5"
PATIENT = """from pygame_retroaudio.cli import sound_check; sound_check._PATIENCE = 60
import steady_device; steady_device.waiting_for_the_device.start()"""


@pytest.fixture
def doctor(tmp_path):
    def run(*options, status, before="", **environment):
        script = f"import sys\n{before}\nfrom pygame_retroaudio.cli import main\nsys.exit(main(sys.argv[1:]))"
        result = subprocess.run(
            [sys.executable, "-c", script, "doctor", *options],
            cwd=tmp_path,
            env=os.environ | ON_THE_DISK_DRIVER | environment,
            capture_output=True,
            text=True,
            timeout=600,
        )
        assert result.returncode == status, result.stdout + result.stderr
        assert "Traceback" not in result.stderr
        return result.stdout

    return run


def test_it_reports_the_installation_and_its_tone_reaches_the_device(doctor, tmp_path):
    rows = dict(re.findall(r"^([\w ]+): +(.+)$", doctor(status=0, before=PATIENT), re.MULTILINE))
    assert rows["pygame"] == f"pygame-ce {pygame.ver}"
    assert rows["numpy"] == np.__version__
    assert rows["kernel"].endswith("AVX2 on" if USES_AVX2 else "AVX2 off")
    assert (rows["driver"], rows["output"]) == ("disk", "mixer")
    assert rows["latency"].startswith("16 ms")  # one and a half buffers of 512 frames at 48 kHz
    assert re.match(r"4\.\d+\.\d+, .*xmp", rows["libxmp"])
    assert rows["tracker"] in ("libopenmpt", "libxmp")
    assert rows["sound"].startswith("flows")
    tone = sounding(emitted(tmp_path, np.int16)[:, 0] / 32768)
    assert amplitude(tone[:12000], 440) == pytest.approx(0.2, abs=0.01)


def test_the_silent_check_emits_nothing(doctor, tmp_path):
    assert "flows" in doctor("--silent", status=0, before=PATIENT)
    assert len(out := emitted(tmp_path, np.int16)) > 24000
    assert not out.any()


def test_a_device_that_opens_and_takes_nothing_is_a_problem(doctor):
    printed = doctor(status=1, before=IMPATIENT, SDL_DISKAUDIODELAY="3000")
    assert "does not flow" in printed
    assert re.search("problem: the device is open, but takes .* --device", printed)


def test_an_engine_that_renders_silence_is_a_problem(doctor):
    muted = """
check = sound_check.check_sound
sound_check.check_sound = lambda audio, silent: setattr(audio, "volume", 0) or check(audio, silent)"""
    assert "problem: the engine gave the device silence" in doctor(status=1, before=PATIENT + muted)


@pytest.mark.parametrize(
    ("driver", "problem"), [("dummy", "take SDL_AUDIODRIVER out"), ("absent", "there is no audio device")]
)
def test_a_driver_that_cannot_sound_is_a_problem(doctor, driver, problem):
    assert problem in doctor(status=1, before=PATIENT, SDL_AUDIODRIVER=driver)


def test_an_unknown_device_is_a_problem(doctor):
    assert "problem: there is no sound card 'nope'" in doctor("--device", "nope", status=1)


@pytest.mark.parametrize(
    ("module", "remedy"),
    [
        ("pygame", "pip install pygame-ce"),
        ("numpy", "--force-reinstall numpy"),
        ("soundfile", "--force-reinstall soundfile"),
        ("pygame_retroaudio.kernel.mixer.device", "install pygame_retroaudio again"),
    ],
)
def test_it_reports_the_rest_when_a_part_cannot_be_imported(doctor, module, remedy):
    printed = doctor(status=1, before=f"sys.modules[{module!r}] = None")
    assert re.search(f"^problem: .*{remedy}", printed, re.MULTILINE)
    assert re.search(r"^msgspec: +\d", printed, re.MULTILINE)
    assert re.search("^sound: +not tried", printed, re.MULTILINE)

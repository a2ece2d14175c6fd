import os
from pathlib import Path
from types import SimpleNamespace

os.environ["SDL_VIDEODRIVER"] = "dummy"
os.environ["SDL_AUDIODRIVER"] = "dummy"
os.environ["PYGAME_HIDE_SUPPORT_PROMPT"] = "1"
# On a busy machine numpy's threads spin while they wait for each other.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import platformdirs
import pygame
import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

import pygame_retroaudio as ra
from pygame_retroaudio.native import openmpt_api
from pygame_retroaudio.playback.bridge.frame_clock import FrameClock

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
if "RETROAUDIO_EXAMPLES" not in os.environ:
    # Hypothesis also draws the constants in whichever of our modules have been imported. Its examples would then
    # change with the tests that ran before, with the platform, and with every edit.
    providers.is_local_module_file = lambda path: False


def move_settings(home, monkeypatch):
    """By the environment, so that a game in a process of its own follows. Windows itself ignores APPDATA."""
    for variable in ("XDG_CONFIG_HOME", "WIN_PD_OVERRIDE_APPDATA"):
        monkeypatch.setenv(variable, str(home / "config"))
    for variable in ("XDG_DATA_HOME", "WIN_PD_OVERRIDE_LOCAL_APPDATA"):
        monkeypatch.setenv(variable, str(home / "data"))
    if not platformdirs.user_config_path(roaming=True).resolve().is_relative_to(home.resolve()):
        pytest.exit("the tests would write among your real settings; upgrade platformdirs", returncode=1)
    return home


@pytest.fixture(scope="session", autouse=True)
def shared_home(tmp_path_factory):
    """As `private_home`, for the fixtures that outlast a test."""
    with pytest.MonkeyPatch.context() as monkeypatch:
        yield move_settings(tmp_path_factory.mktemp("home"), monkeypatch)


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    """Keeps saved settings and user themes away from the real ones."""
    return move_settings(tmp_path_factory.mktemp("home"), monkeypatch)


@pytest.fixture(autouse=True)
def away_from_the_checkout(private_home, monkeypatch):
    """Where an installed package is under test, `python -c` must not find the checkout's in the current folder."""
    if Path(ra.__file__).resolve().parents[1] != Path(__file__).resolve().parents[1]:
        monkeypatch.chdir(private_home)


@pytest.fixture
def audio():
    with ra.RetroAudio(output="offline") as engine:
        yield engine


class Wall:
    now = 100.0

    def perf_counter(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds


@pytest.fixture
def wall(monkeypatch):
    """The clock of silent engines, which moves only when the test or a tick sleeps on it."""

    def end_frame(clock, rate, length, real=FrameClock.end_frame):
        real(clock, rate, length and 0.0)  # compiled code times the first frame, on the real clock

    wall = Wall()
    monkeypatch.setattr("pygame_retroaudio.playback.bridge.frame_clock.time", wall)
    monkeypatch.setattr("pygame_retroaudio.outputs.output.time", wall)
    monkeypatch.setattr(FrameClock, "end_frame", end_frame)
    no_thread = SimpleNamespace(start=int, stop=int)
    monkeypatch.setattr("pygame_retroaudio.engine.ServiceThread", lambda _: no_thread)
    return wall


@pytest.fixture
def libopenmpt():
    if not openmpt_api.functions():
        pytest.skip("libopenmpt is not installed")


@pytest.fixture(params=["openmpt", "xmp"])
def tracker(request):
    if request.param == "openmpt":
        request.getfixturevalue("libopenmpt")
    return request.param


@pytest.fixture
def corpus():
    """A folder of other people's files to try, with chip/, modules/, samples/ and themes/ in it."""
    if "RETROAUDIO_CORPUS" not in os.environ:
        pytest.skip("RETROAUDIO_CORPUS names no folder")
    return Path(os.environ["RETROAUDIO_CORPUS"])


@pytest.fixture
def event_queue():
    """An empty pygame event queue."""
    pygame.display.init()
    pygame.event.clear()


@pytest.fixture(autouse=True)
def display_closed_afterwards():
    """While it is open, the engine's events wait in pygame's queue and keep their assets alive."""
    yield
    pygame.display.quit()

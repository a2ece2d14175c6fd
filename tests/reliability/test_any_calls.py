"""Any calls, in any order. RETROAUDIO_EXAMPLES=2000 in the environment makes a long, unseeded run of it."""

import faulthandler
import logging
import os
import sys

import numpy as np
import pytest
from api_calls import BUSES, Game, calls, make_assets
from holdings import held, open_files
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test
from scenes import hear, in_blocks, sample, sine

import pygame_retroaudio as ra

EXAMPLES = int(os.environ.get("RETROAUDIO_EXAMPLES", 0))
SETTINGS = settings(
    max_examples=EXAMPLES or 25,
    derandomize=not EXAMPLES,
    stateful_step_count=25,
    suppress_health_check=list(HealthCheck),
    report_multiple_bugs=False,
)
ENGINES = st.fixed_dictionaries(
    {
        "sample_rate": st.sampled_from([8000, 44100, 48000, 192000]),
        "voices": st.sampled_from([1, 3, 256]),
        "steal": st.sampled_from(["oldest", "quietest", "lowest_priority", "none"]),
        "tracker": st.sampled_from(["auto", "xmp"]),
        "interpolation": st.sampled_from(["linear", "nearest", "sinc"]),
        "pan_law": st.sampled_from(["balance", "linear", "constant_power"]),
        "overload": st.sampled_from(["limit", "clamp"]),
    }
)
FRAMES = st.sampled_from([800, 0, 1, 100, 3000, 9000])

pytestmark = pytest.mark.filterwarnings("ignore::pygame_retroaudio.RetroAudioWarning")


@pytest.fixture(scope="module")
def assets(tmp_path_factory):
    return make_assets(tmp_path_factory.mktemp("assets"))


@pytest.fixture(autouse=True)
def only_the_games_own_errors_are_logged():
    """The engine logs what a callback or a stream raises, so a stray error there would pass unseen."""

    def screen(record):
        error = record.exc_info and record.exc_info[1]
        assert not error or isinstance(error, ZeroDivisionError | ra.RetroAudioError), repr(error)
        return False

    log = logging.getLogger("pygame_retroaudio")
    log.addFilter(screen)
    yield
    log.removeFilter(screen)
    faulthandler.cancel_dump_traceback_later()


def give_up_if_it_hangs():
    """A loop in the kernel cannot be interrupted, so this ends the process, with a traceback."""
    faulthandler.dump_traceback_later(120, exit=True, file=sys.__stderr__)


def frames_of_calls(junk):
    areas = calls(junk)
    names = st.sampled_from([*areas, "plays", "pieces", "steering"])
    return st.lists(names.flatmap(areas.get), min_size=1, max_size=6)


def read_every_property(thing):
    for name, member in [item for kind in type(thing).__mro__ for item in vars(kind).items()]:
        if isinstance(member, property) and not name.startswith("_") and name != "themes":
            value = getattr(thing, name)
            assert not isinstance(value, float) or np.isfinite(value), name


class AnyCalls(RuleBasedStateMachine):
    def __init__(self, assets):
        super().__init__()
        self.assets = assets
        self.audio = None
        give_up_if_it_hangs()

    @initialize(options=ENGINES)
    def start(self, options):
        self.audio = ra.RetroAudio("offline", **options)
        self.game = Game(self.audio, self.assets)

    @rule(batch=frames_of_calls(junk=True), tick=st.sampled_from([True, True, True, False]), frames=FRAMES)
    def frame(self, batch, tick, frames):
        for call in batch:
            self.game.perform(call)
        if tick:
            self.game.perform(("", "tick", (), {}))
        if self.audio.state != "closed":
            out = self.audio.render(frames)
            assert out.shape == (frames, 2)
            assert (np.abs(out) <= 1).all()

    @rule(ending=st.sampled_from(["none", "none", "none", "none", "stop", "close"]))
    def perhaps_end(self, ending):
        if ending == "close":
            self.audio.close()
        elif ending == "stop" and self.audio.state != "closed":
            self.stop_and_recover()

    @invariant()
    def what_it_says_of_itself_is_sane(self):
        audio, music = self.audio, self.audio.music
        for thing in (audio, music, audio.ui, audio.listener, *self.game.handles["voice"][-3:]):
            read_every_property(thing)
        assert 0 <= music.position <= music.duration
        assert len(music.levels) == len(music.channels)
        assert all(0 <= level <= 1 for level in music.levels)

    def stop_and_recover(self):
        audio, music, rate = self.audio, self.audio.music, self.audio.sample_rate
        audio.on_state_change = music.on_end = music.on_step = music.on_pattern = None
        for voice in self.game.handles["voice"]:
            voice.on_end = None
        for recording in audio._recorder.recordings:
            recording.stop()
        audio.tick()
        audio.enabled = True
        for bus in (audio.buses[name] for name in BUSES):
            bus.resume()
            bus.volume, bus.muted = 1, False
        audio.stop_all()
        hear(audio, rate // 20)
        assert held(audio) == {}
        assert open_files(self.assets["folder"]) == []
        assert not music.playing
        assert not any(handle.playing for handles in self.game.handles.values() for handle in handles)
        # The limiter silences a NaN, so one that is caught in a filter or an echo shows only as silence.
        audio.play(sample(sine(700, 0.01, rate, 16), rate))
        assert hear(audio, rate // 50).any() or audio.buses.effects.bitcrush or audio.buses.master.bitcrush

    def teardown(self):
        if self.audio is None:
            return
        with self.audio:
            if self.audio.state != "closed" and sys.exception() is None:
                self.stop_and_recover()
        assert held(self.audio) == {}
        assert open_files(self.assets["folder"]) == []


def test_any_calls_raise_only_our_errors_and_leave_nothing_held(assets):
    run_state_machine_as_test(lambda: AnyCalls(assets), settings=SETTINGS)


@SETTINGS
@given(
    options=ENGINES,
    script=st.lists(st.tuples(frames_of_calls(junk=False), FRAMES), min_size=4, max_size=12),
    sizes=st.lists(st.sampled_from([1, 7, 64, 255, 511, 513]), min_size=1, max_size=3),
)
def test_block_size_never_changes_what_any_calls_sound_like(assets, options, script, sizes):
    def perform(sizes):
        with ra.RetroAudio("offline", **options) as audio:
            game, parts = Game(audio, assets), []
            for batch, frames in script:
                for call in batch:
                    game.perform(call)
                audio.tick()
                parts.append(in_blocks(audio, frames, sizes))
        return np.concatenate(parts)

    give_up_if_it_hangs()
    np.testing.assert_array_equal(perform([*sizes, 100]), perform([1 << 20]))

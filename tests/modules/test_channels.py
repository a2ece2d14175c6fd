import numpy as np
import pytest
import tiny_modules as tiny
from module_probes import notes_in, run, strengths
from tiny_modules import BAR, ROW, TICK, Cell


def settled(audio):
    return run(audio, 0.4)[4800:]


def envelope(sound):
    """The peak of every 5 ms."""
    return np.abs(sound).reshape(-1, 240 * 2).max(axis=1)


def test_mute_and_unmute(audio, format):
    audio.music.play(audio.load(tiny.chord(format)))
    assert audio.music.channels == (0, 1, 2, 3)
    run(audio, 0.1)
    audio.music.mute(1)
    assert notes_in(settled(audio)) == {0, 7, 11}
    audio.music.mute(1, False)
    assert notes_in(settled(audio)) == {0, 4, 7, 11}


def test_a_note_that_began_while_muted_is_heard_on_unmuting(audio, format):
    audio.music.play(audio.load(tiny.chord(format)))
    audio.music.mute(1)
    assert notes_in(settled(audio)) == {0, 7, 11}
    audio.music.mute(1, False)
    assert notes_in(settled(audio)) == {0, 4, 7, 11}


def test_solo(audio, format):
    audio.music.play(audio.load(tiny.chord(format)))
    audio.music.solo(2)
    assert notes_in(settled(audio)) == {7}
    assert [audio.music.audible(channel) for channel in range(4)] == [False, False, True, False]


def test_a_muted_channel_is_silent_from_the_start_and_across_loops_and_seeks(audio, format):
    audio.music.play(audio.load(tiny.tone(format)))
    audio.music.mute(0)
    assert not run(audio, 2.2 * BAR).any()
    audio.music.seek(1.005)
    assert np.abs(run(audio, 1.2)).max() < 0.001


def test_a_muted_channel_still_steers_the_song(audio, format):
    audio.music.play(audio.load(tiny.intro_and_loop(format)))
    audio.music.mute(3)
    run(audio, BAR + 2.5 * ROW)
    assert (audio.music.order, audio.music.row) == (1, 2)


def test_a_channel_fades_smoothly_to_its_level(audio, format):
    audio.music.play(audio.load(tiny.tone(format)))
    full = envelope(run(audio, 0.2))[-1]
    audio.music.fade_channel(0, 0.25, seconds=1)
    levels = envelope(run(audio, 1.3)) / full
    assert np.abs(levels - np.interp(np.arange(260), [0, 200], [1, 0.25])).max() < 0.05


@pytest.mark.parametrize("loop_to", [None, 0])
def test_a_faded_channel_keeps_its_level_across_the_loop(audio, format, loop_to):
    audio.music.play(audio.load(tiny.build(format, [tiny.bar(0, jump=loop_to)])))
    full = envelope(run(audio, 0.2))[-1]
    audio.music.fade_channel(0, 0.25, seconds=0)
    run(audio, 0.1)
    levels = envelope(run(audio, 2 * BAR)) / full
    assert np.median(levels) == pytest.approx(0.25, abs=0.02)
    assert levels.max() < 0.35


@pytest.fixture
def shared_volume(tracker, request):
    if tracker == "openmpt":
        reason = "libopenmpt has one channel volume, for both the module's effects and our fades"
        request.applymarker(pytest.mark.xfail(reason=reason, strict=True))


@pytest.mark.parametrize("own", [0.75, 0.5], ids=["another-level", "the-same-level"])
def test_a_fade_multiplies_the_modules_own_channel_volume(audio, own, request):
    if own == 0.5:
        request.getfixturevalue("shared_volume")
    pattern = tiny.bar(0) | {(4, 0): Cell(effect="channel_volume", value=round(64 * own))}
    audio.music.play(audio.load(tiny.build("it", [pattern])))
    full = strengths(run(audio, 0.2))[0]
    audio.music.fade_channel(0, 0.5, seconds=0)
    run(audio, 0.4)
    assert strengths(settled(audio))[0] / full == pytest.approx(own / 2, abs=0.02)
    audio.music.fade_channel(0, 1, seconds=0)
    assert strengths(settled(audio))[0] / full == pytest.approx(own, abs=0.02)


@pytest.mark.parametrize(("volume", "ticks"), [(0, 0), (0.25, 2), (0.25, 0)])
def test_how_long_the_modules_own_channel_volume_breaks_through_a_fade(audio, volume, ticks, request):
    if volume and not ticks:
        request.getfixturevalue("shared_volume")
    pattern = tiny.bar(0) | {(4, 0): Cell(effect="channel_volume", value=64)}
    audio.music.play(audio.load(tiny.build("it", [pattern])))
    full = envelope(run(audio, 0.2))[-1]
    audio.music.fade_channel(0, volume, seconds=0)
    run(audio, 0.1)
    too_loud = envelope(run(audio, 0.5)) / full > volume + 0.1
    assert 0.005 * too_loud.sum() <= ticks * TICK


def test_levels_show_which_channels_sound_and_how_loudly(audio, format):
    audio.music.play(audio.load(tiny.build(format, [tiny.bar(0) | {(0, 2): Cell(7, volume=32)}])))
    run(audio, 0.3)
    levels = audio.music.levels
    assert 0.2 < levels[0] <= 1
    assert levels[1] == levels[3] == 0
    assert 0.4 < levels[2] / levels[0] < 0.8


@pytest.mark.parametrize("volume", [0.5, 0])
def test_levels_follow_a_channels_fade(audio, volume):
    audio.music.play(audio.load(tiny.tone("xm")))
    run(audio, 0.3)
    full = audio.music.levels[0]
    audio.music.fade_channel(0, volume, seconds=0)
    run(audio, 1.2)
    assert audio.music.levels[0] == pytest.approx(volume * full, abs=0.05)

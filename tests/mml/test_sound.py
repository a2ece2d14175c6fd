"""What is heard. At T125 a tick is a hundredth of a second."""

import numpy as np
import pygame
import pytest
from mml_measure import edges, key_at, level_at, render
from scenes import RATE, amplitude

import pygame_retroaudio as ra


def keys(text, *times):
    sound = render("T125 O6 Q100 " + text)
    return pytest.approx([key_at(sound, time, 0.01) - 84 for time in times], abs=0.05)


def levels(text, *times):
    full = level_at(render("O6 V127 C"), 0.2)
    sound = render("T125 O6 Q100 V127 " + text)
    return pytest.approx([level_at(sound, time, 0.01) / full for time in times], abs=0.01)


def test_notes_start_and_stop_on_time():
    assert edges(render("O5 C Q50 D8 R E&F4. R")) == pytest.approx(
        [0, 0.4, 0.5, 0.625, 1.25, 2.125], abs=0.004
    )


def test_transposing_and_detuning_add_up():
    assert keys("C K3 C Y-40 C K-12 Y130 C", 0.2, 0.7, 1.2, 1.7) == [0, 3, 2.6, -10.7]


def test_a_note_above_midis_range_keeps_its_pitch():
    assert key_at(render("O9 B"), 0.2) == pytest.approx(131, abs=0.01)


def test_volume_is_a_straight_line():
    assert levels("C V64 C V1 C V0 C", 0.2, 0.7, 1.2, 1.7) == [1, 64 / 127, 1 / 127, 0]


def test_an_envelope_goes_through_its_corners_and_holds_the_last():
    text = "@ENV1{0, 20, 127, 0, 32, 10, 32, 40, 95} C1"
    assert levels(text, 0.1, 0.18, 0.25, 0.5, 1.5) == [0.5, 0.9, 0.25, 0.5, 0.75]


def test_an_envelope_starts_again_with_each_note_but_a_tied_one():
    assert levels("@ENV1{127, 100, 0} C&C D&E @ENV0 F @ENV1 G", 0.7, 1.06, 1.54, 2.2, 2.6) == [
        0.3,
        0.9,
        0.9,
        1,
        0.8,
    ]


def test_vibrato_is_a_triangle_that_starts_after_its_delay():
    assert keys("@VIB1{20, 80, 200} C2 C2", 0.1, 0.3, 0.55, 0.9, 1.06, 1.26) == [0, 1, 0.5, -1, 0, 1]


def test_vibrato_with_no_delay_runs_on_from_note_to_note_and_waits_in_rests():
    assert keys("@VIB1{0, 192, -200} C R C", 0.24, 1.08) == [-1, -1.5]


def test_a_glide_comes_from_an_offset_or_from_the_note_before():
    assert keys("@GLI1{-400, 20} C @GLI2{*, *} E R C", 0.05, 0.3, 0.6, 1.68) == [-3, 0, 1, 2]


def test_a_glide_and_a_vibrato_add_up():
    assert keys("@GLI1{400, 40} @VIB1{0, 80, 100} C2", 0.1, 0.3, 0.5) == [3.5, 1.5, -0.5]


@pytest.mark.parametrize(
    ("tone", "harmonics"),
    [
        (0, [8 / np.pi**2 * 16 / 15, 0, 8 / (3 * np.pi) ** 2 * 16 / 15]),
        (1, [0.3 * 4 / np.pi, 0, 0.3 * 4 / (3 * np.pi)]),
        (2, [0.3 * 4 / (n * np.pi) * np.sin(n * np.pi / 4) for n in (1, 2, 3)]),
    ],
)
def test_each_tone_has_its_harmonics_beside_a_square_wave(tone, harmonics):
    """The triangle has 16 steps, so it is as tall as a smooth one of 16/15 the height."""
    unit = amplitude(render("@1 A"), 440) / (0.3 * 4 / np.pi)
    sound = render(f"@{tone} A")
    assert [amplitude(sound, 440 * n) / unit for n in (1, 2, 3)] == pytest.approx(harmonics, abs=0.012)


def test_noise_draws_a_new_level_once_in_each_cycle_of_its_note():
    sound = render("@3 O6 Q100 A1")
    changes = np.count_nonzero(np.diff(sound > 0))
    assert changes == pytest.approx(2 * 1760 / 2, rel=0.1)


def test_notes_with_no_gap_join_without_a_click():
    sound = render("O3 Q100 L16 C C D& V30 E V127 K0 C @ENV1{127, 6, 0} C C")
    steady = render("O3 V127 E")
    assert np.abs(np.diff(sound)).max() < 1.2 * np.abs(np.diff(steady)).max()


def test_a_note_that_fades_in_starts_from_silence():
    sound = np.abs(render("T125 O6 @ENV1{0, 20, 127} C C"))
    for start in (0, round(0.48 * RATE)):
        assert sound[start : start + RATE // 500].max() < 0.02 * sound.max()


@pytest.mark.parametrize(
    ("channels", "written_out"),
    [
        (["O5 G8 [C8 D8 E8]", "O4 [C8. R16]"], ["O5 G8 [C8 D8 E8]9", "O4 [C8. R16]14"]),
        (["O5 Q100 R8 [C4]", "O4 Q100 [@ENV1{127, 96, 20} @GLI1{300, *} A2]"], None),
        (["O5 Q100 [@ENV1{127, 24, 50} C8 @ENV0 @1 K7 E8 @0 K0]"], None),
    ],
)
def test_a_loop_sounds_like_its_repeats_written_out(channels, written_out):
    written_out = written_out or [f"{channel}20" for channel in channels]
    for index in range(len(channels)):
        sounds = []
        for texts in (channels, written_out):
            with ra.RetroAudio(output="offline") as audio:
                audio.music.play(ra.Tune.from_mml(*texts))
                audio.music.solo(index)
                audio.tick()
                sounds.append(audio.render(3 * RATE)[:, 0])
        np.testing.assert_allclose(*sounds, atol=0.02)


def test_a_seek_lands_within_an_envelope_and_a_glide():
    sound = render("T125 O6 @ENV1{127, 100, 0} @GLI1{-1000, 100} C1", start=0.5)
    assert key_at(sound, 0.1, 0.01) == pytest.approx(80, abs=0.05)
    assert level_at(sound, 0.1, 0.01) / level_at(render("O6 C"), 0.2) == pytest.approx(0.4, abs=0.01)


def test_beats_follow_the_first_channels_tempo_and_go_on_after_it(audio, event_queue):

    audio.music.play(ra.Tune.from_mml("T120 C C T240 C", "C1"), loop=False)
    times = []
    for step in range(200):
        audio.tick()
        times += [step / 100] * len(pygame.event.get(ra.BEAT))
        audio.render(RATE // 100)
    assert times == pytest.approx([0, 0.5, 1, 1.25, 1.5, 1.75], abs=0.011)


def test_a_tone_that_follows_another_with_no_gap_has_its_own_wave():
    after_pulse, alone = render("Q100 @2 A @0 A")[RATE // 2 :], render("Q100 A")
    for hertz in (440, 880):
        assert amplitude(after_pulse, hertz) == pytest.approx(amplitude(alone, hertz), abs=0.001)


def test_a_channel_keeps_its_level_whatever_the_others_play():
    alone, in_a_band = (
        render("@1 Q100 [A32]64"),
        render("@1 Q100 [A32]64", "O3 V127 [C32]64", "O3 V127 [G32]64"),
    )
    assert amplitude(in_a_band, 440) == pytest.approx(amplitude(alone, 440), rel=0.02)

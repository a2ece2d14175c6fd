import itertools
from fractions import Fraction

import numpy as np
import pytest
from chip_examples import FLUTE, SONG
from chip_measure import SQUARE, TRIANGLE, between, onsets, render, semitones
from scenes import RATE, listen, rms

import pygame_retroaudio as ra

STEP = 0.125
# Three patterns of two steps, each step a semitone above the last, from A4.
SCALE = ra.Song(
    instruments=[TRIANGLE],
    patterns=[
        ra.Pattern(first, steps=2, wave=[ra.Note(0, first, "tone"), ra.Note(1, second, "tone")])
        for first, second in [("A4", "A#4"), ("B4", "C5"), ("C#5", "D5")]
    ],
)
TICKS = ra.Pattern(steps=1, pulse1=[ra.Note(0, "A4", "tone", duration=0.25)]).song([SQUARE])
CHORD = {"pulse1": "A4", "pulse2": "A5", "wave": "A6"}


def melody(wave):
    """Each step's pitch in semitones from A4, or None where it is silent."""
    steps = [step[RATE // 50 : -RATE // 100] for step in wave.reshape(-1, round(STEP * RATE))]
    return [round(semitones(step)) if step.any() else None for step in steps]


def frames_of(audio, count):
    for _ in range(count):
        listen(audio, 1 / 60)
    audio.tick()


def test_a_song_plays_its_sequence_and_ends():
    song = SCALE.replace(sequence=["B4", "A4", "B4"])
    assert melody(render(song, 8 * STEP)) == [2, 3, 0, 1, 2, 3, None, None]


def test_a_loop_goes_back_to_the_loop_point():
    assert melody(render(SCALE.replace(loop=True, loop_point=1), 12 * STEP)) == [
        0,
        1,
        *[2, 3, 4, 5] * 2,
        2,
        3,
    ]


@pytest.mark.parametrize(("own", "asked", "after"), [(True, False, None), (False, True, 0)])
def test_the_game_can_overrule_a_songs_loop(audio, own, asked, after):
    audio.music.play(SCALE.replace(loop=own), loop=asked)
    assert melody(listen(audio, 7 * STEP))[-1] == after


def test_a_note_lasts_its_duration_or_until_a_release_or_the_end_of_its_pattern():
    notes = [
        ra.Note(0, "A4", "tone", duration=2),
        ra.Note(3, "B4", "tone"),
        ra.Note(5, None),
        ra.Note(6, "C5", "tone"),
    ]
    song = ra.Song(instruments=[TRIANGLE], patterns=[ra.Pattern("a", steps=8, wave=notes), ra.Pattern("b")])
    assert melody(render(song, 9 * STEP)) == [0, 0, None, 2, 2, None, 3, 3, None]


def test_a_long_note_crosses_into_the_next_pattern_and_does_not_release_the_note_that_cuts_it():
    first = ra.Pattern("a", steps=2, wave=[ra.Note(0, "A4", "tone", duration=4)])
    second = ra.Pattern("b", steps=4, wave=[ra.Note(1, "B4", "tone")])
    assert melody(render(ra.Song(instruments=[TRIANGLE], patterns=[first, second]), 6 * STEP)) == [
        0,
        0,
        0,
        2,
        2,
        2,
    ]


def test_each_pattern_has_its_own_steps_per_beat():
    triplets = TICKS.patterns[0].replace(id="triplet", steps_per_beat=3)
    song = TICKS.replace(patterns=[*TICKS.patterns, triplets], sequence=["", "triplet", "triplet", ""])
    assert onsets(render(song, 0.55)) == pytest.approx([0, 6000, 14000, 22000], abs=1)


def test_a_song_starts_at_a_given_step(audio):
    audio.music.play(SCALE, step=3)
    assert melody(listen(audio, 3 * STEP)) == [3, 4, 5]


@pytest.mark.parametrize(
    ("place", "heard"), [({"pattern": 2}, 4), ({"pattern": 1, "step": 1}, 3), ({"step": 1}, 1)]
)
def test_seeking_goes_to_a_pattern_or_a_step(audio, place, heard):
    audio.music.play(SCALE)
    listen(audio, 0.03)
    audio.music.seek(**place)
    assert melody(listen(audio, 2 * STEP)) == [heard, heard + 1]


def test_a_change_of_bpm_takes_hold_in_mid_step(audio):
    audio.music.play(TICKS)
    listen(audio, STEP / 2)
    audio.music.bpm = 240
    wave = listen(audio, 0.2)
    assert onsets(wave) == pytest.approx([1500, 4500, 7500], abs=1)
    assert semitones(wave[1600:2200]) == pytest.approx(0, abs=0.05)
    assert audio.music.bpm == 240


def test_mute_and_solo_choose_the_channels_that_are_heard(audio):
    def heard():
        spectrum = np.abs(np.fft.rfft(between(listen(audio, 0.2), 0.1, 0.2))) / 2400
        return [
            channel for channel, hz in zip(CHORD, (440, 880, 1760), strict=True) if spectrum[hz // 10] > 0.01
        ]

    chord = ra.Pattern(steps=64, **{channel: [ra.Note(0, note, "tone")] for channel, note in CHORD.items()})
    audio.music.play(chord.song([TRIANGLE]))
    assert heard() == ["pulse1", "pulse2", "wave"]
    audio.music.mute("pulse2")
    assert heard() == ["pulse1", "wave"]
    audio.music.solo("wave")
    audio.music.solo("pulse2")
    assert heard() == ["wave"]
    audio.music.mute("pulse2", False)
    assert heard() == ["pulse2", "wave"]


def test_callbacks_report_every_step_every_pattern_and_the_end(audio):
    steps, patterns, ends = [], [], []
    audio.music.on_step, audio.music.on_pattern = steps.append, patterns.append
    audio.music.on_end = lambda: ends.append(audio.time)
    audio.music.play(SCALE)
    frames_of(audio, 26)
    assert (audio.music.pattern, audio.music.step) == (1, 1)
    frames_of(audio, 34)
    assert (steps, patterns) == ([0, 1] * 3, [0, 1, 2])
    assert ends == pytest.approx([0.75], abs=0.04)
    assert not audio.music.playing


def test_a_step_is_on_its_exact_frame_after_thirty_minutes(audio):
    first = onsets(render(TICKS, 0.05))[0]
    audio.music.play(TICKS.replace(bpm=137))
    for _ in range(180):
        audio.tick()
        audio.render(10 * RATE)
    frames_a_step = Fraction(60 * RATE, 137 * 4)
    due = [round(step * frames_a_step) - 1800 * RATE for step in range(16440, 16450)]
    assert list(onsets(listen(audio, 1)) - first) == due


@pytest.mark.parametrize("sizes", [[1, 2, 3, 509], [64], [800], [4097]])
def test_block_size_never_changes_the_output(sizes):
    def rendered(sizes):
        with ra.RetroAudio(output="offline") as audio:
            audio.music.play(SONG.replace(bpm=300))
            audio.play(ra.Sfx.preset("explosion"))
            audio.synth(FLUTE).note_on("G4", delay=0.1)
            audio.tick()
            blocks, sizes = [], itertools.cycle(sizes)
            while sum(map(len, blocks)) < 2 * RATE:
                blocks += [audio.render(next(sizes)) for _ in range(20)]
            return np.concatenate(blocks)[: 2 * RATE]

    assert np.array_equal(rendered(sizes), rendered([RATE // 10]))


def test_an_empty_pattern_loops_in_silence(audio):
    audio.music.play(ra.Pattern(steps=1, steps_per_beat=96).song([], bpm=300))
    assert not listen(audio, 2).any()
    audio.tick()
    assert audio.music.playing


@pytest.mark.parametrize(("bpm", "steps_per_beat", "tempo"), [(1e9, 10**9, 2), (0, 0, 0.5)])
@pytest.mark.parametrize("duration", [None, 0, 1e9])
def test_the_shortest_loop_plays_at_the_most_extreme_tempos(audio, bpm, steps_per_beat, tempo, duration):
    pattern = ra.Pattern(steps=0, steps_per_beat=steps_per_beat, wave=[ra.Note(0, "A4", "tone", duration)])
    audio.music.play(pattern.song([SQUARE], bpm=bpm))
    audio.music.tempo = tempo
    wave = listen(audio, 2)
    audio.tick()
    assert audio.music.playing
    assert np.abs(wave).max() <= 1
    assert duration == 0 or rms(wave) > 0.05


def test_other_peoples_files_play(audio, corpus):
    folder = corpus / "chip"
    pattern, bank = audio.load(folder / "demo.pattern.json"), audio.load(folder / "demo.instruments.json")
    assert np.array_equal(
        render(pattern.song(bank), 3), render(audio.load(folder / "demo_assembled.p8song.json"), 3)
    )
    assert rms(render(pattern.song(bank), 3)) > 0.05
    for name, first_pitch in {"beep": 3, "coin": 19, "jump": -9 + 1, "laser": 15 - 1}.items():
        wave = render(folder / f"{name}.p8sfx.json", 0.5)
        assert semitones(between(wave, 0.002, 0.023)) == pytest.approx(first_pitch, abs=0.3)
        assert not between(wave, 0.31, 0.5).any()

import numpy as np
import pytest
from chip_measure import SQUARE, TRIANGLE, between, largest_jump, onsets, semitones
from scenes import RATE, listen, rms

import pygame_retroaudio as ra

TRIANGLE_RMS = 0.5 / np.sqrt(3)


def test_a_note_sounds_from_note_on_until_its_release_is_over(audio):
    synth = audio.synth(TRIANGLE.replace(envelope=ra.Envelope(0, 0, 1, 0.1)))
    assert not synth.playing
    synth.note_on("A5", 0.5)
    assert synth.playing
    wave = between(listen(audio, 0.6), 0.1, 0.6)
    assert (semitones(wave), rms(wave)) == pytest.approx((12, 0.5 * TRIANGLE_RMS), abs=0.002)
    synth.note_off()
    assert np.flatnonzero(listen(audio, 0.2))[-1] == pytest.approx(0.1 * RATE, abs=2)
    audio.tick()
    assert not synth.playing


def test_a_note_can_be_a_frequency(audio):
    audio.synth(TRIANGLE).note_on(1000)
    assert semitones(listen(audio, 0.2)) == pytest.approx(12 * np.log2(1000 / 440), abs=0.01)


@pytest.mark.parametrize("keyword", ["delay", "at"])
def test_notes_start_and_stop_on_the_frame_asked_for(audio, keyword):
    listen(audio, 0.25)
    origin = audio.time if keyword == "at" else 0
    synth = audio.synth(SQUARE)
    for start, note in (0.1, "A4"), (0.3, "A5"):
        synth.note_on(note, **{keyword: origin + start})
        synth.note_off(**{keyword: origin + start + 0.1})
    wave = listen(audio, 0.5)
    assert onsets(wave) == pytest.approx([0.1 * RATE, 0.3 * RATE], abs=1)
    assert RATE / 2 - onsets(wave[::-1]) == pytest.approx([0.403 * RATE, 0.203 * RATE], abs=2)
    assert semitones(between(wave, 0.11, 0.2)) == pytest.approx(0, abs=0.01)
    assert semitones(between(wave, 0.31, 0.4)) == pytest.approx(12, abs=0.01)


def test_a_note_scheduled_for_later_leaves_the_present_one_until_then(audio):
    synth = audio.synth(TRIANGLE)
    synth.note_on("A4")
    synth.note_on("A5", delay=0.2)
    wave = listen(audio, 0.4)
    assert semitones(between(wave, 0.01, 0.2)) == pytest.approx(0, abs=0.01)
    assert semitones(between(wave, 0.22, 0.4)) == pytest.approx(12, abs=0.01)
    assert rms(between(wave, 0.3, 0.4)) == pytest.approx(TRIANGLE_RMS, rel=0.01)


def test_changes_are_heard_from_the_next_note(audio):
    def next_level():
        synth.note_on("A2")
        return rms(between(listen(audio, 0.2), 0.1, 0.2))

    synth = audio.synth(TRIANGLE)
    assert next_level() == pytest.approx(TRIANGLE_RMS, rel=0.01)
    synth.waveform = ra.Waveform("pulse")
    assert next_level() == pytest.approx(0.5, rel=0.01)
    synth.envelope = synth.envelope.replace(sustain=0.5)
    assert next_level() == pytest.approx(0.25, rel=0.01)
    synth.instrument = synth.instrument.replace(volume=0.2)
    assert next_level() == pytest.approx(0.05, rel=0.01)


def test_retriggers_and_releases_do_not_click(audio):
    synth = audio.synth(TRIANGLE)
    pieces = []
    for index in range(30):
        synth.note_off() if index % 3 == 2 else synth.note_on(("A1", "D2")[index % 3])
        pieces.append(listen(audio, 0.0173))
    wave = np.concatenate(pieces)
    assert np.abs(wave).max() > 0.45
    assert largest_jump(wave) < 0.5 / 48 * 1.5


@pytest.mark.parametrize("note", ["H4", float("nan"), None])
def test_a_bad_note_raises_at_the_call(audio, note):
    with pytest.raises((ra.ArgumentError, ra.ArgumentTypeError)):
        audio.synth(TRIANGLE).note_on(note)


def test_a_key_tapped_within_one_frame_is_heard(audio):
    synth = audio.synth(SQUARE)
    synth.note_on("A4")
    synth.note_off()
    assert np.flatnonzero(listen(audio, 0.1))[-1] / RATE == pytest.approx(1 / 60 + 0.003, abs=0.001)


def test_a_note_off_spares_the_note_that_starts_on_its_frame(audio):
    synth = audio.synth(TRIANGLE)
    for index in range(4):
        synth.note_on("A4", delay=0.25 * index)
    for index in range(4):
        synth.note_off(delay=0.25 * (index + 1))
    wave = listen(audio, 1.2)
    assert rms(between(wave, 0.02, 1)) == pytest.approx(TRIANGLE_RMS, rel=0.02)
    assert not between(wave, 1.05, 1.2).any()


def test_instruments_can_be_given_by_path_or_by_id(audio, tmp_path):
    lead, path = TRIANGLE.replace(id="lead"), tmp_path / "lead.json"
    lead.save(path)
    synth = audio.synth(SQUARE)
    synth.instrument = path
    assert synth.instrument == lead
    audio.instruments |= path
    assert audio.synth("lead").instrument == lead
    with pytest.raises(ra.MissingFileError, match=r"audio\.instruments \(did you mean 'lead'"):
        audio.synth("laed")

import mido
import numpy as np
import pygame
import pygame.midi
import pytest
from chip_measure import TRIANGLE, between, pitch_curve, semitones
from scenes import RATE, listen, rms
from tune_playing import stereo, strength

import pygame_retroaudio as ra

KEYS = {"C4": 60, "E4": 64, "G4": 67, "B4": 71}
RINGING = TRIANGLE.replace(envelope=ra.Envelope(0, 0, 1, 3, release_curve="linear"))


def sounding(audio):
    wave = listen(audio, 0.25)
    return [name for name, key in KEYS.items() if strength(wave, key, 0.05, 0.25) > 0.02]


def chord(audio, voices=8, instrument=TRIANGLE):
    synth = audio.synth(instrument, voices=voices)
    for name in ("C4", "E4", "G4"):
        synth.note_on(name, 0.3)
    return synth


def test_a_chord_is_released_a_note_at_a_time_or_all_at_once(audio):
    synth = chord(audio)
    assert sounding(audio) == ["C4", "E4", "G4"]
    synth.note_off("Fb4")
    synth.note_off("B4")
    assert sounding(audio) == ["C4", "G4"]
    synth.note_off(392.0)
    assert sounding(audio) == ["C4"]
    synth.note_on("B4")
    synth.note_off()
    assert sounding(audio) == []


def test_with_one_voice_the_key_that_was_replaced_releases_nothing(audio):
    synth = chord(audio, voices=1)
    synth.note_off("C4")
    assert sounding(audio) == ["G4"]


@pytest.mark.parametrize(("released", "left"), [("B3", ["E4", "G4", "B4"]), ("E4", ["C4", "G4", "B4"])])
def test_a_note_too_many_replaces_a_released_one_or_else_the_oldest(audio, released, left):
    synth = chord(audio, 3, RINGING)
    listen(audio, 0.1)
    synth.note_off(released)
    synth.note_on("B4", 0.3)
    assert sounding(audio) == left


def test_a_key_struck_again_replaces_itself(audio):
    synth = chord(audio, 3)
    listen(audio, 0.1)
    synth.note_on("G4", 0.3)
    assert sounding(audio) == ["C4", "E4", "G4"]


def test_scheduled_notes_take_a_voice_only_while_they_sound(audio):
    synth = audio.synth(TRIANGLE, voices=2)
    synth.note_on("C4", 0.3)
    for step, name in enumerate(["E4", "G4", "B4", "B4"]):
        synth.note_on(name, 0.3, delay=step / 4)
        synth.note_off(name, delay=(step + 1) / 4)
    assert [sounding(audio) for _ in range(5)] == [
        ["C4", "E4"],
        ["C4", "G4"],
        ["C4", "B4"],
        ["C4", "B4"],
        ["C4"],
    ]


def test_bend_moves_present_and_later_notes_and_not_their_envelopes(audio):
    synth = audio.synth(TRIANGLE.replace(envelope=ra.Envelope(0, 0.5, 0, 0, decay_curve="linear")), voices=4)
    synth.note_on("A4")
    listen(audio, 0.1)
    synth.bend = 12
    wave = listen(audio, 0.5)
    assert semitones(between(wave, 0, 0.3)) == pytest.approx(12, abs=0.01)
    assert np.flatnonzero(abs(wave) > 1e-4)[-1] == pytest.approx(0.401 * RATE, rel=0.01)
    synth.note_on("A3", delay=0.01)
    assert semitones(between(listen(audio, 0.3), 0.02, 0.3)) == pytest.approx(0, abs=0.01)


def test_sustain_holds_released_notes_and_lifting_it_spares_the_keys_that_are_down(audio):
    synth = chord(audio)
    synth.sustain = True
    synth.note_off("C4")
    synth.bend = 0
    assert sounding(audio) == ["C4", "E4", "G4"]
    synth.sustain = False
    synth.sustain = True
    synth.note_off("E4")
    assert sounding(audio) == ["E4", "G4"]
    synth.sustain = False
    assert sounding(audio) == ["G4"]


FORMS = {
    "pygame event": lambda data: pygame.midi.midis2events([[[*data, 0], 5]], 0)[0],
    "all that was read": lambda data: [[[0xF8, 0, 0, 0], 4], [[*data, 0], 5]],
    "one that was read": lambda data: [[*data, 0], 5],
    "mido": mido.Message.from_bytes,
    "list": list,
    "bytes": bytes,
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_midi_comes_in_any_form_and_a_velocity_of_0_is_a_note_off(audio, form):
    synth = audio.synth(TRIANGLE, voices=8)
    for data in (0x90, 60, 40), (0x93, 64, 40), (0x90, 67, 40), (0x90, 71, 40), (0x90, 60, 0), (0x80, 67, 9):
        synth.handle_midi(form(data))
    assert sounding(audio) == ["E4", "B4"]


def test_midi_bends_by_its_range_and_works_the_pedal_and_all_notes_off(audio):
    synth = audio.synth(TRIANGLE, voices=8)
    synth.handle_midi([0xE0, 0, 0])
    assert synth.bend == -2
    synth.handle_midi(
        [[0xB0, 101, 0], [0xB0, 100, 0], [0xB0, 6, 9], [0xB0, 64, 127], [0x90, 69, 99], [0xB0, 123, 0]]
    )
    assert (synth.bend, synth.sustain, sounding(audio)) == (-9, True, ["C4"])
    synth.handle_midi([0xB0, 64, 0])
    assert sounding(audio) == []


def test_midi_sets_volume_pan_and_vibrato(audio):
    synth = audio.synth(TRIANGLE)
    synth.handle_midi([0x90, 69, 127])
    full = rms(listen(audio, 0.5))
    synth.handle_midi([[0xB0, 7, 64], [0xB0, 10, 0], [0xB0, 1, 127]])
    wave = between(stereo(audio, 0.6), 0.1, 0.6)
    assert rms(wave[:, 0]) / full == pytest.approx((64 / 127) ** 2, rel=0.01)
    assert not wave[:, 1].any()
    assert np.ptp(pitch_curve(wave[:, 0])[1]) == pytest.approx(1, abs=0.04)


def test_other_events_and_other_channels_are_ignored(audio):
    synth = audio.synth(TRIANGLE, voices=8)
    synth.handle_midi([pygame.event.Event(pygame.KEYDOWN), mido.MetaMessage("end_of_track"), []])
    synth.handle_midi([[0x90, 60, 40], [0x91, 64, 40]], channel=1)
    assert sounding(audio) == ["E4"]


@pytest.mark.parametrize("event", [None, "C4", 60, [0x90, 60.5, 1], [0x90, 300, 1], [[[[0x90, 60, 1]]]]])
def test_what_is_not_midi_is_refused(audio, event):
    with pytest.raises(ra.RetroAudioError, match=r"MIDI|midi"):
        audio.synth(TRIANGLE).handle_midi(event)


def swept(block=800):
    """A bright note that rises through several of its band-limited tables."""
    saw = TRIANGLE.replace(waveform=ra.Waveform("sawtooth"))
    with ra.RetroAudio("offline") as audio:
        voice = audio.synth(saw).note_on(880)
        listen(audio, 0.1)
        voice.glide(1.0, pitch=2)
        audio.tick()
        return np.concatenate([audio.render(block)[:, 0] for _ in range(RATE // block)])


def test_a_glide_does_not_tick_where_harmonics_are_dropped():
    frames = np.lib.stride_tricks.sliding_window_view(swept()[2048:], 2048)[::256]
    power = np.abs(np.fft.rfft(frames * np.blackman(2048) * np.hanning(2048))) ** 2
    below_the_note = power[:, 4:26].sum(axis=1) / power.sum(axis=1)
    assert 10 * np.log10(below_the_note.max()) < -75


def test_block_size_does_not_change_a_glide_through_the_tables():
    assert np.array_equal(swept(25), swept(4800))

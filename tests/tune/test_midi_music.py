"""What a MIDI file means: its notes, beats, loop, drums and names."""

import pytest
from midi_files import control, meta, metre, midi, note, off, on, program, read, spans, sysex, tempo, track
from sound_files import chunk

from pygame_retroaudio.formats.tune.events import Kind

GM, GM2 = sysex("7e 7f 09 01"), sysex("7e 7f 09 03")
GS, XG = sysex("41 10 42 12 40 00 7f 00 41"), sysex("43 10 4c 00 00 7e 00")
FOUR_NOTES = [event for start in range(0, 4000, 1000) for event in note(start, start + 1000)]


@pytest.mark.parametrize(
    ("written", "heard"),
    [
        pytest.param("+0", [(0, 20_000)], id="no note-off"),
        pytest.param("-0 +100 -200 -300", [(100, 200)], id="stray note-offs"),
        pytest.param("+100 -100", [(100, 110)], id="no length"),
        pytest.param("+100 -100 +104 -200", [(100, 104), (104, 200)], id="no length and no room"),
        pytest.param("+0 +0 -100 -300", [(0, 300)], id="doubled"),
        pytest.param("+0 +100 -100 +200 -205 -300", [(0, 100), (100, 200), (200, 300)], id="overlapping"),
        pytest.param("+0 +100 -200 +500 -600", [(0, 100), (100, 200), (500, 600)], id="a lost note-off"),
        pytest.param("+0 +0 -200 +500 -600 -19000", [(0, 200), (500, 600)], id="one made up for at the end"),
    ],
)
def test_notes_of_one_key_are_mended(written, heard):
    events = [(int(word[1:]), on() if word[0] == "+" else off()) for word in written.split()]
    assert [span[:2] for span in spans(read(midi(track(events, end=20_000))))] == heard


def test_all_notes_off_ends_the_notes_of_its_channel():
    events = [(0, on(60)), (0, on(64, channel=1)), (200, control(123)), *note(300, 400), (500, off(64, 1))]
    assert spans(read(midi(events))) == [(0, 200, 60), (0, 500, 64), (300, 400, 60)]


def test_a_hit_on_the_last_tick_is_within_the_tune():
    assert read(midi(note(1000, 1000))).duration == pytest.approx(1.01)


def test_beats_follow_the_tempo_from_any_track():
    tune = read(midi(note(0, 2000), [(0, tempo(600_000)), (750, tempo(200_000))]))
    assert tune._timeline.beat_times == pytest.approx([0, 0.6, 1.0, 1.2])
    assert (tune.bpm, tune.duration) == (100, pytest.approx(1.4))


def test_the_bpm_is_that_of_the_first_note_and_not_of_a_hurried_setup_bar():
    assert read(midi([(0, tempo(10_000)), (2000, tempo(315_789)), *note(2000, 3000)])).bpm == 190


def test_bars_follow_a_pickup_and_changes_of_metre():
    tune = read(midi([(0, metre(1, 8)), (250, metre(3, 4)), (3250, metre(6, 8)), *note(0, 6250)]))
    assert tune._timeline.bar_times == pytest.approx([0, 0.25, 1.75, 3.25, 4.75])
    assert tune._timeline.beat_times[:9] == pytest.approx([0, 0.25, 0.75, 1.25, 1.75, 2.25, 2.75, 3.25, 3.5])


def test_a_time_signature_of_two_bytes_counts():
    assert read(midi([(0, meta(0x58, b"\3\2")), *FOUR_NOTES]))._timeline.bar_times == pytest.approx(
        [0, 1.5, 3]
    )


@pytest.mark.parametrize(
    ("start", "end"),
    [
        (meta(6, b"loopStart"), meta(6, b"loopEnd")),
        (meta(6, b"LOOP START\0"), meta(6, b"Loop_End")),
        (meta(7, b"loop-begin"), meta(7, b"end loop")),
        (meta(1, b"loopstart"), meta(1, b"loopend")),
        (meta(6, b"["), meta(6, b"]")),
        (control(110), control(111)),
        (control(116), control(117, 127)),
    ],
)
def test_a_loop_is_marked_in_any_of_the_usual_ways(start, end):
    tune = read(midi([(1000, start), (3000, end)], FOUR_NOTES))
    assert (tune.loop, tune.loop_start, tune.loop_end) == (True, 1, 3)


@pytest.mark.parametrize(
    ("marks", "loop"),
    [
        pytest.param([], (True, None, None), id="none"),
        pytest.param([(1000, control(111, channel=5))], (True, 1, 4), id="CC111"),
        pytest.param([(4000, control(111))], (False, None, None), id="CC111 at the end"),
        pytest.param([(3000, meta(6, b"loopEnd"))], (True, 0, 3), id="an end alone"),
        pytest.param([(1000, control(111)), (2000, meta(6, b"loop"))], (True, 2, 4), id="a marker first"),
        pytest.param(
            [(1000, meta(1, b"loop")), (2000, meta(6, b"drum loop"))], (True, None, None), id="words"
        ),
        pytest.param([(0, control(110)), (0, control(111))], (True, None, None), id="EMIDI's track choice"),
        pytest.param(
            [(1000, control(116, 2)), (2000, control(117))], (True, None, None), id="a counted repeat"
        ),
    ],
)
def test_what_the_marks_of_a_loop_mean(marks, loop):
    tune = read(midi(marks, FOUR_NOTES))
    assert (tune.loop, tune.loop_start, tune.loop_end) == loop


def test_a_loop_that_ends_before_it_starts_is_dropped_with_a_warning():
    tune = read(
        midi([(1000, meta(6, b"loopEnd")), (2000, meta(6, b"loopStart"))], FOUR_NOTES), warnings := []
    )
    assert (tune.loop_start, tune.loop_end) == (None, None)
    assert "loop from 2.00 s to 1.00 s" in warnings[0]


@pytest.mark.parametrize(
    ("setup", "drums"),
    [
        pytest.param([], (9,), id="General MIDI"),
        pytest.param([GS, sysex("41 10 42 12 40 1a 15 02 0f")], (9, 10), id="GS"),
        pytest.param([sysex("41 10 42 12 40 10 15 00 1b")], (), id="GS with no drums"),
        pytest.param([sysex("41 10 42 12 40 1a 15 02 0f"), GM], (9,), id="reset"),
        pytest.param([GS, control(0, 127, 10), program(0, 10)], (9,), id="GS's bank 127"),
        pytest.param([XG, control(0, 127, 10), program(0, 10)], (9, 10), id="XG's bank 127"),
        pytest.param([XG, control(0, 0, 9), program(0, 9)], (9,), id="XG's bank 0"),
        pytest.param([XG, sysex("43 10 4c 08 0a 07 02"), program(0, 10)], (9, 10), id="XG's part mode"),
        pytest.param([GM2, control(0, 120, 10), program(0, 10)], (9, 10), id="General MIDI 2"),
    ],
)
def test_which_channels_are_drums(setup, drums):
    notes = note(100, 200, channel=9) + note(100, 200, channel=10)
    assert read(midi([*enumerate(setup), *notes, (300, GM)])).drum_channels == drums


def test_a_reset_in_a_later_track_does_not_undo_the_setup_on_its_tick():
    tune = read(midi([(0, program(40)), (0, control(7, 50)), *note(0, 100)], [(0, GS)]))
    assert tune.programs == (40,)
    assert tune._timeline.events["value"][tune._timeline.events["kind"] == Kind.GAIN][-1] == 0.25


def test_a_channel_is_named_by_its_track_or_else_by_what_it_plays():
    tune = read(
        midi(
            [(0, meta(3, b"Town  ")), (0, meta(2, b"\xa9 Us"))],
            [(0, meta(3, b"Melody")), *note(0, 100)],
            [(0, meta(3, b"Track 3")), (0, program(73, 2)), *note(0, 100, channel=2), (200, program(5, 2))],
            note(0, 100, channel=9),
            [(0, meta(3, b"Silent")), (0, program(1, 12))],
        )
    )
    assert (tune.title, tune.copyright, tune.format, tune.channels) == ("Town", "© Us", "MIDI", 10)
    assert tune.channel_names == ("Melody", "", "Flute", *[""] * 6, "Drums")
    assert tune.programs == (0, None, 73, *[None] * 7)


def test_the_name_of_a_part_is_not_the_title():
    part = [(0, meta(3, b"Piano")), *note(0, 100)]
    assert (read(midi(part, note(0, 100, channel=1))).title, read(midi(part)).title) == ("", "Piano")


@pytest.mark.parametrize(
    ("title", "encoding"),
    [
        ("Forêt 森", "utf-8"),
        ("Café", "cp1252"),
        ("Spår av Canção", "cp1252"),
        ("Don\u2019t", "cp1252"),
        ("まちのテーマ", "cp932"),
        ("J謎", "cp932"),
    ],
)
def test_a_title_is_read_in_its_encoding(title, encoding):
    assert read(midi([(0, meta(3, title.encode(encoding)))])).title == title


def test_a_title_is_safe_to_print_and_a_long_one_is_cut_between_letters():
    assert read(midi([(0, meta(3, b"a\x1b[2J\nb\0junk"))])).title == "a?[2J b"
    assert read(midi([(0, meta(3, "森".encode() * 100))])).title == "森" * 42


def test_karaoke_and_riff_files_give_title_and_artist():
    words = [(0, meta(1, text)) for text in (b"@LENGL", b"@TTown", b"@TThe Band", b"\\La")]
    karaoke = read(midi([(0, meta(3, b"Soft Karaoke"))], words, FOUR_NOTES))
    info = chunk(b"LIST", b"INFO" + chunk(b"INAM", b"Town\0") + chunk(b"IART", b"The Band\0"))
    riff = read(chunk(b"RIFF", b"RMID" + chunk(b"data", midi(FOUR_NOTES)) + info))
    assert (karaoke.title, karaoke.artist) == (riff.title, riff.artist) == ("Town", "The Band")

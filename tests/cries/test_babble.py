import copy
import dataclasses
import pickle
import subprocess
import sys
import unicodedata

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scenes import RAMP, RATE, hear, in_blocks, left, steady

import pygame_retroaudio as ra
from pygame_retroaudio.synthesis.letters import characters
from pygame_retroaudio.synthesis.syllables import plan_line

OWL = ra.Speaker("owl", size=0.6, timbre="bright")
LINE = "Hello there! Have you seen my boat?"


def say(text, speaker=OWL, **options):
    audio = ra.RetroAudio("offline")
    return left(audio, round(audio.babble(text, speaker, **options).duration * RATE) + 2 * RAMP)


def bursts(sound):
    """The stretches of sound that are parted by silence, as pairs of frames."""
    loud = np.flatnonzero(sound)
    breaks = np.flatnonzero(np.diff(loud) > 20)
    return list(zip(loud[[0, *(breaks + 1)]], loud[[*breaks, -1]], strict=True))


def pitch_of(sound):
    """By autocorrelation, between 70 and 1000 Hz."""
    likeness = np.correlate(sound, sound, "full")[len(sound) - 1 :]
    return RATE / (48 + np.argmax(likeness[48:686]))


def last_glide(text):
    """The semitones that the pitch moves within the last syllable."""
    sound = say(text, speed=0.5)
    start, end = bursts(sound)[-1]
    early, late = (sound[start + round((end - start) * share) :][:1400] for share in (0.3, 0.75))
    return 12 * np.log2(pitch_of(late) / pitch_of(early))


def share(sound, low, high):
    power = np.abs(np.fft.rfft(sound, RATE)) ** 2
    return power[low:high].sum() / power.sum()


@pytest.mark.parametrize(
    ("text", "vowels"),
    [
        ("banana", "aaa"),
        ("Olá, TÚ", "oau"),
        ("hmm, don't", "mo"),
        ("привет мир", "iei"),
        ("καλημέρα", "aiea"),
        ("さくら ネコ きょ", "auaeoo"),
        ("안녕하세요", "aoaeo"),
        ("كُتِبَ", "uia"),
        ("מִלָּה", "ia"),
        ("दुनिया नमस्ते", "uiaaae"),
        ("ดี มา รู้", "iau"),
        ("გამარჯობა", "aaoa"),
        ("2 4 6 ٢", "uoiu"),
    ],
)
def test_the_vowels_are_those_that_are_written(text, vowels):
    assert "".join(syllable.vowel for syllable in plan_line(text).syllables) == vowels


@pytest.mark.parametrize(("text", "count"), [("你好世界", 4), ("שלום", 2), ("سلام", 2), ("👨‍👩‍👧🇫🇷🇩🇪", 3)])
def test_text_without_written_vowels_has_syllables_too(text, count):
    assert len(plan_line(text).syllables) == count
    assert np.abs(say(text)).max() > 0.1


def test_each_syllable_is_heard_apart():
    assert len(bursts(say("banana mamma mia"))) == 6


@pytest.mark.parametrize("size", [0.3, 0.6, 0.9])
def test_a_vowel_has_its_colour(size):
    speaker = ra.Speaker("owl", size=size, timbre="bright")
    sound = {vowel: say(vowel, speaker) for vowel in "aeiou"}
    open_mouth = {vowel: share(sound[vowel], 800, 1800) for vowel in "aiu"}
    assert open_mouth["a"] > 3 * max(open_mouth["i"], open_mouth["u"])
    front = {vowel: share(sound[vowel], 1900, 5000) for vowel in "eiou"}
    assert min(front["e"], front["i"]) > 5 * max(front["o"], front["u"])


def test_an_s_hisses():
    assert share(say("sa"), 6000, 20000) > 100 * share(say("ma"), 6000, 20000)


@pytest.mark.parametrize("marks", [",.", "、。", "،۔", ",।"])  # noqa: RUF001
def test_a_comma_pauses_and_a_full_stop_pauses_for_longer(marks):
    def gap(mark):
        first, second = bursts(say(f"ma{mark} ma"))
        return (second[0] - first[1]) / RATE

    assert gap("") < 0.04 < 0.1 < gap(marks[0]) < gap(marks[1]) / 1.5


def test_a_point_in_a_number_is_no_pause():
    assert plan_line("3.14").beats == plan_line("314").beats


@pytest.mark.parametrize(
    "text",
    ["mama?", "mama?!", '"mama?"', "¿mama?", "ママ？", "ماما؟", "μαμά;", "μαμά\u037e", "մամա՞", "ማማ፧"],  # noqa: RUF001
)
def test_a_question_rises(text):
    assert last_glide(text) > 3


@pytest.mark.parametrize("text", ["mama.", "mama!", "ママ。"])
def test_a_statement_falls(text):
    assert last_glide(text) < -0.7


def test_a_semicolon_asks_nothing_outside_greek():
    assert last_glide("mama;") < 1


def test_text_sounds_the_same_composed_and_decomposed():
    text = "Việt, й ё が 한글 ά"
    assert np.array_equal(say(text), say(unicodedata.normalize("NFD", text)))


@pytest.mark.parametrize(
    "whole",
    ["e\u0301\u0323", "👨‍👩‍👧", "👍🏽", "🇫🇷", "1️⃣", "\u1112\u1161\u11ab", "स्ते", "น้ำ", "שָׁ", "ｶﾞ", "\r\n"],
)
def test_what_a_reader_sees_as_one_character_is_shown_at_once(audio, whole):
    voice, seen = audio.babble(f"a{whole * 3}a", OWL), set()
    while voice.playing:
        seen.add(voice.spoken)
        hear(audio, 200)
    assert seen - {0} <= {1 + count * len(whole) for count in range(4)} | {len(voice.text)}


@given(st.text(st.characters(), max_size=30) | st.text("aky.?'’ 1\u0301\u200dकि्ั", max_size=30))  # noqa: RUF001
def test_any_text_is_typed_forwards_to_its_end(text):
    audio = ra.RetroAudio("offline", 8000)
    voice, counts = audio.babble(text, "any", speed=4), [0]
    while voice.playing:
        assert np.abs(hear(audio, 200)).max() < 1
        counts.append(voice.spoken)
    assert "".join(characters(text)) == text
    assert counts == sorted(counts)
    assert voice.spoken == len(text)
    assert not any(unicodedata.combining(text[count]) for count in counts if 0 < count < len(text))


@pytest.mark.parametrize("pitch", [0.5, 1, 2])
def test_a_word_appears_as_it_is_heard(audio, pitch):
    voice, sound, counts = audio.babble("ma. mo. mi", OWL, pitch=pitch, delay=0.1), [], []
    while voice.playing:
        sound.append(left(audio, 100))
        counts.append(voice.spoken)
    shown = [100 * np.argmax(np.array(counts) > index) for index in (0, 4, 8)]
    assert shown == pytest.approx([start for start, _ in bursts(np.concatenate(sound))], abs=110)


def test_typing_waits_in_a_pause_and_follows_a_change_of_pitch(audio):
    voice = audio.babble(LINE, OWL)
    hear(audio, 10_000)
    voice.pause()
    hear(audio, 1000)
    count = voice.spoken
    hear(audio, RATE)
    assert 0 < count == voice.spoken < len(LINE)
    voice.resume()
    voice.pitch = 4
    frames_left = round((voice.duration - voice.time) * RATE / 4)
    hear(audio, frames_left - 2000)
    assert count < voice.spoken < len(LINE)
    hear(audio, 2500)
    assert not voice.playing


def test_a_skip_shows_all_at_once_and_falls_silent(audio):
    ends = []
    voice = audio.babble(LINE, OWL, on_end=lambda: ends.append(1))
    hear(audio, 2000)
    voice.skip()
    assert (voice.spoken, voice.playing) == (len(LINE), False)
    assert not hear(audio, 5000)[RAMP:].any()
    audio.tick()
    assert ends == [1]


def test_only_a_higher_priority_cuts_a_line_short_and_the_text_is_then_all_shown():
    audio = ra.RetroAudio("offline", voices=1)
    voice = audio.babble(LINE, OWL)
    audio.play(steady())
    hear(audio, 2000)
    assert voice.spoken < len(LINE)
    audio.play(steady(), priority=2)
    refused = audio.babble(LINE, OWL)
    hear(audio, 2000)
    assert voice.spoken == refused.spoken == len(LINE)


def test_it_types_along_with_no_sound_card(wall):
    with ra.RetroAudio("silent") as audio:
        voice, counts, deadline = audio.babble(LINE, OWL, speed=2), set(), wall.now + 20
        while voice.playing and wall.now < deadline:
            counts.add(voice.spoken)
            audio.tick(100)
        assert not voice.playing
        assert any(0 < count < len(LINE) for count in counts)


def test_empty_text_is_over_at_once_and_takes_no_voice():
    audio, ends = ra.RetroAudio("offline", voices=1), []
    audio.play(steady())
    voice = audio.babble("", OWL, on_end=lambda: ends.append(1))
    assert (voice.playing, voice.spoken, voice.duration) == (False, 0, 0)
    assert (hear(audio, 1000) == 0.5).all()
    audio.tick()
    assert ends == [1]


def test_dots_are_typed_one_by_one_in_silence(audio):
    voice, counts = audio.babble("....", OWL), set()
    while voice.playing:
        assert not hear(audio, 800).any()
        counts.add(voice.spoken)
    assert counts == {1, 2, 3, 4}


def test_speed_changes_the_length_and_not_the_pitch():
    slow, quick = say("a", speed=0.25), say("a", speed=0.5)
    assert len(slow) - 2 * RAMP == pytest.approx(2 * (len(quick) - 2 * RAMP), abs=2)
    assert pitch_of(slow[8000:11000]) == pytest.approx(pitch_of(quick[4000:5500]), rel=0.02)


def test_it_takes_a_volume_a_pan_a_position_and_a_bus(audio):
    plain = say(LINE)[:9000]
    audio.buses.add("talk").volume = 0.5
    audio.babble(LINE, OWL, volume=0.5, pan=1, position=audio.listener.position, bus="talk")
    heard = hear(audio, 9000)
    assert not heard[:, 0].any()
    assert heard[:, 1] == pytest.approx(plain / 4, abs=1e-6)


def test_stopping_a_speaker_stops_its_lines_alone(audio):
    mine, other = audio.babble(LINE, OWL), audio.babble(LINE, "slime")
    audio.stop(OWL)
    audio.stop("slime")  # a path, as ever
    assert (mine.playing, other.playing) == (False, True)


def test_block_size_does_not_change_the_output(audio):
    audio.babble(LINE, OWL)
    audio.tick()
    assert np.array_equal(in_blocks(audio, 30_000, [1, 37, 500])[:, 0], say(LINE)[:30_000])


@pytest.mark.parametrize("timbre", ["soft", "bright", "hollow", "gruff", "robot"])
def test_every_voice_is_about_as_loud_and_has_no_clicks(timbre):
    for size, mood in zip((0, 0.3, 0.5, 0.7, 1), ("calm", "happy", "sad", "scared", "angry"), strict=True):
        sound = say("Mama, a lemon! Oil?", ra.Speaker("owl", size=size, mood=mood, timbre=timbre))
        assert 0.07 < np.sqrt(np.mean(sound[sound != 0] ** 2)) < 0.2
        assert np.abs(sound).max() < 0.9
        assert share(sound, 15000, 24000) < 1e-6


def test_a_larger_speaker_is_lower_and_slower():
    small, large = (say("a", ra.Speaker("owl", size=size, timbre="soft")) for size in (0.1, 0.9))
    assert pitch_of(small[1500:2900]) > 3 * pitch_of(large[1500:2900])
    assert len(small) < len(large)


def test_a_name_stands_for_its_speaker_and_names_differ():
    assert np.array_equal(say(LINE, "slime"), say(LINE, ra.Speaker("slime")))
    assert len({say("mama", name).tobytes() for name in ["slime", "Slime", "", 7, "7", "スライム"]}) == 6


def test_a_speaker_is_the_size_of_its_cry():
    for name in ("slime", "bat", 12):
        assert ra.Cry.generate(name, size=ra.Speaker(name).size) == ra.Cry.generate(name)


def test_a_speaker_is_the_same_in_another_process():
    program = "import pygame_retroaudio as ra; print(ra.Speaker('slime'))"
    printed = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    ).stdout
    assert printed.strip() == "Speaker(name='slime', size=0.66, mood='calm', timbre='hollow')"


def fingerprint(speaker):
    """A line's seconds, its loudness, its share of treble and the pitch of each syllable."""
    sound = say("Mama, lemon? Money!", speaker, speed=0.5)
    pitches = [pitch_of(sound[(start + end) // 2 - 700 :][:1400]) for start, end in bursts(sound)]
    return len(sound) / RATE, sound.std(), share(sound, 1500, 20000), pitches


@pytest.mark.parametrize(
    ("speaker", "seconds", "level", "treble", "pitches"),
    [
        ("slime", 2.2850, 0.0861, 0.0347, [190, 178, 179, 238, 190, 211]),
        (7, 2.1327, 0.0864, 0.141, [358, 336, 338, 449, 425, 400]),
        (
            ra.Speaker("owl", size=0.5, mood="happy", timbre="bright"),
            2.0100,
            0.0834,
            0.218,
            [261, 277, 310, 369, 293, 329],
        ),
        (
            ra.Speaker("owl", size=0.4, mood="angry", timbre="gruff"),
            1.9480,
            0.101,
            0.0725,
            [220, 258, 262, 345, 247, 308],
        ),
        (
            ra.Speaker("bat", size=0.3, mood="sad", timbre="soft"),
            2.7406,
            0.0688,
            0.0614,
            [298, 327, 336, 432, 336, 390],
        ),
        (
            ra.Speaker("bat", size=0.7, mood="scared", timbre="robot"),
            1.8724,
            0.0746,
            0.223,
            [231, 222, 231, 300, 231, 282],
        ),
    ],
)
def test_a_speaker_sounds_as_it_did_in_the_first_release(speaker, seconds, level, treble, pitches):
    assert fingerprint(speaker) == (
        pytest.approx(seconds, abs=1e-4),
        pytest.approx(level, rel=0.01),
        pytest.approx(treble, rel=0.03),
        pytest.approx(pitches, rel=0.015),
    )


def test_speakers_and_their_voices_can_be_copied_and_pickled(audio):
    assert pickle.loads(pickle.dumps(OWL)) == copy.deepcopy(OWL) == OWL
    assert dataclasses.replace(OWL, mood="sad") == ra.Speaker("owl", size=0.6, mood="sad", timbre="bright")
    with pytest.raises(AttributeError):
        OWL.size = 1
    voice = audio.babble(LINE, OWL, volume=0.5)
    back = pickle.loads(pickle.dumps(voice))
    assert isinstance(voice, ra.Voice)
    assert copy.copy(voice) is voice
    assert (back.playing, back.text, back.spoken, back.volume) == (False, LINE, len(LINE), 0.5)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda audio: audio.babble(b"hi", OWL), ra.ArgumentTypeError, "text must be a string"),
        (lambda audio: audio.babble("a" * 2001, OWL), ra.LimitError, "2,001 characters.* a page at a time"),
        (lambda audio: audio.babble("hi", None), ra.ArgumentTypeError, "a Speaker or a name"),
        (lambda audio: audio.babble("hi", OWL, speed=float("nan")), ra.ArgumentError, "speed is NaN"),
        (lambda audio: audio.babble("", OWL, volume="loud"), ra.ArgumentTypeError, "volume must be a number"),
        (lambda audio: ra.Speaker(1.5), ra.ArgumentTypeError, "name must be a string or a whole number"),
        (lambda audio: ra.Speaker("a", mood="hapy"), ra.ArgumentError, "did you mean 'happy'"),
        (lambda audio: ra.Speaker("a", timbre="loud"), ra.ArgumentError, "timbre cannot be 'loud'"),
    ],
)
def test_a_bad_argument_is_refused_clearly(audio, call, error, message):
    with pytest.raises(error, match=message):
        call(audio)

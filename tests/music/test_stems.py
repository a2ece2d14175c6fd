import copy
import io
import pickle

import numpy as np
import pygame
import pytest
from scenes import (
    RAMP,
    RATE,
    amplitude,
    hear,
    hiss,
    in_blocks,
    largest_step,
    left,
    posted,
    sample,
    sine,
    steady,
    write,
)
from sound_files import encode, flac_with_tags, sampler_loop, sweep, wav

import pygame_retroaudio as ra


def stems(rate=RATE, **parts):
    return ra.Stems({name: sample(values, rate) for name, values in parts.items()})


def eighths(frames, channels=None, seed=0):
    """Noise that floats add exactly."""
    return np.round(hiss(frames, channels, seed, 0.25) * 256) / 256


def test_every_kind_of_source_is_a_stem_and_they_are_summed(audio, tmp_path):
    parts = [eighths(5000, 2, seed) / 4 for seed in range(5)]
    paths = [write(tmp_path / f"{index}.wav", part) for index, part in enumerate(parts)]
    piece = ra.Stems(
        {
            "path": paths[0],
            "bytes": paths[1].read_bytes(),
            "file": io.BytesIO(paths[2].read_bytes()),
            "sample": audio.load(paths[3]),
            "stream": audio.music.load(paths[4]),
        }
    )
    assert audio.music.load(piece) is piece
    audio.music.play(piece)
    assert audio.music.channels == piece.names == ("path", "bytes", "file", "sample", "stream")
    assert (hear(audio, 15000) == np.tile(sum(parts), (3, 1))).all()


def test_a_pygame_sound_is_a_stem(audio):
    pygame.mixer.init(RATE, -16, 2, allowedchanges=0)
    try:
        piece = ra.Stems({"sound": pygame.mixer.Sound(buffer=np.full((100, 2), 8192, np.int16))})
    finally:
        pygame.mixer.quit()
    audio.music.play(piece)
    assert (hear(audio, 300) == 0.25).all()


def test_an_sfxr_effect_is_music_and_a_stem(tmp_path):
    effect = ra.Sfxr()
    effect.save(tmp_path / "effect.sfs")
    expected = ra.RetroAudio("offline")
    expected.music.play(effect.to_sample())
    sound = hear(expected, 3000)
    assert sound.any()
    for source in (effect, ra.Stems({"a": effect}), ra.Stems({"a": tmp_path / "effect.sfs"})):
        with ra.RetroAudio("offline") as audio:
            audio.music.play(source)
            assert hear(audio, 3000) == pytest.approx(sound, abs=1e-3)


def test_mono_plays_on_both_sides_and_a_short_stem_is_followed_by_silence(audio, tmp_path, event_queue):
    long, short = eighths(70_000, 2), eighths(100, seed=1)
    piece = ra.Stems({"short": write(tmp_path / "short.wav", short), "long": sample(long)})
    expected = long.copy()
    expected[:100] += short[:, None]
    audio.music.play(piece, times=2)
    assert audio.music.duration == piece.duration == 70_000 / RATE
    assert (hear(audio, 140_001) == np.concatenate([expected, expected, [[0, 0]]])).all()
    assert [(event.source, event.error) for event in posted(audio, ra.MUSIC_END)] == [(piece, None)]


def direct(audio, source, other):
    """Uses all of the transport, and returns what was heard and what was read."""
    music, heard, read = audio.music, [], []
    for call in [
        lambda: music.play(source, start=0.1, loop_start=0.05, loop_end=0.3, bpm=240, first_beat=0.01),
        lambda: music.seek(0.27),
        lambda: setattr(music, "pitch", 1.7),
        lambda: setattr(music, "pan", -0.4),
        lambda: music.glide(0.3, pitch=0.6, gain=0.5),
        music.pause,
        music.resume,
        lambda: music.jingle(other),
        lambda: audio.play_cry(ra.Cry.from_curves(0.05)),
        lambda: music.transition(source, fade=0.1, at="beat", times=2),
        lambda: setattr(music, "loop", True),
        lambda: setattr(music, "pitch", 1),
        lambda: music.queue(source, start=0.2),
        lambda: music.queue(other),
        lambda: music.queue(source, loop=True),
        *[lambda: None] * 4,
        lambda: audio.free(source),
    ]:
        call()
        heard.append(hear(audio, 9000))
        read.append((music.position, music.duration, music.playing, len(posted(audio, ra.BEAT))))
    return np.concatenate(heard), read


@pytest.mark.parametrize("rate", [RATE, 44100, 8000])
@pytest.mark.parametrize("channels", [None, 2])
def test_the_whole_transport_treats_stems_as_it_treats_their_mix(tmp_path, event_queue, rate, channels):
    first, second = eighths(rate // 2, channels), eighths(rate // 2, channels, seed=1)
    other = sample(sine(300, 0.05, 32000), 32000)
    mix = write(tmp_path / "mix.wav", first + second, rate)
    expected, expected_read = direct(ra.RetroAudio("offline"), mix, other)
    heard, read = direct(ra.RetroAudio("offline"), stems(rate, first=first, second=second), other)
    assert read == expected_read
    assert np.array_equal(heard, expected)


def test_opposite_stems_cancel_through_the_whole_transport(tmp_path, event_queue):
    noise = hiss(30_000, 2)
    piece = ra.Stems({"up": write(tmp_path / "up.wav", noise, 44100), "down": sample(-noise, 44100)})
    assert not direct(ra.RetroAudio("offline"), piece, steady(0, 0.05))[0].any()


def test_opposite_stems_cancel_after_the_worker_has_starved(audio, monkeypatch):
    noise = hiss(50_000)
    audio.music.play(stems(44100, up=noise, down=-noise))
    with monkeypatch.context() as patch:
        patch.setattr(audio._worker, "run_tasks", lambda: None)
        assert not hear(audio, 3 * RATE).any()
    assert audio.stats.underruns == 1
    assert not hear(audio, RATE).any()
    audio.music.mute("down")
    assert np.abs(hear(audio, 2000)).max() > 0.4


def test_stems_that_were_cut_in_two_join_as_if_uncut(audio):
    low, high = sine(440, 0.5, 44100, 0.3), sine(5000, 0.5, 44100, 0.3)
    audio.music.play(stems(44100, low=low[:9001], high=high[:9001]), loop=False)
    audio.music.queue(stems(44100, low=low[9001:], high=high[9001:]))
    error = left(audio, 20_000) - sine(440, level=0.3)[:20_000] - sine(5000, level=0.3)[:20_000]
    assert np.abs(error[200:]).max() < 1e-4


def test_the_loop_is_that_of_the_longest_stem_that_has_one(audio):
    short = wav([0] * 3, rate=RATE, after=sampler_loop(0, 1))
    tagged = wav([1024, 2048, 4096, 8192], rate=RATE, after=sampler_loop(1, 2))
    audio.music.play(ra.Stems({"short": short, "tagged": tagged, "plain": wav([0] * 9, rate=RATE)}))
    assert list(left(audio, 7) * 32) == [1, 2, 4, 2, 4, 2, 4]


def test_the_title_is_the_first_in_the_tags(audio):
    plain = encode(sweep(2000), "FLAC", "PCM_16")
    audio.music.play(ra.Stems({"a": plain, "b": flac_with_tags(plain, ["TITLE=Storm", "ARTIST=Gull"])}))
    assert (audio.music.title, audio.music.artist) == ("Storm", "Gull")


def test_mute_and_solo_take_names_and_numbers_and_outlast_a_seek(audio):
    audio.music.play(stems(a=[1 / 2] * 9000, b=[1 / 4] * 9000, c=[1 / 8] * 9000))
    audio.music.mute("a")
    assert (left(audio, 500) == 3 / 8).all()
    audio.music.solo(2)
    assert left(audio, 500) == pytest.approx(1 / 8 + np.maximum(1 - np.arange(500) / RAMP, 0) / 4, abs=1e-6)
    audio.music.seek(0.1)
    assert (left(audio, 500)[RAMP:] == 1 / 8).all()
    assert [audio.music.audible(name) for name in "abc"] == [False, False, True]
    with pytest.raises(ra.ArgumentError, match=r"no channel 'd'; use \('a', 'b', 'c'\)"):
        audio.music.mute("d")


@pytest.mark.parametrize(("rate", "pitch"), [(RATE, 1), (44100, 1), (22050, 0.5), (96000, 3)])
def test_a_fade_takes_its_seconds_at_any_rate_and_pitch(audio, rate, pitch):
    audio.music.play(stems(rate, pad=[0.5] * 1000, bass=[0.25] * 1000))
    hear(audio, 1000)
    audio.music.fade_channel("pad", 0.2, seconds=0.5)
    first = left(audio, RATE // 4)
    audio.music.pitch = pitch
    heard = np.concatenate([first, left(audio, RATE // 2)])
    expected = 0.25 + 0.5 * np.interp(np.arange(len(heard)), [0, RATE / 2], [1, 0.2])
    assert heard == pytest.approx(expected, abs=0.003)


@pytest.mark.parametrize(("rate", "pitch"), [(44100, 1), (8000, 0.1), (96000, 4)])
def test_switching_a_stem_does_not_click(audio, rate, pitch):
    audio.music.pitch = pitch
    audio.music.play(stems(rate, pad=[0.5] * 1000))
    heard = [left(audio, 5000)[-1:]]
    for frames in (4000, 100, 37, 4000, 1, 4000):
        audio.music.mute("pad", audio.music.audible("pad"))
        heard.append(left(audio, frames))
    assert largest_step(np.concatenate(heard)) < 1.3 * 0.5 / RAMP
    assert heard[1][-1] == 0


@pytest.mark.parametrize("rate", [44100, 22050, 22254, 8000])
def test_a_stem_of_a_lower_rate_keeps_its_pitch_and_its_place_through_seeks_and_loops(audio, tmp_path, rate):
    low = write(tmp_path / "low.wav", sine(440, 2, rate, 0.25), rate)
    piece = ra.Stems({"low": low, "high": sample(sine(1000, 2, RATE, 0.25))})
    assert (piece.sample_rate, piece.duration) == (RATE, 2)
    expected = np.tile(sine(440, 2, RATE, 0.25) + sine(1000, 2, RATE, 0.25), 2)
    audio.music.play(piece)
    error = np.abs(left(audio, 3 * RATE) - expected[: 3 * RATE])
    assert np.delete(error, np.s_[2 * RATE - 100 : 2 * RATE]).max() < 1e-4
    assert error.max() < 0.25 * (2 * np.pi * 440 / rate) ** 3  # past its last frame, the sine is guessed
    audio.music.seek(1.2345)
    assert left(audio, RATE // 2)[RAMP:] == pytest.approx(expected[59256:][RAMP : RATE // 2], abs=1e-4)


def test_opposite_stems_cancel_beside_one_of_a_higher_rate(tmp_path, event_queue):
    noise = hiss(30_000, 2)
    up = write(tmp_path / "up.wav", noise, 44100)
    piece = ra.Stems({"up": up, "down": sample(-noise, 44100), "rest": steady(0)})
    assert not direct(ra.RetroAudio("offline"), piece, steady(0, 0.05))[0].any()


@pytest.mark.parametrize("frames", [1, 2, 40])
def test_a_very_short_stem_of_a_lower_rate_keeps_its_length(audio, frames):
    audio.music.play(ra.Stems({"short": sample([0.5] * frames, 8000), "long": sample([0.25] * 300)}))
    assert left(audio, 300) == pytest.approx([0.75] * 6 * frames + [0.25] * (300 - 6 * frames), abs=1e-5)


def test_levels_are_each_stems_peak_under_its_fade(audio):
    audio.music.play(stems(low=sine(100, level=0.4), high=sine(1000, level=0.2), done=sine(100, 0.01)))
    audio.music.fade_channel("low", 0.5, seconds=0)
    heard = left(audio, 9600)
    assert audio.music.levels == pytest.approx((0.2, 0.2, 0), abs=0.001)
    assert amplitude(heard[4800:], 100) == pytest.approx(0.2, abs=0.001)


@pytest.mark.parametrize("rate", [RATE, 44100, 96000])
def test_block_size_does_not_change_the_output(rate):
    def perform(sizes):
        audio, heard = ra.RetroAudio("offline"), []
        for call in [
            lambda: audio.music.play(stems(rate, a=hiss(9000, 2), b=hiss(7000, seed=1, level=0.3))),
            lambda: audio.music.fade_channel("a", 0.1, seconds=0.9),
            lambda: audio.music.mute("b"),
            lambda: setattr(audio.music, "pitch", 2.3),
            lambda: audio.music.glide(0.1, pitch=0.8),
            lambda: audio.music.mute("b", False),
            lambda: audio.music.seek(0.02),
            lambda: audio.music.queue(stems(32000, c=hiss(3000), d=hiss(3000, 2))),
            *[lambda: None] * 3,
        ]:
            call()
            audio.tick()
            heard.append(in_blocks(audio, 3001, sizes))
        return np.concatenate(heard)

    whole = perform([3001])
    assert np.array_equal(perform([1, 7, 300]), whole)
    assert np.array_equal(perform([64]), whole)


def test_sixteen_very_loud_stems_saturate_and_do_not_wrap_round(audio):
    audio.music.play(ra.Stems({str(index): sample([16] * 500, 44100) for index in range(16)}))
    assert left(audio, 2000).min() > 0


def test_freeing_one_stems_file_or_sample_stops_the_piece(audio, tmp_path):
    path, loaded = write(tmp_path / "a.wav", hiss(100)), steady()
    for part in (path, loaded):
        audio.music.play(ra.Stems({"a": path, "b": loaded}))
        audio.free(steady())
        assert audio.music.playing
        audio.free(part)
        assert not audio.music.playing


def test_stems_can_be_copied_and_pickled(audio, tmp_path):
    piece = ra.Stems({"a": write(tmp_path / "a.wav", [0.25] * 9), "b": steady(0.5)})
    assert copy.copy(piece) is copy.deepcopy(piece) is piece
    audio.music.play(pickle.loads(pickle.dumps(piece)))
    assert list(left(audio, 10)) == [0.75] * 9 + [0.5]


def test_a_stem_that_breaks_off_ends_the_music_and_is_named(audio, tmp_path, event_queue):
    path = write(tmp_path / "lead.wav", np.full(3 * RATE, 0.25))
    audio.music.play(ra.Stems({"drums": steady(0.25, 3), "lead": path}))
    with path.open("r+b") as file:
        file.truncate(1000)
    with pytest.warns(ra.RetroAudioWarning, match="stem 'lead': .*lead.wav"):
        heard = left(audio, 2 * RATE)
        audio.tick()
    assert largest_step(heard) < 0.01
    assert not audio.music.playing


@pytest.mark.parametrize(
    ("given", "error", "message"),
    [
        (["a.ogg"], ra.ArgumentTypeError, "dict of names and sounds"),
        ({}, ra.ArgumentError, "no stems"),
        ({1: steady()}, ra.ArgumentTypeError, "name must be a string"),
        ({str(index): steady() for index in range(17)}, ra.LimitError, "17 stems .* limit of 16"),
        ({"lead": "missing.ogg"}, ra.MissingFileError, "stem 'lead': missing.ogg: no such file"),
        ({"lead": b"lyrics"}, ra.FormatError, "stem 'lead': <bytes>: it is not recorded sound"),
        ({"lead": wav([1])[:20]}, ra.FormatError, "stem 'lead': <bytes>"),
        ({"lead": ra.Sfx.preset("coin")}, ra.ArgumentTypeError, "stem 'lead': .* not Sfx"),
    ],
)
def test_what_cannot_be_stems_is_refused_clearly(given, error, message):
    with pytest.raises(error, match=message):
        ra.Stems(given)

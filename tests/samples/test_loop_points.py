import pytest
from sound_files import encode, flac_with_tags, load, ogg_with_tags, sampler_loop, stream, sweep, wav


def tagged(subtype, tags, rate=48000):
    if subtype == "FLAC":
        return flac_with_tags(encode(sweep(4800), "FLAC", "PCM_16", rate), tags)
    return ogg_with_tags(encode(sweep(4800), "OGG", subtype, rate), tags)


@pytest.mark.parametrize("place", ["before", "after"])
def test_a_wav_loop_includes_its_last_frame(place):
    sample = load(wav(range(100), rate=1000, **{place: sampler_loop(20, 49)}))
    assert (sample.loop_start, sample.loop_end) == (0.02, 0.05)


@pytest.mark.parametrize(
    ("first", "last", "loop"), [(20, 100, (20, 100)), (50, 20, None), (100, 200, None), (0, 0, None)]
)
def test_a_wav_loop_is_cut_to_fit_or_ignored(first, last, loop):
    with stream(wav(range(100), after=sampler_loop(first, last))) as decoder:
        assert decoder.loop == loop


@pytest.mark.parametrize("subtype", ["VORBIS", "OPUS", "FLAC"])
@pytest.mark.parametrize(
    ("tags", "loop"),
    [
        (["TITLE=Cave", "LOOPSTART=100", "LOOPLENGTH=900"], (100, 1000)),
        (["loop_end=1000", "LoopStart=100"], (100, 1000)),
        (["LOOPSTART=100"], (100, 4800)),
        (["LOOPEND=1000"], (0, 1000)),
        (["LOOPSTART=100", "LOOPLENGTH=0"], (100, 4800)),
        (["LOOPSTART=0:00.01", "LOOPEND=0.05"], (480, 2400)),
        (["LOOPSTART=100", "LOOPLENGTH=99999"], (100, 4800)),
        (["LOOPSTART=99999"], None),
        (["LOOPSTART=soon"], None),
        (["COMMENT=LOOPSTART=100"], None),
    ],
)
def test_tags_state_a_loop(subtype, tags, loop):
    with stream(tagged(subtype, tags)) as decoder:
        assert decoder.loop == loop


def test_opus_loop_points_count_at_48_khz_whatever_the_rate():
    sample = load(tagged("OPUS", ["LOOPSTART=4800", "LOOPLENGTH=4800"], rate=16000))
    assert (sample.sample_rate, sample.loop_start, sample.loop_end) == (16000, 0.1, 0.2)


def test_other_peoples_loop_points_are_read(corpus):
    assert load(corpus / "samples" / "sil_square-loop.wav")._loop == (2, 5)
    assert load(corpus / "samples" / "sil_square-loop.ogg")._loop == (1, 39)

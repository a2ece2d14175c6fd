"""A tune's score, which music and effects share, and its sound as an effect."""

from functools import partial

import numpy as np

from ..formats.rendered import record
from ..formats.sample import Sample, make_sample
from ..formats.tune import Tune
from ..kernel.mixer.core import Core
from ..kernel.music.deck_setup import DeckSetup
from ..kernel.music.tune import TuneDeckBlock
from ..synthesis.tune import tune_score
from .compiled import Compiled

score_of_tune = Compiled(tune_score)


def render_tune(tune: Tune, name: str, sample_rate: int, max_bytes: int) -> Sample:
    """One pass, and the notes' releases after it. One that would take more than `max_bytes` is refused."""
    score = score_of_tune(tune)
    # The engine's own core belongs to the audio side.
    history = np.zeros((1, 2), np.float32)
    core = Core(
        sample_rate, voices=1, stealing=0, interpolation=0, pan_law=0, hard_clamp=False, history=history
    )
    setup = DeckSetup(core, track=0, jumps=0, beats_per_bar=4, tempo=1, pitch=1, has_tempo=False, own_tempo=1)
    deck = TuneDeckBlock(setup, score, 0.0, 0.0, tune.duration)
    frames = record(name, partial(deck.read_into, core), tune.duration, score.tail, sample_rate, max_bytes)
    return make_sample(frames, sample_rate, None, name, tune.title)

import numpy as np
from numpy.typing import NDArray

from ..mixer.core import Core
from ..shared.blocks import Block, DeckBlock

def sampled_deck(
    core: Core,
    piece: int,
    looping: bool,
    beats_per_bar: int,
    *,
    clip: Block,
    streamed: bool,
    start: int,
    loop_start: int,
    loop_end: int,
    beat_frames: float,
) -> DeckBlock: ...
def song_deck(
    core: Core, piece: int, looping: bool, beats_per_bar: int, *, score: Block, start: float, tempo: float
) -> DeckBlock: ...
def module_deck(
    core: Core,
    piece: int,
    looping: bool,
    beats_per_bar: int,
    *,
    library: dict[str, float],
    owner: object,
    start: float,
    tempo: float,
    begun_row: int,
    loop_start: float,
    rows_per_beat: int,
    first_beats: NDArray[np.int64],
) -> DeckBlock: ...

from collections.abc import Mapping, Sequence

from ..shared.blocks import Block

def make_score(
    tones: Sequence[Mapping[str, object]],
    events: Sequence[tuple[float, int, int, int, float]],
    length: float,
    plays: int,
    loop_time: float,
    owned: object,
) -> Block: ...
def join_family(score: Block, family: int, size: int) -> None: ...

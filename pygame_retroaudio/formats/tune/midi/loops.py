"""Loop points. The standard has none, so games have marked them in several ways."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..interpreter import CONTROL
from .tracks import Message

_START = re.compile(r"loop(start|begin|point|a)?|(start|begin)(of)?loop|\[")
_END = re.compile(r"loop(end|stop|b)|end(of)?loop|\]")
_HMI_START, _RPG_MAKER_START = 110, 111
_EMIDI_START, _EMIDI_END = 116, 117
_FOR_EVER = (0, 127)


class LoopTicks(NamedTuple):
    start: int | None = None
    end: int | None = None


def find_loop(meta: Sequence[tuple[int, Any]], messages: Sequence[Message]) -> LoopTicks:
    """Markers count before controllers, which may be there for another purpose."""
    marked = _by_markers(meta)
    return marked if marked != LoopTicks() else _by_controllers(messages)


def _by_markers(meta: Sequence[tuple[int, Any]]) -> LoopTicks:
    starts, ends = [], []
    for tick, each in meta:
        if each.type in ("marker", "cue_marker", "text"):
            word = re.sub(r"[\s\0_:#=-]", "", each.text.lower())
            # Karaoke files keep their words in text events, and may well sing "loop".
            if each.type == "text" and len(word) <= len("loop"):
                continue
            if _START.fullmatch(word):
                starts.append(tick)
            elif _END.fullmatch(word):
                ends.append(tick)
    return LoopTicks(min(starts, default=None), max(ends, default=None))


def _by_controllers(messages: Sequence[Message]) -> LoopTicks:
    ticks: dict[int, list[int]] = {}
    for tick, status, controller, value in messages:
        is_mark = controller >= _HMI_START and status & 0xF0 == CONTROL
        if is_mark and (controller != _EMIDI_START or value in _FOR_EVER):
            ticks.setdefault(controller, []).append(tick)
    if _EMIDI_START in ticks and _EMIDI_END in ticks:
        return LoopTicks(ticks[_EMIDI_START][0], ticks[_EMIDI_END][-1])
    if _RPG_MAKER_START not in ticks:
        return LoopTicks()
    last = ticks[_RPG_MAKER_START][-1]
    if _HMI_START not in ticks:
        return LoopTicks(last)
    # After 110, HMI's files end the loop with 111. EMIDI's use both many times, to choose tracks for a sound card.
    is_pair = len(ticks[_HMI_START]) == 1 and ticks[_HMI_START][0] < ticks[_RPG_MAKER_START][0]
    return LoopTicks(ticks[_HMI_START][0], last) if is_pair else LoopTicks()

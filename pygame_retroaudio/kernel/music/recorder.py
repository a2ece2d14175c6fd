"""Renders one pass of a module into an array, as a deck would play it. Runs on the game side."""

import cython
from cython import address, bint, cast, p_float, pointer, sizeof
from cython.cimports.libc.stdint import int32_t, int64_t
from cython.cimports.pygame_retroaudio.kernel.music.tracker import (
    TRACKER_RING,
    Tracker,
    TrackerApi,
    tracker_fade_out,
    tracker_fetch,
    tracker_open,
)
from cython.cimports.pygame_retroaudio.kernel.shared.blocks import Block, address_of


class TrackerRecorder(Block):
    def __init__(self, api: dict, owner: object) -> None:
        """`api` has a TrackerApi's fields, and `owner` keeps the library's instance alive."""
        super().__init__(sizeof(Tracker), owner)
        library: TrackerApi = api
        self.tracker = cast(pointer[Tracker], self.address)
        tracker_open(self.tracker, address(library))

    def read_into(self, frames: object) -> int:
        """Fills float32 of shape (n, 2), and returns how many frames it got: fewer than n only at the end."""
        tracker: pointer[Tracker] = self.tracker
        out: p_float = cast(p_float, address_of(frames))
        wanted: int64_t = len(frames)
        done: int64_t = 0
        with cython.nogil:
            while done < wanted and not (self.over and self.taken == tracker.written):
                if self.taken == tracker.written:
                    self.over = not _fetch_until_loop(tracker)
                out[2 * done] = tracker.left[self.taken % TRACKER_RING]
                out[2 * done + 1] = tracker.right[self.taken % TRACKER_RING]
                self.taken += 1
                done += 1
        return done


def _fetch_until_loop(tracker: pointer[Tracker]) -> bint:
    """Adds at least one frame to the ring, and says whether there will be more."""
    fetched: int32_t = tracker_fetch(tracker)
    if tracker.broken or tracker.looped:
        tracker_fade_out(tracker, fetched, 0)
        return False
    return True

"""Paces the game's frames, and gives each frame's sounds the same delay from that frame's start."""

import time
from collections import deque

_HISTORY_SECONDS = 2.0
_MIN_HISTORY, _MAX_HISTORY = 30, 240  # frames
_OUTLIERS = 40  # one frame in this many may be slower than the allowance, and has its sounds a little late
_GLIDE = 0.001  # seconds a second: too slow to show in the spacing of sounds
_JUMP_UP, _JUMP_DOWN = 0.002, 0.008  # an allowance that is this far out is set right at once
_FIRST_FRAMES = 8  # these are often slow, so any allowance that they leave too long is set right at once
_SLACK = 0.001  # one that is no more than this too long is left alone


class FrameClock:
    """A batch is handed over when the frame's work is done, which varies. Frames start on a steady grid.

    So it is stamped for the frame's start plus an allowance, which follows the longest work of recent frames.
    """

    def __init__(self) -> None:
        self._frame_start = time.perf_counter()
        self._work: deque[float] = deque()
        self._allowance = 0.0
        self._period = 0.0

    def end_frame(self, rate: float, length: float | None) -> None:
        """Takes note of how long this frame's work took. `length` says so for one that `wait` did not begin."""
        if length is not None:
            self._frame_start = time.perf_counter() - length
        self._period = 1 / rate
        work = time.perf_counter() - self._frame_start
        if work >= self._period:
            return
        self._work.append(work)
        while len(self._work) > min(max(_HISTORY_SECONDS * rate, _MIN_HISTORY), _MAX_HISTORY):
            self._work.popleft()
        slowest = sorted(self._work, reverse=True)
        # It takes several slow frames to raise the allowance, and only two to keep it up.
        raised, kept = (slowest[min(rank, len(slowest) - 1)] for rank in (1 + len(slowest) // _OUTLIERS, 1))
        error = min(max(self._allowance, raised), kept) - self._allowance
        if error > _JUMP_UP or error < -(_JUMP_DOWN if len(self._work) > _FIRST_FRAMES else _SLACK):
            self._allowance += error
        elif error > 0 or error < -_SLACK:
            step = _GLIDE * self._period
            self._allowance += min(max(error, -step), step)

    def lead(self) -> float | None:
        """Seconds from now until this frame's sounds are due, or None if the frame is not on the grid."""
        work = time.perf_counter() - self._frame_start
        return self._allowance - work if work < self._period else None

    def wait(self, rate: float) -> None:
        """Waits out the frame. After a slow frame the grid starts afresh, so the next ones do not hurry.

        Deadlines follow on from each other, so 60 is 60 a second; `pygame.time.Clock` rounds it to 62.5.
        """
        now = time.perf_counter()
        deadline = max(self._frame_start + 1 / rate, now)
        if deadline > now:
            time.sleep(deadline - now)
        self._frame_start = deadline

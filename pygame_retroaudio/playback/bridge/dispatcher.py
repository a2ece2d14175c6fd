"""Decides when the batch goes to the kernel and on which frame it lands, and passes the reports back."""

import warnings

import cython
import numpy as np
from cython import address, bint, cast, double, p_float, pointer, size_t, void
from cython.cimports.cpython.pythread import PyThread_get_thread_ident
from cython.cimports.libc.stdint import int64_t
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import ra_load, ra_now, ra_store
from cython.cimports.pygame_retroaudio.kernel.mixer.clock import (
    device_buffer,
    device_heard,
    device_prompt_stamp,
    device_running,
    device_stamp,
)
from cython.cimports.pygame_retroaudio.kernel.mixer.hook import hook_holds_channel
from cython.cimports.pygame_retroaudio.kernel.shared.blocks import address_of
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import (
    MASTER,
    QUEUE,
    VOICE_CUT,
    VOICE_RELEASED,
    Report,
)
from cython.cimports.pygame_retroaudio.playback.bridge.voice_table import VoiceTable

from ...errors import RetroAudioWarning
from ...kernel.shared.commands import pause_bus
from .frame_clock import FrameClock

# How long a call waits for a tick before it goes out by itself.
_PATIENCE = cython.declare(double, 0.1)
# A game that has not ticked for this long has stopped ticking. Until then only its ticks take the reports, so
# that it sees a sound end and gets its callback at the same moment.
_TICK_TIMEOUT = cython.declare(double, 0.25)
_FPS_FRAMES = cython.declare(cython.int, 10)


class Dispatcher:
    """Times are frames on the engine's clock.

    While SDL is calling the kernel, the core's own clock says all there is to know. At other times the output does.
    """

    def __init__(self, voices: VoiceTable, music: object, output: object, worker: object) -> None:
        self.bridge = voices.bridge
        self.core = self.bridge.core
        self.hook = address(self.core.hook)
        self.voices = voices
        self.music = music
        self.output = output
        self.worker = worker
        self.offline = output.name == "offline"
        self.clock = FrameClock()
        self.last_tick = ra_now()
        self.call_stamp = -1
        self.reminder_due = True
        self.game_thread = PyThread_get_thread_ident()

    def start(self) -> None:
        """What was sent while the engine was being put together applies from the very first frame."""
        self.bridge.submit(0)
        self.core.apply(0)
        self.output.start(self.core, self.advance)
        self.bridge.after_call = self.after_call
        self.bridge.take_reports = self.take_reports
        self.bridge.immediate = not self.offline

    def tick(self, rate: double) -> int64_t:
        if rate:
            rate = max(rate, 0.1)
        self._hand_over(0 if self.offline else rate)
        if rate and not self.offline:
            self.clock.wait(rate)
            self.take_reports()
        last: double = self.last_tick
        self.last_tick = ra_now()
        elapsed: int64_t = cast(int64_t, self.last_tick * 1000) - cast(int64_t, last * 1000)
        if rate and self.offline:
            self._count_frame(1 / rate)
        elif self.has_ticked:  # the first frame lasts as long as the game takes to load
            self._count_frame(self.last_tick - last)
        self.has_ticked = True
        self.bridge.run_callbacks()
        return round(1000 / rate) if rate and self.offline else elapsed

    def after_call(self) -> None:
        """Runs under the lock, after a call that cannot count on a tick or has found the channel gone."""
        # Any other thread may be calling while the game's own is closing the mixer.
        if not hook_holds_channel(self.hook) and PyThread_get_thread_ident() == self.game_thread:
            self.output.reconnect()
        if not self.bridge.immediate:
            return
        running: bint = device_running(self.hook)  # asked once, since it reads the wall clock
        if not running:
            self.output.catch_up()
        now: int64_t = device_prompt_stamp(self.core.device) if running else self.output.stamp()
        # Calls that come together share a frame for as long as that frame cannot have been rendered.
        if self.call_stamp < now - device_buffer(self.core.device) // 2:
            self.call_stamp = now if running else now + self.output.grace()
        self.bridge.submit(self.call_stamp)
        if not running:
            self.output.after_submit()
        self._collect(self.core.rendered() if running else self._heard())

    def serve(self) -> float:
        """For the service thread: does what no tick is doing. Returns the seconds until it should come again."""
        self.bridge.lock()
        try:
            now: double = ra_now()
            left: double = self.bridge.waiting_since + _PATIENCE - now if self.bridge.waiting() else _PATIENCE
            if not self.bridge.closed:
                if left <= 0:
                    self._catch_up()
                    self._submit(self._now())
                if self.bridge.immediate or now - self.last_tick >= _TICK_TIMEOUT:
                    self.take_reports()
                self.output.feed()
            return min(left if left > 0 else _PATIENCE, self.output.service_interval)
        finally:
            self.bridge.unlock()

    def time(self) -> float:
        """The seconds on the clock at which a sound played now would start. They never go back."""
        self.bridge.lock()
        try:
            if not self.bridge.closed:
                self._catch_up()
                self.latest_time = max(self.latest_time, self._now(), self._frame_stamp())
            return self.latest_time / cast(double, self.core.rate)
        finally:
            self.bridge.unlock()

    def heard(self) -> int:
        """The frame that is leaving the speakers. It never goes back."""
        self.bridge.lock()
        try:
            if not self.bridge.closed:
                self._catch_up()
            return self._heard()
        finally:
            self.bridge.unlock()

    def render(self, out: object, /) -> None:
        """Fills float32 of shape (frames, 2), on the caller's thread."""
        self.bridge.lock()
        try:
            self.bridge.check_open()
            if self.reminder_due and self.bridge.waiting():
                self.reminder_due = False
                message = "sounds start at audio.tick(), which has not been called; call it once a frame"
                warnings.warn(message, RetroAudioWarning, stacklevel=2)
            self._render(cast(p_float, address_of(out)), len(out))
        finally:
            self.bridge.unlock()

    def advance(self, frames: int64_t) -> None:
        """Lets time pass unheard. The caller holds the lock."""
        scratch = np.empty((min(frames, 1 << 14), 2), np.float32)
        while frames > 0:
            self._render(cast(p_float, address_of(scratch)), min(frames, len(scratch)))
            frames -= len(scratch)

    def close(self) -> None:
        """Ramps down and leaves the output, after which all that the kernel had can go. It can be repeated."""
        self.bridge.lock()
        try:
            if not self.bridge.closed:
                self.bridge.discard()
                self.bridge.send(pause_bus(MASTER, True))
                self.bridge.submit(device_stamp(self.core.device))
                self.latest_time = max(self.latest_time, self.core.rendered())
                self.bridge.closed = True
            self.output.close()
            self.voices.close()
            self.music.close()
            self.worker.close()
            self.bridge.callbacks.clear()
        finally:
            self.bridge.unlock()

    def _count_frame(self, seconds: double) -> void:
        self.counted_frames += 1
        self.counted_seconds += seconds
        if self.counted_frames >= _FPS_FRAMES and self.counted_seconds > 0:
            self.fps = self.counted_frames / self.counted_seconds
            self.counted_frames, self.counted_seconds = 0, 0

    def _hand_over(self, rate: double) -> void:
        """A tick's traffic, both ways. With a `rate`, the batch lands a steady time after its frame began."""
        self.bridge.lock()
        try:
            self.bridge.check_open()
            self.reminder_due = self.bridge.immediate = False
            self.game_thread = PyThread_get_thread_ident()
            if not hook_holds_channel(self.hook):
                self.output.reconnect()
            self._catch_up()
            if rate:
                self.clock.end_frame(rate, None if self.paced else ra_now() - self.last_tick)
            self.paced = rate > 0
            self.commands = self._submit(self._frame_stamp())
            if not device_running(self.hook):
                self.output.feed()
            self._collect(self._heard())
        finally:
            self.bridge.unlock()

    def _catch_up(self) -> void:
        if not device_running(self.hook):
            self.output.catch_up()

    def _now(self) -> int64_t:
        """The earliest frame that commands are sure to be in time for."""
        return device_stamp(self.core.device) if device_running(self.hook) else self.output.stamp()

    def _frame_stamp(self) -> int64_t:
        """The frame that the frame clock has set for this batch, or else now."""
        lead = self.clock.lead() if self.paced else None
        if lead is None:
            return self._now()
        # Few frames take all of the clock's allowance, so half of the device's usual margin is enough here.
        margin: int64_t = self.output.grace() - device_buffer(self.core.device) // 4 * device_running(
            self.hook
        )
        return max(self._now() + cast(int64_t, cast(double, lead) * self.core.rate) + margin, 0)

    def _heard(self) -> int64_t:
        heard: int64_t = device_heard(self.core.device) if device_running(self.hook) else self.output.heard()
        self.latest_heard = max(self.latest_heard, heard)
        return self.latest_heard

    def _submit(self, stamp: int64_t) -> int64_t:
        count: int64_t = self.bridge.submit(stamp)
        if not device_running(self.hook):
            self.output.after_submit()
        return count

    def take_reports(self) -> void:
        """A game that has never ticked has no frames to match them to, and gets them once SDL has the sound."""
        self.bridge.lock()
        try:
            if not self.bridge.closed:
                self._catch_up()
                running: bint = device_running(self.hook)
                if not running:
                    self.output.after_submit()
                self._collect(self.core.rendered() if running and self.bridge.immediate else self._heard())
        finally:
            self.bridge.unlock()

    def _collect(self, until: int64_t) -> void:
        """Takes the reports stamped up to `until`, one at a time, so that an interrupt can lose none."""
        context: pointer[Context] = address(self.core.mixer.context)
        while context.reports_read < ra_load(address(context.reports_written)):
            report: Report = context.reports[context.reports_read % QUEUE]
            if report.time > until:
                return
            ra_store(address(context.reports_read), context.reports_read + 1)
            if report.type == VOICE_RELEASED:
                self.voices.release(report.voice)
            elif report.type == VOICE_CUT:
                self.voices.cut(report.voice)
            else:
                self.music.on_report(cast(cython.int, report.type), cast(size_t, report.deck), report.count)

    def _render(self, out: p_float, frames: int64_t) -> void:
        """Streams are refilled, and reports collected, every quarter of a second."""
        while True:
            count: int64_t = min(frames, self.core.rate // 4)
            if self.worker.tasks:
                self.worker.run_tasks()
            self.core.render(out, count)
            self._collect(self.core.rendered())
            out += 2 * count
            frames -= count
            if frames == 0:
                return

"""The game side's handle on the kernel. Its caller sees to it that one thread at a time uses each queue."""

import cython
from cython import address, bint, cast, double, p_float, p_void, pointer, size_t, sizeof
from cython.cimports.libc.stdint import int32_t, int64_t
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import (
    RA_SINC_BITS,
    RA_WAVE_BITS,
    ra_choose_loops,
    ra_claim,
    ra_load,
    ra_now,
    ra_store,
)
from cython.cimports.pygame_retroaudio.kernel.mixer.device import Device, device_callback, device_open
from cython.cimports.pygame_retroaudio.kernel.mixer.mixer import Mixer, mixer_open, mixer_render, mixer_settle
from cython.cimports.pygame_retroaudio.kernel.shared.blocks import Block, address_of
from cython.cimports.pygame_retroaudio.kernel.shared.context import SINC_TABLES, Context, SincTable
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import QUEUE, VALUE_COUNT, Command, Report

USES_AVX2 = bool(ra_choose_loops())
WAVE_POINTS = 1 << RA_WAVE_BITS
SINC_PHASES = 1 << RA_SINC_BITS


class Core:
    def __init__(
        self,
        rate: double,
        *,
        voices: int32_t,
        stealing: int32_t,
        interpolation: int32_t,
        pan_law: int32_t,
        hard_clamp: bint,
        sinc_tables: list,
        history: object,
    ) -> None:
        """`sinc_tables` are (fastest step, weights). `history` is float32, (a power of two, 2)."""
        mixer_block: Block = Block(sizeof(Mixer), None)
        device_block: Block = Block(sizeof(Device), None)
        self.owned = [mixer_block, device_block, sinc_tables, history]
        self.mixer = mixer = cast(pointer[Mixer], mixer_block.address)
        self.device = cast(pointer[Device], device_block.address)
        self.device.mixer = mixer
        mixer_open(mixer, rate)
        mixer.pool.size, mixer.pool.stealing = voices, stealing
        mixer.pool.interpolation, mixer.pool.pan_law = interpolation, pan_law
        mixer.limiter.hard = hard_clamp
        mixer.history = cast(p_float, address_of(history))
        mixer.history_frames = len(history)
        level: int32_t
        for level in range(SINC_TABLES):
            fastest, weights = sinc_tables[level]
            mixer.context.sinc[level] = SincTable(
                cast(p_float, address_of(weights)), weights.shape[1], fastest
            )

    def submit(self, commands: object, time: int64_t) -> int:
        """Publishes as many commands as fit, all at once, and returns how many.

        Each is a tuple of order, target, pointer and values. Values that are left out are 0.
        """
        context: pointer[Context] = address(self.mixer.context)
        written: int64_t = context.commands_written
        full: int64_t = ra_load(address(context.commands_read)) + QUEUE
        fields: tuple
        i: int32_t
        for fields in commands:
            if written == full:
                break
            command: pointer[Command] = address(context.commands[written % QUEUE])
            given: int32_t = len(fields) - 3
            command.time, command.order, command.target, command.pointer = (
                time,
                fields[0],
                fields[1],
                fields[2],
            )
            for i in range(VALUE_COUNT):
                command.values[i] = cast(double, fields[i + 3]) if i < given else 0
            written += 1
        count: int64_t = written - context.commands_written
        ra_store(address(context.commands_written), written)
        return count

    def collect(self, until: int64_t) -> list:
        """Takes the reports stamped up to `until`, as (news, target, value)."""
        context: pointer[Context] = address(self.mixer.context)
        read: int64_t = context.reports_read
        written: int64_t = ra_load(address(context.reports_written))
        reports: list = []
        while read < written and context.reports[read % QUEUE].time <= until:
            entry: pointer[Report] = address(context.reports[read % QUEUE])
            reports.append((entry.news, entry.target, entry.value))
            read += 1
        ra_store(address(context.reports_read), read)
        return reports

    def settle(self) -> None:
        """Obeys every waiting command now, with no time passing, unless another thread is rendering."""
        if ra_claim(address(self.mixer.busy)):
            mixer_settle(self.mixer, cast(int64_t, 1) << 62)
            ra_store(address(self.mixer.busy), 0)

    @cython.binding(False)  # under the stable ABI, a built-in method is much quicker to call
    def render(self, out: object, /) -> bool:
        """Fills float32 of shape (frames, 2), unless another thread is rendering. True if reports are waiting."""
        start: p_float = cast(p_float, address_of(out))
        frames: int64_t = len(out)
        if ra_claim(address(self.mixer.busy)):
            with cython.nogil:
                mixer_render(self.mixer, start, frames)
            ra_store(address(self.mixer.busy), 0)
        return self.mixer.context.reports_read != ra_load(address(self.mixer.context.reports_written))

    def open_device(self, rate: double, encoding: int32_t, channels: int32_t) -> tuple:
        """Sets the device's format, while nothing calls it. Returns the callback's address and its argument."""
        device_open(self.device, rate, encoding, channels)
        return cast(size_t, cast(p_void, device_callback)), cast(size_t, self.device)

    def fill(self, stream: object) -> None:
        """Calls the device's callback on a bytearray."""
        start: p_void = cast(p_void, address_of(stream))
        size: int32_t = len(stream)
        with cython.nogil:
            device_callback(0, start, size, self.device)

    def clock(self) -> tuple:
        """Frames: how many are rendered, how many may be by now, and how many the device takes at once."""
        rendered: int64_t = ra_load(address(self.mixer.rendered))
        block: int64_t = ra_load(address(self.device.block))
        due: int64_t = ra_load(address(self.device.origin)) + cast(
            int64_t, ra_now() * self.mixer.context.rate
        )
        return rendered, due if block else rendered, block

    def rendered(self) -> int:
        return ra_load(address(self.mixer.rendered))

    def counters(self) -> dict:
        mixer: pointer[Mixer] = self.mixer
        return {
            "voices": ra_load(address(mixer.voice_count)),
            "steals": ra_load(address(mixer.pool.steals)),
            "refusals": ra_load(address(mixer.pool.refusals)),
            "underruns": ra_load(address(mixer.transport.underruns)),
            "late_blocks": ra_load(address(self.device.late_blocks)),
            "nanoseconds": ra_load(address(mixer.last_nanoseconds)),
            "frames": ra_load(address(mixer.last_frames)),
        }
